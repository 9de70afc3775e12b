//! The `cut` step: what it proves, and that no change to one proves anything false.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use routecover::verify::Check;
use routecover::{Certificate, Instance, Settings, Status, solve};
use serde_json::{Value, json};

use crate::random::{Demand, Dice, Sample, config};
use crate::support::*;

fn triangle() -> Instance {
    matrix(&[&[0, 1], &[1, 2], &[0, 2]], &[1.0; 3])
}

fn proof(instance: &Instance, cover: &[usize], target: f64, steps: Value) -> Value {
    with(with_proof(claim(instance, cover), target, json!([0, 1, 2]), steps), "/version", json!(2))
}

fn cut(rows: &[u32], divisor: u32) -> Value {
    json!({"cut": {"rows": rows, "divisor": divisor}})
}

#[test]
fn halving_an_odd_cycle_proves_what_fractions_cannot() {
    let run = |cut: Value, value| {
        check(&triangle(), &proof(&triangle(), &[0, 1], 2.0, json!([cut, bound(&[(3, value)])])))
    };
    assert_eq!(assert_accepted(run(cut(&[0, 1, 2], 2), 1.0)), Status::Optimal);
    let tripled = json!({"cut": {"rows": [0, 1, 2], "times": [3, 3, 3], "divisor": 6}});
    assert_eq!(assert_accepted(run(tripled, 1.0)), Status::Optimal);
    for weaker in [cut(&[0, 1], 2), cut(&[0, 1, 2], 3), cut(&[0, 1, 2], 1), cut(&[0, 0, 1], 2)] {
        for value in [0.5, 2.0 / 3.0, 1.0, 2.0] {
            assert_rejected(run(weaker.clone(), value), Check::Bound, "short of the target");
        }
    }
}

#[test]
fn a_malformed_cut_is_named() {
    let run = |cut: Value| {
        check(&triangle(), &proof(&triangle(), &[0, 1], 1.0, json!([cut, {"empty": {"row": 3}}])))
    };
    assert_rejected(run(cut(&[], 2)), Check::Bound, "no rows");
    assert_rejected(run(cut(&[0], 0)), Check::Bound, "divisor is zero");
    assert_rejected(run(cut(&[3], 1)), Check::Bound, "row 3 is not live");
    for (times, words) in [
        (json!([0]), "is zero"),
        (json!([1, 1]), "2 multiples"),
        (json!([u32::MAX]), "need is over"),
    ] {
        assert_rejected(
            run(json!({"cut": {"rows": [0], "times": times, "divisor": 1}})),
            Check::Bound,
            words,
        );
    }
    let old = with(
        proof(&triangle(), &[0, 1], 0.0, json!([cut(&[0], 1), bound(&[])])),
        "/version",
        json!(1),
    );
    let error = Certificate::from_json(old.to_string().as_bytes()).unwrap_err();
    assert!(error.message().contains("only version 2"), "{error}");
}

#[test]
fn a_cut_ends_with_its_subtree() {
    let instance = matrix(&[&[0, 1], &[1, 2], &[0, 2]], &[1.0, 9.0, 1.0]);
    // Without site 0, row 0 is site 1 alone. The second child's row 3 is the branch's own.
    let steps = json!([{"branch": {"sites": [0]}}, cut(&[0], 1), cut(&[3], 1), bound(&[(4, 9.0)]), bound(&[(4, 9.0)])]);
    assert_rejected(
        check(&instance, &proof(&instance, &[0, 1], 9.0, steps)),
        Check::Bound,
        "row 4 is not live",
    );
}

/// Once only the cut is live, site 0 seems to stand in for site 1, but the cut needs both.
#[test]
fn no_site_of_a_cut_is_dominated() {
    let instance = matrix(&[&[0, 1], &[1, 2], &[0, 2]], &[1.0, 1.0, 9.0]);
    let steps = json!([cut(&[0, 1, 2], 2), {"drop": {"rows": [0, 1, 2]}}, {"dominated": {"pairs": [[1, 0]]}}, bound(&[(3, 9.0)])]);
    assert_rejected(
        check(&instance, &proof(&instance, &[0, 2], 10.0, steps)),
        Check::Bound,
        "the cut in row 3",
    );
}

/// Each certificate claims a little more than the optimum, so every one must be rejected.
#[test]
fn no_tampered_cut_proves_more_than_the_optimum() {
    let tampered = Cell::new(0);
    let trial = |seed| {
        let mut dice = Dice::new(seed);
        let rows = (0..22)
            .map(|_| {
                (0..2 + dice.below(2))
                    .map(|k| (dice.below(4) * 3 + k + dice.below(2)) % 12)
                    .collect()
            })
            .collect();
        let costs = (0..12).map(|_| dice.between(1.0, 1.5)).collect();
        let sample = Sample { demand: Demand::Matrix(rows), costs, required: Vec::new() };
        let instance = sample.instance();
        let optimum = sample.optimum(false).unwrap();
        let honest =
            to_value(solve(&instance, &Settings::default().threads(1)).unwrap().certificate());
        let steps = honest["claim"]["cover"]["proof"]["steps"].as_array().unwrap();
        for index in
            (0..steps.len()).filter(|&index| steps[index].get("cut").is_some()).cycle().take(20)
        {
            let mut forged =
                with(honest.clone(), "/claim/cover/proof/bound", json!(optimum * 1.000_001));
            let cut = &mut forged["claim"]["cover"]["proof"]["steps"][index]["cut"];
            let count = cut["rows"].as_array().unwrap().len();
            match dice.below(4) {
                0 => cut["divisor"] = json!(dice.below(5)),
                1 => cut["rows"][dice.below(count)] = json!(dice.below(12)),
                2 => cut["rows"].as_array_mut().unwrap().push(json!(dice.below(12))),
                _ => cut["times"] = (0..count).map(|_| dice.below(4)).collect(),
            }
            prop_assert!(check(&instance, &forged).is_err(), "{forged} {sample:?}");
            tampered.update(|count| count + 1);
        }
        Ok(())
    };
    TestRunner::new(config(300)).run(&any::<u64>(), trial).unwrap();
    assert!(tampered.get() > 500, "{tampered:?}");
}
