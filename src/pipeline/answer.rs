//! What solving a problem, or a part of one, gives.

use std::time::Instant;

use crate::certificate::{Dual, Step};
use crate::model::Matrix;
use crate::report::{Component, Stage};

/// The last stage of a part, in which an algorithm or an engine finishes it.
pub(super) const SEARCH: &str = "search";

/// Sites and rows are numbered as in the outermost problem.
pub(crate) struct Answer {
    pub(super) cover: Vec<u32>,
    /// The best bound known, and the part of it that `steps` prove.
    pub(super) bound: f64,
    pub(super) proved: f64,
    pub(super) steps: Vec<Step>,
    pub(super) lp_bound: Option<f64>,
    pub(super) components: Vec<Component>,
    pub(super) stages: Vec<Stage>,
}

impl Answer {
    /// A cover, with a proof of `bound`.
    pub(super) fn new(cover: Vec<u32>, bound: f64, steps: Vec<Step>) -> Self {
        Self {
            cover,
            bound,
            proved: bound,
            steps,
            lp_bound: None,
            components: Vec::new(),
            stages: Vec::new(),
        }
    }

    /// A cover, with the proof that none costs less than nothing.
    pub(super) fn unproved(cover: Vec<u32>) -> Self {
        Self::new(cover, 0.0, vec![Step::Bound { dual: Dual::default() }])
    }
}

/// The stages so far. Each begins when the last one ends.
pub(super) struct Stages {
    pub(super) list: Vec<Stage>,
    last: Instant,
}

impl Default for Stages {
    fn default() -> Self {
        Self { list: Vec::new(), last: Instant::now() }
    }
}

impl Stages {
    pub(super) fn end(&mut self, name: &'static str, rows: usize, columns: usize) {
        let now = Instant::now();
        self.list.push(Stage { name, rows, columns, time: now - self.last });
        self.last = now;
    }

    /// Leaves the time since the last stage out of the next.
    pub(super) fn resume(&mut self) {
        self.last = Instant::now();
    }

    pub(super) fn end_with(&mut self, name: &'static str, matrix: &Matrix) {
        self.end(name, matrix.height(), matrix.width());
    }
}

/// Adds the stages of one part to those of the same names.
pub(super) fn merge(totals: &mut Vec<Stage>, part: Vec<Stage>) {
    for stage in part {
        match totals.iter_mut().find(|total| total.name == stage.name) {
            Some(total) => {
                (total.rows, total.columns, total.time) = (
                    total.rows + stage.rows,
                    total.columns + stage.columns,
                    total.time + stage.time,
                );
            }
            None => totals.push(stage),
        }
    }
    totals.sort_by_key(|stage| stage.name == SEARCH);
}
