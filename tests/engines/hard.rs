//! Instances that need branching, splitting or another engine.

use proptest::prelude::*;
use routecover::generate::{Family, Generator};
use routecover::{Engine, Fixing, Instance, Method, SetCover, Settings, Status};

use crate::random::{Dice, config};
use crate::{ENGINES, FIXINGS, assert_optimal, solve_and_verify};

/// Rows of three sites, so that the LP is weak, in independent blocks of `width` sites.
pub fn triples(dice: &mut Dice, blocks: usize, width: usize) -> SetCover {
    let row = |row: usize| {
        let first = dice.below(width);
        [0, 1 + dice.below(width / 2 - 1), width / 2 + dice.below(width / 2)]
            .map(|step| (first + step) % width + row % blocks * width)
    };
    let rows: Vec<_> = (0..4 * blocks * width).map(row).collect();
    let kind = dice.below(4);
    let cost = |_| match kind {
        0 => 0.1,
        1 => (3 + dice.below(3)) as f64,
        2 => 1e-9 * dice.between(1.0, 1.3),
        _ => dice.pick(&[1e-6, 1e6, 1e6, 1e6]) * dice.between(1.0, 1.3),
    };
    SetCover::new(rows, (0..blocks * width).map(cost)).unwrap()
}

/// Tries every subset of each block.
pub fn brute_force(problem: &SetCover, width: usize) -> f64 {
    let block = |(block, costs): (usize, &[f64])| {
        let rows = problem.rows().map(|row| {
            row.filter(|site| site / width == block)
                .fold(0u32, |bits, site| bits | 1 << (site % width))
        });
        let rows: Vec<u32> = rows.filter(|&row| row != 0).collect();
        let covers = (0..1u32 << width).filter(|set| rows.iter().all(|row| row & set != 0));
        covers
            .map(|set| (0..width).filter(|site| set >> site & 1 == 1).map(|site| costs[site]).sum())
            .fold(f64::MAX, f64::min)
    };
    problem.costs().chunks(width).enumerate().map(block).sum()
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn branching_and_splitting_agree_with_brute_force(seed: u64, blocks in 1usize..4) {
        let mut dice = Dice::new(seed);
        let problem = triples(&mut dice, blocks, 14);
        let (optimum, instance) = (brute_force(&problem, 14), Instance::from(problem));
        for &engine in ENGINES {
            let settings = Settings::default().engine(engine).fixing(dice.pick(&FIXINGS));
            assert_optimal(&solve_and_verify(&instance, &settings.threads(1 + dice.below(3))), optimum);
        }
    }
}

#[test]
fn one_thread_repeats_itself_and_more_give_the_same_cost() {
    for seed in 0..4 {
        let instance = triples(&mut Dice::new(seed), 1, 40).into();
        let run = |threads| {
            solve_and_verify(
                &instance,
                &Settings::default().engine(Engine::Search).threads(threads),
            )
        };
        let first = run(1);
        assert_eq!(first.proved_bound(), first.lower_bound());
        assert!(seed > 0 || first.nodes() > 20, "{} nodes", first.nodes());
        assert_eq!(first.certificate(), run(1).certificate());
        assert_optimal(&run(4), first.cost().unwrap());
    }
}

#[test]
fn the_engines_agree_on_the_generated_families() {
    for (family, seed) in [(Family::Noisy, 1), (Family::Area, 2), (Family::Area, 3)] {
        let instance = Generator::new(family, 400).seed(seed).generate().unwrap();
        let optimum = solve_and_verify(&instance, &Settings::default()).cost().unwrap();
        for (&engine, fixing) in ENGINES.iter().zip([Fixing::None, Fixing::Full, Fixing::Full]) {
            assert_optimal(
                &solve_and_verify(&instance, &Settings::default().engine(engine).fixing(fixing)),
                optimum,
            );
        }
    }
}

/// A ring of rows over three neighbouring sites each, of a length that three does not divide.
#[test]
fn a_wide_ring_is_proved_by_the_search() {
    let size = 1_030;
    let rows = (0..size).map(|row| [0, 1, 2].map(|step| (row + step) % size));
    let instance = SetCover::new(rows, vec![1.0; size]).unwrap().into();
    for fixing in [Fixing::None, Fixing::Auto] {
        let report = solve_and_verify(&instance, &Settings::default().fixing(fixing));
        assert_optimal(&report, 344.0);
        assert_eq!(
            (report.components()[0].method, report.proved_bound()),
            (Method::Search, Some(344.0))
        );
    }
}

/// Each pentagon needs three sites, and fractions give it two and a half. The gaps add up, so
/// branching alone would take more nodes than can be counted. The first LP of a few pentagons ends
/// before its basis is ever factored, and must get its cuts too.
#[test]
fn cuts_close_the_gaps_of_odd_cycles_at_the_root() {
    for rings in [2, 3, 4, 80] {
        let sides = (0..5 * rings).map(|side| vec![side, side / 5 * 5 + (side + 1) % 5]);
        let links = (1..rings).map(|ring| vec![5 * ring - 5, 5 * ring - 3, 5 * ring, 5 * ring + 2]);
        let instance = SetCover::new(sides.chain(links), vec![1.0; 5 * rings]).unwrap().into();
        let report = solve_and_verify(&instance, &Settings::default().threads(1));
        let optimum = 3.0 * rings as f64;
        assert_optimal(&report, optimum);
        assert_eq!((report.proved_bound(), report.nodes()), (Some(optimum), 0), "{rings} rings");
    }
}

/// Triples spread at random need many sites, and leave cuts little to gain.
#[test]
fn a_close_knit_problem_is_proved_by_branching() {
    let mut dice = Dice::new(1);
    let rows: Vec<[usize; 3]> = (0..500)
        .map(|_| {
            [0, 24, 48].map(|first| first + dice.below(24) + dice.below(24)).map(|site| site % 72)
        })
        .collect();
    let instance = SetCover::new(rows, (0..72).map(|_| dice.between(1.0, 20.0))).unwrap().into();
    let report = solve_and_verify(&instance, &Settings::default().threads(1));
    assert!(report.sites().len() >= 40 && report.nodes() > 100, "{:?}", report.components());
    assert_eq!((report.status(), report.proved_bound()), (Status::Optimal, report.lower_bound()));
}
