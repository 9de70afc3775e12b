//! The paper's steps (b) and (c) on their own: fixing that keeps every optimal cover.

use std::sync::Arc;

use super::heuristics::{Incumbent, greedy};
use super::lp::{Outcome, Relaxation, Simplex, Until};
use super::objective::Objective;
use super::presolve::{Residual, fix_by_reduced_cost, fix_strongly};
use super::tree::Task;
use super::tuning::method::SEARCH_EFFORT;
use super::{Problem, Stages, Strategy};
use crate::control::Stop;
use crate::model::SiteId;
use crate::settings::Fixing;

/// The LP's value is taken from perturbed costs, and may be this share too high.
const LP_ERROR: f64 = 1e-4;

/// What is left of a problem. Its costs and bounds include the required sites.
pub(crate) struct Reduced {
    pub(crate) residual: Residual,
    pub(crate) upper_bound: f64,
    pub(crate) lp_bound: Option<f64>,
    pub(crate) is_complete: bool,
}

impl Reduced {
    pub(crate) fn new(problem: Problem, required: &[SiteId], stop: &Stop) -> Self {
        let mut residual = Residual::new(problem);
        residual.settle(&[], required, stop);
        Self { residual, upper_bound: f64::INFINITY, lp_bound: None, is_complete: true }
    }

    /// Whether no cover is as cheap as the upper bound.
    pub(crate) fn is_refuted(&self) -> bool {
        let least = self.lp_bound.unwrap_or(0.0).max(self.residual.chosen_cost);
        !self.residual.problem.is_feasible() || least > self.upper_bound * (1.0 + LP_ERROR)
    }
}

/// Fixes against the `promised` cost, or else against a cover from a short search.
pub(crate) fn reduce(
    reduced: &mut Reduced,
    fixing: Fixing,
    promised: Option<f64>,
    objective: Objective,
    stop: &Stop,
    stages: &mut Stages,
) {
    let Residual { ref problem, chosen_cost: chosen, .. } = reduced.residual;
    let incumbent = Incumbent::to_beat(f64::INFINITY);
    incumbent.offer(problem, greedy(problem, &[]));
    if promised.is_none() && fixing != Fixing::None {
        let task =
            Task { strategy: Strategy::plain(), ..Task::new(problem, objective, &incumbent, stop) };
        task.solve(SEARCH_EFFORT * problem.matrix.ones() as u64);
        stages.end_with("upper-bound", &problem.matrix);
    }
    reduced.upper_bound = (chosen + incumbent.cost()).min(promised.unwrap_or(f64::INFINITY));
    if fixing == Fixing::None {
        return;
    }
    // The margin must be a share of the whole cost, whose rounding it has to outweigh.
    let cutoff = Objective::above(reduced.upper_bound) - chosen;
    let mut lp = Simplex::new(Arc::new(Relaxation::new(problem, objective, incumbent.cost())));
    reduced.is_complete = lp.solve(Until::cutoff(f64::INFINITY), stop) == Outcome::Optimal;
    reduced.lp_bound = reduced.is_complete.then(|| chosen + lp.cost());
    let mut out = fix_by_reduced_cost(&mut lp, cutoff).map_or(Vec::new(), |fix| fix.zero);
    lp.compact(stop);
    stages.end("reduced-cost", lp.relaxation().rows.len(), lp.free_count());
    let is_strong = matches!(fixing, Fixing::Auto | Fixing::Full);
    if is_strong && reduced.is_complete && lp.evaluate() < cutoff {
        out.extend(
            fix_strongly(&mut lp, cutoff, Fixing::Full, stop).into_iter().flat_map(|fix| fix.zero),
        );
    }
    drop(lp);
    reduced.residual.settle(&out, &[], stop);
    if is_strong {
        stages.end_with("strong-fixing", &reduced.residual.problem.matrix);
    }
}
