//! Branch and bound on sites, with a smaller problem at every node.

mod node;
mod root;

use std::rc::Rc;

use super::branching::{Branch, Brancher};
use super::frontier::{Child, Frontier, Node};
use super::heuristics::Choice;
use super::problem::MaxCoverage;
use super::record::Record;
use crate::certificate::BudgetStep;
use crate::control::{Emitter, Stop};
use crate::model::{Id, OPTIMALITY_GAP, SiteId};
use crate::report::Method;
use crate::settings::Settings;
use crate::solver::strategy::{Handover, Strategy};
use crate::solver::tuning::max_coverage::*;

/// What a search found.
pub(crate) struct Found {
    pub(crate) sites: Vec<SiteId>,
    pub(crate) covered: f64,
    /// No plan covers more, and the part of that which the steps prove.
    pub(crate) bound: f64,
    pub(crate) proved: f64,
    pub(crate) steps: Vec<BudgetStep>,
    pub(crate) method: Method,
    pub(crate) nodes: u64,
    /// The pieces and the sites at first, once equal pieces are merged, and after the root.
    pub(crate) sizes: [[usize; 2]; 2],
}

impl Found {
    /// With no search: no plan covers more than the `total`.
    pub(crate) fn nothing(total: f64) -> Self {
        Self {
            sites: Vec::new(),
            covered: 0.0,
            bound: total,
            proved: total,
            steps: vec![BudgetStep::Close],
            method: Method::Heuristic,
            nodes: 0,
            sizes: [[0; 2]; 2],
        }
    }
}

pub(crate) struct CoverageSearch<'a> {
    pub(crate) gap: f64,
    /// If set, all that matters is whether some plan covers this much.
    enough: Option<f64>,
    pub(crate) handover: Handover,
    pub(crate) stop: &'a Stop,
    /// Whether every plan covers a whole number.
    is_whole: bool,
    /// The problem with the required sites in.
    first: Rc<MaxCoverage>,
    /// The best plan, and what it covers.
    pub(crate) best: Vec<SiteId>,
    pub(crate) covered: f64,
    /// The highest bound of the plans set aside.
    aside: f64,
    record: Record,
    pub(super) open: Frontier,
    brancher: Brancher,
    pub(crate) nodes: u64,
    effort: u64,
    /// The part of it that went into dives.
    dived: u64,
    emitter: Emitter,
}

impl<'a> CoverageSearch<'a> {
    /// Starts from a greedy plan. The required sites must fit what the problem has `left`.
    pub(crate) fn new(
        problem: &MaxCoverage,
        required: &[SiteId],
        is_whole: bool,
        settings: &Settings,
        stop: &'a Stop,
    ) -> Self {
        let mut first = problem.restrict(required, |_| true).problem;
        first.left = first.left.max(0.0);
        let mut choice = Choice::new(&first);
        choice.fill(stop);
        let strategy = Strategy::new(settings, 1);
        Self {
            gap: settings.gap,
            enough: settings.enough,
            handover: strategy.handover,
            stop,
            is_whole,
            best: choice.sites(),
            covered: choice.measured(),
            first: first.into(),
            aside: 0.0,
            record: Record::new(settings.proof_memory),
            open: Frontier::new(strategy.node_memory),
            brancher: Brancher::default(),
            nodes: 0,
            effort: 0,
            dived: 0,
            emitter: Emitter::new(settings.observer.clone()),
        }
    }

    /// What the best plan covers, as a share of all that is in reach.
    pub(crate) fn share(&self) -> f64 {
        self.covered / self.reachable()
    }

    /// Takes a plan within the budget from elsewhere, if it is better.
    pub(crate) fn offer(&mut self, sites: &[SiteId]) {
        let first = self.first.clone();
        let choice = choice_of(&first, sites);
        if choice.measured() >= self.covered {
            self.best = choice.sites();
            self.covered = choice.measured();
        }
    }

    pub(crate) fn run(mut self) -> Found {
        let first = self.first.clone();
        let size = |problem: &MaxCoverage| [problem.piece_count(), problem.sites.len()];
        let is_unaided = self.handover == Handover::AtOnce && !first.sites.is_empty();
        let root = if is_unaided { Some(self.unpriced_root()) } else { self.root() };
        let sizes = [size(&first), root.as_ref().map_or([0; 2], |root| size(&root.problem))];
        let at_root = root.as_ref().map_or(0.0, |root| root.bound).max(self.aside);
        let (method, unproved) = root.map_or((Method::Search, None), |root| self.finish(root));
        let mut choice = choice_of(&first, &self.best);
        choice.trim();
        let covered = choice.measured();
        let settle = |bound: f64| if self.is_whole { bound.floor() } else { bound }.max(covered);
        let bound = settle(unproved.unwrap_or(self.aside));
        let proved = settle(at_root);
        let (steps, is_whole_search) = self.record.finish();
        let proved = if is_whole_search { bound } else { proved.max(bound) };
        let sites = choice.sites();
        Found { sites, covered, bound, proved, steps, method, nodes: self.nodes, sizes }
    }

    fn reachable(&self) -> f64 {
        self.first.settled + crate::solver::objective::sum(self.first.weights.iter().copied())
    }

    /// A node whose bound is at most this holds no plan worth having.
    pub(crate) fn cutoff(&self) -> f64 {
        match self.enough {
            Some(enough) if self.covered >= enough => return f64::MAX,
            Some(enough) if self.is_whole => return enough.ceil() * (1.0 - 1e-10),
            Some(enough) => return enough,
            None => {}
        }
        let within_gap = self.covered / (1.0 - self.gap.max(OPTIMALITY_GAP / 2.0));
        if self.is_whole {
            within_gap.max((self.covered + 1.0) * (1.0 - 1e-10))
        } else {
            within_gap
        }
    }

    /// Searches below the root, or has HiGHS do it. Returns the method, and HiGHS's bound.
    fn finish(&mut self, root: Node) -> (Method, Option<f64>) {
        let root = Rc::new(root);
        #[cfg(feature = "highs")]
        if self.handover != Handover::Never {
            use crate::solver::highs::max_coverage::{suits, take_over};
            let outside = self.aside;
            let mut is_wanted = true;
            if self.handover == Handover::WhenStuck {
                self.descend(root.clone());
                self.work(PATIENCE);
                is_wanted = self.open.bound().is_some() && suits(&root.problem);
            }
            if is_wanted && let Some(bound) = take_over(self, &root.problem) {
                self.record.abandon();
                let known = self.open.bound().map_or(root.bound, |open| open.max(self.aside));
                return (Method::Highs, Some(bound.min(known).max(outside)));
            }
        }
        if self.handover != Handover::WhenStuck {
            self.descend(root);
        }
        self.work(u64::MAX);
        self.close(self.open.bound().unwrap_or(0.0));
        (Method::Search, None)
    }

    /// Takes open nodes. Once it has had this effort, it gives up if twice the effort hardly narrows the gap.
    fn work(&mut self, patience: u64) {
        let mut review = self.effort.saturating_add(patience);
        let mut last_gap = f64::INFINITY;
        while !self.stop.is_due() {
            if self.effort > review {
                let gap = self.open.bound().unwrap_or(0.0) - self.covered;
                if gap > STUCK_SHARE * last_gap {
                    return;
                }
                (review, last_gap) = (2 * self.effort, gap);
            }
            let Some(Child { parent, site, is_in, id, start }) = self.open.pop() else { return };
            if parent.bound <= self.cutoff() {
                self.close(parent.bound);
                continue;
            }
            let start = start.as_ref().unwrap_or(&parent.point);
            let ins = is_in.then_some(site);
            let (problem, point) = self
                .restrict(&parent.problem, start, ins.as_slice(), |other| other != site.index());
            if let Some(child) = self.price(Node { problem, point, bound: parent.bound, id }, 1) {
                self.descend(Rc::new(child));
            }
            let closed = self.aside.max(self.covered);
            let bound = || self.open.bound().map_or(closed, |open| open.max(closed));
            self.emitter.emit(Some(self.covered), self.nodes, bound);
        }
    }

    /// Opens a node's children.
    fn descend(&mut self, node: Rc<Node>) {
        let Branch { site, starts, estimates, effort } =
            self.brancher.choose(&node.problem, &node.point, self.cutoff(), self.stop);
        self.effort += effort;
        self.nodes += 2;
        let ids = self.record.branch(node.id, node.problem.sites[site]);
        for (side, start) in starts.into_iter().enumerate() {
            let (parent, site) = (node.clone(), SiteId::new(site));
            let child = Child { parent, site, is_in: side == 1, id: ids[side], start };
            self.open.push(child, estimates[side]);
        }
    }

    fn close(&mut self, bound: f64) {
        self.aside = self.aside.max(bound);
    }

    /// Tells the observer what is covered, in place of a cost, and the bound.
    pub(crate) fn report(&mut self, open_bound: impl FnOnce() -> f64) {
        let closed = self.aside.max(self.covered);
        self.emitter.emit(Some(self.covered), self.nodes, || open_bound().max(closed));
    }
}

/// Those of some sites, as the instance numbers them, that are free in a problem.
fn choice_of<'t>(problem: &'t MaxCoverage, sites: &[SiteId]) -> Choice<'t> {
    let mut choice = Choice::new(problem);
    for at in sites.iter().filter_map(|site| site.place_in(&problem.sites)) {
        choice.flip(at.index());
    }
    choice
}
