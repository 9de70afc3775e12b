//! One thread of a search, with its LP and its heuristics.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::Tree;
use super::branching::Brancher;
use super::cutting::Cutter;
use super::frontier::{Node, Start};
use super::plunge::Stack;
use super::record::Event;
use super::trials::Trials;
use crate::certificate::Dual;
use crate::solver::covers::Improver;
use crate::solver::lp::{Layout, Lp, Outcome, Problem, Until};

/// Effort between two reports of progress: a few hundredths of a second.
const EFFORT_BETWEEN_REPORTS: u64 = 50_000_000;

/// How often a node's LP may reach the cutoff in vain before its arithmetic counts as unsound.
const FALSE_CUTOFFS: u32 = 100;

pub(super) struct Worker<'a> {
    pub(super) tree: &'a Tree<'a>,
    pub(super) lp: Lp<'a>,
    /// The rows of the first-order LPs, if the nodes are bounded by those.
    pub(super) layout: Option<Arc<Layout<'a>>>,
    pub(super) trials: Option<Trials<'a>>,
    pub(super) cutter: Cutter,
    pub(super) brancher: Brancher,
    pub(super) improver: Improver<'a>,
    pub(super) stack: Stack,
    /// The effort spent outside the LP, the cutter, the brancher and the improver.
    pub(super) other_effort: u64,
    /// The effort when it was last added to the tree's, and when progress is next reported.
    counted: u64,
    next_report: u64,
}

/// A worker that panics, in a caller's observer say, must not leave the others waiting for its node.
struct Guard<'a>(&'a Tree<'a>);

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.abandoned.store(true, Relaxed);
        }
    }
}

impl<'a> Worker<'a> {
    pub(super) fn first(tree: &'a Tree<'a>) -> Self {
        let task = tree.task;
        let problem = Problem::new(task.matrix, task.costs, task.objective, task.incumbent.cost());
        Self::new(
            tree,
            Arc::new(problem),
            Cutter::new(task.costs.len()),
            Improver::new(task, &tree.cores, 0),
        )
    }

    /// One for another thread, which knows what this one has learnt at the root.
    pub(super) fn another(&self, improver: Improver<'a>) -> Self {
        let worker = Self::new(self.tree, self.lp.problem().clone(), self.cutter.clone(), improver);
        Self {
            layout: self.layout.clone(),
            counted: worker.effort() + worker.improver.effort(),
            ..worker
        }
    }

    fn new(
        tree: &'a Tree<'a>,
        problem: Arc<Problem<'a>>,
        cutter: Cutter,
        improver: Improver<'a>,
    ) -> Self {
        let (lp, brancher, stack) = (Lp::new(problem), Brancher::default(), Stack::default());
        Self {
            tree,
            lp,
            layout: None,
            trials: None,
            cutter,
            brancher,
            improver,
            stack,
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
        let Guard(tree) = &Guard(self.tree);
        while let Some((node, start)) = tree.frontier.take(|| tree.must_pause()) {
            match start {
                Start::Simplex(basis) => self.work_below(node, &basis),
                Start::FirstOrder(guess) => self.work_in_lanes(node, guess),
            }
        }
    }

    /// Solves the node's LP, for at most so many pivots, and fixes sites by it. `None` if that
    /// closes the node.
    pub(super) fn solve(&mut self, node: &mut Node, pivots: u64) -> Option<Outcome> {
        let (task, pivots) = (self.tree.task, self.lp.pivots().saturating_add(pivots));
        for _ in 0..FALSE_CUTOFFS {
            let outcome =
                self.lp.solve(Until { pivots, ..Until::cutoff(task.cutoff()) }, task.stop);
            if outcome == Outcome::Optimal && self.lp.objective() < task.cutoff() {
                self.improver.visit(self.lp.support().collect(), self.effort());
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
        self.tree.abandoned.fetch_or(self.tree.gives_up.load(Relaxed), Relaxed);
        Some(Outcome::Trouble)
    }

    /// Uses the LP's duals on the node, and says whether they close it.
    pub(super) fn bound_and_fix(&mut self, node: &mut Node, outcome: Outcome) -> bool {
        if let Outcome::Empty(row) = outcome {
            self.tree.recorder.record(node.id, || Event::Empty(row));
            return true;
        }
        let (bound, cutoff) = (self.lp.evaluate(), self.tree.task.cutoff());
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
        zero: Vec<u32>,
    ) -> bool {
        if bound > node.bound || !zero.is_empty() {
            self.tree.recorder.record(node.id, || Event::Dual { dual: dual(), bound, zero });
        }
        node.bound = node.bound.max(bound);
        node.bound >= self.tree.task.cutoff()
    }

    /// Adds the work done to the tree's, and now and then reports the bound.
    pub(super) fn account(&mut self, bound: impl FnOnce() -> f64) {
        let (tree, effort) = (self.tree, self.effort() + self.improver.effort());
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
