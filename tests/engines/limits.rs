//! Stopping early, and the other settings that trade proof for effort.

use std::cell::Cell;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use proptest::prelude::*;
use rayon::prelude::*;
use routecover::generate::{Family, Generator};
use routecover::{
    Cancel, Engine, ErrorKind, Instance, Network, Progress, Report, Settings, Site, Status, solve,
};

use crate::agreement::sample;
use crate::hard::triples;
use crate::random::{Dice, config};
use crate::{ENGINES, FIXINGS, assert_optimal, solve_and_verify};

#[track_caller]
fn assert_brackets(report: &Report, optimum: f64) {
    let slack = 1e-12 * optimum;
    assert!(
        report.lower_bound().unwrap() <= optimum + slack
            && optimum - slack <= report.cost().unwrap()
    );
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn no_time_at_all_still_gives_a_cover_or_the_gaps(seed: u64, allow_gaps: bool) {
        let mut dice = Dice::new(seed);
        let sample = sample(&mut dice);
        let settings = Settings::default().engine(dice.pick(ENGINES)).fixing(dice.pick(&FIXINGS));
        let report = solve_and_verify(&sample.instance(), &settings.allow_gaps(allow_gaps).time_limit(Duration::ZERO));
        match sample.optimum(allow_gaps) {
            Some(optimum) => assert_brackets(&report, optimum),
            None => prop_assert_eq!(report.status(), Status::Infeasible),
        }
    }

    #[test]
    fn an_upper_bound_true_or_false_keeps_the_optimum(seed: u64, factor in prop::sample::select(vec![0.0, 0.7, 0.999, 1.0, 1.2])) {
        let mut dice = Dice::new(seed);
        let blocks = 1 + dice.below(2);
        let instance = triples(&mut dice, blocks, 12).into();
        let optimum = solve(&instance, &Settings::default()).unwrap().cost().unwrap();
        let engine = if seed.is_multiple_of(10) { dice.pick(ENGINES) } else { Engine::Search };
        let settings = Settings::default().engine(engine).fixing(dice.pick(&FIXINGS)).upper_bound(factor * optimum);
        assert_optimal(&solve_and_verify(&instance, &settings), optimum);
    }
}

#[test]
fn cancelling_at_the_first_report_leaves_a_cover_and_a_true_bound() {
    let instance = Generator::new(Family::Area, 500).seed(4).generate().unwrap();
    let optimum = solve(&instance, &Settings::default()).unwrap().cost().unwrap();
    for (&engine, fixing) in ENGINES.iter().zip(FIXINGS) {
        let (cancel, seen) = (Cancel::default(), Arc::new(Mutex::new(Vec::<Progress>::new())));
        let (handle, log) = (cancel.clone(), seen.clone());
        let settings = Settings::default().engine(engine).fixing(fixing).cancel(cancel).progress(
            move |progress| {
                log.lock().unwrap().push(*progress);
                handle.cancel();
            },
        );
        let report = solve_and_verify(&instance, &settings);
        assert_eq!(report.status(), Status::Feasible);
        assert_brackets(&report, optimum);
        let first = seen.lock().unwrap()[0];
        assert!(
            0.0 < first.lower_bound
                && first.lower_bound <= optimum
                && first.incumbent >= report.cost()
        );
    }
}

#[test]
fn a_gap_ends_the_search_sooner() {
    let instance = triples(&mut Dice::new(0), 1, 40).into();
    let exact = solve_and_verify(&instance, &Settings::default().threads(1));
    let loose = solve_and_verify(&instance, &Settings::default().threads(1).gap(0.15));
    assert_eq!(loose.status(), Status::Feasible);
    assert!(loose.gap().unwrap() <= 0.15 && loose.nodes() < exact.nodes());
    assert_brackets(&loose, exact.cost().unwrap());
}

#[test]
fn a_proof_that_outgrows_its_memory_proves_the_root_bound() {
    let instance = triples(&mut Dice::new(0), 1, 40).into();
    let report = solve_and_verify(
        &instance,
        &Settings::default().engine(Engine::Search).proof_memory(3_000),
    );
    assert_eq!(report.status(), Status::Optimal);
    let proved = report.proved_bound().unwrap();
    assert!(
        report.lp_bound().unwrap() * (1.0 - 1e-6) <= proved
            && proved < report.lower_bound().unwrap()
    );
}

/// Both reaches end at the same point of the edge, but rounding sets their ends one step apart.
#[test]
fn rounding_beside_a_gap_asks_for_no_site() {
    for step in 1..200 {
        let (x, y) = (f64::from(step) / 7.0, f64::from(step) / 3.0);
        let network = Network::new([[0.0, 0.0], [3.0 * x, 3.0 * y]], [[0, 1]]).unwrap();
        let sites = [("left", [-y, x]), ("right", [y, -x])]
            .map(|(id, center)| Site::new(id, center, 1.7 * x.hypot(y)).unwrap());
        let report = solve_and_verify(
            &Instance::new(network, sites).unwrap(),
            &Settings::default().allow_gaps(true),
        );
        assert_optimal(&report, 1.0);
    }
}

#[test]
fn settings_out_of_range_are_errors() {
    let instance = triples(&mut Dice::new(0), 1, 8).into();
    for settings in [
        Settings::default().gap(f64::NAN),
        Settings::default().gap(-0.1),
        Settings::default().upper_bound(-1.0),
    ] {
        assert_eq!(solve(&instance, &settings).unwrap_err().kind(), ErrorKind::Input);
    }
    assert_eq!(
        solve(&instance, &Settings::default().engine(Engine::Highs)).is_ok(),
        cfg!(feature = "highs")
    );
}

#[test]
fn inputs_and_results_cross_threads() {
    fn crosses<T: Send + Sync>(value: T) -> T {
        std::thread::scope(|scope| scope.spawn(|| value).join().unwrap())
    }
    let (instance, settings) =
        crosses((Instance::from(triples(&mut Dice::new(0), 1, 8)), Settings::default()));
    assert!(
        crosses(solve(&instance, &settings)).is_ok()
            && crosses(routecover::reduce(&instance, &settings)).is_ok()
    );
}

/// Thousands of sites reach each point, so the cover is made from a sample of them.
#[test]
fn no_time_for_dense_sites_still_gives_a_cover() {
    let network = Network::new([[0.0], [100.0], [200.0]], [[0, 1], [1, 2]]).unwrap();
    let sites =
        (0..20_000).map(|id| Site::new(id.to_string(), [f64::from(id) / 100.0], 10.0).unwrap());
    let report = solve_and_verify(
        &Instance::new(network, sites).unwrap(),
        &Settings::default().time_limit(Duration::ZERO),
    );
    assert_eq!(report.status(), Status::Feasible);
    assert!((10..=20).contains(&report.sites().len()), "{:?}", report.sites());
}

#[test]
fn solves_inside_a_parallel_loop_do_not_nest_on_one_stack() {
    let instance = triples(&mut Dice::new(0), 1, 8).into();
    thread_local!(static BUSY: Cell<bool> = const { Cell::new(false) });
    let nested = |_: &u32| {
        let was_busy = BUSY.replace(true);
        solve(&instance, &Settings::default().threads(1)).unwrap();
        BUSY.set(was_busy);
        was_busy
    };
    assert_eq!((0..500u32).into_par_iter().with_max_len(1).filter(nested).count(), 0);
}
