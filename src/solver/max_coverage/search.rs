//! Branch and bound on sites, with a smaller problem at every node.

use std::rc::Rc;

use super::branching::{Branch, Brancher};
use super::frontier::{Child, Frontier, Node};
use super::heuristics::{Choice, next_of_dive};
use super::pdhg::advance;
use super::point::{DualBound, Point};
use super::problem::MaxCoverage;
use super::record::{ROOT, Record};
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

/// What the LP alone gave.
pub(crate) struct Relaxed {
    /// The best plan.
    pub(crate) sites: Vec<SiteId>,
    pub(crate) bound: f64,
    /// What a unit of cost is worth.
    pub(crate) rate: f64,
    /// The pieces at which its prices change, and the prices in each wind from there on.
    pub(crate) from: Vec<u32>,
    pub(crate) prices: Vec<f64>,
}

pub(crate) struct CoverageSearch<'a> {
    pub(crate) gap: f64,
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

    /// Solves the LP with no site fixed, so that its prices are fair to sites outside the problem too.
    pub(crate) fn relax(mut self) -> Relaxed {
        let problem = self.first.clone();
        let mut point = self.first_point(&problem, self.reachable());
        let mut pricing = point.pricing(&problem);
        let mut best = (point.clone(), pricing.bound);
        for round in 0..MOST_ROUNDS[0] {
            let is_near =
                round > 0 && (best.1 - pricing.estimate).abs() < RELAXED_ACCURACY * best.1;
            if is_near || problem.sites.is_empty() || self.stop.is_due() {
                break;
            }
            advance(&problem, &mut point, &mut pricing, STEPS, self.stop);
            if pricing.bound < best.1 {
                best = (point.clone(), pricing.bound);
            }
        }
        self.round(&problem, &point);
        self.dive(&problem, &point, &pricing);
        let (from, prices) = best.0.tariff(&problem);
        Relaxed { sites: self.best, bound: best.1, rate: pricing.rate, from, prices }
    }

    fn reachable(&self) -> f64 {
        self.first.settled + crate::solver::objective::sum(self.first.weights.iter().copied())
    }

    /// A node whose bound is at most this holds no plan worth having.
    pub(crate) fn cutoff(&self) -> f64 {
        let within_gap = self.covered / (1.0 - self.gap.max(OPTIMALITY_GAP / 2.0));
        if self.is_whole {
            within_gap.max((self.covered + 1.0) * (1.0 - 1e-10))
        } else {
            within_gap
        }
    }

    /// The root under the prices of nothing, which bound it by all that is in reach.
    fn unpriced_root(&mut self) -> Node {
        let problem = MaxCoverage::clone(&self.first);
        let mut point = Point::of_choice(&problem, vec![0.0; problem.sites.len()]);
        point.prices.fill(0.0);
        self.record.price(ROOT, &problem, &point, 0.0, [&[], &[]]);
        Node { id: ROOT, bound: point.pricing(&problem).bound, problem, point }
    }

    fn root(&mut self) -> Option<Node> {
        let Node { problem, bound, .. } = self.unpriced_root();
        let point = self.first_point(&problem, bound);
        self.price(Node { problem, point, bound, id: ROOT }, 0)
    }

    /// Where the LP of a problem with this bound starts.
    fn first_point(&mut self, problem: &MaxCoverage, bound: f64) -> Point {
        let values = choice_of(problem, &self.best).is_chosen.into_iter().map(f64::from).collect();
        let point = Point::of_choice(problem, values);
        let is_wide = bound > self.cutoff() && problem.sites.len() > WIDE * self.best.len();
        if is_wide { self.solve_on_few_sites(problem, point) } else { point }
    }

    /// Solves the LP on the sites that the prices favour, again and again, while others could still
    /// change the bound much.
    fn solve_on_few_sites(&mut self, problem: &MaxCoverage, mut point: Point) -> Point {
        let mut is_kept: Vec<bool> = point.values.iter().map(|&value| value > 0.0).collect();
        let batch = self.best.len().max(LEAST_BATCH);
        let mut inner = f64::NEG_INFINITY;
        while !self.stop.is_due() {
            let DualBound { bound, gains, .. } = point.pricing(problem);
            let mut others: Vec<usize> =
                (0..gains.len()).filter(|&site| !is_kept[site] && gains[site] > 0.0).collect();
            if others.is_empty()
                || bound <= self.cutoff()
                || bound - inner < OUTSIDE_SHARE * (inner - self.cutoff()).max(1e-4 * inner)
            {
                break;
            }
            others.sort_unstable_by(|&a, &b| {
                (gains[b] / problem.costs[b]).total_cmp(&(gains[a] / problem.costs[a]))
            });
            others.iter().take(batch).for_each(|&site| is_kept[site] = true);
            let few = problem.restrict(&[], |site| is_kept[site]);
            let mut own = point.restricted(problem, &few);
            let mut pricing = own.pricing(&few.problem);
            for _ in 0..FEW_ROUNDS {
                self.effort += advance(&few.problem, &mut own, &mut pricing, STEPS, self.stop);
            }
            self.effort += 20 * problem.effort();
            self.round(&few.problem, &own);
            inner = pricing.bound;
            point = own.widened(problem, &few);
        }
        point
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

    fn restrict(
        &mut self,
        problem: &MaxCoverage,
        point: &Point,
        ins: &[SiteId],
        kept: impl Fn(usize) -> bool,
    ) -> (MaxCoverage, Point) {
        let restricted = problem.restrict(ins, kept);
        self.effort += 12 * problem.effort() + 5 * problem.origins.len() as u64;
        let point = point.restricted(problem, &restricted);
        (restricted.problem, point)
    }

    /// Bounds a node, and fixes its sites, until it is closed or has to branch.
    fn price(&mut self, mut node: Node, level: usize) -> Option<Node> {
        loop {
            if node.problem.left < 0.0 {
                self.close(0.0);
                return None;
            }
            let (point, DualBound { bound, rate, gains, .. }, is_final) =
                self.converge(&mut node, level);
            let cutoff = self.cutoff();
            let fixed = |side: f64| -> Vec<SiteId> {
                let is_fixed =
                    |&site: &SiteId| bound > cutoff && bound - side * gains[site] <= cutoff;
                SiteId::all(gains.len()).filter(is_fixed).collect()
            };
            let zero = fixed(-1.0);
            let one = fixed(1.0);
            self.record.price(node.id, &node.problem, &point, rate, [&zero, &one]);
            for &site in zero.iter().chain(&one) {
                self.aside = self.aside.max(bound - gains[site].abs());
            }
            node.bound = node.bound.min(bound);
            if node.bound <= cutoff || node.problem.sites.is_empty() {
                self.close(node.bound);
                return None;
            }
            if zero.is_empty() && one.is_empty() {
                return Some(node);
            }
            let is_slight = ((zero.len() + one.len()) as f64) < FIXED_SHARE * gains.len() as f64;
            let is_kept = |site| zero.binary_search(&SiteId::new(site)).is_err();
            (node.problem, node.point) = self.restrict(&node.problem, &node.point, &one, is_kept);
            let can_branch = node.problem.left >= 0.0 && !node.problem.sites.is_empty();
            if can_branch && ((is_final && is_slight) || self.stop.is_due()) {
                return Some(node);
            }
        }
    }

    /// Takes rounds of steps. Returns the best prices, and whether more rounds would be of little use.
    fn converge(&mut self, node: &mut Node, level: usize) -> (Point, DualBound, bool) {
        let problem = &node.problem;
        let point = &mut node.point;
        if problem.costs.iter().sum::<f64>() <= problem.left {
            point.values.fill(1.0);
            point.prices.fill(0.0);
            self.round(problem, point);
        }
        let mut pricing = point.pricing(problem);
        let mut best = (point.clone(), pricing.clone());
        for round in 0..MOST_ROUNDS[level] {
            let cutoff = self.cutoff();
            let DualBound { bound, gains, .. } = &best.1;
            if *bound <= cutoff || self.stop.is_due() {
                break;
            }
            let fixable = gains.iter().filter(|gain| bound - gain.abs() <= cutoff).count();
            if fixable as f64 >= FIXED_SHARE * gains.len() as f64 && (round > 0 || level == 0) {
                return (best.0, best.1, false);
            }
            let steps = STEPS * (1 + round / ROUNDS_A_LENGTH);
            self.effort += advance(problem, point, &mut pricing, steps, self.stop);
            if pricing.bound < best.1.bound {
                best = (point.clone(), pricing.clone());
            }
            let estimate = pricing.estimate.min(node.bound);
            let is_near = (best.1.bound - estimate).abs() < NEAR[level] * (estimate - cutoff);
            if estimate > cutoff && (is_near || (round + 1) % ROUNDS_A_LENGTH == 0) {
                if (self.dived as f64) < DIVE_SHARE * self.effort as f64 {
                    self.dive(problem, point, &pricing);
                }
                self.round(problem, point);
            }
            if level == 0 {
                self.report(|| best.1.bound.min(node.bound));
            }
            if is_near && self.cutoff() == cutoff {
                break;
            }
        }
        (best.0, best.1, true)
    }

    /// Rounds an LP's point, and spends what that leaves of the budget.
    fn round(&mut self, problem: &MaxCoverage, point: &Point) {
        let mut choice = Choice::new(problem);
        choice.round(&point.values);
        choice.fill(self.stop);
        self.effort += choice.effort;
        if choice.covered > self.covered {
            self.best = choice.sites();
            self.covered = choice.measured();
        }
    }

    /// Puts in the sites of highest value, a few at a time, and lets the LP settle after each few.
    fn dive(&mut self, problem: &MaxCoverage, point: &Point, pricing: &DualBound) {
        let began = self.effort;
        // No proof needs to know what becomes of the pieces.
        let mut problem = MaxCoverage { origins: Vec::new(), ..problem.clone() };
        let (mut point, mut pricing) = (point.clone(), pricing.clone());
        while pricing.estimate > self.covered && !problem.sites.is_empty() && !self.stop.is_due() {
            let DualBound { bound, rate, gains, .. } = &pricing;
            let least = self.covered - bound;
            let is_kept = |site: usize| {
                point.values[site] > 0.0
                    || gains[site] > least.max(-DIVE_LOSS * rate * problem.costs[site])
            };
            let ins = next_of_dive(&problem, &point.values);
            (problem, point) = self.restrict(&problem, &point, &ins, is_kept);
            pricing = point.pricing(&problem);
            self.effort += advance(&problem, &mut point, &mut pricing, STEPS, self.stop);
            if problem.sites.len() < DIVE_END {
                self.round(&problem, &point);
            }
        }
        self.dived += self.effort - began;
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
