//! One lane of values in registers, for each instruction set.
//!
//! The vector types must be used only in code compiled for their instruction set, after it has been
//! detected. They are private to the parent module, whose dispatch sees to that.

use crate::simplex::vector::Lane;

pub(super) trait Register: Copy {
    fn load(lane: &Lane) -> Self;
    fn lane(self) -> Lane;
    fn add(self, other: Self) -> Self;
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
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] }))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        let (a, b, c) = (self.0, factor.0, term.0);
        Self(std::array::from_fn(
            |i| if FUSED { a[i].mul_add(b[i], c[i]) } else { a[i] * b[i] + c[i] },
        ))
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) use x86::{Avx2, Avx512, add_products_avx512};

// SAFETY, throughout: the instruction set has been detected, as the file's head says; and each
// `transmute` is between plain numbers of equal total size.
#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Lane, Register};
    use crate::simplex::vector::BLOCK;

    /// Declares a register as `$count` hardware vectors.
    macro_rules! register {
        ($name:ident, [$vector:ty; $count:literal], $add:ident, $max:ident, $mul_add:ident) => {
            #[derive(Clone, Copy)]
            pub(in crate::simplex::cpu) struct $name([$vector; $count]);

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
                fn add(mut self, other: Self) -> Self {
                    for i in 0..$count {
                        self.0[i] = unsafe { $add(self.0[i], other.0[i]) };
                    }
                    self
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

    register!(Avx2, [__m256d; 2], _mm256_add_pd, _mm256_max_pd, _mm256_fmadd_pd);
    register!(Avx512, [__m512d; 1], _mm512_add_pd, _mm512_max_pd, _mm512_fmadd_pd);

    /// Four bits at a time pick one of 16 subset sums, which two registers hold and one shuffle reads.
    #[target_feature(enable = "avx512f")]
    pub(in crate::simplex::cpu) fn add_products_avx512(
        words: &[u64],
        values: &[Lane],
        sums: &mut [f64],
    ) {
        let mut tables = [[_mm512_setzero_pd(); 2]; 16];
        let fours = values.as_flattened().as_chunks::<4>().0;
        for (table, four) in tables.iter_mut().zip(fours) {
            let mut low = _mm512_maskz_mov_pd(0b1010_1010, _mm512_set1_pd(four[0]));
            low = _mm512_mask_add_pd(low, 0b1100_1100, low, _mm512_set1_pd(four[1]));
            low = _mm512_mask_add_pd(low, 0b1111_0000, low, _mm512_set1_pd(four[2]));
            *table = [low, _mm512_add_pd(low, _mm512_set1_pd(four[3]))];
        }
        for (words, sums) in
            words.as_chunks::<BLOCK>().0.iter().zip(sums.as_chunks_mut::<BLOCK>().0)
        {
            let mut bits = unsafe { transmute::<[u64; BLOCK], [__m512i; 4]>(*words) };
            let mut totals = unsafe { transmute::<[f64; BLOCK], [__m512d; 4]>(*sums) };
            for &[low, high] in &tables[..fours.len()] {
                for (bits, total) in bits.iter_mut().zip(&mut totals) {
                    *total = _mm512_add_pd(*total, _mm512_permutex2var_pd(low, *bits, high));
                    *bits = _mm512_srli_epi64::<4>(*bits);
                }
            }
            *sums = unsafe { transmute::<[__m512d; 4], [f64; BLOCK]>(totals) };
        }
    }
}
