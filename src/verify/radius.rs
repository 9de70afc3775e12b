//! A cover at one radius, and that at a lower one no cover is within the budget.

use super::rejection::{Check, Checked, Rejection, ensure};
use super::rows::{Needs, Subject};
use super::space::Measures;
use super::verdict::Finding;
use super::{StepStream, bound, budget, check_unreached, cover};
use crate::certificate::{Below, Radius};
use crate::limits::{LARGEST, SMALLEST};
use crate::model::{Demand, Instance, RADIUS_GAP, Routes, Shape};
use crate::report::LeastRadius;

pub(super) fn check(instance: &Instance, claim: &Radius) -> Result<Finding, Rejection> {
    let Some(routes) = instance.routes() else {
        return Err(Rejection::of(Check::Cover)("a plain matrix has no radius".into()));
    };
    let at = |radius, check| at_radius(routes, radius).map_err(Rejection::of(check));
    let measures = Measures::of(routes);
    // Otherwise a smaller radius could reach what a larger one does not.
    if measures.wind_ratio >= 1.0 {
        return Err(Rejection::of(Check::Unsupported)("a wind is not below the airspeed".into()));
    }
    let cost = Subject::new(&at(claim.radius, Check::Cover)?)?.if_decided(|subject| {
        cover::check(subject, &claim.sites, claim.cost, Needs::one(false))
            .and_then(|cost| cost.fits(claim.budget).map(|()| cost))
            .map_err(Rejection::of(Check::Cover))
    })?;
    if let Some(below) = &claim.below {
        if below.radius() > claim.radius {
            return Err(Rejection::of(Check::Bound)(
                "the radius that is too small is the larger".into(),
            ));
        }
        // A cost a hair over the budget must not count as within it above, and as over it below.
        let most = budget::limit(claim.budget).max(cost.rounded());
        Subject::new(&at(below.radius(), Check::Bound)?)?
            .if_decided(|subject| check_below(subject, below, most))?;
    }
    let proved = claim.below.as_ref().map_or(0.0, Below::radius);
    if claim.unproved_bound.is_some_and(|unproved| unproved > claim.radius) {
        return Err(Rejection::of(Check::Bound)("the unproved bound is above the radius".into()));
    }
    Ok(Finding::Radius {
        sites: claim.sites.len(),
        cost: cost.rounded(),
        least: LeastRadius { radius: claim.radius, bound: proved, proved_bound: proved },
        optimal: claim.radius - proved <= RADIUS_GAP * claim.radius + measures.radius_slack(),
        unproved: claim.unproved_bound.filter(|&unproved| unproved > proved),
    })
}

/// The routes with this radius for every site, each in its own norm.
fn at_radius(routes: &Routes, radius: f64) -> Checked<Instance> {
    ensure!(
        (SMALLEST..=LARGEST).contains(&radius),
        "the radius is {radius:?}; it must be between {SMALLEST:e} and {LARGEST:e}"
    );
    let mut routes = routes.clone();
    for site in &mut routes.sites {
        site.reach.0 = match site.reach.0 {
            Shape::Ball(_) | Shape::Unlimited => Shape::Ball(radius),
            Shape::L1(_) => Shape::L1(radius),
            Shape::LInfinity(_) => Shape::LInfinity(radius),
            _ => return Err(format!("site {:?}: its reach has no radius to set", site.id())),
        };
    }
    routes.check_flight().map_err(|error| error.to_string())?;
    Ok(Instance { demand: Demand::Routes(routes) })
}

fn check_below(subject: &Subject, below: &Below, most: f64) -> Result<(), Rejection> {
    let reject = Rejection::of(Check::Bound);
    match below {
        Below::Unreached { row, .. } => check_unreached(subject, *row, 1).map(drop).map_err(reject),
        Below::Dearer { proof, .. } => {
            match bound::check(subject, proof, &mut StepStream::default(), Needs::one(false))? {
                bound if bound > most => Ok(()),
                bound => Err(reject(format!(
                    "it proves a cost of {bound:?}, which is within the budget"
                ))),
            }
        }
    }
}
