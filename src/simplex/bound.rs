//! Bounds that do not depend on the inverse.
//!
//! For any `u ≥ 0`, `Σ u + Σ min(0, cost − u·column)` is a lower bound. It is recomputed here from
//! the duals and the exact 0/1 entries, so drift in the inverse can cost time but never the optimum.

use super::Lp;
use super::state::{ABSENT, kernel_slot};
use crate::certificate::Dual;
use crate::objective::CANCELLATION;

impl Lp<'_> {
    /// The safe bound of the current duals. It also readies [`fixable`](Self::fixable), and resets
    /// the reduced costs and the objective from the duals. A forced site plays no part in it.
    pub(crate) fn evaluate(&mut self) -> f64 {
        self.sum_basic_columns();
        let residuals = self.state.basic.sites.iter().zip(&*self.work.basic_sums);
        let drift: f64 =
            residuals.map(|(&site, sum)| (self.problem.lp_costs[site as usize] - sum).abs()).sum();
        if drift > 100.0 * self.problem.dual_tolerance {
            self.refine_duals();
            self.sum_basic_columns();
        }
        let (problem, state, work) = (self.problem, &mut self.state, &mut self.work);
        state.idle.bits.product(problem.cpu, &state.tight.duals, &mut work.idle_sums);
        let total = problem.cpu.sum_and_max(state.tight.duals.lanes()).0;
        let mut bound = total * (1.0 - CANCELLATION);
        for ((&site, sum), reduced) in
            state.idle.sites.iter().zip(&*work.idle_sums).zip(&mut *state.idle.reduced_costs)
        {
            bound += (problem.costs[site as usize] - sum).min(0.0);
            *reduced = (problem.lp_costs[site as usize] - sum).max(0.0);
        }
        for (&site, sum) in state.basic.sites.iter().zip(&*work.basic_sums) {
            if !state.out.contains(site as usize) {
                bound += (problem.costs[site as usize] - sum).min(0.0);
            }
        }
        if state.forced.is_none() {
            state.objective = total;
        }
        // A bound that is not a number must never prune.
        if bound.is_finite() { bound } else { f64::NEG_INFINITY }
    }

    /// Just after [`evaluate`](Self::evaluate) gave `bound`: the sites that lift it to `cutoff`.
    pub(crate) fn fixable(&self, bound: f64, cutoff: f64) -> Vec<u32> {
        let sums = self.state.idle.sites.iter().zip(&*self.work.idle_sums);
        sums.filter(|&(&site, sum)| bound + (self.problem.costs[site as usize] - sum) >= cutoff)
            .map(|(&site, _)| site)
            .collect()
    }

    /// Just after [`evaluate`](Self::evaluate): each site's reduced cost, infinite if it is out.
    pub(crate) fn reduced_costs(&self) -> Vec<f64> {
        let places = self.state.site_places.iter().enumerate();
        places
            .map(|(site, &place)| match kernel_slot(place) {
                _ if place == ABSENT || self.state.out.contains(site) => f64::INFINITY,
                Some(_) => 0.0,
                None => self.state.idle.reduced_costs[place as usize],
            })
            .collect()
    }

    pub(crate) fn dual(&self) -> Dual {
        let tight = &self.state.tight;
        let (rows, values) =
            tight.rows.iter().zip(&*tight.duals).filter(|&(_, &value)| value > 0.0).unzip();
        Dual { rows, values }
    }

    /// One step of iterative refinement towards duals that price every basic site at its cost.
    pub(super) fn refine_duals(&mut self) {
        self.sum_basic_columns();
        let state = &mut self.state;
        for (slot, (&site, sum)) in state.basic.sites.iter().zip(&*self.work.basic_sums).enumerate()
        {
            let residual = self.problem.lp_costs[site as usize] - sum;
            self.problem.cpu.add_scaled(
                state.tight.duals.lanes_mut(),
                residual,
                state.inverse.row(slot),
            );
        }
        state.tight.duals.iter_mut().for_each(|dual| *dual = dual.max(0.0));
    }

    fn sum_basic_columns(&mut self) {
        let tight = &self.state.tight;
        self.work.basic_sums.reset(tight.rows.len());
        let sums = &mut *self.work.basic_sums;
        for (item, &dual) in tight.duals.iter().enumerate() {
            tight.bits.slots(item).for_each(|slot| sums[slot] += dual);
        }
    }
}
