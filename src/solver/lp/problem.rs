//! What all copies of one LP share.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::Row;
use super::cpu::Cpu;
use super::runs::{Run, runs_in};
use super::tour::tour;
use crate::control::Stop;
use crate::limits::SMALLEST;
use crate::model::{Lists, Matrix};
use crate::random::Random;
use crate::solver::objective::Objective;
use crate::solver::presolve::undominated;

/// A reduced cost may sink this share of the optimum below zero, to allow a steadier pivot. All
/// such losses together must stay far below the optimality gap.
const DUAL_TOLERANCE: f64 = 1e-13;

/// Whole costs tie so often that the simplex method would stall, so the LP lowers each by a random
/// share. This is the most that the bound may lose by it, in units of cost.
const PERTURBATION: f64 = 1e-4;

/// A covering problem, prepared for [`Lp`](super::Lp).
pub(crate) struct Problem<'a> {
    pub(crate) matrix: Cow<'a, Matrix>,
    pub(crate) costs: &'a [f64],
    /// The rows that no other row dominates, each much like the one before. Only they join the LP.
    pub(crate) needed: Vec<u32>,
    pub(super) lp_costs: Vec<f64>,
    /// Each column as ranges of `needed`.
    pub(super) runs: Lists<Run>,
    pub(super) dual_tolerance: f64,
    /// A power of two that brings a cover's cost to about one.
    pub(super) to_unit: f64,
    pub(crate) cpu: Cpu,
}

impl<'a> Problem<'a> {
    /// `scale` is the cost of some cover: tolerances are relative to it.
    pub(crate) fn new(
        matrix: &'a Matrix,
        costs: &'a [f64],
        objective: Objective,
        scale: f64,
    ) -> Self {
        Self::of(Cow::Borrowed(matrix), costs, objective, scale)
    }

    /// A problem whose rows are all added by its caller.
    pub(crate) fn without_rows(costs: &'a [f64], objective: Objective, scale: f64) -> Self {
        Self::of(Cow::Owned(Matrix::new(Lists::default(), costs.len())), costs, objective, scale)
    }

    fn of(matrix: Cow<'a, Matrix>, costs: &'a [f64], objective: Objective, scale: f64) -> Self {
        let share = if objective.counts_units(scale) { PERTURBATION / scale.max(1.0) } else { 0.0 };
        let mut random = Random::default();
        let needed = tour(&matrix, (0..matrix.height() as u32).collect());
        Self {
            costs,
            lp_costs: costs.iter().map(|cost| cost * (1.0 - share * random.fraction())).collect(),
            runs: runs_in(&matrix, &needed),
            matrix,
            needed,
            dual_tolerance: DUAL_TOLERANCE * scale.max(f64::MIN_POSITIVE / DUAL_TOLERANCE),
            to_unit: (-scale.max(SMALLEST).log2().round()).exp2(),
            cpu: Cpu::detect(),
        }
    }

    /// The same problem with some columns emptied. Rows and sites keep their numbers.
    pub(crate) fn without(&self, gone: &FixedBitSet, stop: &Stop) -> Self {
        let columns = self.matrix.columns.iter().enumerate();
        let columns: Lists = columns
            .map(|(site, rows)| rows[..if gone[site] { 0 } else { rows.len() }].iter().copied())
            .collect();
        let places: Vec<u32> =
            (0..gone.len()).map(|site| if gone[site] { u32::MAX } else { site as u32 }).collect();
        let matrix =
            Matrix { rows: self.matrix.rows.renumbered(0..self.matrix.height(), &places), columns };
        let mut needed = undominated(&matrix.rows, matrix.width(), stop);
        // An empty row is what shows that no cover is left.
        needed.extend(matrix.rows.iter().position(<[u32]>::is_empty).map(|row| row as u32));
        needed.sort_unstable();
        let needed = tour(&matrix, needed);
        let runs = runs_in(&matrix, &needed);
        Self { matrix: Cow::Owned(matrix), needed, lp_costs: self.lp_costs.clone(), runs, ..*self }
    }

    #[inline]
    pub(crate) fn sites_of<'r>(&'r self, row: &'r Row) -> &'r [u32] {
        match row {
            Row::Matrix(row) => &self.matrix.rows[*row as usize],
            Row::Added(added) => &added.sites,
        }
    }

    /// Visits each site of a row with its weight.
    #[inline]
    pub(crate) fn for_each_term(&self, row: &Row, mut visit: impl FnMut(u32, u8)) {
        match row {
            Row::Matrix(row) => {
                self.matrix.rows[*row as usize].iter().for_each(|&site| visit(site, 1))
            }
            Row::Added(added) => added
                .sites
                .iter()
                .zip(&added.weights)
                .for_each(|(&site, &weight)| visit(site, weight)),
        }
    }
}
