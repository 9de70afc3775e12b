//! VeriPB confirms the exported proofs. These tests need its command:
//!
//! ```text
//! cargo install veripb --locked
//! cargo test --test veripb -- --ignored
//! ```

#[allow(dead_code, reason = "shared with the tests of the checker, which use all of it")]
#[path = "../common/random.rs"]
mod random;
#[allow(dead_code, reason = "shared with the tests of the checker, which use all of it")]
#[path = "../proof/support.rs"]
mod support;

use std::process::Command;

use routecover::generate::{Family, Generator};
use routecover::verify::veripb::Export;
use routecover::{Certificate, Engine, Fixing, Instance, SetCover, Settings, solve};
use serde_json::json;

use random::{Dice, Sample};
use support::*;

/// The formula and the proof.
fn export(instance: &Instance, certificate: &Certificate) -> [String; 2] {
    let export = Export::new(instance, certificate).unwrap();
    let mut formula = Vec::new();
    let mut proof = Vec::new();
    export.write_formula(&mut formula).unwrap();
    export.write_proof(&mut proof).unwrap();
    [formula, proof].map(|bytes| String::from_utf8(bytes).unwrap())
}

/// The optimum that VeriPB confirms, or what it printed.
fn veripb([formula, proof]: &[String; 2]) -> Result<u64, String> {
    let folder = tempfile::tempdir().unwrap();
    let files = [("a.opb", formula), ("a.pbp", proof)].map(|(name, text)| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    });
    let output = Command::new("veripb").args(files).output().expect("veripb must be on PATH");
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    let bounds = printed.split_once("s VERIFIED BOUNDS ").filter(|_| output.status.success());
    match bounds.map(|(_, rest)| rest.split_whitespace().take(5).collect::<Vec<_>>()).as_deref() {
        Some([lower, "<=", "obj", "<=", upper]) if lower == upper => Ok(lower.parse().unwrap()),
        _ => Err(format!("{printed}\n{formula:.3000}\n{proof:.6000}")),
    }
}

/// Returns the certificate's JSON.
#[track_caller]
fn confirm(instance: &Instance, settings: Settings) -> String {
    let report = solve(instance, &settings.engine(Engine::Search)).unwrap();
    let json = to_value(report.certificate()).to_string();
    let files = export(instance, report.certificate());
    let units = veripb(&files).unwrap_or_else(|printed| panic!("{printed}\n{json:.3000}"));
    let unit = Export::new(instance, report.certificate()).unwrap().unit();
    let cost = report.cost().unwrap();
    assert!((units as f64 * unit - cost).abs() <= 1e-9 * cost, "{units} × {unit} for {cost}");
    json
}

fn plain() -> Settings {
    Settings::default().use_structure(false)
}

#[test]
#[ignore = "needs veripb"]
fn the_figures() {
    for number in [1, 2, 4, 6] {
        let instance = load(&format!("figures/figure-{number}.json"));
        confirm(&instance, Settings::default());
        confirm(&instance, plain());
    }
    for name in ["grid-2d", "straight-path"] {
        confirm(&load(&format!("traps/{name}.json")), Settings::default());
    }
}

#[test]
#[ignore = "needs veripb"]
fn generated_routes_that_need_branching() {
    let mut branched = 0;
    for seed in 0..6 {
        let instance = Generator::new(Family::Area, 500).seed(seed).generate().unwrap();
        let sites = instance.sites().unwrap().iter();
        let sites =
            sites.map(|site| site.clone().with_cost((site.cost() * 1e4).round() / 100.0).unwrap());
        let decimal = Instance::new(instance.network().unwrap().clone(), sites).unwrap();
        branched += usize::from(confirm(&decimal, Settings::default()).contains("branch"));
    }
    assert!(branched >= 2, "{branched}");
}

#[test]
#[ignore = "needs veripb"]
fn matrices_that_split_and_branch() {
    let mut all = String::new();
    for seed in 0..12 {
        let mut dice = Dice::new(seed);
        let rows: Vec<[usize; 3]> =
            (0..240).map(|row| [0; 3].map(|_| row % 3 * 25 + dice.below(25))).collect();
        let costs: Vec<f64> = (0..75).map(|_| (10 + dice.below(5)) as f64).collect();
        let fixing = dice.pick(&[Fixing::Auto, Fixing::Full, Fixing::None]);
        let instance = Instance::from(SetCover::new(rows, costs).unwrap()).require(["1"]).unwrap();
        all += &confirm(&instance, plain().fixing(fixing));
    }
    assert!(["split", "branch", "fix", "\"cut\""].iter().all(|step| all.contains(step)));
}

#[test]
#[ignore = "needs veripb"]
fn small_and_degenerate_instances() {
    let mut all = String::new();
    for seed in 0..400 {
        let mut dice = Dice::new(seed);
        let mut sample = Sample::new(&mut dice);
        sample.costs.iter_mut().for_each(|cost| *cost = (cost.min(1e3) * 10.0).round() / 10.0);
        let fixing = dice.pick(&[Fixing::Auto, Fixing::Full, Fixing::None]);
        all += &confirm(&sample.instance(), plain().fixing(fixing).allow_gaps(true));
    }
    assert!(["costless", "forced", "dominated"].iter().all(|step| all.contains(step)));
}

#[test]
#[ignore = "needs veripb"]
fn every_kind_of_step_and_nothing_false() {
    let rows: &[&[usize]] = &[&[0, 1], &[1, 2], &[0, 2], &[3, 4, 5], &[6], &[7, 0], &[3, 4, 8]];
    let instance = matrix(rows, &[2.0, 2.0, 2.0, 3.0, 3.0, 20.0, 1.0, 0.0, 1.0, 0.0]);
    let steps = json!([
        {"costless": {"sites": [7, 9]}},
        {"drop": {"rows": [5]}},
        {"forced": {"pairs": [[6, 4]]}},
        {"fix": {"dual": dual(&[(3, 3.0)]), "zero": [5], "one": []}},
        {"dominated": {"pairs": [[4, 3]]}},
        {"split": {"parts": [{"rows": [0, 1, 2], "bound": 4}, {"rows": [3, 6], "bound": 3}]}},
        {"branch": {"sites": [0]}},
        {"branch": {"sites": [1]}},
        {"empty": {"row": 0}},
        bound(&[(7, 2.0), (2, 2.0)]),
        {"fix": {"dual": dual(&[(7, 4.0)]), "zero": [], "one": [0]}},
        bound(&[(1, 1.5)]),
        bound(&[(3, 2.1)]),
    ]);
    let certificate =
        with_proof(claim(&instance, &[0, 1, 3, 6]), 8.0, json!([0, 1, 2, 3, 4, 5, 6]), steps);
    let json = with(certificate, "/claim/cover/proof/unit", json!(1)).to_string();
    let [formula, proof] = export(&instance, &Certificate::from_json(json.as_bytes()).unwrap());
    assert_eq!(veripb(&[formula.clone(), proof.clone()]), Ok(8));
    let cheaper = formula.replace(" 2 x3 ", " 1 x3 ");
    assert!(veripb(&[cheaper, proof]).is_err());
}

/// The steps of rows on demand: the duals fix a site, and on fewer rows than the formula has one site stands in
/// for another.
#[test]
#[ignore = "needs veripb"]
fn a_site_that_dominates_only_on_the_rows_in_use() {
    let instance =
        matrix(&[&[0, 1, 4], &[1, 3], &[0, 1], &[2], &[1, 2]], &[1.0, 1.0, 1.0, 1.0, 9.0]);
    let steps = json!([
        {"fix": {"dual": dual(&[(0, 0.5), (1, 0.5)]), "zero": [4], "one": []}},
        {"drop": {"rows": [0, 1]}},
        {"forced": {"pairs": [[2, 3]]}},
        {"drop": {"rows": [3]}},
        {"dominated": {"pairs": [[1, 0]]}},
        bound(&[(2, 1.0)]),
    ]);
    let certificate = with_proof(claim(&instance, &[1, 2]), 2.0, json!([0, 1, 2, 3]), steps);
    let json = with(certificate, "/claim/cover/proof/unit", json!(1)).to_string();
    assert_eq!(
        veripb(&export(&instance, &Certificate::from_json(json.as_bytes()).unwrap())),
        Ok(2)
    );
}

#[test]
#[ignore = "needs veripb"]
fn a_share_at_the_root_and_in_a_part() {
    let instance = matrix(&[BOW_TIE, &[&[5, 6]]].concat(), &[1.0; 7]);
    let parts = json!([{"rows": [0, 1, 2, 3, 4, 5], "bound": 3}, {"rows": [6], "bound": 1}]);
    // The seventh row takes the number that an added one has without it.
    let shared = shared_bow_tie().to_string().replace("[6,", "[7,");
    let steps = [json!({"split": {"parts": parts}})].into_iter();
    let steps = steps.chain(serde_json::from_str::<Vec<_>>(&shared).unwrap());
    let steps = steps.chain([bound(&[(6, 1.0)])]).collect();
    let rows = json!([0, 1, 2, 3, 4, 5, 6]);
    let certificate = with(claim(&instance, &[0, 2, 3, 5]), "/version", json!(3));
    let certificate = with_proof(certificate, 4.0, rows, steps);
    let json = with(certificate, "/claim/cover/proof/unit", json!(1)).to_string();
    let [formula, proof] = export(&instance, &Certificate::from_json(json.as_bytes()).unwrap());
    assert_eq!(veripb(&[formula, proof]), Ok(4));

    let certificate = std::fs::read(fixture("v3/share.certificate.json")).unwrap();
    let certificate = Certificate::from_json(&certificate[..]).unwrap();
    let [formula, proof] = export(&load("v3/share.instance.json"), &certificate);
    assert_eq!(veripb(&[formula.clone(), proof.clone()]), Ok(3));
    assert!(veripb(&[formula.replace("1 x4 1 x5 >= 1", "1 x3 1 x5 >= 1"), proof]).is_err());
}

#[test]
#[ignore = "needs veripb"]
fn packed_duals() {
    let certificate = Certificate::read(fixture("v4/cuts.certificate.json")).unwrap();
    assert_eq!(veripb(&export(&load("v4/cuts.instance.json"), &certificate)), Ok(101));
}

#[test]
#[ignore = "needs veripb"]
#[cfg(feature = "cli")]
fn the_command_solves_a_fork_free_instance_again() {
    let folder = tempfile::tempdir().unwrap();
    let name = "traps/fork-free-tree.json";
    let instance = load(name);
    let path = folder.path().join("proof.json");
    let report = solve(&instance, &Settings::default()).unwrap();
    let refusal = Export::new(&instance, report.certificate()).unwrap_err();
    assert!(refusal.message().contains("fork-free recursion"));
    report.certificate().write_json(std::fs::File::create(path).unwrap()).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_routecover"));
    command.current_dir(&folder).arg("verify").arg(fixture(name));
    let output = command.args(["--certificate", "proof.json", "--veripb", "a"]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(veripb(&["a.opb", "a.pbp"].map(read)), Ok(516));
}
