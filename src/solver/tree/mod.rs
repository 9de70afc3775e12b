//! Branch and cut on sets of sites.
//!
//! A node branches on a set: either none of its sites is chosen, or it becomes a new row. Nodes are
//! pruned, and sites fixed, only on safe bounds, so the heuristics and the arithmetic of the LPs
//! decide how long a search takes and nothing else.
//!
//! The [`Driver`] runs a search. Its [`root`] chooses the LP that bounds the nodes: the simplex method
//! in a [`plunge`], or the first-order method on [`batched_nodes`]. Both get their cuts from [`cutting`].
//!
//! If the first-order duals diverge, the simplex method takes the node. If that fails too and HiGHS does not take
//! over, the search branches on single sites, which is slow and still exact. While one thread works on the root,
//! the others run only the heuristics.

mod batched_nodes;
mod branching;
mod candidates;
mod cutting;
mod driver;
mod frontier;
mod plunge;
mod probing;
pub(super) mod root;
mod root_pdhg;
mod strong_branching;
mod tailing_off;
#[cfg(test)]
pub(super) mod tests;
pub(super) mod worker;

pub(crate) use driver::{Driver, SearchResult};
pub(super) use probing::Prober;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::heuristics::{Cores, Incumbent};
use super::lp::Added;
use super::objective::Objective;
use super::proof::{ProofMemory, Recorder};
use super::strategy::{Handover, Strategy};
use super::{Problem, tuning};
use crate::control::Stop;
use crate::model::SiteId;
use frontier::Frontier;

/// Called now and then with the bound and the number of nodes.
pub(super) type Reporter<'a> = &'a (dyn Fn(f64, u64) + Sync);

/// A search to run. The problem must be feasible.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(super) problem: &'a Problem,
    /// Cuts that are known to hold. Their ids follow the matrix's rows, in order.
    pub(super) cuts: &'a [Arc<Added>],
    pub(super) objective: Objective,
    /// It starts at the cost of some cover or less, and is left with the best cover found.
    pub(super) incumbent: &'a Incumbent,
    pub(super) stop: &'a Stop,
    pub(super) strategy: Strategy,
    pub(super) proof_memory: &'a ProofMemory,
    pub(super) report: Reporter<'a>,
}

impl<'a> Task<'a> {
    /// A search for the cover of a small problem, with no proof and no reports.
    pub(crate) fn new(
        problem: &'a Problem,
        objective: Objective,
        incumbent: &'a Incumbent,
        stop: &'a Stop,
    ) -> Self {
        static NO_MEMORY: ProofMemory = ProofMemory::new(0);
        Self {
            problem,
            cuts: &[],
            objective,
            incumbent,
            stop,
            strategy: Strategy::for_window(),
            proof_memory: &NO_MEMORY,
            report: &|_, _| {},
        }
    }

    /// Searches on this thread, for at most about `effort` processor cycles.
    pub(crate) fn solve(self, effort: u64) -> SearchResult {
        let tree = Tree::new(self);
        let mut driver = Driver::new(&tree);
        driver.work(effort, 1);
        driver.conclude()
    }

    /// A node whose bound reaches this is closed.
    pub(super) fn cutoff(&self) -> f64 {
        self.objective.cutoff(self.incumbent.cost())
    }

    /// Offers the cover of a part that has all the rows that matter. Returns whether it is the best.
    pub(super) fn offer_from(&self, part: &Problem, cover: &[SiteId]) -> bool {
        self.incumbent.offer(self.problem, part.outer_sites(cover))
    }
}

/// What the workers of one search share.
pub(crate) struct Tree<'a> {
    pub(super) task: Task<'a>,
    frontier: Frontier,
    pub(super) recorder: Recorder<'a>,
    pub(super) cores: Cores,
    pub(super) nodes: AtomicU64,
    /// The work done, and where the present turn ends.
    effort: AtomicU64,
    turn_end: AtomicU64,
    /// Whether the search may leave its work to HiGHS, and whether it has.
    hands_over: AtomicBool,
    abandoned: AtomicBool,
    /// From then on the time limit is so near that the bound matters more than the tree's size.
    late: Stop,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(task: Task<'a>) -> Self {
        debug_assert!(task.problem.is_feasible());
        Self {
            task,
            frontier: Frontier::default(),
            recorder: Recorder::new(
                task.proof_memory,
                task.problem.matrix.height() + task.cuts.len(),
            ),
            cores: Cores::default(),
            nodes: AtomicU64::new(0),
            effort: AtomicU64::new(0),
            turn_end: AtomicU64::new(0),
            hands_over: AtomicBool::new(task.strategy.handover != Handover::Never),
            abandoned: AtomicBool::new(false),
            late: task.stop.within(tuning::tree::EARLY_SHARE),
        }
    }

    pub(super) fn effort(&self) -> u64 {
        self.effort.load(Relaxed)
    }

    /// Whether the open nodes take all the memory that they may.
    fn is_full(&self) -> bool {
        self.frontier.bytes() > self.task.strategy.node_memory
    }

    /// Whether the workers must hand back their nodes, for now or for good.
    fn must_pause(&self) -> bool {
        self.abandoned.load(Relaxed)
            || self.effort() > self.turn_end.load(Relaxed)
            || self.task.stop.is_due()
    }
}
