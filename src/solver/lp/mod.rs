//! The linear relaxation, and two methods for it: the exact [`simplex`] method, and the first-order
//! method [`pdhg`], which is rough but scales. Any duals give a safe bound, so neither is trusted.

mod pdhg;
mod relaxation;
mod row;
mod row_order;
mod runs;
pub(super) mod simd;
mod simplex;
#[cfg(test)]
mod tests;

pub(super) use pdhg::{Batch, Eight, Layout, Pack, Single, WarmStart};
pub(super) use relaxation::Relaxation;
pub(super) use row::{Added, Row};
pub(super) use runs::{among, spread};
pub(super) use simplex::{Basis, Outcome, Simplex, Snapshot, Until};

use crate::model::SiteId;

/// An LP's solution, as a guide to good covers.
#[derive(Default)]
pub(crate) struct LpSolution {
    /// The sites above zero, with their values.
    pub(super) support: Vec<(SiteId, f64)>,
    /// Infinite for a site that is out.
    pub(super) reduced_costs: Vec<f64>,
    pub(super) bound: f64,
}

impl LpSolution {
    /// The sites that the LP uses in all.
    pub(super) fn size(&self) -> f64 {
        self.support.iter().map(|site| site.1).sum()
    }
}

/// The factor on some duals that makes the best bound of them, and about that bound. They are worth `total`, and
/// each column is a site's cost and its load.
pub(super) fn best_scale(total: f64, columns: impl Iterator<Item = (f64, f64)>) -> (f64, f64) {
    let overloaded = columns.filter(|(cost, load)| load > cost);
    let mut overloaded: Vec<(f64, f64)> =
        overloaded.map(|(cost, load)| (cost / load, load)).collect();
    overloaded.sort_unstable_by_key(|column| column.0.to_bits());
    // The bound is concave in the factor, and each overloaded site lowers its slope.
    let mut slope = total;
    let mut constant = 0.0;
    for (breakpoint, load) in overloaded {
        if slope < load {
            return (breakpoint, constant + breakpoint * slope);
        }
        slope -= load;
        constant += breakpoint * load;
    }
    (1.0, constant + slope)
}
