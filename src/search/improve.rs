//! Looking for better covers with the LP as a guide.

use std::sync::atomic::AtomicU64;

use super::{Incumbent, Role, Search};
use crate::control::Stop;
use crate::heuristic::{LocalSearch, complete};
use crate::objective::Objective;
use crate::presolve::Subproblem;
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
#[derive(Default)]
pub(super) struct Improver {
    pub(super) effort: u64,
}

impl Improver {
    /// Called at each node whose LP is at its optimum.
    pub(super) fn visit(&mut self, search: &Search, lp: &Lp) {
        let problem = search.problem;
        if lp.support().all(|(_, value)| value > 1.0 - INTEGRAL) {
            round(problem, lp).map(|cover| search.incumbent.offer(problem.costs, cover));
        } else if search.role != Role::Helper
            && (self.effort as f64) < tune!("H2", 0.15) * lp.effort() as f64
        {
            let before = search.incumbent.cost();
            self.effort += settled_sites(lp).map_or(0, |kept| solve_rest(search, lp, kept));
            if search.incumbent.cost() < before && tune!("V", 0.0) > 1.0 {
                eprintln!(
                    "guided {:.6} k {} obj {:.6} at {:.2}G",
                    search.incumbent.cost(),
                    lp.kernel_size(),
                    lp.objective(),
                    lp.effort() as f64 / 1e9
                );
            }
        }
    }
}

/// The sites of highest value, if the LP has nearly settled on enough of them.
fn settled_sites(lp: &Lp) -> Option<Vec<u32>> {
    let mut support: Vec<(u32, f64)> = lp.support().collect();
    let count = (tune!("GF", 0.4) * support.iter().map(|site| site.1).sum::<f64>()) as usize;
    support.retain(|site| site.1 > tune!("GMIN", 0.5));
    support.sort_by(|a, b| b.1.total_cmp(&a.1));
    support
        .get(..count)
        .filter(|kept| !kept.is_empty())
        .map(|kept| kept.iter().map(|site| site.0).collect())
}

/// Searches briefly for a better cover that holds the `kept` sites. Returns the effort spent.
fn solve_rest(search: &Search, lp: &Lp, kept: Vec<u32>) -> u64 {
    let Problem { matrix, costs, .. } = *search.problem;
    let sites = (0..matrix.width() as u32)
        .filter(|&site| tune!("GOUT", 0.0) == 0.0 || !lp.is_out(site))
        .collect();
    let effort = tune!("GEFF", 300.0) as u64 * matrix.rows.items().len() as u64;
    let mut covered = vec![false; matrix.height()];
    kept.iter()
        .flat_map(|&site| &matrix.columns[site as usize])
        .for_each(|&row| covered[row as usize] = true);
    let rows = (0..matrix.height() as u32).filter(|&row| !covered[row as usize]).collect();
    let rest = Subproblem::of(matrix, costs, rows, sites);
    let building = 10 * matrix.rows.items().len() as u64;
    let incumbent =
        Incumbent::to_beat(search.incumbent.cost() - crate::objective::total(costs, &kept));
    if rest.empty_row().is_some() || incumbent.cost() <= 0.0 {
        return building;
    }
    let problem = Problem::new(&rest.matrix, &rest.costs, search.objective, incumbent.cost());
    let helper = Search {
        problem: &problem,
        incumbent: &incumbent,
        role: Role::Helper,
        effort,
        proof_memory: &AtomicU64::new(0),
        report: &|_, _| {},
        ..*search
    };
    let searched = helper.run();
    if let Some(cover) = incumbent.cover() {
        let mut cover = [kept, rest.outer_sites(&cover)].concat();
        crate::heuristic::remove_redundant(matrix, costs, &mut cover);
        search.incumbent.offer(costs, cover);
    }
    building + searched.effort
}
