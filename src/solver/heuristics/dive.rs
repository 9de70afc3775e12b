//! A cover from a node's LP: keep the sites on which it has nearly settled, and search for the rest.

use super::{PartialCover, greedy, windows};
use crate::model::SiteId;
use crate::solver::Problem;
use crate::solver::tree::Task;
use crate::solver::tuning::heuristics::*;

/// Tries the LP's sites and those of the core. Returns the effort, and whether a better cover came of it.
pub(super) fn dive(task: &Task, mut support: Vec<(SiteId, f64)>, core: &Problem) -> (u64, bool) {
    let Task { problem, incumbent, stop, .. } = *task;
    let size: f64 = support.iter().map(|site| site.1).sum();
    let count = (KEPT * size).max(size - LEFT).max(1.0) as usize;
    support.sort_by(|a, b| b.1.total_cmp(&a.1));
    if support.get(count - 1).is_none_or(|site| site.1 <= SETTLED) {
        return (0, false);
    }
    let mut sites: Vec<SiteId> = support.iter().map(|site| site.0).collect();
    let kept = sites[..count].to_vec();
    sites.extend(&core.sites);
    sites.sort_unstable();
    sites.dedup();
    let cover = PartialCover::new(problem, &kept);
    let rest = cover.rest(problem, cover.lacking_rows(), sites).without_dominated_rows(stop);
    let solved = windows::solve(rest, incumbent.cost() - problem.cost_of(&kept), task);
    let offer = |sites| incumbent.offer(problem, greedy(problem, &[kept, sites].concat()));
    (solved.effort + 5 * core.matrix.ones() as u64, solved.sites.is_some_and(offer))
}
