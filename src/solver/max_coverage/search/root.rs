//! The LP of the root, where it starts, and what it gives on its own.

use super::{CoverageSearch, choice_of};
use crate::model::SiteId;
use crate::solver::max_coverage::frontier::Node;
use crate::solver::max_coverage::pdhg::advance;
use crate::solver::max_coverage::point::{DualBound, Point};
use crate::solver::max_coverage::problem::MaxCoverage;
use crate::solver::max_coverage::record::ROOT;
use crate::solver::tuning::max_coverage::*;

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

impl CoverageSearch<'_> {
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

    /// The root under the prices of nothing, which bound it by all that is in reach.
    pub(super) fn unpriced_root(&mut self) -> Node {
        let problem = MaxCoverage::clone(&self.first);
        let mut point = Point::of_choice(&problem, vec![0.0; problem.sites.len()]);
        point.prices.fill(0.0);
        self.record.price(ROOT, &problem, &point, 0.0, [&[], &[]]);
        Node { id: ROOT, bound: point.pricing(&problem).bound, problem, point }
    }

    pub(super) fn root(&mut self) -> Option<Node> {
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
}
