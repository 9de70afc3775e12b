//! Where a Euclidean ball meets a segment.

use super::agree_with_ends;

/// Works on differences from the segment's start, so far-off coordinates lose no precision. `holds`
/// says whether an end is reached, given which it is and its squared distance.
#[inline]
pub(super) fn intersect(
    center: &[f64],
    radius: f64,
    [start, end]: [&[f64]; 2],
    holds: impl Fn(usize, f64) -> bool,
) -> Option<[f64; 2]> {
    let axes = || center.iter().zip(start).zip(end).map(|((c, a), b)| (c - a, b - a, c - b));
    let mut to_start = 0.0;
    let mut to_end = 0.0;
    let mut length = 0.0;
    let mut along = 0.0;
    for (offset, step, back) in axes() {
        to_start += offset * offset;
        to_end += back * back;
        length += step * step;
        along += offset * step;
    }
    let reached = [holds(0, to_start), holds(1, to_end)];
    if length == 0.0 || reached == [true, true] {
        return reached[0].then_some([0.0, 1.0]);
    }
    let foot = along / length;
    let across: f64 = axes().map(|(offset, step, _)| (offset - foot * step).powi(2)).sum();
    let spare = radius * radius - across;
    let range =
        (spare >= 0.0).then(|| spare.sqrt() / length.sqrt()).map(|half| [foot - half, foot + half]);
    agree_with_ends(range, reached)
}
