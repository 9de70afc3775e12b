//! Solving a matrix: structure, presolve, components, fixing, and an engine for what is left.

use rayon::prelude::*;

use super::answer::{Answer, Stages, merge};
use super::easy::{solve_easy_matrix, with_required};
use super::part::Part;
use super::{Run, engine, fixing};
use crate::certificate::{self, CaseWitness, Step};
use crate::objective::total;
use crate::presolve::{Rules, Subproblem, components};
use crate::report::Case;
use crate::structure::{self, EasyMatrix};

/// Solves the undominated rows of the whole instance.
pub(crate) fn solve_rows(run: &mut Run, problem: Subproblem) -> Answer {
    let easy = recognize(run, &problem).filter(|_| run.case == CaseWitness::General);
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
    solve_simplified(whole, Rules::All, true)
}

/// With `Rules::All` the part is the whole problem, which may still be split.
fn solve_simplified(mut part: Part, rules: Rules, may_fix: bool) -> Answer {
    let run = part.run;
    if part.problem().matrix.height() == 0
        || part.problem().empty_row().is_some()
        || part.is_settled()
    {
        return part.finish_early();
    }
    if let Some(parts) = (rules == Rules::All).then(|| components(part.problem())).flatten() {
        run.monitor.split(part.residual.chosen_cost, parts.len());
        let rest = solve_parts(run, parts, may_fix);
        return part.finish(rest, true);
    }
    let easy = recognize(run, part.problem());
    let solved = easy
        .as_ref()
        .and_then(|easy| solve_easy_matrix(run, easy, part.problem(), &part.problem().costs));
    if let Some(rest) = solved {
        part.stages.end("search", 0, 0);
        return part.finish(rest, true);
    }
    let case = easy.map_or(Case::General, |easy| easy.case());
    if may_fix && case == Case::General && fixing::fix(&mut part) {
        let fixed = (part.problem().matrix.height(), part.problem().matrix.width());
        if !part.is_settled() {
            part.residual.simplify(rules, &run.stop);
        }
        let mut answer = solve_simplified(part, rules, false);
        if answer.components.is_empty() {
            answer.components.push(engine::settled_by_fixing(fixed));
        }
        return answer;
    }
    engine::solve(part, case)
}

fn solve_parts(run: &Run, parts: Vec<Subproblem>, may_fix: bool) -> Answer {
    let rows: Vec<Vec<u32>> = parts.iter().map(|part| part.rows.clone()).collect();
    let mut stages = Stages::default();
    // Small parts first, so that a time limit finds as many as possible done.
    let mut numbered: Vec<(usize, Subproblem)> = parts.into_iter().enumerate().collect();
    numbered.sort_by_key(|(_, part)| part.matrix.rows.items().len());
    let solve = |(index, problem)| {
        let answer = solve_simplified(Part::new(run, index, problem), Rules::Implied, may_fix);
        let nodes = answer.components.iter().map(|component| component.nodes).sum();
        let incumbent = total(&run.costs.values, &answer.cover);
        run.monitor
            .update(index, super::monitor::Standing { incumbent, bound: answer.bound, nodes });
        (index, answer)
    };
    let mut answers: Vec<(usize, Answer)> = numbered.into_iter().par_bridge().map(solve).collect();
    answers.sort_by_key(|(index, _)| *index);
    let parts = rows
        .into_iter()
        .zip(&answers)
        .map(|(rows, (_, answer))| certificate::Part { rows, bound: answer.proved });
    let mut sum = Answer::new(Vec::new(), 0.0, vec![Step::Split { parts: parts.collect() }]);
    sum.bound = run.objective.add(answers.iter().map(|(_, answer)| answer.bound));
    sum.proved = run.objective.add(answers.iter().map(|(_, answer)| answer.proved));
    sum.lp_bound = answers.iter().map(|(_, answer)| answer.lp_bound).sum();
    for (_, answer) in answers {
        sum.cover.extend(answer.cover);
        sum.steps.extend(answer.steps);
        sum.components.extend(answer.components);
        merge(&mut stages.list, answer.stages);
    }
    Answer { stages: stages.list, ..sum }
}
