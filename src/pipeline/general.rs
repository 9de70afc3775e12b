//! Solving a matrix: structure, presolve, components, fixing, and an engine for what is left.

use rayon::prelude::*;

use super::answer::{Answer, SEARCH, merge};
use super::easy::{solve_easy_matrix, with_required};
use super::monitor::Standing;
use super::part::Part;
use super::{Run, engine, fixing};
use crate::certificate::{self, CaseWitness, Step};
use crate::objective::total;
use crate::presolve::{Rules, Subproblem, components};
use crate::report::Case;
use crate::structure::{self, EasyMatrix};

/// Solves the undominated rows of the whole instance.
pub(crate) fn solve_rows(run: &mut Run, problem: Subproblem) -> Answer {
    let easy = (run.case == CaseWitness::General).then(|| recognize(run, &problem)).flatten();
    if let Some(easy) = &easy {
        run.case = easy.witness(&run.row_names);
    }
    let solved = easy
        .filter(|_| !run.is_baseline())
        .and_then(|easy| solve_easy_matrix(run, &easy, &problem, &run.marginal_costs()));
    if run.settings.use_structure {
        run.stages.end_with("structure", &problem.matrix);
    }
    if let Some(answer) = solved {
        return with_required(run, answer);
    }
    let Some(promised) = run.settings.upper_bound else {
        return solve_whole(run, problem, f64::INFINITY);
    };
    let to_beat = run.objective.just_worse_than(run.costs.to_working(promised));
    let answer = solve_whole(run, problem.clone(), to_beat);
    // A promise that was false must not cost the caller the optimum.
    let kept = total(&run.costs.values, &answer.cover) <= to_beat || run.stop.is_due();
    if kept { answer } else { solve_whole(run, problem, f64::INFINITY) }
}

fn recognize(run: &Run, problem: &Subproblem) -> Option<EasyMatrix> {
    // Once stopped, dominated rows may be left, and the cases are defined without them.
    let wanted = run.settings.use_structure && !run.stop.is_due();
    wanted.then(|| structure::recognize_matrix(&problem.matrix, &run.stop)).flatten()
}

fn solve_whole(run: &Run, problem: Subproblem, to_beat: f64) -> Answer {
    run.monitor.split(0.0, 1);
    let mut whole = Part::new(run, 0, problem);
    whole.lower_incumbent(to_beat);
    whole.residual.settle(&[], &run.required, &run.stop);
    if run.is_baseline() && whole.problem().matrix.height() > 0 {
        return engine::solve(whole, run.case.case());
    }
    whole.residual.simplify(Rules::All, &run.stop);
    whole.end_stage("presolve");
    let whole = match split(whole, true) {
        Next::Open(whole) => whole,
        Next::Done(answer) => return answer,
    };
    match prepare(whole, Rules::All, true) {
        Next::Open(Prepared { part, case }) => match split(part, false) {
            Next::Open(part) => engine::solve(part, case),
            Next::Done(answer) => answer,
        },
        Next::Done(answer) => answer,
    }
}

enum Next<T> {
    Open(T),
    Done(Answer),
}

/// A part that only an engine can finish.
struct Prepared<'a> {
    part: Part<'a>,
    case: Case,
}

/// Solves the whole problem part by part, unless it is connected.
fn split(whole: Part, may_fix: bool) -> Next<Part> {
    if whole.is_finished() {
        return Next::Done(whole.finish_early());
    }
    let Some(parts) = components(whole.problem()) else { return Next::Open(whole) };
    whole.run.monitor.split(whole.residual.chosen_cost, parts.len());
    let rest = solve_parts(whole.run, parts, may_fix);
    Next::Done(whole.finish(rest, true))
}

/// All that takes bounded work on a connected part: its structure, a cover, a bound, and fixing.
fn prepare(mut part: Part, rules: Rules, may_fix: bool) -> Next<Prepared> {
    let run = part.run;
    let easy = recognize(run, part.problem());
    let solved = easy
        .as_ref()
        .and_then(|easy| solve_easy_matrix(run, easy, part.problem(), &part.problem().costs));
    if let Some(rest) = solved {
        part.stages.end(SEARCH, 0, 0);
        return Next::Done(part.finish(rest, true));
    }
    let case = easy.map_or(Case::General, |easy| easy.case());
    let component = engine::component(&part, case);
    if may_fix && case == Case::General && fixing::fix(&mut part) {
        if !part.is_finished() {
            part.residual.simplify(rules, &run.stop);
        }
        if part.is_finished() {
            return Next::Done(Answer { components: vec![component], ..part.finish_early() });
        }
        return prepare(part, rules, false);
    }
    Next::Open(Prepared { part, case })
}

/// Every part is prepared before any engine starts, and the small ones go first, so that a time
/// limit finds a good cover and a bound for each.
fn solve_parts(run: &Run, parts: Vec<Subproblem>, may_fix: bool) -> Answer {
    let rows: Vec<Vec<u32>> = parts.iter().map(|part| part.rows.clone()).collect();
    let parts = parts.into_par_iter().enumerate();
    let mut prepared: Vec<_> = parts
        .map(|(index, problem)| {
            (index, prepare(Part::new(run, index, problem), Rules::Implied, may_fix))
        })
        .collect();
    prepared.sort_by_key(|(index, next)| matches!(next, Next::Open(_)).then(|| rows[*index].len()));
    let solve = |(index, next)| {
        let answer = match next {
            Next::Open(Prepared { part, case }) => engine::solve(part, case),
            Next::Done(answer) => answer,
        };
        let nodes = answer.components.iter().map(|component| component.nodes).sum();
        let incumbent = total(&run.costs.values, &answer.cover);
        run.monitor.update(index, Standing { incumbent, bound: answer.bound, nodes });
        (index, answer)
    };
    let mut answers: Vec<(usize, Answer)> = prepared.into_iter().par_bridge().map(solve).collect();
    answers.sort_by_key(|(index, _)| *index);
    join(run, rows, answers.into_iter().map(|(_, answer)| answer).collect())
}

/// The answer for a split, from each part's rows and answer.
fn join(run: &Run, rows: Vec<Vec<u32>>, answers: Vec<Answer>) -> Answer {
    let parts = rows
        .into_iter()
        .zip(&answers)
        .map(|(rows, answer)| certificate::Part { rows, bound: answer.proved });
    let mut sum = Answer::new(Vec::new(), 0.0, vec![Step::Split { parts: parts.collect() }]);
    sum.bound = run.objective.add(answers.iter().map(|answer| answer.bound));
    sum.proved = run.objective.add(answers.iter().map(|answer| answer.proved));
    sum.lp_bound = answers.iter().map(|answer| answer.lp_bound).sum();
    for answer in answers {
        sum.cover.extend(answer.cover);
        sum.steps.extend(answer.steps);
        sum.components.extend(answer.components);
        merge(&mut sum.stages, answer.stages);
    }
    sum
}
