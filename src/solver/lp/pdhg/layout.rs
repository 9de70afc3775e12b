//! The rows that first-order LPs share, and the exact bound of any duals on them.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;

use super::arrangement::Arrangement;
use crate::certificate::Dual;
use crate::control::Stop;
use crate::limits::SMALLEST;
use crate::model::{Id, RowId, SiteId};
use crate::solver::lp::runs::Runs;
use crate::solver::lp::{Added, Relaxation, Row};
use crate::solver::objective::{CANCELLATION, sum};
use crate::solver::tuning::pdhg::*;

/// The problem's rows, and then some cuts. Each is known by its position.
pub(crate) struct Layout<'a> {
    pub(crate) relaxation: Arc<Relaxation<'a>>,
    pub(crate) cuts: Vec<Arc<Added>>,
    pub(super) needs: Vec<f32>,
    /// The rows as their positions have them, and in a better order once that is worth its time.
    first: Arrangement,
    better: OnceLock<Arrangement>,
    effort: AtomicU64,
}

/// Duals, with the safe bound that they prove.
pub(crate) struct DualBound {
    pub(crate) dual: Dual,
    pub(crate) bound: f64,
    /// Each site's reduced cost, infinite if it is out.
    pub(crate) reduced_costs: Vec<f64>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(relaxation: Arc<Relaxation<'a>>, cuts: Vec<Arc<Added>>) -> Self {
        let mut runs = Runs::new(relaxation.costs.len(), relaxation.rows.len());
        for cut in &cuts {
            cut.sites.iter().zip(&cut.weights).for_each(|(&site, &weight)| runs.add(site, weight));
            runs.end_row();
        }
        let needs =
            relaxation.matrix_rows().map(|row| row.need()).chain(cuts.iter().map(|cut| cut.need));
        let needs: Vec<f32> = needs.map(|need| need as f32).collect();
        let first = Arrangement {
            order: (0..needs.len() as u32).collect(),
            runs: runs.finish(Some(&relaxation.runs)),
        };
        Self { relaxation, cuts, needs, first, better: OnceLock::new(), effort: AtomicU64::new(0) }
    }

    /// Notes the effort of some steps. The caller that brings it to enough makes all later steps
    /// cheaper, while other threads go on. Returns the effort of that.
    pub(crate) fn note_steps(&self, effort: u64, stop: &Stop) -> u64 {
        let before = self.effort.fetch_add(effort, Relaxed);
        let enough = PATIENCE * self.needs.len() as u64;
        if before >= enough || before + effort < enough {
            return 0;
        }
        let rows = (0..self.needs.len()).map(|position| self.row(position));
        self.better.get_or_init(|| Arrangement::seek(&self.relaxation, rows, stop));
        enough / 2
    }

    pub(super) fn arrangement(&self) -> &Arrangement {
        self.better.get().unwrap_or(&self.first)
    }

    pub(crate) fn row(&self, position: usize) -> Row {
        match self.relaxation.rows.get(position) {
            Some(&row) => self.relaxation.row(row),
            None => Row::Added(self.cuts[position - self.relaxation.rows.len()].clone()),
        }
    }

    pub(crate) fn id(&self, position: usize) -> RowId {
        let rows = &self.relaxation.rows;
        rows.get(position).copied().unwrap_or_else(|| self.cuts[position - rows.len()].id)
    }

    pub(crate) fn height(&self) -> usize {
        self.needs.len()
    }

    pub(crate) fn run_count(&self) -> usize {
        self.arrangement().runs.items().len()
    }

    /// Rounds duals on the positions, and then on `branches`, to short decimals. The columns are
    /// summed in whole numbers, so the bound has no error but that of its last few operations.
    pub(super) fn price(
        &self,
        duals: &[f64],
        branches: &[(Arc<Added>, f64)],
        out: &FixedBitSet,
    ) -> DualBound {
        let all = duals.iter().copied().chain(branches.iter().map(|branch| branch.1));
        let largest = all.filter(|dual| dual.is_finite()).fold(SMALLEST, f64::max);
        let per_unit = 10f64.powi(DIGITS - largest.log10().floor() as i32);
        let whole =
            |dual: f64| if dual.is_finite() { (dual * per_unit + 0.5).max(0.0) as i64 } else { 0 };
        let mut dual = Dual::default();
        let mut total = 0;
        let mut note = |id: RowId, need: i64, units: i64| {
            dual.rows.push(id.into());
            dual.values.push(units as f64 / per_unit);
            total += need * units;
        };
        let mut sums = Vec::with_capacity(duals.len() + 1);
        let mut running = 0;
        sums.push(0);
        for (position, units) in duals.iter().map(|&dual| whole(dual)).enumerate() {
            running += units;
            sums.push(running);
            if units > 0 {
                note(self.id(position), self.needs[position] as i64, units);
            }
        }
        let mut loads = vec![0; out.len()];
        for (row, units) in
            branches.iter().map(|(row, dual)| (row, whole(*dual))).filter(|row| row.1 > 0)
        {
            note(row.id, 1, units);
            row.sites.iter().for_each(|&site| loads[site] += units);
        }
        let mut reduced_costs = vec![f64::INFINITY; out.len()];
        for site in out.zeroes() {
            let runs = self.first.runs[site]
                .iter()
                .map(|&[first, end]| sums[end as usize] - sums[first as usize]);
            reduced_costs[site] =
                self.relaxation.costs[site] - (loads[site] + runs.sum::<i64>()) as f64 / per_unit;
        }
        let lost =
            sum(reduced_costs.iter().filter(|&&reduced| reduced < 0.0).map(|reduced| -reduced));
        DualBound {
            dual,
            bound: total as f64 / per_unit * (1.0 - CANCELLATION) - lost,
            reduced_costs,
        }
    }
}

impl DualBound {
    /// The sites that lift the bound to `cutoff`, and are not out. None if it is there already.
    pub(crate) fn fixable(&self, cutoff: f64) -> Vec<SiteId> {
        let lifts = |reduced: f64| {
            reduced.is_finite() && self.bound < cutoff && self.bound + reduced >= cutoff
        };
        SiteId::all(self.reduced_costs.len())
            .filter(|&site| lifts(self.reduced_costs[site]))
            .collect()
    }
}
