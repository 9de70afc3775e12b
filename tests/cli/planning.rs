//! Wind, glide, polygons, points and the other questions, from the flags to the files.

use serde_json::json;

use crate::{Desk, assert_has};

const ROUTE: &str = r#"{"type": "LineString", "coordinates": [[10, 50, 1200], [10.3, 50, 900]]}"#;
const FIELDS: &str = "id,lon,lat,elevation_m\na,10.04,50.01,100\nb,10.15,50.01,0\nc,10.26,50.01,200\nd,10.2,49.99,50\n";
const HOMES: &str =
    "id,lon,lat,people\nfarm,10.03,50,1\nmill,10.05,50,1\ntown,10.27,50,90\nhut,11,50,1\n";
const FOOTPRINTS: &str = "id,wkt\n\
    ring,\"POLYGON ((9.9 49.9, 10.4 49.9, 10.4 50.1, 9.9 50.1, 9.9 49.9), (10.1 49.95, 10.2 49.95, 10.2 50.05, 10.1 50.05, 10.1 49.95))\"\n\
    plug,\"POLYGON ((10.1 49.95, 10.2 49.95, 10.2 50.05, 10.1 50.05, 10.1 49.95))\"\n";

fn desk() -> Desk {
    Desk::new()
        .with("route.json", ROUTE)
        .with("fields.csv", FIELDS)
        .with("homes.csv", HOMES)
        .with("footprints.csv", FOOTPRINTS)
}

#[test]
fn each_kind_of_reach_is_solved_proved_converted_explained_and_drawn() {
    let inputs = [
        (
            "route.json --sites fields.csv --radius 8km --wind 270/15kt --wind 90/15kt --airspeed 60kt",
            "winds",
        ),
        ("route.json --sites fields.csv --glide-ratio 9 --margin 100m", "altitudes"),
        ("route.json --sites footprints.csv --reach polygon", "area"),
        (
            "homes.csv --cover points --sites fields.csv --radius 60km --weight-column people",
            "weights",
        ),
    ];
    for (input, key) in inputs {
        let desk = desk();
        let plan = desk.json(
            &format!(
                "solve {input} --certificate proof.json -o map.svg -o plan.geojson -o plan.kml"
            ),
            0,
        );
        desk.run(&format!("verify {input} --certificate proof.json"), 0);
        desk.run(&format!("convert {input} -o instance.json"), 0);
        assert_has(&desk.read("instance.json"), &["\"version\": 2", key]);
        desk.run("verify instance.json --certificate proof.json", 0);
        assert_eq!(desk.json("solve instance.json", 0)["cost"], plan["cost"]);
        assert_eq!(desk.json(&format!("explain {input} -o why.html"), 0)["case"], plan["case"]);
        assert_eq!(desk.read("map.svg").contains("Altitude"), key == "altitudes");
    }
}

#[test]
fn a_gap_names_its_wind() {
    let line = "solve route.json --sites fields.csv --radius 6km --airspeed 60kt --wind 0/0kt --wind 270/45kt";
    assert_has(&desk().run(line, 3).0, &["270/45kt"]);
    assert_eq!(desk().json(line, 3)["uncovered"][0]["winds"], json!(["270/45kt"]));
}

#[test]
fn a_glides_remedies_close_its_gaps_and_terrain_is_said_to_be_unchecked() {
    let (desk, input) = (desk(), "solve route.json --sites fields.csv");
    let remedy = &desk.json(&format!("{input} --glide-ratio 4 --altitude 800m"), 3)["remedy"];
    let [climb, ratio] = ["climb", "glide_ratio"].map(|key| remedy[key].as_f64().unwrap());
    let (text, _) = desk.run(&format!("{input} --glide-ratio {ratio} --altitude 800m"), 0);
    assert_has(&text.to_lowercase(), &["terrain"]);
    desk.run(&format!("{input} --glide-ratio 4 --altitude {}m", 800.0 + climb), 0);
    desk.run(&format!("{input} --glide-ratio {} --altitude 800m", 0.99 * ratio), 3);
    desk.run(&format!("{input} --glide-ratio 4 --altitude {}m", 800.0 + 0.99 * climb), 3);
}

#[test]
fn a_polygon_that_crosses_itself_is_named() {
    let desk = desk()
        .with("bad.csv", "id,wkt\nbow tie,\"POLYGON ((10 49, 11 51, 11 49, 10 51, 10 49))\"\n");
    assert_has(
        &desk.run("solve route.json --sites bad.csv --reach polygon", 2).1,
        &["bow tie", "crosses"],
    );
}

#[test]
fn results_on_points_speak_of_points() {
    let (text, _) = desk().run("solve homes.csv --cover points --sites fields.csv --radius 3km", 3);
    assert_has(&text, &["no site reaches 1 point", "hut"]);
    assert!(!text.contains("stretch") && !text.contains("0 m"), "{text}");
}

#[test]
fn each_question_is_answered_and_its_certificate_fits_it_alone() {
    let desk = desk();
    let inputs = [
        ("route.json --sites fields.csv --radius 14km --backup 1", "cost", 3.0),
        ("homes.csv --cover points --sites fields.csv --radius 3km --budget 1", "covered", 2.0),
        (
            "homes.csv --cover points --sites fields.csv --radius 3km --budget 1 --weight-column people",
            "covered",
            90.0,
        ),
        ("route.json --sites fields.csv --budget 1 --least-radius", "radius", 10_811.0),
    ];
    for (input, key, value) in inputs {
        for command in ["solve -o map.html", "verify"] {
            let result = desk.json(&format!("{command} {input} --certificate proof.json"), 0);
            assert!((result[key].as_f64().unwrap() - value).abs() <= 1e-3 * value, "{result}");
        }
        let (text, _) = desk
            .run("verify route.json --sites fields.csv --radius 14km --certificate proof.json", 1);
        assert_has(&text, &["another question"]);
        assert_has(&desk.run(&format!("explain {input}"), 2).1, &["`solve` can"]);
    }
}

#[test]
fn too_few_sites_for_a_backup_are_counted() {
    let gaps =
        &desk().json("solve route.json --sites fields.csv --radius 6km --backup 1", 3)["uncovered"];
    assert_eq!((&gaps[0]["reached_by"], &gaps[0]["range"][0]), (&json!(1), &json!(0.0)));
}

#[test]
fn a_curve_rises_to_the_full_cover_and_is_plotted() {
    let desk = desk();
    let result =
        desk.json("solve route.json --sites fields.csv --radius 6km --curve -o map.svg", 0);
    let shares: Vec<f64> = result["curve"]
        .as_array()
        .unwrap()
        .iter()
        .map(|point| point["covered_share"].as_f64().unwrap())
        .collect();
    assert!(
        shares.len() == 4 && shares.is_sorted() && shares[0] == 0.0 && shares[3] > 1.0 - 1e-9,
        "{shares:?}"
    );
    assert_has(&desk.read("map.svg"), &["against the budget"]);
}

#[test]
fn a_point_without_coordinates_is_not_dropped_unasked() {
    let desk = desk().with("homes.csv", &format!("{HOMES}lost,,,7\n"));
    let line = "solve homes.csv --cover points --sites fields.csv --radius 60km";
    assert_has(&desk.run(line, 2).1, &["line 6", "no coordinates"]);
    desk.run(&format!("{line} --skip-invalid"), 0);
}

#[test]
fn a_curves_certificate_verifies_with_the_same_flags() {
    let (desk, input) =
        (desk(), "route.json --sites fields.csv --radius 3km --curve --certificate proof.json");
    desk.run(&format!("solve {input}"), 0);
    desk.run(&format!("verify {input}"), 0);
    desk.run(&format!("verify {input} --allow-gaps"), 0);
}

#[test]
fn a_site_in_two_files_is_not_its_own_backup() {
    let desk = desk().with("one.csv", "id,lon,lat\nmid,10.15,50\n");
    let desk = desk.with("two.csv", "id,lon,lat,cost\nsame,10.15,50,1\nother,10.16,50,4\n");
    let input = "route.json --sites one.csv --sites two.csv --radius 15km";
    assert_eq!(
        desk.json(&format!("solve {input} --backup 1 --certificate c.json"), 0)["cost"],
        json!(5.0)
    );
    let (_, remarks) = desk.run(&format!("verify {input} --backup 1 --certificate c.json"), 0);
    assert_has(&remarks, &[r#""same" is left out for "mid""#]);
    assert!(!desk.run(&format!("solve {input}"), 0).1.contains("backup"));
}
