//! Where reaches meet segments, and segments cut into rows.

mod ball;
mod box_tree;
mod convex;
mod cut;
mod exact;
mod geodesic;
mod locator;
mod measure;
mod rim;
mod spans;
#[cfg(test)]
mod tests;

pub(crate) use cut::{Event, align_ends, clip, gaps, sweep};
pub(crate) use geodesic::{cartesian, surface};
pub(crate) use locator::Locator;
pub(crate) use measure::{distance, length, position, stretch};
pub(crate) use spans::Spans;

/// The closed part of a segment that a site reaches, with `0 ≤ from ≤ to ≤ 1`.
///
/// `from` is 0 exactly when the site reaches the segment's first vertex, and `to` is 1 exactly when
/// it reaches the second, so all segments at a vertex agree on it. A segment of no length has only
/// whole spans. A reach that covers most of the Earth can meet one segment in two disjoint spans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) site: u32,
    pub(crate) from: f64,
    pub(crate) to: f64,
}

/// Makes a computed range agree with whether each end vertex is reached.
fn agree_with_ends(range: Option<[f64; 2]>, reached: [bool; 2]) -> Option<[f64; 2]> {
    let inner = |t: f64| t.clamp(f64::MIN_POSITIVE, 1.0f64.next_down());
    match (reached, range) {
        ([true, true], _) => Some([0.0, 1.0]),
        ([true, false], _) => Some([0.0, range.map_or(0.0, |[_, to]| inner(to))]),
        ([false, true], _) => Some([range.map_or(1.0, |[from, _]| inner(from)), 1.0]),
        (_, Some([from, to])) if from <= to && from < 1.0 && to > 0.0 => {
            Some([inner(from), inner(to)])
        }
        _ => None,
    }
}
