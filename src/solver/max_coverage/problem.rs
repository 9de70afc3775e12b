//! A budget's problem: weighted pieces, and the runs of them that each free site reaches.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::model::{Id, Lists, SiteId};
use crate::random::Random;

/// The first row of a run, and the one after its last. The rows are the pieces, once for each wind.
pub(crate) type Run = [u32; 2];

/// What became of a piece: the piece that it is part of now, or one of these. A piece that is lost in
/// wind `w` has `LOST - w`.
pub(super) const SETTLED: u32 = u32::MAX;
pub(super) const LOST: u32 = u32::MAX - 1;

#[derive(Clone, Default)]
pub(crate) struct MaxCoverage {
    pub(super) winds: usize,
    pub(crate) weights: Vec<f64>,
    /// For each row, whether a site that is in reaches it.
    pub(crate) served: Vec<bool>,
    /// The free sites, as the instance numbers them, with their costs and their runs.
    pub(crate) sites: Vec<SiteId>,
    pub(crate) costs: Vec<f64>,
    pub(crate) runs: Lists<Run>,
    /// The sites that are in, the weight that they cover, and what they leave of the budget.
    pub(crate) taken: Vec<SiteId>,
    pub(crate) settled: f64,
    pub(crate) left: f64,
    /// Ranges of the first problem's pieces, by their starts, each with what became of it.
    pub(super) origins: Vec<[u32; 2]>,
}

/// A problem made from another, and what became of each of that one's pieces.
pub(super) struct Restricted {
    pub(super) problem: MaxCoverage,
    pub(super) fates: Vec<u32>,
}

impl MaxCoverage {
    /// A first problem, on all sites. No run may pass from one wind's rows to the next's.
    pub(crate) fn new(winds: usize, weights: Vec<f64>, costs: Vec<f64>, runs: Lists<Run>) -> Self {
        Self {
            winds,
            served: vec![false; winds * weights.len()],
            origins: (0..weights.len() as u32).map(|piece| [piece; 2]).collect(),
            weights,
            sites: SiteId::all(costs.len()).collect(),
            costs,
            runs,
            ..Self::default()
        }
    }

    pub(crate) fn piece_count(&self) -> usize {
        self.weights.len()
    }

    pub(crate) fn row_count(&self) -> usize {
        self.served.len()
    }

    /// A piece's row in each wind.
    #[inline]
    pub(crate) fn rows_of(&self, piece: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        (piece..self.row_count()).step_by(self.piece_count())
    }

    /// About the processor cycles that one pass over it takes.
    pub(super) fn effort(&self) -> u64 {
        (4 * self.row_count() + 4 * self.runs.items().len() + 20 * self.sites.len() + 200) as u64
    }

    /// The problem with some sites in, and only the `kept` others free. Sites are given by their place
    /// here. Pieces that are settled or lost go, and those that the same sites reach become one.
    pub(super) fn restrict(&self, ins: &[SiteId], kept: impl Fn(usize) -> bool) -> Restricted {
        let left = ins.iter().fold(self.left, |left, &site| left - self.costs[site]);
        let mut is_free: Vec<bool> =
            (0..self.sites.len()).map(|site| kept(site) && self.costs[site] <= left).collect();
        let mut served = self.served.clone();
        for &site in ins {
            is_free[site] = false;
            for &[first, end] in &self.runs[site.index()] {
                served[first as usize..end as usize].fill(true);
            }
        }
        let mut taken = self.taken.clone();
        taken.extend(ins.iter().map(|&site| self.sites[site]));
        let mut problem =
            Self { winds: self.winds, taken, settled: self.settled, left, ..Self::default() };
        let (fates, firsts) = self.merge(&self.signatures(&is_free), &served, &mut problem);
        // The number of new pieces before each old one.
        let mut before = vec![0u32; self.piece_count() + 1];
        firsts.iter().for_each(|&piece| before[piece + 1] = 1);
        (1..before.len()).for_each(|piece| before[piece] += before[piece - 1]);
        let old = self.piece_count() as u32;
        let new = firsts.len() as u32;
        problem.served = (0..self.winds)
            .flat_map(|wind| firsts.iter().map(move |&piece| wind * old as usize + piece))
            .map(|row| served[row])
            .collect();
        let mut runs: Vec<Run> = Vec::new();
        for site in (0..self.sites.len()).filter(|&site| is_free[site]) {
            for &[first, end] in &self.runs[site] {
                let wind = first / old;
                let [first, end] =
                    [first, end].map(|row| wind * new + before[(row - wind * old) as usize]);
                match runs.last_mut() {
                    _ if first == end => {}
                    Some(last) if last[1] == first && first != wind * new => last[1] = end,
                    _ => runs.push([first, end]),
                }
            }
            if !runs.is_empty() {
                problem.runs.push(runs.drain(..));
                problem.sites.push(self.sites[site]);
                problem.costs.push(self.costs[site]);
            }
        }
        problem.origins = self
            .origins
            .iter()
            .map(|&[start, fate]| [start, fates.get(fate as usize).copied().unwrap_or(fate)])
            .collect();
        problem.origins.dedup_by_key(|origin| origin[1]);
        Restricted { problem, fates }
    }

    /// For each row, the sum of a random number of each free site that reaches it. With 128 bits, two
    /// sets of sites never have the same.
    fn signatures(&self, is_free: &[bool]) -> Vec<u128> {
        let mut sums = vec![0u128; self.row_count() + 1];
        let mut random = Random::default();
        for (runs, _) in self.runs.iter().zip(is_free).filter(|site| *site.1) {
            let number =
                (0..5).fold(0u128, |number, _| number << 30 | random.below(1 << 30) as u128);
            for &[first, end] in runs {
                sums[first as usize] = sums[first as usize].wrapping_add(number);
                sums[end as usize] = sums[end as usize].wrapping_sub(number);
            }
        }
        (1..sums.len()).for_each(|row| sums[row] = sums[row].wrapping_add(sums[row - 1]));
        sums
    }

    /// Gives `problem` its weights. Returns each piece's fate, and the first old piece of each new one.
    fn merge(
        &self,
        signatures: &[u128],
        served: &[bool],
        problem: &mut Self,
    ) -> (Vec<u32>, Vec<usize>) {
        /// An odd number, whose powers tell the winds apart.
        const MIX: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;
        let mut known = HashMap::<u128, u32, BuildHasherDefault<Unchanged>>::default();
        known.reserve(self.piece_count() / 2);
        let mut firsts = Vec::new();
        let mut last = (0, 0);
        let mut settled = 0.0;
        let fate = |(piece, &weight): (usize, &f64)| {
            let mut key = 0u128;
            for (wind, row) in (0..).zip(self.rows_of(piece)) {
                if !served[row] && signatures[row] == 0 {
                    return LOST - wind;
                }
                let signature = if served[row] { 0 } else { signatures[row] };
                key = key.wrapping_mul(MIX).wrapping_add(signature);
            }
            if key == 0 || weight == 0.0 {
                settled += weight;
                return SETTLED;
            }
            if key != last.0 {
                last = (key, *known.entry(key).or_insert(firsts.len() as u32));
                if last.1 as usize == firsts.len() {
                    firsts.push(piece);
                    problem.weights.push(0.0);
                }
            }
            problem.weights[last.1 as usize] += weight;
            last.1
        };
        let fates = self.weights.iter().enumerate().map(fate).collect();
        problem.settled += settled;
        (fates, firsts)
    }
}

/// For each of so many rows, the sum of the values of the sites that reach it.
pub(super) fn spread(runs: &Lists<Run>, values: &[f64], rows: usize) -> Vec<f64> {
    let mut sums = vec![0.0; rows + 1];
    scatter(runs, values, &mut sums);
    sums.pop();
    let mut sum = 0.0;
    for entry in &mut sums {
        sum += *entry;
        *entry = sum;
    }
    sums
}

/// Adds by how much that sum changes at each row, and after the last.
pub(super) fn scatter(runs: &Lists<Run>, values: &[f64], changes: &mut [f64]) {
    for (runs, &value) in runs.iter().zip(values).filter(|site| *site.1 != 0.0) {
        crate::solver::lp::spread(changes, runs, value);
    }
}

/// For each site the sum over its rows, given the sum of all rows before each.
pub(super) fn gather<'a>(
    runs: &'a Lists<Run>,
    before: &'a [f64],
) -> impl Iterator<Item = f64> + 'a {
    runs.iter().map(|runs| {
        runs.iter().map(|&[first, end]| before[end as usize] - before[first as usize]).sum()
    })
}

/// Hashes a number that is random already.
#[derive(Default)]
struct Unchanged(u64);

impl Hasher for Unchanged {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    fn write_u128(&mut self, number: u128) {
        self.0 = (number >> 64) as u64;
    }
}
