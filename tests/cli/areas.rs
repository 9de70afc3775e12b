//! Areas and buffers, from the flags to the files that show their holes.

use serde_json::Value;

use crate::{Desk, assert_has};

const PARK: &str = "park.csv --cover areas --sites sites.csv --radius 5km";

/// A site at each corner of a park, whose middle they miss.
fn park() -> Desk {
    Desk::new()
        .with(
            "park.csv",
            "name,wkt\npark,\"POLYGON((10 50,10.12 50,10.12 50.08,10 50.08,10 50))\"\n",
        )
        .with("sites.csv", "id,lon,lat\na,10,50\nb,10.12,50\nc,10.12,50.08\nd,10,50.08\n")
}

#[test]
fn every_output_has_the_hole() {
    let desk = park();
    let files = "-o p.geojson -o p.kml -o p.csv -o p.svg -o p.html -o p.gpx -o p.json";
    let (text, _) = desk.run(&format!("solve {PARK} --allow-gaps {files}"), 0);
    assert_has(&text, &["1 area of 76.49 km²", "in 1 hole.", "a hole of", "A radius of 6.18"]);

    let result: Value = serde_json::from_str(&desk.read("p.json")).unwrap();
    let hole = &result["holes"][0];
    let ring = hole["polygon"][0].as_array().unwrap();
    assert!(ring.len() > 4 && ring.first() == ring.last());
    assert_eq!(hole["area"], result["uncovered_area"]);
    assert!(result["sole_cover"].is_null());

    let drawn: Value = serde_json::from_str(&desk.read("p.geojson")).unwrap();
    let mut features = drawn["features"].as_array().unwrap().iter();
    let feature = features.find(|f| f["properties"]["routecover_role"] == "hole").unwrap();
    assert_eq!(feature["geometry"]["coordinates"], hole["polygon"]);
    assert_has(&desk.read("p.kml"), &["<name>Holes</name>", "<Style id=\"hole\">"]);
    assert_has(&desk.read("p.csv"), &["area_m2", "\nhole,"]);
    for map in ["p.svg", "p.html"] {
        assert_has(&desk.read(map), &["Area to cover", "Hole that no site reaches"]);
    }
    for file in ["p.geojson", "p.kml", "p.gpx", "p.svg"] {
        let content = desk.read(file);
        assert!(!content.contains("lone covers") && !content.contains("sole_length"), "{file}");
    }
    for file in ["p.geojson", "p.kml", "p.csv", "p.gpx"] {
        let again = desk.json(&format!("solve park.csv --cover areas --sites {file}"), 3);
        assert_eq!(again["input"]["sites"], 4, "{file}");
    }
}

#[test]
fn the_holes_of_a_plan_without_sites_are_not_read_as_sites() {
    let desk = park();
    desk.run(&format!("solve {PARK} -o p.csv"), 3);
    let (_, errors) = desk.run("solve park.csv --cover areas --sites p.csv --radius 9km", 2);
    assert_has(&errors, &["p.csv"]);
}

#[test]
fn a_small_hole_gets_a_dot_and_a_corridor_is_drawn() {
    let desk = park();
    desk.run(
        "solve park.csv --cover areas --sites sites.csv --radius 6.18km --buffer 1km -o p.svg",
        3,
    );
    let map = desk.read("p.svg");
    assert_has(
        &map,
        &["Buffer to cover", "everything within 1 km of 1 area", "h0\"><title>Hole\n"],
    );
}

#[test]
fn a_hole_names_its_winds_and_the_sites_that_reach_it() {
    let desk = park();
    let windy = desk.json(&format!("solve {PARK} --wind 270/5kt --airspeed 60kt"), 3);
    assert_eq!(windy["holes"][0]["winds"][0], "270/5kt");
    let backup = "solve park.csv --cover areas --sites sites.csv --radius 7km --backup 1";
    assert_has(&desk.run(backup, 3).0, &["fewer than 2 sites reach", "reached by 1 site"]);
}

#[test]
fn an_instance_file_holds_the_region() {
    let desk = park();
    desk.run(&format!("convert {PARK} --buffer 100m -o in.json"), 0);
    let direct = desk.json(&format!("solve {PARK} --buffer 100m"), 3);
    assert_eq!(desk.json("solve in.json --cover areas", 3)["holes"], direct["holes"]);
}

#[test]
fn what_does_not_combine_is_refused_by_name() {
    let desk = park();
    desk.run(&format!("convert {PARK} -o in.json"), 0);
    for (line, name) in [
        ("explain in.json", "`explain`"),
        ("reduce in.json", "`reduce`"),
        ("convert in.json -o model.mps", "a set-cover matrix"),
        ("convert in.json --allow-gaps -o out.json", "--allow-gaps"),
        ("solve in.json --budget 2", "--budget without --least-radius"),
        ("solve in.json --curve", "--curve"),
        ("solve in.json --glide-ratio 9", "--glide-ratio"),
        (&format!("solve {PARK} --glide-ratio 9"), "--glide-ratio does not combine with --cover"),
        (&format!("solve {PARK} --weight-column name"), "--weight-column"),
    ] {
        assert_has(&desk.run(line, 2).1, &[name, "does not combine"]);
    }
}
