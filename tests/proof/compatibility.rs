//! The files of each version, in `tests/fixtures/v1` to `v7`, always open and verify.

use routecover::verify::{verify, verify_answer};
use routecover::{Certificate, Status};
use serde_json::{Value, json};

use crate::support::*;

fn names() -> Vec<String> {
    let files = fixture("v1").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    files.filter_map(|file| Some(file.to_str()?.strip_suffix(".instance.json")?.into())).collect()
}

fn text(name: &str, kind: &str) -> String {
    std::fs::read_to_string(fixture(&format!("v1/{name}.{kind}.json"))).unwrap()
}

fn solution(name: &str) -> Value {
    serde_json::from_str(&text(name, "solution")).unwrap()
}

#[test]
fn every_certificate_proves_its_solution_and_is_written_back_unchanged() {
    for name in names() {
        let instance = load(&format!("v1/{name}.instance.json"));
        let solution = solution(&name);
        let certificate = Certificate::from_json(text(&name, "certificate").as_bytes()).unwrap();
        let verdict = verify(&instance, &certificate).unwrap_or_else(|why| panic!("{name}: {why}"));
        let status =
            if name == "unproved" { json!(Status::Feasible) } else { solution["status"].clone() };
        assert_eq!(
            (json!(verdict.status()), &json!(verdict.case())),
            (status, &solution["case"]),
            "{name}"
        );
        let [proved, stated] =
            [verdict.cost(), solution["cost"].as_f64()].map(|cost| cost.unwrap_or(0.0));
        assert!((proved - stated).abs() <= 1e-12 * stated, "{name}");
        let file: Value = serde_json::from_str(&text(&name, "certificate")).unwrap();
        assert_eq!(to_value(&certificate), file, "{name}");
    }
}

#[test]
fn the_files_hold_every_step_case_and_claim() {
    let all: String = names().iter().map(|name| text(name, "certificate")).collect();
    let words = "drop costless forced dominated fix branch split bound empty tree unit-grid path \
                 fork-free bipartite consecutive-rows consecutive-sites balanced general infeasible";
    for word in words.split_whitespace() {
        assert!(
            all.contains(&format!("{{\"{word}\":")) || all.contains(&format!(":\"{word}\"")),
            "{word}"
        );
    }
}

#[test]
fn the_certificates_of_version_2_verify_and_are_written_back_unchanged() {
    for (name, feature) in [("cuts", "{\"cut\":"), ("borderline", "\"borderline\":")] {
        let text =
            std::fs::read_to_string(fixture(&format!("v2/{name}.certificate.json"))).unwrap();
        let certificate = Certificate::from_json(text.as_bytes()).unwrap();
        let verdict = verify(&load(&format!("v2/{name}.instance.json")), &certificate);
        assert_eq!(verdict.map(|verdict| verdict.status()), Ok(Status::Optimal));
        assert!(text.contains(feature) && text.contains("\"version\":2"), "{name}");
        assert_eq!(to_value(&certificate), serde_json::from_str::<Value>(&text).unwrap());
    }
}

/// Verifies a pair of files, and returns their texts.
fn reopened(name: &str, status: Status) -> [String; 2] {
    let texts = ["instance", "certificate"]
        .map(|kind| std::fs::read_to_string(fixture(&format!("{name}.{kind}.json"))).unwrap());
    let instance = load(&format!("{name}.instance.json"));
    let certificate = Certificate::from_json(texts[1].as_bytes()).unwrap();
    assert_eq!(
        verify_answer(&instance, certificate.question(), &certificate)
            .map(|verdict| verdict.status()),
        Ok(status),
        "{name}"
    );
    let mut written = Vec::new();
    routecover::io::write_instance(&instance, &mut written).unwrap();
    let [old_instance, old_certificate] =
        texts.each_ref().map(|text| serde_json::from_str::<Value>(text).unwrap());
    assert_eq!(
        (serde_json::from_slice::<Value>(&written).unwrap(), to_value(&certificate)),
        (old_instance, old_certificate),
        "{name}"
    );
    texts
}

#[test]
fn the_instances_of_version_2_open_whole() {
    for (name, keys) in
        [("glide", "altitudes winds glide elevation unlimited"), ("areas", "area weights")]
    {
        let [text, _] = reopened(&format!("v2/{name}"), Status::Optimal);
        assert!(
            text.contains("\"version\": 2") && keys.split(' ').all(|key| text.contains(key)),
            "{name}"
        );
    }
}

#[test]
fn the_certificates_of_version_3_verify_and_hold_every_new_step() {
    let all = ["backup", "budget", "least-radius", "share"]
        .map(|name| reopened(&format!("v3/{name}"), Status::Optimal)[1].clone())
        .concat();
    let all = all + &reopened("v3/unaffordable", Status::Infeasible)[1];
    for word in "outdone settle capped price branch close dearer unaffordable share".split(' ') {
        assert!(all.contains(&format!("\"{word}\"")), "{word}");
    }
}

#[test]
fn the_certificates_of_version_4_verify() {
    for name in ["backup", "cuts", "share"] {
        assert!(reopened(&format!("v4/{name}"), Status::Optimal)[1].contains("\"dual\":[\""));
    }
}

#[test]
fn the_certificates_of_version_5_verify() {
    for name in ["backup", "corridor", "least-radius", "pinhole"] {
        let status = if name == "pinhole" { Status::Infeasible } else { Status::Optimal };
        assert!(reopened(&format!("v5/{name}"), status)[1].contains("\"version\":5"));
    }
}

#[test]
fn the_certificates_of_a_cycle_verify() {
    for name in ["cycle", "cycle-take-off"] {
        let [_, text] = reopened(&format!("v7/{name}"), Status::Optimal);
        assert!(text.contains(r#""version":7,"case":"cycle""#), "{name}");
    }
}

#[test]
fn the_certificates_of_a_share_verify() {
    for (name, status) in [("share", Status::Optimal), ("share-too-large", Status::Infeasible)] {
        assert!(reopened(&format!("v7/{name}"), status)[1].contains(r#""version":7"#), "{name}");
    }
}

#[test]
fn the_certificates_of_version_6_verify() {
    assert!(reopened("v6/zones", Status::Optimal)[1].contains(r#""version":6"#));
}

#[test]
#[cfg(feature = "gis")]
fn a_certificate_over_terrain_verifies() {
    let options = routecover::io::ReadOptions::default().terrain(fixture("v6/ridge.asc"));
    let loaded = routecover::io::read(fixture("v6/ridge.instance.json"), &options).unwrap();
    let certificate = Certificate::read(fixture("v6/ridge.certificate.json")).unwrap();
    let verdict = verify(loaded.instance(), &certificate).unwrap();
    assert_eq!((verdict.status(), verdict.cost()), (Status::Optimal, Some(3.0)));
}

#[test]
fn the_manuals_examples_verify() {
    let manual = include_str!("../../docs/reference/certificates.md");
    let example = manual.split("```json").nth(1).unwrap().split("```").next().unwrap();
    let triangle = matrix(&[&[0, 1], &[1, 2], &[0, 2]], &[1.0; 3]);
    let plain: Value = serde_json::from_str(example).unwrap();
    let step = manual.split("```json").nth(2).unwrap().split("```").next().unwrap();
    let packed = with(plain.clone(), "/claim/cover/proof/steps/0", step.parse().unwrap());
    for certificate in [plain, with(packed, "/version", json!(4))] {
        assert_eq!(assert_accepted(check(&triangle, &certificate)), Status::Optimal);
    }
}

/// Every key of the old value is still there, with a value of the same kind.
#[cfg(feature = "cli")]
fn assert_extends(new: &Value, old: &Value, place: &str) {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => old.iter().for_each(|(key, old)| {
            let place = format!("{place}/{key}");
            assert_extends(new.get(key).unwrap_or_else(|| panic!("{place} is gone")), old, &place);
        }),
        (Value::Array(new), Value::Array(old)) => {
            new.iter().zip(old).for_each(|(new, old)| assert_extends(new, old, place));
        }
        (Value::Null, _) | (_, Value::Null) => {}
        _ => assert_eq!(std::mem::discriminant(new), std::mem::discriminant(old), "{place}"),
    }
}

#[test]
#[cfg(feature = "cli")]
fn todays_solutions_have_all_that_the_old_ones_had() {
    for name in names() {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_routecover"));
        command.args(["solve", "--json"]).args((name == "gaps").then_some("--allow-gaps"));
        let output = command.arg(fixture(&format!("v1/{name}.instance.json"))).output().unwrap();
        let (new, old): (Value, _) =
            (serde_json::from_slice(&output.stdout).unwrap(), solution(&name));
        assert_extends(&new, &old, &name);
        for key in ["format", "version", "status", "cost"] {
            assert_eq!(new[key], old[key], "{name}: {key}");
        }
        // That one is a closed route, which had no case then.
        let case = if name == "general" { &json!("cycle") } else { &old["case"] };
        assert_eq!(&new["case"], case, "{name}");
    }
}
