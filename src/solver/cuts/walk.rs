//! A tabu search for sets of rows with an odd need and a loss below one.
//!
//! From one row, each step takes or leaves the row that lowers the loss most, but for the last few
//! moved.

use std::collections::HashSet;
use std::ops::Range;

use super::parity::{ONE, Parities};
use super::ranking::{BARRED, Ranking};
use crate::random::Random;
use crate::solver::lp::Cpu;

/// The steps of one walk. Many short walks find more than a few long ones.
const STEPS: usize = 20;

/// A row that moved stays as it is for a number of steps in this range.
const TENURE: Range<usize> = 3..6;

/// A set is noted below this loss.
const VIOLATED: i32 = ONE - ONE / 25;

/// One search after another, on the same storage.
pub(super) struct Walk<'a> {
    parities: &'a Parities,
    /// The change of loss that moving each row would make.
    changes: Ranking<'a>,
    is_taken: Vec<bool>,
    is_odd: Vec<bool>,
    /// The rows taken or left so far, in order.
    moves: Vec<usize>,
    loss: i32,
    has_odd_need: bool,
    /// The sets met, as indices of the rows that were given, and their hashes.
    pub(super) found: Vec<Vec<u32>>,
    seen: HashSet<u64>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(parities: &'a Parities, cpu: Cpu) -> Self {
        Self {
            parities,
            changes: Ranking::new(parities, cpu, |row| parities.loss(row)),
            is_taken: vec![false; parities.rows.len()],
            is_odd: vec![false; parities.values.len()],
            moves: Vec::new(),
            loss: 0,
            has_odd_need: false,
            found: Vec::new(),
            seen: HashSet::new(),
        }
    }

    pub(super) fn effort(&self) -> u64 {
        self.changes.effort
    }

    /// Notes each violated set that a walk from this row meets. The row itself stays in all of them.
    pub(super) fn start_from(&mut self, start: usize, random: &mut Random) {
        let tenure = TENURE.start + random.below(TENURE.len());
        self.changes.start_at(start);
        self.flip(start);
        let mut hash = scramble(start);
        for step in 1..=STEPS {
            let Some(row) = self.changes.best() else { break };
            self.flip(row);
            hash ^= scramble(row);
            if step > tenure {
                self.changes.add_to_row(self.moves[step - tenure], -BARRED);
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

    /// Takes a row or leaves it, and makes it tabu.
    fn flip(&mut self, row: usize) {
        let (parities, changes) = (self.parities, &mut self.changes);
        self.loss += changes.number(row);
        self.has_odd_need ^= parities.has_odd_need[row];
        // Once an amount counts, moving a row that has it would save it, where before it would add it.
        let twice = |amount: i32, counts: &mut bool| {
            *counts = !*counts;
            if *counts { -2 * amount } else { 2 * amount }
        };
        changes.add_to_row(row, BARRED + twice(parities.slacks[row], &mut self.is_taken[row]));
        for &site in &parities.rows[row] {
            let change = twice(parities.values[site as usize], &mut self.is_odd[site as usize]);
            changes.add_to_rows_of(site, change);
        }
        self.moves.push(row);
    }

    fn reset(&mut self) {
        for row in self.moves.drain(..) {
            self.is_taken[row] = false;
            self.parities.rows[row].iter().for_each(|&site| self.is_odd[site as usize] = false);
        }
        (self.loss, self.has_odd_need) = (0, false);
    }
}

/// The hash of a set is the exclusive or of these.
fn scramble(row: usize) -> u64 {
    let spread = (row as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (spread ^ spread >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
}
