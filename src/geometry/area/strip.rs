//! Where a straight segment is near a polygon's side.

use super::{Side, bounds, overlap};
use crate::geometry::{ball, convex};

/// The shares of the chord that are within `width` of the side: in the rectangle along it, or in the
/// disc around either end.
pub(super) fn range(chord: Side, side: Side, width: f64) -> Option<[f64; 2]> {
    if !overlap(bounds(&chord), bounds(&side), width) {
        return None;
    }
    let in_disc = |center: [f64; 2]| {
        ball::intersect(&center, width, [&chord[0], &chord[1]], |_, square| square <= width * width)
    };
    let [p, q] = side;
    let length = (q[0] - p[0]).hypot(q[1] - p[1]);
    let [cos, sin] = [0, 1].map(|k| (q[k] - p[k]) / length);
    let along = chord.map(|[x, y]| (x - p[0]) * cos + (y - p[1]) * sin);
    let across = chord.map(|[x, y]| (y - p[1]) * cos - (x - p[0]) * sin);
    let faces = [
        along.map(|x| -x),
        along.map(|x| x - length),
        across.map(|x| x - width),
        across.map(|x| -x - width),
    ];
    let in_rectangle = convex::clip(faces.into_iter()).filter(|_| length > 0.0);
    let ranges = [in_rectangle, in_disc(p), in_disc(q)].into_iter().flatten();
    ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}
