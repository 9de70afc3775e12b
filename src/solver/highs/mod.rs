//! HiGHS as a second engine: for the paper's pipeline, and for a search that is stuck.

pub(super) mod max_coverage;
mod model;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::heuristics::greedy;
use super::strategy::Handover;
use super::tree::Driver;

/// Solves what the search has left open, if it is not the search's to finish. Returns HiGHS's bound,
/// which is not proved, and its nodes.
pub(super) fn take_over(driver: &mut Driver) -> Option<(f64, u64)> {
    let task = *driver.task();
    let handover = task.strategy.handover;
    if handover == Handover::Never || driver.is_finished() || task.stop.is_due() {
        return None;
    }
    // The incumbent's sites stay, so that HiGHS can start from it.
    let cover = task.incumbent.cover().unwrap_or_default();
    let mut rest = task.problem.on_sites([&driver.hand_over()[..], &cover].concat());
    if rest.sites.len() < task.problem.sites.len() {
        rest = rest.without_dominated_rows(task.stop);
    }
    log::info!("HiGHS takes over {} rows and {} sites", rest.rows.len(), rest.sites.len());
    let start = rest.inner_sites(&cover);
    let scale = rest.cost_of(&start);
    // Components may run side by side, and only one at a time gets more than one thread.
    static RUNNING: AtomicUsize = AtomicUsize::new(0);
    let model = model::Model {
        gap: task.objective.gap(),
        is_whole: task.objective.counts_units(scale),
        start: (handover != Handover::AtOnce).then_some(start),
        threads: if RUNNING.fetch_add(1, Relaxed) == 0 { rayon::current_num_threads() } else { 1 },
        ..model::Model::new(&rest.matrix, rest.needs.clone(), rest.costs.clone(), scale)
    };
    let findings = model.solve(task.stop, |findings| {
        let is_better = |cover: &&Vec<_>| rest.cost_of(cover) < task.incumbent.cover_cost();
        if let Some(cover) = findings.cover.as_ref().filter(is_better) {
            task.offer_from(&rest, &greedy(&rest, cover));
        }
        (task.report)(findings.bound.min(task.cutoff()), findings.nodes);
        // A promised cost is not known to HiGHS.
        findings.bound >= task.cutoff()
    });
    RUNNING.fetch_sub(1, Relaxed);
    if !findings.optimal && findings.bound < task.cutoff() {
        // Unless it was stopped, HiGHS failed, and the search cannot.
        driver.persist();
    } else if handover == Handover::AtOnce && task.proof_memory.is_wanted() {
        driver.prove_root();
    }
    Some((task.objective.proved(findings.bound.min(task.cutoff())), findings.nodes))
}
