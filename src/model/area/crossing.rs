//! Where the rings of a polygon cross. They may touch, and run along each other.

use robust::{Coord, orient2d};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::Point;

/// The corner before a side, and the side's two ends.
type Side = [Point; 3];

/// A point at which a ring crosses itself or another. The signs that decide are exact.
pub(super) fn find(rings: &[Vec<Point>]) -> Option<Point> {
    let sides = rings.iter().flat_map(|ring| {
        (0..ring.len()).map(move |at| [0, 1, 2].map(|step| ring[(at + step) % ring.len()]))
    });
    let sides: Vec<Side> = sides.collect();
    let entry =
        |(index, side): (usize, &Side)| GeomWithData::new(Line::new(side[1], side[2]), index);
    let tree = RTree::bulk_load(sides.iter().enumerate().map(entry).collect());
    let pairs = tree.intersection_candidates_with_other_tree(&tree);
    pairs
        .filter(|(a, b)| a.data != b.data)
        .find_map(|(a, b)| crossing(sides[a.data], sides[b.data]))
}

/// Where two sides cross, or where the second's ring crosses the first's at its own first end.
fn crossing([before, a, b]: Side, [from, p, q]: Side) -> Option<Point> {
    let [of_p, of_q] = [p, q].map(|point| turn(a, b, point));
    if are_opposite(of_p, of_q) && are_opposite(turn(p, q, a), turn(p, q, b)) {
        let share = of_p / (of_p - of_q);
        return Some([0, 1].map(|k| p[k] + share * (q[k] - p[k])));
    }
    let is_between = (0..2).all(|k| a[k].min(b[k]) <= p[k] && p[k] <= a[k].max(b[k]));
    if of_p != 0.0 || !is_between || p == b {
        return None;
    }
    let path = [if p == a { before } else { a }, p, b];
    (is_left(path, from)? != is_left(path, q)?).then_some(p)
}

/// Whether the way from a path's corner to a point leaves on its left. `None` if it follows the path.
fn is_left([a, corner, b]: Side, point: Point) -> Option<bool> {
    let is_along = |end: Point| {
        let side = |of: Point, k: usize| of[k].partial_cmp(&corner[k]);
        turn(corner, end, point) == 0.0 && (0..2).all(|k| side(end, k) == side(point, k))
    };
    let [of_first, of_second] = [turn(a, corner, point) > 0.0, turn(corner, b, point) > 0.0];
    let is_left =
        if turn(a, corner, b) > 0.0 { of_first && of_second } else { of_first || of_second };
    (!is_along(a) && !is_along(b) && a != b).then_some(is_left)
}

/// Positive if the third point is on the left of the line through the first two.
fn turn(a: Point, b: Point, c: Point) -> f64 {
    let [a, b, c] = [a, b, c].map(|[x, y]| Coord { x, y });
    orient2d(a, b, c)
}

fn are_opposite(a: f64, b: f64) -> bool {
    (a < 0.0 && b > 0.0) || (a > 0.0 && b < 0.0)
}
