//! A cover and a bound for a problem too wide for the LP kernel.

use super::part::Part;
use crate::heuristic::{Lagrangian, LocalSearch, SLICE, complete};
use crate::objective::total;
use crate::presolve::Subproblem;

/// The most steps of the Lagrangian bound. Each takes about one pass over the matrix.
const LAGRANGIAN_STEPS: usize = 1_500;

/// The effort of local search for each one in the matrix, in processor cycles.
const LOCAL_EFFORT: u64 = 3_000;

/// The sites in the core, for each site of a greedy cover.
const CORE_SIZE: usize = 25;

/// The guided greedy cover prices a site at its reduced cost, plus this share of its cost.
const COST_SHARE: f64 = 0.1;

/// Spends work in proportion to the matrix, which is little beside what any engine will need.
pub(super) fn prepare(part: &mut Part) {
    let ones = part.problem().matrix.rows.items().len() as u64;
    let core = bound(part);
    let mut slices = (LOCAL_EFFORT * ones).div_ceil(SLICE);
    improve(part, &core, || slices.checked_sub(1).inspect(|&left| slices = left).is_some());
    part.end_stage("heuristic");
}

/// Notes a Lagrangian bound. Returns the *core*: the problem on the sites most likely to be needed.
pub(super) fn bound(part: &mut Part) -> Subproblem {
    let (stop, start) = (&part.run.stop, part.greedy_cover());
    let Subproblem { matrix, costs, .. } = part.problem();
    let (mut lagrangian, cost) = (Lagrangian::new(matrix, costs), total(costs, &start));
    for _ in 0..LAGRANGIAN_STEPS {
        if stop.is_due() || !lagrangian.improve(cost) {
            break;
        }
        part.report(cost, lagrangian.bound(), 0);
    }
    let reduced = lagrangian.reduced_costs();
    let prices = (0..)
        .zip(reduced.iter().zip(costs))
        .map(|(site, (reduced, cost))| (site, reduced.max(0.0) + COST_SHARE * cost));
    let guided = (!stop.is_due()).then(|| complete(matrix, costs, Vec::new(), prices)).flatten();
    let mut sites: Vec<u32> = (0..matrix.width() as u32).collect();
    sites.sort_by(|&a, &b| reduced[a as usize].total_cmp(&reduced[b as usize]));
    sites.truncate(CORE_SIZE * start.len());
    sites.extend(start.iter().chain(guided.iter().flatten()));
    sites.sort_unstable();
    sites.dedup();
    let core = Subproblem::of(matrix, costs, (0..matrix.height() as u32).collect(), sites)
        .without_dominated_rows(stop);
    let (dual, bound) = (lagrangian.dual(), lagrangian.bound());
    guided.inspect(|cover| part.offer(cover));
    part.note_dual(dual, bound);
    core
}

/// Runs local search on the core, a slice at a time, while `more` says so.
pub(super) fn improve(part: &mut Part, core: &Subproblem, mut more: impl FnMut() -> bool) {
    let (run, start) = (part.run, core.inner_sites(&part.greedy_cover()));
    let mut local = LocalSearch::new(&core.matrix, &core.costs, &start);
    while !run.stop.is_due() && !part.is_finished() {
        let incumbent = part.residual_incumbent();
        if let Some(cover) = local.find(run.objective.cutoff(incumbent), SLICE) {
            part.offer(&core.outer_sites(&cover));
            part.report(part.residual_incumbent(), 0.0, 0);
        }
        if part.residual_incumbent() >= incumbent && !more() {
            break;
        }
    }
}
