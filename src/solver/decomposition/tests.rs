//! Regions of a few sites each, on problems that the tree alone solves in a moment.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::Regions;
use crate::certificate::Step;
use crate::model::{Id, SiteId};
use crate::random::{Random, seeded};
use crate::solver::tree::Driver;
use crate::solver::tree::root::Root;
use crate::solver::tree::tests::{proved, verdict, ways, with_tree};
use crate::solver::tree::worker::Worker;
use crate::solver::{Problem, Stages, Strategy, samples};

/// Sites on a ring, and rows of a few that lie close together. Costs are equal, whole, real or
/// widely spread.
fn ring(random: &mut Random) -> Problem {
    let width = 36 + random.below(30);
    let kind = random.below(4);
    let row = |first: usize| {
        let sites = (0..3).map(|_| (first / 4 + random.below(7)) % width);
        sites.chain([first / 4]).map(SiteId::new).collect::<BTreeSet<_>>()
    };
    let rows = (0..4 * width).map(row).collect();
    let cost = |_| match kind {
        0 => 1.0,
        1 => (30 + random.below(4)) as f64,
        2 => 1.0 + 0.2 * random.fraction(),
        _ => 10f64.powf(9.0 * f64::from(random.below(8) == 0) * (random.fraction() - 0.7)),
    };
    let costs = (0..width).map(cost).collect();
    samples::with_needs(rows, costs, random)
}

fn with_regions(strategy: Strategy) -> Strategy {
    Strategy { region_sites: 3.0, head_start: 0, ..strategy }
}

fn is_share(step: &Step) -> bool {
    matches!(step, Step::Share { .. })
}

/// Stops the regions after some steps, and has the checker confirm their bound. Returns it with what
/// happened on the way, unless the root closed first.
fn bound_of_regions(
    problem: &Problem,
    strategy: Strategy,
    steps: usize,
) -> Option<(f64, BTreeSet<&'static str>)> {
    with_tree(problem, strategy, 0.0, |tree| {
        let task = tree.task;
        let mut worker = Worker::first(tree);
        let mut root = Root::default();
        while !root.is_done() && root.solution.is_none() {
            root.advance(&mut worker, &mut Stages::default());
        }
        let mut regions = Regions::new(tree, root.solution?);
        let mut seen = BTreeSet::new();
        for _ in 0..steps {
            let count = regions.division.regions.len();
            regions.advance(1, 0.0);
            seen.extend((regions.division.regions.len() < count).then_some("join"));
        }
        let bound = task.objective.proved(regions.bound().min(task.cutoff()));
        regions.conclude();
        let proof = tree.recorder.proof(task.objective, bound);
        assert_eq!(proof.1, bound);
        if let Some(share) = proof.0.iter().position(is_share) {
            let is_cut = |step: &Step| matches!(step, Step::Cut { .. });
            seen.extend(proof.0[..share].iter().any(is_cut).then_some("cut before"));
            seen.extend(proof.0[share..].iter().any(is_cut).then_some("cut within"));
            let is_branch = |step: &Step| matches!(step, Step::Branch { .. });
            seen.extend(proof.0[share..].iter().any(is_branch).then_some("branch within"));
            seen.extend(problem.is_multicover().then_some("multicover"));
        }
        let verdict = verdict(problem, &task.incumbent.cover().unwrap(), proof);
        Some((verdict.lower_bound().unwrap(), seen))
    })
}

#[test]
fn the_checker_confirms_their_bound_at_any_moment() {
    let seen = RefCell::new(BTreeSet::new());
    let trial = |seed| {
        let mut random = Random::new(seed);
        let problem = ring(&mut random);
        let strategy = with_regions(random.pick(&ways()));
        if let Some((bound, news)) = bound_of_regions(&problem, strategy, random.below(20)) {
            prop_assert!(bound <= proved(&problem, Strategy::plain(), 1).0 * (1.0 + 1e-12));
            seen.borrow_mut().extend(news);
        }
        Ok(())
    };
    TestRunner::new(seeded(80)).run(&any::<u64>(), trial).unwrap();
    let wanted = ["branch within", "cut before", "cut within", "join", "multicover"];
    assert_eq!(Vec::from_iter(seen.take()), wanted);
}

#[test]
fn beside_the_tree_they_leave_the_optimum_as_it_is() {
    let trial = |seed| {
        let mut random = Random::new(seed);
        let problem = ring(&mut random);
        let optimum = proved(&problem, Strategy::plain(), 1).0;
        let cost = proved(&problem, with_regions(random.pick(&ways())), 1 + random.below(2)).0;
        prop_assert!((cost - optimum).abs() <= 1e-9 * optimum);
        Ok(())
    };
    TestRunner::new(seeded(20)).run(&any::<u64>(), trial).unwrap();
}

/// A large LP is divided before the simplex method has solved it, so the regions can be first.
#[test]
fn they_can_close_a_root_that_is_not_done() {
    let is_shared = |&seed: &u64| {
        let problem = ring(&mut Random::new(seed));
        let strategy = Strategy { region_sites: 8.0, ..with_regions(ways()[3]) };
        with_tree(&problem, strategy, 1e-3, |tree| {
            let mut driver = Driver::new(tree);
            driver.work(u64::MAX, 1);
            let result = driver.conclude();
            assert_eq!(result.proof.1, result.bound);
            verdict(&problem, &tree.task.incumbent.cover().unwrap(), result.proof.clone());
            result.proof.0.iter().any(is_share)
        })
    };
    assert!((0..60).filter(is_shared).count() > 0);
}
