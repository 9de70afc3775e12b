//! The whole of what each command prints, as text and as JSON. `cargo insta review` shows a change.

use serde_json::Value;

use crate::{Desk, MATRIX, THREE_SITES};

/// Between these lies a gap.
const FAR_APART: [(&str, f64, f64); 2] = [("west", 1.0, 2.0), ("east", 9.0, 2.0)];

/// Each command line with its exit code and all that it prints.
fn transcript(desk: &Desk, runs: &[(&str, i32)]) -> String {
    let entry = |&(line, code): &(&str, i32)| {
        let (out, errors) = desk.run(line, code);
        let out = match serde_json::from_str::<Value>(&out) {
            Ok(mut json) => {
                redact_seconds(&mut json);
                format!("{json:#}\n")
            }
            Err(_) => out.lines().map(|line| redact_times(line) + "\n").collect(),
        };
        let errors: String = errors.lines().map(|line| format!("! {line}\n")).collect();
        format!("$ routecover {line}\n{errors}{out}(exit {code})\n")
    };
    runs.iter().map(entry).collect::<Vec<_>>().join("\n")
}

fn redact_seconds(json: &mut Value) {
    for stage in json.get_mut("stages").and_then(Value::as_array_mut).into_iter().flatten() {
        assert!(stage["seconds"].is_number());
        stage["seconds"] = "[time]".into();
    }
}

/// A time has three decimals in the table of `reduce`, and is followed by its unit elsewhere.
fn redact_times(line: &str) -> String {
    let words: Vec<&str> = line.split(' ').collect();
    let is_time = |at: usize| {
        let has_unit = words
            .get(at + 1)
            .is_some_and(|next| ["s", "ms"].contains(&next.trim_end_matches(['.', ','])));
        let has_decimals =
            words[at].split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
        words[at].parse::<f64>().is_ok() && (has_unit || (has_decimals && line.contains('|')))
    };
    let shown = (0..words.len()).map(|at| if is_time(at) { "[time]" } else { words[at] });
    shown.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_cover_and_its_check() {
    let runs = [
        ("solve in.json --details --certificate proof.json", 0),
        ("solve in.json --json", 0),
        ("verify in.json --certificate proof.json", 0),
        ("verify in.json --certificate proof.json --json", 0),
        ("verify in.json --certificate proof.json --backup 1", 1),
        ("verify in.json --certificate proof.json --backup 1 --json", 1),
    ];
    insta::assert_snapshot!(transcript(&Desk::with_sites(&THREE_SITES), &runs));
}

#[test]
fn gaps() {
    let runs = [
        ("solve in.json", 3),
        ("solve in.json --json", 3),
        ("solve in.json --allow-gaps --certificate proof.json", 0),
        ("verify in.json --certificate proof.json --json", 1),
        ("verify in.json --certificate proof.json --curve", 0),
    ];
    insta::assert_snapshot!(transcript(&Desk::with_sites(&FAR_APART), &runs));
}

#[test]
fn the_other_questions() {
    let runs = [
        ("solve in.json --backup 1 --radius 9 --exclude mid", 0),
        ("solve in.json --budget 1 --curve --threads 1", 0),
        ("solve in.json --budget 1 --least-radius --threads 1", 0),
    ];
    insta::assert_snapshot!(transcript(&Desk::with_sites(&THREE_SITES), &runs));
}

#[test]
fn an_audit() {
    let runs = [
        ("audit in.json --certificate proof.json", 3),
        ("audit in.json --json", 3),
        ("verify in.json --certificate proof.json", 0),
        ("audit in.json --radius 9 --details --allow-gaps --certificate proof.json", 0),
        ("verify in.json --radius 9 --certificate proof.json", 4),
        ("audit in.json --radius 6 --backup 1", 3),
        ("audit in.json --radius 4.1 --buffer 1", 3),
        ("audit in.json --budget 1", 2),
        ("audit matrix.txt", 0),
    ];
    let desk = Desk::with_sites(&FAR_APART).with("matrix.txt", MATRIX);
    insta::assert_snapshot!(transcript(&desk, &runs));
}

#[test]
fn a_reduction() {
    let runs = [("reduce in.json", 0), ("reduce in.json --json", 0)];
    insta::assert_snapshot!(transcript(&Desk::with_sites(&THREE_SITES), &runs));
}

#[test]
fn bad_options() {
    let runs = [
        ("solve in.json --radius -3km", 2),
        ("solve in.json --threads many", 2),
        ("solve in.json --backup 1 --budget 2", 2),
        ("solve in.json --least-radius", 2),
        ("solve in.json --wind 270/20kt", 2),
        ("solve in.json --id-column id", 2),
        ("reduce in.json --budget 2", 2),
    ];
    insta::assert_snapshot!(transcript(&Desk::with_sites(&THREE_SITES), &runs));
}

#[cfg(feature = "gis")]
#[test]
fn a_plan_on_the_earth() {
    let desk = Desk::new()
        .with("route.geojson", r#"{"type": "LineString", "coordinates": [[10, 50], [10.2, 50]]}"#)
        .with(
            "sites.csv",
            "name,lon,lat,rent\nMill,10.05,50,2\nFarm,10.15,50,3\nQuarry,10.1,50,9\n",
        );
    let runs =
        [("solve route.geojson --sites sites.csv --radius 5km --where rent<5 -o rally.ral", 0)];
    insta::assert_snapshot!(transcript(&desk, &runs));
}

#[test]
fn a_corridor() {
    let runs = [
        ("solve in.json --buffer 0.5 --threads 1", 0),
        ("solve in.json --buffer 2 --threads 1", 3),
        ("solve in.json --buffer 0.5 --budget 2 --least-radius --threads 1", 0),
        ("solve in.json --buffer -1", 2),
        ("solve in.json --cover areas", 2),
    ];
    insta::assert_snapshot!(transcript(&Desk::with_sites(&THREE_SITES), &runs));
}
