//! One run of simulated annealing on the picture.
//!
//! As in [`heuristics`](crate::solver::heuristics), a hole is allowed at a price, which rises while it stays. In
//! a step one disc weighs its own site, some neighbours and leaving, each with some noise, and takes the best.

use std::time::Instant;

use super::Discs;
use super::cells::{Block, Disc, Hole, NOTHING, larger, ones, open_lanes, savings};
use super::sites::{Neighbours, OPTIONS};
use super::tree::{LANES, square_between};
use crate::control::Stop;
use crate::model::SiteId;
use crate::random::Random;
use crate::solver::lp::simd::vectorized;
use crate::solver::on_demand::best::Best;
use crate::solver::tuning::annealing::{DRAWS, LEAST_PRICE};
use crate::solver::tuning::discs::*;
use crate::solver::tuning::on_demand::GROWTH;

/// Sweeps between two looks at the clock, and the looks in a run at which a better cover is passed on.
const SWEEPS_A_CHECK: usize = 4;
const OFFERS: f64 = 8.0;

/// A disc that is in the plan.
struct Member {
    site: u32,
    /// The disc within which it knows all cells, and their blocks, each with its slot there.
    range: Disc,
    slots: Vec<[u32; 2]>,
}

pub(super) struct Annealing<'a, const NEED: usize> {
    discs: &'a Discs,
    best: &'a Best<'a>,
    blocks: Vec<Block>,
    members: Vec<Member>,
    is_taken: Vec<bool>,
    /// Each site has one place here, which later sites may take over.
    neighbours: Vec<Neighbours>,
    /// The cells that had a hole after the last sweep.
    lacking: Vec<u32>,
    holes: Vec<Hole>,
    noise: Vec<f32>,
    temperature: f32,
    random: Random,
}

impl<'a, const NEED: usize> Annealing<'a, NEED> {
    /// Starts from the best cover, whose cost is shared out evenly as prices.
    pub(super) fn new(discs: &'a Discs, best: &'a Best<'a>, mut random: Random) -> Self {
        let count = discs.sites.all.len();
        let gumbel = |_| -(-random.fraction().max(1e-9).ln()).ln() as f32;
        let mut run = Self {
            discs,
            best,
            blocks: discs.blocks.clone(),
            members: Vec::new(),
            is_taken: vec![false; count],
            neighbours: vec![[[u32::MAX; OPTIONS]; 2]; count.min(REMEMBERED)],
            lacking: Vec::new(),
            holes: Vec::new(),
            noise: (0..DRAWS + OPTIONS).map(gumbel).collect(),
            temperature: 0.0,
            random,
        };
        discs.fixed.iter().for_each(|&id| run.is_taken[discs.sites.number(id) as usize] = true);
        for site in best.cover().into_iter().map(|id| discs.sites.number(id)) {
            if !run.is_taken[site as usize] {
                run.add(site);
            }
        }
        let halves =
            run.blocks.iter().flat_map(|block| block.half_lengths).filter(|&half| half > 0.0);
        let length: f32 = halves.map(|half| 2.0 * half + HOLE_LENGTH).sum();
        let price = run.cost().max(1.0) / (length * NEED as f32);
        run.blocks.iter_mut().for_each(|block| block.prices = [price; LANES]);
        run
    }

    /// Cools, and offers the covers that it finds.
    pub(super) fn run(mut self, growth: f64, limit: &Stop) {
        let mut pace = Pace::new(FIRST_LENGTH * growth, limit);
        let mut least_cost = f32::INFINITY;
        let mut found = None;
        let mut offered = 0.0;
        while pace.progress < if least_cost.is_finite() { 1.0 } else { OVERTIME } {
            self.temperature = pace.between(TEMPERATURES) as f32;
            let rates = [RISES, GROWTHS, FADINGS].map(|ends| pace.rate(ends));
            for _ in 0..SWEEPS_A_CHECK {
                vectorized(
                    #[inline(always)]
                    || self.sweep(rates),
                );
                if self.lacking.is_empty() && self.cost() < least_cost {
                    least_cost = self.cost();
                    found = Some(self.plan());
                }
            }
            pace.advance(SWEEPS_A_CHECK);
            if pace.progress > offered + OFFERS.recip() {
                offered = pace.progress;
                found.take().inspect(|plan| self.best.offer(plan));
            }
            if limit.is_due() || self.best.is_over() {
                break;
            }
        }
        log::debug!("{} sweeps of moving discs found a cover of {least_cost}", pace.sweeps);
        found.inspect(|plan| self.best.offer(plan));
        // Closing the last few holes by other means may cost less than the run had to pay.
        if self.cost() + 1.0 < least_cost && pace.progress >= 1.0 {
            self.best.offer(&self.plan());
        }
    }

    fn cost(&self) -> f32 {
        self.members.iter().map(|member| self.discs.sites.all[member.site as usize].cost).sum()
    }

    fn plan(&self) -> Vec<SiteId> {
        let own = self.members.iter().map(|member| self.discs.sites.all[member.site as usize].id);
        own.chain(self.discs.fixed.iter().copied()).collect()
    }

    #[inline(always)]
    fn sweep(&mut self, rates: [f32; 3]) {
        for _ in 0..self.members.len() {
            let member = self.random.below(self.members.len());
            self.reconsider(member);
        }
        self.change_prices(rates);
        if !self.lacking.is_empty() {
            for _ in 0..=self.lacking.len().min(self.members.len()) / HOLES_A_NEWCOMER {
                self.consider_newcomer();
            }
        }
    }

    #[inline(always)]
    fn change_prices(&mut self, [rise, growth, fading]: [f32; 3]) {
        self.lacking.clear();
        for (first, block) in (0..).step_by(LANES).zip(&mut self.blocks) {
            let mut open = 0;
            for ranges in &block.lacking::<NEED>() {
                open |= open_lanes(ranges);
            }
            for (lane, price) in block.prices.iter_mut().enumerate() {
                let gain = if open & (1 << lane) != 0 { rise + growth * *price } else { 0.0 };
                *price = larger(*price * (1.0 - fading) + gain, LEAST_PRICE);
            }
            self.lacking.extend(ones(open).map(|lane| first + lane as u32));
        }
    }

    #[inline(always)]
    fn reconsider(&mut self, member: usize) {
        let sites = &self.discs.sites.all;
        let site = self.members[member].site;
        let center = sites[site as usize].disc.center;
        let options = self.options(site);
        // All options reach what is within the first distance, and none what is beyond the second.
        let mut distances = [f32::MAX, 0.0];
        for disc in options.map(|option| sites[option as usize].disc) {
            let shift = square_between(disc.center, center).sqrt();
            distances = [
                -larger(-distances[0], shift - disc.radius),
                larger(distances[1], disc.radius + shift),
            ];
        }
        distances[0] = larger(distances[0] - self.discs.margin, 0.0);
        let mut shared = [0.0; LANES];
        self.holes.clear();
        for &[block, slot] in &self.members[member].slots {
            let block = &mut self.blocks[block as usize];
            block.slots[slot as usize] = NOTHING;
            for ranges in &block.lacking::<NEED>() {
                let (prices, doubtful) = block.sort_out(ranges, center, distances);
                (0..LANES).for_each(|lane| shared[lane] += prices[lane]);
                for lane in ones(doubtful) {
                    self.holes.push(block.hole(lane, ranges));
                }
            }
        }
        self.is_taken[site as usize] = false;
        let Some(site) = self.choose(options, shared.iter().sum()) else {
            return self.remove(member);
        };
        let disc = sites[site as usize].disc;
        let Member { range, slots, .. } = &self.members[member];
        if square_between(disc.center, range.center).sqrt() + disc.radius + LEEWAY / 2.0
            > range.radius
        {
            self.remove(member);
            return self.add(site);
        }
        for &[block, slot] in slots {
            let block = &mut self.blocks[block as usize];
            block.slots[slot as usize] = block.reached(disc);
        }
        self.members[member].site = site;
        self.is_taken[site as usize] = true;
    }

    #[inline(always)]
    fn options(&mut self, site: u32) -> [u32; OPTIONS] {
        let known = &mut self.neighbours[site as usize % REMEMBERED];
        if known[0][0] != site {
            *known = self.discs.sites.neighbours(site, &mut self.random);
        }
        known[usize::from(known[1][1] != site && self.random.fraction() < FAR_CHANCE)]
    }

    /// Weighs some sites around a hole.
    #[inline(always)]
    fn consider_newcomer(&mut self) {
        let cell = self.random.pick(&self.lacking) as usize;
        let point = self.blocks[cell / LANES].cell(cell % LANES).middle;
        self.holes.clear();
        for block in self.discs.blocks_near(point, NEWCOMER_RANGE) {
            let block = &self.blocks[block as usize];
            for ranges in &block.lacking::<NEED>() {
                self.holes.extend(ones(open_lanes(ranges)).map(|lane| block.hole(lane, ranges)));
            }
        }
        let price = |hole: &Hole| hole.price * (hole.range[1] - hole.range[0] + HOLE_LENGTH);
        if self.holes.iter().map(price).sum::<f32>()
            < 1.0 - NEWCOMER_TEMPERATURES * self.temperature
        {
            return;
        }
        let sites = &self.discs.sites;
        let options = std::array::from_fn(|at| {
            sites.draw(point, at as f32 / OPTIONS as f32, &mut self.random)
        });
        if let Some(site) = self.choose(options, 0.0) {
            self.add(site);
        }
    }

    /// The option that saves most over its cost, with noise, unless having none is better. Each saves what it
    /// covers of the holes, and a `shared` price. Repeats of the first count once.
    #[inline(always)]
    fn choose(&mut self, options: [u32; OPTIONS], shared: f32) -> Option<u32> {
        let sites = options.map(|option| self.discs.sites.all[option as usize]);
        let savings = savings(sites.map(|site| site.disc), &self.holes);
        let noise = &self.noise[self.random.below(DRAWS)..][..=OPTIONS];
        let mut most = self.temperature * noise[OPTIONS] - shared;
        let mut chosen = None;
        for (at, &option) in options.iter().enumerate() {
            let gain = savings[at] - sites[at].cost + self.temperature * noise[at];
            if gain > most && (at == 0 || option != options[0]) && !self.is_taken[option as usize] {
                most = gain;
                chosen = Some(option);
            }
        }
        chosen
    }

    #[inline(always)]
    fn add(&mut self, site: u32) {
        let disc = self.discs.sites.all[site as usize].disc;
        let range = Disc { radius: disc.radius + LEEWAY, ..disc };
        let mut slots = Vec::new();
        for block in self.discs.blocks_near(range.center, range.radius) {
            slots.push([block, self.blocks[block as usize].enter(disc)]);
        }
        self.members.push(Member { site, range, slots });
        self.is_taken[site as usize] = true;
    }

    fn remove(&mut self, member: usize) {
        for [block, slot] in self.members.swap_remove(member).slots {
            self.blocks[block as usize].leave(slot);
        }
    }
}

/// How far a run has come. It goes by its sweeps, unless it is the last that there is time for.
struct Pace {
    progress: f64,
    sweeps: f64,
    /// The sweeps that the run will have, as far as can be told.
    length: f64,
    wanted_length: f64,
    began: Instant,
    seconds: Option<f64>,
}

impl Pace {
    fn new(length: f64, limit: &Stop) -> Self {
        let seconds = limit.time_left().map(|left| TIME_SHARE * left.as_secs_f64());
        Self {
            progress: 0.0,
            sweeps: 0.0,
            length,
            wanted_length: length,
            began: Instant::now(),
            seconds,
        }
    }

    fn advance(&mut self, sweeps: usize) {
        self.sweeps += sweeps as f64;
        let share =
            self.seconds.map_or(0.0, |seconds| self.began.elapsed().as_secs_f64() / seconds);
        let possible = self.sweeps / share;
        let is_last = possible < GROWTH * self.wanted_length;
        self.length = if is_last { possible } else { self.wanted_length };
        self.progress = self.progress.max(self.sweeps / self.length);
    }

    /// What has changed by a steady factor from the first figure towards the second.
    fn between(&self, [first, last]: [f64; 2]) -> f64 {
        first * (last / first).powf(self.progress)
    }

    fn rate(&self, ends: [f64; 2]) -> f32 {
        (self.between(ends) * (USUAL_LENGTH / self.length.max(FIRST_LENGTH / GROWTH)).sqrt()) as f32
    }
}
