//! Budgets against brute force and HiGHS.

use proptest::prelude::*;
use routecover::{Engine, Instance, Network, Question, Settings, Site, Status, questions};

use crate::backup::has_required;
use crate::random::{Dice, Sample, bits, config};
use crate::reach::KINDS;
use crate::scene::Scene;
use crate::{confirmed, engines, is_close};

pub fn covered(pieces: &[(u32, f64)], chosen: u32) -> f64 {
    pieces.iter().filter(|piece| piece.0 & chosen != 0).map(|piece| piece.1).sum()
}

pub fn is_affordable(sample: &Sample, chosen: u32, budget: f64) -> bool {
    has_required(sample, chosen) && sample.cost(chosen) <= budget * (1.0 + 1e-12)
}

pub fn optimum(sample: &Sample, budget: f64) -> Option<f64> {
    let pieces = sample.weighed();
    let plans = 0..1 << sample.costs.len();
    plans
        .filter(|&set| is_affordable(sample, set, budget))
        .map(|set| covered(&pieces, set))
        .reduce(f64::max)
}

/// Often just what some sites cost.
pub fn some_budget(sample: &Sample, dice: &mut Dice) -> f64 {
    let sites = 1 << sample.costs.len();
    sample.cost((dice.below(sites) & dice.below(sites)) as u32) * dice.pick(&[1.0, 1.0, 0.9, 1.3])
}

/// One that has some length or is a matrix.
pub fn weighty_sample(dice: &mut Dice) -> Sample {
    let has_length = |sample: &Sample| sample.weighed().iter().any(|piece| piece.1 > 0.0);
    std::iter::repeat_with(|| Sample::new(dice)).find(has_length).unwrap()
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_budget_covers_what_brute_force_says(seed: u64) {
        let dice = &mut Dice::new(seed);
        let sample = weighty_sample(dice);
        let budget = some_budget(&sample, dice);
        let expected = optimum(&sample, budget);
        for engine in engines() {
            let report = confirmed(&sample.instance(), Question::Budget(budget), engine, false);
            prop_assert_eq!(report.status(), if expected.is_some() { Status::Optimal } else { Status::Infeasible }, "{} in {:?}", budget, sample);
            let Some((found, expected)) = report.coverage().zip(expected) else { continue };
            let chosen = bits(report.sites().iter().copied());
            prop_assert!(is_affordable(&sample, chosen, budget));
            for value in [found.covered, found.bound, covered(&sample.weighed(), chosen)] {
                prop_assert!((value - expected).abs() <= 1e-8 * found.total, "{found:?} for {expected} by {engine:?} at {budget} in {sample:?}");
            }
        }
    }
}

proptest! {
    #![proptest_config(config(16))]

    #[test]
    fn a_curve_is_the_optimum_at_each_budget(seed: u64) {
        let sample = weighty_sample(&mut Dice::new(seed));
        let curve = questions::curve(&sample.instance(), &Settings::default().threads(1)).unwrap();
        for point in curve.points() {
            prop_assert!(is_close(point.coverage.covered, optimum(&sample, point.budget).unwrap(), 1e-7), "{point:?} in {sample:?}");
        }
        prop_assert!(is_close(curve.points().last().unwrap().coverage.covered, covered(&sample.weighed(), u32::MAX), 1e-7));
    }

    #[test]
    fn a_budget_counts_what_is_covered_in_every_wind_and_kind_of_reach(seed: u64, budget in 1..5u32) {
        for kind in KINDS {
            let scene = Scene::new(kind, &mut Dice::new(seed));
            let report = confirmed(&scene.instance(), Question::Budget(budget.into()), Engine::Search, false);
            let probes = scene.probes();
            let found = report.coverage().unwrap();
            let sampled = |set: u32| -> f64 {
                let places = probes.chunks(scene.winds.len().max(1)).filter(|winds| winds.iter().all(|probe| probe.sites & set != 0));
                places.map(|winds| if winds[0].length > 0.0 { winds[0].length } else { 1.0 }).sum()
            };
            let plans = (0..1 << scene.fields.len()).filter(|&set| scene.cost(set) <= budget.into());
            for value in [sampled(bits(report.sites().iter().copied())), plans.map(sampled).fold(0.0, f64::max)] {
                prop_assert!((value - found.covered).abs() <= 0.03 * found.total, "{value} against {found:?} in {scene:?}");
            }
        }
    }

    #[test]
    #[cfg(feature = "highs")]
    fn a_larger_budget_covers_what_highs_says(seed: u64, sites in 3..9u32) {
        let instance = crate::large_matrix(&mut Dice::new(seed));
        let budget = f64::from(sites) * instance.costs().next().unwrap();
        let covered = |engine| confirmed(&instance, Question::Budget(budget), engine, false).coverage().unwrap().covered;
        prop_assert_eq!(covered(Engine::Search), covered(Engine::Highs));
    }
}

#[test]
fn weights_decide_what_a_budget_buys() {
    let network = Network::of_points(None, [[0.0, 0.0], [0.5, 0.0], [9.0, 0.0]]).unwrap();
    let sites = [0.0, 9.0].map(|x| Site::new(format!("at {x}"), [x, 0.0], 1.0).unwrap());
    for (weights, id, covered) in [([1.0, 1.0, 1.0], "at 0", 2.0), ([1.0, 1.0, 5.0], "at 9", 5.0)] {
        let instance =
            Instance::new(network.clone().with_weights(weights).unwrap(), sites.clone()).unwrap();
        let report = confirmed(&instance, Question::Budget(1.0), Engine::Auto, false);
        assert_eq!(
            (report.ids(), report.coverage().unwrap().covered),
            (&[id.to_owned()][..], covered)
        );
    }
}

/// The smaller reach ends where the larger does but for rounding, or for the margin of a reach.
#[test]
fn a_budget_buys_no_site_that_adds_nothing() {
    let network = Network::new([[0.0, 0.0], [30.0, 0.0]], [[0, 1]]).unwrap();
    for (x, radius) in [(-0.5, 20.5), (19.9, 0.1), (0.1 + 0.2, 19.7), (-0.1, 20.1)] {
        let far = Site::new("far", [25.0, 0.0], 3.0).unwrap();
        let sites = [
            Site::new("first", [0.0, 0.0], 20.0).unwrap(),
            Site::new("second", [x, 0.0], radius).unwrap(),
            far,
        ];
        let instance = Instance::new(network.clone(), sites).unwrap();
        let report = confirmed(&instance, Question::Budget(3.0), Engine::Search, false);
        assert_eq!((report.status(), report.cost()), (Status::Optimal, Some(2.0)), "{x}");
    }
}

#[test]
fn settings_that_a_question_has_no_use_for_get_a_hint() {
    let instance = Instance::from(routecover::SetCover::new([[0, 1]], [1.0, 1.0]).unwrap());
    let hints = |question, settings: &Settings| {
        questions::answer(&instance, question, settings).unwrap().hints().join("; ")
    };
    let idle =
        Settings::default().fixing(routecover::Fixing::Full).use_structure(false).allow_gaps(true);
    let of_budget = hints(Question::Budget(1.0), &idle);
    assert!(
        ["--fixing", "--no-structure", "--allow-gaps"].iter().all(|flag| of_budget.contains(flag))
    );
    assert!(hints(Question::Backup(1), &idle).starts_with("--no-structure has no effect"));
    assert_eq!(hints(Question::Cheapest, &idle), "");
    assert_eq!(hints(Question::Budget(1.0), &Settings::default()), "");
}

#[test]
#[cfg(feature = "highs")]
fn a_budget_that_leaves_no_free_site_needs_no_search() {
    use routecover::{Engine, Fixing, Instance, SetCover, Settings, Status, questions};
    let instance = Instance::from(SetCover::new([[0], [1]], [2.0, 2.0]).unwrap());
    let unaided = Settings::default().engine(Engine::Highs).fixing(Fixing::None);
    for settings in [unaided.clone(), unaided.time_limit(std::time::Duration::ZERO)] {
        let report = questions::budget(&instance, 1.0, &settings).unwrap();
        assert_eq!((report.status(), report.sites()), (Status::Optimal, &[][..]));
    }
}
