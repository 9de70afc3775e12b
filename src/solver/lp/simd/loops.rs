//! The hot loops, written once for every kind of register.
//!
//! Those that do not use a [`Register`] are shaped so that the compiler vectorises them.

use std::marker::PhantomData;

use super::Lane;
use super::PANEL;
use super::register::Register;

pub(super) struct Loops<R>(PhantomData<R>);

#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The place and value of the largest score, if it is positive. Scores must not be negative. The
/// place rides in the low bits of the score, which leaves one plain maximum to take.
#[inline(always)]
fn largest(a: &[Lane], b: &[Lane], score: impl Fn(f64, f64) -> f64) -> Option<(usize, f64)> {
    const PLACE: i64 = (1 << 28) - 1;
    let pairs = a.as_flattened().iter().zip(b.as_flattened());
    let best = pairs.enumerate().fold(0, |best, (place, (&a, &b))| {
        best.max(score(a, b).to_bits() as i64 & !PLACE | place as i64)
    });
    (best > PLACE).then(|| ((best & PLACE) as usize, f64::from_bits((best & !PLACE) as u64)))
}

impl<R: Register> Loops<R> {
    #[inline(always)]
    pub(super) fn add_scaled(target: &mut [Lane], factor: f64, source: &[Lane]) {
        for (target, source) in target.iter_mut().zip(source) {
            *target = R::splat(factor).mul_add(R::load(source), R::load(target)).lane();
        }
    }

    /// Adds to each row its multiples, in `panel`, of the pivot rows.
    #[inline(always)]
    pub(super) fn add_panel(rows: &mut [Lane], panel: &[[f64; PANEL]], pivot_rows: &[Lane]) {
        let stride = pivot_rows.len() / PANEL;
        let pivots: [&[Lane]; PANEL] = std::array::from_fn(|k| &pivot_rows[k * stride..][..stride]);
        for (row, multiples) in rows.chunks_exact_mut(stride).zip(panel) {
            if *multiples == [0.0; PANEL] {
                continue;
            }
            let mut times = [R::splat(0.0); PANEL];
            for k in 0..PANEL {
                times[k] = R::splat(multiples[k]);
            }
            for lane in 0..stride {
                let mut sum = R::load(&row[lane]);
                for k in 0..PANEL {
                    sum = times[k].mul_add(R::load(&pivots[k][lane]), sum);
                }
                row[lane] = sum.lane();
            }
        }
    }

    /// The product of each row with each of two vectors.
    #[inline(always)]
    pub(super) fn multiply_two(rows: &[Lane], vectors: [&[Lane]; 2], products: &mut [[f64; 2]]) {
        for (row, product) in rows.chunks_exact(vectors[0].len().max(1)).zip(products) {
            *product = Self::dot_two(row, vectors);
        }
    }

    /// Adds a multiple of each row to `sum`.
    #[inline(always)]
    pub(super) fn combine_rows(rows: &[Lane], factors: &[f64], sum: &mut [Lane]) {
        for (row, &factor) in rows.chunks_exact(sum.len().max(1)).zip(factors) {
            if factor != 0.0 {
                Self::add_scaled(sum, factor, row);
            }
        }
    }

    #[inline(always)]
    pub(super) fn dot_two(a: &[Lane], [b, c]: [&[Lane]; 2]) -> [f64; 2] {
        let mut first = R::splat(0.0);
        let mut second = R::splat(0.0);
        for ((a, b), c) in a.iter().zip(b).zip(c) {
            first = R::load(a).mul_add(R::load(b), first);
            second = R::load(a).mul_add(R::load(c), second);
        }
        [first.sum(), second.sum()]
    }

    #[inline(always)]
    pub(super) fn dot(a: &[Lane], b: &[Lane]) -> f64 {
        let mut sums = R::splat(0.0);
        for (a, b) in a.iter().zip(b) {
            sums = R::load(a).mul_add(R::load(b), sums);
        }
        sums.sum()
    }

    #[inline(always)]
    pub(super) fn least(keys: &[i32]) -> i32 {
        keys.iter().fold(i32::MAX, |least, &key| least.min(key))
    }

    /// The value below `-tolerance` with the largest square over its weight, and that quotient.
    #[inline(always)]
    pub(super) fn steepest(
        values: &[Lane],
        weights: &[Lane],
        tolerance: f64,
    ) -> Option<(usize, f64)> {
        largest(
            values,
            weights,
            |value, weight| if value < -tolerance { value * value / weight } else { 0.0 },
        )
    }

    /// The longest step before a cost that falls faster than `least_rate` passes `-slack`.
    #[inline(always)]
    pub(super) fn longest_step(costs: &[Lane], rates: &[Lane], slack: f64, least_rate: f64) -> f64 {
        let pairs = costs.as_flattened().iter().zip(rates.as_flattened());
        let steps =
            pairs.map(
                |(cost, &rate)| {
                    if rate > least_rate { (cost + slack) / rate } else { f64::INFINITY }
                },
            );
        // Positive floats order as their bits do, and an integer minimum may be reordered.
        f64::from_bits(
            steps.fold(f64::INFINITY.to_bits() as i64, |least, step| {
                least.min(step.to_bits() as i64)
            }) as u64,
        )
    }

    /// Of the costs that reach zero within `step`, the one that falls fastest, and about its rate.
    #[inline(always)]
    pub(super) fn fastest_within(
        costs: &[Lane],
        rates: &[Lane],
        step: f64,
    ) -> Option<(usize, f64)> {
        largest(costs, rates, |cost, rate| if cost < step * rate { rate } else { 0.0 })
    }

    #[inline(always)]
    pub(super) fn lower_costs(costs: &mut [Lane], step: f64, rates: &[Lane]) {
        for (costs, rates) in costs.iter_mut().zip(rates) {
            *costs =
                R::splat(-step).mul_add(R::load(rates), R::load(costs)).max(R::splat(0.0)).lane();
        }
    }

    /// The steepest-edge recurrence of Forrest and Goldfarb.
    #[inline(always)]
    pub(super) fn update_weights(
        weights: &mut [f64],
        changes: &[f64],
        overlaps: &[f64],
        pivot_weight: f64,
        least: f64,
    ) {
        for ((weight, change), overlap) in weights.iter_mut().zip(changes).zip(overlaps) {
            *weight = larger(*weight + change * (change * pivot_weight - 2.0 * overlap), least);
        }
    }
}
