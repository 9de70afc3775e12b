//! The hot loops, compiled once for each instruction set and chosen at run time.
//!
//! This module holds the kernel's only `unsafe`. Calling code that uses an instruction set is sound because a
//! [`Simd`] names a set only after detecting it; the field is private to this file.

#![allow(unsafe_code)]

mod loops;
mod register;
#[cfg(test)]
mod tests;

mod vector;

pub(super) use vector::{LANE, Lane, Vector};

/// Pivots that are applied to the other rows together, in one pass over them.
pub(super) const PANEL: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Simd(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "aarch64")]
    Neon,
}

impl Simd {
    /// The instruction sets that this processor has, the fastest last.
    fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        use std::arch::is_x86_feature_detected as has;
        #[cfg(target_arch = "x86_64")]
        let avx2 = has!("avx2") && has!("fma") && has!("popcnt");
        let sets = [
            (Instructions::Portable, true),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx2, avx2),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx512, avx2 && has!("avx512f")),
            #[cfg(target_arch = "aarch64")]
            (Instructions::Neon, std::arch::is_aarch64_feature_detected!("neon")),
        ];
        sets.into_iter().filter(|set| set.1).map(|set| Self(set.0))
    }

    pub(crate) fn detect() -> Self {
        Self::available().last().unwrap_or(Self(Instructions::Portable))
    }

    /// Runs code compiled for this processor. It must be marked `#[inline(always)]`, with all it calls.
    #[inline]
    pub(crate) fn vectorized<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        #[target_feature(enable = "avx2,fma,popcnt")]
        fn avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        match self.0 {
            // SAFETY: the instruction set was detected, and AVX-512 is used only along with AVX2.
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 | Instructions::Avx512 => unsafe { avx2(work) },
            _ => work(),
        }
    }
}

/// Makes each function of [`loops`] a method that runs the copy compiled for the processor.
macro_rules! dispatch {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        impl Simd {$(
            #[inline]
            pub(crate) fn $name(self, $($argument: $type),*) $(-> $result)? {
                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx2,fma")]
                fn avx2($($argument: $type),*) $(-> $result)? { loops::Loops::<register::Avx2>::$name($($argument),*) }
                #[cfg(target_arch = "x86_64")]
                #[target_feature(enable = "avx512f")]
                fn avx512($($argument: $type),*) $(-> $result)? { loops::Loops::<register::Avx512>::$name($($argument),*) }
                #[cfg(target_arch = "aarch64")]
                #[target_feature(enable = "neon")]
                fn neon($($argument: $type),*) $(-> $result)? { loops::Loops::<register::Plain<true>>::$name($($argument),*) }
                #[inline(never)]
                fn portable($($argument: $type),*) $(-> $result)? { loops::Loops::<register::Plain<false>>::$name($($argument),*) }
                // SAFETY, in each arm: the instruction set was detected.
                match self.0 {
                    Instructions::Portable => portable($($argument),*),
                    #[cfg(target_arch = "x86_64")]
                    Instructions::Avx2 => unsafe { avx2($($argument),*) },
                    #[cfg(target_arch = "x86_64")]
                    Instructions::Avx512 => unsafe { avx512($($argument),*) },
                    #[cfg(target_arch = "aarch64")]
                    Instructions::Neon => unsafe { neon($($argument),*) },
                }
            }
        )*}
    };
}

dispatch! {
    fn add_scaled(target: &mut [Lane], factor: f64, source: &[Lane]);
    fn add_panel(rows: &mut [Lane], panel: &[[f64; PANEL]], pivot_rows: &[Lane]);
    fn multiply_two(rows: &[Lane], vectors: [&[Lane]; 2], products: &mut [[f64; 2]]);
    fn combine_rows(rows: &[Lane], factors: &[f64], sum: &mut [Lane]);
    fn dot_two(a: &[Lane], others: [&[Lane]; 2]) -> [f64; 2];
    fn least(keys: &[i32]) -> i32;
    fn dot(a: &[Lane], b: &[Lane]) -> f64;
    fn steepest(values: &[Lane], weights: &[Lane], tolerance: f64) -> Option<(usize, f64)>;
    fn longest_step(costs: &[Lane], rates: &[Lane], slack: f64, least_rate: f64) -> f64;
    fn fastest_within(costs: &[Lane], rates: &[Lane], step: f64) -> Option<(usize, f64)>;
    fn lower_costs(costs: &mut [Lane], step: f64, rates: &[Lane]);
    fn update_weights(weights: &mut [f64], changes: &[f64], overlaps: &[f64], pivot_weight: f64, least: f64);
}
