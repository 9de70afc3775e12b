//! Whatever way an instance is solved, its certificate verifies.

use std::collections::HashSet;
use std::time::Duration;

use proptest::prelude::*;
use routecover::generate::{Family, Generator};
use routecover::verify::{Verdict, verify};
use routecover::{Case, Certificate, Engine, Fixing, Instance, Report, Settings, Status, solve};

use crate::random::{Dice, Sample, config};
use crate::support::*;

pub fn search(dice: &mut Dice) -> Settings {
    Settings::default()
        .threads(1)
        .engine(Engine::Search)
        .fixing(dice.pick(&[Fixing::Auto, Fixing::Full, Fixing::ReducedCost, Fixing::None]))
        .use_structure(dice.below(3) != 0)
}

/// Passes the certificate through its file, and compares the verdict with the report.
#[track_caller]
fn confirm(instance: &Instance, report: &Report) -> Verdict {
    let mut json = Vec::new();
    report.certificate().write_json(&mut json).unwrap();
    let certificate = Certificate::from_json(&json).unwrap();
    assert_eq!(&certificate, report.certificate());
    let verdict = verify(instance, &certificate).unwrap_or_else(|rejection| {
        let mut input = Vec::new();
        let _ = routecover::io::write_instance(instance, &mut input);
        let [input, json] = [&input, &json].map(|bytes| String::from_utf8_lossy(bytes));
        panic!("{rejection}\n{input:.4000}\n{json:.4000}")
    });
    assert_eq!(verdict.case(), report.case());
    let cost = report.cost().unwrap_or(0.0);
    for (checked, reported) in
        [(verdict.cost(), report.cost()), (verdict.lower_bound(), report.proved_bound())]
    {
        assert_eq!(checked.is_some(), reported.is_some());
        assert!(
            (checked.unwrap_or(0.0) - reported.unwrap_or(0.0)).abs() <= 1e-9 * cost,
            "{checked:?}, {reported:?}"
        );
    }
    verdict
}

#[track_caller]
fn confirm_fully(instance: &Instance, settings: &Settings) -> Verdict {
    let report = solve(instance, settings).unwrap();
    let verdict = confirm(instance, &report);
    assert_eq!(verdict.status(), report.status());
    assert_ne!(verdict.status(), Status::Feasible);
    verdict
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn the_search_proves_the_optimum_that_brute_force_finds(seed: u64, allow_gaps: bool) {
        let mut dice = Dice::new(seed);
        let sample = Sample::new(&mut dice);
        let verdict = confirm_fully(&sample.instance(), &search(&mut dice).allow_gaps(allow_gaps));
        let optimum = sample.optimum(allow_gaps);
        prop_assert_eq!(verdict.cost().is_some(), optimum.is_some());
        if let Some((cost, optimum)) = verdict.cost().zip(optimum) {
            prop_assert!((cost - optimum).abs() <= 1e-9 * cost, "{cost} for {optimum}: {sample:?}");
        }
    }

    #[test]
    fn other_shapes_and_the_earth_verify(seed: u64, allow_gaps: bool) {
        let mut dice = Dice::new(seed);
        let instance = Sample::new(&mut dice).variant(&mut dice);
        confirm_fully(&instance, &search(&mut dice).allow_gaps(allow_gaps));
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn partial_proofs_verify(seed: u64) {
        let mut dice = Dice::new(seed);
        let sample = Sample::new(&mut dice);
        let settings = match (dice.below(5), search(&mut dice)) {
            (0, settings) => settings.time_limit(Duration::ZERO),
            (1, settings) => settings.gap(0.3),
            (2, settings) => settings.proof_memory(0),
            (3, settings) if cfg!(feature = "highs") => settings.engine(Engine::Highs),
            (_, settings) => settings.engine(Engine::Auto).threads(2),
        };
        let instance = sample.instance();
        let verdict = confirm(&instance, &solve(&instance, &settings).unwrap());
        let optimum = sample.optimum(false);
        prop_assert_eq!(verdict.lower_bound().is_some(), optimum.is_some());
        prop_assert!(verdict.lower_bound() <= optimum.map(|cost| cost * (1.0 + 1e-12)));
    }
}

#[test]
fn the_samples_reach_every_case() {
    let case = |seed| {
        let instance = Sample::new(&mut Dice::new(seed)).instance();
        confirm_fully(&instance, &Settings::default().engine(Engine::Search)).case()
    };
    let cases: HashSet<Case> = (0..600).map(case).collect();
    assert_eq!(cases.len(), 7, "{cases:?}");
}

#[test]
fn every_figure_and_trap_verifies() {
    for folder in ["figures", "traps"] {
        let mut count = 0;
        for entry in std::fs::read_dir(fixture(folder)).unwrap() {
            let name = entry.unwrap().file_name().into_string().unwrap();
            if name.ends_with(".json") {
                let instance = load(&format!("{folder}/{name}"));
                confirm_fully(&instance, &Settings::default().engine(Engine::Search));
                count += 1;
            }
        }
        assert!(count >= 4, "{folder} has {count} instances");
    }
}

#[test]
fn generated_instances_verify() {
    for family in
        [Family::Noisy, Family::Area, Family::Grid, Family::Path, Family::Tree, Family::Cycle]
    {
        for seed in 0..3 {
            let instance = Generator::new(family, 200).seed(seed).generate().unwrap();
            confirm_fully(&instance, &search(&mut Dice::new(seed)).threads(1 + seed as usize));
        }
    }
}
