//! `routecover verify`: what it prints, and how it exits.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use crate::support::*;

const INSTANCE: &str = "traps/touching.json";

fn optimal() -> Value {
    let rows = json!([[0, 0.0], [0, 1.0]]);
    let steps = json!([bound(&[(0, 1.0), (1, 1.0)])]);
    let certificate = with_proof(claim_all(&load(INSTANCE)), 2.0, rows, steps);
    with(certificate, "/claim/cover/proof/unit", json!(1))
}

/// The exit code, standard output and standard error.
fn run_in(
    folder: &Path,
    input: &str,
    certificate: &str,
    options: &[&str],
) -> (i32, String, String) {
    std::fs::write(folder.join("proof.opb"), certificate).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_routecover"));
    command.current_dir(folder).arg("verify").arg(fixture(input));
    let output = command.args(["--certificate", "proof.opb"]).args(options).output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    (output.status.code().unwrap(), out, errors)
}

fn run(input: &str, certificate: impl ToString, options: &[&str]) -> (i32, String, String) {
    run_in(tempfile::tempdir().unwrap().path(), input, &certificate.to_string(), options)
}

#[test]
fn each_outcome_has_its_exit_code_and_its_words() {
    let weak = with(claim_all(&load(INSTANCE)), "/claim/cover/unproved_bound", json!(2));
    let overstated = with(optimal(), "/claim/cover/proof/bound", json!(3));
    let gap = "traps/hairline-gap.json";
    for (input, certificate, code, words) in [
        (INSTANCE, optimal(), 0, ["Proved optimal", "1 + 1e-9"]),
        (
            gap,
            infeasible(&load(gap), json!([0, 0.500_000_1])),
            0,
            ["Proved infeasible", "segment 0"],
        ),
        (INSTANCE, weak, 4, ["not proved optimal", "unproved"]),
        (INSTANCE, overstated, 1, ["Rejected: step 0", "short of the target 3"]),
        (gap, optimal(), 1, ["Rejected: the cover", "no chosen site"]),
    ] {
        let (exit, out, _) = run(input, &certificate, &[]);
        assert!(exit == code && words.iter().all(|word| out.contains(word)), "{exit}: {out}");
        let (exit, out, _) = run(input, &certificate, &["--json"]);
        let result: Value = serde_json::from_str(&out).unwrap();
        assert_eq!((exit, &result["accepted"]), (code, &json!(code != 1)));
    }
}

#[test]
fn a_truncated_certificate_is_bad_input() {
    let (exit, out, errors) = run(INSTANCE, &optimal().to_string()[..90], &[]);
    assert_eq!((exit, out.as_str()), (2, ""));
    assert!(
        errors.contains("proof.opb, line 1, column 90: the certificate is truncated"),
        "{errors}"
    );
}

#[test]
fn the_export_keeps_its_stem_and_never_replaces_the_certificate() {
    let folder = tempfile::tempdir().unwrap();
    let certificate = optimal().to_string();
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(run_in(folder.path(), INSTANCE, &certificate, &["--veripb", "run.1"]).0, 0);
    assert!(read("run.1.opb").contains("min: 1 x1 1 x2 ;\n1 x1 >= 1 ;\n1 x2 >= 1 ;"));
    assert!(read("run.1.pbp").contains("conclusion BOUNDS 2 2;"));
    assert_eq!(run_in(folder.path(), INSTANCE, &certificate, &["--veripb", "proof"]).0, 2);
    assert_eq!(read("proof.opb"), certificate);
}

#[test]
fn what_veripb_cannot_confirm_is_refused_with_the_reason() {
    for (pointer, value, words) in [
        ("/claim/cover/proof/unit", json!(null), "integer, decimal or equal costs"),
        ("/claim/cover/proof/bound", json!(1), "solve to the end"),
    ] {
        let (exit, _, errors) =
            run(INSTANCE, with(optimal(), pointer, value), &["--veripb", "out"]);
        assert!(exit == 2 && errors.contains(words), "{exit}: {errors}");
    }
}
