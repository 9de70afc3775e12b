//! Giving a part to HiGHS, and proving as much of its answer as a dual can.

use std::sync::atomic::Ordering::Relaxed;

use super::answer::Answer;
use super::part::Part;
use super::wide;
use crate::certificate::Dual;
use crate::heuristic::evaluate;
use crate::mip::{Findings, Running, Task};
use crate::objective::total;
use crate::presolve::Subproblem;
use crate::report::{Case, Component, Method};

/// Raises the bound in `rest` to HiGHS's, which is not proved. Returns whether that settles the part.
pub(super) fn solve(part: &mut Part, rest: &mut Answer, component: &mut Component) -> bool {
    let run = part.run;
    if component.case == Case::Balanced && !run.is_baseline() {
        solve_relaxation(part);
        if part.is_finished() || run.stop.is_due() {
            return true;
        }
    }
    // Parts may run side by side, and only one at a time gets more than one thread.
    let threads = if run.parts_in_highs.fetch_add(1, Relaxed) == 0 {
        rayon::current_num_threads()
    } else {
        1
    };
    // Against a deadline, local search makes better use of one of them: HiGHS finds covers slowly.
    let accompany = !run.is_baseline() && run.stop.deadline.is_some() && threads > 1;
    let running = start(part, false, threads - usize::from(accompany));
    if accompany {
        let core = wide::bound(part);
        wide::improve(part, &core, || !running.has_ended());
    }
    let findings = if part.is_finished() { Findings::default() } else { wait(part, running) };
    run.parts_in_highs.fetch_sub(1, Relaxed);
    part.complete(findings.cover.unwrap_or_default());
    (component.method, component.nodes) = (Method::Highs, component.nodes + findings.nodes);
    rest.bound = rest.bound.max(run.objective.proved(findings.bound));
    if run.settings.proof_memory > 0 && rest.proved == 0.0 && !part.has_dual() && !run.stop.is_due()
    {
        solve_relaxation(part);
    }
    findings.optimal
        || part.is_finished()
        || findings.bound >= run.objective.cutoff(part.residual_incumbent())
}

/// Notes the LP's dual, and its solution as a cover.
fn solve_relaxation(part: &mut Part) {
    let running = start(part, true, 1);
    let Findings { cover, duals, .. } = wait(part, running);
    part.complete(cover.unwrap_or_default());
    let Subproblem { matrix, costs, .. } = part.problem();
    if duals.len() == matrix.height() {
        let bound = evaluate(matrix, costs, &duals).0;
        part.note_dual(Dual::from_dense(&duals), bound);
    }
}

fn start(part: &mut Part, relaxed: bool, threads: usize) -> Running {
    let (run, cover) = (part.run, part.greedy_cover());
    let Subproblem { matrix, costs, .. } = part.problem();
    let start = (!relaxed && !run.is_baseline()).then_some(cover.as_slice());
    Task {
        matrix,
        costs,
        objective: run.objective,
        scale: total(costs, &cover),
        start,
        relaxed,
        threads,
        deadline: run.stop.deadline,
    }
    .start()
}

fn wait(part: &Part, running: Running) -> Findings {
    running.finish(&part.run.stop, |findings| {
        let cost = findings
            .cover
            .as_ref()
            .map_or(f64::INFINITY, |cover| total(&part.problem().costs, cover));
        part.report(cost, findings.bound, findings.nodes);
        // Fixing may have removed the incumbent, so that HiGHS does not know what it has to beat.
        findings.bound >= part.run.objective.cutoff(part.residual_incumbent())
    })
}
