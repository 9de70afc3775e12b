//! The work at one node: its LP, the sites that it fixes, and the plans that it suggests.

use super::CoverageSearch;
use crate::model::{Id, SiteId};
use crate::solver::max_coverage::frontier::Node;
use crate::solver::max_coverage::heuristics::{Choice, next_of_dive};
use crate::solver::max_coverage::pdhg::advance;
use crate::solver::max_coverage::point::{DualBound, Point};
use crate::solver::max_coverage::problem::MaxCoverage;
use crate::solver::tuning::max_coverage::*;

impl CoverageSearch<'_> {
    pub(super) fn restrict(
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
    pub(super) fn price(&mut self, mut node: Node, level: usize) -> Option<Node> {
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
    pub(super) fn round(&mut self, problem: &MaxCoverage, point: &Point) {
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
    pub(super) fn dive(&mut self, problem: &MaxCoverage, point: &Point, pricing: &DualBound) {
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
}
