//! Sites that each reach one run of a line of points.

use std::ops::Range;

use super::fixed_point::Amount;
use super::sweep::{Distances, Interval, Ties, price};
use crate::certificate::Dual;
use crate::control::Stop;
use crate::model::SiteId;

/// The points that each site reaches.
#[derive(Clone, Debug)]
pub(super) struct Intervals {
    point_count: usize,
    ranges: Vec<Range<u32>>,
}

impl Intervals {
    /// Sites that reach nothing yet.
    pub(super) fn new(site_count: usize) -> Self {
        Self { point_count: 0, ranges: vec![0..0; site_count] }
    }

    /// Adds `count` points at the end of the line, and returns the first.
    pub(super) fn add_points(&mut self, count: usize) -> usize {
        self.point_count += count;
        self.point_count - count
    }

    /// Extends a site's interval by `points`, which follow those that it has.
    pub(super) fn extend(&mut self, site: SiteId, points: Range<usize>) {
        let range = &mut self.ranges[site];
        if !points.is_empty() {
            let start = if range.end == 0 { points.start as u32 } else { range.start };
            *range = start..points.end as u32;
        }
    }

    /// The cheapest cover, ascending, and a dual on the points. `None` if a point lies in no
    /// interval, or if stopped.
    pub(super) fn solve(&self, costs: &[f64], stop: &Stop) -> Option<(Vec<u32>, Dual)> {
        let ranges = (0..).zip(&self.ranges).filter(|(_, range)| !range.is_empty());
        let mut line: Vec<Interval> = ranges
            .map(|(site, &Range { start, end })| Interval { start, end, site, cost: 0 })
            .collect();
        let points = 0..self.point_count as u32;
        let scale = price(&mut line, points.clone(), costs, stop)?;
        let distances = Distances::new(line.into_iter(), points, Ties::Earliest, stop)?;
        let mut cover: Vec<u32> = distances.chain().map(|interval| interval.site).collect();
        cover.sort_unstable();
        Some((cover, scale.dual(distances.rises(Amount::MAX))))
    }
}
