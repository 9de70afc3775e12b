//! Every column of the table of legs against dense sampling.

use proptest::prelude::*;
use routecover::plan::{Diversion, Landing, diversions};
use routecover::{Glide, Instance, Network, Reach, Settings, Site, solve};

use super::audited;
use crate::obstacles::landscape::Landscape;
use crate::random::{Dice, config};
use crate::reach::KINDS;
use crate::scene::{Kind, Scene};

/// Samples of a row on each of its legs.
const SAMPLES: u32 = 24;

/// The height on arrival. The range through the air is the least whose disc, moved upwind, holds the point.
fn arrival(scene: &Scene, site: usize, (edge, at): (usize, f64), wind: usize) -> Option<f64> {
    let [ratio, _] = scene.glide?;
    let field = &scene.fields[site];
    let (distance, bearing) = scene.course(field.center, scene.place(edge, at));
    let [from, share] = scene.winds.get(wind).copied().unwrap_or([0.0; 2]);
    let along = distance * share * (bearing - from).to_radians().cos();
    let root = (along.powi(2) + (1.0 - share * share) * distance.powi(2)).max(0.0).sqrt();
    let range = if share == 1.0 {
        distance.powi(2) / (2.0 * along)
    } else {
        (root - along) / (1.0 - share * share)
    };
    Some(scene.altitude(edge, at) - range / ratio - field.elevation)
}

/// The mark at which each edge starts, and then the whole length.
fn marks(scene: &Scene) -> Vec<f64> {
    let mut marks = vec![0.0];
    for edge in 0..scene.edges.len() {
        marks.push(marks[edge] + scene.course(scene.place(edge, 0.0), scene.place(edge, 1.0)).0);
    }
    marks
}

/// Edges with shares, from end to end of a row.
fn samples(row: &Diversion, marks: &[f64]) -> Vec<Vec<(usize, f64)>> {
    let on_edge = |edge: usize| {
        let length = (marks[edge + 1] - marks[edge]).max(f64::MIN_POSITIVE);
        let [from, to] = row.marks().map(|mark| ((mark - marks[edge]) / length).clamp(0.0, 1.0));
        let at = |step| from + (to - from) * f64::from(step) / f64::from(SAMPLES);
        (0..=SAMPLES).map(|step| (edge, at(step))).collect()
    };
    (row.legs()[0] - 1..row.legs()[1]).map(on_edge).collect()
}

fn assert_figures(scene: &Scene, row: &Diversion, landing: Landing, marks: &[f64]) {
    let samples = samples(row, marks).concat();
    let way = |(edge, at): (usize, f64)| {
        scene.course(scene.place(edge, at), scene.fields[landing.site()].center)
    };
    let greatest = samples.iter().map(|&sample| way(sample).0).fold(0.0, f64::max);
    assert!((landing.distance() - greatest).abs() < 1e-6 * scene.scale, "{row:?} in {scene:?}");
    let is_there = |&(edge, at): &(usize, f64)| {
        let mark = marks[edge] + at * (marks[edge + 1] - marks[edge]);
        let (distance, bearing) = way((edge, at));
        let turn = (landing.bearing().unwrap() - bearing + 180.0).rem_euclid(360.0) - 180.0;
        (mark - landing.mark()).abs() + (distance - greatest).abs() < 1e-5 * scene.scale
            && turn.abs() < 1e-3
    };
    assert!(samples.iter().any(is_there), "{row:?} in {scene:?}");
    assert!((0.0..360.0).contains(&landing.bearing().unwrap()));
    let wind = row.wind().unwrap_or(0);
    let heights = samples.iter().filter_map(|&sample| arrival(scene, landing.site(), sample, wind));
    let least = heights.reduce(f64::min).map(|least| least.max(scene.glide.unwrap()[1]));
    assert_eq!(least.is_some(), landing.arrival().is_some());
    let error = least.zip(landing.arrival()).map_or(0.0, |(a, b)| (a - b).abs());
    assert!(error < 1e-5 * scene.scale, "{least:?} for {row:?} in {scene:?}");
}

fn assert_ranking(scene: &Scene, open: &[usize], row: &Diversion, (edge, at): (usize, f64)) {
    let wind = row.wind().unwrap_or(0);
    let effort = |site: usize| match arrival(scene, site, (edge, at), wind) {
        Some(height) => -height,
        None => scene.course(scene.place(edge, at), scene.fields[site].center).0,
    };
    let mut in_reach = scene.in_reach(edge, at, wind);
    in_reach.retain(|site| open.contains(site));
    in_reach.sort_by(|&a, &b| effort(a).total_cmp(&effort(b)));
    let named: Vec<usize> =
        [row.best(), row.next_best()].iter().flatten().map(Landing::site).collect();
    assert_eq!(named.len(), in_reach.len().min(2), "{at} of {row:?} in {scene:?}");
    for (&site, &best) in named.iter().zip(&in_reach) {
        assert!(in_reach.contains(&site), "{at} of {row:?} in {scene:?}");
        assert!(effort(site) - effort(best) < 3e-6 * scene.scale, "{at} of {row:?} in {scene:?}");
    }
}

fn compare_with_sampling(scene: &Scene, open: &[usize], rows: &[Diversion]) {
    let marks = marks(scene);
    let winds: Vec<&[Diversion]> = rows.chunk_by(|a, b| a.wind() == b.wind()).collect();
    assert_eq!(winds.len(), scene.winds.len().max(1));
    let sites =
        |row: &Diversion| [row.best(), row.next_best()].map(|way| way.map(|way| way.site()));
    for rows in winds {
        let last = &rows[rows.len() - 1];
        assert_eq!(
            (rows[0].marks()[0], rows[0].legs()[0], last.legs()[1]),
            (0.0, 1, scene.edges.len())
        );
        assert!((last.marks()[1] - marks[scene.edges.len()]).abs() < 1e-7 * scene.scale);
        for pair in rows.windows(2) {
            assert_eq!(pair[0].marks()[1], pair[1].marks()[0]);
            assert!(pair[1].legs()[0] - pair[0].legs()[1] <= 1);
            assert!(sites(&pair[0]) != sites(&pair[1]) || pair[0].part() != pair[1].part());
        }
    }
    for row in rows {
        let jumps = scene.edges[..row.legs()[1]].windows(2).filter(|two| two[0][1] != two[1][0]);
        assert_eq!(row.part(), 1 + jumps.count());
        let samples = samples(row, &marks);
        let ends = [samples[0][0], samples[samples.len() - 1][SAMPLES as usize]];
        for ((edge, at), end) in ends.into_iter().zip([row.start(), row.end()]) {
            assert!(scene.course(scene.place(edge, at), [end[0], end[1]]).0 < 1e-6 * scene.scale);
        }
        // At a rim itself the plain formulas may go either way.
        let is_clear =
            |on_edge: &&Vec<(usize, f64)>| on_edge[1].1 - on_edge[0].1 > 1e-6 || scene.is_points();
        for on_edge in samples.iter().filter(is_clear) {
            on_edge[1..SAMPLES as usize]
                .iter()
                .for_each(|&at| assert_ranking(scene, open, row, at));
        }
        for landing in [row.best(), row.next_best()].into_iter().flatten() {
            assert_figures(scene, row, landing, &marks);
        }
    }
}

fn table_of(instance: &Instance) -> Vec<Diversion> {
    diversions(instance, &audited(instance, 0)).unwrap()
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn every_column_agrees_with_sampling(seed: u64) {
        let dice = &mut Dice::new(seed);
        for kind in KINDS {
            let scene = Scene::new(kind, dice);
            let scene = if kind != Kind::Points && dice.below(2) == 0 { scene.in_one_line() } else { scene };
            let instance = scene.instance();
            let all: Vec<usize> = (0..scene.fields.len()).collect();
            compare_with_sampling(&scene, &all, &table_of(&instance));
            let plan = solve(&instance, &Settings::default().threads(1).allow_gaps(true)).unwrap();
            compare_with_sampling(&scene, plan.sites(), &diversions(&instance, &plan).unwrap());
        }
    }

    #[test]
    fn so_it_does_where_sites_crowd(seed: u64) {
        let dice = &mut Dice::new(seed);
        let scene = Scene::new(dice.pick(&KINDS[..3]), dice).in_one_line().crowded(dice);
        let all: Vec<usize> = (0..scene.fields.len()).collect();
        compare_with_sampling(&scene, &all, &table_of(&scene.instance()));
    }

    #[test]
    fn no_row_names_a_site_behind_terrain_or_a_zone(seed: u64) {
        let landscape = Landscape::new(&mut Dice::new(seed));
        let instance = landscape.instance();
        let rows = table_of(&instance);
        let lengths = landscape.lengths();
        for probe in landscape.probes().iter().filter(|probe| lengths[probe.edge] > 0.0) {
            let mark = lengths[..probe.edge].iter().sum::<f64>() + probe.at * lengths[probe.edge];
            let holds = |row: &&Diversion| row.wind().unwrap_or(0) == probe.wind && row.marks()[1] >= mark;
            let row = rows.iter().find(holds).unwrap();
            let id = |landing: &Landing| instance.sites().unwrap()[landing.site()].id().parse::<u32>().unwrap();
            let named: Vec<u32> = [row.best(), row.next_best()].iter().flatten().map(id).collect();
            prop_assert!(named.iter().all(|site| probe.possibly >> site & 1 == 1), "{row:?} {probe:?}");
            prop_assert!(named.len() as u32 >= probe.surely.count_ones().min(2), "{row:?} {probe:?}");
        }
    }
}

fn outline(rows: &[Diversion]) -> Vec<([f64; 2], [Option<usize>; 2])> {
    let site = |landing: Option<Landing>| landing.map(|landing| landing.site());
    let rounded = |mark: f64| (1e3 * mark).round() / 1e3;
    rows.iter()
        .map(|row| (row.marks().map(rounded), [row.best(), row.next_best()].map(site)))
        .collect()
}

#[test]
fn short_segments_merge_and_ties_and_touching_rims_cut_no_more_rows() {
    let vertices = (0..=400).map(|step| [f64::from(step) / 40.0, 0.0]);
    let network = Network::new(vertices, (0..400).map(|edge| [edge, edge + 1])).unwrap();
    let places = [[2.0, 4.0], [2.0, -4.0], [2.0, 4.0], [8.0, 4.0]];
    let sites =
        places.iter().enumerate().map(|(id, at)| Site::new(id.to_string(), at, 5.0).unwrap());
    let rows = table_of(&Instance::new(network, sites).unwrap());
    let long: Vec<_> = outline(&rows);
    assert_eq!(long, [([0.0, 5.0], [Some(0), Some(1)]), ([5.0, 10.0], [Some(3), None])]);
    assert_eq!([rows[0].legs(), rows[1].legs()], [[1, 200], [201, 400]]);
}

#[test]
fn a_high_field_is_best_only_in_the_middle_of_a_leg() {
    let network = Network::new([[-20.0, 0.0], [20.0, 0.0]], [[0, 1]]).unwrap();
    let field = |id: &str, y: f64, elevation: f64| {
        Site::with_reach(id, [0.0, y], Reach::unlimited())
            .unwrap()
            .with_elevation(elevation)
            .unwrap()
    };
    let sites = [field("hill", 0.0, 2.0), field("valley", 4.0, 0.0)];
    let instance = Instance::new(network.with_altitudes([50.0; 2]).unwrap(), sites).unwrap();
    let rows = table_of(&instance.with_glide(Glide::new(1.0).unwrap()).unwrap());
    let [hill, valley] = [[Some(0), Some(1)], [Some(1), Some(0)]];
    assert_eq!(
        outline(&rows),
        [([0.0, 17.0], valley), ([17.0, 23.0], hill), ([23.0, 40.0], valley)]
    );
}

#[test]
fn marks_run_along_each_route_and_on_through_its_parts() {
    let vertices = [0.0, 1.0, 3.0, 7.0, 9.0].map(|x| [x, 0.0]);
    let network = Network::new(vertices, [[0, 1], [4, 3], [1, 2], [3, 4]]).unwrap();
    let network =
        network.with_routes(["out", "back", "out"].map(String::from).into(), &[0, 1, 0, 2]);
    let site = Site::new("hub", [0.0, 0.0], 10.0).unwrap();
    let rows = table_of(&Instance::new(network.unwrap(), [site]).unwrap());
    let found: Vec<_> = rows
        .iter()
        .map(|row| (row.route().unwrap(), row.part(), row.legs(), row.marks()))
        .collect();
    let expected = [
        ("out", 1, [1, 2], [0.0, 3.0]),
        ("out", 2, [3, 3], [3.0, 5.0]),
        ("back", 1, [1, 1], [0.0, 2.0]),
    ];
    assert_eq!(found, expected);
}
