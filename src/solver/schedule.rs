//! Sharing the time among the parts, so that a limit finds a good cover and a bound for each.

use rayon::prelude::*;

use super::covers::{Incumbent, greedy};
use super::monitor::Standing;
use super::objective::total;
use super::presolve::Subproblem;
use super::search::{Aim, Crew, Task, Tree};
use super::{Answer, Context, Stages, Structure};
use crate::report::{Case, Component, Method};
use crate::settings::Engine;

/// A part's first turn, in about processor cycles for each of its rows. It is enough for a first
/// bound and cover, and for all that most small parts need.
const FIRST_TURN: u64 = 20_000;
const LEAST_TURN: u64 = 20_000_000;

/// Turns double until they are this many times the first.
const LONGEST_TURN: u64 = 8;

/// A part that no easy case solves.
struct Open<'a> {
    index: usize,
    problem: &'a Subproblem,
    case: Case,
    incumbent: Incumbent,
}

/// The answer for each part, numbered as in the outermost problem, which has `height` rows.
pub(super) fn solve_parts(
    context: &Context,
    parts: &[Subproblem],
    height: u32,
    to_beat: f64,
) -> Vec<Answer> {
    let first_look = |(index, problem): (usize, _)| look_at(context, index, problem, to_beat);
    let (mut answers, open): (Vec<_>, Vec<_>) =
        parts.par_iter().enumerate().partition_map(first_look);
    let reports: Vec<_> = open.iter().map(|part| part.reporter(context)).collect();
    let trees: Vec<Tree> = open
        .iter()
        .zip(&reports)
        .map(|(part, report)| Tree::new(part.task(context, report)))
        .collect();
    let mut crews: Vec<Crew> = trees.iter().map(Crew::new).collect();
    if !context.settings.is_baseline() {
        take_turns(&mut crews);
    }
    let finish = |(part, crew): (&Open, Crew)| (part.index, part.finish(context, crew, height));
    answers.par_extend(open.par_iter().zip(crews).map(finish));
    answers.sort_by_key(|answer| answer.0);
    answers.into_iter().map(|answer| answer.1).collect()
}

/// Solves a part if it is easy, and otherwise covers it greedily.
fn look_at<'a>(
    context: &Context,
    index: usize,
    problem: &'a Subproblem,
    to_beat: f64,
) -> rayon::iter::Either<(usize, Answer), Open<'a>> {
    let mut stages = Stages::default();
    match (context.structure)(problem) {
        Structure::Solved(mut answer) => {
            let incumbent = total(&problem.costs, &problem.inner_sites(&answer.cover));
            context.monitor.note(index, Standing::first(incumbent, answer.bound));
            stages.end("search", 0, 0);
            answer.stages = stages.list;
            rayon::iter::Either::Left((index, answer))
        }
        Structure::Open(case) => {
            let incumbent = Incumbent::to_beat(to_beat);
            incumbent.offer(&problem.costs, greedy(&problem.matrix, &problem.costs, Vec::new()));
            context.monitor.note(index, Standing::first(incumbent.cover_cost(), 0.0));
            rayon::iter::Either::Right(Open { index, problem, case, incumbent })
        }
    }
}

/// All parts have a first turn side by side. Those left then take turns with all threads.
fn take_turns(crews: &mut [Crew]) {
    let turn = |crew: &Crew| (FIRST_TURN * crew.height() as u64).max(LEAST_TURN);
    if crews.len() > 1 {
        crews.par_iter_mut().with_max_len(1).for_each(|crew| crew.work(turn(crew), 1));
    }
    let (mut open, mut length): (Vec<&mut Crew>, u64) = (crews.iter_mut().collect(), 1);
    open.sort_by_key(|crew| crew.height());
    while !open.is_empty() {
        open.retain(|crew| !crew.has_ended());
        length =
            if open.len() == 1 { u64::MAX } else { length.saturating_mul(2).min(LONGEST_TURN) };
        open.iter_mut().for_each(|crew| {
            crew.work(turn(crew).saturating_mul(length), rayon::current_num_threads())
        });
    }
}

impl Open<'_> {
    fn reporter(&self, context: &Context) -> impl Fn(f64, u64) + Sync {
        |bound, nodes| {
            let (incumbent, bound) = (self.incumbent.cover_cost(), context.objective.proved(bound));
            context.monitor.update(self.index, Standing { incumbent, bound, nodes });
        }
    }

    fn task<'a>(&'a self, context: &'a Context, report: &'a (dyn Fn(f64, u64) + Sync)) -> Task<'a> {
        let aim = match context.settings.engine {
            Engine::Highs => Aim::Root,
            Engine::Auto if cfg!(feature = "highs") => Aim::ProofUnlessTroubled,
            _ => Aim::Proof,
        };
        Task {
            aim,
            fixing: context.settings.fixing,
            proof_memory: &context.proof_memory,
            report,
            ..Task::new(
                &self.problem.matrix,
                &self.problem.costs,
                context.objective,
                &self.incumbent,
                context.stop,
            )
        }
    }

    /// Lets HiGHS have what the search has left to it, and draws up the answer.
    fn finish(&self, context: &Context, crew: Crew, height: u32) -> Answer {
        let matrix = &self.problem.matrix;
        let method = match self.case {
            _ if !crew.has_begun() => Method::Heuristic,
            Case::Balanced => Method::LinearProgram,
            _ => Method::Search,
        };
        let mut component = Component {
            case: self.case,
            method,
            rows: matrix.height(),
            columns: matrix.width(),
            nodes: 0,
        };
        #[cfg(feature = "highs")]
        let (crew, unproved) = {
            let (mut crew, baseline) = (crew, context.settings.is_baseline());
            let unproved = super::highs::take_over(&mut crew, &mut component, baseline);
            (crew, unproved)
        };
        #[cfg(not(feature = "highs"))]
        let unproved = 0.0;
        let searched = crew.conclude();
        component.nodes += searched.nodes;
        let (mut steps, proved) = searched.proof;
        steps.iter_mut().for_each(|step| self.problem.lift(step, height));
        let bound = searched.bound.max(unproved);
        context.monitor.update(
            self.index,
            Standing { incumbent: self.incumbent.cover_cost(), bound, nodes: component.nodes },
        );
        Answer {
            bound,
            lp_bound: searched.lp_bound,
            components: vec![component],
            stages: searched.stages,
            ..Answer::new(
                self.problem.outer_sites(&self.incumbent.cover().unwrap_or_default()),
                proved,
                steps,
            )
        }
    }
}
