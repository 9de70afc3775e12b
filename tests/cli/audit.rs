//! `audit`, and the table of legs in each of its forms.

use serde_json::{Value, json};

use crate::{Desk, assert_has};

const FLIGHT: &str = r#"{"type": "Feature", "properties": {"name": "Ridge <run>"}, "geometry":
    {"type": "LineString", "coordinates": [[10, 50, 1500], [10.2, 50, 1500], [10.5, 50.1, 900]]}}"#;

/// Their elevations are third coordinates, which no column carries into a plan.
const FIELDS: &str = r#"{"type": "FeatureCollection", "features": [
    {"type": "Feature", "id": "Mill", "properties": {}, "geometry": {"type": "Point", "coordinates": [10.05, 50.02, 310]}},
    {"type": "Feature", "id": "=Farm", "properties": {}, "geometry": {"type": "Point", "coordinates": [10.25, 50, 420.5]}},
    {"type": "Feature", "id": "Quarry", "properties": {}, "geometry": {"type": "Point", "coordinates": [10.48, 50.1, 150]}}]}"#;

const GLIDE: &str = "flight.geojson --glide-ratio 10 --margin 100m";

fn desk() -> Desk {
    Desk::new().with("flight.geojson", FLIGHT).with("fields.geojson", FIELDS)
}

#[test]
fn a_plan_comes_back_with_its_elevations_and_its_table() {
    let feet =
        "id,lon,lat,elevation\nMill,10.05,50.02,1000\nFarm,10.25,50,1400\nQuarry,10.48,50.1,500\n";
    let desk = desk().with("feet.csv", feet);
    for sites in [
        "fields.geojson",
        "feet.csv --height-unit ft --altitude 1500m",
        "fields.geojson --elevation 90m",
    ] {
        let flown = if sites.contains("altitude") { "--altitude 1500m" } else { "" };
        let line =
            format!("solve {GLIDE} --sites {sites} --allow-gaps -o p.geojson -o p.csv -o p.kml");
        let plan = desk.json(&line, 0);
        assert!(plan["legs"][0]["arrival_height"].as_f64().unwrap() >= 100.0);
        let code = if plan["uncovered"] == json!([]) { 0 } else { 3 };
        for file in ["p.geojson", "p.csv", "p.kml"] {
            let audit = desk.json(&format!("audit {GLIDE} {flown} --sites {file}"), code);
            assert_eq!(audit["legs"], plan["legs"], "{sites} as {file}");
        }
    }
}

#[test]
fn the_table_has_a_row_for_each_wind_and_each_gap() {
    let desk = desk();
    let winds = "--airspeed 60kt --wind 0/0kt --wind 270/20kt";
    let (text, _) =
        desk.run(&format!("audit {GLIDE} --sites fields.geojson {winds} -o a.legs.csv"), 3);
    let table: String = desk.read("a.legs.csv").lines().map(without_places).collect();
    insta::assert_snapshot!(format!("{text}\n{table}"));
}

/// Coordinates have more digits than all platforms agree on.
fn without_places(line: &str) -> String {
    line.rsplitn(5, ',').last().unwrap().to_owned() + "\n"
}

#[test]
fn gaps_have_their_marks_and_their_nearest_site_in_every_file() {
    let desk = desk();
    let line = "audit flight.geojson --sites fields.geojson --radius 6km -o a.csv -o a.geojson";
    let audit = desk.json(line, 3);
    let rows = audit["legs"].as_array().unwrap().iter().filter(|row| row["status"] == "gap");
    let mut sections = audit["gaps"][0]["sections"].as_array().unwrap().clone();
    sections.sort_by(|a, b| a["from"].as_f64().partial_cmp(&b["from"].as_f64()).unwrap());
    let marks = |entry: &Value| [entry["from"].clone(), entry["to"].clone()];
    assert_eq!(rows.map(marks).collect::<Vec<_>>(), sections.iter().map(marks).collect::<Vec<_>>());
    let worst =
        sections.iter().filter_map(|gap| gap["nearest_distance"].as_f64()).fold(0.0, f64::max);
    assert!((worst - audit["worst"]["distance"].as_f64().unwrap()).abs() < 1e-3, "{audit}");
    assert_has(&desk.read("a.csv"), &["nearest_site,nearest_distance_m,from_km,to_km"]);
    assert_has(&desk.read("a.geojson"), &["routecover_from", "routecover_nearest_site"]);
}

#[test]
fn the_page_states_the_inputs_and_a_command_that_checks_the_proof() {
    let desk = desk();
    for (command, radius, codes) in
        [("solve", "10km", [0, 0]), ("audit", "10km", [0, 4]), ("audit", "6km", [3, 0])]
    {
        let line = format!(
            "{command} flight.geojson --sites fields.geojson --radius {radius} --details -o p.html"
        );
        for certificate in ["", "--certificate saved.json"] {
            desk.run(&format!("{line} {certificate}"), codes[0]);
            let page = desk.read("p.html").replace("<span>", "").replace("</span>", "");
            assert_has(
                &page,
                &[
                    "Ridge &lt;run&gt;",
                    "Next best",
                    "fields.geojson",
                    "--radius",
                    "certificate proves",
                ],
            );
            let lines: Vec<&str> = page
                .lines()
                .filter_map(|line| line.strip_prefix("<code>routecover ")?.strip_suffix("</code>"))
                .collect();
            assert_eq!(lines.len(), if certificate.is_empty() { 2 } else { 1 });
            for (line, code) in lines.iter().rev().zip(codes.iter().rev()).rev() {
                desk.run(line, *code);
            }
        }
    }
}

#[test]
fn a_large_solve_has_its_table_only_on_request() {
    let vertices: Vec<Value> = (0..=2001).map(|x| json!([x, 0])).collect();
    let edges: Vec<Value> = (0..2001).map(|edge| json!([edge, edge + 1])).collect();
    let sites = json!([{"id": "hub", "center": [0, 0], "radius": 3000}]);
    let desk = Desk::with_instance(json!({"vertices": vertices, "edges": edges, "sites": sites}));
    assert_eq!(desk.json("solve in.json -o p.legs.csv", 0)["legs"], Value::Null);
    assert_has(
        &desk.read("p.legs.csv"),
        &["from_mark,to_mark", "\n,1,1,2001,0,2001,covered,hub,2001,2001,270.0,"],
    );
    for line in ["solve in.json --details", "audit in.json"] {
        assert_eq!(desk.json(line, 0)["legs"][0]["last_leg"], 2001);
    }
}

#[test]
fn weights_count_without_a_hint() {
    let homes = "x,y,people\n0,0,1\n1,0,2\n9,0,5\n";
    let desk = Desk::new().with("homes.csv", homes).with("sites.csv", "id,x,y\nclinic,0,0\n");
    let line = "audit homes.csv --cover points --weight-column people --sites sites.csv --radius 2 --planar";
    let (text, errors) = desk.run(line, 3);
    assert_has(&text, &["37.50% of the weight", "nearest site clinic, 9 away"]);
    assert!(!errors.contains("no effect"), "{errors}");
}
