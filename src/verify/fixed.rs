//! Floating-point numbers as 128-bit integers, rounded in a known direction.

/// The number that a scale is made for takes this many bits. Rounding down a billion terms then
/// loses under 2⁻⁴² of it, less than the slack of 1e-12 that a solver leaves.
const PRECISION: i32 = 72;

/// Larger values are lowered to this, over a million times the number that the scale is made for.
/// That is as sound as any other rounding down, and 2³² such values add up without overflow.
const CAP_BITS: u32 = 94;

const MANTISSA_BITS: i32 = 52;

/// Multiplication by a power of two.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale {
    shift: i32,
}

impl Scale {
    /// The scale that suits numbers of about this size.
    pub(super) fn for_size(size: f64) -> Self {
        let (mantissa, exponent) = decode(size);
        Self { shift: PRECISION - exponent - mantissa.max(1).ilog2() as i32 }
    }

    /// At most the scaled value, and equal to its floor below the cap. Negative values give 0.
    #[inline]
    pub(super) fn down(self, value: f64) -> i128 {
        if value <= 0.0 {
            return 0;
        }
        let (mantissa, exponent) = decode(value);
        match exponent + self.shift {
            shift @ ..0 => mantissa.checked_shr(shift.unsigned_abs()).unwrap_or(0).into(),
            shift if mantissa.ilog2() + shift as u32 >= CAP_BITS => 1 << CAP_BITS,
            shift => i128::from(mantissa) << shift,
        }
    }

    /// The nearest floating-point number to a scaled sum of costs.
    pub(super) fn restore(self, scaled: i128) -> f64 {
        scaled as f64 * 2f64.powi(-self.shift)
    }
}

/// The size of a number as `mantissa × 2^exponent`.
#[inline]
fn decode(value: f64) -> (u64, i32) {
    let bits = value.abs().to_bits();
    let fraction = bits & ((1 << MANTISSA_BITS) - 1);
    match (bits >> MANTISSA_BITS) as i32 {
        0 => (fraction, -1022 - MANTISSA_BITS),
        biased => (fraction | 1 << MANTISSA_BITS, biased - 1023 - MANTISSA_BITS),
    }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::{FromPrimitive, ToPrimitive};

    use super::*;

    #[test]
    fn down_is_the_exact_floor_up_to_the_cap() {
        let values = [5e-324, 1e-310, 1e-100, 1e-25, 0.1, 1.0, 3.0, 4e6, 1e7, 1e100, f64::MAX];
        for size in values {
            let scale = Scale::for_size(size);
            assert_eq!(scale.down(size).ilog2(), PRECISION as u32);
            let factor = BigRational::from_integer(2.into()).pow(scale.shift);
            for value in values {
                let floor = (BigRational::from_f64(value).unwrap() * &factor).to_integer();
                let capped = floor.to_i128().unwrap_or(i128::MAX).min(1 << CAP_BITS);
                assert_eq!(scale.down(value), capped, "{value} at the scale of {size}");
            }
        }
    }
}
