//! Any bytes as a certificate: neither the parser nor the checker may panic, and nothing may be
//! accepted that contradicts an instance's own certificate. `tests/fixtures/v1` holds good seeds.

#![no_main]

use std::path::Path;
use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use routecover::verify::veripb::Export;
use routecover::verify::{Verdict, verify};
use routecover::{Certificate, Instance, io};

/// Each version-1 instance, with what its own certificate proves.
static KNOWN: LazyLock<Vec<(Instance, Verdict)>> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/v1");
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let stems = paths.iter().filter_map(|path| path.to_str()?.strip_suffix(".certificate.json"));
    let known = |stem| {
        let loaded = io::read(format!("{stem}.instance.json"), &Default::default());
        let instance = loaded.unwrap().into_instance();
        let certificate = Certificate::read(format!("{stem}.certificate.json")).unwrap();
        let verdict = verify(&instance, &certificate).unwrap();
        (instance, verdict)
    };
    stems.map(known).collect()
});

fuzz_target!(|bytes: &[u8]| {
    let Ok(certificate) = Certificate::from_json(bytes) else { return };
    let mut written = Vec::new();
    certificate.write_json(&mut written).unwrap();
    assert_eq!(Certificate::from_json(&written).unwrap(), certificate);

    for (instance, truth) in KNOWN.iter() {
        let Ok(verdict) = verify(instance, &certificate) else { continue };
        if verdict.allows_gaps() == truth.allows_gaps() {
            assert_consistent(&verdict, truth);
            assert_consistent(truth, &verdict);
        }
        if let Ok(export) = Export::new(instance, &certificate) {
            export.write_formula(std::io::sink()).unwrap();
            export.write_proof(std::io::sink()).unwrap();
        }
    }
});

/// No bound is above a cover's cost, and infeasibility is an infinite bound.
fn assert_consistent(one: &Verdict, other: &Verdict) {
    let [bound, cost] = [one.lower_bound(), other.cost()].map(|x| x.unwrap_or(f64::INFINITY));
    assert!(bound <= cost * (1.0 + 1e-14), "{one}\n{other}");
}
