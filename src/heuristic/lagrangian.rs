//! A bound for matrices too large for the LP kernel, by the volume algorithm (Barahona and Anbil,
//! 2000): subgradient steps along a running average of the Lagrangian solutions.

use crate::certificate::Dual;
use crate::model::Matrix;
use crate::objective::{CANCELLATION, sum};

/// The range for the weight of the newest solution in the average.
const AVERAGING: [f64; 2] = [0.01, 0.1];
/// Steps without gain after which the step length shrinks.
const PATIENCE: u32 = 5;
/// The step length at which nothing more is to be gained.
const LEAST_STEP: f64 = 1e-4;

pub(crate) struct Lagrangian<'a> {
    matrix: &'a Matrix,
    costs: &'a [f64],
    duals: Vec<f64>,
    reduced_costs: Vec<f64>,
    bound: f64,
    /// For each row, one less its activity in the average solution.
    direction: Vec<f64>,
    step: f64,
    failures: u32,
}

impl<'a> Lagrangian<'a> {
    /// Starts from the duals that share each site's cost evenly among its rows. No row may be empty.
    pub(crate) fn new(matrix: &'a Matrix, costs: &'a [f64]) -> Self {
        let shares: Vec<f64> = costs
            .iter()
            .zip(matrix.columns.iter())
            .map(|(cost, rows)| cost / rows.len().max(1) as f64)
            .collect();
        let least = |sites: &[u32]| {
            sites.iter().map(|&site| shares[site as usize]).fold(f64::MAX, f64::min)
        };
        let duals: Vec<f64> = matrix.rows.iter().map(least).collect();
        let (bound, reduced_costs) = evaluate(matrix, costs, &duals);
        Self {
            matrix,
            costs,
            duals,
            reduced_costs,
            bound,
            direction: vec![1.0; matrix.height()],
            step: 0.1,
            failures: 0,
        }
    }

    /// Takes one step, given the cost of a cover. Returns `false` once it has converged.
    pub(crate) fn improve(&mut self, incumbent: f64) -> bool {
        let moving = self
            .direction
            .iter()
            .zip(&self.duals)
            .filter(|&(&direction, &dual)| direction > 0.0 || dual > 0.0);
        let norm: f64 = moving.map(|(direction, _)| direction * direction).sum();
        if norm == 0.0 || self.step < LEAST_STEP || self.bound >= incumbent {
            return false;
        }
        let length = self.step * (incumbent - self.bound) / norm;
        let duals: Vec<f64> = self
            .duals
            .iter()
            .zip(&self.direction)
            .map(|(dual, direction)| (dual + length * direction).max(0.0))
            .collect();
        let (bound, reduced_costs) = evaluate(self.matrix, self.costs, &duals);
        let mut gradient = vec![1.0; duals.len()];
        for (rows, _) in
            self.matrix.columns.iter().zip(&reduced_costs).filter(|(_, reduced)| **reduced < 0.0)
        {
            rows.iter().for_each(|&row| gradient[row as usize] -= 1.0);
        }
        // The weight that makes the new direction shortest, kept within a range that still moves it.
        let (mut along, mut apart) = (0.0, f64::MIN_POSITIVE);
        for ((old, new), _) in
            self.direction.iter().zip(&gradient).zip(&duals).filter(|(_, dual)| **dual > 0.0)
        {
            along += old * (old - new);
            apart += (old - new) * (old - new);
        }
        let weight = (along / apart).clamp(AVERAGING[0], AVERAGING[1]);
        self.direction
            .iter_mut()
            .zip(&gradient)
            .for_each(|(old, new)| *old += weight * (new - *old));
        if bound > self.bound {
            (self.duals, self.reduced_costs, self.bound, self.failures) =
                (duals, reduced_costs, bound, 0);
            self.step = (self.step * 1.1).min(2.0);
        } else {
            self.failures += 1;
            if self.failures.is_multiple_of(PATIENCE) {
                self.step *= 0.66;
            }
        }
        true
    }

    /// The safe bound of [`dual`](Self::dual).
    pub(crate) fn bound(&self) -> f64 {
        self.bound
    }

    pub(crate) fn reduced_costs(&self) -> &[f64] {
        &self.reduced_costs
    }

    pub(crate) fn dual(&self) -> Dual {
        Dual::from_dense(&self.duals)
    }
}

/// The safe bound of any duals that are not negative, and their reduced costs.
pub(crate) fn evaluate(matrix: &Matrix, costs: &[f64], duals: &[f64]) -> (f64, Vec<f64>) {
    let mut reduced = costs.to_vec();
    for (sites, dual) in matrix.rows.iter().zip(duals).filter(|(_, dual)| **dual > 0.0) {
        sites.iter().for_each(|&site| reduced[site as usize] -= dual);
    }
    let gained = sum(duals.iter().copied()) * (1.0 - CANCELLATION);
    (gained - sum(reduced.iter().map(|reduced| (-reduced).max(0.0))), reduced)
}
