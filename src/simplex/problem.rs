//! What all copies of one LP share.

use super::cpu::Cpu;
use crate::model::{Lists, Matrix};
use crate::objective::Objective;
use crate::random::Random;

/// A reduced cost may sink this share of the optimum below zero, to allow a steadier pivot. All
/// such losses together must stay far below the optimality gap.
const DUAL_TOLERANCE: f64 = 1e-13;

/// Whole costs tie so often that the simplex method would stall, so the LP lowers each by a random
/// share. This is the most that the bound may lose by it, in units of cost.
const PERTURBATION: f64 = 1e-4;

/// A covering problem, prepared for [`Lp`](super::Lp).
pub(crate) struct Problem<'a> {
    pub(crate) matrix: &'a Matrix,
    pub(crate) costs: &'a [f64],
    pub(super) lp_costs: Vec<f64>,
    /// Each column as ranges of rows. Rows follow each other along the edges, so there are few.
    pub(super) runs: Lists<[u32; 2]>,
    pub(super) dual_tolerance: f64,
    pub(super) cpu: Cpu,
}

impl<'a> Problem<'a> {
    /// `scale` is the cost of some cover: tolerances are relative to it.
    pub(crate) fn new(
        matrix: &'a Matrix,
        costs: &'a [f64],
        objective: Objective,
        scale: f64,
    ) -> Self {
        let share = if objective.counts_units(scale) { PERTURBATION / scale.max(1.0) } else { 0.0 };
        let mut random = Random::default();
        let runs = matrix.columns.iter().map(|rows| {
            rows.chunk_by(|a, b| a + 1 == *b).map(|run| [run[0], run[0] + run.len() as u32])
        });
        Self {
            matrix,
            costs,
            lp_costs: costs.iter().map(|cost| cost * (1.0 - share * random.fraction())).collect(),
            runs: runs.collect(),
            dual_tolerance: DUAL_TOLERANCE * scale.max(f64::MIN_POSITIVE / DUAL_TOLERANCE),
            cpu: Cpu::detect(),
        }
    }
}
