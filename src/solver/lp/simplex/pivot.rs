//! One pivot of the dual simplex method.
//!
//! The leaving variable is below zero, or is a banned site above zero. Its *rates* say how fast the
//! holder of each place moves it towards zero. A variable's *weight* is the squared length of its
//! row of the basis inverse, kept exact by the steepest-edge recurrence.

use std::sync::Arc;

use super::base::ABSENT;
use super::state::{BARRED, Eta, Meaning};
use super::{PRIMAL_TOLERANCE, Simplex};
use crate::solver::lp::simd::{self, Vector};

/// A rate below this is taken for rounding noise.
const LEAST_RATE: f64 = 1e-7;

/// The pivot is computed by row and by column. Past this disagreement the base is made anew.
const DRIFT: f64 = 1e-8;

/// A floor for a weight, which cancellation could otherwise make negative.
const LEAST_WEIGHT: f64 = 1e-4;

impl Simplex<'_> {
    pub(super) fn choose_leaving(&self) -> Option<usize> {
        let values = &self.state.values;
        let weights = &self.state.weights;
        let negative = simd::steepest(values.lanes(), weights.lanes(), PRIMAL_TOLERANCE);
        let banned = self.state.banned.iter().map(|&variable| variable as usize);
        let banned = banned.filter(|&at| values[at] > PRIMAL_TOLERANCE);
        let banned = banned.map(|at| (at, values[at].powi(2) / weights[at]));
        banned.chain(negative).max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
    }

    /// Just after the rates of a variable were computed: its exact weight, without the one that a
    /// row has for itself. It leaves the rates on rows in the second of `moves`.
    pub(super) fn weigh_rates(&mut self) -> f64 {
        let work = &mut self.work;
        let on_rows = &mut work.moves[1];
        on_rows.clone_from(&work.rates);
        on_rows.iter_mut().zip(&*self.state.is_row).for_each(|(rate, is_row)| *rate *= is_row);
        simd::dots(on_rows.lanes(), [on_rows.lanes()])[0]
    }

    /// Computes the rates of the leaving variable, and returns the place that it takes. By Harris's
    /// test that is the fastest of those whose price reaches zero about first.
    pub(super) fn ratio_test(&mut self, leaving: usize) -> Option<usize> {
        self.compute_rates(leaving);
        if self.state.values[leaving] > 0.0 {
            self.work.rates.iter_mut().for_each(|rate| *rate = -*rate);
        }
        let prices = self.state.prices.lanes();
        let rates = self.work.rates.lanes();
        let step = simd::longest_step(prices, rates, self.relaxation.dual_tolerance, LEAST_RATE);
        let step = Some(step * (1.0 + 4.0 * f64::EPSILON)).filter(|&step| step < BARRED * 1e-30)?;
        simd::fastest_within(prices, rates, step).map(|best| best.0)
    }

    /// Gives the place to the leaving variable. Returns whether the arithmetic is still accurate.
    pub(super) fn pivot(&mut self, leaving: usize, place: usize) -> bool {
        let rate = self.work.rates[place];
        let value = self.state.values[leaving];
        let (is_row, is_out) = match self.state.meaning(leaving) {
            Meaning::Row(_) => (true, false),
            Meaning::Site(site) => (false, self.state.out[site]),
        };
        let weight = self.weigh_rates() + f64::from(is_row);
        self.touch(place);
        self.work.moves[0].reset(self.state.holders.len());
        self.work.moves[0][place] = rate.recip();
        self.compute_changes();
        let own_change = self.work.changes[0][leaving];
        self.update_values(leaving, place, value.abs(), weight);

        let state = &mut self.state;
        let step = state.prices[place] / rate;
        simd::lower_costs(state.prices.lanes_mut(), step, self.work.rates.lanes());
        state.prices[place] = if is_out { BARRED } else { step };
        state.is_row[place] = f64::from(is_row);
        state.objective += step * value.abs();
        state.banned.retain(|&banned| banned as usize != leaving);

        let mut rates = Vector::zeros(state.holders.len());
        simd::add_scaled(rates.lanes_mut(), rate.recip(), self.work.rates.lanes());
        rates[place] = 0.0;
        state.etas.push(Arc::new(Eta { place, rates, reciprocal: -value.signum() / rate }));
        self.effort += 1_000 + 6 * state.values.len() as u64;
        self.pivots += 1;
        (own_change.abs() - 1.0).abs() < DRIFT
    }

    /// Moves the leaving variable by `distance`, to zero, and exchanges it with the place's holder.
    fn update_values(&mut self, leaving: usize, place: usize, distance: f64, weight: f64) {
        let state = &mut self.state;
        let [changes, overlaps] = &self.work.changes;
        simd::add_scaled(state.values.lanes_mut(), distance, changes.lanes());
        simd::update_weights(&mut state.weights, changes, overlaps, weight, LEAST_WEIGHT);
        let entering = std::mem::replace(&mut state.holders[place], leaving as u32) as usize;
        state.places[entering] = ABSENT;
        state.places[leaving] = place as u32;
        state.weights[entering] = (weight / self.work.rates[place].powi(2)).max(LEAST_WEIGHT);
        for &place in &state.touched {
            state.values[state.holders[place as usize] as usize] = 0.0;
        }
    }
}
