//! Which regions to join.
//!
//! A border loses a little of the bound, about in proportion to its *weight*: how much of the LP's sites
//! the two sides share. A search of both sides as one wins that back, but is much longer than theirs.

use std::collections::BTreeMap;

use super::division::{Region, holders};
use crate::model::{Id, SiteId};
use crate::solver::tuning::decomposition::*;

/// The weight of each border, by its two regions in ascending order.
pub(super) struct Borders(BTreeMap<[usize; 2], f64>);

impl Borders {
    /// Takes the LP's sites with their values. A weight is in sites that cost `site_cost`.
    pub(super) fn new(
        regions: &[Region],
        support: &[(SiteId, f64)],
        costs: &[f64],
        site_cost: f64,
    ) -> Self {
        let holders = holders(regions, costs.len());
        let mut weights = BTreeMap::new();
        for &(site, value) in support {
            let shares =
                holders[site.index()].iter().map(|&(index, at)| (index, regions[index].shares[at]));
            let payers = shares.filter(|payer| payer.1 > 0.0);
            let cost = costs[site];
            for (at, (second, share)) in payers.clone().enumerate() {
                for (first, other) in payers.clone().take(at) {
                    *weights.entry([first, second]).or_insert(0.0) +=
                        value * (share / cost) * (other / site_cost);
                }
            }
        }
        Self(weights)
    }

    /// Pairs of regions, the highest second index first, that leave two regions or more.
    ///
    /// `efforts` has what each region's search took, unless it is still at work. While any is, a pair may
    /// have taken as much as each open search was `offered`, for a site's worth of border.
    pub(super) fn pairs(&self, efforts: &[Option<u64>], offered: u64) -> Vec<[usize; 2]> {
        let mut heaviest = vec![0.0; efforts.len()];
        for (pair, &weight) in &self.0 {
            pair.iter().for_each(|&at| heaviest[at] = weight.max(heaviest[at]));
        }
        let is_idle = efforts.iter().all(Option::is_some);
        let score = |(&[first, second], &weight): (&[usize; 2], &f64)| {
            let effort = START + efforts[first]? as f64 + efforts[second]? as f64;
            let least = LEAST_SHARES[usize::from(is_idle)] * heaviest[first].min(heaviest[second]);
            (weight >= least && (is_idle || weight * offered as f64 >= effort))
                .then(|| (weight / effort.powf(EFFORT_POWER), [first, second]))
        };
        let mut scored: Vec<_> = self.0.iter().filter_map(score).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut is_taken = vec![false; efforts.len()];
        let mut pairs = Vec::new();
        for (_, pair) in scored {
            if pair.iter().all(|&at| !is_taken[at]) && pairs.len() + 2 < efforts.len() {
                pair.iter().for_each(|&at| is_taken[at] = true);
                pairs.push(pair);
            }
        }
        pairs.sort_by_key(|pair| std::cmp::Reverse(pair[1]));
        pairs
    }
}

#[cfg(test)]
mod tests {
    use super::{Borders, Id, Region, SiteId};

    const SOON: Option<u64> = Some(1_000);
    const LONG: u64 = 1 << 40;

    /// Regions in a line. Each shares one site of cost two evenly with the next, at these values.
    fn line(values: &[f64]) -> Borders {
        let count = values.len() as u32;
        let region = |index: u32| {
            let sites: Vec<_> =
                (index.saturating_sub(1)..count.min(index + 1)).map(SiteId::from).collect();
            Region { shares: vec![1.0; sites.len()], sites, covers: Vec::new() }
        };
        let regions: Vec<_> = (0..=count).map(region).collect();
        let support: Vec<_> = SiteId::number(values.iter().copied()).collect();
        Borders::new(&regions, &support, &vec![2.0; values.len()], 2.0)
    }

    #[test]
    fn the_heaviest_borders_go_first_and_two_regions_are_left() {
        assert_eq!(line(&[1.0, 0.8, 0.9]).pairs(&[SOON; 4], 0), [[2, 3], [0, 1]]);
        assert_eq!(line(&[0.8, 1.0, 0.9]).pairs(&[SOON; 4], 0), [[1, 2]]);
        assert_eq!(line(&[0.5, 1.0]).pairs(&[SOON; 3], 0), [[1, 2]]);
        assert!(line(&[1.0]).pairs(&[SOON; 2], 0).is_empty());
    }

    #[test]
    fn regions_wait_for_much_better_partners() {
        let efforts = [None, SOON, SOON, None];
        assert_eq!(line(&[1.0, 0.8, 1.0]).pairs(&efforts, LONG), [[1, 2]]);
        assert!(line(&[1.0, 0.3, 1.0]).pairs(&efforts, LONG).is_empty());
    }

    #[test]
    fn slow_regions_wait_until_the_open_ones_have_had_more() {
        let borders = line(&[1.0, 1.0]);
        let efforts = [Some(LONG), Some(LONG), None];
        assert!(borders.pairs(&efforts, 7 * LONG).is_empty());
        assert_eq!(borders.pairs(&efforts, 9 * LONG), [[0, 1]]);
    }
}
