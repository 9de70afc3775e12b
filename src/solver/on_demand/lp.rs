//! The LP of all sites on the rows found so far, by the first-order method of [`lp`](crate::solver::lp).
//!
//! There a site is runs of rows. Here the sites are many and the rows few, so a row is runs of sites, and a
//! product is a running sum over the sites. No site is left out of a bound, so any duals give a true one.

use std::sync::Arc;

use super::source::{RowSource, Run, WitnessRow, activity, running_sums};
use crate::certificate::Dual;
use crate::control::Stop;
use crate::limits::SMALLEST;
use crate::model::Lists;
use crate::random::Random;
use crate::solver::lp::{among, spread};
use crate::solver::objective::{CANCELLATION, sum};
use crate::solver::tuning::on_demand::*;
use crate::solver::tuning::pdhg::{
    DIGITS, DIVERGED, FIRST_DUALS, LEAST_SUM, LEAST_TOTAL, NEAR_SITE,
};

/// Duals on some rows, with the safe bound that they prove.
#[derive(Default)]
pub(super) struct Priced {
    pub(super) rows: Vec<Arc<WitnessRow>>,
    /// On those rows, numbered from 0.
    pub(super) dual: Dual,
    pub(super) bound: f64,
    /// By place.
    pub(super) reduced_costs: Vec<f64>,
}

impl Priced {
    /// No duals, on sites that have these costs by place.
    pub(super) fn nothing(costs: Vec<f64>) -> Self {
        Self { reduced_costs: costs, ..Self::default() }
    }
}

/// Sites are numbered by their places in the source's order.
pub(super) struct WitnessLp<'a> {
    source: &'a dyn RowSource,
    costs: Vec<f64>,
    /// The cost of a usual site, which is the unit of the duals and the loads.
    unit: f64,
    pub(super) rows: Vec<Arc<WitnessRow>>,
    duals: Vec<f64>,
    pub(super) values: Vec<f32>,
    /// For each site, the duals summed over its rows.
    loads: Vec<f32>,
    pub(super) best: Priced,
    random: Random,
}

/// A site or a row during a round.
#[derive(Clone, Copy)]
struct Variable {
    now: f32,
    anchor: f32,
    step: f32,
    /// A site's cost, or a row's need.
    level: f32,
}

impl<'a> WitnessLp<'a> {
    /// Shares out evenly the sites and the cost of a good cover, which must be above zero.
    pub(super) fn new(
        source: &'a dyn RowSource,
        costs: Vec<f64>,
        [size, cost]: [f64; 2],
        stop: &Stop,
    ) -> Self {
        let width = costs.len();
        let mut lp = Self {
            source,
            best: Priced::nothing(costs.clone()),
            costs,
            unit: cost / size,
            rows: Vec::new(),
            duals: Vec::new(),
            values: vec![0.0; width],
            loads: Vec::new(),
            random: Random::default(),
        };
        lp.separate(stop);
        let needed: f64 = lp.rows.iter().map(|row| f64::from(row.need)).sum();
        lp.duals.fill(FIRST_DUALS * size / needed);
        lp.values.fill((size / width as f64) as f32);
        lp.measure();
        lp
    }

    /// About the LP's value. It is no bound, but nears the optimum sooner.
    pub(super) fn estimate(&self) -> f64 {
        let paid = self.values.iter().zip(&self.loads).enumerate();
        let paid = paid.map(|(place, (value, load))| f64::from(value * (self.level(place) - load)));
        self.unit * (self.dual_total() + paid.sum::<f64>())
    }

    /// Whether the duals have left every sensible range. Further steps are then of no use.
    pub(super) fn has_diverged(&self) -> bool {
        let total = self.dual_total();
        total.is_nan() || total > DIVERGED * self.values.len() as f64
    }

    /// Forgets the rows that have slack and no dual, and adds violated ones.
    pub(super) fn separate(&mut self, stop: &Stop) {
        let sums = self.value_sums();
        let is_of_use = |(row, dual): &(Arc<WitnessRow>, f64)| {
            *dual > 0.0 || row.activity(&sums) < f64::from(row.need) + KEPT_SLACK
        };
        let kept = self.rows.drain(..).zip(self.duals.drain(..)).filter(is_of_use);
        (self.rows, self.duals) = kept.unzip();
        let violated = self.source.violated(&sums, &mut self.random, stop);
        self.rows.extend(violated.into_iter().map(Arc::new));
        self.duals.resize(self.rows.len(), 0.0);
    }

    /// Takes the steps between two restarts, and keeps the duals if they give the best bound.
    pub(super) fn advance(&mut self, stop: &Stop) {
        let mut round = Round::new(self);
        let mut steps = 1..STEPS;
        while let Some(step) = steps.next().filter(|_| !stop.is_due()) {
            round.step(Some(1.0 / (step + 1) as f32));
        }
        round.step(None);
        for (&place, site) in round.places.iter().zip(&round.sites) {
            self.values[place as usize] = site.now;
        }
        for (&index, row) in round.indices.iter().zip(&round.rows) {
            self.duals[index] = row.now.into();
        }
        self.measure();
        let (factor, bound) = self.scaled_bound();
        // Rounding the duals may undo a small gain.
        let priced = (bound > self.best.bound).then(|| self.price(factor * self.unit));
        if let Some(priced) = priced.filter(|priced| priced.bound > self.best.bound) {
            self.best = priced;
        }
    }

    fn level(&self, place: usize) -> f32 {
        (self.costs[place] / self.unit).clamp(LEVELS[0], LEVELS[1]) as f32
    }

    fn dual_total(&self) -> f64 {
        self.rows.iter().zip(&self.duals).map(|(row, dual)| f64::from(row.need) * dual).sum()
    }

    fn value_sums(&self) -> Vec<f64> {
        running_sums(self.values.iter().map(|&value| value.into()))
    }

    fn measure(&mut self) {
        let mut changes = vec![0.0; self.values.len() + 1];
        for (row, &dual) in self.rows.iter().zip(&self.duals) {
            spread(&mut changes, &row.runs, dual);
        }
        self.loads = loads(&changes).map(|load| load as f32).collect();
    }

    /// The factor on the duals that makes the best bound of them, and about that bound.
    fn scaled_bound(&self) -> (f64, f64) {
        let columns = self.costs.iter().zip(&self.loads);
        let columns = columns.map(|(cost, &load)| (cost / self.unit, load.into()));
        let (factor, bound) = crate::solver::lp::best_scale(self.dual_total(), columns);
        (factor, bound * self.unit)
    }

    /// Rounds the duals, times a factor, to short decimals. They are summed as whole numbers, so the bound
    /// has no error but that of its last few operations.
    fn price(&self, factor: f64) -> Priced {
        let largest = self.duals.iter().fold(SMALLEST, |most, dual| most.max(dual * factor));
        let per_unit = 10f64.powi(DIGITS - largest.log10().floor() as i32);
        let mut priced = Priced::default();
        let mut changes = vec![0.0; self.values.len() + 1];
        let mut total = 0.0;
        for (row, dual) in self.rows.iter().zip(&self.duals) {
            let units = (dual * factor * per_unit).round();
            if units > 0.0 {
                priced.dual.rows.push(priced.rows.len() as u32);
                priced.dual.values.push(units / per_unit);
                priced.rows.push(row.clone());
                spread(&mut changes, &row.runs, units);
                total += f64::from(row.need) * units;
            }
        }
        let columns = self.costs.iter().zip(loads(&changes));
        priced.reduced_costs = columns.map(|(cost, load)| cost - load / per_unit).collect();
        let lost = sum(priced.reduced_costs.iter().filter(|&&cost| cost < 0.0).map(|cost| -cost));
        priced.bound = total / per_unit * (1.0 - CANCELLATION) - lost;
        priced
    }
}

fn loads(changes: &[f64]) -> impl Iterator<Item = f64> {
    changes[..changes.len() - 1].iter().scan(0.0, |load, change| {
        *load += change;
        Some(*load)
    })
}

/// The steps between two restarts, on the sites and rows that are nearly in use.
#[derive(Default)]
struct Round {
    places: Vec<u32>,
    sites: Vec<Variable>,
    indices: Vec<usize>,
    rows: Vec<Variable>,
    /// Each row's runs among the sites of the round.
    runs: Lists<Run>,
    /// The running sums of the values, and the changes of the loads.
    sums: Vec<f64>,
    changes: Vec<f64>,
}

impl Round {
    fn new(lp: &WitnessLp) -> Self {
        let mut round = Self::default();
        let nearness = |distance: f32| (1.0 + FALL * distance.max(0.0)).powi(-2);
        let mut ranks = Vec::with_capacity(lp.values.len() + 1);
        for (place, (&now, load)) in lp.values.iter().zip(&lp.loads).enumerate() {
            ranks.push(round.sites.len() as u32);
            let level = lp.level(place);
            let near = nearness(1.0 - load / level);
            if near > NEAR_SITE as f32 || now > 0.0 {
                round.places.push(place as u32);
                round.sites.push(Variable { now, anchor: now, step: near, level });
            }
        }
        ranks.push(round.sites.len() as u32);
        let sums = lp.value_sums();
        let mut room = Vec::new();
        for (index, (row, &dual)) in lp.rows.iter().zip(&lp.duals).enumerate() {
            let level = row.need as f32;
            let near = nearness(row.activity(&sums) as f32 - level);
            if near <= NEAR_ROW && dual == 0.0 {
                continue;
            }
            let now = dual as f32;
            round.indices.push(index);
            round.rows.push(Variable { now, anchor: now, step: near / level, level });
            round.runs.push(among(&row.runs, &ranks, &mut room).iter().copied());
        }
        round.choose_steps();
        round
    }

    /// Turns each nearness into a weight, and then into a step length.
    fn choose_steps(&mut self) {
        // Half the weight follows the numbers themselves, and half is shared out by nearness.
        for variables in [&mut self.sites, &mut self.rows] {
            let total: f64 = variables.iter().map(|variable| f64::from(variable.now)).sum();
            let near: f64 = variables.iter().map(|variable| f64::from(variable.step)).sum();
            let share = ((total + LEAST_TOTAL) / (near + LEAST_TOTAL)) as f32;
            variables
                .iter_mut()
                .for_each(|variable| variable.step = variable.now + share * variable.step);
        }
        self.sums = running_sums(self.sites.iter().map(|site| site.step.into()));
        self.changes = vec![0.0; self.sums.len()];
        for (row, runs) in self.rows.iter_mut().zip(self.runs.iter()) {
            spread(&mut self.changes, runs, row.step.into());
            row.step /= PRIMAL_WEIGHT * activity(runs, &self.sums).max(LEAST_SUM) as f32;
        }
        for (site, load) in self.sites.iter_mut().zip(loads(&self.changes)) {
            site.step *= PRIMAL_WEIGHT / (load as f32).max(LEAST_SUM as f32 * site.level);
        }
        self.changes.fill(0.0);
        for (row, runs) in self.rows.iter().zip(self.runs.iter()) {
            spread(&mut self.changes, runs, row.now.into());
        }
    }

    /// One step, reflected and then drawn a share `pull` back to the anchor. Without a pull it is
    /// plain, and ends the round.
    fn step(&mut self, pull: Option<f32>) {
        let [of_plain, of_now, of_anchor] =
            pull.map_or([1.0, 0.0, 0.0], |pull| [2.0 * (1.0 - pull), pull - 1.0, pull]);
        let mixed = |plain: f32, old: &Variable| {
            of_plain * plain + of_now * old.now + of_anchor * old.anchor
        };
        let mut load = 0.0;
        let mut total = 0.0;
        for ((site, change), sum) in
            self.sites.iter_mut().zip(&mut self.changes).zip(&mut self.sums)
        {
            load += std::mem::take(change);
            let plain = (site.now + site.step * (load as f32 - site.level)).clamp(0.0, 1.0);
            *sum = total;
            total += f64::from(2.0 * plain - site.now);
            site.now = mixed(plain, site);
        }
        self.sums[self.sites.len()] = total;
        for (row, runs) in self.rows.iter_mut().zip(self.runs.iter()) {
            let slack = activity(runs, &self.sums) as f32 - row.level;
            row.now = mixed((row.now - row.step * slack).max(0.0), row);
            if row.now != 0.0 {
                spread(&mut self.changes, runs, row.now.into());
            }
        }
    }
}
