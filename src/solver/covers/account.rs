//! What one kind of heuristic may spend.

/// However long a heuristic has failed, it keeps this share of the search's effort.
const LEAST_SHARE: f64 = 0.02;

/// Efforts, in about processor cycles.
#[derive(Default)]
pub(in crate::solver) struct Account {
    credit: f64,
    spent: f64,
    at_success: f64,
}

impl Account {
    /// Earns up to a `share` of the search's effort. The share falls to a quarter once it has failed
    /// for as long as it had run before, plus `patience`.
    pub(in crate::solver) fn earn(&mut self, effort: f64, share: f64, patience: f64) {
        let failed = (self.spent - self.at_success) / (self.at_success + patience);
        self.credit += effort * (share / (1.0 + failed).powi(2) + LEAST_SHARE);
    }

    /// Earns this effort, however long it has failed.
    pub(in crate::solver) fn grant(&mut self, effort: f64) {
        self.credit += effort;
    }

    pub(in crate::solver) fn spend(&mut self, effort: u64, succeeded: bool) {
        self.credit -= effort as f64;
        self.spent += effort as f64;
        self.at_success = if succeeded { self.spent } else { self.at_success };
    }

    /// What it had spent when it last found a better cover.
    pub(in crate::solver) fn at_success(&self) -> u64 {
        self.at_success as u64
    }

    pub(in crate::solver) fn has_credit(&self) -> bool {
        self.credit > 0.0
    }

    /// Cancels a credit or a debt.
    pub(in crate::solver) fn settle(&mut self) {
        self.credit = 0.0;
    }

    pub(in crate::solver) fn spent(&self) -> u64 {
        self.spent as u64
    }
}
