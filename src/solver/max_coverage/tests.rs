//! The search of a budget on problems that make it branch.

use super::frontier::Frontier;
use super::{CoverageSearch, MaxCoverage};
use crate::control::Stop;
use crate::model::{Instance, Lists, Question, SetCover, SiteId};
use crate::random::Random;
use crate::report::Status;
use crate::settings::{Engine, Settings};
use crate::verify::verify_answer;

const SITES: usize = 14;

/// Rows of a few random sites each, which leave the LP far from whole.
fn rows(random: &mut Random, count: usize, sites: usize) -> Vec<Vec<u32>> {
    let row = |_| {
        let mut row: Vec<u32> = (0..3).map(|_| random.below(sites) as u32).collect();
        row.sort_unstable();
        row.dedup();
        row
    };
    (0..count).map(row).collect()
}

#[test]
fn either_order_of_the_nodes_agrees_with_brute_force_in_any_winds() {
    let mut branched = 0;
    for seed in 0..150 {
        let mut random = Random::new(seed);
        let (winds, pieces) = (1 + random.below(3), 40);
        let rows = rows(&mut random, winds * pieces, SITES);
        let weights: Vec<f64> = (0..pieces).map(|_| 10f64.powf(random.fraction())).collect();
        let costs: Vec<f64> = (0..SITES).map(|_| (2 + random.below(3)) as f64).collect();
        let budget = (6 + random.below(12)) as f64;

        let bits = |row: &Vec<u32>| row.iter().map(|site| 1 << site).sum();
        let sets: Vec<u32> = rows.iter().map(bits).collect();
        let cost = |plan: u32| -> f64 {
            (0..SITES).filter(|site| plan >> site & 1 == 1).map(|site| costs[site]).sum()
        };
        let covered = |plan: u32| -> f64 {
            let is_covered =
                |&piece: &usize| sets[piece..].iter().step_by(pieces).all(|set| set & plan != 0);
            (0..pieces).filter(is_covered).map(|piece| weights[piece]).sum()
        };
        let plans = (0..1 << SITES).filter(|&plan| cost(plan) <= budget);
        let optimum = plans.map(covered).fold(0.0, f64::max);

        let runs_of = |site| {
            let own = (0..).zip(&sets).filter(move |(_, set)| *set >> site & 1 == 1);
            own.map(|(row, _)| [row, row + 1])
        };
        let runs = (0..SITES).map(runs_of).collect();
        let mut problem = MaxCoverage::new(winds, weights.clone(), costs.clone(), runs);
        problem.left = budget;
        let (settings, stop) = (Settings::default().engine(Engine::Search), Stop::default());
        for memory in [0, usize::MAX] {
            let mut search = CoverageSearch::new(&problem, &[], false, &settings, &stop);
            search.open = Frontier::new(memory);
            let found = search.run();
            let plan = found.sites.iter().map(|&site: &SiteId| 1 << u32::from(site)).sum();
            assert!(cost(plan) <= budget, "seed {seed}");
            for value in [covered(plan), found.bound, found.proved] {
                assert!((value - optimum).abs() <= 1e-9 * optimum, "seed {seed}");
            }
            branched += usize::from(found.nodes > 2);
        }
    }
    assert!(branched > 50, "{branched}");
}

#[test]
fn the_checker_confirms_a_tree_that_was_not_searched_in_order() {
    let mut nodes = 0;
    for seed in 0..10 {
        let mut random = Random::new(seed);
        let rows: Lists = rows(&mut random, 300, 40).into_iter().collect();
        let instance = Instance::from(SetCover { rows, costs: vec![1.0; 40] });
        let settings = Settings::default().engine(Engine::Search).threads(1);
        let report = crate::questions::budget(&instance, 12.0, &settings).unwrap();
        let verdict = verify_answer(&instance, Question::Budget(12.0), report.certificate());
        assert_eq!(verdict.unwrap().status(), Status::Optimal, "seed {seed}");
        nodes += report.nodes();
    }
    assert!(nodes > 100, "{nodes}");
}
