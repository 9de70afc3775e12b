//! One pivot of the dual simplex method.
//!
//! The leaving variable is below zero, or is a banned site above zero. Its *rates* say how fast
//! each nonbasic variable moves it towards zero: `pivot_row` for the slacks of the tight rows, and
//! `rates` for the idle sites. A variable's *weight* is the squared length of its row of the full
//! basis inverse, kept exact by the steepest-edge recurrence.

use super::state::kernel_slot;
use super::{Lp, PRIMAL_TOLERANCE};

/// A rate below this is taken for rounding noise.
const LEAST_RATE: f64 = 1e-8;

/// The pivot is computed by row and by column. Past this disagreement the inverse is rebuilt.
const DRIFT: f64 = 1e-9;

/// A floor for the weight of a basic site, which cancellation could otherwise make negative.
const LEAST_WEIGHT: f64 = 1e-4;

#[derive(Clone, Copy)]
pub(super) enum Leaving {
    Basic(usize),
    Loose(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Entering {
    Idle(usize),
    Tight(usize),
}

impl Lp<'_> {
    pub(super) fn choose_leaving(&self) -> Option<Leaving> {
        let (cpu, state) = (self.problem.cpu, &self.state);
        let (basic, loose) = (&state.basic, &state.loose);
        let negative = cpu.steepest(basic.values.lanes(), basic.weights.lanes(), PRIMAL_TOLERANCE);
        let banned =
            basic.banned.iter().filter_map(|&site| kernel_slot(state.site_places[site as usize]));
        let banned = banned.filter(|&slot| basic.values[slot] > PRIMAL_TOLERANCE);
        let banned = banned.map(|slot| (slot, basic.values[slot].powi(2) / basic.weights[slot]));
        let violated = cpu.steepest(loose.slacks.lanes(), loose.weights.lanes(), PRIMAL_TOLERANCE);
        let sites = banned.chain(negative).map(|(slot, score)| (Leaving::Basic(slot), score));
        let all = sites.chain(violated.map(|(index, score)| (Leaving::Loose(index), score)));
        all.max_by(|a, b| a.1.total_cmp(&b.1)).map(|best| best.0)
    }

    /// Computes the rates of the leaving variable, and returns its exact weight.
    pub(super) fn compute_rates(&mut self, leaving: Leaving) -> f64 {
        let (cpu, state, work) = (self.problem.cpu, &self.state, &mut self.work);
        work.picks.clear();
        match leaving {
            Leaving::Basic(slot) => work.picks.push(slot as u32),
            Leaving::Loose(index) => {
                state.loose.bits.slots(index).for_each(|slot| work.picks.push(slot as u32))
            }
        }
        work.pivot_row.reset(state.tight.rows.len());
        let mut weight =
            cpu.sum_rows(state.inverse.rows(), &work.picks, work.pivot_row.lanes_mut());
        if matches!(leaving, Leaving::Basic(slot) if state.basic.values[slot] > 0.0) {
            work.pivot_row.iter_mut().for_each(|rate| *rate = -*rate);
        }
        state.idle.bits.product(cpu, &work.pivot_row, &mut work.sums);
        work.rates.reset(state.idle.sites.len());
        if let Leaving::Loose(index) = leaving {
            let sites = state.row(self.problem, state.loose.rows[index]);
            work.rates.mark(sites.iter().map(|&site| state.site_places[site as usize]));
            work.row_marks.clone_from(&work.rates);
            weight += 1.0;
        }
        cpu.add_scaled(work.rates.lanes_mut(), -1.0, work.sums.lanes());
        weight
    }

    /// Harris's test: of the variables whose reduced cost reaches zero about first, the fastest.
    pub(super) fn ratio_test(&self) -> Option<Entering> {
        let (cpu, slack) = (self.problem.cpu, self.problem.dual_tolerance);
        let groups = [
            (self.state.idle.reduced_costs.lanes(), self.work.rates.lanes()),
            (self.state.tight.duals.lanes(), self.work.pivot_row.lanes()),
        ];
        let steps = groups.map(|(costs, rates)| cpu.longest_step(costs, rates, slack, LEAST_RATE));
        let step = Some(steps[0].min(steps[1]) * (1.0 + 4.0 * f64::EPSILON))
            .filter(|step| step.is_finite())?;
        match groups.map(|(costs, rates)| cpu.fastest_within(costs, rates, step)) {
            [Some(idle), Some(tight)] if idle.1 > tight.1 => Some(Entering::Idle(idle.0)),
            [idle, tight] => tight
                .map(|tight| Entering::Tight(tight.0))
                .or(idle.map(|idle| Entering::Idle(idle.0))),
        }
    }

    /// Exchanges the two variables. Returns whether the inverse is still accurate.
    pub(super) fn pivot(&mut self, leaving: Leaving, weight: f64, entering: Entering) -> bool {
        let (cost, rate) = match entering {
            Entering::Idle(index) => (self.state.idle.reduced_costs[index], self.work.rates[index]),
            Entering::Tight(slot) => (self.state.tight.duals[slot], self.work.pivot_row[slot]),
        };
        let distance = match leaving {
            Leaving::Basic(slot) => self.state.basic.values[slot].abs(),
            Leaving::Loose(index) => -self.state.loose.slacks[index],
        };
        self.update_duals(cost / rate, distance);
        self.update_inverse(entering, rate);
        self.update_values(distance, weight);
        let own_change = match leaving {
            Leaving::Basic(slot) => self.work.basic_changes[slot],
            Leaving::Loose(index) => self.work.loose_changes[index],
        };
        let entered = Entered { rate, value: distance / rate, weight: weight / (rate * rate) };
        self.exchange(leaving, cost / rate, entering, entered);
        self.effort += self.pivot_effort();
        self.pivots += 1;
        (own_change.abs() - 1.0).abs() < DRIFT
    }

    fn update_duals(&mut self, step: f64, distance: f64) {
        let (cpu, state) = (self.problem.cpu, &mut self.state);
        cpu.lower_costs(state.idle.reduced_costs.lanes_mut(), step, self.work.rates.lanes());
        cpu.lower_costs(state.tight.duals.lanes_mut(), step, self.work.pivot_row.lanes());
        state.objective += step * distance;
    }

    /// The rank-one update. On the way it finds how each basic variable changes as the leaving one
    /// moves by one.
    fn update_inverse(&mut self, entering: Entering, rate: f64) {
        let (cpu, state, work) = (self.problem.cpu, &mut self.state, &mut self.work);
        work.picks.clear();
        let factor = match entering {
            Entering::Idle(index) => {
                state.idle.bits.slots(index).for_each(|slot| work.picks.push(slot as u32));
                -1.0 / rate
            }
            Entering::Tight(slot) => {
                work.picks.push(slot as u32);
                1.0 / rate
            }
        };
        work.basic_changes.reset(state.basic.sites.len());
        work.overlaps.reset(state.basic.sites.len());
        let results = [&mut *work.basic_changes, &mut *work.overlaps];
        // Going to and fro starts each pass on the rows that the last one left in the cache.
        let backwards = self.pivots % 2 == 1;
        cpu.eliminate(
            state.inverse.rows_mut(),
            work.pivot_row.lanes(),
            (&work.picks, factor),
            backwards,
            results,
        );
        state.loose.bits.product(cpu, &work.basic_changes, &mut work.loose_changes);
        if let Entering::Idle(index) = entering {
            let rows = state.column(self.problem, state.idle.sites[index]);
            work.column_marks.reset(state.loose.rows.len());
            work.column_marks.mark(rows.map(|row| state.row_places[row as usize]));
            cpu.add_scaled(work.loose_changes.lanes_mut(), 1.0 / rate, work.column_marks.lanes());
        }
    }

    fn update_values(&mut self, distance: f64, weight: f64) {
        let (cpu, work) = (self.problem.cpu, &mut self.work);
        let (basic, loose) = (&mut self.state.basic, &mut self.state.loose);
        cpu.add_scaled(basic.values.lanes_mut(), distance, work.basic_changes.lanes());
        cpu.add_scaled(loose.slacks.lanes_mut(), distance, work.loose_changes.lanes());
        cpu.update_weights(
            &mut basic.weights,
            &work.basic_changes,
            &work.overlaps,
            weight,
            LEAST_WEIGHT,
        );
        loose.bits.product(cpu, &work.overlaps, &mut work.sums);
        cpu.update_weights(&mut loose.weights, &work.loose_changes, &work.sums, weight, 1.0);
    }

    /// The kernel first gains what joins it and then loses what leaves it, so that four moves serve
    /// for replacing a row or a column, for growing and for shrinking.
    fn exchange(
        &mut self,
        leaving: Leaving,
        reduced_cost: f64,
        entering: Entering,
        entered: Entered,
    ) {
        let (cpu, state, work) = (self.problem.cpu, &mut self.state, &mut self.work);
        let slot = state.basic.sites.len();
        if let Entering::Idle(index) = entering {
            state.push_basic(state.idle.sites[index], entered.value, entered.weight);
            state.tight.bits.fill_slot(slot, &work.picks);
            state.loose.bits.mark_slot(cpu, slot, &work.column_marks);
            state.inverse.push_row(&work.pivot_row, -1.0 / entered.rate);
            work.basic_changes.push(1.0 / entered.rate);
        }
        match leaving {
            Leaving::Loose(index) => {
                state.tighten(index, reduced_cost);
                state.idle.bits.mark_slot(cpu, slot, &work.row_marks);
                state.inverse.push_column(&work.basic_changes);
            }
            Leaving::Basic(slot) => state.retire(self.problem, slot, reduced_cost),
        }
        match entering {
            Entering::Idle(index) => state.remove_idle(index),
            Entering::Tight(slot) => {
                state.loosen(self.problem, slot, entered.value, entered.weight)
            }
        }
    }
}

/// The entering variable, once basic.
struct Entered {
    rate: f64,
    value: f64,
    weight: f64,
}
