//! A walk through the tree by the simplex method.
//!
//! Taking a node from the frontier means factoring its kernel, so a worker then stays below it for a
//! while, depth first, on copies of the LP. That is a *plunge*. Short plunges raise the bound; a
//! *dive* is one that goes on to a leaf, where better covers are found.

use std::sync::atomic::Ordering::Relaxed;

use super::branching::{self, Decision};
use super::frontier::{Node, Start};
use super::worker::Worker;
use crate::model::SiteId;
use crate::solver::lp::{Basis, Outcome, Row, Snapshot, Until};
use crate::solver::proof::Event;
use crate::solver::tuning::cutting::SLACK_CUT;
use crate::solver::tuning::tree::*;

#[derive(Default)]
pub(super) struct Stack {
    /// The open nodes of this plunge, the next one last.
    open: Vec<(Node, Snapshot)>,
    /// Snapshots whose storage can be used again.
    spare: Vec<Snapshot>,
    /// The effort of all plunges, and of the dives among them.
    plunged: u64,
    dived: u64,
}

impl Worker<'_> {
    /// Plunges from a node taken from the frontier, and releases it.
    pub(super) fn work_below(&mut self, node: Node, basis: &Basis) {
        if node.bound < self.tree.task.cutoff() {
            let began = self.effort();
            let diving = self.tree.task.strategy.dives
                && self.stack.dived as f64 <= DIVE_SHARE * self.stack.plunged as f64;
            self.lp.load(basis);
            self.plunge(node, began + PLUNGE_LENGTH * (self.effort() - began), diving);
            let spent = self.effort() - began;
            self.stack.plunged += spent;
            self.stack.dived += if diving { spent } else { 0 };
        }
        self.tree.frontier.release(node);
    }

    /// Works below the loaded node until the effort reaches `end`.
    fn plunge(&mut self, mut node: Node, end: u64, diving: bool) {
        let tree = self.tree;
        let first = node;
        loop {
            let below = self.stack.open.len();
            self.expand(node);
            // A dive can take long, and whoever waits for a gap should not have to wait for its end.
            if let Some(bound) = self.stack.open.iter().map(|open| open.0.bound).reduce(f64::min) {
                tree.frontier.raise(first, bound);
            }
            self.account(|| tree.frontier.bound());
            let count = self.stack.open.len();
            let long_enough = self.effort() >= end && (!diving || count == below);
            if (long_enough && !tree.is_full()) || tree.must_pause() {
                self.hand_back(count);
            } else if count > 1 && (tree.frontier.is_awaited() || count > STACK_DEPTH) {
                self.hand_back(1);
            }
            let Some((next, mut snapshot)) = self.stack.open.pop() else { break };
            self.lp.swap(&mut snapshot);
            self.stack.spare.push(snapshot);
            node = next;
        }
    }

    /// Moves the oldest nodes of the stack to the frontier.
    fn hand_back(&mut self, count: usize) {
        for (node, snapshot) in self.stack.open.drain(..count) {
            self.tree.frontier.push(node, Start::Simplex(snapshot.basis()));
            self.stack.spare.push(snapshot);
        }
    }

    /// Closes the node whose LP is loaded, or stacks its children, or hands it back if stopped.
    fn expand(&mut self, mut node: Node) {
        let tree = self.tree;
        let task = self.tree.task;
        let Some(mut outcome) = self.solve(&mut node, u64::MAX) else { return };
        if outcome == Outcome::Optimal
            && self.cutter.pays
            && self.cutter.round(&mut self.lp, &tree.recorder, node.id)
        {
            let Some(next) = self.solve(&mut node, u64::MAX) else { return };
            outcome = next;
        }
        if outcome != Outcome::Optimal && tree.must_pause() {
            return tree.frontier.push(node, Start::Simplex(self.lp.basis()));
        }
        if self.lp.staleness() > STALE {
            self.lp.drop_cuts(SLACK_CUT);
        }
        let by_lp = (outcome == Outcome::Optimal)
            .then(|| self.brancher.choose(&mut self.lp, task.cutoff(), task.stop))
            .flatten();
        match by_lp.map_or_else(|| branching::enumerate(&self.lp), Decision::Branch) {
            Decision::Branch(sites) => self.branch(node, sites),
            Decision::Empty(row) => tree.recorder.record(node.id, || Event::Empty(row)),
            Decision::Solved(cover, dual) => {
                let bound = task.problem.cost_of(&cover);
                task.incumbent.offer(task.problem, cover);
                tree.recorder.record(node.id, || Event::Dual {
                    dual: dual.into(),
                    bound,
                    zero: Vec::new(),
                });
            }
        }
    }

    /// Stacks the children that stay open, so that the one with the lower objective comes next.
    fn branch(&mut self, node: Node, sites: Vec<SiteId>) {
        let tree = self.tree;
        let row = tree.recorder.branch_row(sites);
        let first_child = tree.recorder.branch(node.id, row.clone());
        tree.nodes.fetch_add(2, Relaxed);
        let mut parent = self.stack.spare.pop().unwrap_or_default();
        let below = self.stack.open.len();
        self.lp.save(&mut parent);
        row.sites.iter().for_each(|&site| self.lp.ban(site));
        self.solve_child(Node { id: first_child, ..node }, parent);
        self.lp.add_row(Row::Added(row));
        let spare = self.stack.spare.pop().unwrap_or_default();
        self.solve_child(Node { id: first_child + 1, ..node }, spare);
        self.stack.open[below..].sort_by(|a, b| b.0.estimate.total_cmp(&a.0.estimate));
    }

    /// Solves the LP as that of a child, and takes up `next` in its place.
    fn solve_child(&mut self, mut child: Node, mut next: Snapshot) {
        let task = self.tree.task;
        let outcome = self.lp.solve(Until::cutoff(task.cutoff()), task.stop);
        child.estimate = self.lp.objective();
        child.depth += 1;
        let closed = self.bound_and_fix(&mut child, outcome);
        self.lp.swap(&mut next);
        if closed { self.stack.spare.push(next) } else { self.stack.open.push((child, next)) }
    }
}
