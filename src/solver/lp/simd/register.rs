//! One lane of values in registers, for each instruction set.
//!
//! The vector types must be used only in code compiled for their instruction set, after it has been
//! detected. They are private to the parent module, whose dispatch sees to that.

use super::Lane;

pub(super) trait Register: Copy {
    fn load(lane: &Lane) -> Self;
    fn lane(self) -> Lane;
    /// `other` where either is not a number.
    fn max(self, other: Self) -> Self;
    /// `self × factor + term`.
    fn mul_add(self, factor: Self, term: Self) -> Self;

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::load(&[value; 8])
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let [a, b, c, d, e, f, g, h] = self.lane();
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }
}

/// Plain arithmetic, which the compiler turns into 128-bit instructions. `FUSED` says whether the
/// processor multiplies and adds in one instruction, as NEON does.
#[derive(Clone, Copy)]
pub(super) struct Plain<const FUSED: bool>(Lane);

impl<const FUSED: bool> Register for Plain<FUSED> {
    #[inline(always)]
    fn load(lane: &Lane) -> Self {
        Self(*lane)
    }

    #[inline(always)]
    fn lane(self) -> Lane {
        self.0
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] }))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        let a = self.0;
        let b = factor.0;
        let c = term.0;
        Self(std::array::from_fn(
            |i| if FUSED { a[i].mul_add(b[i], c[i]) } else { a[i] * b[i] + c[i] },
        ))
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) use x86::{Avx2, Avx512};

// SAFETY, throughout: the instruction set has been detected, as the file's head says; and each
// `transmute` is between plain numbers of equal total size.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Lane, Register};

    /// Declares a register as `$count` hardware vectors.
    macro_rules! register {
        ($name:ident, [$vector:ty; $count:literal], $max:ident, $mul_add:ident) => {
            #[derive(Clone, Copy)]
            pub(in crate::solver::lp::simd) struct $name([$vector; $count]);

            impl Register for $name {
                #[inline(always)]
                fn load(lane: &Lane) -> Self {
                    Self(unsafe { transmute::<Lane, [$vector; $count]>(*lane) })
                }

                #[inline(always)]
                fn lane(self) -> Lane {
                    unsafe { transmute::<[$vector; $count], Lane>(self.0) }
                }

                #[inline(always)]
                fn max(mut self, other: Self) -> Self {
                    for i in 0..$count {
                        self.0[i] = unsafe { $max(self.0[i], other.0[i]) };
                    }
                    self
                }

                #[inline(always)]
                fn mul_add(mut self, factor: Self, term: Self) -> Self {
                    for i in 0..$count {
                        self.0[i] = unsafe { $mul_add(self.0[i], factor.0[i], term.0[i]) };
                    }
                    self
                }
            }
        };
    }

    register!(Avx2, [__m256d; 2], _mm256_max_pd, _mm256_fmadd_pd);
    register!(Avx512, [__m512d; 1], _mm512_max_pd, _mm512_fmadd_pd);
}
