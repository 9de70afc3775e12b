//! From an instance to the pieces that a budget can cover, and back to a report.

use rayon::prelude::*;

use super::report::failed_check;
use crate::certificate::{Budget, BudgetStep, Claim};
use crate::control::Stop;
use crate::error::Result;
use crate::geometry::{Gap, Locator, gaps, stretches};
use crate::model::{BUDGET_TOLERANCE, Demand, Instance, OPTIMALITY_GAP, affordable};
use crate::report::{Case, Component, Coverage, Method, Report, Status};
use crate::rows::Pieces;
use crate::settings::Settings;
use crate::solver::Stages;
use crate::solver::budget::{Found, Search, Table};
use crate::solver::objective::{Costs, sum};

/// If a greedy plan covers this share of what is in reach, the budget may suffice for all of it.
const NEARLY_ALL: f64 = 0.95;

/// The report that no plan is within the budget, if that is so. For a `least_radius` a plan needs a site.
pub(crate) fn unaffordable(instance: &Instance, budget: f64, least_radius: bool) -> Option<Report> {
    let limit = affordable(budget);
    let required = sum(instance.required().map(|site| instance.cost(site)));
    let has_none = required > limit || (least_radius && instance.costs().all(|cost| cost > limit));
    has_none.then(|| Report::new(Claim::Unaffordable { budget, least_radius }))
}

/// An instance, ready for any number of budgets.
pub(crate) struct Budgeting<'a> {
    instance: &'a Instance,
    costs: Costs,
    total: f64,
    /// With the place of each piece. `None` if there was no time for it.
    table: Option<(Table, Vec<(u32, f64)>)>,
    stages: Stages,
}

impl<'a> Budgeting<'a> {
    pub(crate) fn new(instance: &'a Instance, stop: &Stop) -> Result<Self> {
        let (mut stages, costs) = (Stages::default(), Costs::of(instance.costs().collect()));
        let table = Pieces::of(instance, stop)?.map(|Pieces { winds, places, weights, runs }| {
            stages.end("model", places.len(), costs.values.len());
            (Table::new(winds, weights, costs.values.clone(), runs), places)
        });
        Ok(Self { instance, costs, total: Pieces::total(instance), table, stages })
    }

    /// The required sites must fit the budget. A `known` plan within it is a start. `full_cover` looks for sites within it that cover all
    /// that can be covered.
    pub(crate) fn solve(
        &mut self,
        budget: f64,
        (settings, stop): (&Settings, &Stop),
        known: Option<Vec<usize>>,
        full_cover: impl FnOnce() -> Result<Option<Vec<usize>>>,
    ) -> Result<Report> {
        let required: Vec<u32> = self.instance.required().map(|site| site as u32).collect();
        let allowance = self.costs.to_working(affordable(budget));
        let allowance = if self.costs.unit.is_some() { allowance.floor() } else { allowance };
        let (is_whole, narrow) = (self.is_whole(), |sites: Vec<usize>| {
            sites.into_iter().map(|site| site as u32).collect::<Vec<_>>()
        });
        let Some((table, _)) = &mut self.table else {
            let (bound, steps) = (self.total, vec![BudgetStep::Close]);
            let found = Found {
                sites: known.map_or(required, narrow),
                covered: 0.0,
                bound,
                proved: bound,
                steps,
                method: Method::Heuristic,
                nodes: 0,
                sizes: [[0; 2]; 2],
            };
            return self.report(budget, found);
        };
        let mut search = Search::new(table, allowance, &required, is_whole, (settings, stop));
        known.into_iter().for_each(|sites| search.offer(&narrow(sites)));
        if search.share() >= NEARLY_ALL && !settings.is_baseline() {
            full_cover()?.into_iter().for_each(|sites| search.offer(&narrow(sites)));
        }
        let found = search.run();
        self.stages.end("search", found.sizes[1][0], found.sizes[1][1]);
        self.report(budget, found)
    }

    /// Whether every plan covers a whole number.
    fn is_whole(&self) -> bool {
        let are_whole = |weights: &[f64]| weights.iter().all(|weight| weight.fract() == 0.0);
        self.total < 1e15
            && self.instance.network().is_none_or(|network| {
                network.is_points() && network.weights().is_none_or(are_whole)
            })
    }

    fn report(&mut self, budget: f64, mut found: Found) -> Result<Report> {
        let instance = self.instance;
        found.sites.sort_unstable();
        let sites: Vec<usize> = found.sites.iter().map(|&site| site as usize).collect();
        let cost = sum(sites.iter().map(|&site| instance.cost(site)));
        let mut report = Report::new(Claim::Unaffordable { budget, least_radius: false });
        let missed = self.add_gaps(&mut report, &found.sites);
        // What is covered and what is missed were measured in two different ways.
        let is_timely = self.table.is_some();
        if cost > budget * (1.0 + 2.0 * BUDGET_TOLERANCE)
            || (is_timely
                && (found.covered + missed - self.total).abs() > OPTIMALITY_GAP * self.total)
        {
            return Err(failed_check());
        }
        let covered =
            if is_timely { found.covered } else { (self.total - missed).max(0.0) }.min(self.total);
        let [bound, proved_bound] =
            [found.bound, found.proved].map(|bound| bound.clamp(covered, self.total));
        report.status = if bound - covered <= OPTIMALITY_GAP * bound {
            Status::Optimal
        } else {
            Status::Feasible
        };
        report.coverage = Some(Coverage { covered, bound, proved_bound, total: self.total });
        report.ids = sites.iter().map(|&site| instance.id(site).to_owned()).collect();
        (report.sites, report.cost, report.stages) =
            (sites, Some(cost), std::mem::take(&mut self.stages.list));
        let [rows, columns] = found.sizes[0];
        report.components = vec![Component {
            case: Case::General,
            method: found.method,
            rows,
            columns,
            nodes: found.nodes,
        }];
        let places = self
            .table
            .as_ref()
            .map(|(_, places)| places_in_use(places, &mut found.steps))
            .unwrap_or_default();
        let unproved_bound = (bound < proved_bound).then_some(bound);
        let claim = Budget {
            budget,
            sites: found.sites,
            cost,
            covered,
            unproved_bound,
            unit: self.costs.unit,
            places,
            steps: found.steps,
        };
        report.certificate.claim = Claim::Budget(Box::new(claim));
        Ok(report)
    }

    /// Lists what the sites leave uncovered, and returns its weight.
    fn add_gaps(&self, report: &mut Report, sites: &[u32]) -> f64 {
        match &self.instance.demand {
            Demand::Routes(routes) => {
                let locator = Locator::new(routes, sites.iter().copied());
                let on_leg = |leg| {
                    gaps(&locator.spans_of(leg, |_| true)).into_iter().map(move |range| Gap {
                        leg,
                        range,
                        reached_by: 0,
                    })
                };
                report.uncovered = stretches(
                    routes,
                    (0..routes.leg_count())
                        .into_par_iter()
                        .flat_map_iter(on_leg)
                        .collect::<Vec<_>>(),
                );
                sum(report.uncovered.iter().map(|gap| {
                    (gap.range[1] - gap.range[0]) * Pieces::weight(&routes.network, gap.segment)
                }))
            }
            Demand::Matrix { problem, .. } => {
                let is_missed = |&row: &usize| {
                    problem.rows[row].iter().all(|site| sites.binary_search(site).is_err())
                };
                report.uncovered_rows = (0..problem.rows.len()).filter(is_missed).collect();
                report.uncovered_rows.len() as f64
            }
        }
    }
}

/// The places that the steps name, which are numbered anew.
fn places_in_use(places: &[(u32, f64)], steps: &mut [BudgetStep]) -> Vec<(u32, f64)> {
    fn named(steps: &mut [BudgetStep]) -> impl Iterator<Item = &mut u32> {
        steps
            .iter_mut()
            .filter_map(
                |step| if let BudgetStep::Price { from, .. } = step { Some(from) } else { None },
            )
            .flatten()
    }
    let (mut numbers, mut used) = (vec![None; places.len()], Vec::new());
    named(steps).for_each(|place| numbers[*place as usize] = Some(0));
    for (number, &place) in numbers.iter_mut().zip(places).filter(|entry| entry.0.is_some()) {
        *number = Some(used.len() as u32);
        used.push(place);
    }
    named(steps).for_each(|place| *place = numbers[*place as usize].unwrap_or(0));
    used
}
