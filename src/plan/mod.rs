//! The questions that follow a solve: where the gaps are, what would close them, what depends
//! on each chosen site, and where to go from each stretch.

mod bisection;
mod diversion;
mod flown;
mod footprint;
mod mileposts;
mod nearest;
mod obstacles;
mod passage;
mod ranking;
mod remedy;
mod section;
mod shared;
mod sole;
#[cfg(test)]
mod tests;
mod worst;

pub(crate) use bisection::Bisection;
pub use diversion::{Diversion, Landing};
pub(crate) use footprint::footprints;
pub(crate) use mileposts::Mileposts;
pub(crate) use nearest::unit_vector;
pub(crate) use obstacles::{diagnose, trespasses};
pub use remedy::Remedy;
pub use section::{RoutePart, Section};
pub(crate) use shared::length_once;
pub(crate) use worst::worst;

use crate::control::Stop;
use crate::error::{Error, Result};
use crate::model::{Instance, Question};
use crate::report::Report;

/// What no site reaches, by route, the route with the most first.
///
/// Like the other functions here, it gives nothing for a plain matrix, and fails if the report is
/// of another instance.
///
/// ```
/// # use routecover::{Instance, Network, Settings, Site, plan};
/// let network = Network::new([[0.0, 0.0], [10.0, 0.0]], [[0, 1]])?;
/// let instance = Instance::new(network, [Site::new("depot", [0.0, 0.0], 3.0)?])?;
/// let report = routecover::solve(&instance, &Settings::default().allow_gaps(true))?;
/// assert_eq!(plan::gaps(&instance, &report)?[0].sections()[0].end(), [10.0, 0.0]);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn gaps(instance: &Instance, report: &Report) -> Result<Vec<RoutePart>> {
    check_report(instance, report)?;
    let by_route = |network| section::by_route(network, report.uncovered().to_vec());
    Ok(instance.network().map(by_route).unwrap_or_default())
}

/// The least enlargement of the reaches that leaves no gap and no hole, rounded up to four digits. For a glide it
/// is the climb or the ratio that would do.
///
/// `None` if there is no gap or no site, if a reach is an area or a caller's own set, or if no
/// enlargement helps, and for any question but the plain one. In a wind above the airspeed it is one that works, but perhaps not the least.
///
/// ```
/// # use routecover::{Instance, Network, Settings, Site, plan};
/// let network = Network::new([[0.0, 0.0], [10.0, 0.0]], [[0, 1]])?;
/// let instance = Instance::new(network, [Site::new("depot", [0.0, 0.0], 3.0)?])?;
/// let report = routecover::solve(&instance, &Settings::default().allow_gaps(true))?;
/// assert_eq!(plan::remedy(&instance, &report)?, Some(plan::Remedy::Radius(10.0)));
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn remedy(instance: &Instance, report: &Report) -> Result<Option<Remedy>> {
    remedy_until(instance, report, &Stop::default())
}

/// The same, but `None` if stopped.
pub(crate) fn remedy_until(
    instance: &Instance,
    report: &Report,
    stop: &Stop,
) -> Result<Option<Remedy>> {
    check_report(instance, report)?;
    Ok(instance
        .routes()
        .filter(|_| report.question() == Question::Cheapest)
        .filter(|_| !report.uncovered().is_empty() || !report.holes().is_empty())
        .and_then(|routes| remedy::find(routes, report.uncovered(), stop)))
}

/// For each chosen site, in the report's order, what no other chosen site covers.
///
/// ```
/// # use routecover::{Instance, Network, Settings, Site, plan};
/// let network = Network::new([[0.0, 0.0], [10.0, 0.0]], [[0, 1]])?;
/// let instance = Instance::new(network, [Site::new("depot", [0.0, 0.0], 3.0)?])?;
/// let report = routecover::solve(&instance, &Settings::default().allow_gaps(true))?;
/// assert_eq!(plan::sole_cover(&instance, &report)?[0][0].length().round(), 3.0);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn sole_cover(instance: &Instance, report: &Report) -> Result<Vec<Vec<RoutePart>>> {
    check_report(instance, report)?;
    Ok(report
        .subject(instance)
        .routes()
        .map(|routes| sole::find(routes, report.sites()))
        .unwrap_or_default())
}

/// The table of which of the report's sites to go to, by route, wind and mark. Its rows run from end to end
/// of each route, and those of gaps have no site. It is empty if the report is infeasible, unless of an audit.
///
/// ```
/// # use routecover::{Instance, Network, Settings, Site, plan};
/// let network = Network::new([[0.0, 0.0], [10.0, 0.0]], [[0, 1]])?;
/// let instance = Instance::new(network, [Site::new("depot", [0.0, 0.0], 3.0)?])?;
/// let report = routecover::solve(&instance, &Settings::default().allow_gaps(true))?;
/// let [near, gap] = &plan::diversions(&instance, &report)?[..] else { unreachable!() };
/// assert_eq!((near.best().unwrap().bearing(), gap.best()), (Some(270.0), None));
/// assert_eq!(gap.marks().map(f64::round), [3.0, 10.0]);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn diversions(instance: &Instance, report: &Report) -> Result<Vec<Diversion>> {
    check_report(instance, report)?;
    let routes = report.subject(instance).routes().filter(|_| report.cost().is_some());
    Ok(routes.map(|routes| diversion::find(routes, report.sites())).unwrap_or_default())
}

/// Refuses a report whose sites or stretches the instance does not have.
pub(crate) fn check_report(instance: &Instance, report: &Report) -> Result<()> {
    let segments = instance.network().map_or(0, |network| network.segment_count());
    let is_known = |(&site, id): (&usize, &String)| {
        site < instance.site_count() && instance.id(site) == id.as_str()
    };
    let fits = report.sites().iter().zip(report.ids()).all(is_known)
        && report.uncovered().iter().all(|stretch| stretch.segment() < segments);
    if fits { Ok(()) } else { Err(Error::input("the report is of another instance")) }
}
