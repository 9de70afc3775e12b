//! The least radius against brute force.

use proptest::prelude::*;
use routecover::{Engine, Question, Settings, Status, questions};

use crate::budget::{is_affordable, some_budget};
use crate::random::{Demand, Dice, Sample, bits, config};
use crate::scene::{Kind, Scene};
use crate::{confirmed, engines};

pub fn at_radius(sample: &Sample, radius: f64) -> Sample {
    let mut changed = sample.clone();
    if let Demand::Routes { discs, .. } = &mut changed.demand {
        discs.iter_mut().for_each(|disc| disc.1 = radius);
    }
    changed
}

pub fn suffices(sample: &Sample, radius: f64, budget: f64) -> bool {
    at_radius(sample, radius).optimum(false).is_some_and(|cost| cost <= budget * (1.0 + 1e-12))
}

pub fn routes_sample(dice: &mut Dice) -> Sample {
    std::iter::repeat_with(|| Sample::new(dice))
        .find(|sample| matches!(sample.demand, Demand::Routes { .. }))
        .unwrap()
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn the_least_radius_is_where_brute_force_first_affords_a_cover(seed: u64) {
        let dice = &mut Dice::new(seed);
        let sample = routes_sample(dice);
        let budget = some_budget(&sample, dice);
        for engine in engines() {
            let report = confirmed(&sample.instance(), Question::LeastRadius(budget), engine, false);
            let Some(least) = report.least_radius() else {
                prop_assert!(report.status() == Status::Infeasible && !suffices(&sample, 100.0, budget));
                continue;
            };
            let chosen = bits(report.sites().iter().copied());
            prop_assert_eq!(report.status(), Status::Optimal, "{:?} at {} in {:?}", least, budget, sample);
            prop_assert!(is_affordable(&sample, chosen, budget) && least.radius - least.bound <= 1e-6 * least.radius + 1e-9);
            prop_assert!(at_radius(&sample, least.radius * (1.0 + 1e-10)).rows().iter().all(|row| row & chosen != 0));
            prop_assert!(least.bound == 0.0 || !suffices(&sample, least.bound * (1.0 - 1e-10), budget), "{least:?} at {budget} in {sample:?}");
        }
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn the_least_radius_holds_in_every_wind(seed: u64) {
        let mut scene = Scene::new(Kind::Wind, &mut Dice::new(seed));
        scene.winds.iter_mut().for_each(|wind| wind[1] = wind[1].min(0.6));
        let report = confirmed(&scene.instance(), Question::LeastRadius(3.0), Engine::Auto, false);
        prop_assert_eq!(report.status(), Status::Optimal);
        scene.fields.iter_mut().for_each(|field| field.radius = report.least_radius().map(|least| least.radius));
        let chosen = bits(report.sites().iter().copied());
        prop_assert!(scene.probes().iter().all(|probe| probe.sites & chosen != 0));
    }
}

#[test]
fn what_has_no_least_radius_is_refused_with_the_reason() {
    let mut gale = Scene::new(Kind::Wind, &mut Dice::new(1));
    gale.winds[0][1] = 1.0;
    let [glide, polygon] =
        [Kind::Glide, Kind::Polygon].map(|kind| Scene::new(kind, &mut Dice::new(1)));
    for (scene, words) in
        [(gale, "not below the airspeed"), (glide, "of a glide"), (polygon, "a reach has none")]
    {
        let error =
            questions::least_radius(&scene.instance(), 3.0, &Settings::default()).unwrap_err();
        assert!(error.message().contains(words), "{error}");
    }
}
