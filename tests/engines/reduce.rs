//! The paper's steps (a) to (c).

use proptest::prelude::*;
use routecover::generate::{Family, Generator};
use routecover::{Fixing, Instance, SetCover, Settings, Status, reduce, solve};

use crate::agreement::sample;
use crate::random::{Dice, bits, config};
use crate::{FIXINGS, assert_optimal};

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn fixing_never_removes_a_site_of_an_optimal_cover(seed: u64, given: bool) {
        let mut dice = Dice::new(seed);
        let sample = sample(&mut dice);
        let settings = Settings::default().fixing(dice.pick(&FIXINGS)).threads(1 + dice.below(2));
        let optimum = sample.optimum(false);
        let settings = optimum.filter(|_| given).map_or(settings.clone(), |cost| settings.upper_bound(cost));
        let reduction = reduce(&sample.instance(), &settings).unwrap();
        let report = solve(reduction.instance(), &Settings::default()).unwrap();
        let Some(optimum) = optimum else {
            prop_assert_eq!((report.status(), reduction.upper_bound()), (Status::Infeasible, None));
            return Ok(());
        };
        assert_optimal(&report, optimum);
        let kept = bits(reduction.instance().ids().map(|id| id.parse::<usize>().unwrap() - 1));
        for cover in sample.covers(false).into_iter().filter(|&cover| sample.cost(cover) <= optimum * (1.0 + 1e-14)) {
            prop_assert_eq!(cover & !kept, 0, "{:?}", sample);
        }
    }
}

/// Holding a site at one is giving it a row of its own, so each F_j can be solved apart.
#[test]
fn strong_fixing_removes_every_site_that_its_own_lp_rules_out() {
    let instance = Generator::new(Family::Area, 300).seed(5).generate().unwrap();
    let optimum = solve(&instance, &Settings::default()).unwrap().cost().unwrap();
    let run = |instance: &Instance, fixing, cost| {
        reduce(instance, &Settings::default().fixing(fixing).upper_bound(cost)).unwrap()
    };
    let [rows, weak, strong] = [Fixing::None, Fixing::ReducedCost, Fixing::Full]
        .map(|fixing| run(&instance, fixing, optimum));
    let names: Vec<&str> = strong.stages().iter().map(|stage| stage.name).collect();
    assert_eq!(names, ["model", "dominated-rows", "reduced-cost", "strong-fixing"]);
    assert!(strong.instance().ids().len() < weak.instance().ids().len() && strong.is_complete());
    let matrix = routecover::structure::undominated_rows(rows.instance()).unwrap();
    for id in strong.instance().ids() {
        let own = vec![instance.ids().position(|other| other == id).unwrap()];
        let held = SetCover::new(matrix.rows().map(Vec::from_iter).chain([own]), instance.costs())
            .unwrap();
        assert!(
            run(&held.into(), Fixing::ReducedCost, 1e3).lp_bound().unwrap()
                <= optimum * (1.0 + 1e-9),
            "{id} was kept"
        );
    }
}

#[test]
fn an_upper_bound_below_the_lp_bound_is_an_error() {
    let instance = SetCover::new([[0, 1], [1, 2], [0, 2]], [1.0; 3]).unwrap().into();
    let error = reduce(&instance, &Settings::default().upper_bound(1.0)).unwrap_err();
    assert!(error.message().contains("too low"), "{error}");
}

/// Subtracting the required site's cost rounds by far more than the cheap sites' margin for ties.
#[test]
fn a_dear_required_site_does_not_round_the_optimum_away() {
    for step in 1..200 {
        let cheap = f64::from(step).sqrt() / 7.0;
        let problem = SetCover::new([[1, 2]], [1e9 * std::f64::consts::PI, cheap, cheap]).unwrap();
        let reduction =
            reduce(&Instance::from(problem).require(["1"]).unwrap(), &Settings::default()).unwrap();
        assert_eq!(reduction.instance().ids().collect::<Vec<_>>(), ["1", "2", "3"]);
    }
}
