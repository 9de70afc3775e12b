//! The cheapest sites that give every row of a matrix as many as it needs, with the proof. Set cover
//! is the case in which each needs one. Nothing here knows of routes or files.
//!
//! [`solve`] is the method, from top to bottom. What is decided beforehand is in the [`Strategy`], and
//! every figure that only changes the speed is in [`tuning`].

mod answer;
mod components;
mod cuts;
mod decomposition;
mod fractional;
pub(crate) mod heuristics;
#[cfg(feature = "highs")]
mod highs;
mod importance;
mod lp;
pub(crate) mod max_coverage;
mod monitor;
pub(crate) mod objective;
pub(crate) mod on_demand;
pub(crate) mod presolve;
mod problem;
mod proof;
mod reduce;
#[cfg(test)]
mod samples;
mod strategy;
pub(crate) mod tree;
mod tuning;

pub(crate) use answer::{Answer, Stages};
pub(crate) use fractional::relax;
pub(crate) use importance::{Inquiry, is_settled};
pub(crate) use monitor::Monitor;
pub(crate) use problem::Problem;
pub(crate) use proof::ProofMemory;
pub(crate) use reduce::{Reduced, reduce};
pub(crate) use strategy::{EasyCases, Handover, Strategy};

use rayon::prelude::*;

use crate::control::Stop;
use crate::model::SiteId;
use crate::report::Case;
use objective::Objective;
use presolve::Residual;
use tree::{Driver, Tree};

/// What all stages of one solve share.
pub(crate) struct Context<'a> {
    pub(crate) strategy: Strategy,
    pub(crate) objective: Objective,
    pub(crate) stop: &'a Stop,
    pub(crate) monitor: Monitor<'a>,
    pub(crate) proof_memory: ProofMemory,
    /// Tests a component for the easy cases.
    pub(crate) structure: &'a (dyn Fn(&Problem) -> Structure + Sync),
}

/// What the tests for the easy cases made of a component.
pub(crate) enum Structure {
    Solved(Answer),
    Open(Case),
}

/// Covers that cost `to_beat` or more are of no interest. Every row must have the sites that it needs.
pub(crate) fn solve(
    context: &Context,
    whole: Problem,
    required: &[SiteId],
    to_beat: f64,
) -> Answer {
    debug_assert!(whole.is_feasible());
    let Context { strategy, stop, .. } = *context;
    let height = whole.matrix.height();

    // 1. Presolve, and split what is left into components that share no site.
    let mut stages = Stages::default();
    let mut residual = Residual::new(whole).on_all_threads();
    residual.settle(&[], required, stop);
    let problems = if strategy.presolves {
        residual.simplify(&stop.within(tuning::method::PRESOLVE_SHARE));
        stages.end_with("presolve", &residual.problem.matrix);
        presolve::split(residual.problem)
    } else {
        Vec::from_iter(Some(residual.problem).filter(|whole| whole.matrix.height() > 0))
    };
    log::info!(
        "presolve chose {} sites, and left {} components",
        residual.chosen.len(),
        problems.len()
    );
    context.monitor.split(residual.chosen_cost, problems.len());

    // 2. Solve the easy components by their own algorithms, and cover the others greedily.
    let (mut answers, open) =
        components::sort_out(context, &problems, to_beat - residual.chosen_cost);

    // 3. Branch and cut on those, in turns. `tree::root` chooses the LP and runs the rounds of cuts,
    //    while the heuristics look for covers and the decomposition gives a second bound.
    let reporters: Vec<_> = open.iter().map(|component| component.reporter(context)).collect();
    let tasks =
        open.iter().zip(&reporters).map(|(component, report)| component.task(context, report));
    let trees: Vec<Tree> = tasks.map(Tree::new).collect();
    let mut drivers: Vec<Driver> = trees.iter().map(Driver::new).collect();
    components::take_turns(&mut drivers);

    // 4. Let HiGHS have what the strategy leaves to it, and put each proof in order.
    let searched = open.par_iter().zip(drivers);
    answers
        .par_extend(searched.map(|(component, driver)| component.finish(context, driver, height)));

    // 5. Join the covers, the bounds and the proofs.
    answers.sort_by_key(|&(index, _)| index);
    let parts = problems.iter().zip(answers).map(|(problem, (_, answer))| (problem, answer));
    let presolved = Answer::new(residual.chosen, residual.chosen_cost, residual.steps);
    Answer { stages: stages.list, ..presolved }.with_components(parts.collect(), context.objective)
}
