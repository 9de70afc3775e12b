//! One thread's walk through the tree.
//!
//! Taking a node from the frontier means rebuilding its inverse, so a worker then stays below it
//! for a while, depth first, on copies of the LP. That is a *plunge*. Short plunges raise the bound;
//! a *dive* is one that goes on to a leaf, where better covers are found.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::branching::{self, Decision};
use super::children::{self, Child};
use super::frontier::Node;
use super::improve::Improver;
use super::record::Event;
use super::{Role, Tree};
use crate::objective::total;
use crate::simplex::{Lp, Outcome, Snapshot, Until};

/// A plunge lasts this many times the effort of loading its first node.
const PLUNGE_LENGTH: u64 = 20;

/// The share of a worker's effort that goes into dives.
const DIVE_SHARE: f64 = 0.5;

/// The bytes that the inverses on a worker's stack may take.
const STACK_MEMORY: usize = 128 << 20;

/// Effort between two reports of progress: a tenth of a second or so.
const EFFORT_BETWEEN_REPORTS: u64 = 200_000_000;

/// How often a node's LP may reach the cutoff in vain before its arithmetic counts as unsound.
const FALSE_CUTOFFS: u32 = 100;

pub(super) struct Worker<'a> {
    tree: &'a Tree<'a>,
    lp: Lp<'a>,
    /// The open nodes of this plunge, the next one last.
    stack: Vec<(Node, Snapshot)>,
    /// Snapshots whose storage can be used again.
    spare: Vec<Snapshot>,
    improver: Improver,
    /// The LP's effort when it was last added to the tree's, and when progress was last reported.
    counted: u64,
    reported: u64,
}

/// A worker that panics, in a caller's observer say, must not leave the others waiting for its node.
impl Drop for Worker<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.tree.abandoned.store(true, Relaxed);
        }
    }
}

impl<'a> Worker<'a> {
    pub(super) fn new(tree: &'a Tree<'a>) -> Self {
        Self {
            tree,
            lp: Lp::new(tree.search.problem),
            stack: Vec::new(),
            spare: Vec::new(),
            improver: Improver::default(),
            counted: 0,
            reported: 0,
        }
    }

    pub(super) fn run(&mut self) {
        let (tree, mut dived) = (self.tree, 0);
        while let Some((node, basis)) = tree.frontier.take(|| tree.must_end()) {
            if node.bound < tree.search.cutoff() {
                let began = self.lp.effort();
                let diving = dived as f64 <= DIVE_SHARE * began as f64;
                self.lp.load(&basis, tree.search.stop);
                self.plunge(node, began + PLUNGE_LENGTH * (self.lp.effort() - began), diving);
                dived += if diving { self.lp.effort() - began } else { 0 };
            }
            tree.frontier.release(node);
        }
    }

    /// Works below the loaded node until the LP's effort reaches `end`.
    fn plunge(&mut self, mut node: Node, end: u64, diving: bool) {
        let tree = self.tree;
        loop {
            let below = self.stack.len();
            self.expand(node);
            self.account();
            let long_enough = self.lp.effort() >= end && (!diving || self.stack.len() == below);
            if (long_enough && !tree.frontier.is_full()) || tree.must_end() {
                self.hand_back(self.stack.len());
            } else if self.stack.len() > 1 && (tree.frontier.is_awaited() || self.is_stack_full()) {
                self.hand_back(1);
            }
            let Some((next, mut snapshot)) = self.stack.pop() else { break };
            self.lp.swap(&mut snapshot);
            self.spare.push(snapshot);
            node = next;
        }
    }

    fn is_stack_full(&self) -> bool {
        self.stack.len() * self.lp.kernel_size().pow(2) * size_of::<f64>() > STACK_MEMORY
    }

    /// Moves the oldest nodes of the stack to the frontier.
    fn hand_back(&mut self, count: usize) {
        for (node, snapshot) in self.stack.drain(..count) {
            self.tree.frontier.push(node, snapshot.basis());
            self.spare.push(snapshot);
        }
    }

    /// Closes the node whose LP is loaded, or stacks its children, or hands it back if stopped.
    fn expand(&mut self, mut node: Node) {
        let (tree, search) = (self.tree, self.tree.search);
        let Some(outcome) = self.solve(&mut node) else { return };
        if outcome == Outcome::Trouble && search.role != Role::Alone {
            tree.abandoned.store(true, Relaxed);
        }
        if outcome != Outcome::Optimal && tree.must_end() {
            return tree.frontier.push(node, self.lp.basis());
        }
        let by_lp = (outcome == Outcome::Optimal)
            .then(|| branching::fractional_set(&mut self.lp))
            .flatten();
        match by_lp
            .map_or_else(|| branching::enumerate(&self.lp, search.problem.costs), Decision::Branch)
        {
            Decision::Branch(sites) => self.branch(node, sites.into()),
            Decision::Empty(row) => tree.recorder.record(node.id, || Event::Empty(row)),
            Decision::Solved(cover, dual) => {
                let bound = total(search.problem.costs, &cover);
                search.incumbent.offer(search.problem.costs, cover);
                tree.recorder.record(node.id, || Event::Dual { dual, bound, zero: Vec::new() });
            }
        }
    }

    /// Solves the node's LP, and fixes sites by it. `None` if that closes the node.
    fn solve(&mut self, node: &mut Node) -> Option<Outcome> {
        let search = self.tree.search;
        for _ in 0..FALSE_CUTOFFS {
            let outcome = self.lp.solve(Until::cutoff(search.cutoff()), search.stop);
            if outcome == Outcome::Optimal && self.lp.objective() < search.cutoff() {
                self.improver.visit(search, &self.lp);
            }
            if self.bound_and_fix(node, outcome) {
                return None;
            }
            // If the objective passed the cutoff but the safe bound did not, the solve goes on.
            if outcome != Outcome::Cutoff {
                return Some(outcome);
            }
        }
        Some(Outcome::Trouble)
    }

    /// Uses the LP's duals on the node, and says whether they close it.
    fn bound_and_fix(&mut self, node: &mut Node, outcome: Outcome) -> bool {
        let (recorder, cutoff) = (&self.tree.recorder, self.tree.search.cutoff());
        if let Outcome::Empty(row) = outcome {
            recorder.record(node.id, || Event::Empty(row));
            return true;
        }
        let bound = self.lp.evaluate();
        let zero = if bound < cutoff { self.lp.fixable(bound, cutoff) } else { Vec::new() };
        zero.iter().for_each(|&site| self.lp.ban(site));
        if bound > node.bound || !zero.is_empty() {
            recorder.record(node.id, || Event::Dual { dual: self.lp.dual(), bound, zero });
        }
        node.bound = node.bound.max(bound);
        node.bound >= cutoff
    }

    /// Stacks the children that stay open, so that the one with the lower objective comes next.
    fn branch(&mut self, node: Node, sites: Arc<[u32]>) {
        let tree = self.tree;
        let [without, with] =
            children::solve_both(tree.search, &mut self.lp, &sites, &mut self.spare);
        let first_child = tree.recorder.first_child();
        tree.recorder.record(node.id, || Event::Branch { sites, first_child });
        tree.nodes.fetch_add(2, Relaxed);
        let mut order = [(first_child, without), (first_child + 1, with)];
        if order[0].1.objective < order[1].1.objective {
            order.reverse();
        }
        for (id, Child { mut lp, outcome, objective }) in order {
            let mut child = Node { id, bound: node.bound, estimate: objective };
            self.lp.swap(&mut lp);
            let closed = self.bound_and_fix(&mut child, outcome);
            self.lp.swap(&mut lp);
            if closed { self.spare.push(lp) } else { self.stack.push((child, lp)) }
        }
    }

    fn account(&mut self) {
        let (tree, effort) = (self.tree, self.lp.effort());
        tree.effort.fetch_add(effort - self.counted, Relaxed);
        self.counted = effort;
        if effort - self.reported > EFFORT_BETWEEN_REPORTS {
            self.reported = effort;
            (tree.search.report)(tree.frontier.bound(), tree.nodes.load(Relaxed));
        }
    }
}
