//! The hot loops, in plain code shaped so that the compiler vectorises it.
//!
//! Sums and extremes are taken lane by lane and folded at the end, since the compiler may not
//! reorder floating-point arithmetic itself.

use crate::simplex::vector::{LANE, Lane};

/// `FUSED` says whether the processor multiplies and adds in one instruction.
pub(super) struct Loops<const FUSED: bool>;

#[inline(always)]
fn lane(value: impl FnMut(usize) -> f64) -> Lane {
    std::array::from_fn(value)
}

#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn fold(values: Lane, join: impl Fn(f64, f64) -> f64) -> f64 {
    let half: [f64; 4] = std::array::from_fn(|i| join(values[i], values[i + 4]));
    join(join(half[0], half[2]), join(half[1], half[3]))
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

impl<const FUSED: bool> Loops<FUSED> {
    #[inline(always)]
    fn mul_add(a: f64, b: f64, c: f64) -> f64 {
        if FUSED { a.mul_add(b, c) } else { a * b + c }
    }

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
            *sum += fold(lane(|i| tables[i][bytes[i] as usize]), |a, b| a + b);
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
            *target = lane(|i| Self::mul_add(factor, source[i], target[i]));
        }
    }

    /// Sets `sum` to the sum of the picked rows, and returns its squared length.
    #[inline(always)]
    pub(super) fn sum_rows(
        (rows, stride): (&[Lane], usize),
        picks: &[u32],
        sum: &mut [Lane],
    ) -> f64 {
        let mut squares = [0.0; LANE];
        for (index, sum) in sum.iter_mut().enumerate() {
            let mut total = [0.0; LANE];
            for &pick in picks {
                let row = &rows[pick as usize * stride + index];
                total = lane(|i| total[i] + row[i]);
            }
            *sum = total;
            squares = lane(|i| Self::mul_add(total[i], total[i], squares[i]));
        }
        fold(squares, |a, b| a + b)
    }

    #[inline(always)]
    pub(super) fn dot(a: &[Lane], b: &[Lane]) -> f64 {
        let sums = a
            .iter()
            .zip(b)
            .fold([0.0; LANE], |sums, (a, b)| lane(|i| Self::mul_add(a[i], b[i], sums[i])));
        fold(sums, |a, b| a + b)
    }

    #[inline(always)]
    pub(super) fn sum_and_max(values: &[Lane]) -> (f64, f64) {
        let (mut sums, mut most) = ([0.0; LANE], [0.0; LANE]);
        for values in values {
            sums = lane(|i| sums[i] + values[i]);
            most = lane(|i| larger(values[i], most[i]));
        }
        (fold(sums, |a, b| a + b), fold(most, larger))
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
            *costs = lane(|i| larger(Self::mul_add(-step, rates[i], costs[i]), 0.0));
        }
    }

    /// One pass over the inverse. Each row's *change* is `factor` times the sum of its picked
    /// entries, and its *overlap* is its product with `pivot_row`; it then loses `change × pivot_row`.
    #[inline(always)]
    pub(super) fn eliminate(
        (rows, stride): (&mut [Lane], usize),
        pivot_row: &[Lane],
        picks: &[u32],
        factor: f64,
        [changes, overlaps]: [&mut [f64]; 2],
    ) {
        for ((row, change), overlap) in rows.chunks_exact_mut(stride).zip(changes).zip(overlaps) {
            let entries = row.as_flattened();
            *change = factor * picks.iter().map(|&pick| entries[pick as usize]).sum::<f64>();
            let (mut sums, times) = ([0.0; LANE], -*change);
            for (row, pivot) in row.iter_mut().zip(pivot_row) {
                sums = lane(|i| Self::mul_add(row[i], pivot[i], sums[i]));
                *row = lane(|i| Self::mul_add(times, pivot[i], row[i]));
            }
            *overlap = fold(sums, |a, b| a + b);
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
