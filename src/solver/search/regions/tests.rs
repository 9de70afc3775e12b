//! Regions of a few sites each, on matrices that the tree alone solves in a moment.

use crate::solver::ProofMemory;
use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::{Regions, Stage};
use crate::certificate::Step;
use crate::control::Stop;
use crate::model::Matrix;
use crate::random::{Random, seeded};
use crate::solver::Stages;
use crate::solver::covers::{Incumbent, greedy};
use crate::solver::objective::{Costs, Objective};
use crate::solver::search::root::Root;
use crate::solver::search::tests::{proved, verdict, ways};
use crate::solver::search::worker::Worker;
use crate::solver::search::{Aim, Choices, Crew, Task, Tree};

/// Sites on a ring, and rows of a few that lie close together. Costs are equal, whole, real or
/// widely spread.
fn ring(random: &mut Random) -> (Matrix, Vec<f64>) {
    let (width, kind) = (36 + random.below(30), random.below(4));
    let row = |first: usize| {
        let sites = (0..3).map(|_| ((first / 4 + random.below(7)) % width) as u32);
        sites.chain([(first / 4) as u32]).collect::<BTreeSet<u32>>()
    };
    let rows = (0..4 * width).map(row).collect();
    let cost = |_| match kind {
        0 => 1.0,
        1 => (30 + random.below(4)) as f64,
        2 => 1.0 + 0.2 * random.fraction(),
        _ => 10f64.powf(9.0 * f64::from(random.below(8) == 0) * (random.fraction() - 0.7)),
    };
    (Matrix::new(rows, width), (0..width).map(cost).collect())
}

fn with_regions(choices: Choices) -> Choices {
    Choices { region_sites: 3.0, head_start: 0, ..choices }
}

/// Stops the regions after some steps, and has the checker confirm their bound. Returns it with what
/// happened on the way, unless the root closed first.
fn bound_of_regions(
    (matrix, costs): (&Matrix, &[f64]),
    choices: Choices,
    steps: usize,
) -> Option<(f64, BTreeSet<&'static str>)> {
    let Costs { unit, values, .. } = Costs::of(costs.to_vec());
    let (incumbent, stop) = (Incumbent::to_beat(f64::INFINITY), Stop::default());
    incumbent.offer(&values, greedy(matrix, &values, Vec::new()));
    let task = Task::new(matrix, &values, Objective::new(unit.is_some(), 0.0), &incumbent, &stop);
    let proof_memory = &ProofMemory::new(usize::MAX);
    let tree = Tree::new(Task { aim: Aim::Proof, proof_memory, choices, ..task });
    let (mut worker, mut root) = (Worker::first(&tree), Root::default());
    while !root.is_done() && root.prices.is_none() {
        root.advance(&mut worker, &mut Stages::default());
    }
    let (mut regions, mut seen) = (Regions::new(&tree, root.prices?), BTreeSet::new());
    for _ in 0..steps {
        let count = regions.division.regions.len();
        regions.advance(1, 0.0);
        seen.extend((regions.division.regions.len() < count).then_some("join"));
        seen.extend(matches!(regions.stage, Stage::Bargain(..)).then_some("bargain"));
    }
    let bound = task.objective.proved(regions.bound().min(task.cutoff()));
    regions.conclude();
    let proof = tree.recorder.proof(task.objective, bound);
    assert_eq!(proof.1, bound);
    if let Some(share) = proof.0.iter().position(|step| matches!(step, Step::Share { .. })) {
        let is_cut = |step: &Step| matches!(step, Step::Cut { .. });
        seen.extend(proof.0[..share].iter().any(is_cut).then_some("cut before"));
        seen.extend(proof.0[share..].iter().any(is_cut).then_some("cut within"));
        let is_branch = |step: &Step| matches!(step, Step::Branch { .. });
        seen.extend(proof.0[share..].iter().any(is_branch).then_some("branch within"));
    }
    let verdict = verdict(matrix, costs, incumbent.cover().unwrap(), proof);
    Some((verdict.lower_bound().unwrap(), seen))
}

#[test]
fn the_checker_confirms_their_bound_at_any_moment() {
    let seen = RefCell::new(BTreeSet::new());
    let trial = |seed| {
        let mut random = Random::new(seed);
        let ((matrix, costs), way) = (ring(&mut random), ways()[random.below(4)]);
        let (optimum, steps) = (proved(&matrix, &costs, Choices::default(), 1).0, random.below(20));
        if let Some((bound, news)) = bound_of_regions((&matrix, &costs), with_regions(way), steps) {
            prop_assert!(bound <= optimum * (1.0 + 1e-12));
            seen.borrow_mut().extend(news);
        }
        Ok(())
    };
    TestRunner::new(seeded(40)).run(&any::<u64>(), trial).unwrap();
    let wanted = ["bargain", "branch within", "cut before", "cut within", "join"];
    assert_eq!(Vec::from_iter(seen.take()), wanted);
}

#[test]
fn beside_the_tree_they_leave_the_optimum_as_it_is() {
    let trial = |seed| {
        let mut random = Random::new(seed);
        let ((matrix, costs), way) = (ring(&mut random), ways()[random.below(4)]);
        let optimum = proved(&matrix, &costs, Choices::default(), 1).0;
        let cost = proved(&matrix, &costs, with_regions(way), 1 + random.below(2)).0;
        prop_assert!((cost - optimum).abs() <= 1e-9 * optimum);
        Ok(())
    };
    TestRunner::new(seeded(10)).run(&any::<u64>(), trial).unwrap();
}

/// A large LP is divided before the simplex method has solved it, so the regions can be first.
#[test]
fn they_can_close_a_root_that_is_not_done() {
    let is_shared = |&seed: &u64| {
        let (matrix, costs) = ring(&mut Random::new(seed));
        let Costs { unit, values, .. } = Costs::of(costs.clone());
        let (incumbent, stop) = (Incumbent::to_beat(f64::INFINITY), Stop::default());
        incumbent.offer(&values, greedy(&matrix, &values, Vec::new()));
        let objective = Objective::new(unit.is_some(), 1e-3);
        let task = Task::new(&matrix, &values, objective, &incumbent, &stop);
        let choices = Choices { region_sites: 8.0, ..with_regions(ways()[3]) };
        let proof_memory = &ProofMemory::new(usize::MAX);
        let tree = Tree::new(Task { aim: Aim::Proof, proof_memory, choices, ..task });
        let mut crew = Crew::new(&tree);
        crew.work(u64::MAX, 1);
        let searched = crew.conclude();
        assert_eq!(searched.proof.1, searched.bound);
        let is_shared = searched.proof.0.iter().any(|step| matches!(step, Step::Share { .. }));
        verdict(&matrix, &costs, incumbent.cover().unwrap(), searched.proof);
        is_shared
    };
    assert!((0..40).filter(is_shared).count() > 0);
}
