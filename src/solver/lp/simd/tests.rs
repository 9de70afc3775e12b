//! Every instruction set that this processor has agrees with the definitions.

use super::Lane;
use super::PANEL;
use super::Simd;
use crate::random::Random;

fn lanes(random: &mut Random, count: usize) -> Vec<Lane> {
    (0..count).map(|_| std::array::from_fn(|_| 2.0 * random.fraction() - 1.0)).collect()
}

fn dot(a: &[Lane], b: &[Lane]) -> f64 {
    a.as_flattened().iter().zip(b.as_flattened()).map(|(a, b)| a * b).sum()
}

#[track_caller]
fn assert_close(found: &[f64], expected: impl IntoIterator<Item = f64>) {
    let expected: Vec<f64> = expected.into_iter().collect();
    assert_eq!(found.len(), expected.len());
    assert!(
        found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-12),
        "{found:?}\n{expected:?}"
    );
}

/// Runs a check on each instruction set, for sizes from 1 to 8.
fn on_each(check: impl Fn(Simd, &mut Random, usize)) {
    for simd in Simd::available() {
        (1..=8).for_each(|size| check(simd, &mut Random::new(size as u64), size));
    }
}

#[test]
fn products_with_a_block_match_their_formulas() {
    on_each(|simd, random, height| {
        let block = lanes(random, 3 * height);
        let [a, b] = [lanes(random, 3), lanes(random, 3)];
        let mut products = vec![[0.0; 2]; height];
        simd.multiply_two(&block, [&a, &b], &mut products);
        assert_close(
            products.as_flattened(),
            block.chunks(3).flat_map(|row| [dot(row, &a), dot(row, &b)]),
        );

        let factors = &a.as_flattened()[..height];
        let mut sum = b.clone();
        simd.combine_rows(&block, factors, &mut sum);
        let entry = |row: usize, at: usize| block.as_flattened()[24 * row + at];
        let column = |at: usize| (0..height).map(|row| factors[row] * entry(row, at)).sum::<f64>();
        assert_close(sum.as_flattened(), (0..24).map(|at| b.as_flattened()[at] + column(at)));

        let panel: Vec<[f64; PANEL]> =
            (0..height).map(|_| std::array::from_fn(|_| random.fraction())).collect();
        let pivots = lanes(random, 3 * PANEL);
        let mut after = block.clone();
        simd.add_panel(&mut after, &panel, &pivots);
        let gain = |row: usize, at: usize| {
            (0..PANEL).map(|k| panel[row][k] * pivots.as_flattened()[24 * k + at]).sum::<f64>()
        };
        assert_close(
            after.as_flattened(),
            (0..24 * height).map(|at| entry(at / 24, at % 24) + gain(at / 24, at % 24)),
        );
    });
}

#[test]
fn sums_and_updates_match_their_formulas() {
    on_each(|simd, random, size| {
        let a = lanes(random, size);
        let b = lanes(random, size);
        let pairs = || a.as_flattened().iter().zip(b.as_flattened());
        assert_close(&[simd.dot(&a, &b)], [dot(&a, &b)]);
        let mut result = a.clone();
        simd.add_scaled(&mut result, 0.3, &b);
        assert_close(result.as_flattened(), pairs().map(|(a, b)| a + 0.3 * b));
        result.clone_from(&a);
        simd.lower_costs(&mut result, 0.3, &b);
        assert_close(result.as_flattened(), pairs().map(|(a, b)| (a - 0.3 * b).max(0.0)));
        let mut weights = vec![1.0; 8 * size];
        simd.update_weights(&mut weights, a.as_flattened(), b.as_flattened(), 0.7, 0.5);
        assert_close(&weights, pairs().map(|(a, b)| (1.0 + 0.7 * a * a - 2.0 * a * b).max(0.5)));
    });
}

#[test]
fn searches_find_the_extreme() {
    on_each(|simd, random, size| {
        let signed = lanes(random, size);
        let positive: Vec<Lane> =
            lanes(random, size).iter().map(|lane| lane.map(f64::abs)).collect();
        let all = || {
            positive
                .as_flattened()
                .iter()
                .copied()
                .zip(signed.as_flattened().iter().copied())
                .enumerate()
        };
        let best = |score: &dyn Fn(f64, f64) -> Option<f64>| {
            all()
                .filter_map(|(index, (p, s))| Some((index, score(p, s)?)))
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map(|best| best.0)
        };
        let place = |found: Option<(usize, f64)>| found.map(|found| found.0);
        assert_eq!(
            place(simd.steepest(&signed, &positive, 0.1)),
            best(&|weight, value| (value < -0.1).then_some(value * value / weight))
        );
        assert_eq!(
            place(simd.fastest_within(&positive, &signed, 0.8)),
            best(&|cost, rate| (cost < 0.8 * rate).then_some(rate))
        );
        let steps = all()
            .filter(|(_, (_, rate))| *rate > 0.1)
            .map(|(_, (cost, rate))| (cost + 0.01) / rate);
        assert_eq!(
            simd.longest_step(&positive, &signed, 0.01, 0.1),
            steps.fold(f64::INFINITY, f64::min)
        );
    });
}

#[test]
fn the_least_key_is_found() {
    on_each(|simd, random, size| {
        let keys: Vec<i32> = (0..7 * size).map(|_| random.below(1000) as i32 - 500).collect();
        assert_eq!(Some(simd.least(&keys)), keys.into_iter().min());
    });
}
