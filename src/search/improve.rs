//! Looking for better covers with the LP as a guide.

use std::sync::atomic::AtomicU64;

use super::{Incumbent, Role, Search};
use crate::control::Stop;
use crate::heuristic::{LocalSearch, SLICE, complete, remove_redundant};
use crate::objective::{Objective, total};
use crate::presolve::Subproblem;
use crate::simplex::{Lp, Problem};

/// A value this near to one is taken for one.
const INTEGRAL: f64 = 1e-6;

/// Local search at the root gets this many sites for each row of the kernel, and this many times
/// the LP's effort.
const CORE_SIZE: usize = 3;
const LOCAL_EFFORT: u64 = 2;

/// The searches for covers get this share of the effort of the search that they serve.
const HEURISTIC_SHARE: f64 = 0.15;
/// Each keeps this share of a cover as the LP suggests it.
const KEPT_SHARE: f64 = 0.4;
/// Its effort limit, and the effort of setting it up, for each one in the matrix.
const SEARCH_EFFORT: u64 = 300;
const BUILDING_EFFORT: u64 = 10;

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
        let size = CORE_SIZE * lp.kernel_size();
        let core = core(problem, lp, &start, size, stop);
        let effort = LOCAL_EFFORT * lp.effort();
        let mut local = LocalSearch::new(&core.matrix, &core.costs, &core.inner_sites(&start));
        let slices = effort.div_ceil(SLICE);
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

/// One worker's heuristics.
#[derive(Default)]
pub(super) struct Improver {
    effort: u64,
}

impl Improver {
    /// Called at each node whose LP is at its optimum.
    pub(super) fn visit(&mut self, search: &Search, lp: &Lp) {
        let problem = search.problem;
        if lp.support().all(|(_, value)| value > 1.0 - INTEGRAL) {
            if let Some(cover) = round(problem, lp) {
                search.incumbent.offer(problem.costs, cover);
            }
        } else if search.role != Role::Helper
            && (self.effort as f64) < HEURISTIC_SHARE * lp.effort() as f64
        {
            self.effort += settled_sites(lp).map_or(0, |kept| solve_rest(search, kept));
        }
    }
}

/// The sites of highest value, if the LP has nearly settled on enough of them.
fn settled_sites(lp: &Lp) -> Option<Vec<u32>> {
    let mut support: Vec<(u32, f64)> = lp.support().collect();
    let count = (KEPT_SHARE * support.iter().map(|site| site.1).sum::<f64>()) as usize;
    support.retain(|site| site.1 > 0.5);
    support.sort_by(|a, b| b.1.total_cmp(&a.1));
    support
        .get(..count)
        .filter(|kept| !kept.is_empty())
        .map(|kept| kept.iter().map(|site| site.0).collect())
}

/// Searches briefly for a better cover that holds the `kept` sites, free of the node's other
/// decisions. Returns the effort spent.
fn solve_rest(search: &Search, kept: Vec<u32>) -> u64 {
    let Problem { matrix, costs, .. } = *search.problem;
    let incumbent = Incumbent::to_beat(search.incumbent.cost() - total(costs, &kept));
    if incumbent.cost() <= 0.0 {
        return 0;
    }
    let mut covered = vec![false; matrix.height()];
    kept.iter()
        .flat_map(|&site| &matrix.columns[site as usize])
        .for_each(|&row| covered[row as usize] = true);
    let rows = (0..matrix.height() as u32).filter(|&row| !covered[row as usize]).collect();
    let rest = Subproblem::of(matrix, costs, rows, (0..matrix.width() as u32).collect());
    let ones = matrix.rows.items().len() as u64;
    let helper = Search {
        problem: &Problem::new(&rest.matrix, &rest.costs, search.objective, incumbent.cost()),
        incumbent: &incumbent,
        role: Role::Helper,
        effort: SEARCH_EFFORT * ones,
        proof_memory: &AtomicU64::new(0),
        report: &|_, _| {},
        ..*search
    };
    let searched = helper.run();
    if let Some(cover) = incumbent.cover() {
        let mut cover = [kept, cover].concat();
        remove_redundant(matrix, costs, &mut cover);
        search.incumbent.offer(costs, cover);
    }
    BUILDING_EFFORT * ones + searched.effort
}
