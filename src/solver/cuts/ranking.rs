//! The rows by a number that changes as sites come and go, so that the least is quick to find.

use std::ops::Range;

use super::parity::{MOST_LOSS, Parities};
use crate::solver::lp::simd;

/// A row's *key* is its number, above this many bits that tell it from its neighbours. So the best row
/// is one plain minimum.
const PLACE_BITS: u32 = 12;
const PLACES: usize = 1 << PLACE_BITS;

/// Added to a row's number, this lifts it above any other. Those must lie within half of it from zero.
const BARRED: i32 = 4 * MOST_LOSS;

pub(super) struct Ranking<'a> {
    parities: &'a Parities,
    /// At a start, and now.
    first_keys: Vec<i32>,
    keys: Vec<i32>,
    /// The rows whose keys have changed lie in this range.
    changed: Range<usize>,
    pub(super) effort: u64,
}

impl<'a> Ranking<'a> {
    pub(super) fn new(parities: &'a Parities, mut first: impl FnMut(usize) -> i32) -> Self {
        let key = |row: usize| first(row) << PLACE_BITS | (row % PLACES) as i32;
        let keys: Vec<i32> = (0..parities.rows.len()).map(key).collect();
        Self { parities, first_keys: keys.clone(), keys, changed: 0..0, effort: 0 }
    }

    /// Goes back to the first numbers, for a search around this row.
    pub(super) fn start_at(&mut self, row: usize) {
        let changed = std::mem::replace(&mut self.changed, row..row + 1);
        self.keys[changed.clone()].copy_from_slice(&self.first_keys[changed]);
    }

    /// Keeps a row from being the best. It must be the start, or one that was the best.
    pub(super) fn bar(&mut self, row: usize) {
        self.keys[row] += BARRED << PLACE_BITS;
    }

    #[inline]
    pub(super) fn add_to_rows_of(&mut self, site: u32, change: i32) {
        let rows = &self.parities.columns[site as usize];
        let keys = &mut self.keys[..];
        rows.iter().for_each(|&row| keys[row as usize] += change << PLACE_BITS);
        let [first, last] = [rows[0], rows[rows.len() - 1]].map(|row| row as usize);
        self.changed = self.changed.start.min(first)..self.changed.end.max(last + 1);
        self.effort += 20 + 2 * rows.len() as u64;
    }

    /// The row of the least number, of those that are near the changed ones and not barred.
    pub(super) fn best(&mut self) -> Option<usize> {
        let Range { start, end } = self.changed;
        self.effort += (end - start) as u64 / 8 + 30;
        let blocks = (start / PLACES..end.div_ceil(PLACES)).map(|block| {
            let keys = &self.keys[start.max(block * PLACES)..end.min((block + 1) * PLACES)];
            (simd::least(keys), block)
        });
        let (key, block) = blocks.min().filter(|best| best.0 >> PLACE_BITS < BARRED / 2)?;
        Some(block * PLACES + (key as usize) % PLACES)
    }
}
