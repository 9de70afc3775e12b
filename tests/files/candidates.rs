//! Placing candidate sites.

use routecover::io::{self, Loaded, ReadOptions};
use routecover::verify::verify_answer;
use routecover::{Certificate, ErrorKind, Question, Result, Status};

use crate::{assert_near, assert_refused, assert_says, fixture, ids, with_radius};

const BEND: &str = r#"{"format": "routecover-instance", "version": 1, "sites": [],
    "vertices": [[0, 0], [6, 0], [6, 2]], "edges": [[0, 1], [1, 2]]}"#;

fn place(routes: &str, radius: &str, how: &str) -> Result<Vec<Vec<f64>>> {
    let loaded = io::read_bytes(routes.as_bytes(), &with_radius(radius).candidates(how.parse()?))?;
    Ok(loaded.instance().sites().unwrap().iter().map(|site| site.center().to_vec()).collect())
}

#[test]
fn along_the_routes_by_count_or_spacing() {
    let expected = [
        ("4", vec![[1.0, 0.0], [3.0, 0.0], [5.0, 0.0], [6.0, 1.0]]),
        ("every:5", vec![[0.0, 0.0], [4.0, 0.0], [6.0, 2.0]]),
    ];
    for (how, points) in expected {
        let placed = place(BEND, "1", how).unwrap();
        assert_eq!(placed.len(), points.len());
        placed.iter().zip(points).for_each(|(placed, point)| assert_near(placed, point, 1e-12));
    }
}

#[test]
fn a_grid_has_exactly_its_points_that_reach_a_route() {
    let lattice = (-9..20).flat_map(|y| (-9..20).map(move |x| [x, y].map(|n| f64::from(n) / 2.0)));
    let reaches = |&[x, y]: &[f64; 2]| {
        (x - x.clamp(0.0, 6.0)).hypot(y).min((x - 6.0).hypot(y - y.clamp(0.0, 2.0))) <= 1.2
    };
    assert_eq!(
        place(BEND, "1.2", "grid:0.5").unwrap(),
        lattice.filter(reaches).collect::<Vec<_>>()
    );
    assert!(place(BEND, "1.2", "grid:1000").unwrap().len().abs_diff(1000) <= 50);
}

#[test]
fn a_grid_follows_a_route_across_the_antimeridian() {
    let route = r#"{"type": "LineString", "coordinates": [[179.9, 60], [-179.9, 60]]}"#;
    let placed = place(route, "2km", "grid:500m").unwrap();
    assert!(placed.iter().all(|point| (179.8..=180.0).contains(&point[0].abs())));
    // The route is 11.16 km long, so its reach has 57.2 km², or 229 cells.
    assert!(placed.len().abs_diff(229) <= 15, "{}", placed.len());
}

#[test]
fn too_many_or_none_are_refused() {
    for how in ["999999999", "every:1e-9", "grid:1e-9", "grid:999999999"] {
        assert_eq!(place(BEND, "1", how).unwrap_err().kind(), ErrorKind::Limit, "{how}");
    }
    assert_refused(place(BEND, "1", "0"), "places no candidates");
}

const SOUTH_WEST: &str = r#"{"type": "LineString", "coordinates": [[-70, -33], [-70.2, -33]]}"#;

fn load(routes: &str, how: &str, options: ReadOptions) -> Result<Loaded> {
    io::read_bytes(routes.as_bytes(), &options.candidates(how.parse()?))
}

fn required(loaded: &Loaded) -> Vec<&[f64]> {
    let sites = loaded.instance().sites().unwrap().iter();
    sites.filter(|site| site.is_required()).map(|site| site.center()).collect()
}

#[test]
fn an_id_names_its_place() {
    let planar = load(BEND, "every:5", with_radius("1")).unwrap();
    assert_eq!(ids(&planar), ["candidate-at-0_0", "candidate-at-4_0", "candidate-at-6_2"]);
    let grid = load(BEND, "grid:0.5", with_radius("0.6")).unwrap();
    assert_eq!(ids(&grid)[..2], ["candidate-at-0_-0.5", "candidate-at-0.5_-0.5"]);
    let on_earth = load(SOUTH_WEST, "50km", with_radius("1km")).unwrap();
    assert_eq!(ids(&on_earth), ["candidate-33.00000S-70.00000W", "candidate-33.00000S-70.20000W"]);
    // These are closer than an id can tell.
    let short = r#"{"type": "LineString", "coordinates": [[190, 0], [190.000001, 0]]}"#;
    let close = load(short, "1m", with_radius("1km")).unwrap();
    assert_eq!(ids(&close), ["candidate-0.00000N-170.00000W", "candidate-0.00000N-170.00000W#2"]);
}

#[test]
fn an_id_pins_the_same_place_at_another_radius() {
    let cases = [(BEND, ["1", "2"], "grid:0.5"), (SOUTH_WEST, ["2km", "5km"], "grid:1km")];
    for (routes, [before, after], spacing) in cases {
        for how in [spacing, "grid:50", "12"] {
            let earlier = load(routes, how, with_radius(before)).unwrap();
            let site = &earlier.instance().sites().unwrap()[7];
            let later = load(routes, how, with_radius(after).require([site.id()])).unwrap();
            let [place] = required(&later)[..] else { panic!("{how}") };
            assert_near(place, site.center().try_into().unwrap(), 1e-5);
        }
    }
    let added = load(BEND, "4", with_radius("1").require(["candidate-at-2_0.5"])).unwrap();
    assert_says(added.hints(), "so one was added there");
    let mistyped = with_radius("1km").require(["candidate-33.0000S-70.00000W"]);
    assert_refused(load(SOUTH_WEST, "4", mistyped), "no site has this id");
}

#[test]
fn a_number_still_finds_its_candidate() {
    let options = with_radius("1").require(["candidate-3,candidate-4"]).exclude(["candidate-1"]);
    let loaded = load(BEND, "4", options).unwrap();
    assert_eq!(required(&loaded), [[5.0, 0.0], [6.0, 1.0]]);
    assert_says(loaded.hints(), r#""candidate-3" is "candidate-at-5_0" in this run"#);
    assert_says(loaded.hints(), r#""candidate-1" is "candidate-at-1_0" in this run"#);
    let rest = loaded.into_instance().exclude(["candidate-2"]).unwrap();
    assert_eq!(rest.ids().collect::<Vec<_>>(), ["candidate-at-5_0", "candidate-at-6_1"]);
    assert_refused(load(BEND, "4", with_radius("1").require(["candidate-5"])), "no site has");
}

#[test]
fn certificates_of_numbered_candidates_verify() {
    let along = with_radius("3km").require(["candidate-3"]).exclude(["candidate-8"]);
    let grid = with_radius("3km").merge_twins(true);
    let runs = [
        ("along", "1km", along, Question::Cheapest),
        ("grid", "grid:2km", grid, Question::Backup(1)),
    ];
    for (name, how, options, question) in runs {
        let options = options.candidates(how.parse().unwrap());
        let loaded = io::read(fixture("candidates/route.geojson"), &options).unwrap();
        let file = fixture(&format!("candidates/{name}.certificate.json"));
        let verdict = verify_answer(loaded.instance(), question, &Certificate::read(file).unwrap());
        assert_eq!(verdict.unwrap().status(), Status::Optimal, "{name}");
    }
}
