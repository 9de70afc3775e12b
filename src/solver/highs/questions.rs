//! HiGHS on the models of the other questions.

use super::{Rules, Task};
use crate::report::{Component, Method};
use crate::solver::multicover::Multicover;
use crate::solver::search;

/// Solves a part with needs, from the incumbent unless it is the `baseline`. Returns HiGHS's bound.
pub(in crate::solver) fn multicover(
    part: &Multicover,
    task: &search::Task,
    baseline: bool,
    component: &mut Component,
) -> f64 {
    let (start, scale) = (task.incumbent.cover().filter(|_| !baseline), task.incumbent.cost());
    let running = Task {
        matrix: task.matrix,
        costs: task.costs,
        rules: Rules { needs: part.needs.clone(), budget: None },
        gap: task.objective.gap(),
        is_whole: task.objective.counts_units(scale),
        scale,
        start: start.as_deref(),
        relaxed: false,
        threads: rayon::current_num_threads(),
        deadline: task.stop.deadline,
    }
    .start();
    let offer = |cover: Vec<u32>| task.incumbent.offer(task.costs, part.completed(cover));
    let findings = running.finish(task.stop, |findings| {
        findings
            .cover
            .clone()
            .filter(|cover| {
                crate::solver::objective::total(task.costs, cover) < task.incumbent.cost()
            })
            .map(offer);
        (task.report)(findings.bound.min(task.cutoff()), findings.nodes);
        false
    });
    findings.cover.map(offer);
    (component.method, component.nodes) = (Method::Highs, findings.nodes);
    findings.bound.min(task.cutoff())
}
