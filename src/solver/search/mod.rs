//! Branch and cut on sets of sites.
//!
//! A node branches on a set: either none of its sites is chosen, or it becomes a new row. Nodes are
//! pruned, and sites fixed, only on safe bounds, so the heuristics and the arithmetic of the LPs
//! decide how long a search takes and nothing else. Beside the tree of a wide problem, its
//! [`regions`] give a second bound.

mod assembly;
mod branching;
mod candidates;
mod choices;
mod crew;
mod cutting;
mod frontier;
mod lanes;
mod multiple;
mod plunge;
mod record;
mod regions;
mod rivalry;
mod root;
mod rounds;
mod survey;
#[cfg(test)]
mod tests;
mod trials;
mod worker;

pub(crate) use choices::Choices;
pub(crate) use crew::{Crew, Searched};
pub(super) use multiple::Multisearch;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::control::Stop;
use crate::model::Matrix;
use crate::settings::Fixing;
use crate::solver::ProofMemory;
use crate::solver::covers::{Cores, Incumbent};
use crate::solver::lp::Added;
use crate::solver::objective::Objective;
use frontier::Frontier;
use record::Recorder;

/// The share of the time to a limit after which a search is late.
const EARLY_SHARE: f64 = 0.8;

/// A search to run. No row of the matrix may be empty.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) matrix: &'a Matrix,
    pub(crate) costs: &'a [f64],
    /// Cuts that are known to hold. Their ids follow the matrix's rows, in order.
    pub(crate) cuts: &'a [Arc<Added>],
    pub(crate) objective: Objective,
    /// It starts at the cost of some cover or less, and is left with the best cover found.
    pub(crate) incumbent: &'a Incumbent,
    pub(crate) stop: &'a Stop,
    pub(crate) aim: Aim,
    pub(crate) fixing: Fixing,
    pub(crate) choices: Choices,
    pub(crate) proof_memory: &'a ProofMemory,
    /// Called now and then with the bound and the number of nodes.
    pub(crate) report: &'a (dyn Fn(f64, u64) + Sync),
}

/// How far a search goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Aim {
    /// To the end, whatever happens to the LP.
    Proof,
    /// As `Proof`, but another engine takes over if the LP is in trouble.
    ProofUnlessTroubled,
    /// To a cover and the fixings at the root, for another engine.
    Root,
    /// To the optimum of a small problem, by the simplex method and with no searches of its own.
    Cover,
    /// To as high a bound as the time allows. Covers matter only as its limit.
    Bound,
}

impl<'a> Task<'a> {
    /// A search for a cover, with no proof and no reports.
    pub(crate) fn new(
        matrix: &'a Matrix,
        costs: &'a [f64],
        objective: Objective,
        incumbent: &'a Incumbent,
        stop: &'a Stop,
    ) -> Self {
        static NO_MEMORY: ProofMemory = ProofMemory::new(0);
        let (aim, fixing) = (Aim::Cover, Fixing::None);
        Self {
            matrix,
            costs,
            cuts: &[],
            objective,
            incumbent,
            stop,
            aim,
            fixing,
            choices: Choices::default(),
            proof_memory: &NO_MEMORY,
            report: &|_, _| {},
        }
    }

    /// Searches on this thread, for at most about `effort` processor cycles.
    pub(crate) fn solve(self, effort: u64) -> Searched {
        let tree = Tree::new(self);
        let mut crew = Crew::new(&tree);
        crew.work(effort, 1);
        crew.conclude()
    }

    /// Whether an LP that uses so many sites is worth dividing into regions.
    fn is_wide(&self, size: f64) -> bool {
        matches!(self.aim, Aim::Proof | Aim::ProofUnlessTroubled)
            && size > 2.0 * self.choices.region_sites
    }

    /// A node whose bound reaches this is closed.
    pub(crate) fn cutoff(&self) -> f64 {
        self.objective.cutoff(self.incumbent.cost())
    }
}

/// What the workers of one search share.
pub(crate) struct Tree<'a> {
    task: Task<'a>,
    frontier: Frontier,
    recorder: Recorder<'a>,
    cores: Cores,
    nodes: AtomicU64,
    /// The work done, and where the present turn ends.
    effort: AtomicU64,
    turn_end: AtomicU64,
    /// Whether trouble in an LP ends the search, and whether it has.
    gives_up: AtomicBool,
    abandoned: AtomicBool,
    /// From then on the time limit is so near that the bound matters more than the tree's size.
    late: Stop,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(task: Task<'a>) -> Self {
        Self {
            task,
            frontier: Frontier::default(),
            recorder: Recorder::new(task.proof_memory, task.matrix.height() + task.cuts.len()),
            cores: Cores::default(),
            nodes: AtomicU64::new(0),
            effort: AtomicU64::new(0),
            turn_end: AtomicU64::new(0),
            gives_up: AtomicBool::new(matches!(task.aim, Aim::ProofUnlessTroubled | Aim::Root)),
            abandoned: AtomicBool::new(false),
            late: task.stop.within(EARLY_SHARE),
        }
    }

    fn effort(&self) -> u64 {
        self.effort.load(Relaxed)
    }

    /// Whether the open nodes take all the memory that they may.
    fn is_full(&self) -> bool {
        self.frontier.bytes() > self.task.choices.node_memory
    }

    /// Whether the workers must hand back their nodes, for now or for good.
    fn must_pause(&self) -> bool {
        self.abandoned.load(Relaxed)
            || self.effort.load(Relaxed) > self.turn_end.load(Relaxed)
            || self.task.stop.is_due()
    }
}
