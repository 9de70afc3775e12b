//! The paper's steps (b) and (c) on their own: fixing that keeps every optimal cover.

use std::sync::Arc;

use super::Stages;
use super::covers::{Incumbent, greedy};
use super::lp::{Lp, Outcome, Problem, Until};
use super::objective::{Objective, total};
use super::presolve::{Budget, Residual, Subproblem, fix_by_reduced_cost, fix_strongly};
use super::search::{Aim, Task};
use crate::control::Stop;
use crate::settings::Fixing;

/// The effort of the search for an upper bound, for each one in the matrix, in processor cycles.
const SEARCH_EFFORT: u64 = 5_000;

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
    pub(crate) fn new(problem: Subproblem, required: &[u32], stop: &Stop) -> Self {
        let mut residual = Residual::new(problem);
        residual.settle(&[], required, stop);
        Self { residual, upper_bound: f64::INFINITY, lp_bound: None, is_complete: true }
    }

    /// Whether no cover is as cheap as the upper bound.
    pub(crate) fn is_refuted(&self) -> bool {
        let least = self.lp_bound.unwrap_or(0.0).max(self.residual.chosen_cost);
        self.residual.problem.empty_row().is_some() || least > self.upper_bound * (1.0 + LP_ERROR)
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
    let (Subproblem { matrix, costs, .. }, chosen) =
        (&reduced.residual.problem, reduced.residual.chosen_cost);
    let cover = greedy(matrix, costs, Vec::new());
    let incumbent = Incumbent::to_beat(total(costs, &cover));
    incumbent.offer(costs, cover);
    if promised.is_none() && fixing != Fixing::None {
        let task =
            Task { aim: Aim::Proof, ..Task::new(matrix, costs, objective, &incumbent, stop) };
        task.solve(SEARCH_EFFORT * matrix.rows.items().len() as u64);
        stages.end_with("upper-bound", matrix);
    }
    reduced.upper_bound = (chosen + incumbent.cost()).min(promised.unwrap_or(f64::INFINITY));
    if fixing == Fixing::None {
        return;
    }
    // The margin must be a share of the whole cost, whose rounding it has to outweigh.
    let cutoff = Objective::above(reduced.upper_bound) - chosen;
    let mut lp = Lp::new(Arc::new(Problem::new(matrix, costs, objective, incumbent.cost())));
    reduced.is_complete = lp.solve(Until::cutoff(f64::INFINITY), stop) == Outcome::Optimal;
    reduced.lp_bound = reduced.is_complete.then(|| chosen + lp.cost());
    let mut out: Vec<u32> = fix_by_reduced_cost(&mut lp, cutoff).map_or(Vec::new(), |fix| fix.zero);
    lp.compact(stop);
    stages.end("reduced-cost", lp.problem().needed.len(), lp.free_count());
    let is_strong = matches!(fixing, Fixing::Auto | Fixing::Full);
    if is_strong && reduced.is_complete && lp.evaluate() < cutoff {
        out.extend(
            fix_strongly(&mut lp, cutoff, Budget::Full, stop).into_iter().flat_map(|fix| fix.zero),
        );
    }
    drop(lp);
    reduced.residual.settle(&out, &[], stop);
    if is_strong {
        stages.end_with("strong-fixing", &reduced.residual.problem.matrix);
    }
}
