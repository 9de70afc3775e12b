//! Branch and bound on sets of sites.
//!
//! A node branches on a set: either none of its sites is chosen, or it becomes a new row. Both
//! children are again set-cover problems. Nodes are pruned, and sites fixed, only on safe bounds,
//! so the heuristics and the arithmetic of the LP decide how long a search takes and nothing else.

mod branching;
mod children;
mod frontier;
mod improve;
mod incumbent;
mod record;
mod worker;

pub(crate) use improve::improve_at_root;
pub(crate) use incumbent::Incumbent;

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::certificate::Step;
use crate::control::Stop;
use crate::objective::Objective;
use crate::simplex::Problem;
use frontier::Frontier;
use record::Recorder;
use worker::Worker;

/// A search to run. No row of the problem may be empty.
pub(crate) struct Search<'a> {
    pub(crate) problem: &'a Problem<'a>,
    pub(crate) objective: Objective,
    pub(crate) incumbent: &'a Incumbent,
    pub(crate) stop: &'a Stop,
    pub(crate) role: Role,
    /// The effort, in about processor cycles, after which to give up.
    pub(crate) effort: u64,
    /// Bytes of proof that may still be recorded.
    pub(crate) proof_memory: &'a AtomicU64,
    /// Called now and then with the bound and the number of nodes.
    pub(crate) report: &'a (dyn Fn(f64, u64) + Sync),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// The last resort: it uses all threads, and goes on whatever happens to the LP.
    Alone,
    /// As `Alone`, but another engine takes over if the LP is in trouble.
    First,
    /// It looks for covers on behalf of another search, on that search's thread.
    Helper,
}

pub(crate) struct Searched {
    /// No cover costs less, in exact arithmetic. At most what the incumbent's cutoff proves.
    pub(crate) bound: f64,
    /// A proof, and the bound that it proves: less than `bound` if memory ran out.
    pub(crate) proof: (Vec<Step>, f64),
    pub(crate) nodes: u64,
    pub(crate) effort: u64,
    pub(crate) finished: bool,
}

/// What the workers of one search share.
struct Tree<'a> {
    search: &'a Search<'a>,
    frontier: Frontier,
    recorder: Recorder<'a>,
    nodes: AtomicU64,
    effort: AtomicU64,
    abandoned: AtomicBool,
}

impl Search<'_> {
    /// Leaves the best cover found in the incumbent.
    pub(crate) fn run(&self) -> Searched {
        let tree = Tree {
            search: self,
            frontier: Frontier::new(self.problem),
            recorder: Recorder::new(self.proof_memory),
            nodes: AtomicU64::new(0),
            effort: AtomicU64::new(0),
            abandoned: AtomicBool::new(false),
        };
        let helpers = if self.role == Role::Helper { 0 } else { rayon::current_num_threads() - 1 };
        rayon::in_place_scope(|scope| {
            let tree = &tree;
            (0..helpers).for_each(|_| scope.spawn(move |_| Worker::new(tree).run()));
            Worker::new(tree).run();
        });
        let open = tree.frontier.bound();
        let bound = self.objective.proved(open.min(self.cutoff()));
        Searched {
            bound,
            proof: tree.recorder.into_proof(self.objective, bound),
            nodes: tree.nodes.into_inner(),
            effort: tree.effort.into_inner(),
            finished: open >= self.cutoff(),
        }
    }

    fn cutoff(&self) -> f64 {
        self.objective.cutoff(self.incumbent.cost())
    }
}

impl Tree<'_> {
    fn must_end(&self) -> bool {
        self.abandoned.load(Relaxed)
            || self.effort.load(Relaxed) > self.search.effort
            || self.search.stop.is_due()
    }
}
