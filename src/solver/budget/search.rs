//! Branch and bound on sites, depth first, with a smaller table at every node.

use std::rc::Rc;
use std::time::{Duration, Instant};

use super::choice::Choice;
use super::prices::{Point, Pricing, Stepper};
use super::record::Record;
use super::table::Table;
use crate::certificate::BudgetStep;
use crate::control::{Progress, Stop};
use crate::model::OPTIMALITY_GAP;
use crate::report::Method;
#[cfg(feature = "highs")]
use crate::settings::Engine;
use crate::settings::Settings;

/// The steps of a round.
const STEPS: usize = 40;

/// The most rounds on one table, at the root and below it.
const MOST_ROUNDS: [usize; 2] = [100, 40];

/// A node branches once its bound is within this share of the way from the cutoff to its LP's value.
const NEAR: [f64; 2] = [0.05, 0.4];

/// A table is made anew once this share of its sites can be fixed.
const FIXED_SHARE: f64 = 0.2;

/// The root's LP is first solved on a few sites, if it has this many times as many as a plan.
const WIDE: usize = 6;

/// The share of the search's effort that goes into swaps.
const SWAP_SHARE: f64 = 0.3;

/// In about processor cycles, how long the search runs before HiGHS may take over.
#[cfg(feature = "highs")]
const PATIENCE: u64 = 6_000_000_000;

/// The least time between two calls of the observer.
const INTERVAL: Duration = Duration::from_millis(100);

/// What a search found.
pub(crate) struct Found {
    pub(crate) sites: Vec<u32>,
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

/// A node that has been priced.
pub(super) struct Node {
    pub(super) table: Table,
    point: Point,
    bound: f64,
}

pub(crate) struct Search<'a> {
    pub(super) settings: &'a Settings,
    pub(super) stop: &'a Stop,
    /// Whether every plan covers a whole number.
    pub(super) is_whole: bool,
    /// The table with the required sites in.
    pub(super) first: Rc<Table>,
    /// The best plan, and what it covers.
    pub(super) best: (Vec<u32>, f64),
    /// The highest bound of the plans set aside.
    aside: f64,
    record: Record,
    pub(super) nodes: u64,
    effort: u64,
    swap_effort: u64,
    began: Instant,
    told: Duration,
}

impl<'a> Search<'a> {
    /// Starts from a greedy plan. The required sites must fit the budget.
    pub(crate) fn new(
        table: &mut Table,
        budget: f64,
        required: &[u32],
        is_whole: bool,
        (settings, stop): (&'a Settings, &'a Stop),
    ) -> Self {
        table.left = budget;
        let mut first = table.restrict(required, |_| true).table;
        first.left = first.left.max(0.0);
        let mut choice = Choice::new(&first);
        choice.fill(None, stop);
        let best = (choice.sites(), choice.measured());
        let (record, began) = (Record::new(settings.proof_memory), Instant::now());
        Self {
            settings,
            stop,
            is_whole,
            first: first.into(),
            best,
            aside: 0.0,
            record,
            nodes: 0,
            effort: 0,
            swap_effort: 0,
            began,
            told: Duration::ZERO,
        }
    }

    /// What the best plan covers, as a share of all that is in reach.
    pub(crate) fn share(&self) -> f64 {
        self.best.1 / self.reachable()
    }

    /// The best plan, with no search.
    pub(crate) fn into_best(self) -> Vec<u32> {
        self.best.0
    }

    /// Takes a plan within the budget from elsewhere, if it is better.
    pub(crate) fn offer(&mut self, sites: &[u32]) {
        let first = self.first.clone();
        let choice = choice_of(&first, sites);
        if choice.measured() >= self.best.1 {
            self.best = (choice.sites(), choice.measured());
        }
    }

    pub(crate) fn run(mut self) -> Found {
        let first = self.first.clone();
        let size = |table: &Table| [table.piece_count(), table.sites.len()];
        let root =
            if self.settings.is_baseline() { Some(self.unpriced_root()) } else { self.root() };
        let sizes = [size(&first), root.as_ref().map_or([0; 2], |root| size(&root.table))];
        let at_root = root.as_ref().map_or(0.0, |root| root.bound).max(self.aside);
        let (method, unproved) = root.map_or((Method::Search, None), |root| self.finish(root));
        let mut choice = choice_of(&first, &self.best.0);
        choice.trim();
        let covered = choice.measured();
        let settle = |bound: f64| if self.is_whole { bound.floor() } else { bound }.max(covered);
        let bound = settle(unproved.unwrap_or(self.aside));
        let proved = settle(at_root);
        let (steps, is_whole_search) = self.record.finish();
        let proved = if is_whole_search { bound } else { proved.max(bound) };
        Found {
            sites: choice.sites(),
            covered,
            bound,
            proved,
            steps,
            method,
            nodes: self.nodes,
            sizes,
        }
    }

    fn reachable(&self) -> f64 {
        self.first.settled + crate::solver::objective::sum(self.first.weights.iter().copied())
    }

    /// A node whose bound is at most this holds no plan worth having.
    pub(super) fn cutoff(&self) -> f64 {
        let within_gap = self.best.1 / (1.0 - self.settings.gap.max(OPTIMALITY_GAP / 2.0));
        if self.is_whole { within_gap.max((self.best.1 + 1.0) * (1.0 - 1e-10)) } else { within_gap }
    }

    /// The root under the prices of nothing, which bound it by all that is in reach.
    fn unpriced_root(&mut self) -> Node {
        let table = Table::clone(&self.first);
        let mut point = Point::of_choice(&table, vec![0.0; table.sites.len()]);
        point.prices.fill(0.0);
        self.record.price(&table, &point, 0.0, [&[], &[]]);
        Node { bound: point.pricing(&table).bound, table, point }
    }

    fn root(&mut self) -> Option<Node> {
        let Node { table, bound, .. } = self.unpriced_root();
        let values = choice_of(&table, &self.best.0).is_chosen.into_iter().map(f64::from).collect();
        let mut point = Point::of_choice(&table, values);
        if bound > self.cutoff() && table.sites.len() > WIDE * self.best.0.len() {
            point = self.solve_on_few_sites(&table, point);
        }
        self.price(Node { table, point, bound }, 0)
    }

    /// Solves the LP on the sites that the prices favour, again and again, while others could still
    /// change the bound much.
    fn solve_on_few_sites(&mut self, table: &Table, mut point: Point) -> Point {
        let mut is_kept: Vec<bool> = point.values.iter().map(|&value| value > 0.0).collect();
        let (batch, mut inner) = (self.best.0.len().max(20), f64::NEG_INFINITY);
        while !self.stop.is_due() {
            let Pricing { bound, gains, .. } = point.pricing(table);
            let mut others: Vec<usize> =
                (0..gains.len()).filter(|&site| !is_kept[site] && gains[site] > 0.0).collect();
            if others.is_empty()
                || bound <= self.cutoff()
                || bound - inner < 0.3 * (inner - self.cutoff()).max(1e-4 * inner)
            {
                break;
            }
            others.sort_unstable_by(|&a, &b| {
                (gains[b] / table.costs[b]).total_cmp(&(gains[a] / table.costs[a]))
            });
            others.iter().take(batch).for_each(|&site| is_kept[site] = true);
            let few = table.restrict(&[], |site| is_kept[site]);
            let (mut own, mut stepper) = (point.restricted(table, &few), Stepper::new(&few.table));
            (0..3).for_each(|_| stepper.round(&mut own, STEPS, self.stop));
            self.effort += 20 * table.effort() + 3 * STEPS as u64 * few.table.effort();
            self.round(&few.table, &own);
            (inner, point) = (own.pricing(&few.table).bound, own.widened(table, &few));
        }
        point
    }

    /// Searches below the root, or has HiGHS do it. Returns the method, and HiGHS's bound.
    fn finish(&mut self, root: Node) -> (Method, Option<f64>) {
        let (root, mut open) = (Rc::new(root), Vec::new());
        #[cfg(feature = "highs")]
        if self.settings.engine != Engine::Search {
            let outside = self.aside;
            if self.settings.engine == Engine::Auto {
                self.descend(root.clone(), &mut open);
                self.work(&mut open, self.effort + PATIENCE);
            }
            let is_wanted = self.settings.engine == Engine::Highs
                || (!open.is_empty() && super::handover::fits(&root.table));
            if let Some(bound) =
                is_wanted.then(|| super::handover::solve(self, &root.table)).flatten()
            {
                let searched = open.iter().map(|(node, ..)| node.bound).fold(self.aside, f64::max);
                self.record.abandon();
                let known = if open.is_empty() { root.bound } else { searched };
                return (Method::Highs, Some(bound.min(known).max(outside)));
            }
        }
        if self.nodes == 0 {
            self.descend(root, &mut open);
        }
        self.work(&mut open, u64::MAX);
        for (node, ..) in open {
            self.close(node.bound);
        }
        (Method::Search, None)
    }

    /// Takes open nodes, each a parent with a site in or out, until the effort reaches `end`.
    fn work(&mut self, open: &mut Vec<(Rc<Node>, u32, bool)>, end: u64) {
        while let Some((parent, site, is_in)) =
            (self.effort < end && !self.stop.is_due()).then(|| open.pop()).flatten()
        {
            if parent.bound <= self.cutoff() {
                self.close(parent.bound);
                continue;
            }
            let child = self
                .restrict(&parent, &[site][..usize::from(is_in)], |other| other != site as usize);
            if let Some(child) = self.price(child, 1) {
                self.descend(Rc::new(child), open);
            }
            self.tell(|| open.iter().map(|node| node.0.bound).fold(0.0, f64::max));
        }
    }

    /// Branches on a site of much weight whose value is far from whole.
    fn descend(&mut self, node: Rc<Node>, open: &mut Vec<(Rc<Node>, u32, bool)>) {
        let (values, costs) = (&node.point.values, &node.table.costs);
        let promise = |site: usize| {
            (values[site] * (1.0 - values[site]) + 1e-6 * values[site])
                * values[site].sqrt()
                * (costs[site] + f64::MIN_POSITIVE)
        };
        let site =
            (0..values.len()).max_by(|&a, &b| promise(a).total_cmp(&promise(b))).unwrap_or(0);
        self.record.branch(node.table.sites[site]);
        self.nodes += 2;
        open.extend([false, true].map(|is_in| (node.clone(), site as u32, is_in)));
    }

    fn restrict(&mut self, node: &Node, ins: &[u32], kept: impl Fn(usize) -> bool) -> Node {
        let restricted = node.table.restrict(ins, kept);
        self.effort += 12 * node.table.effort() + 5 * node.table.origins.len() as u64;
        Node {
            point: node.point.restricted(&node.table, &restricted),
            table: restricted.table,
            bound: node.bound,
        }
    }

    /// Bounds a node, and fixes its sites, until it is closed or has to branch.
    fn price(&mut self, mut node: Node, level: usize) -> Option<Node> {
        loop {
            if node.table.left < 0.0 {
                self.close(0.0);
                return None;
            }
            let (point, Pricing { bound, rate, gains }, is_final) = self.converge(&mut node, level);
            let cutoff = self.cutoff();
            let fixed = |side: f64| -> Vec<u32> {
                (0..)
                    .zip(&gains)
                    .filter(|(_, gain)| bound > cutoff && bound - side * **gain <= cutoff)
                    .map(|site| site.0)
                    .collect()
            };
            let (zero, one) = (fixed(-1.0), fixed(1.0));
            self.record.price(&node.table, &point, rate, [&zero, &one]);
            self.aside = zero
                .iter()
                .chain(&one)
                .map(|&site| bound - gains[site as usize].abs())
                .fold(self.aside, f64::max);
            node.bound = node.bound.min(bound);
            if node.bound <= cutoff || node.table.sites.is_empty() {
                self.close(node.bound);
                return None;
            }
            if zero.is_empty() && one.is_empty() {
                return Some(node);
            }
            let is_slight = ((zero.len() + one.len()) as f64) < FIXED_SHARE * gains.len() as f64;
            node = self.restrict(&node, &one, |site| zero.binary_search(&(site as u32)).is_err());
            if ((is_final && is_slight) || self.stop.is_due())
                && node.table.left >= 0.0
                && !node.table.sites.is_empty()
            {
                return Some(node);
            }
        }
    }

    /// Takes rounds of steps. Returns the best prices, and whether more rounds would be of little use.
    fn converge(&mut self, node: &mut Node, level: usize) -> (Point, Pricing, bool) {
        let (table, point) = (&node.table, &mut node.point);
        if table.costs.iter().sum::<f64>() <= table.left {
            point.values.fill(1.0);
            point.prices.fill(0.0);
            self.round(table, point);
        }
        let (mut best, mut stepper) = ((point.clone(), point.pricing(table)), Stepper::new(table));
        for round in 0..MOST_ROUNDS[level] {
            let (cutoff, Pricing { bound, gains, .. }) = (self.cutoff(), &best.1);
            if *bound <= cutoff || self.stop.is_due() {
                break;
            }
            let fixable = gains.iter().filter(|gain| bound - gain.abs() <= cutoff).count();
            if fixable as f64 >= FIXED_SHARE * gains.len() as f64 && (round > 0 || level == 0) {
                return (best.0, best.1, false);
            }
            stepper.round(point, STEPS * (1 + round / 4), self.stop);
            self.effort += (STEPS * (1 + round / 4) + 8) as u64 * table.effort();
            let (pricing, covered) = (point.pricing(table), point.covered(table));
            if pricing.bound < best.1.bound {
                best = (point.clone(), pricing);
            }
            let is_near = best.1.bound - covered < NEAR[level] * (covered - cutoff);
            if covered > cutoff && (is_near || round % 2 == 1) {
                self.round(table, point);
            }
            if level == 0 {
                self.tell(|| best.1.bound.min(node.bound));
            }
            if is_near && self.cutoff() == cutoff {
                break;
            }
        }
        (best.0, best.1, true)
    }

    /// Rounds an LP's point, and improves on that if the effort is to spare.
    fn round(&mut self, table: &Table, point: &Point) {
        let mut choice = Choice::new(table);
        choice.round(&point.values);
        choice.fill(None, self.stop);
        let allowed = ((SWAP_SHARE * self.effort as f64) as u64).saturating_sub(self.swap_effort);
        if allowed > 4 * choice.sites().len() as u64 * table.effort() {
            let before = choice.effort;
            choice.improve(allowed, self.stop);
            self.swap_effort += choice.effort - before;
        }
        if choice.covered > self.best.1 {
            self.best = (choice.sites(), choice.measured());
        }
    }

    fn close(&mut self, bound: f64) {
        self.aside = self.aside.max(bound);
        self.record.close();
    }

    /// Tells the observer what is covered, in place of a cost, and the bound.
    pub(super) fn tell(&mut self, open_bound: impl FnOnce() -> f64) {
        let elapsed = self.began.elapsed();
        if let Some(observer) =
            self.settings.observer.as_ref().filter(|_| elapsed > self.told + INTERVAL)
        {
            self.told = elapsed;
            let bound = open_bound().max(self.aside).max(self.best.1);
            observer(&Progress {
                incumbent: Some(self.best.1),
                lower_bound: bound,
                nodes: self.nodes,
                elapsed,
            });
        }
    }
}

/// Those of some sites, as the instance numbers them, that are free in a table.
fn choice_of<'t>(table: &'t Table, sites: &[u32]) -> Choice<'t> {
    let mut choice = Choice::new(table);
    sites
        .iter()
        .filter_map(|site| table.sites.binary_search(site).ok())
        .for_each(|at| choice.flip(at));
    choice
}
