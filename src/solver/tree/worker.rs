//! One thread of a search, with its LP and its heuristics.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::Tree;
use super::branching::Brancher;
use super::cutting::Cutter;
use super::frontier::{Node, Start};
use super::plunge::Stack;
use super::strong_branching::StrongBranching;
use crate::certificate::Dual;
use crate::model::{SiteId, converted};
use crate::solver::heuristics::Portfolio;
use crate::solver::lp::{Layout, Outcome, Relaxation, Simplex, Until};
use crate::solver::proof::Event;
use crate::solver::tuning::tree::*;

pub(crate) struct Worker<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) lp: Simplex<'a>,
    /// The rows of the first-order LPs, if the nodes are bounded by those.
    pub(super) layout: Option<Arc<Layout<'a>>>,
    pub(super) strong_branching: Option<StrongBranching<'a>>,
    pub(super) cutter: Cutter,
    pub(super) brancher: Brancher,
    pub(super) heuristics: Portfolio<'a>,
    pub(super) stack: Stack,
    /// The effort spent outside the LP, the cutter, the brancher and the heuristics.
    pub(super) other_effort: u64,
    /// The effort when it was last added to the tree's, and when progress is next reported.
    counted: u64,
    next_report: u64,
}

impl<'a> Worker<'a> {
    pub(crate) fn first(tree: &'a Tree<'a>) -> Self {
        let task = tree.task;
        let relaxation = Relaxation::new(task.problem, task.objective, task.incumbent.cost());
        #[cfg(test)]
        let relaxation = if task.strategy.spoils_lps { relaxation.spoiled() } else { relaxation };
        let cutter = Cutter::new(task.problem.matrix.width());
        Self::new(tree, Arc::new(relaxation), cutter, Portfolio::new(task, &tree.cores, 0))
    }

    /// One for another thread, which knows what this one has learnt at the root.
    pub(super) fn another(&self, heuristics: Portfolio<'a>) -> Self {
        let worker =
            Self::new(self.tree, self.lp.relaxation().clone(), self.cutter.clone(), heuristics);
        let counted = worker.effort() + worker.heuristics.effort();
        Self { layout: self.layout.clone(), counted, ..worker }
    }

    fn new(
        tree: &'a Tree<'a>,
        lp: Arc<Relaxation<'a>>,
        cutter: Cutter,
        heuristics: Portfolio<'a>,
    ) -> Self {
        Self {
            tree,
            lp: Simplex::new(lp),
            layout: None,
            strong_branching: None,
            cutter,
            brancher: Brancher::default(),
            heuristics,
            stack: Stack::default(),
            other_effort: 0,
            counted: 0,
            next_report: 0,
        }
    }

    /// The work done on bounds.
    pub(super) fn effort(&self) -> u64 {
        self.lp.effort() + self.cutter.effort() + self.brancher.effort + self.other_effort
    }

    /// Works on open nodes until none is left or the turn ends.
    pub(super) fn run(&mut self) {
        let tree = self.tree;
        // A worker that panics, in a caller's observer say, must not leave the others waiting for its node.
        scopeguard::defer_on_unwind!(tree.abandoned.store(true, Relaxed));
        while let Some((node, start)) = tree.frontier.take(|| tree.must_pause()) {
            match start {
                Start::Simplex(basis) => self.work_below(node, &basis),
                Start::Pdhg(start) => self.work_in_batch(node, start),
            }
        }
    }

    /// Solves the node's LP, for at most so many pivots, and fixes sites by it. `None` if that
    /// closes the node.
    pub(super) fn solve(&mut self, node: &mut Node, pivots: u64) -> Option<Outcome> {
        let task = self.tree.task;
        let pivots = self.lp.pivots().saturating_add(pivots);
        for _ in 0..FALSE_CUTOFFS {
            let outcome =
                self.lp.solve(Until { pivots, ..Until::cutoff(task.cutoff()) }, task.stop);
            if outcome == Outcome::Optimal && self.lp.objective() < task.cutoff() {
                self.heuristics.visit(self.lp.support().collect(), self.effort());
            }
            if self.bound_and_fix(node, outcome) {
                return None;
            }
            // If the objective passed the cutoff but the safe bound did not, the solve goes on.
            if outcome == Outcome::Trouble {
                break;
            } else if outcome != Outcome::Cutoff {
                return Some(outcome);
            }
        }
        log::warn!("the simplex method failed at a node");
        self.tree.abandoned.fetch_or(self.tree.hands_over.load(Relaxed), Relaxed);
        Some(Outcome::Trouble)
    }

    /// Uses the LP's duals on the node, and says whether they close it.
    pub(super) fn bound_and_fix(&mut self, node: &mut Node, outcome: Outcome) -> bool {
        if let Outcome::Empty(row) = outcome {
            self.tree.recorder.record(node.id, || Event::Empty(row));
            return true;
        }
        let bound = self.lp.evaluate();
        let cutoff = self.tree.task.cutoff();
        let zero = if bound < cutoff { self.lp.fixable(bound, cutoff) } else { Vec::new() };
        zero.iter().for_each(|&site| self.lp.ban(site));
        self.note_dual(node, || self.lp.dual(), bound, zero)
    }

    /// Records a dual with its bound and the sites that it fixed, and says whether the node is closed.
    pub(super) fn note_dual(
        &self,
        node: &mut Node,
        dual: impl FnOnce() -> Dual,
        bound: f64,
        zero: Vec<SiteId>,
    ) -> bool {
        debug_assert!(!bound.is_nan());
        if bound > node.bound || !zero.is_empty() {
            let event = || Event::Dual { dual: dual().into(), bound, zero: converted(&zero) };
            self.tree.recorder.record(node.id, event);
        }
        node.bound = node.bound.max(bound);
        node.bound >= self.tree.task.cutoff()
    }

    /// Adds the work done to the tree's, and now and then reports the bound.
    pub(super) fn account(&mut self, bound: impl FnOnce() -> f64) {
        let tree = self.tree;
        let effort = self.effort() + self.heuristics.effort();
        tree.effort.fetch_add(effort - self.counted, Relaxed);
        self.counted = effort;
        // The first report waits for a bound.
        let bound = (effort >= self.next_report).then(bound).filter(|&bound| bound > 0.0);
        if let Some(bound) = bound {
            self.next_report = effort + EFFORT_BETWEEN_REPORTS;
            (tree.task.report)(bound.min(tree.task.cutoff()), tree.nodes.load(Relaxed));
        }
    }
}
