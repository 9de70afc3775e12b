//! Looking for better covers with the LP as a guide.

use std::sync::atomic::AtomicU64;

use super::{Incumbent, Role, Search};
use crate::control::Stop;
use crate::heuristic::{LocalSearch, complete};
use crate::objective::Objective;
use crate::presolve::Subproblem;
use crate::random::Random;
use crate::simplex::{Lp, Problem};
use crate::tune;

/// A value this near to one is taken for one.
const INTEGRAL: f64 = 1e-6;

/// Rounds the root LP, and runs local search on the sites of low reduced cost.
pub(crate) fn improve_at_root(
    problem: &Problem,
    lp: &mut Lp,
    objective: Objective,
    incumbent: &Incumbent,
    stop: &Stop,
) {
    let bound = lp.evaluate();
    let Some(start) = round(problem, lp) else { return };
    incumbent.offer(problem.costs, start.clone());
    if bound < objective.cutoff(incumbent.cost()) {
        let size = (tune!("CORE", 3.0) * lp.kernel_size() as f64) as usize;
        let core = core(problem, lp, &start, size, stop);
        let effort = (tune!("LS", 2.0) * lp.effort() as f64) as u64;
        let mut local = LocalSearch::new(&core.matrix, &core.costs, &core.inner_sites(&start), 0);
        let slices = effort.div_ceil(10_000_000);
        let mut left = slices;
        while left > 0 && bound < objective.cutoff(incumbent.cost()) && !stop.is_due() {
            match local.find(objective.cutoff(incumbent.cost()), effort / slices) {
                Some(cover) if incumbent.offer(problem.costs, core.outer_sites(&cover)) => {}
                _ => left -= 1,
            }
        }
    }
}

/// A greedy cover within the LP's support, in which a site counts as cheaper the higher its value.
fn round(problem: &Problem, lp: &Lp) -> Option<Vec<u32>> {
    let prices =
        lp.support().map(|(site, value)| (site, problem.costs[site as usize] * (1.0 - value)));
    complete(problem.matrix, problem.costs, Vec::new(), prices)
}

/// The problem on the LP's support, the sites of `extra`, and the `size` of lowest reduced cost.
fn core(problem: &Problem, lp: &Lp, extra: &[u32], size: usize, stop: &Stop) -> Subproblem {
    let reduced = lp.reduced_costs();
    let mut sites: Vec<u32> =
        (0..reduced.len() as u32).filter(|&site| reduced[site as usize].is_finite()).collect();
    sites.sort_by(|&a, &b| reduced[a as usize].total_cmp(&reduced[b as usize]));
    sites.truncate(size);
    sites.extend(lp.support().map(|(site, _)| site).chain(extra.iter().copied()));
    sites.sort_unstable();
    sites.dedup();
    Subproblem::of(
        problem.matrix,
        problem.costs,
        (0..problem.matrix.height() as u32).collect(),
        sites,
    )
    .without_dominated_rows(stop)
}

/// One worker's heuristics, kept to a share of its effort.
pub(super) struct Improver {
    pub(super) effort: u64,
    random: Random,
}

impl Improver {
    pub(super) fn new(seed: u64) -> Self {
        Self { effort: 0, random: Random::new(seed) }
    }

    /// Called at each node whose LP is at its optimum.
    pub(super) fn visit(&mut self, search: &Search, lp: &mut Lp) {
        let problem = search.problem;
        if lp.support().all(|(_, value)| value > 1.0 - INTEGRAL) {
            round(problem, lp).map(|cover| search.incumbent.offer(problem.costs, cover));
        }
    }
}
