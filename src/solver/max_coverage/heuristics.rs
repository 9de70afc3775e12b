//! Good choices of sites within a budget, without proof.

use super::problem::{MaxCoverage, gather};
use crate::control::Stop;
use crate::model::{Id, SiteId};
use crate::solver::tuning::max_coverage::*;

/// The sites that a dive puts in next: those that are nearly whole, and the highest few of the others.
pub(super) fn next_of_dive(problem: &MaxCoverage, values: &[f64]) -> Vec<SiteId> {
    let whole = values.iter().filter(|&&value| value >= 1.0 - FRACTIONAL).count();
    let rest: f64 = values.iter().filter(|&&value| value < 1.0 - FRACTIONAL).sum();
    let mut sites: Vec<SiteId> = SiteId::all(values.len()).collect();
    sites.sort_unstable_by(|&a, &b| values[b].total_cmp(&values[a]));
    sites.truncate(whole + 1 + (DIVE_STRIDE * rest) as usize);
    let mut left = problem.left;
    sites.retain(|&site| {
        let fits = problem.costs[site] <= left;
        left -= if fits { problem.costs[site] } else { 0.0 };
        fits
    });
    sites
}

/// Some of a problem's sites, by their place in it.
pub(super) struct Choice<'a> {
    problem: &'a MaxCoverage,
    pub(super) is_chosen: Vec<bool>,
    /// For each row, the chosen sites that reach it, and one more if it is served.
    counts: Vec<u32>,
    /// For each piece, the winds in which it is not reached.
    missing: Vec<u32>,
    pub(super) covered: f64,
    left: f64,
    before: Vec<f64>,
    pub(super) effort: u64,
}

impl<'a> Choice<'a> {
    pub(super) fn new(problem: &'a MaxCoverage) -> Self {
        let missing =
            |piece| problem.rows_of(piece).filter(|&row| !problem.served[row]).count() as u32;
        Self {
            problem,
            is_chosen: vec![false; problem.sites.len()],
            counts: problem.served.iter().map(|&served| u32::from(served)).collect(),
            missing: (0..problem.piece_count()).map(missing).collect(),
            covered: problem.settled,
            left: problem.left,
            before: Vec::new(),
            effort: problem.effort(),
        }
    }

    /// Takes the sites of an LP, the highest first, as far as they fit.
    pub(super) fn round(&mut self, values: &[f64]) {
        let mut order: Vec<usize> =
            (0..values.len()).filter(|&site| values[site] > ROUNDED_UP).collect();
        order.sort_unstable_by(|&a, &b| values[b].total_cmp(&values[a]));
        for site in order {
            if self.problem.costs[site] <= self.left {
                self.flip(site);
            }
        }
    }

    /// The sites that are in and those that are chosen, as the instance numbers them.
    pub(super) fn sites(&self) -> Vec<SiteId> {
        let chosen = self
            .problem
            .sites
            .iter()
            .zip(&self.is_chosen)
            .filter(|site| *site.1)
            .map(|site| *site.0);
        self.problem.taken.iter().copied().chain(chosen).collect()
    }

    /// Adds the site that gains most for its cost, until none fits.
    pub(super) fn fill(&mut self, stop: &Stop) {
        let fits =
            |own: &Self, site: usize| !own.is_chosen[site] && own.problem.costs[site] <= own.left;
        while (0..self.is_chosen.len()).any(|site| fits(self, site)) {
            let gains = self.gains();
            let costs = &self.problem.costs;
            let worth = |site: usize, gain: f64| gain / costs[site].max(f64::MIN_POSITIVE);
            let mut order: Vec<(f64, usize)> = (0..gains.len())
                .filter(|&site| fits(self, site) && gains[site] > 0.0)
                .map(|site| (worth(site, gains[site]), site))
                .collect();
            order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
            // Distant sites keep their gains, so one pass serves for several.
            let mut has_added = false;
            let end = self.effort + self.problem.effort();
            let mut passed = 0.0f64;
            for (known, site) in order {
                if (known < passed || self.effort > end) && !stop.is_due() {
                    break;
                }
                let now = if fits(self, site) { worth(site, self.gain(site)) } else { 0.0 };
                let share = if stop.is_due() { HURRIED_SHARE } else { 1.0 - 1e-9 };
                if now > 0.0 && (!has_added || now >= known * share) {
                    self.flip(site);
                    has_added = true;
                } else {
                    passed = passed.max(now);
                }
            }
            if !has_added || stop.is_due() {
                break;
            }
        }
    }

    /// Drops the sites that add nothing, the dearest first.
    pub(super) fn trim(&mut self) {
        let mut chosen: Vec<usize> =
            (0..self.is_chosen.len()).filter(|&site| self.is_chosen[site]).collect();
        chosen.sort_by(|&a, &b| self.problem.costs[b].total_cmp(&self.problem.costs[a]));
        for site in chosen {
            if !self
                .rows(site)
                .any(|(row, piece)| self.counts[row] == 1 && self.missing[piece] == 0)
            {
                self.flip(site);
            }
        }
    }

    /// What is covered, summed afresh.
    pub(super) fn measured(&self) -> f64 {
        let pieces = self.problem.weights.iter().zip(&self.missing).filter(|piece| *piece.1 == 0);
        self.problem.settled + crate::solver::objective::sum(pieces.map(|piece| *piece.0))
    }

    /// Each of a site's rows, with its piece.
    fn rows(&self, site: usize) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        let count = self.problem.piece_count();
        self.problem.runs[site].iter().flat_map(move |&[first, end]| {
            (first as usize..end as usize).zip(first as usize % count..)
        })
    }

    /// A row that is not reached counts for its share of what its piece still lacks.
    #[inline]
    fn lack(&self, row: usize, piece: usize) -> f64 {
        match (self.counts[row], self.missing[piece]) {
            (0, 1) => self.problem.weights[piece],
            (0, winds) => self.problem.weights[piece] / f64::from(winds),
            _ => 0.0,
        }
    }

    fn gain(&mut self, site: usize) -> f64 {
        self.effort +=
            self.problem.runs[site].iter().map(|run| u64::from(3 * (run[1] - run[0]))).sum::<u64>();
        self.rows(site).map(|(row, piece)| self.lack(row, piece)).sum()
    }

    fn gains(&mut self) -> Vec<f64> {
        let mut before = std::mem::take(&mut self.before);
        let mut sum = 0.0;
        let count = self.problem.piece_count();
        before.clear();
        before.push(0.0);
        for wind in 0..self.problem.winds {
            before.extend((0..count).map(|piece| {
                sum += self.lack(wind * count + piece, piece);
                sum
            }));
        }
        let gains = gather(&self.problem.runs, &before).collect();
        self.before = before;
        self.effort += self.problem.effort();
        gains
    }

    pub(super) fn flip(&mut self, site: usize) {
        let adding = !self.is_chosen[site];
        let weights = &self.problem.weights;
        self.rows(site).for_each(|(row, piece)| {
            if adding {
                self.counts[row] += 1;
                self.missing[piece] -= u32::from(self.counts[row] == 1);
                let is_gained = self.counts[row] == 1 && self.missing[piece] == 0;
                self.covered += if is_gained { weights[piece] } else { 0.0 };
            } else {
                self.counts[row] -= 1;
                self.missing[piece] += u32::from(self.counts[row] == 0);
                let is_lost = self.counts[row] == 0 && self.missing[piece] == 1;
                self.covered -= if is_lost { weights[piece] } else { 0.0 };
            }
            self.effort += 4;
        });
        self.is_chosen[site] = adding;
        self.left += if adding { -self.problem.costs[site] } else { self.problem.costs[site] };
    }
}
