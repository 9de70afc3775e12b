//! The rows that first-order LPs share, and the exact bound of any duals on them.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use fixedbitset::FixedBitSet;

use super::arrangement::Arrangement;
use crate::certificate::Dual;
use crate::control::Stop;
use crate::limits::SMALLEST;
use crate::solver::lp::runs::Runs;
use crate::solver::lp::{Added, Problem, Row};
use crate::solver::objective::{CANCELLATION, sum};

/// The largest dual keeps at least this many digits. More would only lengthen the certificate.
const DIGITS: i32 = 5;

/// A better arrangement is sought once this effort for each row has gone into the first. The search
/// takes about half as much, and saves up to a quarter of the runs.
const PATIENCE: u64 = 80_000;

/// The problem's needed rows, and then some cuts. Each is known by its position.
pub(crate) struct Layout<'a> {
    pub(crate) problem: Arc<Problem<'a>>,
    pub(crate) cuts: Vec<Arc<Added>>,
    pub(super) needs: Vec<f32>,
    /// The rows as their positions have them, and in a better order once that is worth its time.
    first: Arrangement,
    better: OnceLock<Arrangement>,
    effort: AtomicU64,
}

/// Duals, with the safe bound that they prove.
pub(crate) struct Pricing {
    pub(crate) dual: Dual,
    pub(crate) bound: f64,
    /// Each site's reduced cost, infinite if it is out.
    pub(crate) reduced_costs: Vec<f64>,
}

impl<'a> Layout<'a> {
    pub(crate) fn new(problem: Arc<Problem<'a>>, cuts: Vec<Arc<Added>>) -> Self {
        let mut runs = Runs::new(problem.costs.len(), problem.needed.len());
        for cut in &cuts {
            cut.sites.iter().zip(&cut.weights).for_each(|(&site, &weight)| runs.add(site, weight));
            runs.end_row();
        }
        let needs =
            problem.needed.iter().map(|_| 1.0).chain(cuts.iter().map(|cut| cut.need as f32));
        let needs: Vec<f32> = needs.collect();
        let first = Arrangement {
            order: (0..needs.len() as u32).collect(),
            runs: runs.finish(Some(&problem.runs)),
        };
        Self { problem, cuts, needs, first, better: OnceLock::new(), effort: AtomicU64::new(0) }
    }

    /// Notes the effort of some steps. The caller that brings it to enough makes all later steps
    /// cheaper, while other threads go on. Returns the effort of that.
    pub(crate) fn note_steps(&self, effort: u64, stop: &Stop) -> u64 {
        let (before, enough) =
            (self.effort.fetch_add(effort, Relaxed), PATIENCE * self.needs.len() as u64);
        if before >= enough || before + effort < enough {
            return 0;
        }
        let rows = (0..self.needs.len()).map(|position| self.row(position));
        self.better.get_or_init(|| Arrangement::seek(&self.problem, rows, stop));
        enough / 2
    }

    pub(super) fn arrangement(&self) -> &Arrangement {
        self.better.get().unwrap_or(&self.first)
    }

    pub(crate) fn row(&self, position: usize) -> Row {
        match self.problem.needed.get(position) {
            Some(&row) => Row::Matrix(row),
            None => Row::Added(self.cuts[position - self.problem.needed.len()].clone()),
        }
    }

    pub(crate) fn id(&self, position: usize) -> u32 {
        let needed = &self.problem.needed;
        needed.get(position).copied().unwrap_or_else(|| self.cuts[position - needed.len()].id)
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
    ) -> Pricing {
        let all = duals.iter().copied().chain(branches.iter().map(|branch| branch.1));
        let largest = all.filter(|dual| dual.is_finite()).fold(SMALLEST, f64::max);
        let per_unit = 10f64.powi(DIGITS - largest.log10().floor() as i32);
        let whole =
            |dual: f64| if dual.is_finite() { (dual * per_unit + 0.5).max(0.0) as i64 } else { 0 };
        let (mut dual, mut total) = (Dual::default(), 0);
        let mut note = |id: u32, need: i64, units: i64| {
            dual.rows.push(id);
            dual.values.push(units as f64 / per_unit);
            total += need * units;
        };
        let (mut sums, mut running) = (Vec::with_capacity(duals.len() + 1), 0);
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
            row.sites.iter().for_each(|&site| loads[site as usize] += units);
        }
        let mut reduced_costs = vec![f64::INFINITY; out.len()];
        for site in out.zeroes() {
            let runs = self.first.runs[site]
                .iter()
                .map(|&[first, end]| sums[end as usize] - sums[first as usize]);
            reduced_costs[site] =
                self.problem.costs[site] - (loads[site] + runs.sum::<i64>()) as f64 / per_unit;
        }
        let lost =
            sum(reduced_costs.iter().filter(|&&reduced| reduced < 0.0).map(|reduced| -reduced));
        Pricing {
            dual,
            bound: total as f64 / per_unit * (1.0 - CANCELLATION) - lost,
            reduced_costs,
        }
    }
}

impl Pricing {
    /// The sites that lift the bound to `cutoff`, and are not out. None if it is there already.
    pub(crate) fn fixable(&self, cutoff: f64) -> Vec<u32> {
        let lifts = |reduced: f64| {
            reduced.is_finite() && self.bound < cutoff && self.bound + reduced >= cutoff
        };
        (0..)
            .zip(&self.reduced_costs)
            .filter_map(|(site, &reduced)| lifts(reduced).then_some(site))
            .collect()
    }
}
