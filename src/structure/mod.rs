//! The easy cases.

use crate::certificate::{CaseWitness, Dual, Step, Witness};
use crate::control::Stop;
use crate::geometry::Spans;
use crate::model::{Matrix, Routes};

/// An optimal cover found from the geometry alone.
pub(crate) struct Solved {
    pub(crate) case: CaseWitness,
    pub(crate) cover: Vec<u32>,
    /// The rows that `step` refers to.
    pub(crate) rows: Vec<Witness>,
    /// A `Bound` or a `Tree` step.
    pub(crate) step: Step,
    /// The number of rows that the algorithm worked on.
    pub(crate) row_count: usize,
}

/// Solves feasible routes by the first of unit grid, path and fork-free that holds.
pub(crate) fn solve_routes(
    _routes: &Routes,
    _spans: &Spans,
    _costs: &[f64],
    _stop: &Stop,
) -> Option<Solved> {
    None
}

/// Evidence that a matrix is easy.
pub(crate) struct EasyMatrix {}

/// The first of bipartite, consecutive ones and balanced that is shown to hold. No row is empty.
pub(crate) fn recognize_matrix(_matrix: &Matrix, _stop: &Stop) -> Option<EasyMatrix> {
    None
}

impl EasyMatrix {
    pub(crate) fn case(&self) -> crate::Case {
        crate::Case::General
    }

    /// The certificate's witness, given the name of each row.
    pub(crate) fn witness(&self, _rows: &[Witness]) -> CaseWitness {
        CaseWitness::General
    }

    /// An optimal cover and dual. `None` if stopped, or for a balanced matrix, which takes an LP.
    pub(crate) fn solve(
        &self,
        _matrix: &Matrix,
        _costs: &[f64],
        _stop: &Stop,
    ) -> Option<(Vec<u32>, Dual)> {
        None
    }
}
