//! The figures of an audit against dense sampling and brute force.

mod legs;

use proptest::prelude::*;
use routecover::verify::verify_answer;
use routecover::{
    Earth, Instance, Network, Question, Report, SetCover, Settings, Site, Spot, Status, questions,
};

use crate::is_close;
use crate::random::{Dice, config};
use crate::reach::KINDS;
use crate::scene::{Kind, Scene};

/// Audits, and has the checker confirm whether the sites cover.
#[track_caller]
fn audited(instance: &Instance, spares: usize) -> Report {
    let report = questions::audit(instance, spares, &Settings::default().threads(1)).unwrap();
    let verdict = verify_answer(instance, Question::Backup(spares), report.certificate()).unwrap();
    assert_eq!(verdict.status() == Status::Infeasible, report.status() == Status::Infeasible);
    assert_eq!(report.sites().len(), instance.ids().len());
    assert_eq!(
        report.audit().unwrap().least_depth() <= spares,
        report.status() == Status::Infeasible
    );
    report
}

fn nearest(scene: &Scene, place: [f64; 2]) -> f64 {
    scene.fields.iter().map(|field| scene.course(field.center, place).0).fold(f64::MAX, f64::min)
}

/// The spot is as far from its site as it says, and no sample of the ranges is further from all.
fn assert_worst(scene: &Scene, spot: &Spot, ranges: &[(usize, [f64; 2])]) {
    let place = [spot.place()[0], spot.place()[1]];
    assert!(is_close(spot.distance(), nearest(scene, place), 1e-9));
    assert!(is_close(
        spot.distance(),
        scene.course(scene.fields[spot.site()].center, place).0,
        1e-9
    ));
    let mut most: f64 = 0.0;
    for &(edge, [from, to]) in ranges {
        for at in (0..=200).map(|step| from + (to - from) * f64::from(step) / 200.0) {
            most = most.max(nearest(scene, scene.place(edge, at)));
        }
    }
    assert!(most <= spot.distance() * (1.0 + 1e-8) + 1e-9 * scene.scale, "{spot:?} in {scene:?}");
    assert!(spot.distance() <= most + 0.013 * scene.scale, "{spot:?} in {scene:?}");
}

fn compare_with_sampling(scene: &Scene, spares: usize) {
    let report = audited(&scene.instance(), spares);
    let audit = report.audit().unwrap();
    let probes = scene.probes();
    let depths: Vec<(usize, f64)> = probes
        .chunks(scene.winds.len().max(1))
        .map(|winds| {
            let depth = winds.iter().map(|probe| probe.sites.count_ones()).min().unwrap();
            (depth as usize, if scene.is_points() { 1.0 } else { winds[0].length })
        })
        .collect();
    let weight = |least: usize| depths.iter().filter(|d| d.0 >= least).map(|d| d.1).sum::<f64>();
    // Each end of a gap is off by up to half a probe.
    let slack = if scene.is_points() { 0.0 } else { report.uncovered().len() as f64 / 120.0 };
    let share = weight(spares + 1) / weight(0);
    assert!((audit.covered_share() - share).abs() <= slack + 1e-12, "{audit:?} in {scene:?}");

    // Samples may miss a short stretch, so a backup that just fails must show one.
    let least = audit.least_depth();
    assert!(depths.iter().all(|depth| depth.0 >= least), "{audit:?} in {scene:?}");
    let short = audited(&scene.instance(), least);
    let is_so = |gap: &routecover::Stretch| {
        let at = gap.range()[0].midpoint(gap.range()[1]);
        (0..scene.winds.len().max(1))
            .any(|wind| scene.in_reach(gap.segment(), at, wind).len() == least)
    };
    assert!(short.uncovered().iter().any(is_so), "{audit:?} in {scene:?}");

    let whole: Vec<_> = (0..scene.edges.len()).map(|edge| (edge, [0.0, 1.0])).collect();
    assert_worst(scene, audit.worst().unwrap(), &whole);
    for gap in report.uncovered() {
        assert_worst(scene, gap.worst().unwrap(), &[(gap.segment(), gap.range())]);
    }
}

/// A rectangle with a buffer, against a lattice of points.
fn compare_a_region(dice: &mut Dice) {
    let [width, height] = [dice.between(2.0, 4.0), dice.between(1.0, 3.0)];
    let buffer = dice.pick(&[0.0, 0.4]);
    let ring = vec![[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
    let network = Network::of_areas(None, [vec![ring]]).unwrap().with_buffer(buffer).unwrap();
    let radius = dice.pick(&[1.0, 1.8, 3.5]);
    let centers: Vec<[f64; 2]> = (0..3 + dice.below(5))
        .map(|_| [dice.between(-0.5, width + 0.5), dice.between(-0.5, height + 0.5)])
        .collect();
    let sites =
        centers.iter().enumerate().map(|(id, at)| Site::new(id.to_string(), at, radius).unwrap());
    let report = audited(&Instance::new(network, sites).unwrap(), 0);
    let audit = report.audit().unwrap();

    let outside = |[x, y]: [f64; 2]| (x - x.clamp(0.0, width)).hypot(y - y.clamp(0.0, height));
    let away = |[x, y]: [f64; 2]| centers.iter().map(move |at| (at[0] - x).hypot(at[1] - y));
    let nearest = |point| away(point).fold(f64::MAX, f64::min);
    let depth = |point| away(point).filter(|&distance| distance <= radius).count();
    let lattice = (0..250 * 200).map(|k| [k % 250, k / 250].map(|k| f64::from(k) * 0.02 - 0.49));
    let points: Vec<[f64; 2]> = lattice.filter(|&point| outside(point) <= buffer).collect();
    let covered = points.iter().filter(|&&point| depth(point) > 0).count();
    assert!(
        (audit.covered_share() - covered as f64 / points.len() as f64).abs() < 0.015,
        "{audit:?}"
    );
    let least = points.iter().map(|&point| depth(point)).min().unwrap();
    assert!(audit.least_depth() <= least, "{audit:?}");
    let worst = audit.worst().unwrap();
    let place = [worst.place()[0], worst.place()[1]];
    assert!(outside(place) <= buffer + 1e-9 && is_close(worst.distance(), nearest(place), 1e-9));
    assert!(points.iter().all(|&point| nearest(point) <= worst.distance() * (1.0 + 1e-6)));
    // All radii are the same, so the checker accepts a cover just above the worst distance.
    let instance = |factor: f64| {
        let sites = centers
            .iter()
            .enumerate()
            .map(|(id, at)| Site::new(id.to_string(), at, factor).unwrap());
        let ring = vec![[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]];
        Instance::new(
            Network::of_areas(None, [vec![ring]]).unwrap().with_buffer(buffer).unwrap(),
            sites,
        )
    };
    assert_eq!(
        audited(&instance(worst.distance() * (1.0 + 2e-6)).unwrap(), 0).status(),
        Status::Feasible
    );
    // The checker confirms the least depth from both sides.
    let instance = instance(radius).unwrap();
    assert_eq!(audited(&instance, audit.least_depth()).status(), Status::Infeasible);
    if let Some(spares) = audit.least_depth().checked_sub(1) {
        assert_eq!(audited(&instance, spares).status(), Status::Feasible);
    }
    for hole in report.holes() {
        assert!(is_close(hole.nearest().unwrap().distance(), nearest(hole.point()), 1e-9));
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn the_figures_agree_with_sampling(seed: u64) {
        let dice = &mut Dice::new(seed);
        for kind in KINDS {
            compare_with_sampling(&Scene::new(kind, dice), dice.pick(&[0, 0, 1]));
        }
        compare_with_sampling(&Scene::new(Kind::Wind, dice).crowded(dice), 0);
    }

    #[test]
    fn the_figures_of_a_region_agree_with_sampling(seed: u64) {
        compare_a_region(&mut Dice::new(seed));
    }

    #[test]
    fn a_matrix_has_its_empty_and_its_shortest_rows(
        rows in prop::collection::vec(prop::collection::btree_set(0..5usize, 0..5), 1..8),
    ) {
        let problem = SetCover::new(rows.iter().map(|row| row.iter().copied()), [1.0; 5]).unwrap();
        let report = audited(&problem.into(), 0);
        let audit = report.audit().unwrap();
        let covered = rows.iter().filter(|row| !row.is_empty()).count();
        prop_assert!((audit.covered_share() - covered as f64 / rows.len() as f64).abs() < 1e-12);
        prop_assert_eq!(Some(audit.least_depth()), rows.iter().map(|row| row.len()).min());
        prop_assert_eq!(audit.worst(), None);
    }
}

#[test]
fn the_least_depth_of_a_region_is_found_among_many_sites() {
    let strip = Network::new([[0.0, 0.0], [2.0, 0.3]], [[0, 1]]).unwrap().with_buffer(0.5).unwrap();
    let dice = &mut Dice::new(3);
    let centers: Vec<[f64; 2]> =
        (0..60).map(|_| [dice.between(-2.0, 4.0), dice.between(-2.0, 2.0)]).collect();
    let sites =
        centers.iter().enumerate().map(|(id, at)| Site::new(id.to_string(), at, 1.6).unwrap());
    let instance = Instance::new(strip, sites).unwrap();
    let least = audited(&instance, 0).audit().unwrap().least_depth();
    assert!(least > 5);
    let statuses = [least - 1, least].map(|spares| audited(&instance, spares).status());
    assert_eq!(statuses, [Status::Feasible, Status::Infeasible]);
}

#[test]
fn points_count_by_their_weights() {
    let homes = Network::of_points(None, [[0.0, 0.0], [1.0, 0.0], [9.0, 0.0]]).unwrap();
    let site = Site::new("clinic", [0.0, 0.0], 2.0).unwrap();
    let instance = Instance::new(homes.with_weights([1.0, 2.0, 5.0]).unwrap(), [site]).unwrap();
    assert_eq!(audited(&instance, 0).audit().unwrap().covered_share(), 0.375);
}

#[test]
fn without_sites_nothing_is_covered_and_no_point_is_worst() {
    let network = Network::new([[0.0, 0.0], [1.0, 0.0]], [[0, 1]]).unwrap();
    for network in [network.clone(), network.with_buffer(0.1).unwrap()] {
        let report = audited(&Instance::new(network, []).unwrap(), 0);
        let audit = report.audit().unwrap();
        assert!(audit.covered_share() < 0.01 && audit.worst().is_none(), "{audit:?}");
    }
}

#[test]
fn the_worst_point_is_found_where_a_whole_border_is_as_far() {
    for (earth, width) in [(None, 2.0), (Some(Earth::Wgs84), 3e3)] {
        let disc = Network::of_points(earth, [[10.0, 50.0]]).unwrap().with_buffer(width).unwrap();
        let site = Site::new("hub", [10.0, 50.0], width / 2.0).unwrap();
        let report = audited(&Instance::new(disc, [site]).unwrap(), 0);
        let audit = report.audit().unwrap();
        assert!(is_close(audit.worst().unwrap().distance(), width, 1e-6), "{audit:?}");
        assert!(is_close(audit.covered_share(), 0.25, 0.01), "{audit:?}");
    }
}

#[test]
fn the_worst_point_may_be_on_the_far_side_of_the_earth() {
    let network =
        Network::on_earth(Earth::Sphere, [[150.0, 0.0], [-110.0, 0.0]], [[0, 1]]).unwrap();
    let instance = Instance::new(network, [Site::new("base", [0.0, 10.0], 2e7).unwrap()]).unwrap();
    let report = audited(&instance, 0);
    let far = 6_371_008.8 * 170f64.to_radians();
    assert!(is_close(report.audit().unwrap().worst().unwrap().distance(), far, 1e-9));
    let rows = routecover::plan::diversions(&instance, &report).unwrap();
    assert!(is_close(rows[0].best().unwrap().distance(), far, 1e-9));
}
