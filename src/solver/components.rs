//! Sharing the time among the components, so that a limit finds a good cover and a bound for each.

use rayon::iter::Either;
use rayon::prelude::*;

use super::heuristics::{Incumbent, greedy};
use super::monitor::Standing;
use super::tree::{Driver, Reporter, Task};
use super::tuning::method::*;
use super::{Answer, Context, Problem, Stages, Structure};
use crate::report::{Case, Component, Method};

/// A component that no easy case solves.
pub(super) struct Open<'a> {
    index: usize,
    problem: &'a Problem,
    case: Case,
    incumbent: Incumbent,
}

/// The answers of the easy components with their indices, and the others, each with a greedy cover.
pub(super) fn sort_out<'a>(
    context: &Context,
    problems: &'a [Problem],
    to_beat: f64,
) -> (Vec<(usize, Answer)>, Vec<Open<'a>>) {
    problems.par_iter().enumerate().partition_map(|(index, problem)| {
        let mut stages = Stages::default();
        match (context.structure)(problem) {
            Structure::Solved(answer) => {
                let incumbent = problem.cost_of(&problem.inner_sites(&answer.cover));
                context.monitor.note(index, Standing { incumbent, bound: answer.bound, nodes: 0 });
                stages.end("search", 0, 0);
                Either::Left((index, Answer { stages: stages.list, ..answer }))
            }
            Structure::Open(case) => {
                let incumbent = Incumbent::to_beat(to_beat);
                incumbent.offer(problem, greedy(problem, &[]));
                let first = Standing { incumbent: incumbent.cover_cost(), bound: 0.0, nodes: 0 };
                context.monitor.note(index, first);
                Either::Right(Open { index, problem, case, incumbent })
            }
        }
    })
}

/// All components have a first turn side by side. Those left then take turns with all threads.
pub(super) fn take_turns(drivers: &mut [Driver]) {
    let height = |driver: &Driver| driver.task().problem.matrix.height() as u64;
    let turn = |driver: &Driver| (FIRST_TURN * height(driver)).max(LEAST_TURN);
    if drivers.len() > 1 {
        drivers.par_iter_mut().with_max_len(1).for_each(|driver| driver.work(turn(driver), 1));
    }
    let mut open: Vec<&mut Driver> = drivers.iter_mut().collect();
    open.sort_by_key(|driver| height(driver));
    let mut length = 1u64;
    while !open.is_empty() {
        open.retain(|driver| !driver.has_ended());
        length =
            if open.len() == 1 { u64::MAX } else { length.saturating_mul(2).min(LONGEST_TURN) };
        for driver in &mut open {
            driver.work(turn(driver).saturating_mul(length), rayon::current_num_threads());
        }
    }
}

impl Open<'_> {
    pub(super) fn reporter(&self, context: &Context) -> impl Fn(f64, u64) + Sync {
        |bound, nodes| self.report(context, context.objective.proved(bound), nodes)
    }

    fn report(&self, context: &Context, bound: f64, nodes: u64) {
        let incumbent = self.incumbent.cover_cost();
        context.monitor.update(self.index, Standing { incumbent, bound, nodes });
    }

    pub(super) fn task<'a>(&'a self, context: &'a Context, report: Reporter<'a>) -> Task<'a> {
        let task = Task::new(self.problem, context.objective, &self.incumbent, context.stop);
        Task { strategy: context.strategy, proof_memory: &context.proof_memory, report, ..task }
    }

    /// Its index and its answer, numbered as in the outermost problem, which has `height` rows.
    #[cfg_attr(not(feature = "highs"), expect(unused_mut))]
    pub(super) fn finish(
        &self,
        context: &Context,
        mut driver: Driver,
        height: usize,
    ) -> (usize, Answer) {
        let method = match self.case {
            _ if !driver.has_begun() => Method::Heuristic,
            Case::Balanced => Method::LinearProgram,
            _ => Method::Search,
        };
        let rows = self.problem.matrix.height();
        let columns = self.problem.matrix.width();
        let mut component = Component { case: self.case, method, rows, columns, nodes: 0 };
        let mut unproved = 0.0;
        #[cfg(feature = "highs")]
        if let Some((bound, nodes)) = super::highs::take_over(&mut driver) {
            component = Component { method: Method::Highs, nodes, ..component };
            unproved = bound;
        }
        let result = driver.conclude();
        component.nodes += result.nodes;
        let bound = result.bound.max(unproved);
        self.report(context, bound, component.nodes);
        let (mut steps, proved) = result.proof;
        steps.iter_mut().for_each(|step| self.problem.lift(step, height));
        let answer = Answer {
            cover: self.problem.outer_sites(&self.incumbent.cover().unwrap_or_default()),
            bound,
            proved,
            steps,
            lp_bound: result.lp_bound,
            components: vec![component],
            stages: result.stages,
        };
        (self.index, answer)
    }
}
