//! Patches: a few rows that lie close together and have most of their sites in common.

use super::parity::Parities;
use super::ranking::Ranking;
use crate::random::Random;
use crate::solver::tuning::cuts::*;

/// A patch has at most so many sites, and so many rows.
pub(super) const MOST_SITES: usize = 256;
const MOST_ROWS: usize = u64::BITS as usize;

/// One patch after another, on the same storage.
pub(super) struct Patch<'a> {
    parities: &'a Parities,
    pub(super) rows: Vec<usize>,
    pub(super) sites: Vec<u32>,
    has_site: Vec<bool>,
    misfits: Ranking<'a>,
}

impl<'a> Patch<'a> {
    pub(super) fn new(parities: &'a Parities, random: &mut Random) -> Self {
        let misfit = |row: usize| {
            parities.loss(row) + SLACK_WEIGHT * parities.slacks[row] + random.below(JITTER) as i32
        };
        Self {
            parities,
            rows: Vec::new(),
            sites: Vec::new(),
            has_site: vec![false; parities.values.len()],
            misfits: Ranking::new(parities, misfit),
        }
    }

    pub(super) fn effort(&self) -> u64 {
        self.misfits.effort
    }

    /// Becomes a patch of up to `size` rows around this one.
    pub(super) fn grow(&mut self, start: usize, size: usize) {
        self.misfits.start_at(start);
        self.sites.drain(..).for_each(|site| self.has_site[site as usize] = false);
        self.rows.clear();
        let mut next = Some(start);
        while let Some(row) = next.filter(|&row| self.has_room_for(row)) {
            self.take(row);
            next = if self.rows.len() < size.min(MOST_ROWS) { self.misfits.best() } else { None };
        }
    }

    fn has_room_for(&self, row: usize) -> bool {
        let new = self.parities.rows[row].iter().filter(|&&site| !self.has_site[site as usize]);
        self.sites.len() + new.count() <= MOST_SITES
    }

    fn take(&mut self, row: usize) {
        let sites = &self.parities.rows[row];
        let known = self.sites.len();
        self.misfits.bar(row);
        self.rows.push(row);
        for &site in sites {
            if !std::mem::replace(&mut self.has_site[site as usize], true) {
                let value = self.parities.values[site as usize] as f32;
                self.misfits.add_to_rows_of(site, -(SHARED_WEIGHT * value) as i32);
                self.sites.push(site);
            }
        }
        self.misfits.effort += (60 + 8 * sites.len() + 40 * (self.sites.len() - known)) as u64;
    }
}
