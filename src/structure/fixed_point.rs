//! Costs as 128-bit whole numbers.
//!
//! A dual value is a difference of long sums. In `f64` it would carry the rounding error of the
//! whole sum, and a million such errors spoil a proof. Whole numbers add exactly, and as costs and
//! results are both rounded down, a dual that is feasible here is feasible for the real costs.

use crate::certificate::Dual;
use crate::limits::SMALLEST;

pub(super) type Amount = i128;

/// The bottleneck becomes a number of this many bits. Costs 12 orders of magnitude below it are
/// still exact, and a sum over the most sites allowed stays below [`CEILING`].
const BITS: i32 = 93;

/// More than the bottleneck.
pub(super) const ABOVE_BOTTLENECK: Amount = 1 << BITS;

/// More than any optimum, so dearer sites can all be given this cost.
const CEILING: Amount = 1 << 120;

/// A power of two that turns costs into amounts.
#[derive(Clone, Copy)]
pub(super) struct Scale(f64);

impl Scale {
    /// The `bottleneck` is the greatest cost that a row's cheapest site has. The optimum is at
    /// least that, and at most that for each site.
    pub(super) fn new(bottleneck: f64) -> Self {
        let exponent = (bottleneck.max(SMALLEST).to_bits() >> 52) as i32 - 1023;
        Self(2f64.powi(BITS - 1 - exponent))
    }

    pub(super) fn amount(self, cost: f64) -> Amount {
        ((cost * self.0) as Amount).min(CEILING)
    }

    /// The greatest cost that is at most `amount`.
    pub(super) fn cost(self, amount: Amount) -> f64 {
        let nearest = amount as f64;
        (if nearest as Amount > amount { nearest.next_down() } else { nearest }) / self.0
    }

    /// The dual that has these amounts on these rows.
    pub(super) fn dual(self, amounts: impl IntoIterator<Item = (u32, Amount)>) -> Dual {
        let positive = amounts.into_iter().filter(|&(_, amount)| amount > 0);
        let (rows, values) = positive.map(|(row, amount)| (row, self.cost(amount))).unzip();
        Dual { rows, values }
    }
}
