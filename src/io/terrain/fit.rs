//! The polynomial that stands for a map projection over some posts.
//!
//! The projection is inverted at Chebyshev's nodes of a box of longitudes and latitudes. That gives
//! its series in his polynomials, which is cut off at the lowest degree that passes a test on other points.

use std::f64::consts::PI;

use super::extent::{Extent, chord, turned};
use super::grid::in_steps;
use crate::io::layer::Point;
use crate::model::Chart;

/// In metres, how far a chart may misplace the ground.
const TOLERANCE: f64 = 0.01;
const HIGHEST_DEGREE: usize = 9;
/// The nodes along a side of the box.
const NODES: usize = 12;
/// In degrees, how well a node is found.
const NODE_TOLERANCE: f64 = 2e-8;
/// The points along a side of the posts, on which a chart is tested.
const PROBES: usize = 17;
/// The posts' bounds are this share of their size wider than the probes, for what bulges between those.
const BULGE: f64 = 0.005;
/// The share of the box that the posts take, along each side.
const FILLED: f64 = 0.79;

/// A chart for `posts`, and their bounds in the turn of `longitude`. `convert` leads from a column and a
/// row to a longitude and a latitude.
pub(super) fn chart(
    convert: impl Fn(Point) -> Option<Point>,
    posts: &Extent,
    longitude: f64,
) -> Option<(Chart, Extent)> {
    let convert = |post: Point| Some(turned(convert(post)?, longitude));
    let share = |index: usize| index as f64 / (PROBES - 1) as f64;
    let probes = square(PROBES).map(|at| posts.at(at.map(share)));
    let probes: Vec<[Point; 2]> =
        probes.map(|post| Some([post, convert(post)?])).collect::<Option<_>>()?;
    let bounds = Extent::of(probes.iter().map(|probe| probe[1]));
    let bounds = bounds.widened(bounds.size().map(|size| BULGE * size));
    let (center, scale) = (bounds.center(), bounds.size().map(|size| 2.0 * FILLED / size));

    let middle = posts.center();
    let nudge = posts.size().map(|size| size / 1000.0);
    let at_node = |node: [usize; 2]| {
        let point = [0, 1].map(|k| center[k] + wave(1, node[k]) / scale[k]);
        let post = invert(convert, point, middle, nudge, NODE_TOLERANCE)?;
        Some([0, 1].map(|k| post[k] - middle[k]))
    };
    let values: Vec<Point> = square(NODES).map(at_node).collect::<Option<_>>()?;
    let is_good = |chart: &Chart| {
        probes.iter().all(|&[_, point]| {
            let found = chart.place(point).and_then(convert);
            found.is_some_and(|found| chord(found, point) <= TOLERANCE)
        })
    };
    let of_degree = |degree| Chart { center, scale, terms: terms(&values, degree, middle) };
    Some(((1..=HIGHEST_DEGREE).map(of_degree).find(is_good)?, bounds))
}

/// Where a smooth function has the value `target`, by Newton's method. `nudge` is a small step in each variable.
pub(super) fn invert(
    function: impl Fn(Point) -> Option<Point>,
    target: Point,
    mut at: Point,
    nudge: Point,
    tolerance: f64,
) -> Option<Point> {
    const ROUNDS: usize = 20;
    let minus = |a: Point, b: Point| [a[0] - b[0], a[1] - b[1]];
    let mut was_close = false;
    for _ in 0..ROUNDS {
        let value = function(at)?;
        let miss = minus(target, value);
        // One round more costs little, and gains all the digits that there are.
        let is_close = miss[0].hypot(miss[1]) <= tolerance;
        if is_close && was_close {
            return Some(at);
        }
        was_close = is_close;
        let nudged = [function([at[0] + nudge[0], at[1]])?, function([at[0], at[1] + nudge[1]])?];
        let steps = in_steps(nudged.map(|nudged| minus(nudged, value)), miss);
        at = [0, 1].map(|k| at[k] + steps[k] * nudge[k]);
    }
    None
}

/// The series up to a degree, in powers of its variables. The `values` at the nodes count from `origin`.
fn terms(values: &[Point], degree: usize, origin: Point) -> Vec<Vec<Point>> {
    let mut terms: Vec<Vec<Point>> = (0..=degree).map(|i| vec![[0.0; 2]; degree + 1 - i]).collect();
    let powers = chebyshev(degree);
    for [i, j] in square(degree + 1).filter(|[i, j]| i + j <= degree) {
        let norm = |order: usize| if order == 0 { 1.0 } else { 2.0 } / NODES as f64;
        let weighted = |k: usize| {
            let all = square(NODES).zip(values);
            all.map(|([x, y], value)| value[k] * wave(i, x) * wave(j, y)).sum::<f64>()
        };
        let coefficient = [0, 1].map(|k| weighted(k) * norm(i) * norm(j));
        for (row, of_x) in terms.iter_mut().zip(&powers[i]) {
            for (term, of_y) in row.iter_mut().zip(&powers[j]) {
                *term = [0, 1].map(|k| term[k] + coefficient[k] * of_x * of_y);
            }
        }
    }
    terms[0][0] = [0, 1].map(|k| terms[0][0][k] + origin[k]);
    terms
}

/// The coefficients of Chebyshev's polynomials up to a degree.
fn chebyshev(degree: usize) -> Vec<Vec<f64>> {
    let mut all = vec![vec![1.0], vec![0.0, 1.0]];
    for order in 2..=degree {
        let mut next = vec![0.0];
        next.extend(all[order - 1].iter().map(|coefficient| 2.0 * coefficient));
        next.iter_mut().zip(&all[order - 2]).for_each(|(next, before)| *next -= before);
        all.push(next);
    }
    all
}

/// Chebyshev's polynomial of an order, at a node.
fn wave(order: usize, node: usize) -> f64 {
    (PI * order as f64 * (node as f64 + 0.5) / NODES as f64).cos()
}

/// All pairs of numbers below a count.
fn square(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count * count).map(move |index| [index / count, index % count])
}
