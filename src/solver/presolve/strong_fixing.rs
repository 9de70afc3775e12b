//! Strong fixing: for each site, the dual solution that is best for fixing it.
//!
//! The paper's F_j, plus the cost of `j`, is the dual of the LP with site `j` held at one. That LP
//! differs from the last one only in its right-hand side, so the dual simplex method goes on from
//! the last basis, and each of its iterates is tried on every site.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::{Fix, fix_by_reduced_cost};
use crate::control::{Stop, lock};
use crate::model::Matrix;
use crate::solver::lp::{Lp, Outcome, Problem, Snapshot, Until};

/// How far strong fixing goes.
#[derive(Clone, Copy)]
pub(crate) enum Budget {
    /// Every F_j is solved, or shown not to fix its site.
    Full,
    /// Only sites whose reduced cost nearly fixes them already, for a few pivots each.
    Cheap,
}

/// With a cheap budget: the share of the gap that a site's reduced cost must cover.
const NEARLY_FIXED: f64 = 0.7;
/// With a cheap budget: the pivots spent on a site.
const CHEAP_PIVOTS: u64 = 20;

/// What the threads share. A thread bans a site only after it is listed here, so every dual in
/// `fixes` is valid given the ones before it.
struct Board<'a> {
    problem: Arc<Problem<'a>>,
    cutoff: f64,
    stop: &'a Stop,
    pivots: u64,
    /// Sites that are fixed, taken by a thread, or known not to be fixable.
    settled: Vec<AtomicBool>,
    fixes: Mutex<(Vec<Fix>, FixedBitSet)>,
    /// Each column over the rows, for the Jaccard similarity.
    supports: Supports,
}

/// The fixings to zero, in order. `lp` must be at its optimum, and stays there.
pub(crate) fn fix_strongly(lp: &mut Lp, cutoff: f64, budget: Budget, stop: &Stop) -> Vec<Fix> {
    let problem = lp.problem().clone();
    let gap = cutoff - lp.evaluate();
    let (least, pivots) = match budget {
        Budget::Full => (0.0, u64::MAX),
        Budget::Cheap => (NEARLY_FIXED * gap, CHEAP_PIVOTS),
    };
    let reduced = lp.reduced_costs();
    let open = |site: usize| reduced[site].is_finite() && reduced[site] >= least;
    let board = Board {
        problem: problem.clone(),
        cutoff,
        stop,
        pivots,
        settled: (0..reduced.len()).map(|site| AtomicBool::new(!open(site))).collect(),
        fixes: Mutex::new((Vec::new(), FixedBitSet::with_capacity(reduced.len()))),
        supports: Supports::new(&problem.matrix, open),
    };
    let mut root = Snapshot::default();
    lp.save(&mut root);
    let mut dearest: Vec<u32> =
        (0..reduced.len() as u32).filter(|&site| open(site as usize)).collect();
    dearest.sort_by(|&a, &b| reduced[b as usize].total_cmp(&reduced[a as usize]));
    (0..rayon::current_num_threads())
        .into_par_iter()
        .for_each(|_| board.work(&root, dearest.clone()));
    std::mem::take(&mut lock(&board.fixes).0)
}

impl Board<'_> {
    fn work(&self, root: &Snapshot, mut open: Vec<u32>) {
        let mut lp = Lp::new(self.problem.clone());
        lp.restore(root);
        let (mut last, mut seen) = (None, 0);
        while !self.stop.is_due() {
            open.retain(|&site| !self.settled[site as usize].load(Relaxed));
            let next = last.and_then(|last| self.supports.most_similar(last, &open));
            let Some(site) = next.or(open.first().copied()) else { break };
            if self.settled[site as usize].swap(true, Relaxed) {
                continue;
            }
            if self.pivots != u64::MAX || next.is_none() {
                lp.restore(root);
                seen = 0;
            }
            let fixes = lock(&self.fixes);
            fixes.0[seen..].iter().flat_map(|fix| &fix.zero).for_each(|&site| lp.ban(site));
            seen = fixes.0.len();
            drop(fixes);
            if !self.probe(&mut lp, site) {
                break;
            }
            last = Some(site);
        }
    }

    /// Works on one F_j. Returns `false` if no cover below the cutoff is left.
    fn probe(&self, lp: &mut Lp, site: u32) -> bool {
        lp.force(Some(site));
        let until = Until {
            cutoff: self.cutoff,
            fixable: true,
            hasty: false,
            pivots: lp.pivots().saturating_add(self.pivots),
        };
        // Each round that is not in vain fixes a site.
        for _ in 0..self.settled.len() {
            if lp.is_out(site) || self.stop.is_due() {
                break;
            }
            match lp.solve(until, self.stop) {
                Outcome::Cutoff | Outcome::Fixable if lp.pivots() <= until.pivots => self.post(lp),
                Outcome::Empty(_) => return false,
                Outcome::Optimal => {
                    self.post(lp);
                    self.settle_unfixable(lp);
                    break;
                }
                _ => break,
            }
        }
        true
    }

    fn post(&self, lp: &mut Lp) {
        let Some(mut fix) = fix_by_reduced_cost(lp, self.cutoff) else { return };
        let (fixes, out) = &mut *lock(&self.fixes);
        fix.zero.retain(|&site| !out.put(site as usize));
        fix.zero.iter().for_each(|&site| self.settled[site as usize].store(true, Relaxed));
        if !fix.zero.is_empty() {
            fixes.push(fix);
        }
    }

    /// Raising a site to one in this fractional cover gives another. If that is still below the
    /// cutoff, no dual can fix the site.
    fn settle_unfixable(&self, lp: &Lp) {
        for (site, cost) in (0..).zip(self.problem.costs) {
            if lp.objective() + cost * (1.0 - lp.value(site)).max(0.0) < self.cutoff {
                self.settled[site as usize].store(true, Relaxed);
            }
        }
    }
}

/// The columns as sets of rows.
struct Supports {
    sets: Vec<FixedBitSet>,
    sizes: Vec<usize>,
}

impl Supports {
    /// Beyond this many rows, evenly spaced ones stand for the rest.
    const ROWS: usize = 2048;

    fn new(matrix: &Matrix, wanted: impl Fn(usize) -> bool) -> Self {
        let spacing = matrix.height().div_ceil(Self::ROWS).max(1);
        let set = |(site, rows): (usize, &[u32])| {
            let mut set = FixedBitSet::new();
            if wanted(site) {
                set.grow(matrix.height().div_ceil(spacing));
                set.extend(rows.iter().map(|&row| row as usize / spacing));
            }
            set
        };
        let sets: Vec<FixedBitSet> = matrix.columns.iter().enumerate().map(set).collect();
        Self { sizes: sets.iter().map(|set| set.count_ones(..)).collect(), sets }
    }

    /// The candidate with the highest Jaccard similarity to `site`, if any shares a row with it.
    fn most_similar(&self, site: u32, candidates: &[u32]) -> Option<u32> {
        let (set, size) = (&self.sets[site as usize], self.sizes[site as usize]);
        let similarity = |&other: &u32| {
            let shared = set.intersection_count(&self.sets[other as usize]);
            (shared > 0).then(|| {
                (shared as f64 / (size + self.sizes[other as usize] - shared) as f64, other)
            })
        };
        candidates
            .iter()
            .filter_map(similarity)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }
}
