//! Simulated annealing with a price on each site that a row lacks, for sites that all cost the same.
//!
//! The state is any set of sites, and its energy is their number plus the prices of the rows that they
//! miss. In a *sweep* each chosen site stays, leaves or moves to a neighbour, by chance and at the
//! odds that the energies give. Rows that keep lacking grow dearer, and all prices fade. As the
//! temperature falls and the fading stops, the set freezes into a cover. The slower it does, the
//! fewer sites that has.

use std::sync::Arc;

use super::members::Members;
use super::neighbours::{Finder, NEIGHBOURS, Neighbours};
use crate::model::{RowId, SiteId};
use crate::random::Random;
use crate::solver::Problem;
use crate::solver::tuning::annealing::*;

/// The conditions of one sweep. A site costs one.
#[derive(Clone, Copy)]
pub(super) struct Conditions {
    pub(super) temperature: f32,
    /// What an lacking row's price gains, and the share that every price loses.
    pub(super) rise: f32,
    pub(super) fading: f32,
}

pub(super) struct Annealing {
    pub(super) problem: Arc<Problem>,
    is_multicover: bool,
    /// For each row, its price and its chosen sites beyond its need.
    prices: Vec<f32>,
    spares: Vec<i32>,
    /// For each site, the prices of the lacking rows that it reaches.
    gains: Vec<f32>,
    chosen: Members<SiteId>,
    lacking: Members<RowId>,
    /// Each site's, from when it is first chosen.
    neighbours: Vec<Option<Neighbours>>,
    finder: Finder,
    /// Room for places in a column.
    places: Vec<u32>,
    /// Gumbel's noise. Added to each option's worth, it makes the best one a draw at Boltzmann's odds.
    noise: Vec<f32>,
    random: Random,
    pub(super) sweeps: u64,
    pub(super) effort: u64,
}

impl Annealing {
    /// The problem must be feasible.
    pub(super) fn new(problem: Arc<Problem>, cover: &[SiteId], mut random: Random) -> Self {
        let Problem { matrix, needs, .. } = &*problem;
        let draw = |_| -(-random.fraction().max(1e-9).ln()).ln() as f32;
        let needed: usize = needs.iter().map(|&need| need as usize).sum();
        let mut annealing = Self {
            is_multicover: problem.is_multicover(),
            prices: vec![FIRST_PRICES * cover.len() as f32 / needed as f32; matrix.height()],
            spares: needs.iter().map(|&need| -(need as i32)).collect(),
            gains: vec![0.0; matrix.width()],
            chosen: Members::none(matrix.width()),
            lacking: Members::all(matrix.height()),
            neighbours: (0..matrix.width()).map(|_| None).collect(),
            finder: Finder::new(matrix),
            places: vec![0; matrix.height() + 1],
            noise: (0..DRAWS + NEIGHBOURS).map(draw).collect(),
            random,
            sweeps: 0,
            effort: 100 * DRAWS as u64,
            problem,
        };
        cover.iter().for_each(|&site| annealing.flip::<true>(site));
        annealing.fade(0.0);
        annealing
    }

    /// Takes over the neighbours that an earlier run has found, if that was on the same problem.
    pub(super) fn inherit(&mut self, earlier: Self) {
        if Arc::ptr_eq(&self.problem, &earlier.problem) {
            self.neighbours = earlier.neighbours;
        }
    }

    pub(super) fn sites(&self) -> &[SiteId] {
        &self.chosen.list
    }

    pub(super) fn is_cover(&self) -> bool {
        self.lacking.list.is_empty()
    }

    pub(super) fn sweep(&mut self, Conditions { temperature, rise, fading }: Conditions) {
        // Each turn takes at most one site away, so there is one for every turn.
        for _ in 0..self.chosen.list.len() {
            let site = self.random.pick(&self.chosen.list);
            self.reconsider(site, temperature);
        }
        for &row in &self.lacking.list {
            let sites = &self.problem.matrix.rows[row];
            self.prices[row] += rise;
            sites.iter().for_each(|&site| self.gains[site] += rise);
            self.effort += 20 + sites.len() as u64;
        }
        for _ in 0..=self.lacking.list.len().min(self.chosen.list.len()) / ROWS_A_NEWCOMER {
            self.consider_newcomer(temperature);
        }
        self.sweeps += 1;
        if self.sweeps.is_multiple_of(FADE_EVERY) {
            self.fade(FADE_EVERY as f32 * fading);
        }
    }

    /// Lets a chosen site stay, leave, or give its place to a neighbour.
    fn reconsider(&mut self, site: SiteId, temperature: f32) {
        let matrix = &self.problem.matrix;
        let neighbours = self.neighbours[site].get_or_insert_with(|| {
            let (neighbours, effort) = self.finder.find(matrix, site);
            self.effort += effort;
            neighbours
        });
        let rows = &matrix.columns[site];
        let mut alone = 0;
        let Self { places, spares, prices, .. } = self;
        for (place, &row) in (0..).zip(rows) {
            places[alone] = place;
            alone += usize::from(spares[row] == 0);
        }
        let own = places[..alone].iter().map(|&place| place as usize);
        let reached = neighbours.reached(own.map(|place| (place, prices[rows[place]])));
        self.effort += (2 * rows.len() + 4 * alone + 200) as u64;
        let options = neighbours.sites.iter().zip(reached);
        // A site that is chosen already cannot count twice.
        let is_taken = |other| self.is_multicover && other != site && self.chosen.has(other);
        let options = options.map(|(&other, reached)| {
            (other, if is_taken(other) { 0.0 } else { reached + self.gains[other] })
        });
        let mut noise = self.noise[self.random.below(DRAWS)..].iter();
        let best = draw(options, &mut noise, temperature);
        if best != Some(site) {
            if let Some(other) = best.filter(|&other| !self.chosen.has(other)) {
                self.flip::<true>(other);
            }
            self.flip::<false>(site);
        }
    }

    /// Lets a site come in for one of the lacking rows.
    fn consider_newcomer(&mut self, temperature: f32) {
        if self.is_cover() {
            return;
        }
        let row = self.random.pick(&self.lacking.list);
        let sites = &self.problem.matrix.rows[row];
        self.effort += 100 + 4 * sites.len() as u64;
        let others = sites.iter().filter(|&&site| !self.chosen.has(site));
        let options = others.map(|&site| (site, self.gains[site]));
        let mut noise =
            self.noise[self.random.below(DRAWS)..].iter().chain(self.noise.iter().cycle());
        if let Some(site) = draw(options, &mut noise, temperature) {
            self.flip::<true>(site);
        }
    }

    /// Takes a share off every price, and sums the gains anew, which also clears their rounding.
    fn fade(&mut self, share: f32) {
        self.prices.iter_mut().for_each(|price| *price = (*price * (1.0 - share)).max(LEAST_PRICE));
        self.gains.fill(0.0);
        for &row in &self.lacking.list {
            let sites = &self.problem.matrix.rows[row];
            let price = self.prices[row];
            sites.iter().for_each(|&site| self.gains[site] += price);
        }
        self.effort += (self.prices.len() + self.gains.len()) as u64 / 2;
    }

    fn flip<const ADDING: bool>(&mut self, site: SiteId) {
        self.chosen.set(site, ADDING);
        let matrix = &self.problem.matrix;
        let spares = &mut self.spares[..];
        let rows = &matrix.columns[site];
        for &row in rows {
            let spare_with = spares[row] + i32::from(ADDING);
            spares[row] += if ADDING { 1 } else { -1 };
            if spare_with == 0 {
                let sites = &matrix.rows[row];
                let change = if ADDING { -self.prices[row] } else { self.prices[row] };
                sites.iter().for_each(|&site| self.gains[site] += change);
                self.lacking.set(row, !ADDING);
                self.effort += 30 + sites.len() as u64;
            }
        }
        self.effort += 2 * rows.len() as u64 + 30;
    }
}

/// One of the sites, each given with the prices that it would save, or none, which saves a site.
#[inline]
fn draw<'n>(
    options: impl Iterator<Item = (SiteId, f32)>,
    noise: &mut impl Iterator<Item = &'n f32>,
    temperature: f32,
) -> Option<SiteId> {
    let mut most = 1.0 + temperature * noise.next()?;
    let mut best = None;
    for ((site, saved), noise) in options.zip(noise) {
        let worth = saved + temperature * noise;
        if worth > most {
            most = worth;
            best = Some(site);
        }
    }
    best
}
