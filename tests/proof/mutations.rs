//! After changes to a certificate or its instance, the checker accepts nothing that is false.

use std::cell::Cell;
use std::collections::HashSet;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use routecover::verify::{Check, Verdict, verify};
use routecover::{Case, Certificate, Settings, solve};
use serde_json::{Value, json};

use crate::random::{Demand, Dice, Sample, bits, config};
use crate::solved::search;
use crate::support::*;

/// The pointer of every number and list in a value.
fn places(value: &Value, pointer: String, found: &mut Vec<String>) {
    match value {
        Value::Object(map) => {
            map.iter().for_each(|(key, v)| places(v, format!("{pointer}/{key}"), found))
        }
        Value::Array(items) => {
            (0..).zip(items).for_each(|(i, item)| places(item, format!("{pointer}/{i}"), found));
            found.push(pointer);
        }
        Value::Number(_) | Value::Bool(_) => found.push(pointer),
        _ => {}
    }
}

/// Raises or lowers a number, renames a site or a row, or removes, adds or moves an item of a list.
fn change_certificate(certificate: &mut Value, dice: &mut Dice) {
    let mut found = Vec::new();
    for part in ["claim", "witness"] {
        places(&certificate[part], format!("/{part}"), &mut found);
    }
    let place = certificate.pointer_mut(&found[dice.below(found.len())]).unwrap();
    match place {
        Value::Array(items) if items.is_empty() => items.push(json!(dice.below(6))),
        Value::Array(items) => match (dice.below(3), dice.below(items.len())) {
            (0, index) => drop(items.remove(index)),
            (1, index) => items.push(items[index].clone()),
            (_, index) => items.swap(0, index),
        },
        Value::Bool(flag) => *flag = !*flag,
        Value::Number(number) if number.is_u64() => *place = json!(dice.below(8)),
        _ => {
            *place =
                json!(place.as_f64().unwrap() * dice.pick(&[0.0, 0.5, 1.001, 1.3, 2.0, 1e9, -1.0]))
        }
    }
}

/// Lowers a cost, changes a radius or a row, or stops requiring sites.
fn change_instance(sample: &mut Sample, dice: &mut Dice) {
    let site = dice.below(sample.costs.len());
    match (dice.below(5), &mut sample.demand) {
        (0 | 1, _) => sample.costs[site] *= dice.pick(&[0.0, 0.3, 0.9, 0.999_999]),
        (2, _) => {
            sample.required = if sample.required.is_empty() { vec![site] } else { Vec::new() }
        }
        (_, Demand::Routes { discs, .. }) => discs[site].1 *= dice.pick(&[0.5, 0.99, 1.3, 3.0]),
        (kind, Demand::Matrix(rows)) => {
            let row = dice.below(rows.len());
            if kind == 3 { rows[row].push(site) } else { rows[row].retain(|&other| other != site) }
        }
    }
}

fn cover_of(certificate: &Value) -> u32 {
    let sites = certificate["claim"]["cover"]["sites"].as_array().into_iter().flatten();
    bits(sites.filter_map(Value::as_u64).map(|site| site as usize))
}

/// A forger would restate the cost, and claim more than the proof was made for.
fn forge(certificate: &mut Value, sample: &Sample, dice: &mut Dice) {
    let cost = sample.cost(cover_of(certificate));
    if let Some(cover) = certificate.pointer_mut("/claim/cover") {
        cover["cost"] = json!(cost);
        let factor = dice.pick(&[1.0, 1.0, 1.0, 1.000_001, 1.2]);
        cover["proof"]["bound"] = json!(cover["proof"]["bound"].as_f64().unwrap() * factor);
    }
}

fn assert_true(verdict: &Verdict, certificate: &Value, sample: &Sample) {
    let covers = sample.covers(verdict.allows_gaps());
    let Some(bound) = verdict.lower_bound() else {
        return assert!(covers.is_empty(), "not infeasible: {certificate} {sample:?}");
    };
    assert!(covers.contains(&cover_of(certificate)), "not a cover: {certificate} {sample:?}");
    let is_bound = covers.iter().all(|&cover| bound <= sample.cost(cover) * (1.0 + 1e-14));
    assert!(is_bound, "not a bound: {certificate} {sample:?}");
}

#[test]
fn no_false_cover_bound_or_infeasibility_is_accepted() {
    let outcomes = [Cell::new(0), Cell::new(0)];
    let trial = |seed| {
        let mut dice = Dice::new(seed);
        let original = Sample::new(&mut dice);
        let settings = search(&mut dice).allow_gaps(dice.below(3) == 0);
        let honest = to_value(solve(&original.instance(), &settings).unwrap().certificate());
        for _ in 0..20 {
            let mut sample = original.clone();
            let mut certificate = honest.clone();
            for _ in 0..=dice.below(2) {
                match dice.below(2) {
                    0 => change_instance(&mut sample, &mut dice),
                    _ => change_certificate(&mut certificate, &mut dice),
                }
            }
            forge(&mut certificate, &sample, &mut dice);
            let Ok(parsed) = Certificate::from_json(certificate.to_string().as_bytes()) else {
                continue;
            };
            let outcome = verify(&sample.instance(), &parsed);
            outcomes[usize::from(outcome.is_ok())].update(|count| count + 1);
            if let Ok(verdict) = outcome {
                assert_true(&verdict, &certificate, &sample);
            }
        }
        Ok(())
    };
    TestRunner::new(config(600)).run(&any::<u64>(), trial).unwrap();
    assert!(outcomes.iter().all(|count| count.get() > 1000), "{outcomes:?}");
}

/// The solver reports the first case that holds, so every earlier one is false, under any witness.
#[test]
fn no_earlier_case_than_the_solvers_is_accepted() {
    let mut rejected = HashSet::new();
    for seed in 0..400 {
        let mut dice = Dice::new(seed);
        let sample = Sample::new(&mut dice);
        let instance = sample.instance();
        let report = solve(&instance, &Settings::default()).unwrap();
        if report.cost().is_none() {
            continue;
        }
        let honest = to_value(report.certificate());
        let sites = sample.costs.len();
        let vertices = instance.network().map_or(0, |network| network.vertices().len());
        let some: Vec<usize> = (0..sites).filter(|_| dice.below(2) == 0).collect();
        let claims = [
            (Case::UnitGrid, json!({"unit-grid": {"odd": [1, 3, 5]}})),
            (Case::Path, json!({"path": {"vertices": Vec::from_iter(0..vertices)}})),
            (Case::ForkFree, json!({"fork-free": {"roots": [0]}})),
            (Case::Bipartite, json!({"bipartite": {"side": some}})),
            (
                Case::ConsecutiveOnes,
                json!({"consecutive-sites": {"sites": Vec::from_iter(0..sites)}}),
            ),
            (Case::Balanced, json!("balanced")),
        ];
        for (case, witness) in claims.into_iter().take_while(|claim| claim.0 != report.case()) {
            let forged = with(with(honest.clone(), "/case", json!(case)), "/witness", witness);
            let failed = check(&instance, &forged).map_err(|why| why.check());
            assert_eq!(failed, Err(Check::Case), "{case} for {}: {sample:?}", report.case());
            rejected.insert(case);
        }
    }
    assert_eq!(rejected.len(), 6, "{rejected:?}");
}
