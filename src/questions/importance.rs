//! Whether each site is in every cheapest plan, in some or in none, and what it costs to forbid it or to force it.

use std::sync::Mutex;

use serde::Serialize;

use super::{Model, Run, need_of};
use crate::control::lock;
use crate::dispatch::on_threads;
use crate::error::Result;
use crate::model::{Id, Instance, Matrix, OPTIMALITY_GAP, SiteId};
use crate::report::Report;
use crate::rows::{Demands, RouteRows};
use crate::settings::Settings;
use crate::solver::on_demand::RowSource;
use crate::solver::{Inquiry, Problem, is_settled};

/// The cheapest plans that a site is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// Every plan without it costs more, or there is none.
    Every,
    /// One cheapest plan has it, and another does not.
    Some,
    /// Every plan with it costs more.
    None,
    /// A limit came before that was known.
    Unknown,
}

/// The least cost of some kind of plan, or bounds on it if a limit came first. If there is no such plan, both are
/// infinite. If none was found in time, `high` alone is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CostRange {
    /// No such plan costs less.
    pub low: f64,
    /// One costs this.
    pub high: f64,
}

impl CostRange {
    /// The least cost, if it is known.
    pub fn exact(&self) -> Option<f64> {
        (self.low == self.high).then_some(self.high)
    }
}

/// What depends on one site.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Importance {
    /// The cheapest plans that it is in.
    pub role: Role,
    /// The cheapest plan without it. A required site has none, nor has one that alone reaches some point.
    pub cost_without: CostRange,
    /// The cheapest plan with it.
    pub cost_with: CostRange,
}

/// The importance of each site, given the report of a [cheapest cover](crate::solve) or a [backup](super::backup).
/// There are none if that is infeasible. The figures are the solver's own, and no certificate holds them.
///
/// ```
/// use routecover::questions::{Role, importance};
/// use routecover::{Instance, SetCover, Settings};
///
/// let instance = Instance::from(SetCover::new([vec![0, 1, 3], vec![2, 3]], [1.0, 1.0, 1.0, 5.0])?);
/// let report = routecover::solve(&instance, &Settings::default())?;
/// let sites = importance(&instance, &report, &Settings::default())?;
/// assert!(sites.iter().map(|site| site.role).eq([Role::Some, Role::Some, Role::Every, Role::None]));
/// assert_eq!(sites[2].cost_without.exact(), Some(5.0));
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn importance(
    instance: &Instance,
    report: &Report,
    settings: &Settings,
) -> Result<Vec<Importance>> {
    let need = need_of(instance, report, "the importance of sites")?;
    let Some((cost, bound)) = report.cost.zip(report.lower_bound) else { return Ok(Vec::new()) };
    let settings = &Settings { on_demand: Some(false), ..settings.clone() };
    on_threads(instance, settings, || {
        let mut run = Run::new(instance, settings, need);
        let (costs, stop) = (run.costs.values.clone(), run.stop.clone());
        let cover: Vec<SiteId> = report.sites.iter().map(|&site| SiteId::new(site)).collect();
        // An optimum counts as its own bound, or no cost that is built on it could be exact.
        let least = match is_settled([bound, cost]) {
            true => crate::solver::objective::total(&costs, &cover),
            false => run.objective.proved(run.costs.to_working(bound)),
        };
        let inquiry = Inquiry::new((&costs, run.objective), &cover, least, &stop);
        let mut model = Model::new(&run);
        if model.region.is_some() {
            narrow_on_demand(&inquiry, &run, &model, &cover);
        } else if let Some(problem) = model.rows(&mut run)? {
            inquiry.narrow(problem, &run.required, None);
        }
        let range = |[low, high]: [f64; 2]| {
            let [low, high] = [if is_settled([low, high]) { high } else { low }, high]
                .map(|x| run.costs.to_real(x));
            CostRange { low, high }
        };
        let best = [run.costs.to_real(least), cost];
        let of_site = |ranges: [[f64; 2]; 2]| {
            let [cost_without, cost_with] = ranges.map(range);
            Importance { role: role([cost_without, cost_with], best), cost_without, cost_with }
        };
        Ok(inquiry.into_ranges().into_iter().map(of_site).collect())
    })
}

/// The cheapest plan costs between `least` and `most`.
fn role([without, with]: [CostRange; 2], [least, most]: [f64; 2]) -> Role {
    let is_dearer = |range: CostRange| range.low > most * (1.0 + OPTIMALITY_GAP);
    let is_as_cheap = |range: CostRange| range.high <= least * (1.0 + OPTIMALITY_GAP);
    match [is_dearer(without), is_dearer(with), is_as_cheap(without) && is_as_cheap(with)] {
        [true, ..] => Role::Every,
        [_, true, _] => Role::None,
        [.., true] => Role::Some,
        _ => Role::Unknown,
    }
}

/// A region has no list of all its rows. So the holes of each round's covers are rows of the next.
fn narrow_on_demand(inquiry: &Inquiry, run: &Run, model: &Model, cover: &[SiteId]) -> Option<()> {
    let demands = Demands { need: run.need, has_gaps: model.has_gaps(), is_crowded: false };
    let source =
        RouteRows::new((model.spans.as_ref()?, model.region.as_ref()), demands, cover, &run.stop);
    let all: Vec<SiteId> = SiteId::all(run.costs.values.len()).collect();
    let mut listed = source.all_rows(&all, &run.stop)?;
    loop {
        let holes = Mutex::new(Vec::new());
        let judge = |sites: &[SiteId]| {
            let found = source.holes(sites, &run.stop);
            let is_cover = found.is_empty() && !run.stop.is_due();
            lock(&holes).extend(found);
            is_cover
        };
        let matrix =
            Matrix { columns: listed.lists.transpose(all.len()), rows: listed.lists.clone() };
        let problem = Problem::new(matrix, listed.needs.clone(), run.costs.values.clone());
        inquiry.narrow(problem, &run.required, Some(&judge));
        let holes = std::mem::take(&mut *lock(&holes));
        holes.first().filter(|_| !run.stop.is_due())?;
        for row in holes {
            let runs = row.runs.iter().map(|&[first, end]| first as usize..end as usize);
            let mut sites: Vec<SiteId> =
                runs.flat_map(|run| &source.order()[run]).copied().collect();
            sites.sort_unstable();
            listed.push(sites, &row);
        }
    }
}
