//! How well the sites cover when all of them are open.

use super::{Model, Run, report};
use crate::control::Stop;
use crate::dispatch::on_threads;
use crate::error::Result;
use crate::geometry::region::{Reached, Region, area_of};
use crate::geometry::{Spans, shortfalls};
use crate::model::{Demand, Id, Instance, Network, Routes, SiteId, Stretch, sum};
use crate::plan;
use crate::report::{Audit, Report, Status};
use crate::rows::{Pieces, open_points};
use crate::settings::Settings;
use crate::solver::Answer;

/// Measures what all the sites cover together, when any `spares` of them may close. Nothing is chosen.
///
/// The report has all the sites, the [figures](Report::audit), and the gaps, each with its
/// [worst point](crate::Stretch::worst). It is feasible if there are none, and else infeasible. Its certificate
/// proves either, and nothing about the cost. Of the settings only the threads and the limits count, and a limit
/// only cuts short the causes of gaps and the outlines of holes.
///
/// ```
/// use routecover::{Instance, Network, Settings, Site, questions};
///
/// let network = Network::new([[0.0, 0.0], [10.0, 0.0]], [[0, 1]])?;
/// let sites = [Site::new("west", [0.0, 0.0], 4.0)?, Site::new("east", [10.0, 0.0], 4.0)?];
/// let report = questions::audit(&Instance::new(network, sites)?, 0, &Settings::default())?;
/// let audit = report.audit().unwrap();
/// assert!((audit.covered_share() - 0.8).abs() < 1e-6);
/// assert_eq!((audit.least_depth(), audit.worst().unwrap().place()), (0, &[5.0, 0.0][..]));
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn audit(instance: &Instance, spares: usize, settings: &Settings) -> Result<Report> {
    crate::limits::check("spare sites", spares, crate::limits::COUNT)?;
    on_threads(instance, settings, || {
        let (stop, unlimited) = (settings.start(), Settings::default());
        let mut run = Run::new(instance, &unlimited, spares + 1);
        let model = Model::new(&run);
        let least_depth = least_depth(instance, &model, run.need);
        let all: Vec<SiteId> = SiteId::all(instance.site_count()).collect();
        run.stop = stop;
        let mut report = report(run, model, Some(Answer::unproved(all)))?;
        report.sites = (0..instance.site_count()).collect();
        report.ids = instance.ids().map(str::to_owned).collect();
        report.cost = Some(sum(instance.costs()));
        (report.lower_bound, report.proved_bound) = (None, None);
        if report.status == Status::Optimal {
            report.status = Status::Feasible;
        }
        let worst = (instance.routes())
            .and_then(|routes| plan::worst(routes, &mut report.uncovered, &mut report.holes));
        let covered_share = (1.0 - missed_share(instance, &report)).clamp(0.0, 1.0);
        report.audit = Some(Audit { covered_share, least_depth, worst });
        Ok(report)
    })
}

fn least_depth(instance: &Instance, model: &Model, need: usize) -> usize {
    let Some(spans) = &model.spans else {
        let rows = instance.matrix().into_iter().flat_map(|problem| problem.rows.iter());
        return rows.map(<[_]>::len).min().unwrap_or(0);
    };
    let in_gaps = model.gaps.iter().map(|gap| gap.reached_by).min();
    let on_lines = in_gaps.unwrap_or_else(|| least_on_lines(spans, need));
    model.region.as_ref().map_or(on_lines, |region| least_inside(region, spans, on_lines))
}

/// It is known to be at least the `floor`.
fn least_on_lines(spans: &Spans, floor: usize) -> usize {
    let mut least = spans.locator.routes.sites.len();
    for leg in 0..spans.len() {
        if least <= floor {
            break;
        }
        let short = shortfalls(&*spans.enough_of(leg, least, None), least);
        least = short.iter().map(|short| short.depth).fold(least, usize::min);
    }
    least
}

/// Looks for a point with fewer sites than the `least` so far, until there is none.
fn least_inside(region: &Region, spans: &Spans, mut least: usize) -> usize {
    let winds: Vec<Reached> = Reached::in_each_wind(region, &spans.locator).collect();
    while least > 0 {
        let depths = open_points(region, &spans.locator, least, None, 16).into_iter();
        let depths = depths.map(|(wind, point)| {
            let mut depth = 0;
            winds[wind].at(point, |_| true, |places| depth += places.len());
            depth
        });
        let Some(depth) = depths.min() else { break };
        least = depth.min(least - 1);
    }
    least
}

fn missed_share(instance: &Instance, report: &Report) -> f64 {
    match &instance.demand {
        Demand::Matrix { problem, .. } => {
            report.uncovered_rows.len() as f64 / problem.rows.len().max(1) as f64
        }
        Demand::Routes(routes) if report.holes.is_empty() => {
            missed_weight(&routes.network, &report.uncovered)
        }
        Demand::Routes(routes) => missed_area(routes, report.uncovered_area(), &report.stop),
    }
}

/// Where nothing has any weight, each segment counts as one.
fn missed_weight(network: &Network, gaps: &[Stretch]) -> f64 {
    if gaps.is_empty() {
        return 0.0;
    }
    let share = |weight: &dyn Fn(usize) -> f64| {
        let missed = gaps.iter().map(|gap| (gap.range[1] - gap.range[0]) * weight(gap.segment));
        let total = sum((0..network.segment_count()).map(weight));
        (total > 0.0).then(|| sum(missed) / total)
    };
    share(&|segment| Pieces::weight(network, segment)).or_else(|| share(&|_| 1.0)).unwrap_or(0.0)
}

fn missed_area(routes: &Routes, missed: f64, stop: &Stop) -> f64 {
    let total = area_of(routes, stop);
    if total > missed { missed / total } else { 1.0 }
}
