//! Zero-half cuts: rows that every cover satisfies, and a fractional point does not.
//!
//! A cut adds up some rows, halves the sum, and rounds everything up. It is built in whole numbers,
//! exactly as the checker rebuilds it, so the search for good ones can be as rough as it likes.

mod capped;
mod elimination;
mod parity;
mod patch;
mod ranking;
mod select;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use crate::random::Random;
use crate::solver::lp::{Problem, Row};
use elimination::Elimination;
use parity::Parities;
use patch::Patch;
use select::{Scored, select};

/// Cuts that need more sites than this are dense, and gain little.
const LARGEST_NEED: u32 = 30;

/// A patch has so many rows, and a random number more.
const PATCH_ROWS: usize = 12;
const MORE_PATCH_ROWS: usize = 24;

/// About the processor cycles that building and scoring a cut takes.
const EFFORT_A_CUT: u64 = 4_000;

/// `Σ weight × x ≥ need`, over ascending sites: half the sum of `rows`, less one of each `capped` site.
pub(crate) struct Cut {
    pub(crate) rows: Vec<Row>,
    pub(crate) capped: Vec<u32>,
    pub(crate) sites: Vec<u32>,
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
        problem: &Problem,
        point: &[f64],
        rows: &[(Row, f64)],
        effort: u64,
        most: usize,
    ) -> Vec<Cut> {
        let mut found = Vec::new();
        for set in self.odd_sets(problem, point, rows, effort) {
            let rows: Vec<Row> = set.iter().map(|&row| rows[row as usize].0.clone()).collect();
            found.extend(
                self.halve(problem, rows, |_| false, LARGEST_NEED)
                    .and_then(|cut| Scored::new(cut, point)),
            );
        }
        select(found, point.len(), most)
    }

    /// Sets of the rows, by their index, whose halved sum the point is likely to violate.
    fn odd_sets(
        &mut self,
        problem: &Problem,
        point: &[f64],
        rows: &[(Row, f64)],
        effort: u64,
    ) -> BTreeSet<Vec<u32>> {
        let length = |row: &Row| problem.sites_of(row).len() as u64;
        let parities = Parities::new(problem, point, rows);
        self.effort += rows.iter().map(|row| 5 * length(&row.0) + 500).sum::<u64>();
        let mut patch = Patch::new(&parities, problem.cpu, &mut self.random);
        let (mut elimination, mut found) = (Elimination::new(&parities), BTreeSet::new());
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
        problem: &Problem,
        rows: Vec<Row>,
        is_full: impl Fn(u32) -> bool,
        largest: u32,
    ) -> Option<Cut> {
        self.effort += 5 * rows.iter().map(|row| problem.sites_of(row).len() as u64).sum::<u64>();
        let asked =
            Some(rows.iter().map(Row::need).sum::<u32>()).filter(|&asked| asked <= 2 * largest)?;
        for row in &rows {
            problem.for_each_term(row, |site, weight| {
                self.sums[site as usize] += u32::from(weight);
                self.held.insert(site as usize);
            });
        }
        let mut sites: Vec<u32> = self.held.ones().map(|site| site as u32).collect();
        self.held.clear();
        let capped: Vec<u32> = sites
            .iter()
            .copied()
            .filter(|&site| is_full(site) && self.sums[site as usize] % 2 == 1)
            .collect();
        if !capped.is_empty() {
            capped.iter().for_each(|&site| self.sums[site as usize] -= 1);
            sites.retain(|&site| self.sums[site as usize] > 0);
        }
        let need = asked.saturating_sub(capped.len() as u32).div_ceil(2);
        let weight =
            |&site: &u32| std::mem::take(&mut self.sums[site as usize]).div_ceil(2).min(need) as u8;
        Some(Cut { rows, capped, weights: sites.iter().map(weight).collect(), sites, need })
            .filter(|_| need > 0)
    }
}
