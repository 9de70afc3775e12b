//! Better covers by solving windows exactly.
//!
//! A *window* is a group of chosen sites that lie close together. What only they cover is a small
//! problem of its own, which the search solves in milliseconds however large the whole is.

use std::sync::Arc;

use super::improver::incumbent_in;
use super::plan::Plan;
use super::{Incumbent, greedy};
use crate::random::Random;
use crate::solver::objective::total;
use crate::solver::presolve::{Residual, Subproblem};
use crate::solver::search::Task;

/// The effort after which a small search gives up: a few milliseconds.
const LIMIT: u64 = 6_000_000;

/// The sites in the first window, and the fewest in any.
const FIRST_SIZE: f64 = 20.0;
const LEAST_SIZE: f64 = 5.0;

/// A window grows by this factor after one that was easy, and shrinks by this after one left unfinished.
const GROWTH: f64 = 1.05;
const SHRINKAGE: f64 = 0.9;

pub(super) struct Windows {
    /// A cover of a core, and the cost of the incumbent that it came from.
    current: Option<(Arc<Subproblem>, Plan, f64)>,
    size: f64,
}

impl Default for Windows {
    fn default() -> Self {
        Self { current: None, size: FIRST_SIZE }
    }
}

/// What a small search gave.
pub(super) struct Solved {
    pub(super) sites: Option<Vec<u32>>,
    pub(super) effort: u64,
    finished: bool,
}

impl Windows {
    /// Solves a window at random. Returns the effort, and whether a better cover came of it.
    pub(super) fn solve_one(
        &mut self,
        task: &Task,
        core: &Arc<Subproblem>,
        random: &mut Random,
    ) -> (u64, bool) {
        let (Subproblem { matrix, costs, .. }, best) = (&**core, task.incumbent.cover_cost());
        let current =
            self.current.take().filter(|(own, _, cost)| Arc::ptr_eq(own, core) && *cost <= best);
        let mut plan = current
            .map_or_else(|| Plan::new(matrix, &incumbent_in(task, core)), |current| current.1);
        self.size = self.size.min(plan.sites().len() as f64 / 2.0).max(LEAST_SIZE);
        let window =
            plan.around(matrix, random.below(matrix.height()) as u32, self.size as usize, random);
        // Taking another cover of the same whole cost lets the next windows see something new.
        let (before, exact) = (total(costs, &window), task.objective.exact());
        let to_beat =
            if exact.counts_units(before) { exact.just_worse_than(before) } else { before };
        let solved = solve(plan.left_by(matrix, costs, &window), to_beat, task);
        let mut succeeded = false;
        if let Some(sites) = solved.sites.filter(|sites| total(costs, sites) <= before) {
            if task.incumbent.cover_cost() < best {
                // Another thread has gained meanwhile, most likely somewhere else.
                let theirs = incumbent_in(task, core)
                    .into_iter()
                    .filter(|site| !window.contains(site) && !sites.contains(site));
                plan = Plan::new(
                    matrix,
                    &greedy(matrix, costs, theirs.chain(sites.iter().copied()).collect()),
                );
            } else {
                plan.exchange(matrix, &window, &sites);
            }
            succeeded = task.incumbent.offer(task.costs, core.outer_sites(&plan.sites()));
        }
        self.current =
            Some((core.clone(), plan, if succeeded { task.incumbent.cover_cost() } else { best }));
        self.size *= match solved.finished {
            true if solved.effort < LIMIT / 3 => GROWTH,
            true => 1.0,
            false => SHRINKAGE,
        };
        (solved.effort, succeeded)
    }
}

/// Looks briefly for a cover that costs less than `to_beat`, on behalf of a search.
pub(super) fn solve(problem: Subproblem, to_beat: f64, outer: &Task) -> Solved {
    let building = 60 * problem.matrix.rows.items().len() as u64 + 100_000;
    let mut residual = Residual::new(problem);
    residual.simplify(outer.stop);
    let Residual { problem, mut chosen, chosen_cost, .. } = residual;
    if problem.matrix.height() == 0 || chosen_cost >= to_beat {
        return Solved {
            sites: (chosen_cost < to_beat).then_some(chosen),
            effort: building,
            finished: true,
        };
    }
    let incumbent = Incumbent::to_beat(to_beat - chosen_cost);
    let searched =
        Task::new(&problem.matrix, &problem.costs, outer.objective.exact(), &incumbent, outer.stop)
            .solve(LIMIT);
    let found = incumbent.cover().filter(|_| chosen_cost + incumbent.cover_cost() < to_beat);
    let sites = found.map(|cover| {
        chosen.extend(problem.outer_sites(&cover));
        chosen
    });
    Solved { sites, effort: building + searched.effort, finished: searched.finished }
}
