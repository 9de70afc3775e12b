//! Local search with row weights (after Gao, Yao, Weise and Li, 2015).
//!
//! The search holds a set of sites that is cheaper than the best cover, and so leaves rows
//! uncovered. Each step covers one of them, drops the sites that are missed least until it is cheap
//! enough again, and raises the weights of the rows still uncovered, so stubborn rows win in the end.

use std::sync::Arc;

use crate::random::Random;
use crate::solver::objective::total;
use crate::solver::presolve::Subproblem;

/// The effort to allow between two looks at the stop signal: a millisecond or two.
pub(in crate::solver) const SLICE: u64 = 2_500_000;

/// With more sites chosen than this, the one to drop is the best of a sample of this size.
const SAMPLE: usize = 2_000;

/// Steps for which a dropped site may not return.
const TABU: u64 = 3;

/// A set that can be listed, added to and removed from in constant time.
pub(in crate::solver) struct Members {
    pub(in crate::solver) list: Vec<u32>,
    places: Vec<u32>,
}

impl Members {
    /// None of so many items.
    pub(in crate::solver) fn none(count: usize) -> Self {
        Self { list: Vec::new(), places: vec![0; count] }
    }

    pub(in crate::solver) fn all(count: usize) -> Self {
        Self { list: (0..count as u32).collect(), places: (0..count as u32).collect() }
    }

    pub(in crate::solver) fn has(&self, item: u32) -> bool {
        self.list.get(self.places[item as usize] as usize) == Some(&item)
    }

    pub(in crate::solver) fn insert(&mut self, item: u32) {
        self.places[item as usize] = self.list.len() as u32;
        self.list.push(item);
    }

    pub(in crate::solver) fn remove(&mut self, item: u32) {
        let place = self.places[item as usize];
        self.list.swap_remove(place as usize);
        if let Some(&moved) = self.list.get(place as usize) {
            self.places[moved as usize] = place;
        }
    }
}

#[derive(Clone, Copy)]
struct Row {
    weight: u32,
    /// The number of chosen sites in the row, and their indices combined by exclusive or.
    count: u32,
    sites: u32,
}

pub(in crate::solver) struct LocalSearch {
    pub(super) problem: Arc<Subproblem>,
    rows: Vec<Row>,
    /// For a chosen site the weight that it alone covers, and for another the weight it would gain.
    scores: Vec<i64>,
    changed_at: Vec<u64>,
    /// One over each cost, scaled to suit an `f32`.
    cheapness: Vec<f32>,
    chosen: Members,
    uncovered: Members,
    cost: f64,
    steps: u64,
    pub(in crate::solver) effort: u64,
    random: Random,
}

impl LocalSearch {
    /// No row may be empty.
    pub(in crate::solver) fn new(problem: Arc<Subproblem>, start: &[u32], seed: u64) -> Self {
        let matrix = &problem.matrix;
        let dearest = problem.costs.iter().fold(f64::MIN_POSITIVE, |most, &cost| most.max(cost));

        let mut search = Self {
            problem: problem.clone(),
            rows: vec![Row { weight: 1, count: 0, sites: 0 }; matrix.height()],
            scores: matrix.columns.iter().map(|rows| rows.len() as i64).collect(),
            changed_at: vec![0; matrix.width()],
            cheapness: problem.costs.iter().map(|cost| (dearest / cost).min(1e20) as f32).collect(),
            chosen: Members::none(matrix.width()),
            uncovered: Members::all(matrix.height()),
            cost: 0.0,
            steps: 0,
            effort: 0,
            random: Random::new(seed),
        };
        start.iter().for_each(|&site| search.add(site));
        search.steps = TABU;
        search
    }

    /// Goes on from another set of sites, with the weights learnt so far.
    pub(super) fn adopt(&mut self, sites: &[u32]) {
        let mut is_wanted = vec![false; self.scores.len()];
        sites.iter().for_each(|&site| is_wanted[site as usize] = true);
        for site in self.chosen.list.clone() {
            if !std::mem::take(&mut is_wanted[site as usize]) {
                self.remove(site);
            }
        }
        sites.iter().filter(|&&site| is_wanted[site as usize]).for_each(|&site| self.add(site));
    }

    /// Looks for a cover cheaper than `limit`, for about `effort` processor cycles.
    pub(in crate::solver) fn find(&mut self, limit: f64, effort: u64) -> Option<Vec<u32>> {
        let end = self.effort + effort;
        let mut added = None;
        while self.effort < end {
            while self.cost >= limit || self.cost.is_nan() {
                let Some(site) = self.least_missed(added) else {
                    self.cost = 0.0;
                    break;
                };
                self.remove(site);
            }
            if self.uncovered.list.is_empty() {
                self.cost = total(&self.problem.costs, &self.chosen.list);
                if self.cost < limit || self.chosen.list.is_empty() {
                    return Some(self.chosen.list.clone());
                }
                continue;
            }
            self.steps += 1;
            self.raise_weights();
            let row = self.uncovered.list[self.random.below(self.uncovered.list.len())];
            added = self.best_for(row);
            self.add(added?);
        }
        None
    }

    fn least_missed(&mut self, kept: Option<u32>) -> Option<u32> {
        let chosen = &self.chosen.list;
        // Sites lie in the list in no order, so a stretch of it is as good as a random sample.
        let first = self.random.below(chosen.len().saturating_sub(SAMPLE) + 1);
        let sample = &chosen[first..chosen.len().min(first + SAMPLE)];
        self.effort += 4 * sample.len() as u64;
        let (mut least, mut best) = (u64::MAX, sample.first().copied());
        for &site in sample {
            // Of equal losses, the one that has waited longest.
            let loss = self.scores[site as usize] as f32 * self.cheapness[site as usize];
            let key =
                u64::from(loss.to_bits()) << 32 | self.changed_at[site as usize] & 0xffff_ffff;
            if key < least && Some(site) != kept {
                (least, best) = (key, Some(site));
            }
        }
        best
    }

    fn best_for(&mut self, row: u32) -> Option<u32> {
        let sites = &self.problem.matrix.rows[row as usize];
        self.effort += 6 * sites.len() as u64 + 100;
        let price = |site: usize| !(self.scores[site] as f32 * self.cheapness[site]).to_bits();
        let key = |site: usize| {
            (self.changed_at[site] + TABU > self.steps, price(site), self.changed_at[site])
        };
        sites.iter().copied().min_by_key(|&site| key(site as usize))
    }

    fn raise_weights(&mut self) {
        for &row in &self.uncovered.list {
            let sites = &self.problem.matrix.rows[row as usize];
            if let Some(weight) = self.rows[row as usize].weight.checked_add(1) {
                self.rows[row as usize].weight = weight;
                sites.iter().for_each(|&site| self.scores[site as usize] += 1);
            }
            self.effort += 10 + sites.len() as u64;
        }
    }

    fn add(&mut self, site: u32) {
        self.flip(site, true);
        self.chosen.insert(site);
        self.cost += self.problem.costs[site as usize];
    }

    fn remove(&mut self, site: u32) {
        self.flip(site, false);
        self.chosen.remove(site);
        self.cost -= self.problem.costs[site as usize];
    }

    /// A site's own score is the same weight before and after: what it gains is what it would lose.
    fn flip(&mut self, site: u32, adding: bool) {
        let (own, rows) = (self.scores[site as usize], &self.problem.matrix.columns[site as usize]);
        for &index in rows {
            let row = &mut self.rows[index as usize];
            let (others, other) =
                if adding { (row.count, row.sites) } else { (row.count - 1, row.sites ^ site) };
            (row.count, row.sites) = (others + u32::from(adding), row.sites ^ site);
            let change = if adding { -i64::from(row.weight) } else { i64::from(row.weight) };
            if others == 1 {
                self.scores[other as usize] += change;
            } else if others == 0 {
                let sites = &self.problem.matrix.rows[index as usize];
                sites.iter().for_each(|&site| self.scores[site as usize] += change);
                if adding {
                    self.uncovered.remove(index)
                } else {
                    self.uncovered.insert(index)
                }
                self.effort += 20 + sites.len() as u64;
            }
        }
        self.scores[site as usize] = own;
        self.changed_at[site as usize] = self.steps;
        self.effort += 6 * rows.len() as u64;
    }
}
