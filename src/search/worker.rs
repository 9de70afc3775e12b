//! One thread's walk through the tree.
//!
//! Taking a node from the frontier means rebuilding its inverse, so a worker then stays below it
//! for a while, depth first, on copies of the LP. That is a *plunge*.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::branching::{self, Enumeration};
use super::frontier::Node;
use super::improve::Improver;
use super::record::Event;
use super::{Role, Tree};
use crate::objective::total;
use crate::simplex::{Lp, Outcome, Snapshot, Until};
use crate::tune;

/// Effort between two reports of progress: a tenth of a second or so.
const EFFORT_BETWEEN_REPORTS: u64 = 300_000_000;

/// How often a node's LP may reach the cutoff in vain before its arithmetic counts as unsound.
const FALSE_CUTOFFS: u32 = 100;

/// A child whose LP has been solved.
struct Child {
    lp: Snapshot,
    outcome: Outcome,
    objective: f64,
}

/// A branching set with its children: without the set, and with it.
struct Trial {
    sites: Arc<[u32]>,
    children: [Child; 2],
    score: f64,
}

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
        let tree = self.tree;
        while let Some((node, basis)) = tree.frontier.take(|| tree.must_end()) {
            if node.bound < tree.search.cutoff() {
                self.lp.load(&basis, tree.search.stop);
                self.plunge(node);
            }
            tree.frontier.release(node);
        }
        if tree.search.role != Role::Helper && tune!("V", 0.0) > 0.0 {
            eprintln!(
                "pivots {} effort {:.2}G heur {:.2}G",
                self.lp.pivots(),
                self.lp.effort() as f64 / 1e9,
                self.improver.effort as f64 / 1e9
            );
        }
    }

    fn plunge(&mut self, first: Node) {
        let (tree, mut node) = (self.tree, first);
        for visited in 1.. {
            let below = self.stack.len();
            self.expand(node);
            self.account();
            let at_leaf = self.stack.len() == below;
            let long_enough =
                at_leaf && visited >= tune!("PLUNGE", 50.0) as usize && !tree.frontier.is_full();
            if long_enough || tree.must_end() {
                self.hand_back(self.stack.len());
            } else if tree.frontier.is_awaited() && self.stack.len() > 1 {
                self.hand_back(1);
            }
            let Some((next, mut snapshot)) = self.stack.pop() else { break };
            self.lp.swap(&mut snapshot);
            self.spare.push(snapshot);
            node = next;
        }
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
        let mut rounds = 0;
        let outcome = loop {
            let outcome = self.lp.solve(Until::cutoff(search.cutoff()), search.stop);
            if outcome == Outcome::Optimal {
                self.improver.visit(search, &self.lp);
            }
            if self.bound_and_fix(&mut node, outcome) {
                return;
            }
            // The objective passed the cutoff but the safe bound did not, so the solve goes on.
            rounds += 1;
            match outcome {
                Outcome::Cutoff if rounds < FALSE_CUTOFFS => {}
                Outcome::Cutoff => break Outcome::Trouble,
                _ => break outcome,
            }
        };
        if outcome == Outcome::Trouble && search.role != Role::Alone {
            tree.abandoned.store(true, Relaxed);
        }
        if outcome != Outcome::Optimal && tree.must_end() {
            return tree.frontier.push(node, self.lp.basis());
        }
        let count =
            if node.depth < tune!("SBD", 0.0) as u32 { tune!("SB", 4.0) as usize } else { 1 };
        let mut sets = if outcome == Outcome::Optimal {
            branching::candidates(&mut self.lp, count)
        } else {
            Vec::new()
        };
        if sets.is_empty() {
            match branching::enumerate(&self.lp, search.problem.costs) {
                Enumeration::Branch(site) => sets.push(vec![site]),
                Enumeration::Empty(row) => {
                    return tree.recorder.record(node.id, || Event::Empty(row));
                }
                Enumeration::Solved(cover, dual) => {
                    let bound = total(search.problem.costs, &cover);
                    search.incumbent.offer(search.problem.costs, cover);
                    return tree.recorder.record(node.id, || Event::Dual {
                        dual,
                        bound,
                        zero: Vec::new(),
                    });
                }
            }
        }
        if let Some(trial) = self.best_trial(sets) {
            self.branch(node, trial);
        }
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
        recorder.record(node.id, || Event::Dual { dual: self.lp.dual(), bound, zero });
        node.bound = node.bound.max(bound);
        node.bound >= cutoff
    }

    fn best_trial(&mut self, sets: Vec<Vec<u32>>) -> Option<Trial> {
        self.lp.drop_slack_rows();
        let mut best: Option<Trial> = None;
        let last = sets.len() - 1;
        for (index, sites) in sets.into_iter().enumerate() {
            let parent = (index < last).then(|| self.save());
            let mut trial = Some(self.try_set(sites.into()));
            if let Some(mut parent) = parent {
                self.lp.swap(&mut parent);
                self.spare.push(parent);
            }
            if best.as_ref().map(|best| best.score) < trial.as_ref().map(|trial| trial.score) {
                std::mem::swap(&mut best, &mut trial);
            }
            self.spare
                .extend(trial.into_iter().flat_map(|worse| worse.children).map(|child| child.lp));
            if best.as_ref().is_some_and(|best| {
                best.children.iter().all(|child| child.outcome == Outcome::Cutoff)
            }) {
                break;
            }
        }
        best
    }

    /// Solves both children. The LP is left in no useful state.
    fn try_set(&mut self, sites: Arc<[u32]>) -> Trial {
        let (parent, cutoff) = (self.lp.objective(), self.tree.search.cutoff());
        let copy = self.save();
        sites.iter().for_each(|&site| self.lp.ban(site));
        let without = self.solve_child(copy);
        self.lp.require_one_of(sites.clone());
        let spare = self.spare.pop().unwrap_or_default();
        let children = [without, self.solve_child(spare)];
        let gain =
            |child: &Child| (child.objective.min(cutoff) - parent).max(1e-6 * (cutoff - parent));
        Trial { sites, score: gain(&children[0]) * gain(&children[1]), children }
    }

    /// Solves the LP, and takes up `next` in its place.
    fn solve_child(&mut self, mut next: Snapshot) -> Child {
        let search = self.tree.search;
        let outcome = self.lp.solve(Until::cutoff(search.cutoff()), search.stop);
        let objective =
            if matches!(outcome, Outcome::Empty(_)) { f64::INFINITY } else { self.lp.objective() };
        self.lp.swap(&mut next);
        Child { lp: next, outcome, objective }
    }

    /// Stacks the children that stay open, so that the one with the lower objective comes next.
    fn branch(&mut self, node: Node, Trial { sites, children, .. }: Trial) {
        let first_child = self.tree.recorder.first_child();
        self.tree.recorder.record(node.id, || Event::Branch { sites, first_child });
        self.tree.nodes.fetch_add(2, Relaxed);
        let [without, with] = children;
        let mut order = [(first_child, without), (first_child + 1, with)];
        if order[0].1.objective < order[1].1.objective {
            order.reverse();
        }
        for (id, Child { mut lp, outcome, objective }) in order {
            let mut child =
                Node { id, depth: node.depth + 1, bound: node.bound, estimate: objective };
            if matches!(outcome, Outcome::Cutoff | Outcome::Empty(_)) {
                self.lp.swap(&mut lp);
                if self.bound_and_fix(&mut child, outcome) {
                    self.spare.push(lp);
                    continue;
                }
                self.lp.swap(&mut lp);
            }
            self.stack.push((child, lp));
        }
    }

    fn save(&mut self) -> Snapshot {
        let mut snapshot = self.spare.pop().unwrap_or_default();
        self.lp.save(&mut snapshot);
        snapshot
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
