//! HiGHS as a second engine: for the paper's pipeline, and for a part whose LP is in trouble.

mod model;
mod questions;

pub(super) use model::{Rules, Task};
pub(super) use questions::multicover;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::covers::greedy;
use super::objective::total;
use super::presolve::Subproblem;
use super::search::{Aim, Crew};
use crate::report::{Component, Method};

/// Solves what the search has left open, if it is not the search's to finish. Returns HiGHS's bound,
/// which is not proved. The `baseline` gets no start, and no search comes before it.
pub(super) fn take_over(crew: &mut Crew, component: &mut Component, baseline: bool) -> f64 {
    let task = *crew.task();
    if task.aim == Aim::Proof || crew.is_finished() || task.stop.is_due() {
        return 0.0;
    }
    // The incumbent's sites stay, so that HiGHS can start from it.
    let cover = task.incumbent.cover().unwrap_or_default();
    let mut kept = crew.free_sites();
    kept.extend(cover.iter().map(|&site| site as usize));
    let (rows, sites) =
        ((0..task.matrix.height() as u32).collect(), kept.ones().map(|site| site as u32));
    let mut rest = Subproblem::of(task.matrix, task.costs, rows, sites.collect());
    if !kept.is_full() {
        rest = rest.without_dominated_rows(task.stop);
    }
    let (Subproblem { matrix, costs, .. }, start) = (&rest, rest.inner_sites(&cover));
    // Parts may run side by side, and only one at a time gets more than one thread.
    static RUNNING: AtomicUsize = AtomicUsize::new(0);
    let threads = if RUNNING.fetch_add(1, Relaxed) == 0 { rayon::current_num_threads() } else { 1 };
    let running = Task {
        matrix,
        costs,
        rules: Rules::default(),
        gap: task.objective.gap(),
        is_whole: task.objective.counts_units(total(costs, &start)),
        scale: total(costs, &start),
        start: (!baseline).then_some(&start),
        relaxed: false,
        threads,
        deadline: task.stop.deadline,
    }
    .start();
    let offer = |sites: Vec<u32>| {
        task.incumbent.offer(task.costs, rest.outer_sites(&greedy(matrix, costs, sites)))
    };
    let findings = running.finish(task.stop, |findings| {
        findings
            .cover
            .clone()
            .filter(|cover| total(costs, cover) < task.incumbent.cost())
            .map(offer);
        (task.report)(findings.bound.min(task.cutoff()), findings.nodes);
        // A promised cost is not known to HiGHS.
        findings.bound >= task.cutoff()
    });
    RUNNING.fetch_sub(1, Relaxed);
    findings.cover.map(offer);
    (component.method, component.nodes) = (Method::Highs, findings.nodes);
    if !findings.optimal && findings.bound < task.cutoff() {
        // Unless it was stopped, HiGHS failed, and the search cannot.
        crew.persist();
    } else if baseline && task.proof_memory.is_wanted() {
        crew.work(u64::MAX, 1);
    }
    task.objective.proved(findings.bound.min(task.cutoff()))
}
