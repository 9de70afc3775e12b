//! What `solve` prints.

use serde_json::json;

use crate::{Desk, THREE_SITES, assert_has};

#[test]
fn people_get_the_sites_and_what_each_alone_covers() {
    let desk = Desk::with_sites(&THREE_SITES);
    let (text, _) = desk.run("solve in.json", 0);
    assert_has(
        &text,
        &["Optimal: 2 of 3 sites", "west", "5 in 1 stretch", "4 in 1 stretch", "path"],
    );
    assert!(!text.contains("mid") && !text.contains("prove"));
    assert_has(&desk.run("solve in.json --details", 0).0, &["4 from (6, 0) to (10, 0)"]);
}

#[test]
fn scripts_get_versioned_json_and_the_file_is_the_same() {
    let desk = Desk::with_sites(&THREE_SITES);
    let result = desk.json("solve in.json -o out.json", 0);
    let expected = json!({
        "format": "routecover-solution", "version": 1, "status": "optimal", "cost": 2.0,
        "sites": ["west", "east"], "case": "path", "uncovered": [], "uncovered_rows": [],
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&result[key], value, "{key}");
    }
    for key in ["lower_bound", "proved_bound", "gap", "nodes"] {
        assert!(result[key].is_number(), "{key}");
    }
    assert!(result["stages"][0]["seconds"].is_number());
    assert_eq!(result["sole_cover"][1]["routes"][0]["sections"][0]["end"], json!([10.0, 0.0]));
    assert_eq!(result, serde_json::from_str::<serde_json::Value>(&desk.read("out.json")).unwrap());
    assert_eq!(desk.json("solve in.json --no-structure", 0)["case"], "general");
}

#[test]
fn an_infeasible_instance_says_where_and_what_would_do() {
    let desk = Desk::with_sites(&[("west", 1.0, 2.0), ("east", 9.0, 2.0)]);
    let (text, hints) = desk.run("solve in.json", 3);
    assert_has(&text, &["Infeasible", "4 from (3, 0) to (7, 0)", "A radius of 4 would"]);
    assert_has(&hints, &["--allow-gaps"]);
    assert_eq!(desk.json("solve in.json", 3)["remedy"], json!({"radius": 4.0}));
    desk.run("solve in.json --radius 4", 0);
    assert_has(&desk.run("solve in.json --allow-gaps", 0).0, &["all that can be covered", "Gaps"]);

    let unequal = Desk::with_sites(&[("west", 1.0, 1.0), ("east", 9.0, 2.0)]);
    assert_eq!(unequal.json("solve in.json", 3)["remedy"], json!({"factor": 2.667}));
}

#[test]
fn a_matrix_names_its_empty_rows_from_one() {
    let desk = Desk::new().with("in.txt", "2 2\n1 1\n1 1\n0\n");
    assert_has(&desk.run("solve in.txt", 3).0, &["Empty rows: 2."]);
    assert_eq!(desk.json("solve in.txt", 3)["uncovered_rows"], json!([2]));
}

#[test]
fn long_lists_are_shortened_unless_details_are_asked_for() {
    let desk = Desk::new();
    desk.run("generate --family path -n 3000 -o in.json", 0);
    let (text, _) = desk.run("solve in.json", 0);
    assert!(text.lines().count() < 50 && text.contains("more sites"));
    assert!(desk.json("solve in.json", 0)["sole_cover"].is_null());
    let full = desk.json("solve in.json --details", 0);
    assert_eq!(
        full["sole_cover"].as_array().unwrap().len(),
        full["sites"].as_array().unwrap().len()
    );
}

#[test]
fn a_certificate_verifies() {
    let desk = Desk::new();
    desk.run("generate -n 200 -o in.json", 0);
    let (_, warnings) = desk.run("solve in.json --engine search --certificate proof.json", 0);
    assert!(!warnings.contains("warning"), "{warnings}");
    desk.run("verify in.json --certificate proof.json", 0);
}

#[cfg(feature = "highs")]
#[test]
fn a_certificate_that_proves_less_comes_with_a_warning() {
    // Every pair of four sites: the LP's dual proves 2, and the optimum is 3.
    let desk = Desk::new().with("in.txt", "p hs 4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n");
    let line = "solve in.txt --engine highs --fixing none";
    assert!(!desk.run(line, 0).1.contains("warning"));
    assert_has(&desk.run(&format!("{line} --certificate proof.json"), 0).1, &["--engine search"]);
}

#[cfg(feature = "gis")]
#[test]
fn the_demo_is_solved_and_a_printed_radius_closes_its_gaps() {
    let desk = Desk::new()
        .with("routes.geojson", include_str!("../../examples/data/corridors.geojson"))
        .with("sites.csv", include_str!("../../examples/data/airfields.csv"));
    let solve = "solve routes.geojson --sites sites.csv";
    assert_has(&desk.run(solve, 0).0, &["Optimal"]);
    let (text, _) = desk.run(&format!("{solve} --radius 25km"), 3);
    assert_has(&text, &["Houston–Dallas: "]);
    let radius = text.split("A radius of ").nth(1).unwrap().split(" km").next().unwrap();
    desk.run(&format!("{solve} --radius {radius}km"), 0);
    desk.run(&format!("{solve} --radius {}km", radius.parse::<f64>().unwrap() - 0.01), 3);
}

#[test]
fn gaps_are_accepted_only_where_they_are_allowed() {
    let desk = Desk::with_sites(&[("west", 2.0, 4.0), ("inner", 2.0, 1.0)]);
    desk.run("solve in.json --allow-gaps --certificate proof.json", 0);
    assert_has(&desk.run("verify in.json --certificate proof.json", 1).0, &["--allow-gaps"]);
    assert_eq!(desk.json("verify in.json --certificate proof.json --allow-gaps", 0)["cost"], 1.0);
    assert_eq!(desk.json("reduce in.json --allow-gaps", 0)["kept"], serde_json::json!(["west"]));
    assert_has(&desk.run("explain in.json --allow-gaps", 0).0, &["west"]);
    desk.run("convert in.json -o out.txt", 2);
    desk.run("convert in.json --allow-gaps -o out.txt", 0);
    assert_eq!(desk.json("solve out.txt", 0)["cost"], 1.0);
}

#[test]
fn a_false_upper_bound_gets_a_hint() {
    let desk = Desk::with_sites(&THREE_SITES);
    assert_has(&desk.run("solve in.json --upper-bound 1", 0).1, &["--upper-bound was ignored"]);
    assert_eq!(desk.run("solve in.json --upper-bound 2", 0).1, "");
}
