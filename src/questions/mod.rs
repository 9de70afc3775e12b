//! What planners ask next: what happens when a site closes, what a budget buys, what range it needs, what a
//! share costs, which sites matter, and how much of an earlier plan can stay.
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

mod backup;
mod budget;
pub(crate) mod cheapest;
mod curve;
mod importance;
mod keep;
mod model;
mod radius;
mod reduce;
mod report;
mod run;
mod share;
#[cfg(test)]
mod tests;

pub use backup::backup;
pub use budget::budget;
pub use curve::{Curve, CurvePoint, curve};
pub use importance::{CostRange, Importance, Role, importance};
pub use keep::{Changes, keep};
pub(crate) use model::Model;
pub use radius::least_radius;
pub(crate) use reduce::reduce;
pub(crate) use report::report;
pub(crate) use run::Run;
pub use share::share;

use crate::certificate::Claim;
use crate::control::Stop;
use crate::error::{Error, Result};
use crate::model::{Instance, Question, affordable, check_amount, sum};
use crate::report::Report;
use crate::settings::Settings;

/// Answers any question, by [`solve`](crate::solve) or the function of its name here.
pub fn answer(instance: &Instance, question: Question, settings: &Settings) -> Result<Report> {
    match question {
        Question::Cheapest => crate::solve(instance, settings),
        Question::Backup(spares) => backup(instance, spares, settings),
        Question::Budget(cost) => budget(instance, cost, settings),
        Question::LeastRadius(cost) => least_radius(instance, cost, settings),
        Question::Share(part) => share(instance, part, settings),
    }
}

/// The report that no plan is within the budget, if that is so. For a `least_radius` a plan needs a site.
fn unaffordable(instance: &Instance, budget: f64, least_radius: bool) -> Option<Report> {
    let limit = affordable(budget);
    let required = sum(instance.required().map(|site| instance.cost(site)));
    let has_none = required > limit || (least_radius && instance.costs().all(|cost| cost > limit));
    has_none.then(|| Report::new(instance, Claim::Unaffordable { budget, least_radius }))
}

/// The sites that each point needs in a report of this instance. It must be that of a cover, for `what` is asked.
fn need_of(instance: &Instance, report: &Report, what: &str) -> Result<usize> {
    crate::plan::check_report(instance, report)?;
    match report.question() {
        Question::Cheapest => Ok(1),
        Question::Backup(spares) => Ok(spares + 1),
        other => Err(Error::input(format!(
            "{what} is for the cheapest cover or a backup, and not for {other}"
        ))),
    }
}

fn refuse_region(instance: &Instance, what: impl std::fmt::Display) -> Result<()> {
    instance.network().map_or(Ok(()), |network| network.refuse_region(what))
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
