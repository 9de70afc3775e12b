//! What solving a problem, or a part of one, gives.

use std::time::{Duration, Instant};

use super::Problem;
use super::objective::Objective;
use crate::certificate::{Part, Step, StoredDual};
use crate::model::{Matrix, SiteId, converted};
use crate::report::{Component, Stage};

/// The stages that a component may go through, in order. In the last, an algorithm or an engine finishes it.
const PART_STAGES: [&str; 5] = ["heuristic", "reduced-cost", "cuts", "strong-fixing", "search"];

/// Sites and rows are numbered as in the outermost problem.
pub(crate) struct Answer {
    pub(crate) cover: Vec<SiteId>,
    /// The best bound known, and the part of it that `steps` prove.
    pub(crate) bound: f64,
    pub(crate) proved: f64,
    pub(crate) steps: Vec<Step>,
    pub(crate) lp_bound: Option<f64>,
    pub(crate) components: Vec<Component>,
    pub(crate) stages: Vec<Stage>,
}

impl Answer {
    /// A cover, with a proof of `bound`.
    pub(crate) fn new(cover: Vec<SiteId>, bound: f64, steps: Vec<Step>) -> Self {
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
    pub(crate) fn unproved(cover: Vec<SiteId>) -> Self {
        Self::new(cover, 0.0, vec![Step::Bound { dual: StoredDual::default() }])
    }

    /// Completes an answer of chosen sites and the steps that chose them, given the components
    /// that they leave, with their answers.
    pub(super) fn with_components(
        mut self,
        parts: Vec<(&Problem, Self)>,
        objective: Objective,
    ) -> Self {
        let chosen = self.bound;
        let add = |bound: fn(&Self) -> f64| match &parts[..] {
            [(_, only)] if chosen == 0.0 => bound(only),
            _ => objective.add(parts.iter().map(|part| bound(&part.1)).chain([chosen])),
        };
        self.bound = add(|part| part.bound);
        self.proved = add(|part| part.proved);
        let lp_bound: Option<f64> = parts.iter().map(|part| part.1.lp_bound).sum();
        self.lp_bound = lp_bound.filter(|_| !parts.is_empty()).map(|bound| bound + chosen);
        if parts.is_empty() {
            self.steps.push(Step::Bound { dual: StoredDual::default() });
        } else if parts.len() > 1 {
            let bounds = parts
                .iter()
                .map(|(problem, part)| Part { rows: converted(&problem.rows), bound: part.proved });
            self.steps.push(Step::Split { parts: bounds.collect() });
        }
        let mut stages = Vec::new();
        for (_, part) in parts {
            self.cover.extend(part.cover);
            self.steps.extend(part.steps);
            self.components.extend(part.components);
            merge(&mut stages, part.stages);
        }
        self.stages.extend(stages);
        self
    }
}

/// The stages so far. Each begins when the last one ends.
pub(crate) struct Stages {
    pub(crate) list: Vec<Stage>,
    /// When the clock was last started, unless it is stopped.
    last: Option<Instant>,
    /// Time already spent on the present stage.
    spent: Duration,
}

impl Default for Stages {
    fn default() -> Self {
        Self { list: Vec::new(), last: Some(Instant::now()), spent: Duration::ZERO }
    }
}

impl Stages {
    pub(crate) fn end(&mut self, name: &'static str, rows: usize, columns: usize) {
        self.pause();
        self.list.push(Stage { name, rows, columns, time: std::mem::take(&mut self.spent) });
        self.resume();
    }

    /// Ends the present stage as several that were timed by themselves.
    pub(super) fn extend(&mut self, stages: Vec<Stage>) {
        self.list.extend(stages);
        self.spent = Duration::ZERO;
        self.resume();
    }

    /// Stops the clock until [`resume`](Self::resume).
    pub(crate) fn pause(&mut self) {
        self.spent += self.last.take().map_or(Duration::ZERO, |last| last.elapsed());
    }

    pub(crate) fn resume(&mut self) {
        self.last = Some(Instant::now());
    }

    pub(crate) fn end_with(&mut self, name: &'static str, matrix: &Matrix) {
        self.end(name, matrix.height(), matrix.width());
    }
}

/// Adds the stages of one component to those of the same names.
fn merge(totals: &mut Vec<Stage>, part: Vec<Stage>) {
    for stage in part {
        match totals.iter_mut().find(|total| total.name == stage.name) {
            Some(total) => {
                total.rows += stage.rows;
                total.columns += stage.columns;
                total.time += stage.time;
            }
            None => totals.push(stage),
        }
    }
    totals.sort_by_key(|stage| PART_STAGES.iter().position(|&name| name == stage.name));
}
