//! Covering a line of points by intervals, as a shortest path.
//!
//! Node `k` stands for "the first `k` points are covered". A site is an arc from the start of its
//! interval to the end, and a step back is free, so the distance to node `k + 1` is the least
//! `distance(start) + cost` over the intervals that hold point `k`. One sweep with a heap finds all
//! distances without building a graph, and their differences are a dual solution.

use crate::model::SiteId;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::fixed_point::{Amount, Scale};
use super::is_due_at;
use crate::certificate::Dual;
use crate::control::Stop;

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
        let mut by_start: Vec<(u32, u32)> = (0..)
            .zip(&self.ranges)
            .filter_map(|(site, range)| (range.end > 0).then_some((range.start, site)))
            .collect();
        by_start.sort_unstable();
        // Costs are not negative, so they order as their bits do.
        let (_, cheapest) = self.sweep(&by_start, stop, |site, _| costs[site].to_bits().into())?;
        let scale =
            Scale::new(cheapest.iter().map(|&site| costs[site as usize]).fold(0.0, f64::max));
        let (distances, last_sites) =
            self.sweep(&by_start, stop, |site, distance| distance + scale.amount(costs[site]))?;
        let mut cover = Vec::new();
        let mut node = self.point_count;
        while node > 0 {
            let site = last_sites[node - 1];
            cover.push(site);
            node = self.ranges[site as usize].start as usize;
        }
        cover.sort_unstable();
        Some((cover, scale.dual(distances.windows(2).map(|pair| pair[1] - pair[0]))))
    }

    /// For each point, the least key of an interval that holds it, after a leading zero; and the
    /// site that has this key. `key` is given a site and the least key just before its interval.
    fn sweep(
        &self,
        by_start: &[(u32, u32)],
        stop: &Stop,
        key: impl Fn(usize, Amount) -> Amount,
    ) -> Option<(Vec<Amount>, Vec<u32>)> {
        let mut least = vec![0];
        let mut sites = Vec::with_capacity(self.point_count);
        let mut waiting = by_start.iter().peekable();
        let mut open = BinaryHeap::new();
        for point in 0..self.point_count {
            if is_due_at(point, stop) {
                return None;
            }
            while let Some(&(start, site)) = waiting.next_if(|next| next.0 as usize == point) {
                // Among equal keys the earliest start wins, which keeps needless sites out.
                let end = self.ranges[site as usize].end;
                open.push(Reverse((key(site as usize, least[point]), start, site, end)));
            }
            while open.peek().is_some_and(|&Reverse((.., end))| end as usize <= point) {
                open.pop();
            }
            let &Reverse((key, _, site, _)) = open.peek()?;
            least.push(key);
            sites.push(site);
        }
        Some((least, sites))
    }
}
