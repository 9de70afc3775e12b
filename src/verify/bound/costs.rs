//! The costs that a proof works with, and the way back to the real ones.

use crate::limits::LARGEST;
use crate::model::Instance;
use crate::verify::rejection::{Checked, ensure};

pub(in crate::verify) struct Costs {
    pub(in crate::verify) values: Vec<f64>,
    /// With a unit: no site's real cost is less than its whole number times this.
    least_ratio: Option<f64>,
}

impl Costs {
    pub(in crate::verify) fn new(instance: &Instance, unit: Option<f64>) -> Checked<Self> {
        let Some(unit) = unit else {
            return Ok(Self { values: instance.costs().collect(), least_ratio: None });
        };
        ensure!(unit > 0.0, "the unit is {unit:?}; it must be greater than zero");
        let values: Vec<f64> = instance.costs().map(|cost| (cost / unit).round()).collect();
        ensure!(values.iter().all(|&whole| whole <= LARGEST), "the unit {unit:?} is too small");
        let ratios = instance.costs().zip(&values).filter(|(_, whole)| **whole > 0.0);
        let least = ratios.map(|(cost, &whole)| quotient_down(cost, whole)).reduce(f64::min);
        Ok(Self { values, least_ratio: Some(least.unwrap_or(0.0)) })
    }

    pub(super) fn are_whole(&self) -> bool {
        self.least_ratio.is_some()
    }

    /// No sites whose real cost is at most `budget` cost more than this here.
    pub(in crate::verify) fn allowance(&self, budget: f64) -> f64 {
        match self.least_ratio {
            Some(ratio) if ratio > 0.0 => (budget / ratio).next_up().floor(),
            _ => budget,
        }
    }

    /// What a bound on these costs proves about the real ones.
    pub(super) fn real_bound(&self, bound: f64) -> f64 {
        self.least_ratio.map_or(bound, |ratio| product_down(bound, ratio))
    }
}

// A fused multiply-add rounds once, so it has the sign of the exact error. The limits on costs keep
// that error from underflowing.

fn quotient_down(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    if quotient.mul_add(b, -a) > 0.0 { quotient.next_down() } else { quotient }
}

fn product_down(a: f64, b: f64) -> f64 {
    let product = a * b;
    if a.mul_add(b, -product) < 0.0 { product.next_down() } else { product }
}
