//! A flag that has no effect is refused, or gets a hint.

use crate::{Desk, MATRIX, THREE_SITES, assert_has};

const ROUTE: &str = r#"{"type": "Feature", "properties": {"load": 2},
    "geometry": {"type": "LineString", "coordinates": [[10, 50, 900], [10.1, 50, 900]]}}"#;
const AREA: &str =
    r#"{"type": "Polygon", "coordinates": [[[9, 49], [11, 49], [10, 51], [9, 49]]]}"#;
const SITES: &str = "id,lon,lat,radius_km,rent,elevation_m\na,10.05,50,9,3,100\n";
const ENDS: &str = "from,to\na,b\n";
const TWO_SITES: &str = "id,lon,lat,radius_km\na,10,50,9\nb,10.1,50,9\n";
const POINTS: &str = "flight,lon,lat\nA,10,50\nA,10.1,50\n";
const MISSION: &str = "QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t50\t10\t0\t1\n\
    1\t0\t3\t16\t0\t0\t0\t0\t50\t10.1\t900\t1\n";

fn desk() -> Desk {
    let desk = Desk::with_sites(&THREE_SITES).with("matrix.txt", MATRIX);
    std::fs::write(desk.path().join("latin.csv"), b"id,lon,lat,radius_km\n\xe9,10.05,50,9\n")
        .unwrap();
    desk.with("route.geojson", ROUTE)
        .with("area.geojson", AREA)
        .with("sites.csv", SITES)
        .with("ends.csv", ENDS)
        .with("two.csv", TWO_SITES)
        .with("points.csv", POINTS)
        .with("mission.waypoints", MISSION)
}

/// The command line, with a short name for the usual input.
fn line(short: &str) -> String {
    short.replace("GIS", "route.geojson --sites sites.csv")
}

#[test]
fn a_flag_without_effect_gets_a_hint_and_changes_nothing() {
    let desk = desk();
    for (rest, idle) in [
        ("solve in.json", "--backup 0"),
        ("solve in.json --curve", "--allow-gaps"),
        ("solve in.json --budget 2", "--allow-gaps"),
        ("solve in.json -o out.csv", "--rally-altitude 80m"),
        ("solve GIS -o out.csv", "--background area.geojson"),
        ("solve in.json", "--edges straight"),
        ("solve in.json", "--planar"),
        ("solve in.json", "--encoding windows-1250"),
        ("solve in.json", "--decimal comma"),
        ("solve matrix.txt", "--planar"),
        ("solve matrix.txt", "--encoding windows-1250"),
        ("solve matrix.txt --json", "--details"),
        ("solve GIS", "--weight-column load"),
        ("solve GIS --budget 1 --least-radius", "--weight-column load"),
        ("reduce GIS", "--weight-column load"),
        ("explain GIS", "--weight-column load"),
        ("convert GIS -o out.mps", "--weight-column load"),
        ("solve GIS --cost 2", "--cost-column rent"),
        ("solve GIS", "--encoding windows-1250"),
        ("solve GIS", "--x-column east --y-column north"),
        ("solve GIS --planar --radius 1", "--edges straight"),
        ("solve GIS --glide-ratio 30", "--launch-elevation 100m"),
        ("solve GIS --glide-ratio 30 --altitude 900m", "--height-unit ft"),
        ("solve GIS --candidates 3 --budget 1 --least-radius", "--candidate-radius 1km"),
        ("solve route.geojson --candidates 3 --radius 5km", "--id-column code"),
        ("solve route.geojson --candidates 3 --radius 5km", "--sites-crs EPSG:32632"),
        ("solve route.geojson --candidates 3 --radius 5km", "--decimal comma"),
        ("solve route.geojson --candidates 3 --candidate-radius 5km", "--radius 1km"),
        (
            "solve route.geojson --sites area.geojson --reach polygon --candidates 3 --candidate-radius 5km",
            "--radius 1km",
        ),
        ("solve ends.csv --sites two.csv", "--routes-crs EPSG:32632"),
        ("solve points.csv --sites sites.csv --route-column flight", "--waypoints"),
        ("solve points.csv --sites sites.csv --cover points", "--edges straight"),
        ("explain --example list", "--allow-gaps"),
        ("explain --example list", "--output list.svg"),
    ] {
        let (plain, quiet) = desk.run(&line(rest), 0);
        let (text, hints) = desk.run(&line(&format!("{rest} {idle}")), 0);
        let flag = format!("hint: {}", idle.split(' ').next().unwrap());
        let is_hint = |hint: &str| hint.starts_with(&flag) && hint.contains("has no effect");
        assert_eq!(hints.lines().filter(|hint| is_hint(hint)).count(), 1, "{rest} {idle}: {hints}");
        assert!(!quiet.contains("no effect"), "{rest}: {quiet}");
        assert_eq!(text.lines().next(), plain.lines().next(), "{rest} {idle}");
    }
}

#[test]
fn a_flag_with_an_effect_gets_no_such_hint() {
    let desk = desk();
    for rest in [
        "solve GIS --budget 1 --weight-column load",
        "solve GIS --background latin.csv --encoding windows-1250 -o out.svg",
        "solve GIS --curve --weight-column load",
        "convert GIS --weight-column load -o out.json",
        "solve GIS --rally-altitude 80m -o out.csv -o out.ral",
        "solve GIS --cost-column rent --x-column lon --y-column lat --decimal point --edges straight",
        "solve GIS --glide-ratio 90 --height-unit ft --allow-gaps",
        "solve GIS --candidates 3 --candidate-radius 1km --radius 9km --details --json",
        "solve route.geojson --sites latin.csv --encoding windows-1250",
        "solve mission.waypoints --sites sites.csv --glide-ratio 30 --launch-elevation 400m",
        "solve matrix.txt --details",
    ] {
        let (_, hints) = desk.run(&line(rest), 0);
        assert!(!hints.contains("no effect"), "{rest}: {hints}");
    }
}

#[test]
fn a_flag_that_cannot_apply_is_refused_by_name() {
    let desk = desk();
    for (rest, flag) in [
        ("solve in.json --id-column id", "--id-column"),
        ("solve in.json --crs EPSG:4326", "--crs"),
        ("solve in.json --earth sphere", "--earth"),
        ("solve in.json --edges geodesic", "--edges geodesic"),
        ("solve matrix.txt --background area.geojson", "--background"),
        ("solve matrix.txt --radius 1", "--radius"),
        ("solve matrix.txt --lon-column x --lat-column y", "--x-column"),
        ("solve GIS --planar --earth sphere", "--earth cannot be used with --planar"),
        ("solve GIS --candidate-radius 1km", "--candidate-radius needs --candidates"),
        ("solve GIS --margin 50m", "--margin"),
        ("solve GIS --airspeed 60kt", "--airspeed"),
        (
            "solve route.geojson --sites area.geojson --reach polygon --radius 1km",
            "--reach polygon",
        ),
        ("explain --example path --radius 1", "--radius"),
    ] {
        assert_has(&desk.run(&line(rest), 2).1, &["error:", flag]);
    }
}
