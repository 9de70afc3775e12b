//! Local search with row weights (after Gao, Yao, Weise and Li, 2015).
//!
//! The search holds a set of sites that is cheaper than the best cover, and so leaves rows
//! lacking. Each step adds a site to one of them, drops the sites that are missed least until it is cheap
//! enough again, and raises the weights of the rows that still lack, so stubborn rows win in the end.

use std::sync::Arc;

use super::members::Members;
use crate::model::{Id, RowId, SiteId};
use crate::random::Random;
use crate::solver::Problem;
use crate::solver::tuning::heuristics::*;

#[derive(Clone, Copy)]
struct RowState {
    weight: u32,
    /// The chosen sites beyond its need, and the numbers of all its chosen sites combined by exclusive or.
    spare: i32,
    sites: u32,
}

pub(super) struct SwapSearch {
    pub(super) problem: Arc<Problem>,
    is_multicover: bool,
    rows: Vec<RowState>,
    /// For a chosen site the weight of the rows that would miss it, and for another that of the rows
    /// that it would help.
    scores: Vec<i64>,
    changed_at: Vec<u64>,
    /// One over each cost, scaled to suit an `f32`.
    cheapness: Vec<f32>,
    chosen: Members<SiteId>,
    lacking: Members<RowId>,
    cost: f64,
    steps: u64,
    pub(super) effort: u64,
    random: Random,
}

impl SwapSearch {
    /// The problem must be feasible.
    pub(super) fn new(problem: Arc<Problem>, start: &[SiteId], random: Random) -> Self {
        let Problem { matrix, needs, costs, .. } = &*problem;
        let dearest = costs.iter().fold(f64::MIN_POSITIVE, |most, &cost| most.max(cost));
        let row = |&need: &u32| RowState { weight: 1, spare: -(need as i32), sites: 0 };
        let mut search = Self {
            is_multicover: problem.is_multicover(),
            rows: needs.iter().map(row).collect(),
            scores: matrix.columns.iter().map(|rows| rows.len() as i64).collect(),
            changed_at: vec![0; matrix.width()],
            cheapness: costs.iter().map(|cost| (dearest / cost).min(1e20) as f32).collect(),
            chosen: Members::none(matrix.width()),
            lacking: Members::all(matrix.height()),
            cost: 0.0,
            steps: 0,
            effort: 0,
            random,
            problem,
        };
        start.iter().for_each(|&site| search.flip::<true>(site));
        search.steps = TABU;
        search
    }

    /// Goes on from another set of sites, with the weights learnt so far.
    pub(super) fn adopt(&mut self, sites: &[SiteId]) {
        let mut is_wanted = vec![false; self.scores.len()];
        sites.iter().for_each(|&site| is_wanted[site] = true);
        for site in self.chosen.list.clone() {
            if !std::mem::take(&mut is_wanted[site]) {
                self.flip::<false>(site);
            }
        }
        sites.iter().filter(|&&site| is_wanted[site]).for_each(|&site| self.flip::<true>(site));
    }

    /// Looks for a cover cheaper than `limit`, for about `effort` processor cycles.
    pub(super) fn find(&mut self, limit: f64, effort: u64) -> Option<Vec<SiteId>> {
        let end = self.effort + effort;
        let mut added = None;
        while self.effort < end {
            while self.cost >= limit || self.cost.is_nan() {
                let Some(site) = self.least_missed(added) else {
                    self.cost = 0.0;
                    break;
                };
                self.flip::<false>(site);
            }
            if self.lacking.list.is_empty() {
                self.cost = self.problem.cost_of(&self.chosen.list);
                if self.cost < limit || self.chosen.list.is_empty() {
                    return Some(self.chosen.list.clone());
                }
                continue;
            }
            self.steps += 1;
            self.raise_weights();
            let row = self.random.pick(&self.lacking.list);
            added = self.best_for(row);
            self.flip::<true>(added?);
        }
        None
    }

    /// A site's score for its cost. Floats that are not negative order as their bits do.
    #[inline]
    fn worth(&self, site: SiteId) -> u32 {
        (self.scores[site] as f32 * self.cheapness[site]).to_bits()
    }

    fn least_missed(&mut self, kept: Option<SiteId>) -> Option<SiteId> {
        let chosen = &self.chosen.list;
        // Sites lie in the list in no order, so a stretch of it is as good as a random sample.
        let first = self.random.below(chosen.len().saturating_sub(SAMPLE) + 1);
        let sample = &chosen[first..chosen.len().min(first + SAMPLE)];
        self.effort += 4 * sample.len() as u64;
        let mut best = (u64::MAX, sample.first().copied());
        for &site in sample {
            // Of equal losses, the one that has waited longest.
            let key = u64::from(self.worth(site)) << 32 | self.changed_at[site] & 0xffff_ffff;
            if key < best.0 && Some(site) != kept {
                best = (key, Some(site));
            }
        }
        best.1
    }

    fn best_for(&mut self, row: RowId) -> Option<SiteId> {
        let sites = &self.problem.matrix.rows[row];
        self.effort += 6 * sites.len() as u64 + 100;
        let others =
            sites.iter().copied().filter(|&site| !self.is_multicover || !self.chosen.has(site));
        others.min_by_key(|&site| {
            let is_tabu = self.changed_at[site] + TABU > self.steps;
            (is_tabu, !self.worth(site), self.changed_at[site])
        })
    }

    fn raise_weights(&mut self) {
        for &row in &self.lacking.list {
            let sites = &self.problem.matrix.rows[row];
            if let Some(weight) = self.rows[row].weight.checked_add(1) {
                self.rows[row].weight = weight;
                sites.iter().for_each(|&site| self.scores[site] += 1);
            }
            self.effort += 10 + sites.len() as u64;
        }
    }

    /// A site's own score is the same weight before and after: what it gains is what it would lose.
    fn flip<const ADDING: bool>(&mut self, site: SiteId) {
        let Problem { matrix, costs, .. } = &*self.problem;
        let own = self.scores[site];
        let sign = if ADDING { 1 } else { -1 };
        for &row in &matrix.columns[site] {
            let state = &mut self.rows[row];
            // The spare sites with this one decide whose scores change: the chosen or the others.
            let spare_with = state.spare + i32::from(ADDING);
            let others = state.sites ^ if ADDING { 0 } else { site.into() };
            state.spare += sign;
            state.sites ^= u32::from(site);
            let change = -i64::from(sign) * i64::from(state.weight);
            if spare_with == 1 && !self.is_multicover {
                self.scores[others.index()] += change;
            } else if spare_with == 0 || spare_with == 1 {
                for &other in &matrix.rows[row] {
                    let is_changed =
                        !self.is_multicover || self.chosen.has(other) == (spare_with == 1);
                    self.scores[other] += change * i64::from(is_changed);
                }
                if spare_with == 0 {
                    self.lacking.set(row, !ADDING);
                }
                self.effort += 20 + matrix.rows[row].len() as u64;
            }
        }
        self.scores[site] = own;
        self.changed_at[site] = self.steps;
        self.chosen.set(site, ADDING);
        self.cost += f64::from(sign) * costs[site];
        self.effort += 6 * matrix.columns[site].len() as u64;
    }
}
