//! Handing the easy cases to their own algorithms.

use super::answer::Answer;
use super::{Model, Run};
use crate::certificate::Step;
use crate::objective::total;
use crate::presolve::Subproblem;
use crate::report::{Case, Component, Method};
use crate::structure::{self, EasyMatrix};

/// Solves routes that are a unit grid, a path or a fork-free forest, without building a matrix.
pub(crate) fn solve_easy_routes(run: &mut Run, model: &Model) -> Option<Answer> {
    if !run.settings.use_structure || model.has_gaps() || run.stop.is_due() {
        return None;
    }
    let costs = run.marginal_costs();
    let solved =
        structure::solve_routes(run.instance.routes()?, model.spans.as_ref()?, &costs, &run.stop)?;
    run.case = solved.case;
    if run.is_baseline() {
        return None;
    }
    run.row_names = solved.rows;
    run.stages.end("structure", solved.row_count, costs.len());
    let answer = optimal(run, &costs, solved.cover, solved.step, run.case.case(), solved.row_count);
    Some(with_required(run, answer))
}

/// Solves a bipartite or consecutive-ones matrix. A balanced one is left to the LP.
pub(super) fn solve_easy_matrix(
    run: &Run,
    easy: &EasyMatrix,
    problem: &Subproblem,
    costs: &[f64],
) -> Option<Answer> {
    let (cover, dual) = easy.solve(&problem.matrix, costs, &run.stop)?;
    let mut step = Step::Bound { dual };
    problem.lift(&mut step, run.row_names.len() as u32);
    let answer = optimal(run, costs, cover, step, easy.case(), problem.matrix.height());
    Some(Answer { cover: problem.outer_sites(&answer.cover), ..answer })
}

/// Adds the required sites to an answer in which they cost nothing.
pub(super) fn with_required(run: &Run, mut answer: Answer) -> Answer {
    answer.cover.extend(&run.required);
    let bound = run.objective.add([answer.bound, total(&run.costs.values, &run.required)]);
    Answer { bound, proved: bound, ..answer }
}

/// These algorithms are exact, so their step proves the cover's cost but for rounding.
fn optimal(
    run: &Run,
    costs: &[f64],
    cover: Vec<u32>,
    step: Step,
    case: Case,
    rows: usize,
) -> Answer {
    let method = match case {
        Case::UnitGrid | Case::Bipartite => Method::MinimumCut,
        Case::ForkFree => Method::TreeRecursion,
        _ => Method::ShortestPath,
    };
    let exact = run.objective.exact();
    let bound = exact.proved(exact.cutoff(total(costs, &cover)));
    let components = vec![Component { case, method, rows, columns: costs.len(), nodes: 0 }];
    Answer { components, ..Answer::new(cover, bound, vec![step]) }
}
