//! What one kind of heuristic may spend.

use crate::solver::tuning::heuristics::LEAST_SHARE;

/// Efforts, in about processor cycles.
#[derive(Default)]
pub(super) struct EffortBudget {
    credit: f64,
    spent: f64,
    at_success: f64,
}

impl EffortBudget {
    /// Earns up to a `share` of the search's effort. The share falls to a quarter once it has failed
    /// for as long as it had run before, plus `patience`.
    pub(super) fn earn(&mut self, effort: f64, share: f64, patience: f64) {
        let failed = (self.spent - self.at_success) / (self.at_success + patience);
        self.credit += effort * (share / (1.0 + failed).powi(2) + LEAST_SHARE);
    }

    /// Earns this effort, however long it has failed.
    pub(super) fn grant(&mut self, effort: f64) {
        self.credit += effort;
    }

    /// Takes the effort of a step, and whether that found a better cover.
    pub(super) fn spend(&mut self, (effort, succeeded): (u64, bool)) {
        self.credit -= effort as f64;
        self.spent += effort as f64;
        self.at_success = if succeeded { self.spent } else { self.at_success };
    }

    pub(super) fn has_credit(&self) -> bool {
        self.credit > 0.0
    }

    /// Cancels a credit or a debt.
    pub(super) fn settle(&mut self) {
        self.credit = 0.0;
    }

    pub(super) fn spent(&self) -> u64 {
        self.spent as u64
    }
}
