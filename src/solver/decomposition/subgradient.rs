//! Moving the shares of the sites on a border, so that the regions' optima add up to more.
//!
//! A region that uses such a site pays more for it from then on, and its neighbours less. That is the
//! subgradient method, with covers from local search in place of the regions' true optima. Those can be
//! wrong, so the steps shrink and their results are averaged.

use std::sync::Arc;

use rayon::prelude::*;

use super::division::{Division, Region, holders};
use crate::control::Stop;
use crate::model::{Id, Lists, SiteId};
use crate::random::Random;
use crate::solver::Problem;
use crate::solver::heuristics::{SwapSearch, greedy};
use crate::solver::tree::Task;
use crate::solver::tuning::decomposition::*;
use crate::solver::tuning::heuristics::SLICE;

/// One region, on the sites that are likely to be needed.
struct RegionCore {
    core: Arc<Problem>,
    /// Each of those sites' index in the region.
    places: Vec<SiteId>,
    /// Those that other regions have too.
    border: Vec<SiteId>,
    covers: Vec<Vec<SiteId>>,
    random: Random,
}

pub(super) struct Subgradient {
    cores: Vec<RegionCore>,
    /// For each site, the regions that have it and its index in each.
    holders: Lists<(usize, SiteId)>,
    /// Each region's shares, averaged with more weight on later steps.
    means: Vec<Vec<f64>>,
    pub(super) steps: usize,
}

impl Subgradient {
    /// `likely` has the ascending sites that good covers mostly use. Also returns the effort.
    pub(super) fn new(division: &mut Division, likely: &[SiteId], task: &Task) -> (Self, u64) {
        let holders = holders(&division.regions, task.problem.costs.len());
        let mut effort = 0;
        let count = division.regions.len();
        let own = |index: usize| {
            let whole = division.problem(index).0;
            let region = &division.regions[index];
            effort += 20 * whole.matrix.ones() as u64;
            RegionCore::new(whole, region, likely, &holders, task.stop, index as u64)
        };
        let cores = (0..count).map(own).collect();
        let means = division.regions.iter().map(|region| region.shares.clone()).collect();
        (Self { cores, holders, means, steps: 0 }, effort)
    }

    /// Returns the effort.
    pub(super) fn step(&mut self, regions: &mut [Region], task: &Task) -> u64 {
        let improve = |own: &mut RegionCore| own.improve(task.stop);
        let effort = self.cores.par_iter_mut().map(improve).sum();
        let length = FIRST_STEP / (1.0 + self.steps as f64 / HALF_LIFE);
        for _ in 0..PARTS {
            self.charge_users(regions, &task.problem.costs, (length / PARTS as f64).exp());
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
        for ((own, means), region) in self.cores.into_iter().zip(self.means).zip(regions) {
            region.shares = means;
            region.covers = own.covers.iter().map(|cover| own.core.outer_sites(cover)).collect();
        }
    }

    fn charge_users(&mut self, regions: &mut [Region], costs: &[f64], factor: f64) {
        for (index, own) in self.cores.iter().enumerate() {
            for &site in own.best() {
                let place = own.places[site];
                let site = own.core.sites[site];
                regions[index].shares[place] *= factor;
                let holders = self.holders[site.index()].iter();
                let sum: f64 =
                    holders.clone().map(|&(region, at)| regions[region].shares[at]).sum();
                let shrinkage = if sum > 0.0 { costs[site] / sum } else { 1.0 };
                holders.for_each(|&(region, at)| regions[region].shares[at] *= shrinkage);
            }
        }
        for (own, region) in self.cores.iter_mut().zip(&*regions) {
            let costs = &mut Arc::make_mut(&mut own.core).costs;
            for &site in &own.border {
                costs[site] = region.shares[own.places[site]];
            }
        }
    }
}

impl RegionCore {
    fn new(
        whole: Problem,
        region: &Region,
        likely: &[SiteId],
        holders: &Lists<(usize, SiteId)>,
        stop: &Stop,
        seed: u64,
    ) -> Self {
        let complete =
            |problem: &Problem, sites: &[SiteId]| greedy(problem, &problem.inner_sites(sites));
        let mut places = whole.inner_sites(likely);
        places.extend(region.covers.iter().flat_map(|cover| whole.inner_sites(cover)));
        places.extend(complete(&whole, region.covers.last().map_or(&[], |cover| cover)));
        let core = whole.on_sites(places);
        let places = core.sites.clone();
        let core = core.within(&whole).without_dominated_rows(stop);
        let is_shared = |&at: &SiteId| holders[core.sites[at].index()].len() > 1;
        let border = core.matrix.site_ids().filter(is_shared).collect();
        let mut covers: Vec<_> = region.covers.iter().map(|cover| complete(&core, cover)).collect();
        covers.extend(covers.is_empty().then(|| complete(&core, &[])));
        Self { core: core.into(), places, border, covers, random: Random::new(seed) }
    }

    fn best(&self) -> &[SiteId] {
        let costs = self.covers.iter().rev().map(|cover| (self.core.cost_of(cover), &cover[..]));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(&[], |best| best.1)
    }

    /// Runs local search from its cheapest cover. Returns the effort.
    fn improve(&mut self, stop: &Stop) -> u64 {
        let mut cover = self.best().to_vec();
        let mut local = SwapSearch::new(self.core.clone(), &cover, self.random.fork());
        let end = local.effort + EFFORT_A_SITE * cover.len() as u64;
        while local.effort < end && !stop.is_due() {
            let limit = self.core.cost_of(&cover) * (1.0 - SAVING);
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
