//! Runs one search a turn at a time: its root, then its tree on all threads, and beside them the
//! decomposition.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use rayon::prelude::*;

use super::root::{Phase, Root};
use super::worker::Worker;
use super::{Task, Tree};
use crate::certificate::Step;
use crate::report::Stage;
use crate::solver::Stages;
use crate::solver::decomposition::EffortSplit;
use crate::solver::heuristics::Portfolio;
use crate::solver::strategy::Handover;

/// How long a thread sleeps when there are no windows to solve yet.
const NAP: Duration = Duration::from_micros(200);

pub(crate) struct Driver<'a> {
    tree: &'a Tree<'a>,
    root: Root<'a>,
    /// The first works on the root. It is made on the first turn, and the others after the root.
    workers: Vec<Worker<'a>>,
    /// The heuristics of the other threads, until the root is done.
    helpers: Vec<Portfolio<'a>>,
    /// The regions, if the problem is decomposed.
    regions: Option<Box<EffortSplit<'a>>>,
    stages: Stages,
}

pub(crate) struct SearchResult {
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

impl<'a> Driver<'a> {
    pub(crate) fn new(tree: &'a Tree<'a>) -> Self {
        Self {
            tree,
            root: Root::default(),
            workers: Vec::new(),
            helpers: Vec::new(),
            regions: None,
            stages: Stages::default(),
        }
    }

    pub(crate) fn task(&self) -> &Task<'a> {
        &self.tree.task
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
        let is_handed_over = match self.task().strategy.handover {
            Handover::AtOnce => true,
            Handover::AfterRoot => self.root.is_done(),
            Handover::Never | Handover::WhenStuck => false,
        };
        (is_handed_over && self.tree.hands_over.load(Relaxed))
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
        let task = self.task();
        (task.report)(self.open_bound().min(task.cutoff()), self.tree.nodes.load(Relaxed));
        self.stages.pause();
        if self.is_finished() {
            // A root that only the regions have closed stays open, so that their proof is the one used.
            if self.tree_bound() >= self.task().cutoff() {
                self.root.phase = Phase::Done;
            }
            self.helpers.clear();
            self.workers.clear();
        }
    }

    /// Starts the clock for HiGHS, and returns the sites that the root has not fixed.
    #[cfg(feature = "highs")]
    pub(crate) fn hand_over(&mut self) -> Vec<crate::model::SiteId> {
        self.stages.resume();
        self.task().problem.matrix.site_ids().filter(|&site| !self.root.out[site]).collect()
    }

    /// Goes on to the end after all, whatever happens to the LP.
    #[cfg(feature = "highs")]
    pub(crate) fn persist(&mut self) {
        self.tree.hands_over.store(false, Relaxed);
        self.tree.abandoned.store(false, Relaxed);
        self.stages.pause();
        self.work(u64::MAX, rayon::current_num_threads());
        self.stages.resume();
    }

    /// Works on the root alone, for a proof of what it can give.
    #[cfg(feature = "highs")]
    pub(crate) fn prove_root(&mut self) {
        while !(self.root.is_done()
            || self.tree.abandoned.load(Relaxed)
            || self.task().stop.is_due())
        {
            self.take_turn(1, u64::MAX);
        }
    }

    pub(crate) fn conclude(mut self) -> SearchResult {
        let tree = self.tree;
        let finished = self.is_finished();
        let bound = self.proved_bound();
        let own = tree.task.objective.proved(self.tree_bound());
        if let Some(regions) = self.regions.take().filter(|_| own < bound) {
            regions.conclude();
        }
        self.stages.end("search", 0, 0);
        SearchResult {
            bound,
            proof: match tree.task.strategy.proves {
                true => tree.recorder.proof(tree.task.objective, bound),
                false => (Vec::new(), 0.0),
            },
            lp_bound: self.root.lp_bound,
            stages: self.stages.list,
            nodes: tree.nodes.load(Relaxed),
            effort: tree.effort.load(Relaxed),
            finished,
        }
    }

    /// No cover costs less, in exact arithmetic.
    pub(crate) fn proved_bound(&self) -> f64 {
        self.task().objective.proved(self.open_bound().min(self.task().cutoff()))
    }

    /// The best safe bound, of the tree or of the regions.
    fn open_bound(&self) -> f64 {
        self.tree_bound().max(self.regions.as_ref().map_or(0.0, |regions| regions.bound()))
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
        let Self { tree, root, workers, helpers, stages, .. } = self;
        let tree = *tree;
        let has_ended = AtomicBool::new(false);
        if workers.is_empty() {
            workers.push(Worker::first(tree));
        }
        for seed in helpers.len() + 1..threads {
            helpers.push(Portfolio::new(tree.task, &tree.cores, seed));
        }
        rayon::in_place_scope(|scope| {
            for heuristics in helpers.iter_mut().take(threads - 1) {
                scope.spawn(|_| {
                    while !has_ended.load(Relaxed) {
                        if !heuristics.help() {
                            std::thread::sleep(NAP);
                        }
                    }
                });
            }
            scopeguard::defer!(has_ended.store(true, Relaxed));
            while !root.is_done() && root.solution.is_none() && !tree.must_pause() {
                root.advance(&mut workers[0], stages);
            }
        });
    }

    /// Works on the root or the tree until the effort passes `end`, or it is the regions' turn.
    fn take_turn(&mut self, threads: usize, end: u64) {
        let tree = self.tree;
        let began = self.tree.effort();
        let length = self.regions.as_ref().map_or(u64::MAX, |regions| regions.turn());
        tree.turn_end.store(end.min(began.saturating_add(length)), Relaxed);
        if self.root.is_done() {
            self.work_on_tree(threads)
        } else {
            self.work_on_root(threads)
        }
        if let Some(solution) = self.root.solution.take() {
            self.regions = Some(Box::new(EffortSplit::new(tree, solution)));
        }
        if let Some(mut regions) = self.regions.take() {
            regions.earn(tree.effort() - began, self.tree_bound());
            self.regions = Some(regions);
        }
    }

    fn work_on_tree(&mut self, threads: usize) {
        while self.workers.len() < threads {
            let seed = self.workers.len();
            let heuristics = self
                .helpers
                .pop()
                .unwrap_or_else(|| Portfolio::new(self.tree.task, &self.tree.cores, seed));
            self.workers.push(self.workers[0].another(heuristics));
        }
        let (first, others) = self.workers[..threads].split_at_mut(1);
        rayon::in_place_scope(|scope| {
            others.iter_mut().for_each(|worker| scope.spawn(|_| worker.run()));
            first[0].run();
        });
    }

    /// Takes one of the regions' steps if it is their turn, and gives the heuristics their share.
    fn work_on_regions(&mut self, threads: usize) -> bool {
        let own = if self.regions.is_some() { self.tree_bound() } else { return false };
        let step = self.regions.as_mut().and_then(|regions| regions.advance(threads, own));
        let Some(effort) = step else { return false };
        let bound = self.open_bound();
        let count = threads.min(self.workers.len());
        if bound < self.task().cutoff() {
            self.workers[..count].par_iter_mut().for_each(|worker| {
                worker.other_effort += effort / count as u64 + 1;
                worker.heuristics.catch_up(worker.effort());
                worker.account(|| bound);
            });
        }
        true
    }
}
