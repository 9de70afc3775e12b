//! Better covers by solving windows exactly: large neighbourhood search.
//!
//! A *window* is a group of chosen sites that lie close together. What only they cover is a small
//! problem of its own, which the search solves in milliseconds however large the whole is.

use std::sync::Arc;

use super::portfolio::incumbent_in;
use super::{Incumbent, PartialCover, greedy};
use crate::model::{Id, Matrix, RowId, SiteId};
use crate::random::Random;
use crate::solver::Problem;
use crate::solver::presolve::Residual;
use crate::solver::tree::Task;
use crate::solver::tuning::heuristics::*;

#[derive(Default)]
pub(super) struct Windows {
    /// A cover of a core, and the cost of the incumbent that it came from.
    current: Option<(Arc<Problem>, PartialCover, f64)>,
    /// The sites in the next window, once there has been one.
    size: Option<f64>,
}

/// What a small search gave.
pub(super) struct Solved {
    pub(super) sites: Option<Vec<SiteId>>,
    pub(super) effort: u64,
    finished: bool,
}

impl Windows {
    /// Solves a window at random. Returns the effort, and whether a better cover came of it.
    pub(super) fn solve_one(
        &mut self,
        task: &Task,
        core: &Arc<Problem>,
        random: &mut Random,
    ) -> (u64, bool) {
        let mut best = task.incumbent.cover_cost();
        let mut cover = match self.current.take() {
            Some((own, cover, cost)) if Arc::ptr_eq(&own, core) && cost <= best => cover,
            _ => PartialCover::new(core, &incumbent_in(task, core)),
        };
        let size =
            self.size.unwrap_or(FIRST_SIZE).min(cover.sites().len() as f64 / 2.0).max(LEAST_SIZE);
        let window = draw_window(&core.matrix, &cover, size as usize, random);
        // Taking another cover of the same whole cost lets the next windows see something new.
        let before = core.cost_of(&window);
        let exact = task.objective.exact();
        let to_beat =
            if exact.counts_units(before) { exact.just_worse_than(before) } else { before };
        let solved = solve(left_by(&window, &mut cover, core), to_beat, task);
        let mut succeeded = false;
        if let Some(sites) = solved.sites.filter(|sites| core.cost_of(sites) <= before) {
            if task.incumbent.cover_cost() < best {
                // Another thread has gained meanwhile, most likely somewhere else.
                let mut theirs = incumbent_in(task, core);
                theirs.retain(|site| !window.contains(site) && !sites.contains(site));
                cover = PartialCover::new(core, &greedy(core, &[theirs, sites].concat()));
            } else {
                cover.exchange(&core.matrix, &window, &sites);
            }
            succeeded = task.offer_from(core, &cover.sites());
        }
        if succeeded {
            best = task.incumbent.cover_cost();
        }
        self.current = Some((core.clone(), cover, best));
        self.size = Some(match solved.finished {
            true if solved.effort < LIMIT / 3 => size * GROWTH,
            true => size,
            false => size * SHRINKAGE,
        });
        (solved.effort, succeeded)
    }
}

/// About `size` chosen sites near a random row: those that ever longer random walks from it meet first.
fn draw_window(
    matrix: &Matrix,
    cover: &PartialCover,
    size: usize,
    random: &mut Random,
) -> Vec<SiteId> {
    let seed = RowId::new(random.below(matrix.height()));
    let mut window = Vec::new();
    let mut meetings = vec![0u8; matrix.width()];
    for walk in 0..MOST_WALKS * size {
        let mut row = seed;
        for _ in 0..=walk / WALKS_A_LENGTH {
            let site = random.pick(&matrix.rows[row]);
            row = random.pick(&matrix.columns[site]);
            for &site in matrix.rows[row].iter().filter(|&&site| cover.has(site)) {
                meetings[site] = meetings[site].saturating_add(1);
                window.extend((meetings[site] == MEETINGS).then_some(site));
            }
            if window.len() >= size {
                return window;
            }
        }
    }
    window
}

/// What the rows lack without the window, on the sites that could give it.
fn left_by(window: &[SiteId], cover: &mut PartialCover, problem: &Problem) -> Problem {
    let matrix = &problem.matrix;
    cover.exchange(matrix, window, &[]);
    let mut rows = window.iter().map(|&site| &matrix.columns[site]).collect::<Vec<_>>().concat();
    rows.retain(|&row| cover.spare(row) < 0);
    rows.sort_unstable();
    rows.dedup();
    let mut is_near = vec![false; matrix.width()];
    rows.iter().flat_map(|&row| &matrix.rows[row]).for_each(|&site| is_near[site] = true);
    let rest = cover.rest(problem, rows, matrix.site_ids().filter(|&site| is_near[site]).collect());
    cover.exchange(matrix, &[], window);
    rest
}

/// Looks briefly for a cover that costs less than `to_beat`, on behalf of a search.
pub(super) fn solve(problem: Problem, to_beat: f64, outer: &Task) -> Solved {
    let effort = 60 * problem.matrix.ones() as u64 + 100_000;
    let mut residual = Residual::new(problem);
    residual.simplify(outer.stop);
    let Residual { problem, chosen, chosen_cost, .. } = residual;
    if problem.matrix.height() == 0 || chosen_cost >= to_beat {
        return Solved { sites: (chosen_cost < to_beat).then_some(chosen), effort, finished: true };
    }
    let incumbent = Incumbent::to_beat(to_beat - chosen_cost);
    let result = Task::new(&problem, outer.objective.exact(), &incumbent, outer.stop).solve(LIMIT);
    let found = incumbent.cover().filter(|_| chosen_cost + incumbent.cover_cost() < to_beat);
    let sites = found.map(|cover| [chosen, problem.outer_sites(&cover)].concat());
    Solved { sites, effort: effort + result.effort, finished: result.finished }
}
