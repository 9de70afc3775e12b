//! Reaches that are not decided exactly even in the plane: glides and areas.
//!
//! Each has a *step*, a length well above all rounding, and its outlines lie whole steps apart. A
//! range of a segment is halved until a bound puts each part inside the outline or outside it, to
//! within a quarter of a step. So what is found holds all that is a quarter inside, and nothing that
//! is more than a quarter outside.

mod area;
mod glide;
mod region;

pub(super) use region::Regions;

use super::earth::Arc;
use super::measures::Measures;
use super::wind::Drift;
use crate::model::{Routes, Site};
use region::Region;

/// The share of a step within which a part may go either way.
const SLACK: f64 = 0.25;

/// A site and a segment.
#[derive(Clone, Copy)]
pub(super) struct Banded<'a> {
    pub(super) routes: &'a Routes,
    pub(super) measures: &'a Measures,
    pub(super) site: &'a Site,
    /// Without one, the reach is a glide.
    pub(super) region: Option<&'a Region<'a>>,
    pub(super) segment: usize,
    pub(super) arc: Option<&'a Arc<'a>>,
    pub(super) drift: Drift,
    /// How many steps outside the rim the outline is.
    pub(super) steps: f64,
}

impl Banded<'_> {
    pub(super) fn reaches(&self, at: f64) -> bool {
        match self.region {
            Some(region) => area::reaches(self, region, at),
            None => glide::reaches(self, at),
        }
    }

    /// What is reached of a range, in order.
    pub(super) fn ranges(&self, range: [f64; 2]) -> Vec<[f64; 2]> {
        united(match self.region {
            Some(region) => area::ranges(self, region, range),
            None => glide::ranges(self, range),
        })
    }

    /// Whether all between two shares is less than a step outside the outline.
    pub(super) fn holds_between(&self, [a, b]: [f64; 2]) -> bool {
        let range = [a.min(b), a.max(b)];
        a == b || Self { steps: self.steps + 2.0 * SLACK, ..*self }.ranges(range) == [range]
    }

    /// The ranges of the whole segment, given whether the site reaches each end.
    pub(super) fn estimate(&self, reached: [bool; 2]) -> Vec<[f64; 2]> {
        let low = if reached[0] { 0.0 } else { f64::MIN_POSITIVE };
        let high = if reached[1] { 1.0 } else { 1f64.next_down() };
        let inner =
            self.ranges([0.0, 1.0]).into_iter().map(|range| range.map(|at| at.clamp(low, high)));
        let ends = [[0.0; 2], [1.0; 2]].into_iter().zip(reached).filter(|end| end.1);
        united(inner.chain(ends.map(|end| end.0)).collect())
    }
}

pub(super) fn united(mut ranges: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    ranges.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    ranges.dedup_by(|next, last| {
        let meets = next[0] <= last[1];
        last[1] = if meets { last[1].max(next[1]) } else { last[1] };
        meets
    });
    ranges
}
