//! What a map shows besides the plan: backgrounds, names and the reach.

use serde_json::{Value, json};

use crate::{Desk, assert_has};

const SOLVE: &str = "solve route.csv --sites sites.csv --radius 5km";

fn desk() -> Desk {
    Desk::new()
        .with("route.csv", "name,wkt\nMain line,\"LINESTRING (9 50, 9.1 50)\"\n")
        .with("sites.csv", "id,lon,lat,elevation_m\nhub,9.05,50.01,100\n")
}

fn collection(geometries: Value) -> Value {
    let feature = |geometry| json!({"type": "Feature", "properties": {}, "geometry": geometry});
    let features: Vec<Value> = geometries.as_array().unwrap().iter().map(feature).collect();
    json!({"type": "FeatureCollection", "features": features})
}

/// The paths of each group of a layer.
fn groups<'a>(map: &'a str, layer: &str) -> Vec<&'a str> {
    let start = format!("<g data-layer=\"{layer}\"");
    let groups = map.split(&start).skip(1).map(|rest| rest.split("</g>").next().unwrap());
    groups.map(|group| group.split_once('\n').unwrap().1).collect()
}

#[test]
fn a_background_lies_under_the_routes_and_changes_nothing_else() {
    let town = collection(json!([
        {"type": "Polygon", "coordinates": [[[9, 49.99], [9.1, 49.99], [9.1, 50.02], [9, 49.99]]]},
        {"type": "LineString", "coordinates": [[8, 50.02], [10, 50.02]]},
        {"type": "Point", "coordinates": [9, 50]},
        {"type": "Point", "coordinates": [9, 500]},
    ]));
    let desk = desk().with("town.geojson", &town.to_string());
    let line = format!("{SOLVE} --background town.geojson -o a.svg -o a.html --certificate a.json");
    let (_, notes) = desk.run(&line, 0);
    assert_has(&notes, &["3 features for the background", "leaves out", "feature 4"]);
    desk.run(&format!("{SOLVE} -o b.svg --certificate b.json"), 0);
    assert_eq!(desk.read("a.json"), desk.read("b.json"));
    assert_eq!(groups(&desk.read("a.svg"), "routes"), groups(&desk.read("b.svg"), "routes"));
    for map in ["a.svg", "a.html"].map(|name| desk.read(name)) {
        assert_eq!((groups(&map, "background-0").len(), map.matches(">town<").count()), (3, 1));
        assert!(map.rfind("<g data-layer=\"background") < map.find("<g data-layer=\"reaches"));
    }
}

#[test]
fn each_background_has_its_own_coordinate_system() {
    let mut utm = collection(json!([{"type": "Point", "coordinates": [500_000, 5_538_630.7]}]));
    utm["crs"] = json!({"type": "name", "properties": {"name": "EPSG:32632"}});
    let desk = desk()
        .with("utm.geojson", &utm.to_string())
        .with("degrees.csv", "lon,lat\n9,50\n")
        .with("bare.csv", "x,y\n500000,5538630.7\n");
    let all = "--background utm.geojson --background degrees.csv --background bare.csv -o a.svg";
    assert_has(&desk.run(&format!("{SOLVE} {all}"), 2).1, &["bare.csv", "--crs"]);
    let (_, notes) = desk.run(&format!("{SOLVE} {all} --crs EPSG:32632"), 0);
    assert!(!notes.contains("not used"), "{notes}");
    let map = desk.read("a.svg");
    let [first, second, third] = [0, 1, 2].map(|k| groups(&map, &format!("background-{k}")));
    assert!(first.len() == 1 && first == second && first == third, "{map}");
}

#[test]
fn a_background_crosses_the_antimeridian_the_short_way() {
    let desk = Desk::new()
        .with("route.csv", "wkt\n\"LINESTRING (179.9 -17, -179.9 -17)\"\n")
        .with("reef.csv", "wkt\n\"LINESTRING (179.95 -17, -179.95 -17)\"\n");
    desk.run("solve route.csv --candidates 3 --radius 9km --background reef.csv -o a.svg", 0);
    let map = desk.read("a.svg");
    assert_eq!(groups(&map, "background-0")[0].matches('M').count(), 1, "{map}");
}

#[test]
fn a_useless_background_is_refused_or_gets_a_hint() {
    let desk = desk()
        .with("far.csv", "lon,lat\n50,9\n")
        .with("empty.geojson", &collection(json!([null])).to_string());
    for (rest, code, words) in [
        ("far.csv -o a.svg", 0, "far.csv: this background is all away from the routes"),
        ("far.csv -o ./far.csv", 2, "would overwrite"),
        ("empty.geojson -o a.svg", 2, "empty.geojson: it has nothing to draw"),
        ("none.shp -o a.svg", 2, "none.shp"),
    ] {
        assert_has(&desk.run(&format!("{SOLVE} --background {rest}"), code).1, &[words]);
    }
    assert_eq!(desk.read("far.csv"), "lon,lat\n50,9\n");
}

#[test]
fn placed_candidates_have_short_labels_in_the_order_of_the_plan() {
    let desk = desk();
    let plan = desk.json("solve route.csv --candidates 100 --radius 2km -o a.svg -o a.csv", 0);
    desk.run("solve route.csv --sites a.csv -o b.svg", 0);
    for map in ["a.svg", "b.svg"].map(|name| desk.read(name)) {
        let tip = format!("<title>{} (C2)", plan["sites"][1].as_str().unwrap());
        assert_has(&map, &[">C1</text>", ">C2</text>", &tip, ">Main line</text>"]);
        assert!(!map.lines().any(|line| line.starts_with("<text") && line.contains("candidate-")));
    }
}

#[test]
fn the_heading_states_the_reach() {
    let desk = desk();
    for (rest, words) in [
        ("", "Reach: 5 km."),
        ("--wind 270/2m/s --airspeed 20m/s", "Reach: 5 km in still air, at an airspeed of 20 m/s."),
        (
            "--glide-ratio 9 --altitude 600m",
            "Reach: a glide of up to 4.5 km, from an altitude of 600 m.",
        ),
    ] {
        desk.run(&format!("{SOLVE} {rest} -o a.svg -o a.html"), 0);
        ["a.svg", "a.html"].iter().for_each(|name| assert_has(&desk.read(name), &[words]));
    }
}

#[test]
fn the_page_has_the_changes_the_importance_and_the_maps_names_for_candidates() {
    let desk = Desk::new().with("r.csv", "wkt\n\"LINESTRING (10 50, 10.2 50)\"\n");
    let job = "r.csv --candidates 3km --radius 4km";
    desk.run(&format!("solve {job} -o old.geojson"), 0);
    desk.run(&format!("solve {job} --keep old.geojson --importance -o plan.html"), 0);
    let parts = ["added 0 and dropped 0. No plan as cheap", "Cost without", "<td>C1 (candidate-"];
    assert_has(&desk.read("plan.html"), &parts);
    desk.run(&format!("audit {job} --background old.geojson -o audit.svg"), 0);
}

#[test]
fn a_rally_point_that_the_terrain_shows_too_low_gets_a_hint() {
    let desk = Desk::new()
        .with("r.csv", "wkt\n\"LINESTRING (10 50, 10.1 50)\"\n")
        .with("s.csv", "id,lon,lat\ntop,10.1,50\n")
        .with(
            "g.asc",
            "ncols 3 nrows 2 xllcenter 9.9 yllcenter 49.9 cellsize 0.2 100 300 300 100 300 300",
        );
    let job = "solve r.csv --sites s.csv --terrain g.asc --terrain-crs EPSG:4326 --glide-ratio 10 \
               --margin 20.5m --altitude 2000m -o rally.waypoints --rally-altitude";
    assert_has(&desk.run(&format!("{job} 120m"), 0).1, &["too near the ground", "121m"]);
    assert!(!desk.run(&format!("{job} 121m"), 0).1.contains("too near"));
}
