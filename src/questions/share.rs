//! The cheapest sites that cover a share of everything.
//!
//! One budget after another is tried, each only until it is known whether it covers enough. The proof is that of the
//! highest which does not.

use super::budget::{Budgeting, MeasuredPlan};
use super::{refuse_region, within};
use crate::certificate::{Claim, ShareClaim};
use crate::control::Emitter;
use crate::dispatch::on_threads;
use crate::error::{Error, Result};
use crate::geometry::Spans;
use crate::model::{Demand, Id, Instance, OPTIMALITY_GAP, SiteId, converted, sum};
use crate::report::{Component, Report, Status};
use crate::rows::{Pieces, greedy};
use crate::settings::Settings;
use crate::solver::objective::Costs;
use crate::spelling::option;

/// A plan may fall short of its share by this part of it, and a budget that is tried is this much below a cost.
const HAIR: f64 = OPTIMALITY_GAP / 2.0;

/// Once the bounds are within this share of each other, every other try is a hair below the best plan.
const CLOSE: f64 = 0.002;

/// The share of the time left that one try may take.
const TIME_SHARE: f64 = 0.4;

/// The cheapest sites that cover this share of the length or the weight, as a [`budget`](super::budget) measures it.
///
/// The share is above 0 and at most 1, which is the plain question. The report has the share that is
/// [covered](Report::covered_share), and lists what is left as [`uncovered`](Report::uncovered). It is infeasible if all
/// sites together cover less.
///
/// ```
/// use routecover::{Instance, SetCover, Settings, questions};
///
/// let instance = Instance::from(SetCover::new([[0], [0], [0], [1]], [2.0, 1.0])?);
/// let report = questions::share(&instance, 0.7, &Settings::default())?;
/// assert_eq!((report.cost(), report.covered_share()), (Some(2.0), Some(0.75)));
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn share(instance: &Instance, share: f64, settings: &Settings) -> Result<Report> {
    if !(share > 0.0 && share <= 1.0) {
        return Err(Error::input(format!(
            "the share is {share}; it must be above 0 and at most 1, so 95% is 0.95"
        )));
    } else if share == 1.0 {
        return crate::solve(instance, settings);
    }
    refuse_region(instance, option!(share))?;
    on_threads(instance, settings, || cheapest(instance, share, settings))
}

fn cheapest(instance: &Instance, share: f64, settings: &Settings) -> Result<Report> {
    let stop = settings.start();
    let mut emitter = Emitter::new(settings.observer.clone());
    let total = Pieces::total(instance);
    let enough = share * total * (1.0 - HAIR);
    let cost_of =
        |plan: &MeasuredPlan| sum(plan.sites.iter().map(|site| instance.cost(site.index())));
    let trimmed = |sites| {
        MeasuredPlan::new(instance, sites, None, |covered| (covered - share * total).max(0.0))
    };
    let unit = Costs::of(instance.costs().collect()).unit;
    let first = full_cover(instance);
    let mut budgeting = Budgeting::new(instance, settings, stop.clone(), Some(first.clone()));
    let mut best = trimmed(first);
    let is_feasible = best.covered >= enough;

    // No plan costs less than the first of these, and none was found below the second.
    let paid = sum(instance.required().map(|site| instance.cost(site)));
    let (mut bound, mut floor) = (paid, paid);
    let (mut below, mut proved) = (None, paid);
    let mut components: Vec<Component> = Vec::new();
    let mut was_hair = false;
    while !stop.is_due() || !is_feasible {
        let cost = if is_feasible { cost_of(&best) } else { 2.0 * sum(instance.costs()) };
        let wanted = cost * (1.0 - settings.gap.max(OPTIMALITY_GAP));
        if is_feasible && bound >= wanted {
            break;
        }
        // Where tries ran out of their time, one with all that is left goes for the bound.
        let is_last = floor >= wanted || !is_feasible;
        was_hair = !was_hair && floor > cost * (1.0 - CLOSE);
        let middle = match (is_last, was_hair) {
            (true, _) if is_feasible => bound.midpoint(floor),
            (true, _) | (_, true) => cost,
            _ => floor.midpoint(cost),
        };
        let level = unit.map_or(middle, |unit| (middle / unit - 1e-6).ceil() * unit).min(cost);
        let budget = (level * (1.0 - HAIR)).max(paid);
        let own = within(settings, &stop, if is_last { 1.0 } else { TIME_SHARE });
        let own = Settings { enough: Some(enough), gap: 0.0, observer: None, ..own };
        let outcome = budgeting.solve(budget, &own, &own.start(), None, || Ok(None))?;
        components.push(outcome.component());
        let coverage = budgeting.coverage(&outcome).0;
        if coverage.covered >= enough {
            best = trimmed(outcome.plan.sites);
            floor = floor.min(cost_of(&best));
        } else {
            let refutes = |most: f64| most < share * total * (1.0 - HAIR / 2.0);
            floor = floor.max(level);
            bound = bound.max(if refutes(coverage.bound) { level } else { 0.0 });
            if refutes(coverage.proved_bound) && budget >= proved {
                (below, proved) = (Some(budgeting.claim(budget, outcome).0), level);
            }
        }
        emitter
            .emit(Some(cost_of(&best)), components.iter().map(|part| part.nodes).sum(), || bound);
        if !is_feasible || (is_last && bound < level && cost_of(&best) >= cost) {
            break;
        }
    }

    let unproved_bound = (is_feasible && bound > proved).then_some(bound);
    let claim = |plan| Claim::Share(Box::new(ShareClaim { share, plan, unproved_bound, below }));
    let mut report = match is_feasible {
        true => Report::of_sites(instance, &best.sites, |cost| {
            claim(Some((converted(&best.sites), cost)))
        }),
        false => Report::new(instance, claim(None)),
    };
    if let Some(cost) = report.cost {
        (report.lower_bound, report.proved_bound) = (Some(bound.min(cost)), Some(proved.min(cost)));
        report.status =
            if cost - bound <= OPTIMALITY_GAP * cost { Status::Optimal } else { Status::Feasible };
    }
    report.covered = Some([best.covered.min(total), total]);
    best.add_gaps(instance, &mut report);
    let nodes = components.iter().map(|part| part.nodes).sum();
    report.components.extend(components.pop().map(|last| Component { nodes, ..last }));
    (report.stages, report.hints) = budgeting.into_record();
    report.stop = stop;
    Ok(report)
}

/// Sites that cover all that can be covered.
fn full_cover(instance: &Instance) -> Vec<SiteId> {
    match &instance.demand {
        Demand::Routes(routes) => {
            greedy::cover(&Spans::unstored(crate::geometry::Locator::all(routes)), 1, &[]).0
        }
        Demand::Matrix { .. } => SiteId::all(instance.site_count()).collect(),
    }
}
