//! Long proofs: packed duals, and steps that are read one line at a time.

use routecover::job::{Job, Options};
use routecover::verify::{Check, verify};
use routecover::{Certificate, Instance, SetCover, Settings, Status};
use serde_json::{Value, json};

use crate::support::*;

const INSTANCE: &str = "v4/share.instance.json";

fn text() -> String {
    std::fs::read_to_string(fixture("v4/share.certificate.json")).unwrap()
}

fn written(certificate: &Certificate) -> String {
    let mut json = Vec::new();
    certificate.write_json(&mut json).unwrap();
    String::from_utf8(json).unwrap()
}

/// What comes of checking a file as a stream: the status, or the cause.
fn streamed(text: &[u8]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let job = Job::read(&fixture(INSTANCE), Options::default()).unwrap();
    match job.verify_file(file.path()) {
        Ok(Ok(verdict)) => format!("{:?}", verdict.status()),
        Ok(Err(refusal)) => format!("rejected: {refusal}"),
        Err(error) => format!("unreadable: {error}"),
    }
}

#[test]
fn only_a_long_proof_is_packed() {
    for (count, version) in [(1_000, 1), (720_000, 4)] {
        let rows = (0..count).map(|site| [site]);
        let costs = (0..count).map(|site| (1 + site % 7) as f64);
        let instance = Instance::from(SetCover::new(rows, costs).unwrap());
        let report = routecover::solve(&instance, &Settings::default()).unwrap();
        let json = written(report.certificate());
        assert!(json[..60].contains(&format!("\"version\":{version},")), "{}", &json[..60]);
        let certificate = Certificate::from_json(json.as_bytes()).unwrap();
        assert!(&certificate == report.certificate());
        assert_eq!(assert_accepted(verify(&instance, &certificate)), Status::Optimal);
    }
}

#[test]
fn the_files_are_written_back_line_for_line() {
    for name in ["backup", "cuts", "share"] {
        let text =
            std::fs::read_to_string(fixture(&format!("v4/{name}.certificate.json"))).unwrap();
        assert_eq!(written(&Certificate::from_json(text.as_bytes()).unwrap()), text);
    }
}

#[test]
fn a_packed_dual_is_checked_like_any_other() {
    let certificate: Value = serde_json::from_str(&text()).unwrap();
    let rejects = |field: usize, value: Value, words| {
        let place = format!("/claim/cover/proof/steps/2/bound/dual/{field}");
        let forged = with(certificate.clone(), &place, value);
        assert_rejected(check(&load(INSTANCE), &forged), Check::Bound, words);
    };
    rejects(0, json!("T"), "damaged");
    rejects(1, json!("H "), "damaged");
    rejects(0, json!("*#"), "2 values for 3 rows");
    rejects(2, json!(2.0), "the dual's bound");
    rejects(2, json!(-1.0), "at least zero");
    rejects(2, Value::Null, "the dual's bound");
    let old = with(certificate, "/version", json!(3)).to_string();
    assert!(Certificate::from_json(old.as_bytes()).unwrap_err().message().contains("version 4"));
}

#[test]
fn a_stream_may_have_other_line_ends_or_none() {
    let pretty = format!("{:#}", serde_json::from_str::<Value>(&text()).unwrap());
    for text in [text(), text().replace('\n', "\r\n"), text().replace('\n', ""), pretty] {
        assert_eq!(streamed(text.as_bytes()), "Optimal");
    }
}

#[test]
fn version_5_is_read_as_a_stream_too() {
    let text = text().replace("\"version\":4", "\"version\":5");
    assert_eq!(streamed(text.as_bytes()), "Optimal");
    assert!(streamed(format!("{text}x").as_bytes()).contains("must be the last thing"));
}

#[test]
fn a_stream_that_is_cut_short_or_goes_on_is_unreadable() {
    let text = text();
    for length in 0..text.trim_end().len() {
        let outcome = streamed(&text.as_bytes()[..length]);
        assert!(outcome.starts_with("unreadable") && outcome.contains("truncated"), "{outcome}");
    }
    assert!(streamed(format!("{text}{{}}").as_bytes()).contains("malformed"));
    let outcome = streamed(text.replace("\"branch\"", "\"twig\"").as_bytes());
    assert!(outcome.contains("line 5") && outcome.contains("variant `twig`"), "{outcome}");
}

#[test]
fn a_stream_is_accepted_just_when_the_whole_file_is() {
    let instance = load(INSTANCE);
    let text = text().into_bytes();
    let steps = text.iter().position(|&byte| byte == b'\n').unwrap();
    let mut accepted = 0;
    for (at, byte) in (steps..text.len()).flat_map(|at| b"0$,]~".map(|byte| (at, byte))) {
        let mut changed = text.clone();
        changed[at] = byte;
        let whole = Certificate::from_json(&changed).ok();
        let is_sound = whole.is_some_and(|whole| verify(&instance, &whole).is_ok());
        let shown = String::from_utf8_lossy(&changed);
        assert_eq!(streamed(&changed) == "Optimal", is_sound, "{shown}");
        accepted += usize::from(is_sound);
    }
    assert!(accepted > 0);
}
