//! One number for each of the LPs that are solved side by side.

use std::ops::{Add, AddAssign, Div, Mul, Sub, SubAssign};

pub(crate) trait Pack:
    Copy
    + Default
    + Send
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + AddAssign
    + SubAssign
{
    const LANES: usize;
    fn all(value: f64) -> Self;
    fn get(&self, lane: usize) -> f64;
    fn set(&mut self, lane: usize, value: f64);
    /// `least` where either is not a number.
    fn at_least(self, least: Self) -> Self;
    fn at_most(self, most: Self) -> Self;
    fn any_above(self, limit: f64) -> bool;
}

/// Declares a pack of `$lanes` numbers. The compiler turns its loops into vector instructions.
macro_rules! pack {
    ($(#[$doc:meta])* $name:ident, [$number:ty; $lanes:literal], $align:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Default)]
        #[repr(align($align))]
        pub(crate) struct $name([$number; $lanes]);

        impl $name {
            #[inline(always)]
            fn zip(mut self, other: Self, combine: impl Fn($number, $number) -> $number) -> Self {
                for lane in 0..$lanes {
                    self.0[lane] = combine(self.0[lane], other.0[lane]);
                }
                self
            }
        }

        impl Pack for $name {
            const LANES: usize = $lanes;

            #[inline(always)]
            fn all(value: f64) -> Self {
                Self([value as $number; $lanes])
            }

            #[inline(always)]
            fn get(&self, lane: usize) -> f64 {
                self.0[lane].into()
            }

            #[inline(always)]
            fn set(&mut self, lane: usize, value: f64) {
                self.0[lane] = value as $number;
            }

            #[inline(always)]
            fn at_least(self, least: Self) -> Self {
                self.zip(least, |a, b| if a > b { a } else { b })
            }

            #[inline(always)]
            fn at_most(self, most: Self) -> Self {
                self.zip(most, |a, b| if a < b { a } else { b })
            }

            #[inline(always)]
            fn any_above(self, limit: f64) -> bool {
                self.0.iter().fold(false, |any, &value| any | (value > limit as $number))
            }
        }

        pack!(@operator $name, Add add +, Sub sub -, Mul mul *, Div div /);
        pack!(@assignment $name, AddAssign add_assign +, SubAssign sub_assign -);
    };
    (@operator $name:ident, $($trait:ident $method:ident $sign:tt),*) => {$(
        impl $trait for $name {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, |a, b| a $sign b)
            }
        }
    )*};
    (@assignment $name:ident, $($trait:ident $method:ident $sign:tt),*) => {$(
        impl $trait for $name {
            #[inline(always)]
            fn $method(&mut self, other: Self) {
                *self = self.zip(other, |a, b| a $sign b);
            }
        }
    )*};
}

pack! {
    /// One LP, precise enough for running sums over a continent.
    Single, [f64; 1], 8
}

pack! {
    /// Eight LPs in one vector register.
    Eight, [f32; 8], 32
}
