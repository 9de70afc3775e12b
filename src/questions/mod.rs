//! What planners ask next: what happens when a site closes, what a budget buys, and what range it needs.
//!
//! Each answer is a [`Report`], whose certificate [`verify_answer`](crate::verify::verify_answer) checks.
//!
//! ```
//! use routecover::{Instance, Network, Settings, Site, questions};
//!
//! let network = Network::new([[0.0, 0.0], [12.0, 0.0]], [[0, 1]])?;
//! let sites = [3.0, 4.0, 8.0, 9.0].map(|x| Site::new(format!("at {x}"), [x, 0.0], 4.0).unwrap());
//! let (instance, settings) = (Instance::new(network, sites)?, Settings::default());
//!
//! assert_eq!(questions::backup(&instance, 1, &settings)?.cost(), Some(4.0));
//! let coverage = questions::budget(&instance, 1.0, &settings)?.coverage().unwrap();
//! assert_eq!(coverage.covered.round(), 8.0);
//! let least = questions::least_radius(&instance, 2.0, &settings)?.least_radius().unwrap();
//! assert!((least.radius - 3.0).abs() < 1e-5);
//! # Ok::<(), routecover::Error>(())
//! ```

mod curve;
mod radius;

pub use curve::{Curve, CurvePoint, curve};
pub use radius::least_radius;

use crate::control::Stop;
use crate::dispatch::on_threads;
use crate::error::{Error, Result};
use crate::model::{Instance, Question, affordable, check_amount};
use crate::report::Report;
use crate::run::{self, Budgeting, Run};
use crate::settings::Settings;

/// Answers any question, by [`solve`](crate::solve) or the function of its name here.
pub fn answer(instance: &Instance, question: Question, settings: &Settings) -> Result<Report> {
    match question {
        Question::Cheapest => crate::solve(instance, settings),
        Question::Backup(spares) => backup(instance, spares, settings),
        Question::Budget(cost) => budget(instance, cost, settings),
        Question::LeastRadius(cost) => least_radius(instance, cost, settings),
    }
}

/// The cheapest sites that still cover every point when any `spares` of them close.
///
/// So each point needs one site more than that. Where too few reach, the report is infeasible, and says
/// where and [how many do](crate::Stretch::reached_by). With [`Settings::allow_gaps`] such a point
/// needs all that reach it.
pub fn backup(instance: &Instance, spares: usize, settings: &Settings) -> Result<Report> {
    crate::limits::check("spare sites", spares, crate::limits::COUNT)?;
    match spares {
        0 => crate::solve(instance, settings),
        _ => on_threads(settings, || run::backup(Run::new(instance, settings), spares as u32)),
    }
}

/// The sites that cover most for at most this cost, the required ones included.
///
/// The report has the [`coverage`](Report::coverage), and lists what is left as
/// [`uncovered`](Report::uncovered). It is infeasible only if the required sites cost more. With
/// [`Engine::Auto`](crate::Engine::Auto), HiGHS may finish a long search, and its bound is not proved.
pub fn budget(instance: &Instance, cost: f64, settings: &Settings) -> Result<Report> {
    let cost = check_budget(cost, settings)?;
    on_threads(settings, || {
        let stop = settings.start();
        let full_cover = || {
            let report = decide(
                instance,
                cost,
                &settings.clone().allow_gaps(true).proof_memory(0),
                &stop,
                0.5,
            )?;
            Ok(is_within(&report, cost).then_some(report.sites))
        };
        match run::unaffordable(instance, cost, false) {
            Some(report) => Ok(report),
            None => {
                Budgeting::new(instance, &stop)?.solve(cost, (settings, &stop), None, full_cover)
            }
        }
    })
}

fn check_budget(cost: f64, settings: &Settings) -> Result<f64> {
    if settings.upper_bound.is_some() {
        return Err(Error::input(
            "an upper bound on the cost has no meaning where the cost is given as a budget",
        ));
    }
    check_amount("budget", cost)
}

/// Solves just until it is known whether a cover is within the budget, in at most a `share` of the
/// time that is left.
fn decide(
    instance: &Instance,
    budget: f64,
    settings: &Settings,
    stop: &Stop,
    share: f64,
) -> Result<Report> {
    let threshold = Some(affordable(budget));
    crate::solve(
        instance,
        &Settings { threshold, gap: 0.0, observer: None, ..within(settings, stop, share) },
    )
}

/// The settings with a `share` of the time that is left.
fn within(settings: &Settings, stop: &Stop, share: f64) -> Settings {
    Settings { time_limit: stop.time_left().map(|left| left.mul_f64(share)), ..settings.clone() }
}

fn is_within(report: &Report, budget: f64) -> bool {
    report.cost.is_some_and(|cost| cost <= affordable(budget))
}
