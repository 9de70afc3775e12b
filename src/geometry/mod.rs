//! Where reaches meet segments, and segments cut into rows.

use crate::model::SiteId;
mod area;
mod ball;
mod blocking;
mod box_tree;
mod bubbles;
mod convex;
mod cut;
mod exact;
mod geodesic;
mod glide;
mod horizon;
mod leg;
mod locator;
mod measure;
mod obstacles;
mod reaches;
pub(crate) mod region;
mod rim;
mod roots;
mod spans;
#[cfg(test)]
mod tests;
mod wind;

pub(crate) use box_tree::{Point, Selection};
pub(crate) use cut::{Event, Shortfall, align_ends, assignments, clip, gaps, shortfalls, sweep};
pub(crate) use geodesic::{cartesian, surface};
pub(crate) use horizon::Horizon;
pub(crate) use leg::{Leg, append_run};
pub(crate) use locator::Locator;
pub(crate) use measure::{distance, length, negligible_radius, position, stretch, way};
pub(crate) use reaches::place;
pub(crate) use spans::Spans;
pub(crate) use wind::{Drift, Gap, drifted, stretches};

/// The closed part of a segment that a site reaches, with `0 ≤ from ≤ to ≤ 1`.
///
/// `from` is 0 exactly when the site reaches the segment's first vertex, and `to` is 1 exactly when
/// it reaches the second, so all segments at a vertex agree on it. A segment of no length has only
/// whole spans, unless its altitude changes. An area, a glide in a strong wind, and a reach that
/// covers most of the Earth can meet one segment in several disjoint spans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub(crate) site: SiteId,
    pub(crate) from: f64,
    pub(crate) to: f64,
}

/// Adds a range that starts no earlier than the last, and joins the two if they meet.
pub(crate) fn append(ranges: &mut Vec<[f64; 2]>, range: [f64; 2]) {
    match ranges.last_mut() {
        Some(last) if range[0] <= last[1] => last[1] = last[1].max(range[1]),
        _ => ranges.push(range),
    }
}

/// What is left of a range outside some others, which must be in order.
fn outside([from, to]: [f64; 2], others: &[[f64; 2]]) -> impl Iterator<Item = [f64; 2]> {
    let later = &others[others.partition_point(|other| other[1] <= from)..];
    let within = &later[..later.partition_point(|other| other[0] < to)];
    let starts = std::iter::once(from).chain(within.iter().map(|other| other[1]));
    let ends = within.iter().map(|other| other[0]).chain([to]);
    starts.zip(ends).filter(|(from, to)| from < to).map(Into::into)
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
