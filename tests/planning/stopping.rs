//! A question that is stopped at once still has a valid plan and a true bound.

use std::time::Duration;

use proptest::prelude::*;
use routecover::verify::verify_answer;
use routecover::{Cancel, Instance, Network, Question, Settings, Site, Wind, questions};

use crate::random::{Dice, config};
use crate::{backup, budget, radius};

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn a_stopped_question_keeps_to_the_truth(seed: u64, by_cancel: bool) {
        let dice = &mut Dice::new(seed);
        let sample = std::iter::repeat_with(|| budget::weighty_sample(dice)).find(|sample| sample.instance().network().is_some()).unwrap();
        let instance = sample.instance();
        let cost = budget::some_budget(&sample, dice);
        let cancel = Cancel::default();
        cancel.cancel();
        let settings = if by_cancel { Settings::default().cancel(cancel) } else { Settings::default().time_limit(Duration::ZERO) };
        let answer = |question, allow_gaps| {
            let report = questions::answer(&instance, question, &settings.clone().threads(1).allow_gaps(allow_gaps)).unwrap();
            verify_answer(&instance, question, report.certificate()).unwrap_or_else(|why| panic!("{why}: {question} in {sample:?}"));
            report
        };
        let bound = answer(Question::Backup(1), true).lower_bound().unwrap();
        prop_assert!(bound <= backup::optimum(&sample, 1, true).unwrap() * (1.0 + 1e-9));
        let bound = answer(Question::Budget(cost), false).coverage().map(|coverage| coverage.bound + 1e-8);
        let most = budget::optimum(&sample, cost);
        prop_assert!(bound.is_some() == most.is_some() && bound >= most);
        let least = answer(Question::LeastRadius(cost), false).least_radius();
        prop_assert_eq!(least.is_some(), radius::suffices(&sample, 100.0, cost));
        prop_assert!(least.is_none_or(|least| least.bound == 0.0 || !radius::suffices(&sample, least.bound * (1.0 - 1e-9), cost)));
    }
}

/// A line 100 long, with a site of radius 5 at every whole number.
fn line() -> Instance {
    let network = Network::new([[0.0, 0.0], [100.0, 0.0]], [[0, 1]]).unwrap();
    let site = |x: u8| Site::new(x.to_string(), [x.into(), 0.0], 5.0).unwrap();
    Instance::new(network, (0..=100).map(site)).unwrap()
}

#[test]
fn with_no_time_every_question_has_a_greedy_plan() {
    let settings = Settings::default().time_limit(Duration::ZERO);
    let answer = |instance: &Instance, question| {
        let report = questions::answer(instance, question, &settings).unwrap();
        verify_answer(instance, question, report.certificate()).unwrap();
        report
    };
    // The optima are 10 sites, 21 sites, 30 covered and a radius of 5.
    assert!(answer(&line(), Question::Cheapest).cost().unwrap() <= 13.0);
    assert!(answer(&line(), Question::Backup(1)).cost().unwrap() <= 27.0);
    assert!(answer(&line(), Question::Budget(3.0)).coverage().unwrap().covered >= 27.0);
    assert!(answer(&line(), Question::LeastRadius(10.0)).least_radius().unwrap().radius <= 10.0);
    // Winds from all sides leave each site 4 either way, at least.
    let winds = (0..200).map(|step| Wind::new(1.8 * f64::from(step), 1.0).unwrap());
    let windy = line().with_winds(5.0, winds).unwrap();
    assert!(answer(&windy, Question::Budget(3.0)).coverage().unwrap().covered >= 21.0);
}

#[test]
fn with_no_time_a_curve_rises_with_each_budget() {
    let curve = questions::curve(&line(), &Settings::default().time_limit(Duration::ZERO)).unwrap();
    let covered: Vec<f64> = curve.points().iter().map(|point| point.coverage.covered).collect();
    assert!(covered.len() > 10 && covered.is_sorted_by(|a, b| a < b), "{covered:?}");
    assert!((covered[covered.len() - 1] - 100.0).abs() < 1e-9);
}

#[test]
fn the_gaps_of_very_many_winds_are_listed_once() {
    let network = Network::new([[0.0, 0.0], [100.0, 0.0]], [[0, 1]]).unwrap();
    let instance =
        Instance::new(network, [Site::new("middle", [50.0, 0.0], 10.0).unwrap()]).unwrap();
    let winds = (0..360).map(|from| Wind::new(f64::from(from), 1.0).unwrap());
    let report =
        routecover::solve(&instance.with_winds(5.0, winds).unwrap(), &Settings::default()).unwrap();
    // Against the wind the site reaches 8 either way.
    let gaps: Vec<_> =
        report.uncovered().iter().map(|gap| (gap.length().round(), gap.winds().len())).collect();
    assert_eq!(gaps, [(42.0, 360); 2]);
}
