//! Handing the easy cases to their own algorithms, and the rest to the solver.

use super::{Model, Run};
use crate::certificate::{CaseWitness, Step};
use crate::control::Stop;
use crate::geometry::Spans;
use crate::model::converted;
use crate::report::{Case, Component, Method};
use crate::rows::{Demands, RouteRows};
use crate::solver::objective::total;
use crate::solver::on_demand::{self, RowSource, Witnessed};
use crate::solver::{self, Answer, EasyCases, Problem, Structure};
use crate::structure::{self, Cycle, EasyMatrix, Solved, UnitGrid};

/// Where the sites crowd, a test for an easy case may take long to fail, so it gets this share of the time.
const TEST_SHARE: f64 = 0.5;

/// Solves a unit grid of balls that has no gaps, without looking where any reach meets an edge.
pub(crate) fn solve_unit_grid(run: &mut Run) -> Option<Answer> {
    let routes = run.instance.routes().filter(|_| run.strategy.easy_cases == EasyCases::Solve)?;
    let grid = UnitGrid::of_balls(routes).filter(|_| !routes.network.has_region())?;
    let costs = run.marginal_costs();
    let solved = grid.prove(&costs, &run.stop)?;
    adopt(run, &costs, solved)
}

/// Solves routes that are a unit grid, a path or a fork-free forest, without building a matrix.
pub(crate) fn solve_easy_routes(run: &mut Run, model: &Model) -> Option<Answer> {
    let (spans, limit) = testable(run, model)?;
    let costs = run.marginal_costs();
    let solved = structure::solve_routes(run.instance.routes()?, spans, &costs, &limit)?;
    adopt(run, &costs, solved)
}

/// The spans on which to test the routes, and when to give up. `None` if they get no test.
fn testable<'m, 'a>(run: &Run, model: &'m Model<'a>) -> Option<(&'m Spans<'a>, Stop)> {
    let is_wanted = run.strategy.easy_cases != EasyCases::Skip && model.region.is_none();
    let is_open = run.case == CaseWitness::General && !model.has_gaps() && !run.stop.is_due();
    let share = if model.first_cover.is_some() { TEST_SHARE } else { 1.0 };
    model
        .spans
        .as_ref()
        .filter(|_| is_wanted && is_open)
        .map(|spans| (spans, run.stop.within(share)))
}

pub(crate) fn find_cycle<'a>(run: &Run<'a>, model: &Model) -> Option<Cycle<'a>> {
    let (spans, limit) = testable(run, model)?;
    Cycle::find(run.instance.routes()?, spans, &limit)
}

/// Crowded sites get no matrix, and an odd cycle rules out all three of its cases.
pub(crate) fn may_have_easy_matrix(model: &Model, cycle: &Cycle) -> bool {
    !model.is_crowded && !cycle.shows_odd_submatrix()
}

/// Solves a loop. If that takes too long, there is time left for the solver to find a cover.
pub(crate) fn solve_cycle(run: &mut Run, cycle: &Cycle) -> Option<Answer> {
    let costs = run.marginal_costs();
    let solved = cycle.prove(&costs, run.settings.proof_memory, &run.stop.within(TEST_SHARE))?;
    adopt(run, &costs, solved)
}

/// Notes the case, and takes its answer unless the case is only to be named.
fn adopt(run: &mut Run, costs: &[f64], solved: Solved) -> Option<Answer> {
    run.case = solved.case;
    if run.strategy.easy_cases == EasyCases::Name {
        return None;
    }
    run.row_names = solved.rows;
    run.stages.end("structure", solved.row_count, costs.len());
    let answer = optimal(run, costs, solved.cover, solved.steps, run.case.case(), solved.row_count);
    let answer = with_required(run, answer);
    if answer.steps.is_empty() {
        let Answer { cover, bound, components, .. } = answer;
        return Some(Answer { bound, components, ..Answer::unproved(cover) });
    }
    Some(answer)
}

/// Solves the undominated rows of the whole instance, or else the loop that its routes are.
pub(crate) fn solve_rows(run: &mut Run, problem: Problem, cycle: Option<Cycle>) -> Answer {
    let easy = (run.case == CaseWitness::General).then(|| recognize(run, &problem)).flatten();
    if let Some(easy) = &easy {
        run.case = easy.witness(&run.row_names);
    } else if let Some(answer) = cycle.and_then(|cycle| solve_cycle(run, &cycle)) {
        return answer;
    }
    let solved = easy
        .filter(|_| run.strategy.easy_cases == EasyCases::Solve)
        .and_then(|easy| solve_easy_matrix(run, &easy, &problem, &run.marginal_costs()));
    if run.strategy.easy_cases != EasyCases::Skip {
        run.stages.end_with("structure", &problem.matrix);
    }
    solved.map_or_else(|| solve_general(run, problem), |answer| with_required(run, answer))
}

fn solve_general(run: &Run, mut problem: Problem) -> Answer {
    let structure = |part: &Problem| structure_of(run, part);
    let context = run.context(&structure);
    let solve = |to_beat: f64| {
        let problem =
            if to_beat.is_finite() { problem.clone() } else { std::mem::take(&mut problem) };
        solver::solve(&context, problem, &run.required, to_beat)
    };
    with_promise(run, solve, |answer| answer)
}

/// Solves routes that have a region, or whose sites crowd, without their whole matrix.
pub(crate) fn solve_on_demand(run: &mut Run, model: &Model) -> Option<Answer> {
    let spans = model.spans.as_ref()?;
    let cover = model.first_cover.clone()?;
    let demands =
        Demands { need: run.need, has_gaps: model.has_gaps(), is_crowded: model.is_crowded };
    let source = RouteRows::new((spans, model.region.as_ref()), demands, &cover, &run.stop);
    let cover = source.completed(&cover, &run.stop);
    run.stages.end("heuristic", 0, run.instance.site_count());
    let Witnessed { answer, names, needs, refusal } = {
        let structure = |part: &Problem| structure_of(run, part);
        let context = run.context(&structure);
        let beyond = |cost: f64| run.objective.just_worse_than(run.costs.to_working(cost));
        let of_no_interest = run.settings.threshold.map_or(f64::INFINITY, beyond);
        let solve = |to_beat: f64| {
            let prices = (&run.costs.values[..], &run.required[..]);
            on_demand::solve(&context, &source, prices, cover.clone(), to_beat.min(of_no_interest))
        };
        with_promise(run, solve, |witnessed| &witnessed.answer)
    };
    run.row_names = names;
    run.row_needs = needs;
    run.hints.extend(refusal.map(|error| format!("the search for a proof ended early: {error}")));
    Some(answer)
}

/// Solves against the caller's upper bound, if there is one. A promise that was false must not cost the caller
/// the optimum, so it then solves again.
fn with_promise<T>(run: &Run, mut solve: impl FnMut(f64) -> T, answer: fn(&T) -> &Answer) -> T {
    let Some(promised) = run.settings.upper_bound else { return solve(f64::INFINITY) };
    let to_beat = run.objective.just_worse_than(run.costs.to_working(promised));
    let solved = solve(to_beat);
    let kept = total(&run.costs.values, &answer(&solved).cover) <= to_beat || run.stop.is_due();
    if kept { solved } else { solve(f64::INFINITY) }
}

/// Tests a component for the easy cases.
fn structure_of(run: &Run, part: &Problem) -> Structure {
    match run.strategy.easy_cases {
        EasyCases::Skip | EasyCases::Name => Structure::Open(run.case.case()),
        EasyCases::Solve => match recognize(run, part) {
            None => Structure::Open(Case::General),
            Some(easy) => solve_easy_matrix(run, &easy, part, &part.costs)
                .map_or(Structure::Open(easy.case()), Structure::Solved),
        },
    }
}

fn recognize(run: &Run, problem: &Problem) -> Option<EasyMatrix> {
    // Once stopped, dominated rows may be left, and the cases are defined without them.
    let wanted = run.strategy.easy_cases != EasyCases::Skip && !run.stop.is_due();
    wanted.then(|| structure::recognize_matrix(&problem.matrix, &run.stop)).flatten()
}

/// Solves a bipartite or consecutive-ones matrix. A balanced one is left to the LP.
fn solve_easy_matrix(
    run: &Run,
    easy: &EasyMatrix,
    problem: &Problem,
    costs: &[f64],
) -> Option<Answer> {
    let (cover, dual) = easy.solve(&problem.matrix.rows, costs, &run.stop)?;
    let mut step = Step::Bound { dual: dual.into() };
    problem.lift(&mut step, run.row_names.len());
    let answer = optimal(run, costs, cover, vec![step], easy.case(), problem.matrix.height());
    Some(Answer { cover: problem.outer_sites(&answer.cover), ..answer })
}

/// Adds the required sites to an answer in which they cost nothing.
fn with_required(run: &Run, mut answer: Answer) -> Answer {
    answer.cover.extend(&run.required);
    let bound = run.objective.add([answer.bound, total(&run.costs.values, &run.required)]);
    Answer { bound, proved: bound, ..answer }
}

/// These algorithms are exact, so their steps prove the cover's cost but for rounding.
fn optimal(
    run: &Run,
    costs: &[f64],
    cover: Vec<u32>,
    steps: Vec<Step>,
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
    Answer { components, ..Answer::new(converted(&cover), bound, steps) }
}
