//! The steps between two restarts.
//!
//! A round works only on the sites and rows that are nearly in use in some lane. Its step lengths
//! come from positive *weights* `p` on the sites and `q` on the rows: a site's is `p` over the sum of
//! `q` in its column, and a row's likewise. By Schur's test any weights converge, and weights that
//! follow the point and the duals do so fastest.

use super::arrangement::Arrangement;
use super::products::{Products, gather, scatter};
use super::{Batch, Pack};
use crate::model::{Id, Lists, SiteId};
use crate::solver::lp::runs::{Run, among};
use crate::solver::lp::simd;
use crate::solver::tuning::pdhg::*;

/// Scaled costs are capped at this, which no cover can afford, to stay within an `f32`.
pub(super) const DEAREST: f64 = 1e3;

#[derive(Clone, Copy)]
struct Variable<P> {
    now: P,
    anchor: P,
    step: P,
    /// A site's cost less the duals of its branch rows, or a row's need.
    level: P,
}

/// A row that a branch added in one lane.
struct Branch {
    lane: usize,
    /// Its sites' places in the round.
    places: Vec<u32>,
    now: f64,
    anchor: f64,
    step: f64,
}

#[derive(Default)]
pub(super) struct Round<P> {
    sites: Vec<SiteId>,
    positions: Vec<u32>,
    runs: Lists<Run>,
    columns: Vec<Variable<P>>,
    rows: Vec<Variable<P>>,
    branches: Vec<Branch>,
    products: Products<P>,
    /// The sites with their nearness and cost, and their runs, before they are sorted.
    found: Vec<(SiteId, P, P)>,
    found_runs: Lists<Run>,
    /// Each site's value, reflected in its last step. Within a step it first holds the site's load.
    reflected: Vec<P>,
}

impl<P: Pack> Batch<'_, P> {
    /// Takes this many steps in every lane.
    pub(crate) fn advance(&mut self, steps: usize) {
        simd::vectorized(
            #[inline(always)]
            || {
                if !self.is_measured {
                    self.measure();
                }
                self.choose_members();
                self.choose_steps();
                for step in 1..=steps {
                    let pull = if step == steps { None } else { Some(1.0 / (step + 1) as f64) };
                    self.round.step(pull);
                }
                self.keep_results();
                self.measure();
            },
        );
        self.dual_totals = self.sum_duals();
        let Round { runs, columns, rows, branches, .. } = &self.round;
        let places: usize = branches.iter().map(|branch| branch.places.len()).sum();
        let each = 2 * runs.items().len() + 10 * columns.len() + 4 * rows.len() + 2 * places;
        self.effort += ((steps + 2) * each
            + 8 * self.layout.run_count()
            + 30 * (self.values.len() + self.duals.len())) as u64;
    }

    /// Sums all rows at the point, and all columns under the duals.
    #[inline(always)]
    fn measure(&mut self) {
        let Arrangement { order, runs } = self.layout.arrangement();
        let Products { sums, changes } =
            self.round.products.begin(order.iter().map(|&at| self.duals[at as usize]));
        for (site, runs) in runs.iter().enumerate() {
            if self.free[site].any_above(0.0) {
                self.loads[site] = gather(sums, runs);
                if self.values[site].any_above(0.0) {
                    scatter(changes, runs, self.values[site]);
                }
            }
        }
        let mut activity = P::default();
        for (&at, &change) in order.iter().zip(&*changes) {
            activity += change;
            self.activities[at as usize] = activity;
        }
        for (lane, branches) in self.branches.iter().enumerate() {
            for (row, dual) in branches.iter().filter(|branch| branch.1 > 0.0) {
                for &site in &row.sites {
                    let load = &mut self.loads[site];
                    load.set(lane, load.get(lane) + dual);
                }
            }
        }
        self.is_measured = true;
    }

    /// Picks the sites and rows of the round. Each gets in `step` how near it is to being in use.
    #[inline(always)]
    fn choose_members(&mut self) {
        let relaxation = &self.layout.relaxation;
        let round = &mut self.round;
        let zero = P::default();
        let one = P::all(1.0);
        let nearness = |distance: P| {
            let far = one + P::all(FALL) * distance.at_least(zero);
            one / (far * far)
        };
        let mut in_use = zero;
        for (lane, out) in self.outs.iter().enumerate() {
            in_use.set(lane, f64::from(!out.is_empty()));
        }
        round.positions.clear();
        round.rows.clear();
        let mut ranks = Vec::with_capacity(self.duals.len() + 1);
        let arrangement = self.layout.arrangement();
        for at in arrangement.order.iter().map(|&at| at as usize) {
            let dual = self.duals[at];
            let need = self.layout.needs[at];
            ranks.push(round.rows.len() as u32);
            let level = P::all(need.into());
            let near = in_use * nearness(self.activities[at] - level);
            if near.any_above(NEAR_ROW) || dual.any_above(0.0) {
                round.positions.push(at as u32);
                round.rows.push(Variable { now: dual, anchor: dual, step: near / level, level });
            }
        }
        ranks.push(round.rows.len() as u32);
        round.found.clear();
        round.found_runs.clear();
        let mut room = Vec::new();
        for (site, &value) in self.values.iter().enumerate() {
            let level = P::all((relaxation.costs[site] * relaxation.to_unit).clamp(1e-12, DEAREST));
            let near = self.free[site] * nearness(one - self.loads[site] / level);
            if near.any_above(NEAR_SITE) || value.any_above(0.0) {
                round.found.push((SiteId::new(site), near, level));
                let runs = among(&arrangement.runs[site], &ranks, &mut room);
                round.found_runs.push(runs.iter().copied());
            }
        }
        round.sort_columns(&self.values);
    }

    /// Turns each nearness into a weight, and then into a step length.
    #[inline(always)]
    fn choose_steps(&mut self) {
        let round = &mut self.round;
        let tiny = P::all(1e-12);
        // Half the weight follows the numbers themselves, and half is shared out by nearness.
        let mut shares = [P::default(); 2];
        for (variables, share) in [&mut round.columns, &mut round.rows].into_iter().zip(&mut shares)
        {
            let mut total = P::default();
            let mut near = tiny;
            for variable in variables.iter() {
                total += variable.now;
                near += variable.step;
            }
            *share = (total + P::all(LEAST_TOTAL)) / near;
            for variable in variables.iter_mut() {
                variable.step = variable.now + *share * variable.step;
            }
        }
        let mut extra = vec![P::default(); round.columns.len()];
        round.branches.clear();
        let mut places = vec![u32::MAX; self.values.len()];
        (0..).zip(&round.sites).for_each(|(place, &site)| places[site] = place);
        for (lane, branches) in self.branches.iter().enumerate() {
            for (row, dual) in branches {
                let sites = row.sites.iter().filter(|&&site| !self.outs[lane][site]);
                let places: Vec<u32> =
                    sites.map(|&site| places[site]).filter(|&place| place != u32::MAX).collect();
                let weight = dual + BRANCH_NEARNESS * shares[1].get(lane);
                let mut sum = LEAST_SUM;
                for &place in &places {
                    let column = &mut round.columns[place as usize];
                    let extra = &mut extra[place as usize];
                    column.level.set(lane, column.level.get(lane) - dual);
                    extra.set(lane, extra.get(lane) + weight);
                    sum += column.step.get(lane);
                }
                let step = weight / (sum * self.primal_weight.get(lane));
                round.branches.push(Branch { lane, places, now: *dual, anchor: *dual, step });
            }
        }
        let Products { sums, changes } =
            round.products.begin(round.rows.iter().map(|row| row.step));
        for ((column, runs), extra) in round.columns.iter_mut().zip(round.runs.iter()).zip(extra) {
            let sum = gather(sums, runs) + extra;
            scatter(changes, runs, column.step);
            column.step = self.primal_weight * column.step
                / sum.at_least(P::all(LEAST_SUM) * column.level.at_least(tiny));
        }
        let mut sum = P::default();
        for (row, &change) in round.rows.iter_mut().zip(&*changes) {
            sum += change;
            row.step = row.step / (self.primal_weight * sum.at_least(P::all(LEAST_SUM)));
        }
        round.products.begin(round.rows.iter().map(|row| row.now));
        round.reflected.resize(round.columns.len(), P::default());
    }

    #[inline(always)]
    fn keep_results(&mut self) {
        let round = &self.round;
        for (&site, column) in round.sites.iter().zip(&round.columns) {
            self.values[site] = column.now;
        }
        for (&at, row) in round.positions.iter().zip(&round.rows) {
            self.duals[at as usize] = row.now.at_most(P::all(DEAREST));
        }
        for ((_, dual), branch) in self.branches.iter_mut().flatten().zip(&round.branches) {
            *dual = branch.now.min(DEAREST);
        }
    }
}

impl<P: Pack> Round<P> {
    /// Takes the sites in order of their number of runs. The processor then foresees where each loop
    /// over a column ends.
    #[inline(always)]
    fn sort_columns(&mut self, values: &[P]) {
        let counts: Lists =
            self.found_runs.iter().map(|runs| [runs.len().min(MOST_SORTED) as u32]).collect();
        self.sites.clear();
        self.columns.clear();
        self.runs.clear();
        for &at in counts.transpose(MOST_SORTED + 1).items() {
            let (site, step, level) = self.found[at as usize];
            let value = values[site];
            self.sites.push(site);
            self.columns.push(Variable { now: value, anchor: value, step, level });
            self.runs.push(self.found_runs[at as usize].iter().copied());
        }
    }

    /// One step, reflected and then drawn a share `pull` back to the anchor. Without a pull it is
    /// plain, and ends the round.
    #[inline(always)]
    fn step(&mut self, pull: Option<f64>) {
        let zero = P::default();
        let one = P::all(1.0);
        let mix = |[plain, now, anchor]: [f64; 3]| {
            pull.map_or(plain, |pull| (1.0 - pull) * (2.0 * plain - now) + pull * anchor)
        };
        let [of_plain, of_now, of_anchor] =
            [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|unit| P::all(mix(unit)));
        let sums = &mut self.products.sums[..];
        let changes = &mut self.products.changes[..];
        // In a loop of its own the compiler keeps each sum in one register.
        for (runs, load) in self.runs.iter().zip(&mut self.reflected) {
            *load = gather(sums, runs);
        }
        for (column, reflected) in self.columns.iter_mut().zip(&mut self.reflected) {
            let plain = (column.now + column.step * (*reflected - column.level))
                .at_least(zero)
                .at_most(one);
            *reflected = plain + plain - column.now;
            column.now = of_plain * plain + of_now * column.now + of_anchor * column.anchor;
        }
        for (runs, &reflected) in self.runs.iter().zip(&self.reflected) {
            if (reflected * reflected).any_above(0.0) {
                scatter(changes, runs, reflected);
            }
        }
        let mut activity = zero;
        let mut duals = zero;
        for ((row, sum), change) in self.rows.iter_mut().zip(&mut *sums).zip(&mut *changes) {
            activity += *change;
            *sum = duals;
            *change = zero;
            let plain = (row.now + row.step * (row.level - activity)).at_least(zero);
            row.now = of_plain * plain + of_now * row.now + of_anchor * row.anchor;
            duals += row.now;
        }
        sums[self.rows.len()] = duals;
        changes[self.rows.len()] = zero;
        for Branch { lane, places, now, anchor, step } in &mut self.branches {
            let activity: f64 =
                places.iter().map(|&place| self.reflected[place as usize].get(*lane)).sum();
            let next = mix([(*now + *step * (1.0 - activity)).max(0.0), *now, *anchor]);
            if next != *now {
                for &place in &*places {
                    let level = &mut self.columns[place as usize].level;
                    level.set(*lane, level.get(*lane) - (next - *now));
                }
            }
            *now = next;
        }
    }
}
