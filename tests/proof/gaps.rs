//! With gaps, and at hairlines, the solver and the checker keep to one definition.

use proptest::prelude::*;
use routecover::verify::{Check, verify};
use routecover::{
    Case, Earth, Instance, Network, Reach, Report, Settings, Site, Status, Wind, solve,
};

use crate::globe::Globe;
use crate::random::{Demand, Dice, Sample, bits, config};
use crate::support::*;

fn earth(vertices: &[[f64; 2]], edges: &[[usize; 2]], sites: &[([f64; 2], f64)]) -> Instance {
    discs(Network::on_earth(Earth::Wgs84, vertices, edges.iter().copied()).unwrap(), sites)
}

/// Solves, and has the checker confirm the status.
#[track_caller]
fn agreed(instance: &Instance, settings: &Settings) -> Report {
    let report = solve(instance, &settings.clone().threads(1)).unwrap();
    let verdict = verify(instance, report.certificate());
    assert_eq!(verdict.map(|verdict| verdict.status()), Ok(report.status()), "{instance:?}");
    report
}

fn allowing_gaps() -> Settings {
    Settings::default().allow_gaps(true)
}

#[test]
fn a_site_that_starts_within_the_cover_and_reaches_into_a_gap_is_missed() {
    let start = [-129.4, -5.3];
    let instances = [
        earth(&[start, [-129.1, -5.33]], &[[0, 1]], &[(start, 6_684.0), (start, 26_735.0)]),
        plane(&[[0.0, 0.0], [1e5, 0.0]], &[[0, 1]], &[([-1.0, 0.0], 1.0), ([0.0, 0.0], 5e4)]),
    ];
    for instance in instances {
        let run = |site| check(&instance, &with_gaps(claim(&instance, &[site])));
        assert_rejected(run(0), Check::Cover, "only unchosen sites reach");
        assert_accepted(run(1));
    }
}

#[test]
fn either_of_two_mirror_image_sites_is_enough() {
    let sites = [([10.005, 40.025], 1e3), ([9.995, 40.025], 1e3)];
    let meridian = earth(&[[10.0, 40.0], [10.0, 40.05]], &[[0, 1]], &sites);
    // Decimals that mirror each other in a slanted line, but for their rounding.
    let sites = [([500_300.3, 5e6 + 100.1], 300.0), ([500_100.1, 5e6 + 300.3], 300.0)];
    let slanted = plane(&[[499_000.0, 5e6 - 1e3], [501_000.0, 5e6 + 1e3]], &[[0, 1]], &sites);
    for instance in [meridian, slanted] {
        assert_eq!(agreed(&instance, &allowing_gaps()).cost(), Some(1.0));
        for site in 0..2 {
            assert_accepted(check(&instance, &with_gaps(claim(&instance, &[site]))));
        }
    }
}

#[test]
fn mirror_image_sites_at_a_crossing_do_not_fork() {
    let step = 1.0 / 64.0;
    let near = 1.0 / 512.0;
    for (east, north) in [(8.0, -30.0), (100.0, -30.0), (-77.25, 30.0), (0.0, 30.0)] {
        let ends = [[0.0, 0.0], [0.0, step], [0.0, -step], [step, 0.0], [-step, 0.0]];
        let vertices = ends.map(|[x, y]| [east + x, north + y]);
        let mut sites = vec![([east + near, north], 734.0), ([east - near, north], 734.0)];
        sites.extend(vertices[1..].iter().copied().zip([1484.0, 1484.0, 920.0, 920.0]));
        let instance = earth(&vertices, &[[0, 1], [0, 2], [0, 3], [0, 4]], &sites);
        assert_eq!(agreed(&instance, &Settings::default()).case(), Case::ForkFree);
    }
}

/// Every setting that decides which rows and cases there are.
fn agreed_every_way(instance: &Instance) -> Status {
    let statuses =
        [(false, true), (false, false), (true, true), (true, false)].map(|(gaps, structure)| {
            agreed(instance, &Settings::default().allow_gaps(gaps).use_structure(structure))
                .status()
        });
    statuses[0]
}

#[test]
fn hairlines_of_every_width_on_the_earth_are_agreed() {
    const DEGREE: f64 = 6_378_137.0 * std::f64::consts::PI / 180.0;
    for degrees in [1e-4, 0.01, 1.0] {
        for step in (-40..=40).step_by(2) {
            // Each of two rims falls this short of the middle.
            let short = f64::from(step) * 1e-8;
            let radius = (degrees * DEGREE - short) / (1.0 + 1e-9);
            let [west, middle, east] = [-degrees, 0.0, degrees].map(|x| [x, 0.0]);
            let pair = [(west, radius), (east, radius), (middle, radius / 2.0), ([0.0, 9.0], 1.0)];
            let status = agreed_every_way(&earth(&[west, east], &[[0, 1]], &pair[..2]));
            assert!(status == Status::Optimal || short > 1e-7, "{short}");
            assert!(status == Status::Infeasible || short < 3e-7, "{short}");
            agreed_every_way(&earth(&[west, east], &[[0, 1]], &pair));
            agreed_every_way(&earth(&[west, middle, east], &[[0, 1], [1, 2]], &pair[..2]));
            agreed_every_way(&earth(&[middle, west, [5.0, 5.0]], &[], &pair));
            agreed_every_way(&earth(&[middle, west], &[], &[pair[2], pair[0]]));
        }
    }
}

#[test]
fn hairlines_of_every_width_in_the_plane_are_agreed() {
    let shapes = [
        Reach::ball(1.0),
        Reach::l1(1.0),
        Reach::l_infinity(1.0),
        Reach::ellipse([1.0, 0.7], [1.0, 0.0], [0.0, 0.0]),
        Reach::polygon([[-1.0, 0.0], [0.0, -3.0], [1.0, 0.0], [0.0, 3.0]]),
    ];
    for shape in shapes.map(Result::unwrap) {
        let site = |x: f64| Site::with_reach(format!("{x}"), [x, 0.0], shape.clone()).unwrap();
        let line = |xs: &[f64], edges: &[[usize; 2]], sites: &[f64]| {
            let network =
                Network::new(xs.iter().map(|&x| [x, 0.0]), edges.iter().copied()).unwrap();
            agreed_every_way(&Instance::new(network, sites.iter().map(|&x| site(x))).unwrap())
        };
        for step in [-4000i32, -3, -1, 0, 1, 3, 4000] {
            let rim = 1.0 + 1e-9 + f64::from(step) * f64::EPSILON;
            let statuses = [
                line(&[-0.3, 2.4], &[[0, 1]], &[0.0, 2.0 * rim]),
                line(&[0.0, rim], &[[0, 1]], &[0.0]),
                line(&[0.0, rim], &[[1, 0]], &[0.0]),
                line(&[rim], &[], &[0.0]),
            ];
            let expected = if step < 0 { Status::Optimal } else { Status::Infeasible };
            assert!(step.abs() <= 2 || statuses == [expected; 4], "{step}: {statuses:?}");
        }
    }
}

/// Each side moves the disc with code of its own, and both must round alike.
#[test]
fn hairlines_in_winds_from_all_sides_are_agreed() {
    for direction in (0..=360).step_by(15).map(f64::from) {
        let (east, north) = direction.to_radians().sin_cos();
        let status = |step: i32| {
            let rim = 1.0 + 1e-9 + f64::from(step) * f64::EPSILON / 2.0;
            let point = [east, north].map(|x| x * (0.7 + rim));
            let wind = Wind::new(direction, 21.0).unwrap();
            let instance = plane(&[point], &[], &[([0.0, 0.0], 1.0)]);
            agreed(&instance.with_winds(30.0, [wind]).unwrap(), &Settings::default()).status()
        };
        let statuses: Vec<Status> = (-12..=12).map(status).collect();
        assert_eq!(
            [statuses[0], statuses[24]],
            [Status::Optimal, Status::Infeasible],
            "{direction}"
        );
    }
}

/// Drops or swaps sites in the optimal cover. The checker must reject what leaves a sample bare,
/// and decide as the exact pieces do.
fn compare_changed_covers(instance: &Instance, samples: &[u32], pieces: &[u32], dice: &mut Dice) {
    let cover = bits(agreed(instance, &allowing_gaps()).sites().iter().copied());
    let count = instance.ids().len();
    for _ in 0..6 {
        let chosen =
            cover & !(1 << dice.below(count)) | (dice.below(2) as u32) << dice.below(count);
        let sites: Vec<usize> = (0..count).filter(|site| chosen >> site & 1 == 1).collect();
        let accepted = check(instance, &with_gaps(claim(instance, &sites))).is_ok();
        let covers = |rows: &[u32]| rows.iter().all(|&row| row == 0 || row & chosen != 0);
        assert!(!accepted || covers(samples), "{sites:?} in {instance:?}");
        assert_eq!(accepted, covers(pieces), "{sites:?} in {instance:?}");
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn changed_covers_on_the_earth_are_judged_as_by_sampling(seed: u64) {
        let mut dice = Dice::new(seed);
        let globe = Globe::new(&mut dice);
        compare_changed_covers(&globe.instance(), &globe.sampled(100), &globe.as_matrix().rows(), &mut dice);
    }

    #[test]
    fn changed_covers_in_the_plane_are_judged_as_by_sampling(seed: u64) {
        let mut dice = Dice::new(seed);
        let mut sample = std::iter::repeat_with(|| Sample::new(&mut dice))
            .find(|sample| matches!(sample.demand, Demand::Routes { .. }))
            .unwrap();
        sample.required.clear();
        let Demand::Routes { vertices, edges, discs } = &mut sample.demand else { unreachable!() };
        discs.iter_mut().for_each(|disc| disc.1 /= 2.0);
        let points = edges.iter().flat_map(|ends| {
            let [a, b] = ends.map(|end| vertices[end]);
            (0..=2000).map(move |step| [0, 1].map(|k| a[k] + f64::from(step) / 2000.0 * (b[k] - a[k])))
        });
        let reaches = |p: [f64; 2], (c, r): ([f64; 2], f64)| (p[0] - c[0]).hypot(p[1] - c[1]) <= r;
        let samples: Vec<u32> = points.map(|p| bits((0..discs.len()).filter(|&j| reaches(p, discs[j])))).collect();
        compare_changed_covers(&sample.instance(), &samples, &sample.rows(), &mut dice);
    }
}
