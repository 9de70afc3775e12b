//! What the sites of a budget cover, and that no others within it cover more.

mod line;
mod tree;

use super::bound::Costs;
use super::cover;
use super::rejection::{Check, Checked, Rejection, ensure};
use super::rows::Subject;
use super::verdict::Finding;
use crate::certificate::Budget;
use crate::model::{BUDGET_TOLERANCE, Instance, OPTIMALITY_GAP};
use crate::report::Coverage;
use line::TickLine;

/// What a length can be off by, as a share of the segments that the budget can touch.
const ROUNDING: f64 = 1e-14;

/// A bound holds for the costs up to this. It is less than a solver allows, so that rounding in a sum
/// of costs cannot part the two.
pub(super) fn limit(budget: f64) -> f64 {
    budget * (1.0 + BUDGET_TOLERANCE / 2.0)
}

pub(super) fn check(subject: &Subject, claim: &Budget) -> Result<Finding, Rejection> {
    let (cost, coverage, optimal) = measure(subject, claim)?;
    let unproved = claim.unproved_bound.filter(|&unproved| unproved < coverage.bound);
    if let Some(unproved) = unproved.filter(|&unproved| unproved < claim.covered) {
        let cause = format!("the unproved bound {unproved:?} is below what the sites cover");
        return Err(Rejection::of(Check::Bound)(cause));
    }
    Ok(Finding::Budget { sites: claim.sites.len(), cost, coverage, optimal, unproved })
}

/// The cost of the chosen sites, what they cover with the bound that is proved, and whether those two meet.
pub(super) fn measure(
    subject: &Subject,
    claim: &Budget,
) -> Result<(f64, Coverage, bool), Rejection> {
    let instance = subject.instance;
    let spare = claim.budget * (1.0 + 3.0 * BUDGET_TOLERANCE) - required_cost(instance);
    let line = TickLine::new(subject, |site| {
        instance.is_required(site as usize) || instance.cost(site as usize) <= spare
    });
    let (cost, covered) = check_plan(subject, &line, claim).map_err(Rejection::of(Check::Cover))?;
    let costs = Costs::new(subject.instance, claim.unit).map_err(Rejection::of(Check::Bound))?;
    let proved = tree::check(subject, &line, &costs, claim)?.max(covered);
    let coverage = Coverage { covered, bound: proved, proved_bound: proved, total: line.total };
    let optimal = proved - covered <= OPTIMALITY_GAP * proved + ROUNDING * line.in_reach();
    Ok((cost, coverage, optimal))
}

/// What some sites are confirmed to cover, and the weight of everything.
pub(super) fn covered_by(subject: &Subject, chosen: &[bool]) -> [f64; 2] {
    let line = TickLine::new(subject, |site| chosen[site as usize]);
    [line.covered_by(chosen), line.total]
}

pub(super) fn required_cost(instance: &Instance) -> f64 {
    let costs: Vec<f64> = instance.required().map(|site| instance.cost(site)).collect();
    cover::Cost::sum(costs.into_iter()).rounded()
}

/// The cost of the chosen sites, and what they cover.
fn check_plan(subject: &Subject, line: &TickLine, claim: &Budget) -> Checked<(f64, f64)> {
    let (chosen, cost) = cover::choice(subject, &claim.sites, claim.cost)?;
    cost.fits(claim.budget)?;
    let covered = line.covered_by(&chosen);
    let stated = claim.covered;
    // Near a tangent the ends of a range are far less sharp than its rim. Only `covered` is relied on.
    ensure!(
        stated <= covered + OPTIMALITY_GAP * line.in_reach(),
        "the sites cover {covered:?}, not the stated {stated:?}"
    );
    Ok((cost.rounded(), covered))
}

/// That the required sites are over the budget, or, if `one_is_needed`, that they or every site is.
pub(super) fn check_unaffordable(
    subject: &Subject,
    budget: f64,
    one_is_needed: bool,
) -> Checked<String> {
    let instance = subject.instance;
    let required = required_cost(instance);
    if required > limit(budget) {
        return Ok(format!("the required sites cost {required:?}, which is over the budget"));
    }
    ensure!(
        one_is_needed && instance.costs().all(|cost| cost > limit(budget)),
        "some plan is within the budget"
    );
    Ok("no site is within the budget".to_owned())
}
