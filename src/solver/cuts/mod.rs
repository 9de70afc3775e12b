//! Zero-half cuts: rows that every cover satisfies, and a fractional point does not.
//!
//! A cut adds up some rows, halves the sum, and rounds everything up. It is built in whole numbers,
//! exactly as the checker rebuilds it, so the search for good ones can be as rough as it likes.
//!
//! Where rows need several sites, many sites are at one, and one of them with an odd weight would cost a
//! cut all its violation. Taking "at most one" off the sum makes that weight even for next to nothing,
//! and changes the need by one. Such a site is *capped*.

mod elimination;
mod parity;
mod patch;
mod ranking;
mod select;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use crate::model::{Id, SiteId};
use crate::random::Random;
use crate::solver::lp::{Relaxation, Row};
use crate::solver::tuning::cuts::*;
use elimination::Elimination;
pub(super) use parity::ONE;
use parity::Parities;
use patch::Patch;
use select::{Scored, select};

/// `Σ weight × x ≥ need`, over ascending sites: half the sum of `rows`, less one of each `capped` site.
pub(crate) struct Cut {
    pub(crate) rows: Vec<Row>,
    pub(crate) capped: Vec<SiteId>,
    pub(crate) sites: Vec<SiteId>,
    pub(crate) weights: Vec<u8>,
    pub(crate) need: u32,
}

#[derive(Clone)]
pub(crate) struct Separator {
    /// For each site its weight in a sum of rows, and which have one. All are zero between two cuts.
    sums: Vec<u32>,
    held: FixedBitSet,
    random: Random,
    pub(crate) effort: u64,
}

impl Separator {
    pub(crate) fn new(width: usize) -> Self {
        Self {
            sums: vec![0; width],
            held: FixedBitSet::with_capacity(width),
            random: Random::default(),
            effort: 0,
        }
    }

    /// Up to `most` cuts that a point violates, from rows with their slacks there. The search for
    /// them takes about `effort` processor cycles.
    pub(crate) fn separate(
        &mut self,
        relaxation: &Relaxation,
        point: &[f64],
        rows: &[(Row, f64)],
        effort: u64,
        most: usize,
    ) -> Vec<Cut> {
        let is_full = |site: SiteId| relaxation.is_multicover && point[site] >= FULL;
        let parities = Parities::new(relaxation, point, is_full, rows);
        self.effort +=
            rows.iter().map(|row| 5 * relaxation.sites_of(&row.0).len() as u64 + 500).sum::<u64>();
        let mut found = Vec::new();
        for set in self.odd_sets(&parities, effort) {
            let rows = set.iter().map(|&at| rows[at as usize].0.clone()).collect();
            found.extend(
                self.halve(relaxation, rows, is_full).and_then(|cut| Scored::new(cut, point)),
            );
        }
        select(found, point.len(), most)
    }

    /// Sets of the rows, by their index, whose halved sum the point is likely to violate.
    fn odd_sets(&mut self, parities: &Parities, effort: u64) -> BTreeSet<Vec<u32>> {
        let mut patch = Patch::new(parities, &mut self.random);
        let mut elimination = Elimination::new(parities);
        let mut found = BTreeSet::new();
        for start in parities.starts(&mut self.random) {
            if patch.effort() + elimination.effort + EFFORT_A_CUT * found.len() as u64 >= effort {
                break;
            }
            patch.grow(start, PATCH_ROWS + self.random.below(MORE_PATCH_ROWS));
            found.extend(elimination.odd_sets(&mut patch));
        }
        self.effort += patch.effort() + elimination.effort;
        found
    }

    /// A site that `is_full` has its weight rounded down. No weight exceeds the need, since a site of
    /// that weight meets it alone.
    fn halve(
        &mut self,
        relaxation: &Relaxation,
        rows: Vec<Row>,
        is_full: impl Fn(SiteId) -> bool,
    ) -> Option<Cut> {
        let largest = LARGEST_NEEDS[usize::from(relaxation.is_multicover)];
        self.effort +=
            5 * rows.iter().map(|row| relaxation.sites_of(row).len() as u64).sum::<u64>();
        let asked =
            Some(rows.iter().map(Row::need).sum::<u32>()).filter(|&asked| asked <= 2 * largest)?;
        for row in &rows {
            relaxation.for_each_term(row, |site, weight| {
                self.sums[site] += u32::from(weight);
                self.held.insert(site.index());
            });
        }
        let mut sites: Vec<SiteId> = self.held.ones().map(SiteId::new).collect();
        self.held.clear();
        let is_capped = |&site: &SiteId| is_full(site) && self.sums[site] % 2 == 1;
        let capped: Vec<SiteId> = sites.iter().copied().filter(is_capped).collect();
        if !capped.is_empty() {
            capped.iter().for_each(|&site| self.sums[site] -= 1);
            sites.retain(|&site| self.sums[site] > 0);
        }
        let need = asked.saturating_sub(capped.len() as u32).div_ceil(2);
        let weight =
            |&site: &SiteId| std::mem::take(&mut self.sums[site]).div_ceil(2).min(need) as u8;
        Some(Cut { rows, capped, weights: sites.iter().map(weight).collect(), sites, need })
            .filter(|_| need > 0)
    }
}
