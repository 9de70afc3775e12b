//! Every engine and fixing mode finds the optimum of small, degenerate instances.

use proptest::prelude::*;
use rayon::prelude::*;
use routecover::{Engine, Instance, Settings, Status};

use crate::globe::Globe;
use crate::hard::{brute_force, triples};
use crate::random::{Demand, Dice, Sample, config};
use crate::{ENGINES, FIXINGS, assert_optimal, solve_and_verify};

/// The shared samples, some of them moved far from the origin or given twin and idle sites.
pub fn sample(dice: &mut Dice) -> Sample {
    let mut sample = Sample::new(dice);
    let (twin, original, count) =
        (dice.below(3) == 0, dice.below(sample.costs.len()), sample.costs.len());
    match &mut sample.demand {
        Demand::Matrix(rows) if twin => {
            rows.iter_mut().filter(|row| row.contains(&original)).for_each(|row| row.push(count));
            sample.costs.extend([sample.costs[original], dice.pick(&[0.0, 1.0])]);
        }
        Demand::Matrix(_) => {}
        Demand::Routes { vertices, discs, .. } => {
            if twin {
                discs.extend([discs[original], ([-50.0, -50.0], 1.0)]);
                sample.costs.extend([sample.costs[original], dice.pick(&[0.0, 1.0])]);
            }
            let shift = dice.pick(&[0.0, 0.0, 0.0, 65_536.0]);
            let points = vertices.iter_mut().chain(discs.iter_mut().map(|disc| &mut disc.0));
            points.for_each(|point| *point = point.map(|x| x + shift));
        }
    }
    sample
}

/// Tries each engine with these fixing modes. Returns whether the instance has a cover.
fn check(seed: u64, all_fixings: bool) -> bool {
    let mut dice = Dice::new(seed);
    let (sample, allow_gaps) = (sample(&mut dice), dice.below(2) == 0);
    compare(&sample.instance(), sample.optimum(allow_gaps), allow_gaps, all_fixings, dice)
}

/// As [`check`], on the Earth. Returns whether the instance has no gaps.
fn check_on_earth(seed: u64) -> bool {
    let mut dice = Dice::new(seed);
    let globe = Globe::new(&mut dice);
    let (instance, matrix) = (globe.instance(), globe.as_matrix());
    compare(&instance, matrix.optimum(true), true, false, dice);
    compare(&instance, matrix.optimum(false), false, false, Dice::new(seed))
}

fn compare(
    instance: &Instance,
    optimum: Option<f64>,
    allow_gaps: bool,
    all_fixings: bool,
    mut dice: Dice,
) -> bool {
    for &engine in ENGINES {
        let one = [dice.pick(&FIXINGS)];
        for &fixing in if all_fixings { &FIXINGS[..] } else { &one } {
            let settings = Settings::default().engine(engine).fixing(fixing).allow_gaps(allow_gaps);
            let report =
                solve_and_verify(instance, &settings.threads(1).use_structure(dice.below(2) == 0));
            match optimum {
                Some(optimum) => assert_optimal(&report, optimum),
                None => assert_eq!(report.status(), Status::Infeasible),
            }
            assert!(engine == Engine::Highs || report.proved_bound() == report.lower_bound());
        }
    }
    optimum.is_some()
}

proptest! {
    #![proptest_config(config(250))]

    #[test]
    fn every_engine_and_fixing_mode_agrees_with_brute_force(seed: u64) {
        check(seed, true);
    }

    #[test]
    fn lattices_on_the_earth_agree_with_brute_force(seed: u64) {
        check_on_earth(seed);
    }
}

#[test]
#[ignore = "takes minutes; run it with --release"]
fn a_hundred_thousand_instances_agree_with_brute_force() {
    let run = |seed| {
        std::panic::catch_unwind(|| check(seed, false)).unwrap_or_else(|_| panic!("seed {seed}"))
    };
    let covered = (0..100_000u64).into_par_iter().filter(|&seed| run(seed)).count();
    println!("{covered} optimal, {} infeasible, on {} engines", 100_000 - covered, ENGINES.len());
    assert!((1_000..99_000).contains(&covered), "both outcomes must be common");
}

#[test]
#[ignore = "takes minutes; run it with --release"]
fn twenty_thousand_lattices_on_the_earth_agree_with_brute_force() {
    let run = |seed| {
        std::panic::catch_unwind(|| check_on_earth(seed)).unwrap_or_else(|_| panic!("seed {seed}"))
    };
    let whole = (0..20_000u64).into_par_iter().filter(|&seed| run(seed)).count();
    println!("{} with gaps, {whole} without, on {} engines", 20_000 - whole, ENGINES.len());
    assert!((1_000..19_000).contains(&whole), "both outcomes must be common");
}

/// Presolve settles most of the samples above. These blocks of triples need the LP, and most a cut.
#[test]
#[ignore = "takes minutes; run it with --release"]
fn twenty_thousand_instances_that_call_for_cuts_agree_with_brute_force() {
    let has_cuts = |&seed: &u64| {
        let mut dice = Dice::new(seed);
        let problem = triples(&mut dice, 1, 14);
        let optimum = brute_force(&problem, 14);
        let report = solve_and_verify(
            &problem.into(),
            &Settings::default().threads(1).fixing(dice.pick(&FIXINGS)),
        );
        assert_optimal(&report, optimum);
        assert_eq!(report.proved_bound(), report.lower_bound(), "seed {seed}");
        let mut json = Vec::new();
        report.certificate().write_json(&mut json).unwrap();
        String::from_utf8(json).unwrap().contains("{\"cut\":")
    };
    let count = (0..20_000u64).into_par_iter().filter(has_cuts).count();
    println!("{count} of 20000 proofs rest on cuts");
    assert!(count > 10_000);
}

/// On these HiGHS counts its start as cheaper than it is.
#[test]
fn a_start_that_highs_misprices_does_not_end_the_solve() {
    assert!([46_717, 68_138, 86_865].into_iter().all(|seed| check(seed, false)));
}
