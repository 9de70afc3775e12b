//! Strong fixing: for each site, the dual solution that is best for fixing it.
//!
//! The paper's F_j, plus the cost of `j`, is the dual of the LP with site `j` held at one. That LP
//! differs from the last one only in its right-hand side, so the dual simplex method goes on from
//! the last basis, and each of its iterates is tried on every site.
//!
//! The next site is the one most like the last, by Jaccard similarity. A fractional cover that stays below the
//! upper bound with a site raised to one shows that the site cannot be fixed, and its F_j is skipped.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::{Fix, fix_by_reduced_cost};
use crate::control::{Stop, lock};
use crate::model::{Id, Matrix, RowId, SiteId};
use crate::settings::Fixing;
use crate::solver::lp::{Outcome, Relaxation, Simplex, Snapshot, Until};
use crate::solver::tuning::presolve::*;

/// What the threads share. A thread bans a site only after it is listed here, so every dual in
/// `fixes` is valid given the ones before it.
struct Board<'a> {
    relaxation: Arc<Relaxation<'a>>,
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
///
/// With [`Fixing::Full`] every F_j is solved, or shown not to fix its site. Otherwise a few pivots go to
/// each site that its reduced cost nearly fixes already.
pub(crate) fn fix_strongly(lp: &mut Simplex, cutoff: f64, fixing: Fixing, stop: &Stop) -> Vec<Fix> {
    let relaxation = lp.relaxation().clone();
    let gap = cutoff - lp.evaluate();
    let (least, pivots) = match fixing {
        Fixing::Full => (0.0, u64::MAX),
        _ => (NEARLY_FIXED * gap, CHEAP_PIVOTS),
    };
    let reduced = lp.reduced_costs();
    let open = |site: SiteId| reduced[site].is_finite() && reduced[site] >= least;
    let board = Board {
        relaxation: relaxation.clone(),
        cutoff,
        stop,
        pivots,
        settled: SiteId::all(reduced.len()).map(|site| AtomicBool::new(!open(site))).collect(),
        fixes: Mutex::new((Vec::new(), FixedBitSet::with_capacity(reduced.len()))),
        supports: Supports::new(&relaxation.matrix, open),
    };
    let mut root = Snapshot::default();
    lp.save(&mut root);
    let mut dearest: Vec<SiteId> = SiteId::all(reduced.len()).filter(|&site| open(site)).collect();
    dearest.sort_by(|&a, &b| reduced[b].total_cmp(&reduced[a]));
    (0..rayon::current_num_threads())
        .into_par_iter()
        .for_each(|_| board.work(&root, dearest.clone()));
    std::mem::take(&mut lock(&board.fixes).0)
}

impl Board<'_> {
    fn work(&self, root: &Snapshot, mut open: Vec<SiteId>) {
        let mut lp = Simplex::new(self.relaxation.clone());
        lp.restore(root);
        let mut last = None;
        let mut seen = 0;
        while !self.stop.is_due() {
            open.retain(|&site| !self.settled[site].load(Relaxed));
            let next = last.and_then(|last| self.supports.most_similar(last, &open));
            let Some(site) = next.or(open.first().copied()) else { break };
            if self.settled[site].swap(true, Relaxed) {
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
    fn probe(&self, lp: &mut Simplex, site: SiteId) -> bool {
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

    fn post(&self, lp: &mut Simplex) {
        let Some(mut fix) = fix_by_reduced_cost(lp, self.cutoff) else { return };
        let (fixes, out) = &mut *lock(&self.fixes);
        fix.zero.retain(|&site| !out.put(site.index()));
        fix.zero.iter().for_each(|&site| self.settled[site].store(true, Relaxed));
        if !fix.zero.is_empty() {
            fixes.push(fix);
        }
    }

    /// Raising a site to one in this fractional cover gives another. If that is still below the
    /// cutoff, no dual can fix the site.
    fn settle_unfixable(&self, lp: &Simplex) {
        for (site, cost) in SiteId::number(self.relaxation.costs) {
            if lp.objective() + cost * (1.0 - lp.value(site)).max(0.0) < self.cutoff {
                self.settled[site].store(true, Relaxed);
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
    fn new(matrix: &Matrix, wanted: impl Fn(SiteId) -> bool) -> Self {
        let spacing = matrix.height().div_ceil(SIMILARITY_ROWS).max(1);
        let set = |(site, rows): (SiteId, &[RowId])| {
            let mut set = FixedBitSet::new();
            if wanted(site) {
                set.grow(matrix.height().div_ceil(spacing));
                set.extend(rows.iter().map(|row| row.index() / spacing));
            }
            set
        };
        let sets: Vec<FixedBitSet> = SiteId::number(matrix.columns.iter()).map(set).collect();
        Self { sizes: sets.iter().map(|set| set.count_ones(..)).collect(), sets }
    }

    /// The candidate with the highest Jaccard similarity to `site`, if any shares a row with it.
    fn most_similar(&self, site: SiteId, candidates: &[SiteId]) -> Option<SiteId> {
        let set = &self.sets[site];
        let size = self.sizes[site];
        let similarity = |&other: &SiteId| {
            let shared = set.intersection_count(&self.sets[other]);
            (shared > 0)
                .then(|| (shared as f64 / (size + self.sizes[other] - shared) as f64, other))
        };
        candidates
            .iter()
            .filter_map(similarity)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|best| best.1)
    }
}
