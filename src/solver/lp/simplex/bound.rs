//! Bounds that do not depend on the factorisation.
//!
//! For any `u ≥ 0`, `Σ need × u + Σ min(0, cost − u·column)` is a lower bound. It is recomputed here
//! from the duals and the rows' whole weights, so drift can cost time but never the optimum.

use super::Simplex;
use super::state::BARRED;
use crate::certificate::Dual;
use crate::model::SiteId;
use crate::solver::lp::simd;
use crate::solver::objective::{CANCELLATION, sum};

impl Simplex<'_> {
    /// The safe bound of the current duals. It also readies [`fixable`](Self::fixable), and resets
    /// the reduced costs and the objective from the duals. A forced site plays no part in it.
    pub(crate) fn evaluate(&mut self) -> f64 {
        self.sum_columns();
        let basic =
            self.state.sites().filter(|&(variable, _)| self.state.place(variable).is_none());
        let drift: f64 = basic.map(|(_, site)| self.shortfall(site).abs()).sum();
        if drift > 100.0 * self.relaxation.dual_tolerance {
            self.refine_duals();
            self.sum_columns();
        }
        let relaxation = &self.relaxation;
        let state = &mut self.state;
        let [asked, capped] = [1.0, -1.0].map(|side: f64| {
            sum(state.duals().map(|(row, dual)| (side * row.floor()).max(0.0) * dual))
        });
        let total = asked - capped;
        let mut bound = total - asked * CANCELLATION;
        for (variable, &site) in (state.base.kernel..).zip(&state.base.sites) {
            let load = self.work.loads[site];
            if !state.out[site] {
                bound += (relaxation.costs[site] - load).min(0.0);
                if let Some(place) = state.place(variable) {
                    state.prices[place] = (relaxation.lp_costs[site] - load).max(0.0);
                }
            }
        }
        if state.forced.is_none() {
            state.objective = total;
        }
        // A bound that is not a number must never prune.
        if bound.is_finite() { bound } else { f64::NEG_INFINITY }
    }

    /// Just after [`evaluate`](Self::evaluate) gave `bound`: the sites that lift it to `cutoff`.
    pub(crate) fn fixable(&self, bound: f64, cutoff: f64) -> Vec<SiteId> {
        let lifts = |site: SiteId| self.lifted(bound, site) >= cutoff;
        let sites = self.state.sites().map(|(_, site)| site);
        sites.filter(|&site| !self.is_out(site) && lifts(site)).collect()
    }

    /// Just after it too: that bound plus a site's reduced cost, which holds for the covers with the site.
    #[inline]
    pub(crate) fn lifted(&self, bound: f64, site: SiteId) -> f64 {
        bound + (self.relaxation.costs[site] - self.work.loads[site])
    }

    /// Each site's reduced cost, infinite if it is out.
    pub(crate) fn reduced_costs(&self) -> Vec<f64> {
        let mut reduced = vec![f64::INFINITY; self.relaxation.costs.len()];
        for (variable, site) in self.state.sites().filter(|&(_, site)| !self.is_out(site)) {
            reduced[site] = self.state.place(variable).map_or(0.0, |at| self.state.prices[at]);
        }
        reduced
    }

    pub(crate) fn dual(&self) -> Dual {
        let duals = self.state.duals().filter(|&(row, value)| value > 0.0 && !row.is_cap());
        let (rows, values) = duals.map(|(row, value)| (u32::from(row.id()), value)).unzip();
        Dual { rows, values }
    }

    /// The objective without the forced site, plus the highest reduced cost of a site that is not out.
    pub(super) fn highest_bound_with_a_site(&self) -> f64 {
        let state = &self.state;
        let forced = state.forced.and_then(|site| state.place(state.variable(site)?));
        let sites = state.prices.iter().zip(&*state.is_row);
        let prices = sites.map(
            |(&price, &is_row)| if is_row == 0.0 && price < BARRED / 2.0 { price } else { 0.0 },
        );
        state.objective - forced.map_or(0.0, |place| state.prices[place])
            + prices.fold(0.0, f64::max)
    }

    /// One step of iterative refinement towards duals that price every basic site at its cost.
    fn refine_duals(&mut self) {
        self.start_rates();
        // Shortfalls are so small that they would be taken for noise.
        let scale = 1e9 * self.relaxation.to_unit;
        for (variable, site) in self.state.sites() {
            if self.state.place(variable).is_none() {
                self.work.by_variable[variable] = scale * self.shortfall(site);
            }
        }
        self.finish_rates();
        self.weigh_rates();
        simd::lower_costs(
            self.state.prices.lanes_mut(),
            -scale.recip(),
            self.work.moves[1].lanes(),
        );
    }

    fn shortfall(&self, site: SiteId) -> f64 {
        self.relaxation.lp_costs[site] - self.work.loads[site]
    }

    fn sum_columns(&mut self) {
        let loads = &mut self.work.loads;
        loads.clear();
        loads.resize(self.relaxation.costs.len(), 0.0);
        for (row, dual) in self.state.duals().filter(|&(_, dual)| dual > 0.0) {
            let dual = dual * f64::from(row.sign());
            self.relaxation
                .for_each_term(row, |site, weight| loads[site] += dual * f64::from(weight));
            self.effort += 2 * self.relaxation.sites_of(row).len() as u64 + 40;
        }
    }
}
