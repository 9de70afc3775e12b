//! What is asked of an instance.

use std::fmt;

/// A cost this share above a budget is within it, so that 0.1 and 0.2 fit 0.3.
pub(crate) const BUDGET_TOLERANCE: f64 = 1e-12;

/// The highest cost that counts as within a budget.
pub(crate) fn affordable(budget: f64) -> f64 {
    budget * (1.0 + BUDGET_TOLERANCE)
}

/// A least radius is optimal if its bound is within this share of it.
pub(crate) const RADIUS_GAP: f64 = 1e-6;

/// A question that [`questions::answer`](crate::questions::answer) answers, and that a certificate is for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Question {
    /// The cheapest sites that cover every point.
    #[default]
    Cheapest,
    /// The cheapest sites that still do when any so many of them close.
    Backup(usize),
    /// The most length or weight that this cost covers.
    Budget(f64),
    /// The least common radius at which this cost covers every point.
    LeastRadius(f64),
    /// The cheapest sites that cover this share of the length or weight.
    Share(f64),
}

impl Question {
    /// To spare no site, or to cover the whole, is the plain question.
    pub(crate) fn simplified(self) -> Self {
        if self == Self::Backup(0) || self == Self::Share(1.0) { Self::Cheapest } else { self }
    }
}

impl fmt::Display for Question {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cheapest => f.write_str("the cheapest cover"),
            Self::Backup(spares) => write!(f, "a backup of {spares}"),
            Self::Budget(budget) => write!(f, "a budget of {budget}"),
            Self::LeastRadius(budget) => write!(f, "the least radius at a budget of {budget}"),
            Self::Share(share) => write!(f, "a share of {share}"),
        }
    }
}
