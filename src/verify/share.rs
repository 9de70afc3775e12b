//! That some sites cover a share of everything, and that no sites within a lower budget do.

use super::budget;
use super::cover;
use super::rejection::{Check, Rejection};
use super::rows::Subject;
use super::verdict::Finding;
use crate::certificate::ShareClaim;
use crate::model::OPTIMALITY_GAP;

pub(super) fn check(subject: &Subject, claim: &ShareClaim) -> Result<Finding, Rejection> {
    let [of_cover, of_bound] = [Check::Cover, Check::Bound].map(Rejection::of);
    let share = claim.share;
    let mut bound = budget::required_cost(subject.instance);
    let mut most = None;
    if let Some(below) = &claim.below {
        let coverage = budget::measure(subject, below)?.1;
        if coverage.bound >= share * coverage.total {
            let cause = format!(
                "a budget of {:?} may cover {:?}, which is enough",
                below.budget, coverage.bound
            );
            return Err(of_bound(cause));
        }
        bound = bound.max(below.budget);
        most = Some(coverage);
    }
    let Some((sites, stated)) = &claim.plan else {
        let all = cover::Cost::sum(subject.instance.costs().collect::<Vec<_>>().into_iter());
        return match most.filter(|_| bound >= all.rounded()) {
            Some(most) => Ok(Finding::Infeasible(format!(
                "all sites together reach at most {:?} of {:?}",
                most.bound, most.total
            ))),
            None => {
                Err(Rejection::of(Check::Infeasibility)("its budget does not buy all sites".into()))
            }
        };
    };
    let (chosen, cost) = cover::choice(subject, sites, *stated).map_err(&of_cover)?;
    let [covered, total] = budget::covered_by(subject, &chosen);
    if !(share > 0.0 && covered >= share * total * (1.0 - OPTIMALITY_GAP)) {
        return Err(of_cover(format!(
            "the sites cover {covered:?} of {total:?}, which is less than the share"
        )));
    }
    cost.admits(bound)
        .and(claim.unproved_bound.map_or(Ok(()), |more| cost.admits(more)))
        .map_err(of_bound)?;
    Ok(Finding::Share {
        sites: sites.len(),
        cost: cost.rounded(),
        covered: [covered, total],
        bound,
        optimal: cost.is_met_by(bound),
        unproved: claim.unproved_bound.filter(|&unproved| unproved > bound),
    })
}
