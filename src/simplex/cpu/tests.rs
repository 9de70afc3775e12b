//! Every instruction set that this processor has agrees with the definitions.

use super::Cpu;
use crate::random::Random;
use crate::simplex::vector::{BLOCK, Lane};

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
fn on_each(check: impl Fn(Cpu, &mut Random, usize)) {
    for cpu in Cpu::available() {
        (1..=8).for_each(|size| check(cpu, &mut Random::new(size as u64), size));
    }
}

#[test]
fn products_sum_the_values_of_the_set_bits() {
    on_each(|cpu, random, size| {
        let values = lanes(random, size);
        let word = |_| (0..8 * size).fold(0, |word, bit| word | (random.below(2) as u64) << bit);
        let words: Vec<u64> = (0..2 * BLOCK).map(word).collect();
        let mut sums = vec![1.0; words.len()];
        cpu.add_products(&words, &values, &mut sums);
        let picked = |word: u64| {
            values.as_flattened().iter().enumerate().filter(move |(bit, _)| word >> bit & 1 == 1)
        };
        assert_close(
            &sums,
            words.iter().map(|&word| 1.0 + picked(word).map(|(_, value)| value).sum::<f64>()),
        );
    });
}

#[test]
fn elimination_is_a_rank_one_update() {
    on_each(|cpu, random, height| {
        let (stride, picks) = (4, [0, 9, 23]);
        let (before, pivot_row) = (lanes(random, height * stride), lanes(random, 3));
        let (mut after, mut changes, mut overlaps) =
            (before.clone(), vec![0.0; height], vec![0.0; height]);
        cpu.eliminate(
            (&mut after, stride),
            &pivot_row,
            (&picks, -0.5),
            height == 8,
            [&mut changes, &mut overlaps],
        );
        for (index, (old, new)) in before.chunks(stride).zip(after.chunks(stride)).enumerate() {
            let change =
                -0.5 * picks.iter().map(|&pick| old.as_flattened()[pick as usize]).sum::<f64>();
            assert_close(&[changes[index], overlaps[index]], [change, dot(old, &pivot_row)]);
            let pivots = pivot_row.as_flattened().iter().copied().chain([0.0; 8]);
            assert_close(
                new.as_flattened(),
                old.as_flattened().iter().zip(pivots).map(|(old, pivot)| old - change * pivot),
            );
        }
    });
}

#[test]
fn sums_and_updates_match_their_formulas() {
    on_each(|cpu, random, size| {
        let (a, b, rows) = (lanes(random, size), lanes(random, size), lanes(random, 3 * size));
        let pairs = || a.as_flattened().iter().zip(b.as_flattened());
        let (sum, most) = cpu.sum_and_max(&a);
        let values = || a.as_flattened().iter().copied();
        assert_close(
            &[cpu.dot(&a, &b), sum, most],
            [dot(&a, &b), values().sum(), values().fold(0.0, f64::max)],
        );
        let mut result = a.clone();
        cpu.add_scaled(&mut result, 0.3, &b);
        assert_close(result.as_flattened(), pairs().map(|(a, b)| a + 0.3 * b));
        result.clone_from(&a);
        cpu.lower_costs(&mut result, 0.3, &b);
        assert_close(result.as_flattened(), pairs().map(|(a, b)| (a - 0.3 * b).max(0.0)));
        let length = cpu.sum_rows((&rows, size), &[2, 0, 1], &mut result);
        let column = |index: usize| rows.as_flattened().iter().skip(index).step_by(8 * size).sum();
        assert_close(result.as_flattened(), (0..8 * size).map(column));
        assert_close(&[length], [dot(&result, &result)]);
        let mut weights = vec![1.0; 8 * size];
        cpu.update_weights(&mut weights, a.as_flattened(), b.as_flattened(), 0.7, 0.5);
        assert_close(&weights, pairs().map(|(a, b)| (1.0 + 0.7 * a * a - 2.0 * a * b).max(0.5)));
    });
}

#[test]
fn searches_find_the_extreme() {
    on_each(|cpu, random, size| {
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
            place(cpu.steepest(&signed, &positive, 0.1)),
            best(&|weight, value| (value < -0.1).then_some(value * value / weight))
        );
        assert_eq!(
            place(cpu.fastest_within(&positive, &signed, 0.8)),
            best(&|cost, rate| (cost < 0.8 * rate).then_some(rate))
        );
        let steps = all()
            .filter(|(_, (_, rate))| *rate > 0.1)
            .map(|(_, (cost, rate))| (cost + 0.01) / rate);
        assert_eq!(
            cpu.longest_step(&positive, &signed, 0.01, 0.1),
            steps.fold(f64::INFINITY, f64::min)
        );
    });
}

#[test]
fn bits_are_marked_and_moved() {
    on_each(|cpu, _, _| {
        let (mut words, mut others) = ([0b001, 0b011, 0b000], [0b100, 0b000, 0b101]);
        cpu.mark_bits(&mut words, &[1.0, 0.0, 1.0], 0b100);
        assert_eq!(words, [0b101, 0b011, 0b100]);
        cpu.move_bit_within(&mut words, 0b010, 0b100);
        assert_eq!(words, [0b011, 0b001, 0b010]);
        cpu.move_bit_between(&mut words, 0b001, &mut others, 0b100);
        assert_eq!((words, others), ([0b011, 0b000, 0b011], [0b000, 0b000, 0b001]));
    });
}
