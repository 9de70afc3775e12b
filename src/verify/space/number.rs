//! One formula on several kinds of number: an estimate, one with an error bound, and [exact](super::exact).

use std::ops::{Add, Mul, Sub};

pub(super) trait Number:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// A finite number, exactly.
    fn of(value: f64) -> Self;

    /// The quotient by a finite number greater than zero.
    fn over(self, divisor: f64) -> Self;

    fn larger(self, other: Self) -> Self;

    fn size(self) -> Self {
        self.clone().larger(Self::of(0.0) - self)
    }

    fn squared(self) -> Self {
        self.clone() * self
    }
}

impl Number for f64 {
    fn of(value: f64) -> Self {
        value
    }

    fn over(self, divisor: f64) -> Self {
        self / divisor
    }

    fn larger(self, other: Self) -> Self {
        self.max(other)
    }
}

/// A value that is within `error` of the exact one. After an overflow the error is not finite.
#[derive(Clone, Copy)]
pub(super) struct Bounded {
    value: f64,
    error: f64,
}

impl Bounded {
    /// Whether the exact value is negative, if that is certain.
    pub(super) fn is_negative(self) -> Option<bool> {
        (self.value.abs() > self.error).then_some(self.value < 0.0)
    }

    /// Adds the rounding of `value`, of the error bound's own few operations, and of an underflow.
    fn rounded(value: f64, inherited: f64) -> Self {
        let error = (inherited + value.abs() * f64::EPSILON) * (1.0 + 8.0 * f64::EPSILON);
        Self { value, error: error + f64::MIN_POSITIVE }
    }
}

impl Add for Bounded {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::rounded(self.value + other.value, self.error + other.error)
    }
}

impl Sub for Bounded {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::rounded(self.value - other.value, self.error + other.error)
    }
}

impl Mul for Bounded {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let inherited =
            self.value.abs() * other.error + self.error * (other.value.abs() + other.error);
        Self::rounded(self.value * other.value, inherited)
    }
}

impl Number for Bounded {
    fn of(value: f64) -> Self {
        Self { value, error: 0.0 }
    }

    fn over(self, divisor: f64) -> Self {
        Self::rounded(self.value / divisor, self.error / divisor)
    }

    fn larger(self, other: Self) -> Self {
        // Unlike `max`, the sum keeps an error that is not a number.
        Self::rounded(self.value.max(other.value), self.error + other.error)
    }
}
