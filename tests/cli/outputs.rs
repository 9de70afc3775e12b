//! The files that `solve -o` writes.

use serde_json::{Value, json};

use crate::{Desk, MATRIX, THREE_SITES, assert_has};

#[test]
fn bad_output_paths_are_refused_before_anything_is_solved() {
    let desk = Desk::with_sites(&THREE_SITES).with("in.txt", MATRIX);
    let before = desk.read("in.json");
    for (line, word) in [
        ("in.json -o plan.pdf", ".geojson"),
        ("in.json -o nowhere/plan.csv", "nowhere"),
        ("in.json -o .", "folder"),
        ("in.json -o ./in.json", "input"),
        ("in.json --certificate in.json", "input"),
        ("in.json --certificate out.json -o ./out.json", "both"),
        ("in.txt -o out.json -o plan.html", "plain matrix"),
        ("in.txt -o plan.geojson", "plain matrix"),
    ] {
        let (out, errors) = desk.run(&format!("solve {line}"), 2);
        assert_has(&errors, &[word]);
        assert_eq!(out, "");
    }
    assert_eq!((desk.read("in.json"), desk.path().read_dir().unwrap().count()), (before, 2));
}

#[test]
fn a_matrix_has_a_table() {
    let desk = Desk::new().with("in.txt", MATRIX);
    desk.run("solve in.txt -o plan.CSV", 0);
    assert_eq!(desk.read("plan.CSV"), "role,id,cost\r\nsite,1,1.0\r\nsite,2,2.0\r\n");
}

#[test]
fn users_text_stays_text() {
    let (markup, formula) = ("</title><script>&\u{1b}[2J\u{9b}\u{202e}", "=1+1,\"x\";@y");
    let desk = Desk::with_sites(&[(markup, 2.0, 4.0), (formula, 8.0, 3.0)]);
    let (text, _) = desk.run("solve in.json -o a.svg -o a.html -o a.csv", 0);
    let (json, _) = desk.run("solve in.json --json", 0);
    assert_eq!(serde_json::from_str::<Value>(&json).unwrap()["sites"], json!([markup, formula]));
    for shown in [text, json, desk.read("a.svg"), desk.read("a.html")] {
        assert!(!shown.contains(['\u{1b}', '\u{9b}', '\u{202e}']));
    }
    for map in ["a.svg", "a.html"].map(|name| desk.read(name)) {
        assert!(
            map.contains("&lt;/title&gt;&lt;script&gt;&amp;") && !map.contains("</title><script>")
        );
    }
    assert_has(&desk.read("a.csv"), &[r#"site,"'=1+1,""x"";'@y",1.0,8.0"#]);
    assert!(!desk.read("a.html").contains("http:") && !desk.read("a.html").contains("https:"));
}

#[test]
fn geojson_keeps_properties_and_is_cut_at_the_antimeridian() {
    let feature = |properties: Value, kind: &str, coordinates: Value| {
        let geometry = json!({"type": kind, "coordinates": coordinates});
        json!({"type": "Feature", "properties": properties, "geometry": geometry})
    };
    let features = [
        feature(json!({"name": "Hop"}), "LineString", json!([[179, -17], [-179, -17]])),
        feature(json!({"name": "Ferry"}), "LineString", json!([[179, -19], [-179, -19]])),
        feature(json!({"name": "Isle", "role": "base", "pads": 2}), "Point", json!([179.9, -17])),
    ];
    let input = json!({"type": "FeatureCollection", "features": features});
    let desk = Desk::new().with("in.geojson", &input.to_string());
    desk.run("solve in.geojson --radius 150km --allow-gaps -o out.geojson -o out.csv", 0);
    let output: Value = serde_json::from_str(&desk.read("out.geojson")).unwrap();
    let [reach, gap, site] = &output["features"].as_array().unwrap()[..] else {
        panic!("{output}")
    };
    let kind = |f: &Value| json!([f["properties"]["routecover_role"], f["geometry"]["type"]]);
    assert_eq!(kind(reach), json!(["reach", "MultiPolygon"]));
    assert_eq!(kind(gap), json!(["gap", "MultiLineString"]));
    assert_eq!(kind(site), json!(["site", "Point"]));
    assert_eq!(gap["properties"]["routecover_route"], "Ferry");
    assert_eq!(site["properties"]["pads"], 2);
    assert_has(
        &desk.read("out.csv"),
        &["longitude,latitude,radius_m", "source_role", "base,2", "Ferry"],
    );
}

#[test]
fn every_dimension_and_scale_can_be_drawn() {
    for (dimension, size, origin) in
        [(1, 1.0, 0.0), (2, 0.0, 5.0), (2, 1e-40, 0.0), (3, 1.0, 1e12), (7, 1e60, 0.0)]
    {
        let point = |at: f64| vec![origin + at * size; dimension];
        let radius = if size > 0.0 { 3.0 * size } else { 1.0 };
        let desk = Desk::with_instance(json!({
            "vertices": [point(0.0), point(2.0)], "edges": [[0, 1]],
            "sites": [{"id": "hub", "center": point(1.0), "radius": radius}],
        }));
        desk.run("solve in.json -o a.svg -o a.html -o a.csv", 0);
        let image = desk.read("a.svg");
        assert_has(&image, &[r#"data-layer="reaches""#, r#"d="M500 "#, ">hub</text>"]);
        assert!(!image.contains("NaN") && !image.contains("inf"), "{image}");
        desk.run("solve in.json -o a.geojson", if dimension == 2 { 0 } else { 2 });
    }
}

#[test]
fn a_gap_on_a_shared_edge_is_said_to_count_twice() {
    let solved = |edges: Value| {
        let desk = Desk::with_instance(json!({
            "vertices": [[0, 0], [10, 0], [10, 0], [0, 6]], "edges": edges,
            "sites": [{"id": "hub", "center": [0, 0], "radius": 4}],
        }));
        let json = desk.json("solve in.json", 3);
        let lengths = ["uncovered_length", "uncovered_length_once"];
        (desk.run("solve in.json", 3).0, lengths.map(|key| json[key].as_f64().unwrap().round()))
    };
    let (text, lengths) = solved(json!([[0, 1], [2, 0], [0, 3]]));
    assert_has(&text, &["reaches 14 units", "Counting each edge once, it is 8 units."]);
    assert_eq!(lengths, [14.0, 8.0]);
    let (text, lengths) = solved(json!([[0, 1], [0, 3]]));
    assert!(!text.contains("summed") && lengths == [8.0, 8.0], "{text}");
}

#[test]
fn a_page_names_every_chosen_site_at_some_zoom() {
    let site = |k: u32| json!({"id": format!("pad {k}"), "center": [k, 0], "radius": 0.6});
    let sites: Vec<Value> = (0..=100).map(site).collect();
    let instance = json!({"vertices": [[0, 0], [100, 0]], "edges": [[0, 1]], "sites": sites});
    let desk = Desk::with_instance(instance);
    desk.run("solve in.json -o a.svg -o a.html", 0);
    let labels = |name: &str| {
        let map = desk.read(name);
        (0..=100).filter(|k| map.contains(&format!(">pad {k}</text>"))).count()
    };
    assert!((10..60).contains(&labels("a.svg")), "{}", labels("a.svg"));
    assert_eq!(labels("a.html"), 101);
}
