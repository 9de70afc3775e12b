//! A tabu search for sets of rows with an odd need and a loss below one.
//!
//! From one row, each step takes or leaves the row that lowers the loss most, but for the last few
//! moved.

use std::collections::HashSet;
use std::ops::Range;

use super::parity::{MOST_LOSS, ONE, Parities};
use crate::random::Random;
use crate::solver::lp::Cpu;

/// The steps of one walk. Many short walks find more than a few long ones.
const STEPS: usize = 20;

/// A row that moved stays as it is for a number of steps in this range.
const TENURE: Range<usize> = 3..6;

/// A set is noted below this loss.
const VIOLATED: i32 = ONE - ONE / 25;

/// A row's *key* is the change of loss that moving it would make, above this many bits that tell it
/// from its neighbours. So the best move is one plain minimum.
const PLACE_BITS: u32 = 12;
const PLACES: usize = 1 << PLACE_BITS;

/// Added to the key of a row that may not move. It lifts the key above that of any other.
const TABU: i32 = (4 * MOST_LOSS) << PLACE_BITS;

/// One search after another, on the same storage.
pub(super) struct Walk<'a> {
    parities: &'a Parities,
    cpu: Cpu,
    /// At the empty set, and now.
    first_keys: Vec<i32>,
    keys: Vec<i32>,
    is_taken: Vec<bool>,
    is_odd: Vec<bool>,
    /// The rows taken or left so far, in order.
    moves: Vec<usize>,
    /// The rows whose keys have changed lie in this range.
    changed: Range<usize>,
    loss: i32,
    has_odd_need: bool,
    /// The sets met, as indices of the rows that were given, and their hashes.
    pub(super) found: Vec<Vec<u32>>,
    seen: HashSet<u64>,
    pub(super) effort: u64,
}

impl<'a> Walk<'a> {
    pub(super) fn new(parities: &'a Parities, cpu: Cpu) -> Self {
        let key = |row: usize| parities.loss(row) << PLACE_BITS | (row % PLACES) as i32;
        let keys: Vec<i32> = (0..parities.rows.len()).map(key).collect();
        Self {
            parities,
            cpu,
            is_taken: vec![false; keys.len()],
            is_odd: vec![false; parities.values.len()],
            first_keys: keys.clone(),
            keys,
            moves: Vec::new(),
            changed: 0..0,
            loss: 0,
            has_odd_need: false,
            found: Vec::new(),
            seen: HashSet::new(),
            effort: 0,
        }
    }

    /// Notes each violated set that a walk from this row meets. The row itself stays in all of them.
    pub(super) fn start_from(&mut self, start: usize, random: &mut Random) {
        let tenure = TENURE.start + random.below(TENURE.len());
        self.changed = start..start + 1;
        self.flip(start);
        let mut hash = scramble(start);
        for step in 1..=STEPS {
            let Some(row) = self.best_move() else { break };
            self.flip(row);
            hash ^= scramble(row);
            if step > tenure {
                self.keys[self.moves[step - tenure]] -= TABU;
            }
            if self.has_odd_need && self.loss < VIOLATED && self.seen.insert(hash) {
                let taken = self.moves.iter().filter(|&&row| self.is_taken[row]);
                let mut set: Vec<u32> = taken.map(|&row| self.parities.given[row]).collect();
                set.sort_unstable();
                set.dedup();
                self.found.push(set);
            }
        }
        self.reset();
    }

    fn best_move(&mut self) -> Option<usize> {
        let Range { start, end } = self.changed;
        self.effort += (end - start) as u64 / 8 + 30;
        let blocks = (start / PLACES..end.div_ceil(PLACES)).map(|block| {
            let keys = &self.keys[start.max(block * PLACES)..end.min((block + 1) * PLACES)];
            (self.cpu.least(keys), block)
        });
        let (key, block) = blocks.min().filter(|best| best.0 < TABU / 2)?;
        Some(block * PLACES + (key as usize) % PLACES)
    }

    /// Takes a row or leaves it, and makes it tabu.
    fn flip(&mut self, row: usize) {
        let (parities, keys) = (self.parities, &mut self.keys[..]);
        self.loss += keys[row] >> PLACE_BITS;
        self.has_odd_need ^= parities.has_odd_need[row];
        // Once an amount counts, moving a row that has it would save it, where before it would add it.
        let twice = |amount: i32, counts: &mut bool| {
            *counts = !*counts;
            (if *counts { -2 * amount } else { 2 * amount }) << PLACE_BITS
        };
        keys[row] += TABU + twice(parities.slacks[row], &mut self.is_taken[row]);
        for &site in &parities.rows[row] {
            let change = twice(parities.values[site as usize], &mut self.is_odd[site as usize]);
            let rows = &parities.columns[site as usize];
            rows.iter().for_each(|&row| keys[row as usize] += change);
            let [first, last] = [rows[0], rows[rows.len() - 1]].map(|row| row as usize);
            self.changed = self.changed.start.min(first)..self.changed.end.max(last + 1);
            self.effort += 20 + 2 * rows.len() as u64;
        }
        self.moves.push(row);
    }

    fn reset(&mut self) {
        for row in self.moves.drain(..) {
            self.is_taken[row] = false;
            self.parities.rows[row].iter().for_each(|&site| self.is_odd[site as usize] = false);
        }
        self.keys[self.changed.clone()].copy_from_slice(&self.first_keys[self.changed.clone()]);
        (self.loss, self.has_odd_need) = (0, false);
    }
}

/// The hash of a set is the exclusive or of these.
fn scramble(row: usize) -> u64 {
    let spread = (row as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}
