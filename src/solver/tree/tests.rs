//! Each way through the search, on matrices too small to take it by themselves.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use rayon::prelude::*;

use super::{Driver, Task, Tree};
use crate::certificate::{Backup, CaseWitness, Certificate, Claim, Proof, Step, Witness};
use crate::control::Stop;
use crate::model::{Instance, Question, SetCover, SiteId, converted};
use crate::random::{Random, seeded};
use crate::report::Status;
use crate::settings::Fixing;
use crate::solver::heuristics::{Incumbent, greedy};
use crate::solver::objective::{Costs, Objective};
use crate::solver::strategy::LpChoice;
use crate::solver::{Problem, ProofMemory, Strategy, samples};
use crate::verify::{Verdict, verify_answer};

/// Hands `work` a tree with a greedy cover, on the problem in working costs.
pub(crate) fn with_tree<T>(
    problem: &Problem,
    strategy: Strategy,
    gap: f64,
    work: impl for<'t> FnOnce(&'t Tree<'t>) -> T,
) -> T {
    let Costs { unit, values, .. } = Costs::of(problem.costs.clone());
    let problem = Problem { costs: values, ..problem.clone() };
    let incumbent = Incumbent::to_beat(f64::INFINITY);
    incumbent.offer(&problem, greedy(&problem, &[]));
    let stop = Stop::default();
    let task = Task::new(&problem, Objective::new(unit.is_some(), gap), &incumbent, &stop);
    work(&Tree::new(Task { strategy, proof_memory: &ProofMemory::new(usize::MAX), ..task }))
}

/// Searches in short turns, and has the checker confirm the optimum. Returns it and the steps.
pub(crate) fn proved(problem: &Problem, strategy: Strategy, threads: usize) -> (f64, Vec<Step>) {
    with_tree(problem, Strategy { fixing: Fixing::Auto, ..strategy }, 0.0, |tree| {
        let mut driver = Driver::new(tree);
        while !driver.has_ended() {
            driver.work(3_000_000, threads);
        }
        let proof = driver.conclude().proof;
        let sites = tree.task.incumbent.cover().unwrap();
        assert_eq!(verdict(problem, &sites, proof.clone()).status(), Status::Optimal);
        (problem.cost_of(&sites), proof.0)
    })
}

/// What the checker makes of a cover and a proof, which it must accept.
pub(crate) fn verdict(
    problem: &Problem,
    sites: &[SiteId],
    (steps, bound): (Vec<Step>, f64),
) -> Verdict {
    let Problem { matrix, needs, costs, .. } = problem;
    let rows = (0..matrix.height() as u32).map(Witness::Row).collect();
    let proof =
        Proof { unit: Costs::of(costs.clone()).unit, bound, rows, borderline: Vec::new(), steps };
    let need = needs.iter().copied().max().unwrap();
    let short = (0..).zip(needs).filter(|row| *row.1 < need).map(|(row, &own)| [row, own]);
    let short: Vec<_> = short.collect();
    let cost = problem.cost_of(sites);
    let allow_gaps = !short.is_empty();
    let claim =
        Claim::Cover { sites: converted(sites), cost, allow_gaps, unproved_bound: None, proof };
    let (question, claim) = match need - 1 {
        0 => (Question::Cheapest, claim),
        spares => (
            Question::Backup(spares as usize),
            Claim::Backup(Backup { spares, short, claim }.into()),
        ),
    };
    let instance =
        Instance::from(SetCover { rows: matrix.rows.clone().converted(), costs: costs.clone() });
    verify_answer(
        &instance,
        question,
        &Certificate { case: CaseWitness::General, claim, obstacles: None },
    )
    .unwrap()
}

/// The simplex method after PDHG; batched nodes without cuts and with those of a large LP; cuts on PDHG
/// before the simplex method; and batched nodes with the cuts of a smaller LP.
pub(crate) fn ways() -> [Strategy; 5] {
    let [all, none] = [[f64::MAX; 2], [0.0; 2]];
    let never = usize::MAX;
    let ways = [(all, never), (none, never), (none, 0), (all, 0), ([0.0, f64::MAX], never)];
    ways.map(|(spreads, large_support)| {
        let many_sites = f64::MAX;
        let lp_choice =
            LpChoice { small_rows: 0, spreads, few_sites: none, many_sites, large_support };
        Strategy { lp_choice, ..Strategy::plain() }
    })
}

/// Without presolve, and with cuts sought at every node whether or not they pay. Returns how many
/// proofs have one.
fn with_cuts_forced_on(count: u64) -> usize {
    let has_cut = |&seed: &u64| {
        let problem = samples::problem(&mut Random::new(seed), 14);
        let strategy = Strategy { paying_share: -1.0, ..ways()[[0, 3][seed as usize % 2]] };
        let (cost, steps) = proved(&problem, strategy, 1);
        let least = samples::optimum(&problem);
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
        let problem = samples::problem(&mut random, size);
        let optimum = proved(&problem, Strategy::plain(), 1).0;
        if size < 16 {
            prop_assert!((optimum - samples::optimum(&problem)).abs() <= 1e-9 * optimum);
        }
        for (way, strategy) in ways().into_iter().enumerate() {
            let (cost, steps) = proved(&problem, strategy, 1 + random.below(2));
            prop_assert!((cost - optimum).abs() <= 1e-9 * optimum);
            seen.borrow_mut().extend(steps.iter().filter_map(|step| match step {
                Step::Cut { .. } => Some((problem.is_multicover(), way, "cut")),
                Step::Branch { .. } => Some((problem.is_multicover(), way, "branch")),
                _ => None,
            }));
        }
        Ok(())
    };
    TestRunner::new(seeded(120)).run(&any::<u64>(), trial).unwrap();
    for (way, step) in [(0, "cut"), (1, "branch"), (2, "cut"), (3, "cut"), (4, "cut")] {
        assert!(
            [false, true].iter().all(|&kind| seen.borrow().contains(&(kind, way, step))),
            "{seen:?}"
        );
    }
}

/// Branching on single sites is slow, and still exact.
#[test]
fn the_optimum_is_proved_when_both_lps_fail() {
    for seed in 0..40 {
        let problem = samples::problem(&mut Random::new(seed), 10);
        let strategy = Strategy { spoils_lps: true, ..ways()[seed as usize % 5] };
        let cost = proved(&problem, strategy, 1).0;
        assert!((cost - samples::optimum(&problem)).abs() <= 1e-9 * cost, "seed {seed}");
    }
}

#[cfg(feature = "highs")]
#[test]
fn highs_takes_over_when_the_lps_fail() {
    use crate::solver::strategy::Handover;
    let strategy =
        Strategy { spoils_lps: true, handover: Handover::WhenStuck, ..Strategy::plain() };
    for seed in 0..20 {
        let mut problem = samples::problem(&mut Random::new(seed), 12);
        problem.costs.iter_mut().for_each(|cost| *cost = 1.0 + cost.round() % 5.0);
        with_tree(&problem, strategy, 0.0, |tree| {
            let mut driver = Driver::new(tree);
            driver.work(u64::MAX, 1);
            assert!(!driver.is_finished());
            let (bound, _) = crate::solver::highs::take_over(&mut driver).unwrap();
            assert_eq!(
                [bound, tree.task.incumbent.cost()],
                [samples::optimum(tree.task.problem); 2]
            );
        });
    }
}
