//! Moving the shares of the sites on a border, so that the regions' optima add up to more.
//!
//! A region that uses such a site pays more for it from then on, and its neighbours less. That is the
//! subgradient method, with covers from local search in place of the regions' true optima. Those can be
//! wrong, so the steps shrink and their results are averaged.

use std::sync::Arc;

use rayon::prelude::*;

use super::division::{Division, Region, holders};
use crate::control::Stop;
use crate::model::Lists;
use crate::random::Random;
use crate::solver::covers::{LocalSearch, SLICE, greedy};
use crate::solver::objective::total;
use crate::solver::presolve::Subproblem;
use crate::solver::search::Task;

/// How much the logarithm of a share grows in the first step, and the steps after which that halves.
const FIRST_STEP: f64 = 0.6;
const HALF_LIFE: f64 = 5.0;

/// The higher this is, the more the later steps count in the average.
const RECENCY: f64 = 3.0;

/// A cover counts as cheaper if it saves this share.
const SAVING: f64 = 1e-6;

/// A step is taken in this many parts, each on the covers that are then the cheapest known.
const PARTS: usize = 4;

/// Before a step a region seeks a cheaper cover with this effort for each of its chosen sites.
const EFFORT_A_SITE: u64 = 400_000;

/// The covers that a region remembers.
const MOST_COVERS: usize = 60;

/// One region, on the sites that are likely to be needed.
struct Party {
    core: Arc<Subproblem>,
    /// Each of those sites' index in the region.
    places: Vec<u32>,
    /// Those that other regions have too.
    border: Vec<u32>,
    covers: Vec<Vec<u32>>,
    random: Random,
}

pub(super) struct Bargain {
    parties: Vec<Party>,
    /// For each site, the regions that have it and its index in each.
    holders: Lists<(u32, u32)>,
    /// Each region's shares, averaged with more weight on later steps.
    means: Vec<Vec<f64>>,
    pub(super) steps: usize,
}

impl Bargain {
    /// `likely` has the ascending sites that good covers mostly use. Also returns the effort.
    pub(super) fn new(division: &mut Division, likely: &[u32], task: &Task) -> (Self, u64) {
        let (holders, mut effort) = (holders(&division.regions, task.costs.len()), 0);
        let count = division.regions.len();
        let party = |index: usize| {
            let (whole, region) = (division.problem(index).0, &division.regions[index]);
            effort += 20 * whole.matrix.rows.items().len() as u64;
            Party::new(whole, region, likely, &holders, task.stop, index as u64)
        };
        let parties = (0..count).map(party).collect();
        let means = division.regions.iter().map(|region| region.shares.clone()).collect();
        (Self { parties, holders, means, steps: 0 }, effort)
    }

    /// Returns the effort.
    pub(super) fn step(&mut self, regions: &mut [Region], task: &Task) -> u64 {
        let improve = |party: &mut Party| party.improve(task.stop);
        let effort = self.parties.par_iter_mut().map(improve).sum();
        let length = FIRST_STEP / (1.0 + self.steps as f64 / HALF_LIFE);
        for _ in 0..PARTS {
            self.charge_users(regions, task.costs, (length / PARTS as f64).exp());
        }
        self.steps += 1;
        let weight = RECENCY / (self.steps as f64 + RECENCY);
        for (means, region) in self.means.iter_mut().zip(regions) {
            let pairs = means.iter_mut().zip(&region.shares);
            pairs.for_each(|(mean, share)| *mean += weight * (share - *mean));
        }
        effort
    }

    /// Leaves each region its averaged shares and its covers.
    pub(super) fn close(self, regions: &mut [Region]) {
        for ((party, means), region) in self.parties.into_iter().zip(self.means).zip(regions) {
            region.shares = means;
            region.covers =
                party.covers.iter().map(|cover| party.core.outer_sites(cover)).collect();
        }
    }

    fn charge_users(&mut self, regions: &mut [Region], costs: &[f64], factor: f64) {
        for (index, party) in self.parties.iter().enumerate() {
            for &site in party.best() {
                let (place, site) = (party.places[site as usize], party.core.sites[site as usize]);
                regions[index].shares[place as usize] *= factor;
                let holders = self.holders[site as usize].iter();
                let holders = holders.map(|&(region, at)| (region as usize, at as usize));
                let sum: f64 = holders.clone().map(|(region, at)| regions[region].shares[at]).sum();
                let shrinkage = if sum > 0.0 { costs[site as usize] / sum } else { 1.0 };
                holders.for_each(|(region, at)| regions[region].shares[at] *= shrinkage);
            }
        }
        for (party, region) in self.parties.iter_mut().zip(&*regions) {
            let costs = &mut Arc::make_mut(&mut party.core).costs;
            for site in party.border.iter().map(|&site| site as usize) {
                costs[site] = region.shares[party.places[site] as usize];
            }
        }
    }
}

impl Party {
    fn new(
        whole: Subproblem,
        region: &Region,
        likely: &[u32],
        holders: &Lists<(u32, u32)>,
        stop: &Stop,
        seed: u64,
    ) -> Self {
        let complete = |problem: &Subproblem, sites: &[u32]| {
            greedy(&problem.matrix, &problem.costs, problem.inner_sites(sites))
        };
        let last = complete(&whole, region.covers.last().map_or(&[], |cover| cover));
        let is_likely = |at: &u32| likely.binary_search(&whole.sites[*at as usize]).is_ok();
        let mut places: Vec<u32> = (0..whole.sites.len() as u32).filter(is_likely).collect();
        places.extend(region.covers.iter().flat_map(|cover| whole.inner_sites(cover)).chain(last));
        places.sort_unstable();
        places.dedup();
        let rows = (0..whole.rows.len() as u32).collect();
        let core = whole.restrict(rows, places.clone()).without_dominated_rows(stop);
        let is_shared = |at: &u32| holders[core.sites[*at as usize] as usize].len() > 1;
        let border = (0..places.len() as u32).filter(is_shared).collect();
        let mut covers: Vec<_> = region.covers.iter().map(|cover| complete(&core, cover)).collect();
        covers.extend(covers.is_empty().then(|| complete(&core, &[])));
        Self { core: core.into(), places, border, covers, random: Random::new(seed) }
    }

    fn best(&self) -> &[u32] {
        let costs =
            self.covers.iter().rev().map(|cover| (total(&self.core.costs, cover), &cover[..]));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(&[], |best| best.1)
    }

    /// Runs local search from its cheapest cover. Returns the effort.
    fn improve(&mut self, stop: &Stop) -> u64 {
        let (mut cover, seed) = (self.best().to_vec(), self.random.below(1 << 30) as u64);
        let mut local = LocalSearch::new(self.core.clone(), &cover, seed);
        let end = local.effort + EFFORT_A_SITE * cover.len() as u64;
        while local.effort < end && !stop.is_due() {
            let limit = total(&self.core.costs, &cover) * (1.0 - SAVING);
            if limit <= 0.0 {
                break;
            }
            cover = local.find(limit, SLICE.min(end - local.effort)).unwrap_or(cover);
        }
        self.covers.retain(|known| *known != cover);
        self.covers.push(cover);
        self.covers.drain(..self.covers.len().saturating_sub(MOST_COVERS));
        end + EFFORT_A_SITE
    }
}
