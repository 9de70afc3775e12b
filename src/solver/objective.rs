//! The costs that the solvers work in, and how bounds compare with covers.

pub(crate) use crate::model::sum;
use crate::model::{Id, OPTIMALITY_GAP};

/// A bound is lowered by this share before it is claimed, which outweighs all rounding in its sum.
const ROUNDING: f64 = 1e-11;

/// The share of the duals' sum that rounding can add to a bound whose terms mostly cancel.
pub(crate) const CANCELLATION: f64 = 1e-13;

/// Whole numbers up to this size are exact in an `f64`.
const LARGEST_WHOLE: f64 = 1e15;

/// How far from a whole number of units, relatively, a decimal cost can be through rounding alone.
const UNIT_TOLERANCE: f64 = 4.0 * f64::EPSILON;

/// The most decimal places looked for in the costs.
const DECIMALS: i32 = 9;

/// An instance's costs, as whole multiples of a unit where there is one. A bound on whole costs
/// may be rounded up, which closes many nodes.
pub(crate) struct Costs {
    pub(crate) unit: Option<f64>,
    pub(crate) values: Vec<f64>,
    /// The least real cost that one of `values` stands for.
    worth: f64,
}

impl Costs {
    pub(crate) fn of(real: Vec<f64>) -> Self {
        let Some(unit) = find_unit(&real) else {
            return Self { unit: None, values: real, worth: 1.0 };
        };
        let values: Vec<f64> = real.iter().map(|cost| (cost / unit).round()).collect();
        let ratios = real
            .iter()
            .zip(&values)
            .filter(|(_, whole)| **whole > 0.0)
            .map(|(cost, whole)| cost / whole);
        Self { unit: Some(unit), worth: ratios.fold(unit, f64::min), values }
    }

    pub(crate) fn to_real(&self, value: f64) -> f64 {
        value * self.worth
    }

    pub(crate) fn to_working(&self, real: f64) -> f64 {
        real / self.worth
    }
}

/// The largest unit of which all costs are multiples, if they are decimals or multiples of the least.
fn find_unit(costs: &[f64]) -> Option<f64> {
    let positive = || costs.iter().copied().filter(|&cost| cost > 0.0);
    let least = positive().reduce(f64::min).unwrap_or(1.0);
    let divisor = |unit: f64| {
        positive().try_fold(0, |divisor, cost| {
            let count = cost / unit;
            let whole = (cost / unit).round();
            let fits = whole <= LARGEST_WHOLE && (count - whole).abs() <= UNIT_TOLERANCE * whole;
            fits.then(|| num_integer::gcd(divisor, whole as u64))
        })
    };
    let mut units = std::iter::once(least).chain((0..=DECIMALS).map(|places| 10f64.powi(-places)));
    units.find_map(|unit| divisor(unit).map(|divisor| unit * divisor.max(1) as f64))
}

/// The rule for when a bound settles a cover.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Objective {
    whole: bool,
    gap: f64,
}

impl Objective {
    /// `gap` is the share of a cover's cost that may be left unproved.
    pub(crate) fn new(whole: bool, gap: f64) -> Self {
        Self { whole, gap: gap.max(OPTIMALITY_GAP / 2.0) }
    }

    /// A node whose bound reaches this holds no cover worth having over one that costs `incumbent`.
    pub(crate) fn cutoff(self, incumbent: f64) -> f64 {
        let within_gap = incumbent * (1.0 - self.gap) * (1.0 + 4.0 * ROUNDING);
        if self.whole {
            within_gap.min(Self::above(incumbent.ceil() - 1.0) + ROUNDING)
        } else {
            within_gap
        }
    }

    /// A bound that reaches this rules out even the covers that cost exactly `cost`.
    pub(crate) fn above(cost: f64) -> f64 {
        cost * (1.0 + 4.0 * ROUNDING) + f64::MIN_POSITIVE
    }

    /// What a computed bound proves to a checker with exact arithmetic.
    pub(crate) fn proved(self, bound: f64) -> f64 {
        let safe = (bound * (1.0 - ROUNDING)).max(0.0);
        if self.whole { safe.ceil() } else { safe }
    }

    /// About the least bound that still proves this one.
    pub(crate) fn least_to_prove(self, proved: f64) -> f64 {
        Self::above(if self.whole { proved - 1.0 + ROUNDING } else { proved })
    }

    /// The sum of proved bounds, safe from rounding.
    pub(crate) fn add(self, bounds: impl IntoIterator<Item = f64>) -> f64 {
        let sum = sum(bounds);
        if self.whole && sum <= LARGEST_WHOLE { sum } else { self.proved(sum) }
    }

    /// The same rule with no gap beyond that of optimality.
    pub(crate) fn exact(self) -> Self {
        Self::new(self.whole, 0.0)
    }

    /// The cost of an imagined incumbent against which a cover that costs `cost` is still found.
    pub(crate) fn just_worse_than(self, cost: f64) -> f64 {
        let worse = Self::above(cost * (1.0 + OPTIMALITY_GAP)) / (1.0 - self.gap);
        if self.whole { worse.floor() + 1.0 } else { worse }
    }

    /// Whether, at this cost, rounding bounds up gains far more than the optimality gap allows.
    pub(crate) fn counts_units(self, cost: f64) -> bool {
        self.whole && cost * OPTIMALITY_GAP < 0.1
    }

    #[cfg(feature = "highs")]
    pub(crate) fn gap(self) -> f64 {
        self.gap
    }
}

/// The cost of some sites.
pub(crate) fn total(costs: &[f64], sites: &[impl Id]) -> f64 {
    sum(sites.iter().map(|site| costs[site.index()]))
}
