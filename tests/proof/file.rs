//! Refusals of files that are not whole certificates of this version.

use routecover::{Certificate, ErrorKind};
use serde_json::{Value, json};

use crate::support::*;

fn good() -> Value {
    let steps = json!([{"branch": {"sites": [0]}}, {"empty": {"row": 0}}, bound(&[(0, 0.1)])]);
    with_proof(claim_all(&matrix(&[&[0]], &[0.1])), 0.1, json!([0, [1, 0.5]]), steps)
}

#[track_caller]
fn assert_refused(text: impl ToString, words: &str) {
    let error = Certificate::from_json(text.to_string().as_bytes()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().contains(words), "{error}");
}

#[test]
fn every_truncation_is_called_one() {
    let text = good().to_string();
    Certificate::from_json(format!("\u{feff}{text}").as_bytes()).unwrap();
    (0..text.len()).for_each(|length| assert_refused(&text[..length], "truncated"));
}

#[test]
fn an_unknown_key_is_named_at_every_level() {
    let step = "/claim/cover/proof/steps/2/bound";
    for place in ["", "/claim/cover", "/claim/cover/proof", step, &format!("{step}/dual")] {
        let mut certificate = good();
        certificate.pointer_mut(place).unwrap()["colour"] = json!(1);
        assert_refused(certificate, "unknown field `colour`");
    }
    assert_refused(
        with(good(), "/claim/cover/proof/steps/0", json!({"lift": {}})),
        "variant `lift`",
    );
}

#[test]
fn a_newer_version_is_refused_as_such_whatever_it_holds() {
    let newer = with(good(), "/version", json!(8));
    assert_refused(&newer, "has version 8");
    assert_refused(with(newer, "/claim", json!({"something": "new"})), "has version 8");
    assert_refused(with(good(), "/version", json!(0)), "must be 1");
}

#[test]
fn other_files_and_wrong_values_are_refused() {
    let instance = std::fs::read_to_string(fixture("figures/figure-1.json")).unwrap();
    assert_refused(instance, "not a certificate");
    assert_refused("site,cost", "line 1, column 1");
    assert_refused(format!("{} more", good()), "malformed");
    assert_refused("[".repeat(100_000), "malformed");
    assert_refused(with(good(), "/case", json!("path")), "witness is for general");
    assert_refused(with(good(), "/claim/cover/sites/0", json!(-1)), "malformed");
    assert_refused(with(good(), "/claim/cover/proof/rows/0", json!("x")), "[segment, share]");
    assert_refused(good().to_string().replace("0.1", "1e999"), "out of range");
}

/// A large file is read as a stream, with no limit but the memory.
#[test]
fn a_long_file_is_read_to_its_end() {
    let instance =
        routecover::Instance::from(routecover::SetCover::new([[0, 1]], [1.0, 2.0]).unwrap());
    let report = routecover::solve(&instance, &routecover::Settings::default()).unwrap();
    let mut json = Vec::new();
    report.certificate().write_json(&mut json).unwrap();
    json.splice(1..1, vec![b' '; 17 << 20]);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &json).unwrap();
    assert_eq!(&Certificate::read(&file).unwrap(), report.certificate());
    std::fs::write(&file, &json[..json.len() - 9]).unwrap();
    assert!(Certificate::read(&file).unwrap_err().message().contains("truncated"));
}
