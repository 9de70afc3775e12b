//! Choosing and running the engine for a connected problem.

use super::answer::Answer;
use super::part::Part;
use crate::certificate::Dual;
use crate::heuristic::Lagrangian;
use crate::objective::total;
use crate::presolve::Subproblem;
use crate::report::{Case, Component, Method};
use crate::search::{Incumbent, Role, Search};
use crate::settings::Engine;
use crate::simplex::Problem;
use crate::tune;

/// How many regions a problem has whose gaps add up. The search must close all combinations of
/// them, while HiGHS's cuts close each on its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Breadth {
    Narrow,
    /// The search is often far faster, and sometimes far slower.
    Doubtful,
    Wide,
}

/// Judges by the number of sites in a greedy cover.
pub(super) fn breadth(problem: &Subproblem, cover: usize) -> Breadth {
    match cover {
        ..40 => Breadth::Narrow,
        _ if cover > 150 && problem.matrix.height() > 1000 => Breadth::Wide,
        _ => Breadth::Doubtful,
    }
}

/// A component of which fixing left nothing to search.
pub(super) fn settled_by_fixing((rows, columns): (usize, usize)) -> Component {
    Component { case: Case::General, method: Method::Search, rows, columns, nodes: 0 }
}

pub(super) fn solve(mut part: Part, case: Case) -> Answer {
    let (run, cover) = (part.run, part.greedy_cover());
    let matrix = &part.problem().matrix;
    let mut component = Component {
        case,
        method: Method::Search,
        rows: matrix.height(),
        columns: matrix.width(),
        nodes: 0,
    };
    let trial = tune!("TRIAL", 20_000.0) as u64 * matrix.rows.items().len() as u64;
    let engine = if cfg!(feature = "highs") { run.settings.engine } else { Engine::Search };
    let plan = match (engine, breadth(part.problem(), cover.len())) {
        (Engine::Search, _) => Some((Role::Alone, u64::MAX)),
        (Engine::Highs, _) | (_, Breadth::Wide) => None,
        (_, Breadth::Narrow) => Some((Role::First, u64::MAX)),
        (_, Breadth::Doubtful) => Some((Role::First, trial)),
    };
    let (mut rest, finished) = match plan {
        Some((role, effort)) => search(&mut part, role, effort, &mut component),
        None => (Answer::unproved(Vec::new()), false),
    };
    #[cfg(feature = "highs")]
    if !finished && !run.stop.is_due() {
        rest.bound = rest.bound.max(highs(&mut part, &mut component));
    }
    if case == Case::Balanced && component.nodes == 0 && !run.is_baseline() {
        component.method = Method::LinearProgram;
    }
    let _ = finished;
    part.stages.end("search", 0, 0);
    rest.components.push(component);
    part.finish(rest, false)
}

fn search(part: &mut Part, role: Role, effort: u64, component: &mut Component) -> (Answer, bool) {
    let (run, incumbent) = (part.run, Incumbent::to_beat(part.residual_incumbent()));
    let problem = Problem::new(
        &part.problem().matrix,
        &part.problem().costs,
        run.objective,
        incumbent.cost(),
    );
    let report = |bound, nodes| part.report(incumbent.cost(), bound, nodes);
    let search = Search {
        problem: &problem,
        objective: run.objective,
        incumbent: &incumbent,
        stop: &run.stop,
        role,
        effort,
        proof_memory: &run.proof_memory,
        report: &report,
    };
    let searched = search.run();
    incumbent.cover().inspect(|cover| part.offer(cover));
    component.nodes = searched.nodes;
    let (mut steps, proved) = searched.proof;
    steps.iter_mut().for_each(|step| part.problem().lift(step, part.residual.height));
    (Answer { bound: searched.bound, ..Answer::new(Vec::new(), proved, steps) }, searched.finished)
}

/// Returns HiGHS's unproved bound on the residual problem.
#[cfg(feature = "highs")]
fn highs(part: &mut Part, component: &mut Component) -> f64 {
    let (run, start) = (part.run, part.greedy_cover());
    let Subproblem { matrix, costs, .. } = part.problem();
    let scale = total(costs, &start);
    let task = crate::mip::Task {
        matrix,
        costs,
        objective: run.objective,
        scale,
        start: (!run.is_baseline()).then_some(&start),
        relaxed: false,
    };
    let findings = task.start().finish(&run.stop, |findings| {
        part.report(
            findings.cover.as_ref().map_or(f64::INFINITY, |cover| total(costs, cover)),
            findings.bound,
            findings.nodes,
        );
    });
    part.complete(findings.cover.unwrap_or_default());
    (component.method, component.nodes) = (Method::Highs, component.nodes + findings.nodes);
    run.objective.proved(findings.bound)
}
