//! Areas and buffers against dense sampling, brute force, and ties whose answers are known.

mod ground;

use std::cell::Cell;
use std::f64::consts::PI;
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use routecover::plan::{Remedy, remedy};
use routecover::{
    Engine, Glide, Instance, Network, Question, Reach, Report, Settings, Site, Status, questions,
};

use crate::random::{Dice, bits, config};
use crate::{confirmed, is_close};
use ground::{Ground, Place, Scene};

fn solved(instance: &Instance) -> Report {
    confirmed(instance, Question::Cheapest, Engine::Search, false)
}

fn discs(discs: impl IntoIterator<Item = (Place, f64)>) -> Vec<Site> {
    (0..)
        .zip(discs)
        .map(|(id, (center, radius))| Site::new(format!("{id}"), center, radius).unwrap())
        .collect()
}

fn square(ground: Ground, side: f64) -> Vec<Place> {
    [[0.0, 0.0], [side, 0.0], [side, side], [0.0, side]].map(|[x, y]| ground.place(x, y)).into()
}

/// Every set of sites that is cheaper than the answer and passes the samples must leave a hole, which plain
/// distances confirm. So the samples' blind spots cannot hide a better cover.
#[test]
fn the_optimum_is_that_of_brute_force() {
    let counts = [(); 4].map(|()| Cell::new(0));
    let [covered, with_gaps, infeasible, with_blind_spots] = &counts;
    let trial = |seed| {
        let mut dice = Dice::new(seed);
        let has_boxes = dice.below(4) == 0;
        let scene = Scene::new(&mut dice, 10, has_boxes);
        let need = dice.pick(&[1, 1, 1, 2]);
        let allow_gaps = dice.below(2) == 0;
        let question = if need == 1 { Question::Cheapest } else { Question::Backup(1) };
        let instance = scene.instance(0..10);
        let report = confirmed(&instance, question, Engine::Search, allow_gaps);
        let rows = scene.sampled_rows(&mut dice, 1500);
        let lacks = |sites: u32, point: Place, winds: &[usize]| {
            winds
                .iter()
                .chain(&[0])
                .any(|&wind| (scene.row(point, wind) & sites).count_ones() < need)
        };
        prop_assert!(
            report
                .holes()
                .iter()
                .all(|hole| lacks(!0, hole.point(), hole.winds()) && hole.area() > 0.0)
        );
        prop_assert!(rows.iter().all(|row| row.count_ones() >= need) || !report.holes().is_empty());
        if report.status() == Status::Infeasible {
            prop_assert!(!allow_gaps && !report.holes().is_empty());
            infeasible.update(|count| count + 1);
            return Ok(());
        }
        prop_assert_eq!(report.status(), Status::Optimal);
        let passes = |sites: u32| {
            rows.iter().all(|row| (row & sites).count_ones() >= need.min(row.count_ones()))
        };
        prop_assert!(passes(bits(report.sites().iter().copied())));
        if !report.holes().is_empty() {
            with_gaps.update(|count| count + 1);
            return Ok(());
        }
        covered.update(|count| count + 1);
        let members = |sites: u32| (0..10).filter(move |site| sites >> site & 1 == 1);
        let is_cheaper = |sites: u32| {
            Some(members(sites).map(|site| scene.sites[site].cost()).sum()) < report.cost()
        };
        let required = bits(instance.required());
        for sites in (0..1 << 10)
            .filter(|&sites| sites & required == required && is_cheaper(sites) && passes(sites))
        {
            let failed =
                confirmed(&scene.instance(members(sites)), question, Engine::Search, false);
            prop_assert!(failed.holes().first().is_some_and(|hole| lacks(
                sites,
                hole.point(),
                hole.winds()
            )));
            with_blind_spots.update(|count| count + 1);
        }
        Ok(())
    };
    TestRunner::new(config(200)).run(&any::<u64>(), trial).unwrap();
    assert!(counts[..3].iter().all(|count| count.get() >= 20), "{counts:?}");
}

#[test]
fn three_rims_through_a_point_cover_it_and_a_hair_less_does_not() {
    for ground in [
        Ground::PLANE,
        Ground::on_earth([179.99, 48.0], 0.02),
        Ground::on_earth([20.0, -70.0], 3.0),
    ] {
        let radius = ground.unit();
        let corners = [10.0, 130.0, 250.0]
            .map(|bearing| ground.moved(ground.place(0.0, 0.0), bearing, radius));
        let triangle = Network::of_areas(ground.earth, [vec![corners.into()]]).unwrap();
        let instance = |share: f64| {
            Instance::new(triangle.clone(), discs(corners.map(|corner| (corner, share * radius))))
                .unwrap()
        };
        assert_eq!(solved(&instance(1.0)).cost(), Some(3.0));
        let short = instance(1.0 - 1e-6);
        let report = solved(&short);
        assert_eq!(
            (report.status(), report.uncovered().len(), report.holes().len()),
            (Status::Infeasible, 0, 1)
        );
        // The hole is a triangle whose sides lie that far from its middle.
        assert!(
            is_close(report.uncovered_area() / (1e-6 * radius).powi(2), 27f64.sqrt(), 0.03),
            "{report:?}"
        );
        assert_eq!(remedy(&short, &report).unwrap(), Some(Remedy::Radius(radius)));
    }
}

#[test]
fn rims_may_touch_each_other_and_the_border_and_pass_through_corners() {
    let area = Network::of_areas(None, [vec![square(Ground::PLANE, 6.0)]]).unwrap();
    // Each disc is drawn round one square of a lattice: four meet at each inner corner, and opposite ones touch.
    let lattice = |share: f64| {
        let centers = (0..9).map(|at| [at % 3, at / 3].map(|line| f64::from(2 * line + 1)));
        Instance::new(area.clone(), discs(centers.map(|center| (center, share * 2f64.sqrt()))))
            .unwrap()
    };
    assert_eq!(solved(&lattice(1.0)).cost(), Some(9.0));
    assert_eq!(solved(&lattice(1.0 - 1e-6)).holes().len(), 16);
    for ground in [Ground::PLANE, Ground::on_earth([5.0, 89.99], 0.02)] {
        let [center, radius] = [ground.place(0.0, 0.0), [ground.unit(); 2]];
        let status = |width: f64| {
            let point =
                Network::of_points(ground.earth, [center]).unwrap().with_buffer(width).unwrap();
            solved(&Instance::new(point, discs([(center, radius[0])])).unwrap()).status()
        };
        assert_eq!(
            [1.0, 1.0 + 1e-6].map(|share| status(share * radius[0])),
            [Status::Optimal, Status::Infeasible]
        );
    }
}

#[test]
fn polygon_reaches_that_share_sides_leave_no_hole() {
    let tile = |id: usize, inset: f64| {
        let [x, y] = [id % 2, id / 2].map(|line| 3.0 * line as f64);
        let ring = square(Ground::PLANE, 3.0 - inset)
            .into_iter()
            .map(|corner| [x + corner[0], y + corner[1]]);
        Site::with_reach(id.to_string(), [x, y], Reach::area([vec![ring.collect()]]).unwrap())
            .unwrap()
    };
    let area = Network::of_areas(None, [vec![square(Ground::PLANE, 6.0)]]).unwrap();
    let report = |inset| {
        solved(
            &Instance::new(
                area.clone(),
                [tile(0, inset), tile(1, 0.0), tile(2, 0.0), tile(3, 0.0)],
            )
            .unwrap(),
        )
    };
    assert_eq!(report(0.0).cost(), Some(4.0));
    assert!(is_close(report(0.01).uncovered_area(), 9.0 - 2.99 * 2.99, 0.01));
    assert!(is_close(report(1e-6).uncovered_area(), 6e-6, 0.02));
}

#[test]
fn a_hole_has_its_outline_and_its_area() {
    for ground in [Ground::PLANE, Ground::on_earth([-0.2, 50.0], 0.05)] {
        let (center, radius) = (ground.place(4.0, 4.0), ground.unit());
        let disc =
            Network::of_points(ground.earth, [center]).unwrap().with_buffer(3.0 * radius).unwrap();
        let instance =
            Instance::new(disc, discs([(ground.moved(center, 40.0, radius), radius)])).unwrap();
        let report = solved(&instance);
        let [hole] = report.holes() else { panic!("{} holes", report.holes().len()) };
        assert!(is_close(hole.area(), 8.0 * PI * radius * radius, 1e-3), "{}", hole.area());
        assert_eq!(hole.rings().len(), 2);
        assert_eq!(remedy(&instance, &report).unwrap(), Some(Remedy::Radius(4.0 * radius)));
    }
}

#[test]
fn the_least_radius_of_a_square_is_known() {
    let area = Network::of_areas(None, [vec![square(Ground::PLANE, 4.0)]]).unwrap();
    let centers = (0..25).map(|at| [at % 5, at / 5].map(f64::from));
    let instance = Instance::new(area, discs(centers.map(|center| (center, 1.0)))).unwrap();
    for (budget, square) in [(1.0, 8f64), (2.0, 5.0), (4.0, 2.0), (25.0, 0.5)] {
        let report = confirmed(&instance, Question::LeastRadius(budget), Engine::Search, false);
        assert_eq!(report.status(), Status::Optimal);
        assert!(is_close(report.least_radius().unwrap().radius, square.sqrt(), 2e-6), "{budget}");
    }
}

#[test]
fn with_no_time_there_is_still_a_true_cover() {
    let area = Network::of_areas(None, [vec![square(Ground::PLANE, 30.0)]]).unwrap();
    let centers = (0..961).map(|at| [at % 31, at / 31].map(f64::from));
    let instance = Instance::new(area, discs(centers.map(|center| (center, 2.2)))).unwrap();
    let report =
        routecover::solve(&instance, &Settings::default().time_limit(Duration::ZERO)).unwrap();
    assert_eq!(
        routecover::verify::verify(&instance, report.certificate()).unwrap().status(),
        Status::Feasible
    );
}

#[test]
fn what_does_not_combine_is_refused_by_name() {
    let corridor =
        Network::new([[0.0, 0.0], [4.0, 0.0]], [[0, 1]]).unwrap().with_buffer(1.0).unwrap();
    let instance = Instance::new(corridor.clone(), discs([([2.0, 0.0], 9.0)])).unwrap();
    let settings = Settings::default();
    let ellipse = Site::with_reach(
        "oval",
        [0.0; 2],
        Reach::ellipse([9.0, 8.0], [1.0, 0.0], [0.0; 2]).unwrap(),
    );
    let refusals = [
        ("budget", questions::budget(&instance, 1.0, &settings).err()),
        ("curve", questions::curve(&instance, &settings).err()),
        ("reducing", routecover::reduce(&instance, &settings).err()),
        ("glide", instance.clone().with_glide(Glide::new(9.0).unwrap()).err()),
        ("ellipse", Instance::new(corridor, ellipse).err()),
    ];
    for (name, error) in refusals {
        let message = error.unwrap().to_string();
        assert!(message.contains(name) && message.contains("areas or a buffer"), "{message}");
    }
}

#[test]
fn a_ring_that_is_open_or_crosses_itself_or_holds_a_pole_is_refused_with_its_place() {
    let bow_tie =
        Network::of_areas(None, [vec![vec![[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]]]]);
    let cap = Network::of_areas(
        Some(routecover::Earth::Wgs84),
        [vec![vec![[0.0, 80.0], [120.0, 80.0], [-120.0, 80.0]]]],
    );
    let open = Ground::PLANE
        .network(square(Ground::PLANE, 1.0), vec![[0, 1], [1, 2], [2, 3]])
        .with_areas([[0, 1, 2]]);
    for (words, network) in [
        ("at (1, 1)", bow_tie),
        ("(0, 80) goes around a pole", cap),
        ("not closed at (0, 1)", open),
    ] {
        let message = network.unwrap_err().to_string();
        assert!(message.contains(words) && message.contains("area 0"), "{message}");
    }
}

#[test]
fn a_hole_in_an_area_stays_one_however_far_it_is_from_the_first_corner() {
    let outer = [
        [-170.0, 0.0],
        [-60.0, 0.0],
        [50.0, 0.0],
        [160.0, 0.0],
        [160.0, 5.0],
        [50.0, 5.0],
        [-60.0, 5.0],
        [-170.0, 5.0],
    ];
    let lake = vec![[150.0, 1.0], [151.0, 1.0], [151.0, 2.0], [150.0, 2.0]];
    for first in 0..outer.len() {
        let ring = outer.into_iter().cycle().skip(first).take(outer.len()).collect();
        let area =
            Network::of_areas(Some(routecover::Earth::Wgs84), [vec![ring, lake.clone()]]).unwrap();
        let band = vec![[-179.0, -9.0], [179.0, -9.0], [179.0, 20.0], [-179.0, 20.0]];
        let island = vec![[150.2, 1.2], [150.8, 1.2], [150.8, 1.8], [150.2, 1.8]];
        let site = Site::with_reach("band", [0.0; 2], Reach::area([vec![band, island]]).unwrap());
        assert_eq!(
            solved(&Instance::new(area, site).unwrap()).status(),
            Status::Optimal,
            "{first}"
        );
    }
}

#[test]
fn a_backup_is_found_among_many_reaches_that_share_the_border() {
    let area = Network::of_areas(None, [vec![square(Ground::PLANE, 6.0)]]).unwrap();
    let clipped = |id: usize| {
        let top = 6.0 + id as f64;
        let reach = Reach::area([vec![vec![[0.0, 0.0], [6.0, 0.0], [6.0, top], [0.0, top]]]]);
        Site::with_reach(id.to_string(), [1.0; 2], reach.unwrap()).unwrap()
    };
    let instance = Instance::new(area, (0..40).map(clipped)).unwrap();
    assert_eq!(confirmed(&instance, Question::Backup(5), Engine::Search, false).cost(), Some(6.0));
}

#[test]
fn a_box_on_the_equator_and_a_thin_spike_are_one_hole_each() {
    let ground = Ground::on_earth([0.0; 2], 1.0);
    let spike = vec![[0.3, 0.3], [0.35, 0.32], [0.3, 0.3000001]];
    for ring in [square(ground, 3.0), spike] {
        let area = Network::of_areas(ground.earth, [vec![ring]]).unwrap();
        assert_eq!(
            solved(&Instance::new(area, discs([([20.0; 2], 1e4)])).unwrap()).holes().len(),
            1
        );
    }
}

#[test]
fn a_least_radius_near_the_limit_is_found() {
    let area =
        Network::of_areas(Some(routecover::Earth::Sphere), [vec![square(Ground::PLANE, 1.0)]])
            .unwrap();
    let instance = Instance::new(area, discs([([-79.0, 0.5], 1.0)])).unwrap();
    let report = confirmed(&instance, Question::LeastRadius(1.0), Engine::Search, false);
    assert!(is_close(report.least_radius().unwrap().radius, 80.0 * 111_195.0, 1e-3));
}

#[test]
fn the_least_radius_of_one_buffered_point_in_a_wind_is_known() {
    let disc = Network::of_points(None, [[1.0, 0.0]]).unwrap().with_buffer(0.25).unwrap();
    let instance = Instance::new(disc, discs([([1.0, 0.0], 9.0)])).unwrap();
    let instance = instance.with_winds(10.0, [routecover::Wind::new(125.0, 2.5).unwrap()]).unwrap();
    let report = confirmed(&instance, Question::LeastRadius(1.0), Engine::Search, false);
    assert!(is_close(report.least_radius().unwrap().radius, 1.0 / 3.0, 2e-6));
}
