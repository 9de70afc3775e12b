//! Searching a problem of pieces until its bound meets a plan.
//!
//! In many winds the problem is a relaxation, which overrates plans. The best plan's own gaps then join
//! the problem, and the search begins again, until its bound meets a plan as that is measured on the routes.

use super::MeasuredPlan;
use super::places::{Places, places_in_use};
use super::screen::Screen;
use crate::certificate::{Budget, Claim};
use crate::control::Stop;
use crate::error::{ErrorKind, Result};
use crate::geometry::{Locator, Spans};
use crate::model::{
    BUDGET_TOLERANCE, Id, Instance, OPTIMALITY_GAP, Routes, SiteId, affordable, converted, sum,
};
use crate::questions::report::failed_check;
use crate::report::{Case, Component, Coverage, Report, Stage, Status};
use crate::rows::{Detail, Pieces, greedy};
use crate::settings::Settings;
use crate::solver::max_coverage::{CoverageSearch, Found, MaxCoverage};
use crate::solver::objective::Costs;
use crate::solver::{Handover, Stages, Strategy};

/// If a greedy plan covers this share of what is in reach, the budget may suffice for all of it.
pub(super) const NEARLY_ALL: f64 = 0.95;

/// The rows of a relaxation: a pass over so many takes a hundredth of a second. A greedy plan has fewer.
const RELAXED_ROWS: usize = 1 << 20;
const GREEDY_ROWS: usize = 1 << 16;

/// The first relaxation is solved to this gap, and each later one to this share of the last one's error.
const FIRST_GAP: f64 = 0.02;
const ERROR_SHARE: f64 = 0.5;

/// Of the gap that optimality allows, sites that add next to nothing may use up this share. The rest is
/// the checker's margin.
const SPARE_SHARE: f64 = 0.8;

/// Looks for sites within the budget that cover all that can be covered, unless that was done.
pub(super) type FullCover<'f> = Option<Box<dyn FnOnce() -> Result<Option<Vec<SiteId>>> + 'f>>;

/// An instance, ready for any number of budgets.
pub(in crate::questions) struct Budgeting<'a> {
    pub(super) instance: &'a Instance,
    /// When all budgets must have their plans.
    stop: Stop,
    pub(super) costs: Costs,
    pub(super) required: Vec<SiteId>,
    total: f64,
    detail: Detail,
    /// If the sites crowd.
    screen: Option<Screen<'a>>,
    /// The sites that the problem has, unless it has all.
    pub(super) core: Option<Vec<SiteId>>,
    /// The latest problem, and how many plans the detail had when it was made.
    pub(super) model: Option<(PieceModel, usize)>,
    cover: Option<Vec<SiteId>>,
    /// The spans and the problem of a cover's sites, for when there is no time for all.
    few: Option<(Spans<'a>, MaxCoverage)>,
    /// Whether a problem did not fit in memory.
    pub(super) is_full: bool,
    pub(super) stages: Stages,
    pub(in crate::questions) hints: Vec<String>,
}

pub(super) struct PieceModel {
    pub(super) problem: MaxCoverage,
    /// The place of each piece.
    pub(super) places: Places,
    is_exact: bool,
}

/// The best plan for one budget, and the search that gave the best bound, with the places of its steps.
pub(in crate::questions) struct Outcome {
    pub(in crate::questions) plan: MeasuredPlan,
    found: Found,
    places: Places,
}

impl Outcome {
    pub(in crate::questions) fn component(&self) -> Component {
        let Found { sizes: [[rows, columns], _], method, nodes, .. } = self.found;
        Component { case: Case::General, method, rows, columns, nodes }
    }
}

impl<'a> Budgeting<'a> {
    /// A `cover` of all that can be covered saves looking for one, should time run out.
    pub(in crate::questions) fn new(
        instance: &'a Instance,
        settings: &Settings,
        stop: Stop,
        cover: Option<Vec<SiteId>>,
    ) -> Self {
        Self {
            instance,
            screen: Screen::of(instance, settings),
            core: None,
            stop,
            costs: Costs::of(instance.costs().collect()),
            required: instance.required().map(SiteId::new).collect(),
            total: Pieces::total(instance),
            detail: Detail { rows: RELAXED_ROWS, plans: Vec::new() },
            model: None,
            cover,
            few: None,
            is_full: false,
            stages: Stages::default(),
            hints: Vec::new(),
        }
    }

    /// The required sites must fit the budget. A `known` plan within it is a start. `full_cover` looks
    /// for sites within it that cover all that can be covered.
    pub(in crate::questions) fn solve(
        &mut self,
        budget: f64,
        settings: &Settings,
        stop: &Stop,
        known: Option<MeasuredPlan>,
        full_cover: impl FnOnce() -> Result<Option<Vec<SiteId>>>,
    ) -> Result<Outcome> {
        let is_baseline = Strategy::new(settings, 1).handover == Handover::AtOnce;
        let mut full_cover: FullCover = if is_baseline { None } else { Some(Box::new(full_cover)) };
        let mut best = known;
        let Some(screen) = self.screen.take() else {
            return self.search(budget, settings, stop, best, full_cover);
        };
        let screened =
            self.screen_sites((&screen, budget), settings, stop, &mut best, &mut full_cover);
        self.screen = Some(screen);
        let screened = screened?;
        let Outcome { plan, found, places } =
            self.search(budget, settings, stop, best, full_cover)?;
        let (found, places) = match screened {
            Some(screened) => {
                screened.widen(found, places, self.core.as_deref().unwrap_or_default())
            }
            None => (Found::nothing(self.total), Vec::new()),
        };
        Ok(Outcome { plan, found, places })
    }

    /// As [`solve`](Self::solve), with a bound that holds for the core if there is one.
    fn search(
        &mut self,
        budget: f64,
        settings: &Settings,
        stop: &Stop,
        mut best: Option<MeasuredPlan>,
        mut full_cover: FullCover,
    ) -> Result<Outcome> {
        let allowance = self.allowance(budget);
        let is_whole = self.is_whole();
        let mut bound: Option<(Found, Places)> = None;
        let mut gap = FIRST_GAP;
        while self.update_model()? {
            let Some((PieceModel { problem, places, is_exact }, _)) = &mut self.model else {
                break;
            };
            let own =
                settings.clone().gap(if *is_exact { settings.gap } else { gap.max(settings.gap) });
            problem.left = allowance;
            let mut search = CoverageSearch::new(problem, &self.required, is_whole, &own, stop);
            best.iter().for_each(|plan| search.offer(&plan.sites));
            if let Some(full_cover) =
                full_cover.take_if(|_| search.share() >= NEARLY_ALL && !stop.is_due())
            {
                full_cover()?.iter().for_each(|sites| search.offer(sites));
            }
            let mut found = search.run();
            self.stages.end("search", found.sizes[1][0], found.sizes[1][1]);
            let mut sites = found.sites.clone();
            let plan = MeasuredPlan::new(self.instance, sites.clone(), None, |covered| {
                settings.enough.map_or_else(|| spare(covered, found.bound), |_| 0.0)
            });
            let error = found.covered - plan.covered;
            let tolerance = OPTIMALITY_GAP * self.total;
            if error < -tolerance || (*is_exact && error > 2.0 * tolerance) {
                return Err(failed_check());
            }
            let is_overrated = error > SPARE_SHARE * OPTIMALITY_GAP * found.covered;
            sites.sort_unstable();
            let is_new = is_overrated && !self.detail.plans.contains(&sites);
            let is_last = *is_exact || (!is_new && own.gap == settings.gap);
            gap = if is_new { ERROR_SHARE * error / found.covered } else { 0.0 };
            self.detail.plans.extend(is_new.then_some(sites));
            let plan = plan.or_better(best);
            let covered = plan.covered;
            best = Some(plan);
            if bound.as_ref().is_none_or(|(known, _)| found.bound <= known.bound) {
                let used = places_in_use(places, &mut found.steps);
                bound = Some((found, used));
            }
            let wanted = 1.0 - settings.gap.max(SPARE_SHARE * OPTIMALITY_GAP);
            let is_settled = |(found, _): &(Found, _)| {
                covered >= wanted * found.bound || is_decided(settings, [covered, found.bound])
            };
            if is_last || stop.is_due() || bound.iter().any(is_settled) {
                break;
            }
        }
        if let (Some(plan), Some((found, places))) = (best.clone(), bound) {
            return Ok(Outcome { plan, found, places });
        }
        let plan = self.greedy_plan(budget)?;
        let plan = plan.or_better(best);
        Ok(Outcome { plan, found: Found::nothing(self.total), places: Vec::new() })
    }

    /// Makes the problem anew if it lacks some detail. Returns whether there is one to search.
    pub(super) fn update_model(&mut self) -> Result<bool> {
        let is_matrix = self.instance.routes().is_none();
        if self.stop.is_due() && !is_matrix {
            return Ok(false);
        }
        let count = self.detail.plans.len();
        if self.is_full || self.model.as_ref().is_some_and(|(_, made_with)| *made_with == count) {
            return Ok(self.model.is_some());
        }
        match Pieces::of(self.instance, self.core.as_deref(), &self.detail, &self.stop) {
            Ok(Some(pieces)) => {
                self.stages.end("model", pieces.places.len(), self.costs.values.len());
                self.model = Some((self.model_of(pieces), count));
                Ok(true)
            }
            Ok(None) => Ok(false),
            Err(error) if error.kind() == ErrorKind::Limit && self.stop.deadline.is_some() => {
                self.hints.push(format!("the search was cut short: {error}"));
                self.is_full = true;
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }

    fn model_of(&self, Pieces { winds, places, weights, runs, is_exact }: Pieces) -> PieceModel {
        PieceModel {
            problem: MaxCoverage::new(winds, weights, self.costs.values.clone(), runs),
            places,
            is_exact,
        }
    }

    /// What some sites of the cover that was given cover.
    pub(in crate::questions) fn measure(&self, sites: Vec<SiteId>) -> MeasuredPlan {
        MeasuredPlan::new(self.instance, sites, self.few.as_ref().map(|few| &few.0), |_| 0.0)
    }

    /// The best that greed makes of the sites of one cover. It takes a few passes over the routes.
    fn greedy_plan(&mut self, budget: f64) -> Result<MeasuredPlan> {
        if let Some(routes) = self.instance.routes().filter(|_| self.few.is_none()) {
            self.few = self.few_sites(routes, budget)?;
        }
        let allowance = self.allowance(budget);
        let is_whole = self.is_whole();
        let Some((spans, problem)) = &mut self.few else {
            return Ok(MeasuredPlan::new(self.instance, self.required.clone(), None, |_| 0.0));
        };
        problem.left = allowance;
        let never = Stop::default();
        let search =
            CoverageSearch::new(problem, &self.required, is_whole, &Settings::default(), &never);
        let sites = search.best.clone();
        Ok(MeasuredPlan::new(self.instance, sites, Some(spans), |covered| OPTIMALITY_GAP * covered))
    }

    fn few_sites(
        &self,
        routes: &'a Routes,
        budget: f64,
    ) -> Result<Option<(Spans<'a>, MaxCoverage)>> {
        let never = Stop::default();
        let cover = self.cover.clone().unwrap_or_else(|| {
            let fits = |&site: &SiteId| self.instance.cost(site.index()) <= affordable(budget);
            let locator = Locator::new(routes, SiteId::all(routes.sites.len()).filter(fits));
            greedy::cover(&Spans::unstored(locator), 1, &[]).0
        });
        let spans = Spans::new(Locator::new(routes, cover), &never);
        let detail = Detail { rows: GREEDY_ROWS, plans: Vec::new() };
        let pieces = Pieces::of_routes(&spans, &detail, &never)?;
        Ok(pieces.map(|pieces| (spans, self.model_of(pieces).problem)))
    }

    /// The budget in working costs.
    pub(super) fn allowance(&self, budget: f64) -> f64 {
        let allowance = self.costs.to_working(affordable(budget));
        if self.costs.unit.is_some() { allowance.floor() } else { allowance }
    }

    /// Whether every plan covers a whole number.
    pub(super) fn is_whole(&self) -> bool {
        let are_whole = |weights: &[f64]| weights.iter().all(|weight| weight.fract() == 0.0);
        self.total < 1e15
            && self.instance.network().is_none_or(|network| {
                network.is_points() && network.weights().is_none_or(are_whole)
            })
    }

    pub(in crate::questions) fn coverage(
        &self,
        Outcome { plan, found, .. }: &Outcome,
    ) -> (Coverage, Status) {
        let covered = plan.covered.min(self.total);
        let [bound, proved_bound] =
            [found.bound, found.proved].map(|bound| bound.clamp(covered, self.total));
        let is_optimal = bound - covered <= OPTIMALITY_GAP * bound;
        let status = if is_optimal { Status::Optimal } else { Status::Feasible };
        (Coverage { covered, bound, proved_bound, total: self.total }, status)
    }

    /// What a certificate says of an outcome, and its plan.
    pub(in crate::questions) fn claim(
        &self,
        budget: f64,
        outcome: Outcome,
    ) -> (Budget, MeasuredPlan) {
        let (coverage, _) = self.coverage(&outcome);
        let Outcome { plan, found, places } = outcome;
        let claim = Budget {
            budget,
            sites: converted(&plan.sites),
            cost: sum(plan.sites.iter().map(|site| self.instance.cost(site.index()))),
            covered: coverage.covered,
            unproved_bound: (coverage.bound < coverage.proved_bound).then_some(coverage.bound),
            unit: self.costs.unit,
            places,
            steps: found.steps,
        };
        (claim, plan)
    }

    /// The stages and the hints of all its work.
    pub(in crate::questions) fn into_record(self) -> (Vec<Stage>, Vec<String>) {
        (self.stages.list, self.hints)
    }

    pub(super) fn report(self, budget: f64, outcome: Outcome) -> Result<Report> {
        let (coverage, status) = self.coverage(&outcome);
        let component = outcome.component();
        let (claim, plan) = self.claim(budget, outcome);
        let mut report =
            Report::of_sites(self.instance, &plan.sites, |_| Claim::Budget(claim.into()));
        if report.cost > Some(budget * (1.0 + 2.0 * BUDGET_TOLERANCE)) {
            return Err(failed_check());
        }
        plan.add_gaps(self.instance, &mut report);
        report.components = vec![component];
        report.status = status;
        report.coverage = Some(coverage);
        report.stop = self.stop.clone();
        (report.stages, report.hints) = self.into_record();
        Ok(report)
    }
}

/// Whether a plan covers enough, or a bound shows that none does, if that is all that matters.
pub(super) fn is_decided(settings: &Settings, [covered, bound]: [f64; 2]) -> bool {
    settings.enough.is_some_and(|enough| covered >= enough || bound <= enough)
}

/// What a plan may give up for fewer sites: nothing to speak of, and never its proof of optimality.
fn spare(covered: f64, bound: f64) -> f64 {
    match bound - covered <= OPTIMALITY_GAP * bound {
        true => (covered - bound * (1.0 - SPARE_SHARE * OPTIMALITY_GAP)).max(0.0),
        false => OPTIMALITY_GAP * covered,
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use proptest::prelude::*;
    use proptest::test_runner::TestRunner;

    use super::{Budgeting, Instance, Settings, Status, Stop};
    use crate::model::{Network, Question, Site, Wind};
    use crate::random::{Random, seeded};
    use crate::settings::Engine;
    use crate::verify::verify_answer;

    /// A zigzag with a dozen sites, in up to a dozen winds, in the plane or on the Earth.
    fn windy(random: &mut Random) -> Instance {
        let is_round = random.below(2) == 0;
        let mut point = || [random.fraction(), 40.0 + random.fraction()];
        let vertices = [point(), point(), point(), point()];
        let edges = [[0, 1], [1, 2], [2, 3]];
        let network = match is_round {
            true => Network::on_earth(crate::Earth::Wgs84, vertices, edges),
            false => Network::new(vertices, edges),
        };
        let radius = if is_round { 30e3 } else { 0.3 };
        let sites: Vec<_> =
            (0..12).map(|id| Site::new(id.to_string(), point(), radius).unwrap()).collect();
        let winds =
            (0..4 + random.below(9)).map(|_| Wind::new(360.0 * random.fraction(), 3.0).unwrap());
        Instance::new(network.unwrap(), sites).unwrap().with_winds(10.0, winds).unwrap()
    }

    #[test]
    fn relaxations_end_at_the_optimum_of_the_exact_table() {
        let refined = Cell::new(0);
        let trial = |seed| {
            let mut random = Random::new(seed);
            let instance = windy(&mut random);
            let budget = (1 + random.below(4)) as f64;
            let settings = Settings::default().engine(Engine::Search);
            let stop = Stop::default();
            let mut budgeting = Budgeting::new(&instance, &settings, stop.clone(), None);
            budgeting.detail.rows = 60;
            let outcome = budgeting.solve(budget, &settings, &stop, None, || Ok(None)).unwrap();
            refined.update(|count| count + usize::from(budgeting.detail.plans.len() > 1));
            let report = budgeting.report(budget, outcome).unwrap();
            let verdict = verify_answer(&instance, Question::Budget(budget), report.certificate());
            prop_assert_eq!([report.status(), verdict.unwrap().status()], [Status::Optimal; 2]);
            let exact = crate::questions::budget(&instance, budget, &settings).unwrap();
            let [found, expected] =
                [report, exact].map(|report| report.coverage().unwrap().covered);
            prop_assert!((found - expected).abs() <= 2e-9 * expected, "{found} for {expected}");
            Ok(())
        };
        TestRunner::new(seeded(60)).run(&any::<u64>(), trial).unwrap();
        assert!(refined.get() > 10, "{refined:?}");
    }
}
