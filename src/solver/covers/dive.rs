//! A cover from a node's LP: keep the sites on which it has nearly settled, and search for the rest.

use super::{remove_redundant, windows};
use crate::solver::objective::total;
use crate::solver::presolve::Subproblem;
use crate::solver::search::Task;

/// A site counts as settled above this value.
const SETTLED: f64 = 0.5;

/// At least this share of a cover is kept, and so much that no more than `LEFT` sites are left to find.
const KEPT: f64 = 0.5;
const LEFT: f64 = 30.0;

/// Tries the LP's sites and those of the core. Returns the effort, and whether a better cover came of it.
pub(super) fn dive(task: &Task, mut support: Vec<(u32, f64)>, core: &Subproblem) -> (u64, bool) {
    let Task { matrix, costs, incumbent, stop, .. } = *task;
    let size: f64 = support.iter().map(|site| site.1).sum();
    let count = (KEPT * size).max(size - LEFT).max(1.0) as usize;
    support.sort_by(|a, b| b.1.total_cmp(&a.1));
    if support.get(count - 1).is_none_or(|site| site.1 <= SETTLED) {
        return (0, false);
    }
    let mut sites: Vec<u32> = support.iter().map(|site| site.0).collect();
    let (kept, mut covered) = (sites[..count].to_vec(), vec![false; matrix.height()]);
    kept.iter()
        .flat_map(|&site| &matrix.columns[site as usize])
        .for_each(|&row| covered[row as usize] = true);
    let rows = (0..matrix.height() as u32).filter(|&row| !covered[row as usize]).collect();
    sites.extend(&core.sites);
    sites.sort_unstable();
    sites.dedup();
    let rest = Subproblem::of(matrix, costs, rows, sites).without_dominated_rows(stop);
    let solved = windows::solve(rest, incumbent.cost() - total(costs, &kept), task);
    let succeeded = solved.sites.is_some_and(|sites| {
        let mut cover = [kept, sites].concat();
        remove_redundant(matrix, costs, &mut cover);
        incumbent.offer(costs, cover)
    });
    (solved.effort + 5 * core.matrix.rows.items().len() as u64, succeeded)
}
