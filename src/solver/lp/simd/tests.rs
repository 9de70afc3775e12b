//! The loops against their definitions, for vectors of one to eight lanes.

use super::*;
use crate::random::Random;

/// Runs a check with a source of random vectors of so many lanes.
fn on_each_size(check: impl Fn(&mut dyn FnMut(usize) -> Vec<f64>, usize)) {
    let mut random = Random::default();
    let mut vector = |lanes| (0..lanes * LANE).map(|_| 2.0 * random.fraction() - 1.0).collect();
    (1..=8).for_each(|size| check(&mut vector, size));
}

#[track_caller]
fn assert_close(found: &[f64], expected: impl Fn(usize) -> f64) {
    assert!(found.iter().enumerate().all(|(at, value)| (value - expected(at)).abs() < 1e-12));
}

#[test]
fn products_with_a_block_match_their_formulas() {
    on_each_size(|vector, height| {
        let block = vector(3 * height);
        let vectors = [vector(3), vector(3)];
        let mut products = vec![[0.0; 2]; height];
        multiply_two(&block, [&vectors[0], &vectors[1]], &mut products);
        let term = |at: usize, k: usize| block[24 * (at / 2) + k] * vectors[at % 2][k];
        assert_close(products.as_flattened(), |at| (0..24).map(|k| term(at, k)).sum());

        let [factors, mut sum] = vectors.clone();
        combine_rows(&block, &factors, &mut sum);
        let term = |at: usize, row: usize| factors[row] * block[24 * row + at];
        assert_close(&sum, |at| vectors[1][at] + (0..height).map(|row| term(at, row)).sum::<f64>());

        let panel = vector(height).as_chunks().0.to_vec();
        let pivots = vector(3 * PANEL);
        let mut after = block.clone();
        add_panel(&mut after, &panel, &pivots);
        let gain = |at: usize, k: usize| panel[at / 24][k] * pivots[24 * k + at % 24];
        assert_close(&after, |at| block[at] + (0..PANEL).map(|k| gain(at, k)).sum::<f64>());
    });
}

#[test]
fn updates_match_their_formulas() {
    on_each_size(|vector, size| {
        let [a, b] = [vector(size), vector(size)];
        let [mut sum, mut costs, mut weights] = [a.clone(), a.clone(), vec![1.0; a.len()]];
        add_scaled(&mut sum, 0.3, &b);
        assert_close(&sum, |at| a[at] + 0.3 * b[at]);
        lower_costs(&mut costs, 0.3, &b);
        assert_close(&costs, |at| (a[at] - 0.3 * b[at]).max(0.0));
        update_weights(&mut weights, &a, &b, 0.7, 0.5);
        assert_close(&weights, |at| (1.0 + 0.7 * a[at] * a[at] - 2.0 * a[at] * b[at]).max(0.5));
    });
}

#[test]
fn searches_find_the_extreme() {
    on_each_size(|vector, size| {
        let signed = vector(size);
        let positive: Vec<f64> = vector(size).into_iter().map(f64::abs).collect();
        let best = |score: fn(f64, f64) -> Option<f64>| {
            let scores =
                (0..signed.len()).filter_map(|at| Some((at, score(positive[at], signed[at])?)));
            scores.max_by(|a, b| a.1.total_cmp(&b.1)).unzip()
        };
        let (place, _) = best(|weight, value| (value < -0.1).then_some(value * value / weight));
        assert_eq!(steepest(&signed, &positive, 0.1).unzip().0, place);
        let (place, _) = best(|cost, rate| (cost < 0.8 * rate).then_some(rate));
        assert_eq!(fastest_within(&positive, &signed, 0.8).unzip().0, place);
        let (_, step) = best(|cost, rate| (rate > 0.1).then_some(-(cost + 0.01) / rate));
        assert_eq!(
            longest_step(&positive, &signed, 0.01, 0.1),
            step.map_or(f64::INFINITY, f64::abs)
        );
        let keys: Vec<i32> = signed[size..].iter().map(|value| (value * 500.0) as i32).collect();
        assert_eq!(Some(least(&keys)), keys.into_iter().min());
    });
}
