//! Gauss and Jordan's elimination modulo two, on the rows of a patch.
//!
//! Adding one row to the others clears a site from them all. The sites of the highest values go
//! first, so the losses of the sums tend to fall, and each sum on the way is a candidate.

use super::parity::{ONE, Parities};
use super::patch::{MOST_SITES, Patch};
use crate::solver::tuning::cuts::*;

const WORDS: usize = MOST_SITES / 64;

/// A sum of rows. Its rows and its sites of odd weight are bits, in the patch's order.
#[derive(Clone, Copy, Default)]
struct Sum {
    sites: [u64; WORDS],
    rows: u64,
    slack: i32,
    has_odd_need: bool,
}

/// One elimination after another, on the same storage.
pub(super) struct Elimination<'a> {
    parities: &'a Parities,
    sums: Vec<Sum>,
    /// The value of each of the patch's sites and the slack of each of its rows, by their bits.
    values: Vec<i32>,
    slacks: Vec<i32>,
    /// The bit of each site that is in the patch.
    bits: Vec<u8>,
    /// The rows of each violated sum, with its merit.
    violated: Vec<(u32, u64)>,
    pub(super) effort: u64,
}

/// The places of a word's ones, ascending.
#[inline]
fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        place
    })
}

impl<'a> Elimination<'a> {
    pub(super) fn new(parities: &'a Parities) -> Self {
        Self {
            parities,
            sums: Vec::new(),
            values: Vec::new(),
            slacks: Vec::new(),
            bits: vec![0; parities.values.len()],
            violated: Vec::new(),
            effort: 0,
        }
    }

    /// The best few sets of a patch's rows that have an odd need and a loss well below one. Each is
    /// ascending, and has the indices of the rows that were given.
    pub(super) fn odd_sets(&mut self, patch: &mut Patch) -> impl Iterator<Item = Vec<u32>> {
        self.load(patch);
        let with_slack = (0..)
            .zip(&self.slacks)
            .fold(0, |mask, (bit, &slack)| mask | u64::from(slack > 0) << bit);
        let mut open = (0..self.sums.len()).fold(0, |mask, bit| mask | 1u64 << bit);
        for site in 0..self.values.len() {
            let has_site =
                |(bit, sum): (u32, &Sum)| (sum.sites[site / 64] >> (site % 64) & 1) << bit;
            let holders = (0..).zip(&self.sums).map(has_site).fold(0, |mask, bit| mask | bit);
            self.effort += 30 + 2 * self.sums.len() as u64;
            let burden = |&at: &usize| {
                self.sums[at].slack + ROW_BURDEN * self.sums[at].rows.count_ones() as i32
            };
            let Some(pivot) = ones(holders & open).min_by_key(burden) else { continue };
            ones(holders ^ 1 << pivot).for_each(|at| self.add(at, pivot, with_slack));
            open ^= 1 << pivot;
            if open == 0 {
                break;
            }
        }
        self.violated.sort_unstable_by(|a, b| b.cmp(a));
        self.violated.iter().take(KEPT).map(|&(_, rows)| {
            let mut set: Vec<u32> =
                ones(rows).map(|bit| self.parities.given[patch.rows[bit]]).collect();
            set.sort_unstable();
            set
        })
    }

    /// Starts with each row as a sum of its own, and the sites in falling order of value.
    fn load(&mut self, patch: &mut Patch) {
        let parities = self.parities;
        patch.sites.sort_unstable_by_key(|&site| {
            u64::from(!parities.values[site as usize] as u32) << 32 | u64::from(site)
        });
        (0..=u8::MAX).zip(&patch.sites).for_each(|(bit, &site)| self.bits[site as usize] = bit);
        self.values.clear();
        self.values.extend(patch.sites.iter().map(|&site| parities.values[site as usize]));
        self.slacks.clear();
        self.slacks.extend(patch.rows.iter().map(|&row| parities.slacks[row]));
        self.sums.clear();
        for (bit, &row) in patch.rows.iter().enumerate() {
            let slack = parities.slacks[row];
            let has_odd_need = parities.has_odd_need[row];
            let mut sum = Sum { rows: 1 << bit, slack, has_odd_need, ..Sum::default() };
            for bit in parities.rows[row].iter().map(|&site| usize::from(self.bits[site as usize]))
            {
                sum.sites[bit / 64] |= 1 << (bit % 64);
            }
            self.sums.push(sum);
            self.effort += 30 + 4 * parities.rows[row].len() as u64;
        }
        self.violated.clear();
        self.effort += 500 + 40 * patch.sites.len() as u64;
    }

    /// Adds one sum to another, and notes the result if it is violated.
    #[inline]
    fn add(&mut self, to: usize, from: usize, with_slack: u64) {
        let other = self.sums[from];
        let sum = &mut self.sums[to];
        sum.sites = std::array::from_fn(|word| sum.sites[word] ^ other.sites[word]);
        sum.slack += other.slack
            - 2 * ones(sum.rows & other.rows & with_slack).map(|row| self.slacks[row]).sum::<i32>();
        sum.rows ^= other.rows;
        sum.has_odd_need ^= other.has_odd_need;
        self.effort += 70;
        if !sum.has_odd_need {
            return;
        }
        let mut loss = sum.slack;
        for (word, &sites) in sum.sites.iter().enumerate() {
            for bit in ones(sites) {
                loss += self.values[64 * word + bit];
                if loss >= VIOLATED {
                    return;
                }
            }
        }
        if loss < VIOLATED {
            self.violated.push(((ONE - loss).pow(2) as u32 / sum.rows.count_ones(), sum.rows));
        }
    }
}
