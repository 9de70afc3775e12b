//! A point inside a polygon. The centroid will not do: that of a U or a ring lies outside.

use crate::io::layer::Point;
use crate::model::sides;

/// The middle of the widest stretch that any of the polygons has on a line across it at about half
/// its height. With `degrees`, a polygon may cross the antimeridian.
pub(super) fn interior_point<'a>(
    polygons: impl Iterator<Item = &'a Vec<Vec<Point>>>,
    degrees: bool,
) -> Option<Point> {
    let stretches = polygons.filter_map(|rings| widest_stretch(rings, degrees));
    stretches.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, middle)| middle)
}

fn widest_stretch(rings: &[Vec<Point>], degrees: bool) -> Option<(f64, Point)> {
    let first = *rings.iter().flatten().next()?;
    let y = level_between_corners(rings);
    let near_first =
        |x: f64| if degrees { x - ((x - first[0]) / 360.0).round() * 360.0 } else { x };
    let mut crossings: Vec<f64> = rings
        .iter()
        .flat_map(|ring| sides(ring))
        .filter(|[a, b]| (a[1] < y) != (b[1] < y))
        .map(|[a, b]| {
            let from = near_first(a[0]);
            let to = near_first(b[0]);
            from + (y - a[1]) / (b[1] - a[1]) * (to - from)
        })
        .collect();
    crossings.sort_unstable_by(f64::total_cmp);
    let inside = crossings.chunks_exact(2).map(|x| (x[1] - x[0], [(x[0] + x[1]) / 2.0, y]));
    Some(inside.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, first)))
}

/// A height near the middle that no corner has, unless the polygon is flat.
fn level_between_corners(rings: &[Vec<Point>]) -> f64 {
    let heights = || rings.iter().flatten().map(|point| point[1]);
    let low = heights().fold(f64::MAX, f64::min);
    let high = heights().fold(f64::MIN, f64::max);
    let middle = (low + high) / 2.0;
    let below = heights().filter(|&y| y <= middle).fold(low, f64::max);
    let above = heights().filter(|&y| y > middle).fold(high, f64::min);
    (below + above) / 2.0
}
