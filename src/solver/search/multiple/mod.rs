//! Branch and cut where rows need several sites.

mod relaxation;

use std::sync::Arc;

use super::branching::{Brancher, Decision};
use super::frontier::{Frontier, Node, Start};
use super::record::{Event, Recorder};
use super::rounds::Rounds;
use super::{Searched, Task};
use crate::certificate::Dual;
use crate::solver::lp::{Added, Outcome, Row, Snapshot};
use crate::solver::multicover::{Improver, Multicover};
use crate::solver::objective::total;
use relaxation::Relaxation;

/// The most rounds of cuts at the root, for a proof and for a window.
const MOST_ROUNDS: usize = 300;
const WINDOW_ROUNDS: usize = 5;

/// A value this near to one is taken for one.
const INTEGRAL: f64 = 1e-6;

/// The LP is given a new base before trials once it is this stale.
const STALE: f64 = 0.1;

/// One search, on one thread, which goes on a turn at a time.
pub(in crate::solver) struct Multisearch<'a> {
    pub(in crate::solver) task: Task<'a>,
    relaxation: Relaxation<'a>,
    /// The root, until its rounds of cuts are over.
    root: Option<(Node, Rounds)>,
    frontier: Frontier,
    recorder: Recorder<'a>,
    brancher: Brancher,
    improver: Improver<'a>,
    /// Whether it is not just the search of a window.
    is_outermost: bool,
    nodes: u64,
}

impl<'a> Multisearch<'a> {
    /// The task's matrix and costs are those of `problem`, and its incumbent has a cover.
    pub(in crate::solver) fn new(
        task: Task<'a>,
        problem: &'a Multicover,
        is_outermost: bool,
    ) -> Self {
        Self {
            task,
            relaxation: Relaxation::new(&task, &problem.needs),
            root: Some(Default::default()),
            frontier: Frontier::default(),
            recorder: Recorder::new(task.proof_memory, task.matrix.height()),
            brancher: Brancher::default(),
            improver: Improver::new(task, problem),
            is_outermost,
            nodes: 0,
        }
    }

    pub(in crate::solver) fn can_go_on(&self) -> bool {
        self.open_bound() < self.task.cutoff() && !self.task.stop.is_due()
    }

    /// Works for about `effort` processor cycles.
    pub(in crate::solver) fn work(&mut self, effort: u64) {
        let end = self.effort().saturating_add(effort);
        let mut reported = self.effort();
        while self.effort() < end && !self.task.stop.is_due() {
            if let Some(root) = self.root.take() {
                self.advance_root(root);
            } else if let Some((node, Start::Simplex(basis))) = self.frontier.try_take() {
                if node.bound < self.task.cutoff() {
                    self.relaxation.lp.load(&basis);
                    self.plunge(node, end);
                }
                self.frontier.release(node);
            } else {
                break;
            }
            if self.effort() > reported + 50_000_000 {
                reported = self.effort();
                (self.task.report)(self.open_bound().min(self.task.cutoff()), self.nodes);
            }
        }
        (self.task.report)(self.open_bound().min(self.task.cutoff()), self.nodes);
    }

    pub(in crate::solver) fn conclude(self) -> Searched {
        let (open, cutoff) = (self.open_bound(), self.task.cutoff());
        let bound = self.task.objective.proved(open.min(cutoff));
        let proof = if self.is_outermost {
            self.recorder.proof(self.task.objective, bound)
        } else {
            (Vec::new(), 0.0)
        };
        Searched {
            bound,
            proof,
            lp_bound: None,
            stages: Vec::new(),
            nodes: self.nodes,
            effort: self.effort(),
            finished: open >= cutoff,
        }
    }

    fn open_bound(&self) -> f64 {
        self.root.as_ref().map_or_else(|| self.frontier.bound(), |root| root.0.bound)
    }

    fn bound_effort(&self) -> u64 {
        self.relaxation.effort() + self.brancher.effort
    }

    fn effort(&self) -> u64 {
        self.bound_effort() + self.improver.effort()
    }

    /// One round of cuts.
    fn advance_root(&mut self, (mut node, mut rounds): (Node, Rounds)) {
        let Some(outcome) = self.solve(&mut node) else { return };
        if outcome == Outcome::Optimal {
            let guide = self.relaxation.lp.guide();
            let (is_first, most) =
                (rounds.is_first(), if self.is_outermost { MOST_ROUNDS } else { WINDOW_ROUNDS });
            let goes_on = rounds.another(node.bound, guide.size(), self.task.cutoff(), most)
                && self.relaxation.cut(&self.recorder, true);
            if is_first || !goes_on || rounds.wants_new_core() {
                self.improver.round(&guide.support);
                if self.is_outermost {
                    self.improver.follow(&guide);
                }
            }
            self.relaxation.compact(self.task.stop);
            if goes_on {
                self.root = Some((node, rounds));
                return;
            }
        }
        self.frontier.push(node, Start::Simplex(self.relaxation.lp.basis()));
    }

    /// Goes down from the loaded node, each time to the better child, until the effort reaches `end`.
    fn plunge(&mut self, mut node: Node, end: u64) {
        while let Some(mut outcome) = self.solve(&mut node) {
            if outcome == Outcome::Optimal
                && self.is_outermost
                && self.relaxation.cut(&self.recorder, false)
            {
                let Some(next) = self.solve(&mut node) else { return };
                outcome = next;
            }
            if self.task.stop.is_due() || self.effort() > end {
                return self.frontier.push(node, Start::Simplex(self.relaxation.lp.basis()));
            }
            if self.relaxation.lp.staleness() > STALE {
                self.relaxation.refresh();
            }
            let by_lp = (outcome == Outcome::Optimal).then(|| self.choose()).flatten();
            match by_lp.map_or_else(|| self.enumerate(), Decision::Branch) {
                Decision::Branch(sites) => match self.branch(node, sites) {
                    Some(child) => node = child,
                    None => return,
                },
                Decision::Empty(row) => return self.recorder.record(node.id, || Event::Empty(row)),
                Decision::Solved(cover, dual) => {
                    let bound = total(self.task.costs, &cover);
                    self.task.incumbent.offer(self.task.costs, cover);
                    return self.recorder.record(node.id, || Event::Dual {
                        dual,
                        bound,
                        zero: Vec::new(),
                    });
                }
            }
        }
    }

    /// Leaves the better of the open children loaded and returns it. The other goes to the frontier.
    fn branch(&mut self, node: Node, sites: Vec<u32>) -> Option<Node> {
        let row = self.recorder.branch_row(sites);
        let first = self.recorder.branch(node.id, row.clone());
        self.nodes += 2;
        let mut other = Snapshot::default();
        self.relaxation.lp.save(&mut other);
        row.sites.iter().for_each(|&site| self.relaxation.lp.ban(site));
        let without = self.solve_child(Node { id: first, ..node });
        self.relaxation.lp.swap(&mut other);
        self.relaxation.lp.add_row(Row::Added(row));
        let with = self.solve_child(Node { id: first + 1, ..node });
        let estimate = |child: Option<Node>| child.map_or(f64::INFINITY, |child| child.estimate);
        let (next, later) = if estimate(without) < estimate(with) {
            self.relaxation.lp.swap(&mut other);
            (without, with)
        } else {
            (with, without)
        };
        later
            .into_iter()
            .for_each(|later| self.frontier.push(later, Start::Simplex(other.basis())));
        next
    }

    fn solve_child(&mut self, mut child: Node) -> Option<Node> {
        self.solve(&mut child).map(|_| Node {
            estimate: self.relaxation.lp.objective(),
            depth: child.depth + 1,
            ..child
        })
    }

    /// Solves the node's LP and fixes sites by it. `None` if that closes the node.
    fn solve(&mut self, node: &mut Node) -> Option<Outcome> {
        let mut outcome = self.relaxation.solve(self.task.cutoff(), self.task.stop);
        if outcome == Outcome::Cutoff && self.relaxation.lp.evaluate() < self.task.cutoff() {
            outcome = self.relaxation.solve(f64::INFINITY, self.task.stop);
        }
        if let Outcome::Empty(row) = outcome {
            self.recorder.record(node.id, || Event::Empty(row));
            return None;
        }
        if outcome == Outcome::Optimal {
            let support: Vec<(u32, f64)> = self.relaxation.lp.support().collect();
            if support.iter().all(|site| site.1 > 1.0 - INTEGRAL) {
                self.improver.round(&support);
            }
            self.improver.catch_up(self.bound_effort());
        }
        let (lp, cutoff) = (&mut self.relaxation.lp, self.task.cutoff());
        let bound = lp.evaluate();
        let zero = if bound < cutoff { lp.fixable(bound, cutoff) } else { Vec::new() };
        zero.iter().for_each(|&site| lp.ban(site));
        if bound > node.bound || !zero.is_empty() {
            self.recorder.record(node.id, || Event::Dual { dual: lp.dual(), bound, zero });
        }
        node.bound = node.bound.max(bound);
        (node.bound < cutoff).then_some(outcome)
    }

    /// Beside the sites at one, many tight rows need just one more, and can be branched on as in set cover.
    fn choose(&mut self) -> Option<Vec<u32>> {
        let lp = &mut self.relaxation.lp;
        let point = lp.point();
        let rest = |(row, _, dual): (&Row, f64, f64)| {
            let (mut sites, mut given) = (Vec::new(), 0);
            lp.problem().for_each_term(row, |site, weight| {
                match point[site as usize] > 1.0 - INTEGRAL {
                    true => given += u32::from(weight),
                    false => sites.push(site),
                }
            });
            (row.need() <= given + 2 && (row.id() as usize) < self.task.matrix.height()
                || row.need() == given + 1)
                .then(|| (Row::Added(Arc::new(Added::one_of(row.id(), sites))), dual))
        };
        let tight = lp
            .rows()
            .filter(|&(row, _, dual)| dual > 0.0 && !row.is_cap())
            .filter_map(rest)
            .collect();
        self.brancher.choose_among(lp, tight, self.task.cutoff(), self.task.stop)
    }

    /// Makes progress without the LP's help, which keeps the search exact when the LP fails.
    fn enumerate(&self) -> Decision {
        let (lp, costs) = (&self.relaxation.lp, self.task.costs);
        let (mut is_in, mut cover, mut dual) =
            (vec![false; costs.len()], Vec::new(), Dual::default());
        for (row, ..) in
            lp.rows().filter(|row| row.0.is_local() && lp.free_sites(row.0).nth(1).is_none())
        {
            let Some(site) = lp.free_sites(row).next() else { return Decision::Empty(row.id()) };
            if !std::mem::replace(&mut is_in[site as usize], true) {
                cover.push(site);
                dual.rows.push(row.id());
                dual.values.push(costs[site as usize]);
            }
        }
        let is_open = |row: &&Row| {
            (lp.free_sites(row).filter(|&site| is_in[site as usize]).count() as u32) < row.need()
        };
        let Some(row) = self.relaxation.rows.iter().find(is_open) else {
            return Decision::Solved(cover, dual);
        };
        let others = lp.free_sites(row).filter(|&site| !is_in[site as usize]);
        others
            .max_by(|&a, &b| lp.value(a).total_cmp(&lp.value(b)))
            .map_or(Decision::Empty(row.id()), |site| Decision::Branch(vec![site]))
    }
}
