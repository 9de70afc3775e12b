//! Many searches from one root, each with one site forced in or ruled out.
//!
//! Strong fixing asks what one site does to the LP. This carries it on to the optimum. The root fixes nothing, so its
//! duals and its cuts hold for every cover. Each search starts from its basis, and leaves the next one its own cuts
//! and what it learnt of branching.

use std::sync::atomic::Ordering::Relaxed;

use super::Tree;
use super::frontier::{Node, Start};
use super::tailing_off::TailingOff;
use super::worker::Worker;
use crate::model::{Id, SiteId};
use crate::solver::heuristics::Condition;
use crate::solver::lp::{Outcome, Row, Snapshot, Until};
use crate::solver::proof::ROOT;
use crate::solver::tuning::importance::*;

pub(crate) struct Prober<'a> {
    worker: Worker<'a>,
    root: Snapshot,
    /// For each site, the root's bound on the covers that hold it.
    pub(crate) bounds_with: Vec<f64>,
    bound: f64,
}

impl<'a> Prober<'a> {
    /// The tree's incumbent must cost what the best cover does. `None` if the LP is not solved.
    pub(crate) fn new(tree: &'a Tree<'a>) -> Option<Self> {
        let task = tree.task;
        let mut worker = Worker::first(tree);
        let Worker { lp, cutter, .. } = &mut worker;
        let mut tailing_off = TailingOff::default();
        // Every search gains by a tight root, so it is not left at the cutoff.
        let best = task.incumbent.cost();
        loop {
            (lp.solve(Until::OPTIMUM, task.stop) == Outcome::Optimal).then_some(())?;
            let is_open = lp.objective() < best * (1.0 - TIGHT)
                && tailing_off.another(lp.objective(), lp.solution().size(), best, ROOT_ROUNDS);
            if !(is_open && cutter.round(lp, &tree.recorder, ROOT)) {
                break;
            }
        }
        lp.refresh();
        cutter.pays = true;
        let bound = lp.evaluate();
        let bounds_with =
            SiteId::all(task.problem.costs.len()).map(|site| lp.lifted(bound, site)).collect();
        let mut root = Snapshot::default();
        lp.save(&mut root);
        Some(Self { worker, root, bounds_with, bound })
    }

    /// Searches the covers that meet a condition, from one such cover, with bounded effort. The best is left in the
    /// incumbent. Returns a safe bound, unless no cover is worth having.
    pub(crate) fn search(&mut self, condition: Condition, start: Vec<SiteId>, to_beat: f64) -> f64 {
        let worker = &mut self.worker;
        let (tree, task) = (worker.tree, worker.tree.task);
        task.incumbent.restart(condition, to_beat);
        task.incumbent.offer(task.problem, start);
        let Condition { site, is_in } = condition;
        let bound = if is_in { self.bounds_with[site] } else { self.bound };
        if bound >= task.cutoff() {
            return task.cutoff();
        }
        worker.lp.restore(&self.root);
        match is_in {
            true => worker.lp.add_row(Row::Added(tree.recorder.branch_row(vec![site]))),
            false => worker.lp.ban(site),
        }
        let mut node = Node { id: ROOT + 1, bound, ..Node::default() };
        for round in 0..=ROUNDS {
            let Some(outcome) = worker.solve(&mut node, u64::MAX) else { return task.cutoff() };
            worker.heuristics.follow(&worker.lp.solution());
            let may_cut = outcome == Outcome::Optimal && round < ROUNDS;
            if !(may_cut && worker.cutter.round(&mut worker.lp, &tree.recorder, ROOT)) {
                break;
            }
        }
        worker.account(|| node.bound);
        tree.turn_end
            .store(tree.effort() + EFFORT_A_ROW * task.problem.matrix.height() as u64, Relaxed);
        tree.frontier.push(node, Start::Simplex(worker.lp.basis()));
        worker.run();
        let bound = tree.frontier.bound().min(task.cutoff());
        while let Some((open, _)) = tree.frontier.try_take() {
            tree.frontier.release(open);
        }
        bound
    }
}
