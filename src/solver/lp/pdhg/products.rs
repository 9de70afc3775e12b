//! Products with a matrix whose columns are runs of rows, at two look-ups for a run of any length.

use super::Pack;
use crate::solver::lp::runs::Run;

/// A number for each row, and one more. A product reads only one of the two lists, so apart they need
/// half the cache that pairs would.
#[derive(Default)]
pub(super) struct Products<P> {
    /// The duals summed over all earlier rows.
    pub(super) sums: Vec<P>,
    /// The change of activity from the row before.
    pub(super) changes: Vec<P>,
}

impl<P: Pack> Products<P> {
    /// Starts from these duals, and from no activity.
    #[inline(always)]
    pub(super) fn begin(&mut self, duals: impl Iterator<Item = P>) -> &mut Self {
        let mut sum = P::default();
        self.sums.clear();
        self.sums.push(sum);
        for dual in duals {
            sum += dual;
            self.sums.push(sum);
        }
        self.changes.clear();
        self.changes.resize(self.sums.len(), P::default());
        self
    }
}

/// The duals summed over a column.
#[inline(always)]
pub(super) fn gather<P: Pack>(sums: &[P], runs: &[Run]) -> P {
    let mut load = P::default();
    for &[first, end] in runs {
        load += sums[end as usize] - sums[first as usize];
    }
    load
}

/// Adds a value to the activity of a column's rows.
#[inline(always)]
pub(super) fn scatter<P: Pack>(changes: &mut [P], runs: &[Run], value: P) {
    for &[first, end] in runs {
        changes[first as usize] += value;
        changes[end as usize] -= value;
    }
}
