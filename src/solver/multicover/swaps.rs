//! Local search with row weights, where a row counts for each site that it lacks.

use super::Multicover;
use crate::random::Random;
use crate::solver::covers::Members;
use crate::solver::objective::total;

/// Steps for which a dropped site may not return.
const TABU: u64 = 3;

pub(super) struct Swaps {
    pub(super) core: Multicover,
    /// For each row its weight, and the chosen sites beyond its need.
    rows: Vec<(i64, i32)>,
    /// For a chosen site the weight of the rows that would miss it, and for another that of the rows
    /// that it would help.
    scores: Vec<i64>,
    is_chosen: Vec<bool>,
    changed_at: Vec<u64>,
    chosen: Members,
    lacking: Members,
    cost: f64,
    steps: u64,
    pub(super) effort: u64,
    random: Random,
}

impl Swaps {
    pub(super) fn new(core: Multicover, start: &[u32], seed: u64) -> Self {
        let matrix = &core.problem.matrix;
        let mut swaps = Self {
            rows: core.needs.iter().map(|&need| (1, -(need as i32))).collect(),
            scores: matrix.columns.iter().map(|rows| rows.len() as i64).collect(),
            is_chosen: vec![false; matrix.width()],
            changed_at: vec![0; matrix.width()],
            chosen: Members::none(matrix.width()),
            lacking: Members::all(matrix.height()),
            core,
            cost: 0.0,
            steps: 0,
            effort: 0,
            random: Random::new(seed),
        };
        start.iter().for_each(|&site| swaps.flip(site));
        swaps.steps = TABU;
        swaps
    }

    /// Looks for a cover cheaper than `limit`, for about `effort` processor cycles.
    pub(super) fn find(&mut self, limit: f64, effort: u64) -> Option<Vec<u32>> {
        let (end, mut added) = (self.effort + effort, None);
        while self.effort < end {
            self.effort += 100 + 6 * self.chosen.list.len() as u64;
            if self.cost >= limit {
                let others = self.chosen.list.iter().copied().filter(|&site| Some(site) != added);
                self.flip(
                    others
                        .min_by_key(|&site| (self.worth(site), self.changed_at[site as usize]))
                        .or(added.take())?,
                );
            } else if self.lacking.list.is_empty() {
                self.cost = total(&self.core.problem.costs, &self.chosen.list);
                if self.cost < limit {
                    return Some(self.chosen.list.clone());
                }
            } else {
                self.steps += 1;
                self.raise_weights();
                let row = self.lacking.list[self.random.below(self.lacking.list.len())];
                let sites = self.core.problem.matrix.rows[row as usize].iter().copied();
                let age = |site: u32| self.changed_at[site as usize];
                added = sites.filter(|&site| !self.is_chosen[site as usize]).min_by_key(|&site| {
                    (age(site) + TABU > self.steps, !self.worth(site), age(site))
                });
                self.flip(added?);
            }
        }
        None
    }

    /// A site's score for its cost. Floats that are not negative order as their bits do.
    fn worth(&self, site: u32) -> u64 {
        (self.scores[site as usize] as f64
            / self.core.problem.costs[site as usize].max(f64::MIN_POSITIVE))
        .to_bits()
    }

    fn raise_weights(&mut self) {
        for &row in &self.lacking.list {
            let sites = &self.core.problem.matrix.rows[row as usize];
            self.rows[row as usize].0 += 1;
            sites.iter().for_each(|&site| self.scores[site as usize] += 1);
            self.effort += 10 + sites.len() as u64;
        }
    }

    /// A site's own score is the same weight before and after: what it gains is what it would lose.
    fn flip(&mut self, site: u32) {
        let (matrix, at) = (&self.core.problem.matrix, site as usize);
        let (own, adding) = (self.scores[at], !self.is_chosen[at]);
        let sign = if adding { 1 } else { -1 };
        for &row in &matrix.columns[at] {
            let (weight, spare) = &mut self.rows[row as usize];
            // The spare sites with this one decide whose scores change.
            let with = *spare + i32::from(adding);
            *spare += sign;
            if with == 0 || with == 1 {
                let (change, sites) = (-i64::from(sign) * *weight, &matrix.rows[row as usize]);
                for &other in sites {
                    self.scores[other as usize] +=
                        change * i64::from(self.is_chosen[other as usize] == (with == 1));
                }
                self.effort += 10 + 2 * sites.len() as u64;
            }
            match (with, adding) {
                (0, true) => self.lacking.remove(row),
                (0, false) => self.lacking.insert(row),
                _ => {}
            }
        }
        (self.scores[at], self.is_chosen[at], self.changed_at[at]) = (own, adding, self.steps);
        if adding {
            self.chosen.insert(site)
        } else {
            self.chosen.remove(site)
        }
        self.cost += f64::from(sign) * self.core.problem.costs[at];
        self.effort += 5 * matrix.columns[at].len() as u64;
    }
}
