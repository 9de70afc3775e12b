//! Exact fractions that are never reduced. A formula has few steps, and cancelling would take most of its time.

use std::ops::{Add, Mul, Sub};

use num_bigint::BigInt;
use num_traits::float::FloatCore;
use num_traits::{One, Signed, Zero};

use super::number::Number;

/// `top · 2^twos / bottom`, with `bottom` above zero.
#[derive(Clone)]
pub(super) struct Exact {
    top: BigInt,
    twos: i64,
    bottom: BigInt,
}

impl Exact {
    pub(super) fn is_positive(&self) -> bool {
        self.top.is_positive()
    }
}

impl Add for Exact {
    type Output = Self;

    fn add(mut self, mut other: Self) -> Self {
        if self.bottom != other.bottom {
            self.top *= &other.bottom;
            other.top *= &self.bottom;
            self.bottom *= other.bottom;
        }
        let twos = self.twos.min(other.twos);
        let top = (self.top << (self.twos - twos)) + (other.top << (other.twos - twos));
        Self { top, twos, bottom: self.bottom }
    }
}

impl Sub for Exact {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(Self { top: -other.top, ..other })
    }
}

impl Mul for Exact {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let top = self.top * other.top;
        let bottom = self.bottom * other.bottom;
        Self { top, twos: self.twos + other.twos, bottom }
    }
}

impl Number for Exact {
    fn of(value: f64) -> Self {
        let (digits, twos, sign) = value.integer_decode();
        let (top, twos) = match value.is_finite() && digits != 0 {
            true => (BigInt::from(digits) * sign, twos.into()),
            false => (BigInt::zero(), 0),
        };
        Self { top, twos, bottom: BigInt::one() }
    }

    fn over(self, divisor: f64) -> Self {
        let divisor = Self::of(divisor);
        Self { top: self.top, twos: self.twos - divisor.twos, bottom: self.bottom * divisor.top }
    }

    fn larger(self, other: Self) -> Self {
        if (other.clone() - self.clone()).is_positive() { other } else { self }
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use proptest::prelude::*;

    use super::*;

    fn finite() -> impl Strategy<Value = f64> {
        use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
        let extreme = POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO;
        prop_oneof![(-3..4).prop_map(f64::from), -9.0..9.0, extreme]
    }

    proptest! {
        #![proptest_config(crate::random::seeded(200))]

        #[test]
        fn it_agrees_with_reduced_fractions(
            steps in prop::collection::vec((0..4, finite(), finite()), 1..6),
        ) {
            let fraction = |value| BigRational::from_float(value).unwrap();
            let mut ours = Exact::of(0.0);
            let mut theirs = fraction(0.0);
            for (operation, value, divisor) in steps {
                let divisor = if divisor == 0.0 { 1.0 } else { divisor.abs() };
                let a = Exact::of(value).over(divisor);
                let b = fraction(value) / fraction(divisor);
                (ours, theirs) = match operation {
                    0 => (ours + a, theirs + b),
                    1 => (ours - a, theirs - b),
                    2 => (ours * a, theirs * b),
                    _ => (ours.larger(a), theirs.max(b)),
                };
                let scale = fraction(2.0).pow(ours.twos as i32);
                prop_assert_eq!(&(scale * ours.top.clone() / ours.bottom.clone()), &theirs);
                prop_assert_eq!(ours.is_positive(), theirs.is_positive());
            }
        }
    }
}
