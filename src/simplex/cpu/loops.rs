//! The hot loops, written once for every kind of register.
//!
//! Those that do not use a [`Register`] are shaped so that the compiler vectorises them.

use std::marker::PhantomData;

use super::register::Register;
use crate::simplex::vector::Lane;

/// Rows of the inverse updated together, which hides the latency of their running sums.
const TOGETHER: usize = 4;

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
    /// Each byte of a word picks one of 256 subset sums.
    #[inline(always)]
    pub(super) fn add_products_by_bytes(words: &[u64], values: &[Lane], sums: &mut [f64]) {
        let mut tables = [[0.0; 256]; 8];
        for (table, eight) in tables.iter_mut().zip(values) {
            for (bit, value) in eight.iter().enumerate() {
                let (without, with) = table.split_at_mut(1 << bit);
                with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + value);
            }
        }
        for (word, sum) in words.iter().zip(sums) {
            let bytes = word.to_le_bytes();
            let pair =
                |i: usize| tables[i][bytes[i] as usize] + tables[i + 1][bytes[i + 1] as usize];
            *sum += (pair(0) + pair(2)) + (pair(4) + pair(6));
        }
    }

    #[inline(always)]
    pub(super) fn mark_bits(words: &mut [u64], marks: &[f64], bit: u64) {
        words
            .iter_mut()
            .zip(marks)
            .for_each(|(word, &mark)| *word |= if mark != 0.0 { bit } else { 0 });
    }

    #[inline(always)]
    pub(super) fn move_bit_between(target: &mut [u64], to: u64, source: &mut [u64], from: u64) {
        for (target, source) in target.iter_mut().zip(source) {
            *target = *target & !to | if *source & from != 0 { to } else { 0 };
            *source &= !from;
        }
    }

    #[inline(always)]
    pub(super) fn move_bit_within(words: &mut [u64], to: u64, from: u64) {
        words.iter_mut().for_each(|word| {
            *word = (*word & !to | if *word & from != 0 { to } else { 0 }) & !from
        });
    }

    #[inline(always)]
    pub(super) fn add_scaled(target: &mut [Lane], factor: f64, source: &[Lane]) {
        for (target, source) in target.iter_mut().zip(source) {
            *target = R::splat(factor).mul_add(R::load(source), R::load(target)).lane();
        }
    }

    /// Sets `sum` to the sum of the picked rows, and returns its squared length.
    #[inline(always)]
    pub(super) fn sum_rows(
        (rows, stride): (&[Lane], usize),
        picks: &[u32],
        sum: &mut [Lane],
    ) -> f64 {
        sum.fill([0.0; 8]);
        let row = |pick: u32| &rows[pick as usize * stride..][..stride];
        let (pairs, rest) = picks.as_chunks();
        for &[a, b] in pairs {
            for ((sum, a), b) in sum.iter_mut().zip(row(a)).zip(row(b)) {
                *sum = R::load(sum).add(R::load(a).add(R::load(b))).lane();
            }
        }
        for &pick in rest {
            Self::add_scaled(sum, 1.0, row(pick));
        }
        Self::dot(sum, sum)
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
    pub(super) fn sum_and_max(values: &[Lane]) -> (f64, f64) {
        let (mut sums, mut most) = (R::splat(0.0), R::splat(0.0));
        for values in values {
            (sums, most) = (sums.add(R::load(values)), R::load(values).max(most));
        }
        (sums.sum(), most.lane().into_iter().fold(0.0, larger))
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

    /// One pass over the inverse. Each row's *change* is `factor` times the sum of its picked entries,
    /// and its *overlap* is its product with `pivot_row`; it then loses `change × pivot_row`.
    #[inline(always)]
    pub(super) fn eliminate(
        (rows, stride): (&mut [Lane], usize),
        pivot_row: &[Lane],
        (picks, factor): (&[u32], f64),
        backwards: bool,
        [changes, overlaps]: [&mut [f64]; 2],
    ) {
        let (blocks, rest) = rows.split_at_mut(changes.len() / TOGETHER * TOGETHER * stride);
        let (changes, overlaps) =
            (changes.as_chunks_mut::<TOGETHER>(), overlaps.as_chunks_mut::<TOGETHER>());
        let count = changes.0.len();
        for index in (0..count).map(|index| if backwards { count - 1 - index } else { index }) {
            let block = &mut blocks[index * TOGETHER * stride..][..TOGETHER * stride];
            (changes.0[index], overlaps.0[index]) =
                Self::eliminate_rows(block, pivot_row, picks, factor);
        }
        for ((row, change), overlap) in rest.chunks_exact_mut(stride).zip(changes.1).zip(overlaps.1)
        {
            ([*change], [*overlap]) = Self::eliminate_rows(row, pivot_row, picks, factor);
        }
    }

    #[inline(always)]
    fn eliminate_rows<const N: usize>(
        mut block: &mut [Lane],
        pivot_row: &[Lane],
        picks: &[u32],
        factor: f64,
    ) -> ([f64; N], [f64; N]) {
        let (stride, width) = (block.len() / N, pivot_row.len());
        let rows: [&mut [Lane]; N] = std::array::from_fn(|_| {
            let (row, rest) = std::mem::take(&mut block).split_at_mut(stride);
            block = rest;
            &mut row[..width]
        });
        let mut changes = [0.0; N];
        for &pick in picks {
            for i in 0..N {
                changes[i] += rows[i].as_flattened()[pick as usize];
            }
        }
        let (mut sums, mut times) = ([R::splat(0.0); N], [R::splat(0.0); N]);
        for i in 0..N {
            changes[i] *= factor;
            times[i] = R::splat(-changes[i]);
        }
        for (lane, pivot) in pivot_row.iter().enumerate() {
            let pivot = R::load(pivot);
            for i in 0..N {
                let entries = R::load(&rows[i][lane]);
                sums[i] = entries.mul_add(pivot, sums[i]);
                rows[i][lane] = times[i].mul_add(pivot, entries).lane();
            }
        }
        let mut overlaps = [0.0; N];
        for i in 0..N {
            overlaps[i] = sums[i].sum();
        }
        (changes, overlaps)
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
