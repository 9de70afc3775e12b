//! Polynomial interpolation in Newton's form.

/// The polynomial with `N` components that passes through given points.
#[derive(Clone)]
pub(in crate::geometry) struct Interpolant<const N: usize> {
    /// Each node with its divided difference.
    terms: Vec<(f64, [f64; N])>,
}

impl<const N: usize> Interpolant<N> {
    pub(super) fn through(points: impl Iterator<Item = (f64, [f64; N])>) -> Self {
        let mut terms: Vec<_> = points.collect();
        for order in 1..terms.len() {
            for i in (order..terms.len()).rev() {
                let width = terms[i].0 - terms[i - order].0;
                terms[i].1 = std::array::from_fn(|k| (terms[i].1[k] - terms[i - 1].1[k]) / width);
            }
        }
        Self { terms }
    }

    /// The polynomial with these coefficients, from the constant up.
    pub(in crate::geometry) fn of_powers(coefficients: &[[f64; N]]) -> Self {
        Self { terms: coefficients.iter().map(|&coefficient| (0.0, coefficient)).collect() }
    }

    #[inline]
    pub(in crate::geometry) fn at(&self, x: f64) -> [f64; N] {
        self.terms.iter().rev().fold([0.0; N], |sum, (node, difference)| {
            std::array::from_fn(|k| sum[k] * (x - node) + difference[k])
        })
    }
}

/// `count` angles from 0 to π, evenly spaced, so that their cosines are Chebyshev points. They come
/// in bit-reversed order, which keeps the divided differences from amplifying rounding.
pub(super) fn chebyshev_angles(count: usize) -> impl Iterator<Item = f64> {
    let bits = count.next_power_of_two().trailing_zeros();
    (0..1usize << bits)
        .map(move |i| i.reverse_bits() >> (usize::BITS - bits))
        .filter(move |&i| i < count)
        .map(move |i| std::f64::consts::PI * i as f64 / (count - 1) as f64)
}
