//! Backup against brute force and HiGHS.

use proptest::prelude::*;
use routecover::verify::verify_answer;
use routecover::{Engine, Fixing, Question, Settings, Status, questions};

use crate::random::{Dice, Sample, bits, config};
use crate::reach::KINDS;
use crate::scene::Scene;
use crate::{confirmed, engines, is_close};

pub fn is_backed_up(sample: &Sample, chosen: u32, spares: usize, allow_gaps: bool) -> bool {
    has_required(sample, chosen) && meets(&sample.rows(), chosen, spares, allow_gaps)
}

pub fn has_required(sample: &Sample, chosen: u32) -> bool {
    sample.required.iter().all(|site| chosen >> site & 1 == 1)
}

fn meets(rows: &[u32], chosen: u32, spares: usize, allow_gaps: bool) -> bool {
    rows.iter().all(|&row| {
        (row & chosen).count_ones() as usize > spares || allow_gaps && row & chosen == row
    })
}

pub fn optimum(sample: &Sample, spares: usize, allow_gaps: bool) -> Option<f64> {
    let rows = sample.rows();
    let plans = (0..1 << sample.costs.len())
        .filter(|&set| has_required(sample, set) && meets(&rows, set, spares, allow_gaps));
    plans.map(|set| sample.cost(set)).reduce(f64::min)
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_backup_costs_what_brute_force_says(seed: u64, spares in 1..4usize, allow_gaps: bool) {
        let sample = Sample::new(&mut Dice::new(seed));
        let expected = optimum(&sample, spares, allow_gaps);
        for engine in engines() {
            let report = confirmed(&sample.instance(), Question::Backup(spares), engine, allow_gaps);
            prop_assert_eq!(report.status(), if expected.is_some() { Status::Optimal } else { Status::Infeasible }, "{:?}", sample);
            if let Some((found, expected)) = report.cost().zip(expected) {
                prop_assert!(is_close(found, expected, 2e-9), "{found} for {expected} by {engine:?} in {sample:?}");
                prop_assert!(is_backed_up(&sample, bits(report.sites().iter().copied()), spares, allow_gaps));
            }
            prop_assert!(report.uncovered().iter().all(|gap| gap.reached_by() <= spares));
        }
    }

    /// An upper bound may be exact, loose or false.
    #[test]
    fn no_fixing_and_no_upper_bound_costs_the_optimum(seed: u64, spares in 1..3usize, mode in 0..4usize, promise in 0..3usize) {
        let sample = Sample::new(&mut Dice::new(seed));
        let expected = optimum(&sample, spares, true).unwrap();
        let settings = Settings::default()
            .allow_gaps(true)
            .threads(1 + mode % 2)
            .fixing([Fixing::Auto, Fixing::Full, Fixing::ReducedCost, Fixing::None][mode])
            .upper_bound(expected * [1.0, 1.3, 0.7][promise]);
        let report = questions::backup(&sample.instance(), spares, &settings).unwrap();
        let verdict = verify_answer(&sample.instance(), Question::Backup(spares), report.certificate());
        prop_assert_eq!([report.status(), verdict.unwrap().status()], [Status::Optimal; 2]);
        prop_assert!(is_close(report.cost().unwrap(), expected, 2e-9), "{sample:?}");
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn a_backup_holds_in_every_kind_of_reach(seed: u64, spares in 1..3usize) {
        for kind in KINDS {
            let scene = Scene::new(kind, &mut Dice::new(seed));
            let report = confirmed(&scene.instance(), Question::Backup(spares), Engine::Auto, true);
            let rows: Vec<u32> = scene.probes().iter().map(|probe| probe.sites).collect();
            prop_assert!(meets(&rows, bits(report.sites().iter().copied()), spares, true), "{scene:?}");
        }
    }

    #[test]
    #[cfg(feature = "highs")]
    fn a_larger_backup_costs_what_highs_says(seed: u64, spares in 1..3usize) {
        let instance = crate::large_matrix(&mut Dice::new(seed));
        let cost = |engine| confirmed(&instance, Question::Backup(spares), engine, true).cost();
        prop_assert_eq!(cost(Engine::Search), cost(Engine::Highs));
    }
}

#[test]
fn full_fixing_rules_out_sites_of_a_backup_that_none_leaves() {
    let left_after_fixing = |seed, fixing| {
        let instance = crate::large_matrix(&mut Dice::new(seed));
        let settings = Settings::default().allow_gaps(true).threads(1).fixing(fixing);
        let report = questions::backup(&instance, 1, &settings).unwrap();
        let left = |name| {
            report.stages().iter().find(|stage| stage.name == name).map(|stage| stage.columns)
        };
        left("strong-fixing").zip(left("presolve"))
    };
    let full = (0..20).filter_map(|seed| left_after_fixing(seed, Fixing::Full));
    assert!(full.filter(|(fixed, presolved)| fixed < presolved).count() > 2);
    assert!((0..20).all(|seed| left_after_fixing(seed, Fixing::None).is_none()));
}
