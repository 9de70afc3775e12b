//! Heights above the ground, and elevations that the terrain gives.

use proptest::prelude::*;
use routecover::Result;
use routecover::io::{Candidates, Loaded, ReadOptions};
use serde_json::json;

use crate::saved::load;
use crate::terrain::{folder, over};
use crate::{assert_refused, assert_says, ids, seeded};

/// The ground is 100 m at 10° E and 300 m at 10.2°, with a ridge of 700 m between them.
const RIDGE: &str =
    "ncols 4 nrows 2 xllcenter 10 yllcenter 49.95 cellsize 0.1 100 700 300 300 100 700 300 300";
const FIELD: &str = "id,lon,lat\na,10,50\n";

fn read(routes: &str, sites: &str, more: impl Fn(ReadOptions) -> ReadOptions) -> Result<Loaded> {
    let folder = folder(&[("ridge.asc", RIDGE), ("ridge.prj", "EPSG:4326")]);
    load(routes, &[sites], more(over(folder.path())))
}

/// The altitude of a route from west to east at 10°, 10.1° and 10.2° E.
fn profile(routes: &str, more: fn(ReadOptions) -> ReadOptions) -> [f64; 3] {
    let loaded = read(routes, FIELD, more).unwrap();
    let network = loaded.instance().network().unwrap();
    let vertices: Vec<[f64; 2]> =
        network.vertices().zip(network.altitudes().unwrap()).map(|(at, &z)| [at[0], z]).collect();
    [10.0, 10.1, 10.2].map(|x| {
        let mut legs = network.edges().map(|edge| edge.map(|vertex| vertices[vertex]));
        let [a, b] = legs.find(|[a, b]| a[0] <= x && x <= b[0] && a[0] < b[0]).unwrap();
        (a[1] + (b[1] - a[1]) * (x - a[0]) / (b[0] - a[0])).round()
    })
}

/// At 50 m above the ground at both ends.
const STRAIGHT: [f64; 3] = [150.0, 250.0, 350.0];
const FOLLOWED: [f64; 3] = [150.0, 749.0, 350.0];

fn kml(geometry: &str, mode: &str, coordinates: &str) -> String {
    format!(
        "<{geometry}><altitudeMode>{mode}</altitudeMode><coordinates>{coordinates}</coordinates></{geometry}>"
    )
}

fn placemarks(geometries: &[String]) -> String {
    format!("<kml><Placemark>{}</Placemark></kml>", geometries.join("</Placemark><Placemark>"))
}

/// From home at 10° E it takes off to 50 m in one frame, and flies to 10.2° at a height in another.
fn mission(firmware: u32, home: f64, frames: [u32; 2], height: f64) -> String {
    let item = |command, frame, x, z| json!({"command": command, "frame": frame, "params": [0, 0, 0, 0, 50, x, z]});
    let items = [item(22, frames[0], 10.0, 50.0), item(16, frames[1], 10.2, height)];
    let mission = json!({"firmwareType": firmware, "vehicleType": 2, "items": items, "plannedHomePosition": [50, 10, home]});
    json!({"fileType": "Plan", "mission": mission}).to_string()
}

fn dji(mode: &str, take_off: &str) -> String {
    let point = |x| {
        format!(
            "<Placemark><Point><coordinates>{x},50</coordinates></Point><wpml:executeHeight>50</wpml:executeHeight></Placemark>"
        )
    };
    format!(
        r#"<kml xmlns:wpml="http://www.dji.com/wpmz/1.0.2"><Document><wpml:missionConfig>{take_off}</wpml:missionConfig>
        <Folder><wpml:executeHeightMode>{mode}</wpml:executeHeightMode>{}{}</Folder></Document></kml>"#,
        point(10.0),
        point(10.2)
    )
}

const LINE_AGL: &str = "name,height_agl_m,wkt\nr,50,\"LINESTRING (10 50, 10.2 50)\"\n";

#[test]
fn a_route_follows_the_ground_only_where_its_aircraft_does() {
    let relative = kml("LineString", "relativeToGround", "10,50,50 10.2,50,50");
    for (routes, expected) in [
        (placemarks(&[relative]), STRAIGHT),
        (LINE_AGL.into(), FOLLOWED),
        (mission(3, 100.0, [3, 10], 50.0), FOLLOWED),
        (mission(3, 100.0, [10, 0], 350.0), STRAIGHT),
        (mission(12, 100.0, [10, 10], 50.0), STRAIGHT),
        (
            "QGC WPL 110\n0 1 0 16 0 0 0 0 50 10 150 1\n1 0 10 16 0 0 0 0 50 10.2 50 1\n".into(),
            FOLLOWED,
        ),
        (dji("aboveGroundLevel", ""), STRAIGHT),
        (dji("realTimeFollowSurface", ""), FOLLOWED),
    ] {
        assert_eq!(profile(&routes, |options| options), expected, "{routes}");
        let without = load(
            &routes,
            &["id,lon,lat,ele\na,10,50,9\n"],
            ReadOptions::default().glide_ratio(9.0),
        );
        assert_refused(without, "an elevation model with --terrain");
    }
    let joined: fn(ReadOptions) -> ReadOptions = |options| options.waypoints(true);
    assert_eq!(profile("lon,lat,alt_agl\n10,50,50\n10.2,50,50\n", joined), STRAIGHT);
    assert_eq!(profile("lon,lat,altitude above ground\n10,50,50\n10.2,50,50\n", joined), STRAIGHT);
    let open = "lon,lat,ground_altitude\n10,50,50\n10.2,50,50\n";
    assert_refused(read(open, FIELD, joined), "may hold the height of the ground");
    let mixed = "lon,lat,altitude,altitudeMode\n10,50,150,absolute\n10.2,50,50,relativeToGround\n";
    assert_eq!(profile(mixed, joined), STRAIGHT);
    assert_refused(read(&mixed.replace("absolute", "3"), FIELD, joined), "mode \"3\" is unknown");
    let straight = profile(LINE_AGL, |options| options.edges(routecover::io::Edges::Straight));
    assert!((0..3).all(|k| (straight[k] - FOLLOWED[k]).abs() <= 1.0), "{straight:?}");
}

#[test]
fn each_part_of_a_placemark_has_its_own_mode() {
    let parts =
        [("relativeToGround", "10,50,50 10.1,50,50"), ("absolute", "10.1,50,750 10.2,50,350")];
    let parts = parts.map(|(mode, line)| kml("LineString", mode, line)).concat();
    let routes = placemarks(&[format!("<MultiGeometry>{parts}</MultiGeometry>")]);
    assert_eq!(profile(&routes, |options| options), [150.0, 750.0, 350.0]);
    assert_refused(
        read(&routes.replace("absolute", "clampToGround"), FIELD, |o| o),
        "on the ground",
    );
}

#[test]
fn a_launch_point_without_an_altitude_is_on_the_ground() {
    let take_off = "<wpml:takeOffRefPoint>50,10,0</wpml:takeOffRefPoint>";
    for routes in [mission(3, 0.0, [3, 3], 50.0), dji("relativeToStartPoint", take_off)] {
        assert_eq!(profile(&routes, |options| options), [150.0; 3]);
        assert_eq!(profile(&routes, |o| o.launch_elevation("120".parse().unwrap())), [170.0; 3]);
    }
    assert_refused(read(&dji("relativeToStartPoint", ""), FIELD, |o| o), "--launch-elevation");
}

#[test]
fn a_launch_point_far_from_the_ground_gets_a_hint() {
    let hints =
        |home| read(&mission(3, home, [3; 2], 900.0), FIELD, |all| all).unwrap().hints().join("\n");
    assert!(hints(400.0).contains("the launch point is at 400 m, but its ground at 100 m"));
    assert!(!hints(120.0).contains("launch point"));
}

#[test]
fn unknown_ground_under_a_height_above_it_is_an_error() {
    assert_refused(read(&LINE_AGL.replace("10.2", "10.4"), FIELD, |o| o), "(10.400000, 50.000000)");
    let folder =
        folder(&[("void.asc", RIDGE.replace("700", "-9999")), ("void.prj", "EPSG:4326".into())]);
    assert_refused(
        load(LINE_AGL, &[FIELD], over(folder.path())),
        "which the terrain does not have",
    );
}

const HIGH: &str = r#"{"type": "LineString", "coordinates": [[10, 50, 2000], [10.2, 50, 2000]]}"#;

fn elevations(loaded: &Loaded) -> Vec<f64> {
    loaded
        .instance()
        .sites()
        .unwrap()
        .iter()
        .map(|site| site.elevation().unwrap().round())
        .collect()
}

#[test]
fn a_site_without_an_elevation_takes_the_grounds_or_is_left_out() {
    let sites = "id,lon,lat,elevation_m\na,10,50,110\nb,10.05,50,\nout,11,50,\nknown,11,50.1,5\n";
    let loaded = read(HIGH, sites, |options| options).unwrap();
    assert_eq!(
        (ids(&loaded), elevations(&loaded)),
        (vec!["a", "b", "known"], vec![110.0, 400.0, 5.0])
    );
    assert_says(loaded.hints(), "where the ground is unknown: \"out\"");
    assert!(!loaded.hints().concat().contains("from the ground"));
    assert_refused(read(HIGH, sites, |options| options.require(["out"])), "it is required");

    let placed =
        read(HIGH, FIELD, |options| options.candidates(Candidates::AlongRoutes(1))).unwrap();
    assert_eq!(elevations(&placed), [100.0, 700.0]);
    for (sites, expected) in [
        ("id,lon,lat,elevation_agl_m\nroof,10,50,20\n".into(), vec![120.0]),
        ("RALLY 50 10.2 60\n".into(), vec![300.0]),
        (
            placemarks(
                &["clampToGround", "relativeToGround", "absolute"]
                    .map(|mode| kml("Point", mode, "10,50,90")),
            ),
            vec![100.0, 190.0, 90.0],
        ),
    ] {
        assert_eq!(
            elevations(&read(HIGH, &sites, |options| options).unwrap()),
            expected,
            "{sites}"
        );
    }
}

#[test]
fn elevations_far_from_the_ground_get_a_hint() {
    let hints = |[a, b]: [u32; 2]| {
        let sites = format!("id,lon,lat,ele\na,10,50,{a}\nb,10.2,50,{b}\n");
        read(HIGH, &sites, |options| options).unwrap().hints().to_vec()
    };
    assert_says(&hints([100, 0]), "1 site is more than 30 m from the ground (\"b\")");
    assert_says(&hints([330, 980]), "the elevations look like feet");
    assert_says(&hints([30, 92]), "the terrain's heights look like feet");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_followed_leg_is_never_too_high_and_at_most_2_m_too_low(
        posts in prop::collection::vec(0..80u32, 64),
        [ax, ay, bx, by] in prop::array::uniform4(0.0..210.0),
    ) {
        let posts: String = posts.iter().map(|post| format!("{post} ")).collect();
        let grid = format!("ncols 8 nrows 8 xllcenter 0 yllcenter 0 cellsize 30 {posts}");
        let folder = folder(&[("rough.asc", grid)]);
        let routes = format!("agl,wkt\n50,\"LINESTRING ({ax} {ay}, {bx} {by})\"\n");
        let loaded = load(routes, &["id,x,y\na,9,9\n"], over(folder.path()).planar(true)).unwrap();
        let (network, terrain) = (loaded.instance().network().unwrap(), loaded.instance().terrain().unwrap());
        let vertices: Vec<&[f64]> = network.vertices().collect();
        for ([a, b], step) in network.edges().flat_map(|edge| (0..=50).map(move |step| (edge, step))) {
            let between = |a: f64, b: f64| a + (b - a) * f64::from(step) / 50.0;
            let ground = terrain.height([0, 1].map(|k| between(vertices[a][k], vertices[b][k]))).unwrap();
            let altitudes = network.altitudes().unwrap();
            let low = ground.unwrap() + 50.0 - between(altitudes[a], altitudes[b]);
            prop_assert!((-1e-3..=2.0).contains(&low), "{low} m too low");
        }
    }
}
