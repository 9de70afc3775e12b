//! A cover at one radius, and that at a lower one no cover is within the budget.

use super::rejection::{Check, Rejection};
use super::rows::{Needs, Subject};
use super::verdict::Finding;
use super::{bound, budget, check_unreached, cover};
use crate::certificate::{Below, Radius};
use crate::model::{Instance, RADIUS_GAP};
use crate::report::LeastRadius;

pub(super) fn check(instance: &Instance, claim: &Radius) -> Result<Finding, Rejection> {
    let at = |radius, check| {
        instance.with_radius(radius).map_err(|error| Rejection::of(check)(error.to_string()))
    };
    // Otherwise a smaller radius could reach what a larger one does not.
    if instance.routes().is_some_and(|routes| routes.flight.strongest() >= 1.0) {
        return Err(Rejection::of(Check::Unsupported)("a wind is not below the airspeed".into()));
    }
    let cost = cover::check(
        &Subject::new(&at(claim.radius, Check::Cover)?)?,
        &claim.sites,
        claim.cost,
        Needs::one(false),
    );
    let cost = cost
        .and_then(|cost| cost.fits(claim.budget).map(|()| cost))
        .map_err(Rejection::of(Check::Cover))?;
    if let Some(below) = &claim.below {
        if below.radius() > claim.radius {
            return Err(Rejection::of(Check::Bound)(
                "the radius that is too small is the larger".into(),
            ));
        }
        // A cost a hair over the budget must not count as within it above, and as over it below.
        let most = budget::limit(claim.budget).max(cost.rounded());
        check_below(&Subject::new(&at(below.radius(), Check::Bound)?)?, below, most)?;
    }
    let proved = claim.below.as_ref().map_or(0.0, Below::radius);
    if claim.unproved_bound.is_some_and(|unproved| unproved > claim.radius) {
        return Err(Rejection::of(Check::Bound)("the unproved bound is above the radius".into()));
    }
    let negligible = instance.network().map_or(0.0, |network| network.negligible_radius());
    Ok(Finding::Radius {
        sites: claim.sites.len(),
        cost: cost.rounded(),
        least: LeastRadius { radius: claim.radius, bound: proved, proved_bound: proved },
        optimal: claim.radius - proved <= RADIUS_GAP * claim.radius + negligible,
        unproved: claim.unproved_bound.filter(|&unproved| unproved > proved),
    })
}

fn check_below(subject: &Subject, below: &Below, most: f64) -> Result<(), Rejection> {
    let reject = Rejection::of(Check::Bound);
    match below {
        Below::Unreached { row, .. } => check_unreached(subject, *row, 1).map(drop).map_err(reject),
        Below::Dearer { proof, .. } => match bound::check(subject, proof, Needs::one(false))? {
            bound if bound > most => Ok(()),
            bound => {
                Err(reject(format!("it proves a cost of {bound:?}, which is within the budget")))
            }
        },
    }
}
