//! The cheapest sites that give every row as many as it needs, with the proof.
//!
//! The LP, the cuts, the branching and the record of the proof are those of set cover. Presolve and
//! the heuristics are its own, since a site can no longer stand in for two.

mod greedy;
mod improver;
mod presolve;
mod swaps;

pub(super) use improver::Improver;

use rayon::prelude::*;

use super::covers::Incumbent;
use super::monitor::Standing;
use super::presolve::{Subproblem, components};
use super::search::{Multisearch, Task};
use super::{Answer, Context, Stages};
use crate::report::{Case, Component, Method};
use crate::settings::Engine;
use presolve::Presolved;

/// A part's first turn, in about processor cycles, and how often turns double.
const FIRST_TURN: u64 = 100_000_000;
const DOUBLINGS: u32 = 5;

/// Every row has at least as many sites as it needs, and needs at least one.
#[derive(Clone, Default)]
pub(crate) struct Multicover {
    pub(crate) problem: Subproblem,
    pub(crate) needs: Vec<u32>,
}

pub(crate) fn solve(context: &Context, whole: Multicover, required: &[u32]) -> Answer {
    let (height, mut stages) = (whole.needs.len() as u32, Stages::default());
    let mut presolved = Presolved::new(whole, required);
    if !context.settings.is_baseline() {
        presolved.simplify(context.stop);
        stages.end_with("presolve", &presolved.left.problem.matrix);
    }
    let Presolved { left, chosen, chosen_cost, steps } = presolved;
    let parts = left.split(context.settings.is_baseline());
    context.monitor.split(chosen_cost, parts.len());
    let answers = solve_parts(context, &parts, height);
    stages.end("search", 0, 0);
    let whole = Answer { stages: stages.list, ..Answer::new(chosen, chosen_cost, steps) };
    whole.with_parts(
        parts.into_iter().map(|part| part.problem.rows).zip(answers).collect(),
        context.objective,
    )
}

impl Multicover {
    fn split(self, keep_whole: bool) -> Vec<Self> {
        let (rows, needs) = (self.problem.rows.clone(), self.needs);
        let parts = match keep_whole || rows.is_empty() {
            true => Vec::from_iter((!rows.is_empty()).then_some(self.problem)),
            false => components(self.problem),
        };
        let need = |row: &u32| needs[rows.partition_point(|other| other < row)];
        parts
            .into_iter()
            .map(|problem| Self { needs: problem.rows.iter().map(need).collect(), problem })
            .collect()
    }
}

/// The parts take turns, side by side, so that a limit finds a cover and a bound for each.
fn solve_parts(context: &Context, parts: &[Multicover], height: u32) -> Vec<Answer> {
    let incumbents: Vec<Incumbent> = parts.par_iter().map(first_cover).collect();
    let reporter = |(index, incumbent): (usize, &Incumbent)| {
        context.monitor.note(index, Standing::first(incumbent.cost(), 0.0));
        let incumbents = &incumbents;
        move |bound, nodes| {
            let standing = Standing {
                incumbent: incumbents[index].cost(),
                bound: context.objective.proved(bound),
                nodes,
            };
            context.monitor.update(index, standing);
        }
    };
    let reports: Vec<_> = incumbents.iter().enumerate().map(reporter).collect();
    let search = |index: usize| {
        let Subproblem { matrix, costs, .. } = &parts[index].problem;
        let task = Task::new(matrix, costs, context.objective, &incumbents[index], context.stop);
        Multisearch::new(
            Task { proof_memory: &context.proof_memory, report: &reports[index], ..task },
            &parts[index],
            true,
        )
    };
    let mut searches: Vec<Multisearch> = (0..parts.len()).map(search).collect();
    let is_ours = context.settings.engine != Engine::Highs;
    let mut turns = (0..).map(|turn: u32| FIRST_TURN << turn.min(DOUBLINGS)).take(if is_ours {
        usize::MAX
    } else {
        0
    });
    while let Some(turn) = turns.next().filter(|_| searches.iter().any(Multisearch::can_go_on)) {
        searches.par_iter_mut().with_max_len(1).for_each(|search| search.work(turn));
    }
    parts.iter().zip(searches).map(|(part, search)| finish(context, part, search, height)).collect()
}

fn first_cover(part: &Multicover) -> Incumbent {
    let incumbent = Incumbent::to_beat(f64::INFINITY);
    incumbent.offer(&part.problem.costs, greedy::complete(part, Vec::new(), &part.problem.costs));
    incumbent
}

/// Lets HiGHS have a part if it is the engine, and draws up the answer.
fn finish(context: &Context, part: &Multicover, mut search: Multisearch, height: u32) -> Answer {
    let (matrix, incumbent) = (&part.problem.matrix, search.task.incumbent);
    let mut component = Component {
        case: Case::General,
        method: Method::Search,
        rows: matrix.height(),
        columns: matrix.width(),
        nodes: 0,
    };
    let mut unproved = 0.0;
    if context.settings.engine == Engine::Highs {
        #[cfg(feature = "highs")]
        {
            unproved = super::highs::multicover(
                part,
                &search.task,
                context.settings.is_baseline(),
                &mut component,
            );
        }
        unproved = context.objective.proved(unproved);
        // Unless it was stopped, HiGHS failed, and the search cannot.
        if unproved < context.objective.proved(search.task.cutoff()) {
            search.work(u64::MAX);
        }
    }
    let searched = search.conclude();
    component.nodes += searched.nodes;
    let (mut steps, proved) = searched.proof;
    steps.iter_mut().for_each(|step| part.problem.lift(step, height));
    let cover = part.problem.outer_sites(&incumbent.cover().unwrap_or_default());
    Answer {
        bound: searched.bound.max(unproved),
        components: vec![component],
        ..Answer::new(cover, proved, steps)
    }
}
