//! Each way through the search, on matrices too small to take it by themselves.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use rayon::prelude::*;

use super::{Aim, Choices, Crew, Task, Tree};
use crate::certificate::{CaseWitness, Certificate, Claim, Proof, Step, Witness};
use crate::control::Stop;
use crate::model::{Instance, Matrix, SetCover};
use crate::random::{Random, seeded};
use crate::report::Status;
use crate::settings::Fixing;
use crate::solver::covers::{Incumbent, greedy};
use crate::solver::objective::{Costs, Objective, total};
use crate::solver::{ProofMemory, samples};
use crate::verify::Verdict;

/// Searches in short turns, and has the checker confirm the optimum. Returns it and the steps.
pub(super) fn proved(
    matrix: &Matrix,
    costs: &[f64],
    choices: Choices,
    threads: usize,
) -> (f64, Vec<Step>) {
    let Costs { unit, values, .. } = Costs::of(costs.to_vec());
    let (incumbent, stop) = (Incumbent::to_beat(f64::INFINITY), Stop::default());
    incumbent.offer(&values, greedy(matrix, &values, Vec::new()));
    let task = Task::new(matrix, &values, Objective::new(unit.is_some(), 0.0), &incumbent, &stop);
    let proof_memory = &ProofMemory::new(usize::MAX);
    let tree =
        Tree::new(Task { aim: Aim::Proof, fixing: Fixing::Auto, proof_memory, choices, ..task });
    let mut crew = Crew::new(&tree);
    while !crew.has_ended() {
        crew.work(3_000_000, threads);
    }
    let (proof, sites) = (crew.conclude().proof, incumbent.cover().unwrap());
    let (cost, steps) = (total(costs, &sites), proof.0.clone());
    assert_eq!(verdict(matrix, costs, sites, proof).status(), Status::Optimal);
    (cost, steps)
}

/// What the checker makes of a cover and a proof, which it must accept.
pub(super) fn verdict(
    matrix: &Matrix,
    costs: &[f64],
    sites: Vec<u32>,
    (steps, bound): (Vec<Step>, f64),
) -> Verdict {
    let rows = (0..matrix.height() as u32).map(Witness::Row).collect();
    let (cost, unit) = (total(costs, &sites), Costs::of(costs.to_vec()).unit);
    let proof = Proof { unit, bound, rows, borderline: Vec::new(), steps };
    let claim = Claim::Cover { sites, cost, allow_gaps: false, unproved_bound: None, proof };
    let instance = Instance::from(SetCover { rows: matrix.rows.clone(), costs: costs.to_vec() });
    crate::verify::verify(&instance, &Certificate { case: CaseWitness::General, claim }).unwrap()
}

/// The simplex method after a survey; lanes without cuts and with them; and first-order cuts before
/// the simplex method.
pub(super) fn ways() -> [Choices; 4] {
    [(f64::MAX, usize::MAX), (0.0, usize::MAX), (0.0, 0), (f64::MAX, 0)].map(
        |(thin_spread, large_support)| Choices {
            surveyed_rows: 0,
            thin_spread,
            few_sites: [0.0; 2],
            large_support,
            ..Choices::default()
        },
    )
}

fn brute_force(matrix: &Matrix, costs: &[f64]) -> f64 {
    let cost = |cover: u32| {
        (0..costs.len()).filter(|site| cover >> site & 1 == 1).map(|site| costs[site]).sum()
    };
    samples::covers(matrix).into_iter().map(cost).fold(f64::MAX, f64::min)
}

/// Without presolve, and with cuts sought at every node whether or not they pay. Returns how many
/// proofs have one.
fn with_cuts_forced_on(count: u64) -> usize {
    let has_cut = |&seed: &u64| {
        let (matrix, costs) = samples::matrix(&mut Random::new(seed), 14);
        let choices = Choices { paying_share: -1.0, ..ways()[[0, 3][seed as usize % 2]] };
        let ((cost, steps), least) =
            (proved(&matrix, &costs, choices, 1), brute_force(&matrix, &costs));
        assert!((cost - least).abs() <= 1e-9 * least, "seed {seed}");
        steps.iter().any(|step| matches!(step, Step::Cut { .. }))
    };
    (0..count).into_par_iter().filter(has_cut).count()
}

#[test]
fn forced_cuts_agree_with_brute_force() {
    assert!(with_cuts_forced_on(200) > 10);
}

#[test]
#[ignore = "takes minutes; run it with --release"]
fn forced_cuts_agree_with_brute_force_a_hundred_thousand_times() {
    let count = with_cuts_forced_on(100_000);
    println!("{count} of 100000 proofs rest on cuts");
    assert!(count > 5_000);
}

#[test]
fn every_way_proves_the_optimum() {
    let seen = RefCell::new(BTreeSet::new());
    let trial = |seed| {
        let mut random = Random::new(seed);
        let size = [12, 45][random.below(2)];
        let (matrix, costs) = samples::matrix(&mut random, size);
        let optimum = proved(&matrix, &costs, Choices::default(), 1).0;
        if size < 16 {
            let least = brute_force(&matrix, &costs);
            prop_assert!((optimum - least).abs() <= 1e-9 * least);
        }
        for (way, choices) in ways().into_iter().enumerate() {
            let (cost, steps) = proved(&matrix, &costs, choices, 1 + random.below(2));
            prop_assert!((cost - optimum).abs() <= 1e-9 * optimum);
            seen.borrow_mut().extend(steps.iter().filter_map(|step| match step {
                Step::Cut { .. } => Some((way, "cut")),
                Step::Branch { .. } => Some((way, "branch")),
                _ => None,
            }));
        }
        Ok(())
    };
    TestRunner::new(seeded(60)).run(&any::<u64>(), trial).unwrap();
    let wanted = [(0, "cut"), (1, "branch"), (2, "cut"), (3, "cut")];
    assert!(wanted.iter().all(|step| seen.borrow().contains(step)), "{seen:?}");
}
