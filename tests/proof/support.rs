//! Instances and certificates written by hand.

use std::path::{Path, PathBuf};

use routecover::verify::{Check, Rejection, Verdict, verify};
use routecover::{Certificate, Instance, Network, SetCover, Site, Status};
use serde_json::{Value, json};

pub type Outcome = Result<Verdict, Rejection>;

pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

pub fn load(name: &str) -> Instance {
    routecover::io::read(fixture(name), &Default::default()).unwrap().into_instance()
}

pub fn matrix(rows: &[&[usize]], costs: &[f64]) -> Instance {
    SetCover::new(rows.iter().map(|row| row.iter().copied()), costs.iter().copied()).unwrap().into()
}

/// Sites of cost 1, named by their indices.
pub fn discs(network: Network, sites: &[([f64; 2], f64)]) -> Instance {
    let site = |(i, (center, radius)): (usize, &([f64; 2], f64))| {
        Site::new(i.to_string(), center, *radius).unwrap()
    };
    Instance::new(network, sites.iter().enumerate().map(site)).unwrap()
}

pub fn plane(vertices: &[[f64; 2]], edges: &[[usize; 2]], sites: &[([f64; 2], f64)]) -> Instance {
    discs(Network::new(vertices, edges.iter().copied()).unwrap(), sites)
}

/// A certificate that claims a cover, no case, and the bound 0.
pub fn claim(instance: &Instance, sites: &[usize]) -> Value {
    let costs: Vec<f64> = instance.costs().collect();
    let cost: f64 = sites.iter().filter_map(|&site| costs.get(site)).sum();
    json!({
        "format": "routecover-certificate", "version": 1, "case": "general", "witness": "general",
        "claim": {"cover": {
            "sites": sites, "cost": cost, "allow_gaps": false, "unproved_bound": null,
            "proof": {"unit": null, "bound": 0, "rows": [], "steps": [bound(&[])]},
        }},
    })
}

pub fn claim_all(instance: &Instance) -> Value {
    claim(instance, &Vec::from_iter(0..instance.ids().len()))
}

pub fn infeasible(instance: &Instance, witness: Value) -> Value {
    with(claim(instance, &[]), "/claim", json!({"infeasible": witness}))
}

pub fn with(mut certificate: Value, pointer: &str, value: Value) -> Value {
    *certificate.pointer_mut(pointer).unwrap() = value;
    certificate
}

pub fn with_gaps(certificate: Value) -> Value {
    with(certificate, "/claim/cover/allow_gaps", json!(true))
}

pub fn with_proof(certificate: Value, target: f64, rows: Value, steps: Value) -> Value {
    let proof = json!({"unit": null, "bound": target, "rows": rows, "steps": steps});
    with(certificate, "/claim/cover/proof", proof)
}

pub fn dual(values: &[(u32, f64)]) -> Value {
    let (rows, values): (Vec<u32>, Vec<f64>) = values.iter().copied().unzip();
    json!({"rows": rows, "values": values})
}

pub fn bound(values: &[(u32, f64)]) -> Value {
    json!({"bound": {"dual": dual(values)}})
}

/// Two triangles of rows that meet in site 2. The optimum is 3, and the LP's is 2.5.
pub const BOW_TIE: &[&[usize]] = &[&[0, 1], &[1, 2], &[0, 2], &[2, 3], &[3, 4], &[2, 4]];

/// Proves that optimum with half of site 2 for each triangle, the first by a cut and the second by a
/// branch.
pub fn shared_bow_tie() -> Value {
    json!([
        {"share": {"unit": 0.5, "parts": [
            {"sites": [0, 1, 2], "costs": [2, 2, 1], "bound": 3},
            {"sites": [2, 3, 4], "costs": [1, 2, 2], "bound": 3},
        ]}},
        {"cut": {"rows": [0, 1, 2], "divisor": 2}},
        bound(&[(6, 1.0), (0, 1.0)]),
        {"branch": {"sites": [2]}},
        bound(&[(3, 2.0), (5, 2.0)]),
        bound(&[(6, 1.0), (4, 2.0)]),
    ])
}

pub fn to_value(certificate: &Certificate) -> Value {
    let mut json = Vec::new();
    certificate.write_json(&mut json).unwrap();
    serde_json::from_slice(&json).unwrap()
}

pub fn check(instance: &Instance, certificate: &Value) -> Outcome {
    verify(instance, &Certificate::from_json(certificate.to_string().as_bytes()).unwrap())
}

#[track_caller]
pub fn assert_accepted(outcome: Outcome) -> Status {
    outcome.unwrap_or_else(|rejection| panic!("{rejection}")).status()
}

#[track_caller]
pub fn assert_rejected(outcome: Outcome, check: Check, words: &str) -> Rejection {
    let rejection = outcome.expect_err("the certificate is false");
    assert_eq!(rejection.check(), check, "{rejection}");
    assert!(rejection.to_string().contains(words), "{rejection}");
    rejection
}
