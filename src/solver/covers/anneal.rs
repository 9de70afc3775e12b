//! Simulated annealing with a price on each uncovered row, for sites that all cost the same.
//!
//! The state is any set of sites, and its energy is their number plus the prices of the rows that they
//! miss. In a *sweep* each chosen site stays, leaves or moves to a neighbour, by chance and at the
//! odds that the energies give. Rows that stay uncovered grow dearer, and all prices fade. As the
//! temperature falls and the fading stops, the set freezes into a cover. The slower it does, the
//! fewer sites that has.

use std::sync::Arc;

use super::local::Members;
use super::neighbours::{Finder, NEIGHBOURS, Neighbours};
use crate::random::Random;
use crate::solver::lp::Cpu;
use crate::solver::presolve::Subproblem;

/// The rows' first prices add up to this share of the first cover.
const FIRST_PRICES: f32 = 0.7;

/// Prices fade once in this many sweeps, and to no less than this.
const FADE_EVERY: u64 = 16;
const LEAST_PRICE: f32 = 1e-9;

/// In a sweep a new site is considered for one uncovered row in this many.
const ROWS_A_NEWCOMER: usize = 4;

/// The draws of noise that are made once, and then read from random places.
const DRAWS: usize = 4096;

/// The conditions of one sweep. A site costs one.
#[derive(Clone, Copy)]
pub(super) struct Climate {
    pub(super) temperature: f32,
    /// What an uncovered row's price gains, and the share that every price loses.
    pub(super) rise: f32,
    pub(super) fading: f32,
}

pub(super) struct Annealing {
    pub(super) problem: Arc<Subproblem>,
    /// For each row, its price and its chosen sites.
    prices: Vec<f32>,
    counts: Vec<u32>,
    /// For each site, the prices of the uncovered rows that it reaches.
    gains: Vec<f32>,
    chosen: Members,
    uncovered: Members,
    /// Each site's, from when it is first chosen.
    neighbours: Vec<Option<Neighbours>>,
    finder: Finder,
    /// Room for places in a column.
    places: Vec<u32>,
    /// Gumbel's noise. Added to each option's worth, it makes the best one a draw at Boltzmann's odds.
    noise: Vec<f32>,
    random: Random,
    cpu: Cpu,
    pub(super) sweeps: u64,
    pub(super) effort: u64,
}

impl Annealing {
    /// No row may be empty.
    pub(super) fn new(problem: Arc<Subproblem>, cover: &[u32], seed: u64) -> Self {
        let (matrix, mut random) = (&problem.matrix, Random::new(seed));
        let draw = |_| -(-random.fraction().max(1e-9).ln()).ln() as f32;
        let mut annealing = Self {
            prices: vec![
                FIRST_PRICES * cover.len() as f32 / matrix.height() as f32;
                matrix.height()
            ],
            counts: vec![0; matrix.height()],
            gains: vec![0.0; matrix.width()],
            chosen: Members::none(matrix.width()),
            uncovered: Members::all(matrix.height()),
            neighbours: (0..matrix.width()).map(|_| None).collect(),
            finder: Finder::new(matrix),
            places: vec![0; matrix.height() + 1],
            noise: (0..DRAWS + NEIGHBOURS).map(draw).collect(),
            random,
            cpu: Cpu::detect(),
            sweeps: 0,
            effort: 100 * DRAWS as u64,
            problem,
        };
        cover.iter().for_each(|&site| annealing.add(site));
        annealing.fade(0.0);
        annealing
    }

    /// Takes over the neighbours that an earlier run has found, if that was on the same problem.
    pub(super) fn inherit(&mut self, earlier: Self) {
        if Arc::ptr_eq(&self.problem, &earlier.problem) {
            self.neighbours = earlier.neighbours;
        }
    }

    pub(super) fn sites(&self) -> &[u32] {
        &self.chosen.list
    }

    pub(super) fn is_cover(&self) -> bool {
        self.uncovered.list.is_empty()
    }

    pub(super) fn sweep(&mut self, Climate { temperature, rise, fading }: Climate) {
        // Each turn takes at most one site away, so there is one for every turn.
        for _ in 0..self.chosen.list.len() {
            let site = self.chosen.list[self.random.below(self.chosen.list.len())];
            self.reconsider(site, temperature);
        }
        for &row in &self.uncovered.list {
            let sites = &self.problem.matrix.rows[row as usize];
            self.prices[row as usize] += rise;
            sites.iter().for_each(|&site| self.gains[site as usize] += rise);
            self.effort += 20 + sites.len() as u64;
        }
        for _ in 0..=self.uncovered.list.len().min(self.chosen.list.len()) / ROWS_A_NEWCOMER {
            self.consider_newcomer(temperature);
        }
        self.sweeps += 1;
        if self.sweeps.is_multiple_of(FADE_EVERY) {
            self.fade(FADE_EVERY as f32 * fading);
        }
    }

    /// Lets a chosen site stay, leave, or give its place to a neighbour.
    fn reconsider(&mut self, site: u32, temperature: f32) {
        let matrix = &self.problem.matrix;
        let neighbours = self.neighbours[site as usize].get_or_insert_with(|| {
            let (neighbours, effort) = self.finder.find(matrix, site);
            self.effort += effort;
            neighbours
        });
        let (rows, mut alone) = (&matrix.columns[site as usize], 0);
        let (places, counts, prices) = (&mut self.places[..], &self.counts[..], &self.prices[..]);
        for (place, &row) in (0..).zip(rows) {
            places[alone] = place;
            alone += usize::from(counts[row as usize] == 1);
        }
        let own = places[..alone].iter().map(|&place| place as usize);
        let reached =
            neighbours.reached(self.cpu, own.map(|place| (place, prices[rows[place] as usize])));
        self.effort += (2 * rows.len() + 4 * alone + 200) as u64;
        let options = neighbours.sites.iter().zip(reached);
        let options =
            options.map(|(&other, reached)| (other, reached + self.gains[other as usize]));
        let mut noise = self.noise[self.random.below(DRAWS)..].iter();
        let best = draw(options, &mut noise, temperature);
        if best != Some(site) {
            if let Some(other) = best.filter(|&other| !self.chosen.has(other)) {
                self.add(other);
            }
            self.remove(site);
        }
    }

    /// Lets a site come in for one of the uncovered rows.
    fn consider_newcomer(&mut self, temperature: f32) {
        if self.is_cover() {
            return;
        }
        let row = self.uncovered.list[self.random.below(self.uncovered.list.len())];
        let sites = &self.problem.matrix.rows[row as usize];
        self.effort += 100 + 4 * sites.len() as u64;
        let options = sites.iter().map(|&site| (site, self.gains[site as usize]));
        let mut noise =
            self.noise[self.random.below(DRAWS)..].iter().chain(self.noise.iter().cycle());
        if let Some(site) = draw(options, &mut noise, temperature) {
            self.add(site);
        }
    }

    /// Takes a share off every price, and sums the gains anew, which also clears their rounding.
    fn fade(&mut self, share: f32) {
        self.prices.iter_mut().for_each(|price| *price = (*price * (1.0 - share)).max(LEAST_PRICE));
        self.gains.fill(0.0);
        for &row in &self.uncovered.list {
            let (sites, price) =
                (&self.problem.matrix.rows[row as usize], self.prices[row as usize]);
            sites.iter().for_each(|&site| self.gains[site as usize] += price);
        }
        self.effort += (self.prices.len() + self.gains.len()) as u64 / 2;
    }

    fn add(&mut self, site: u32) {
        self.chosen.insert(site);
        self.flip::<true>(site);
    }

    fn remove(&mut self, site: u32) {
        self.chosen.remove(site);
        self.flip::<false>(site);
    }

    fn flip<const ADDING: bool>(&mut self, site: u32) {
        let (matrix, counts) = (&self.problem.matrix, &mut self.counts[..]);
        let rows = &matrix.columns[site as usize];
        for &row in rows {
            let count = &mut counts[row as usize];
            *count = if ADDING { *count + 1 } else { *count - 1 };
            if *count == u32::from(ADDING) {
                let (sites, price) = (&matrix.rows[row as usize], self.prices[row as usize]);
                let change = if ADDING { -price } else { price };
                sites.iter().for_each(|&site| self.gains[site as usize] += change);
                if ADDING {
                    self.uncovered.remove(row)
                } else {
                    self.uncovered.insert(row)
                }
                self.effort += 30 + sites.len() as u64;
            }
        }
        self.effort += 2 * rows.len() as u64 + 30;
    }
}

/// One of the sites, each given with the prices that it would save, or none, which saves a site.
#[inline]
fn draw<'n>(
    options: impl Iterator<Item = (u32, f32)>,
    noise: &mut impl Iterator<Item = &'n f32>,
    temperature: f32,
) -> Option<u32> {
    let (mut most, mut best) = (1.0 + temperature * noise.next()?, None);
    for ((site, saved), noise) in options.zip(noise) {
        let worth = saved + temperature * noise;
        if worth > most {
            (most, best) = (worth, Some(site));
        }
    }
    best
}
