//! The workers of one search, which goes on a turn at a time.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::rivalry::Rivalry;
use super::root::{Phase, Root};
use super::worker::Worker;
use super::{Aim, Task, Tree};
use crate::certificate::Step;
use crate::report::Stage;
use crate::solver::Stages;
use crate::solver::covers::Improver;

/// How long a thread sleeps when there are no windows to solve yet.
const NAP: Duration = Duration::from_micros(200);

pub(crate) struct Crew<'a> {
    tree: &'a Tree<'a>,
    root: Root<'a>,
    /// The first works on the root. It is made on the first turn, and the others after the root.
    workers: Vec<Worker<'a>>,
    /// Those of the other threads, until the root is done.
    improvers: Vec<Improver<'a>>,
    /// The regions, if the problem is wide.
    rivalry: Option<Box<Rivalry<'a>>>,
    stages: Stages,
}

pub(crate) struct Searched {
    /// No cover costs less, in exact arithmetic. At most what the incumbent's cutoff proves.
    pub(crate) bound: f64,
    /// A proof, and the bound that it proves: less than `bound` if memory ran out.
    pub(crate) proof: (Vec<Step>, f64),
    /// The value of the LP without cuts, if the simplex method solved it.
    pub(crate) lp_bound: Option<f64>,
    pub(crate) stages: Vec<Stage>,
    pub(crate) nodes: u64,
    pub(crate) effort: u64,
    pub(crate) finished: bool,
}

/// Sets a flag when dropped, so also in a panic.
struct Signal<'a>(&'a AtomicBool);

impl Drop for Signal<'_> {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

impl<'a> Crew<'a> {
    pub(crate) fn new(tree: &'a Tree<'a>) -> Self {
        Self {
            tree,
            root: Root::default(),
            workers: Vec::new(),
            improvers: Vec::new(),
            rivalry: None,
            stages: Stages::default(),
        }
    }

    pub(crate) fn task(&self) -> &Task<'a> {
        &self.tree.task
    }

    pub(crate) fn height(&self) -> usize {
        self.task().matrix.height()
    }

    pub(crate) fn has_begun(&self) -> bool {
        !matches!(self.root.phase, Phase::Start)
    }

    /// Whether no cover worth having is left.
    pub(crate) fn is_finished(&self) -> bool {
        self.open_bound() >= self.task().cutoff()
    }

    /// Whether another turn would do nothing.
    pub(crate) fn has_ended(&self) -> bool {
        let is_handed_over =
            self.tree.gives_up.load(Relaxed) && self.task().aim == Aim::Root && self.root.is_done();
        is_handed_over
            || self.is_finished()
            || self.tree.abandoned.load(Relaxed)
            || self.task().stop.is_due()
    }

    /// Works for about `effort` processor cycles in all.
    pub(crate) fn work(&mut self, effort: u64, threads: usize) {
        if self.has_ended() {
            return;
        }
        self.stages.resume();
        let end = self.tree.effort().saturating_add(effort);
        while !self.has_ended() && self.tree.effort() <= end {
            if !self.work_on_regions(threads) {
                self.take_turn(threads, end);
            }
        }
        (self.task().report)(
            self.open_bound().min(self.task().cutoff()),
            self.tree.nodes.load(Relaxed),
        );
        self.stages.pause();
        if self.is_finished() {
            // A root that only the regions have closed stays open, so that their proof is the one used.
            if self.tree_bound() >= self.task().cutoff() {
                self.root.phase = Phase::Done;
            }
            self.improvers.clear();
            self.workers.clear();
        }
    }

    /// The sites that the root has not fixed.
    #[cfg_attr(not(feature = "highs"), expect(dead_code))]
    pub(crate) fn free_sites(&mut self) -> FixedBitSet {
        self.stages.resume();
        let mut free = self.root.out.clone();
        free.grow(self.task().costs.len());
        free.toggle_range(..);
        free
    }

    /// Goes on to the end after all, whatever happens to the LP.
    #[cfg_attr(not(feature = "highs"), expect(dead_code))]
    pub(crate) fn persist(&mut self) {
        self.tree.gives_up.store(false, Relaxed);
        self.tree.abandoned.store(false, Relaxed);
        self.stages.pause();
        self.work(u64::MAX, rayon::current_num_threads());
        self.stages.resume();
    }

    pub(crate) fn conclude(mut self) -> Searched {
        let (tree, finished, bound) = (self.tree, self.is_finished(), self.proved_bound());
        let own = tree.task.objective.proved(self.tree_bound());
        if let Some(rivalry) = self.rivalry.take().filter(|_| own < bound) {
            rivalry.conclude();
        }
        self.stages.end("search", 0, 0);
        Searched {
            bound,
            proof: if tree.task.aim == Aim::Cover {
                (Vec::new(), 0.0)
            } else {
                tree.recorder.proof(tree.task.objective, bound)
            },
            lp_bound: self.root.lp_bound,
            stages: self.stages.list,
            nodes: tree.nodes.load(Relaxed),
            effort: tree.effort.load(Relaxed),
            finished,
        }
    }

    /// No cover costs less, in exact arithmetic.
    pub(super) fn proved_bound(&self) -> f64 {
        self.task().objective.proved(self.open_bound().min(self.task().cutoff()))
    }

    /// The best safe bound, of the tree or of the regions.
    fn open_bound(&self) -> f64 {
        self.tree_bound().max(self.rivalry.as_ref().map_or(0.0, |rivalry| rivalry.bound()))
    }

    /// The least safe bound of any open node.
    fn tree_bound(&self) -> f64 {
        match self.root.phase {
            Phase::Done => self.tree.frontier.bound(),
            _ => self.root.node.bound,
        }
    }

    /// One thread takes the root's steps, while the others solve windows.
    fn work_on_root(&mut self, threads: usize) {
        let Self { tree, root, workers, improvers, stages, .. } = self;
        let (tree, has_ended) = (*tree, AtomicBool::new(false));
        if workers.is_empty() {
            workers.push(Worker::first(tree));
        }
        improvers.extend(
            (improvers.len() + 1..threads)
                .map(|seed| Improver::new(tree.task, &tree.cores, seed as u64)),
        );
        rayon::in_place_scope(|scope| {
            for improver in improvers.iter_mut().take(threads - 1) {
                scope.spawn(|_| {
                    while !has_ended.load(Relaxed) {
                        if !improver.help() {
                            std::thread::sleep(NAP);
                        }
                    }
                });
            }
            let _signal = Signal(&has_ended);
            while !root.is_done() && root.prices.is_none() && !tree.must_pause() {
                root.advance(&mut workers[0], stages);
            }
        });
    }

    /// Works on the root or the tree until the effort passes `end`, or it is the regions' turn.
    fn take_turn(&mut self, threads: usize, end: u64) {
        let (tree, began) = (self.tree, self.tree.effort());
        let length = self.rivalry.as_ref().map_or(u64::MAX, |rivalry| rivalry.turn());
        tree.turn_end.store(end.min(began.saturating_add(length)), Relaxed);
        if self.root.is_done() {
            self.work_on_tree(threads)
        } else {
            self.work_on_root(threads)
        }
        if let Some(prices) = self.root.prices.take() {
            self.rivalry = Some(Box::new(Rivalry::new(tree, prices)));
        }
        if self.rivalry.is_some() {
            let (effort, own) = (tree.effort() - began, self.tree_bound());
            self.rivalry.iter_mut().for_each(|rivalry| rivalry.earn(effort, own));
        }
    }

    fn work_on_tree(&mut self, threads: usize) {
        while self.workers.len() < threads {
            let seed = self.workers.len() as u64;
            let improver = self
                .improvers
                .pop()
                .unwrap_or_else(|| Improver::new(self.tree.task, &self.tree.cores, seed));
            self.workers.push(self.workers[0].another(improver));
        }
        let (first, others) = self.workers[..threads].split_at_mut(1);
        rayon::in_place_scope(|scope| {
            others.iter_mut().for_each(|worker| scope.spawn(|_| worker.run()));
            first[0].run();
        });
    }

    /// Takes one of the regions' steps if it is their turn, and gives the heuristics their share.
    fn work_on_regions(&mut self, threads: usize) -> bool {
        let own = if self.rivalry.is_some() { self.tree_bound() } else { return false };
        let step = self.rivalry.as_mut().and_then(|rivalry| rivalry.advance(threads, own));
        let Some(effort) = step else { return false };
        let (bound, count) = (self.open_bound(), threads.min(self.workers.len()));
        if bound < self.task().cutoff() {
            self.workers[..count].par_iter_mut().for_each(|worker| {
                worker.other_effort += effort / count as u64 + 1;
                worker.improver.catch_up(worker.effort());
                worker.account(|| bound);
            });
        }
        true
    }
}
