//! What all copies of one LP share.

use std::borrow::Cow;

use fixedbitset::FixedBitSet;

use super::Row;
use super::row_order::greedy_order;
use super::runs::{Run, runs_in};
use crate::control::Stop;
use crate::limits::SMALLEST;
use crate::model::{Id, Lists, Matrix, RowId, SiteId};
use crate::random::Random;
use crate::solver::Problem;
use crate::solver::objective::Objective;
use crate::solver::presolve::undominated;
use crate::solver::tuning::simplex::PERTURBATION;

/// A reduced cost may sink this share of the optimum below zero, to allow a steadier pivot. All
/// such losses together must stay far below the optimality gap.
const DUAL_TOLERANCE: f64 = 1e-13;

/// A problem, prepared for both LP methods.
pub(crate) struct Relaxation<'a> {
    pub(crate) matrix: Cow<'a, Matrix>,
    pub(crate) needs: &'a [u32],
    pub(crate) costs: &'a [f64],
    pub(crate) is_multicover: bool,
    /// The rows that no other row dominates, each much like the one before. Only they join the LP.
    pub(crate) rows: Vec<RowId>,
    /// Each column as ranges of `rows`.
    pub(super) runs: Lists<Run>,
    pub(super) lp_costs: Vec<f64>,
    pub(super) dual_tolerance: f64,
    /// A power of two that brings a cover's cost to about one.
    pub(super) to_unit: f64,
}

impl<'a> Relaxation<'a> {
    /// `scale` is the cost of some cover: tolerances are relative to it.
    pub(crate) fn new(problem: &'a Problem, objective: Objective, scale: f64) -> Self {
        let Problem { matrix, needs, costs, .. } = problem;
        let share = if objective.counts_units(scale) { PERTURBATION / scale.max(1.0) } else { 0.0 };
        let mut random = Random::default();
        let rows = greedy_order(matrix, matrix.row_ids().collect());
        Self {
            matrix: Cow::Borrowed(matrix),
            needs,
            costs,
            is_multicover: problem.is_multicover(),
            runs: runs_in(matrix, &rows),
            rows,
            lp_costs: costs.iter().map(|cost| cost * (1.0 - share * random.fraction())).collect(),
            dual_tolerance: DUAL_TOLERANCE * scale.max(f64::MIN_POSITIVE / DUAL_TOLERANCE),
            to_unit: (-scale.max(SMALLEST).log2().round()).exp2(),
        }
    }

    /// With a scale on which the arithmetic of both methods fails.
    #[cfg(test)]
    pub(crate) fn spoiled(self) -> Self {
        Self { to_unit: f64::NAN, dual_tolerance: f64::INFINITY, ..self }
    }

    /// The same with some columns emptied. Rows and sites keep their numbers.
    pub(crate) fn without(&self, gone: &FixedBitSet, stop: &Stop) -> Self {
        let column =
            |site| if gone[site] { &[][..] } else { &self.matrix.columns[site] }.iter().copied();
        let place = |site| if gone[site] { SiteId::NONE } else { site };
        let places: Vec<SiteId> = self.matrix.site_ids().map(place).collect();
        let matrix = Matrix {
            rows: self.matrix.rows.renumbered(self.matrix.row_ids(), &places),
            columns: self.matrix.site_ids().map(column).collect(),
        };
        let rows =
            greedy_order(&matrix, undominated(&matrix.rows, self.needs, matrix.width(), stop));
        let runs = runs_in(&matrix, &rows);
        Self { matrix: Cow::Owned(matrix), rows, lp_costs: self.lp_costs.clone(), runs, ..*self }
    }

    pub(super) fn row(&self, id: RowId) -> Row {
        Row::Matrix { id, need: self.needs[id] }
    }

    /// Each of [`rows`](Self::rows).
    pub(crate) fn matrix_rows(&self) -> impl Iterator<Item = Row> {
        self.rows.iter().map(|&id| self.row(id))
    }

    /// The value of every site, given those above zero.
    pub(crate) fn point(&self, support: impl Iterator<Item = (SiteId, f64)>) -> Vec<f64> {
        let mut point = vec![0.0; self.costs.len()];
        support.for_each(|(site, value)| point[site] = value);
        point
    }

    #[inline]
    pub(crate) fn sites_of<'r>(&'r self, row: &'r Row) -> &'r [SiteId] {
        match row {
            Row::Matrix { id, .. } => &self.matrix.rows[*id],
            Row::Added(added) => &added.sites,
            Row::Cap(site) => std::slice::from_ref(site),
        }
    }

    /// Visits each site of a row with its weight.
    #[inline]
    pub(crate) fn for_each_term(&self, row: &Row, mut visit: impl FnMut(SiteId, u8)) {
        if let Row::Added(added) = row {
            added.sites.iter().zip(&added.weights).for_each(|(&site, &weight)| visit(site, weight));
        } else {
            self.sites_of(row).iter().for_each(|&site| visit(site, 1));
        }
    }
}
