//! The cheapest cover of a matrix, with its proof. Nothing here knows of routes or files.

pub(crate) mod budget;
pub(crate) mod covers;
mod cuts;
#[cfg(feature = "highs")]
mod highs;
mod lp;
pub(crate) mod multicover;
pub(crate) mod objective;
pub(crate) mod presolve;
pub(crate) mod search;

mod answer;
mod memory;
mod monitor;
mod reduce;
#[cfg(test)]
mod samples;
mod schedule;

pub(crate) use answer::{Answer, Stages};
pub(crate) use memory::ProofMemory;
pub(crate) use monitor::Monitor;
pub(crate) use reduce::{Reduced, reduce};

use crate::control::Stop;
use crate::report::Case;
use crate::settings::Settings;
use objective::Objective;
use presolve::{Residual, Subproblem, components};

/// Under a time limit, presolve leaves the rest of the time for a good cover and a bound.
const PRESOLVE_SHARE: f64 = 0.1;

/// What all stages of one solve share.
pub(crate) struct Context<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) objective: Objective,
    pub(crate) stop: &'a Stop,
    pub(crate) monitor: Monitor<'a>,
    pub(crate) proof_memory: ProofMemory,
    /// Tests a part for the easy cases.
    pub(crate) structure: &'a (dyn Fn(&Subproblem) -> Structure + Sync),
}

/// What the tests for the easy cases made of a part.
pub(crate) enum Structure {
    Solved(Answer),
    Open(Case),
}

/// Presolves, splits into parts that share no site, solves those, and joins their answers. Covers
/// that cost `to_beat` or more are of no interest. No row may be empty.
pub(crate) fn solve(
    context: &Context,
    problem: Subproblem,
    required: &[u32],
    to_beat: f64,
) -> Answer {
    let (height, mut stages) = (problem.matrix.height() as u32, Stages::default());
    let mut residual = Residual::new(problem);
    residual.settle(&[], required, context.stop);
    let parts = if context.settings.is_baseline() {
        Vec::from_iter(Some(residual.problem).filter(|whole| whole.matrix.height() > 0))
    } else {
        residual.simplify(&context.stop.within(PRESOLVE_SHARE));
        stages.end_with("presolve", &residual.problem.matrix);
        components(residual.problem)
    };
    context.monitor.split(residual.chosen_cost, parts.len());
    let answers = schedule::solve_parts(context, &parts, height, to_beat - residual.chosen_cost);
    let mut whole = Answer::new(residual.chosen, residual.chosen_cost, residual.steps);
    whole.stages = stages.list;
    whole.with_parts(
        parts.into_iter().map(|part| part.rows).zip(answers).collect(),
        context.objective,
    )
}
