//! Coverage against budget, up to the full cover.

use std::time::{Duration, Instant};

use super::budget::Budgeting;
use super::{check_budget, refuse_region, within};
use crate::dispatch::on_threads;
use crate::error::Result;
use crate::model::{Id, Instance, SiteId, sum};
use crate::report::{Coverage, Report, Status};

use crate::settings::Settings;
use crate::solver::objective::Costs;

/// The most steps from the least budget to that of the full cover.
const STEPS: f64 = 20.0;

/// The share of a time limit that the full cover may take.
const FULL_SHARE: f64 = 0.25;

/// Past a limit, the other budgets get greedy plans, as many as fit into this time.
const OVERTIME: Duration = Duration::from_millis(400);

/// What a range of budgets covers.
#[derive(Clone, Debug)]
pub struct Curve {
    points: Vec<CurvePoint>,
    full: Report,
}

/// One budget of a [`Curve`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The most that the sites may cost.
    pub budget: f64,
    /// The chosen sites, as ascending indices into the instance.
    pub sites: Vec<usize>,
    /// What they cost.
    pub cost: f64,
    /// What they cover, and the bound.
    pub coverage: Coverage,
    /// Whether a limit kept the two apart.
    pub status: Status,
}

impl Curve {
    /// The budgets, ascending.
    pub fn points(&self) -> &[CurvePoint] {
        &self.points
    }

    /// The cheapest cover of all that can be covered, whose cost is the last budget.
    pub fn full_cover(&self) -> &Report {
        &self.full
    }
}

/// The most that each of a range of budgets covers: from the cost of the required sites to that of the
/// full cover, in at most twenty steps. A time limit is shared among them, and may leave some out.
///
/// ```
/// use routecover::{Instance, SetCover, Settings, questions};
///
/// let instance = Instance::from(SetCover::new([[0], [0], [1]], [1.0, 1.0])?);
/// let curve = questions::curve(&instance, &Settings::default())?;
/// assert!(curve.points().iter().map(|point| point.coverage.covered).eq([0.0, 2.0, 3.0]));
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn curve(instance: &Instance, settings: &Settings) -> Result<Curve> {
    refuse_region(instance, "a curve of budgets")?;
    check_budget(0.0, settings)?;
    on_threads(instance, settings, || {
        let stop = settings.start();
        let mut full =
            crate::solve(instance, &within(settings, &stop, FULL_SHARE).allow_gaps(true))?;
        let cover: Vec<SiteId> = full.sites.iter().map(|&site| SiteId::new(site)).collect();
        let budgets = budgets(instance, full.cost.unwrap_or(0.0));
        let mut budgeting = Budgeting::new(instance, settings, stop.clone(), Some(cover.clone()));
        let mut points = Vec::new();
        let mut known = None;
        let mut done = 0;
        let mut overtime = OVERTIME;
        while let Some(&budget) = budgets.get(done) {
            let overdue_since = stop.is_due().then(Instant::now);
            let own = within(settings, &stop, 1.0 / (budgets.len() - done) as f64).proof_memory(0);
            if done + 1 == budgets.len() {
                known = Some(budgeting.measure(cover.clone()));
            }
            let outcome = budgeting.solve(budget, &own, &own.start(), known, || Ok(None))?;
            let (coverage, status) = budgeting.coverage(&outcome);
            let sites: Vec<usize> = outcome.plan.sites.iter().map(|&site| site.index()).collect();
            let cost = sum(sites.iter().map(|&site| instance.cost(site)));
            points.push(CurvePoint { budget, sites, cost, coverage, status });
            known = Some(outcome.plan);
            let took = overdue_since.map_or(Duration::ZERO, |since| since.elapsed());
            overtime = overtime.saturating_sub(took);
            done += stride(budgets.len() - done - 1, took, overtime);
        }
        full.hints.append(&mut budgeting.hints);
        Ok(Curve { points, full })
    })
}

/// How far to go on, so that the budgets which are `left` are sampled evenly within the `overtime`, if
/// each takes as long as the last `took`. The last is never passed over.
fn stride(left: usize, took: Duration, overtime: Duration) -> usize {
    let affordable = (overtime.as_micros() / took.as_micros().max(1)).max(1);
    (left as u128).div_ceil(affordable).max(1) as usize
}

/// Whole multiples of the costs' unit, if they have one.
fn budgets(instance: &Instance, full: f64) -> Vec<f64> {
    let least = sum(instance.required().map(|site| instance.cost(site)));
    let step = (full - least) / STEPS;
    let step = Costs::of(instance.costs().collect())
        .unit
        .map_or(step, |unit| (step / unit - 1e-9).ceil().max(1.0) * unit);
    let budgets = (0..STEPS as u32).map(|count| least + f64::from(count) * step);
    budgets.filter(|&budget| budget < full * (1.0 - 1e-9)).chain([full]).collect()
}
