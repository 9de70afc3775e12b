//! The hot loops, which `pulp` compiles once for each instruction set and chooses at run time.
//!
//! Their slices are whole [`LANE`]s long. Loops that name no register are shaped so that the compiler
//! vectorises them.

#[cfg(test)]
mod tests;
mod vector;

pub(super) use vector::{LANE, Vector};

use pulp::{Arch, Simd};

/// Pivots that are applied to the other rows together, in one pass over them.
pub(super) const PANEL: usize = 4;

/// Runs a body, in which `simd` stands for the best instruction set that the processor has.
macro_rules! with_simd {
    (|$simd:pat_param| $body:expr) => {
        match Arch::new() {
            #[cfg(target_arch = "x86_64")]
            Arch::V4(set) => with_simd!(set, |$simd| $body),
            #[cfg(target_arch = "x86_64")]
            Arch::V3(set) => with_simd!(set, |$simd| $body),
            #[cfg(target_arch = "aarch64")]
            Arch::Neon(set) => with_simd!(set, |$simd| $body),
            _ => with_simd!(pulp::Scalar, |$simd| $body),
        }
    };
    ($set:expr, |$simd:pat_param| $body:expr) => {
        Simd::vectorize(
            $set,
            #[inline(always)]
            move || {
                let $simd = $set;
                $body
            },
        )
    };
}

/// Runs code compiled for registers of 256 bits, if there are any. It must be marked
/// `#[inline(always)]`, with all that it calls.
#[inline]
pub(crate) fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = pulp::x86::V3::try_new() {
        return simd.vectorize(work);
    }
    work()
}

pub(super) fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    with_simd!(|simd| add_multiples(simd, target, [factor], [source]))
}

/// Adds to each row its multiples, in `panel`, of the pivot rows.
pub(super) fn add_panel(rows: &mut [f64], panel: &[[f64; PANEL]], pivot_rows: &[f64]) {
    let stride = pivot_rows.len() / PANEL;
    let pivots = std::array::from_fn(|k| &pivot_rows[k * stride..][..stride]);
    with_simd!(|simd| for (row, &multiples) in rows.chunks_exact_mut(stride).zip(panel) {
        if multiples != [0.0; PANEL] {
            add_multiples(simd, row, multiples, pivots);
        }
    })
}

/// Adds a multiple of each row to `sum`.
pub(super) fn combine_rows(rows: &[f64], factors: &[f64], sum: &mut [f64]) {
    with_simd!(|simd| for (row, &factor) in rows.chunks_exact(sum.len().max(1)).zip(factors) {
        if factor != 0.0 {
            add_multiples(simd, sum, [factor], [row]);
        }
    })
}

/// The product of each row with each of two vectors.
pub(super) fn multiply_two(rows: &[f64], vectors: [&[f64]; 2], products: &mut [[f64; 2]]) {
    with_simd!(|simd| for (row, both) in rows.chunks_exact(vectors[0].len().max(1)).zip(products) {
        *both = dots_with(simd, row, vectors);
    })
}

/// The product of one vector with each of some others.
pub(super) fn dots<const N: usize>(one: &[f64], others: [&[f64]; N]) -> [f64; N] {
    with_simd!(|simd| dots_with(simd, one, others))
}

/// Takes a multiple of the rates off the costs, which stay at zero or more.
pub(super) fn lower_costs(costs: &mut [f64], step: f64, rates: &[f64]) {
    #[inline(always)]
    fn lower<S: Simd>(simd: S, costs: &mut [f64], step: f64, rates: &[f64]) {
        for (costs, rates) in costs.as_chunks_mut::<LANE>().0.iter_mut().zip(rates.as_chunks().0) {
            for (cost, &rate) in S::as_mut_simd_f64s(costs).0.iter_mut().zip(registers::<S>(rates))
            {
                let lowered = simd.mul_add_e_f64s(simd.splat_f64s(-step), rate, *cost);
                *cost = simd.max_f64s(lowered, simd.splat_f64s(0.0));
            }
        }
    }
    with_simd!(|simd| lower(simd, costs, step, rates))
}

pub(crate) fn least(keys: &[i32]) -> i32 {
    with_simd!(|_| keys.iter().fold(i32::MAX, |least, &key| least.min(key)))
}

/// The value below `-tolerance` with the largest square over its weight, and that quotient.
pub(super) fn steepest(values: &[f64], weights: &[f64], tolerance: f64) -> Option<(usize, f64)> {
    let score =
        move |value: f64, weight| if value < -tolerance { value * value / weight } else { 0.0 };
    with_simd!(|_| largest(values, weights, score))
}

/// The longest step before a cost that falls faster than `least_rate` passes `-slack`.
pub(super) fn longest_step(costs: &[f64], rates: &[f64], slack: f64, least_rate: f64) -> f64 {
    // Positive floats order as their bits do, and an integer minimum may be reordered.
    let shorter = move |least: i64, (cost, &rate): (&f64, &f64)| {
        let step = if rate > least_rate { (cost + slack) / rate } else { f64::INFINITY };
        least.min(step.to_bits() as i64)
    };
    let endless = f64::INFINITY.to_bits() as i64;
    f64::from_bits(with_simd!(|_| costs.iter().zip(rates).fold(endless, shorter)) as u64)
}

/// Of the costs that reach zero within `step`, the one that falls fastest, and about its rate.
pub(super) fn fastest_within(costs: &[f64], rates: &[f64], step: f64) -> Option<(usize, f64)> {
    with_simd!(|_| largest(costs, rates, |cost, rate| if cost < step * rate { rate } else { 0.0 }))
}

/// The steepest-edge recurrence of Forrest and Goldfarb.
pub(super) fn update_weights(
    weights: &mut [f64],
    changes: &[f64],
    overlaps: &[f64],
    pivot_weight: f64,
    least: f64,
) {
    with_simd!(|_| for ((weight, change), overlap) in weights.iter_mut().zip(changes).zip(overlaps)
    {
        let updated = *weight + change * (change * pivot_weight - 2.0 * overlap);
        *weight = if updated > least { updated } else { least };
    })
}

/// A lane as the few registers that it takes. Their number is a constant, so loops over them unroll.
#[inline(always)]
fn registers<S: Simd>(lane: &[f64; LANE]) -> &[S::f64s] {
    S::as_simd_f64s(lane).0
}

/// The first `count` lanes of each vector.
#[inline(always)]
fn lanes<const N: usize>(vectors: [&[f64]; N], count: usize) -> [&[[f64; LANE]]; N] {
    let mut lanes = [&[][..]; N];
    for k in 0..N {
        lanes[k] = &vectors[k].as_chunks().0[..count];
    }
    lanes
}

#[inline(always)]
fn add_multiples<S: Simd, const N: usize>(
    simd: S,
    target: &mut [f64],
    factors: [f64; N],
    sources: [&[f64]; N],
) {
    let target = target.as_chunks_mut::<LANE>().0;
    let sources = lanes(sources, target.len());
    for at in 0..target.len() {
        let mut sums = target[at];
        for k in 0..N {
            let terms = registers::<S>(&sources[k][at]);
            for (sum, &term) in S::as_mut_simd_f64s(&mut sums).0.iter_mut().zip(terms) {
                *sum = simd.mul_add_e_f64s(simd.splat_f64s(factors[k]), term, *sum);
            }
        }
        target[at] = sums;
    }
}

/// A lane is summed in as many registers as it takes, so that each instruction set rounds alike.
#[inline(always)]
fn dots_with<S: Simd, const N: usize>(simd: S, one: &[f64], others: [&[f64]; N]) -> [f64; N] {
    let one = one.as_chunks().0;
    let others = lanes(others, one.len());
    let mut sums = [[simd.splat_f64s(0.0); LANE]; N];
    for at in 0..one.len() {
        for k in 0..N {
            let pairs = registers::<S>(&one[at]).iter().zip(registers::<S>(&others[k][at]));
            for (sum, (&a, &b)) in sums[k].iter_mut().zip(pairs) {
                *sum = simd.mul_add_e_f64s(a, b, *sum);
            }
        }
    }
    let mut products = [0.0; N];
    for (product, sums) in products.iter_mut().zip(&mut sums) {
        for at in 1..LANE / S::F64_LANES {
            sums[0] = simd.add_f64s(sums[0], sums[at]);
        }
        *product = simd.reduce_sum_f64s(sums[0]);
    }
    products
}

/// The place and value of the largest score, if it is positive. Scores must not be negative. The
/// place rides in the low bits of the score, which leaves one plain maximum to take.
#[inline(always)]
fn largest(a: &[f64], b: &[f64], score: impl Fn(f64, f64) -> f64) -> Option<(usize, f64)> {
    const PLACE: i64 = (1 << 28) - 1;
    let best = a.iter().zip(b).enumerate().fold(0, |best, (place, (&a, &b))| {
        best.max(score(a, b).to_bits() as i64 & !PLACE | place as i64)
    });
    (best > PLACE).then(|| ((best & PLACE) as usize, f64::from_bits((best & !PLACE) as u64)))
}
