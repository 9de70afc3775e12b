//! The most that a budget covers.

mod measured;
mod places;
mod rounds;
mod screen;
mod screening;

pub(super) use measured::MeasuredPlan;
pub(super) use rounds::Budgeting;

use super::{check_budget, decide, is_within, refuse_region, unaffordable};
use crate::dispatch::on_threads;
use crate::error::Result;
use crate::model::{Id, Instance, SiteId};
use crate::report::Report;
use crate::settings::{Fixing, Settings};
use crate::solver::{Handover, Strategy};
use crate::spelling::option;

/// The share of the time left that the search for a full cover within the budget may take.
const FULL_SHARE: f64 = 0.5;

/// The sites that cover most for at most this cost, the required ones included.
///
/// The report has the [`coverage`](Report::coverage), and lists what is left as
/// [`uncovered`](Report::uncovered). It is infeasible only if the required sites cost more. With
/// [`Engine::Auto`](crate::Engine::Auto), HiGHS may finish a long search, and its bound is not proved.
pub fn budget(instance: &Instance, cost: f64, settings: &Settings) -> Result<Report> {
    refuse_region(
        instance,
        format_args!("{} without {}", option!(budget), option!(least_radius = true)),
    )?;
    let cost = check_budget(cost, settings)?;
    on_threads(instance, settings, || {
        if let Some(report) = unaffordable(instance, cost, false) {
            return Ok(report);
        }
        let stop = settings.start();
        let full_cover = || {
            let settings = settings.clone().allow_gaps(true).proof_memory(0);
            let report = decide(instance, cost, &settings, &stop, FULL_SHARE)?;
            let sites = report.sites.iter().map(|&site| SiteId::new(site));
            Ok(is_within(&report, cost).then(|| sites.collect()))
        };
        let mut budgeting = Budgeting::new(instance, settings, stop.clone(), None);
        let outcome = budgeting.solve(cost, settings, &stop, None, full_cover)?;
        budgeting.hints.extend(idle_settings(settings));
        budgeting.report(cost, outcome)
    })
}

/// Hints for the settings that a budget has no use for.
fn idle_settings(settings: &Settings) -> impl Iterator<Item = String> {
    let is_baseline = Strategy::new(settings, 1).handover == Handover::AtOnce;
    let idle = [
        (option!(fixing), settings.fixing != Fixing::Auto && !is_baseline),
        (option!(no_structure = true), !settings.use_structure),
        (option!(allow_gaps = true), settings.allow_gaps),
    ];
    let idle = idle.into_iter().filter(|(_, is_set)| *is_set);
    idle.map(|(option, _)| format!("{option} has no effect on what a budget covers"))
}
