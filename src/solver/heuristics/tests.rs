//! Annealing and swaps against every cover, and the tables of annealing against plain sums.

use std::cell::Cell;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::Incumbent;
use super::cooling::Cooling;
use super::neighbours::{Finder, NEIGHBOURS};
use super::swaps::SwapSearch;
use crate::control::Stop;
use crate::random::{Random, seeded};
use crate::solver::objective::Objective;
use crate::solver::samples;
use crate::solver::tree::Task;

#[test]
fn annealing_offers_only_covers_and_mostly_the_smallest() {
    let misses = Cell::new(0);
    let trial = |seed| {
        let mut random = Random::new(seed);
        let mut problem = samples::problem(&mut random, 13);
        problem.costs.fill(2.5);
        let problem = Arc::new(problem);
        let incumbent = Incumbent::to_beat(f64::INFINITY);
        incumbent.offer(&problem, problem.sites.clone());
        let stop = Stop::default();
        let task = Task::new(&problem, Objective::new(false, 0.0), &incumbent, &stop);
        let mut cooling = Cooling::default();
        for _ in 0..4 {
            cooling.advance(&task, &problem, &mut random);
            prop_assert!(problem.is_cover(&incumbent.cover().unwrap()));
        }
        misses.update(|count| count + u32::from(incumbent.cost() > samples::optimum(&problem)));
        Ok(())
    };
    TestRunner::new(seeded(150)).run(&any::<u64>(), trial).unwrap();
    assert!(misses.get() <= 1, "{misses:?}");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn swaps_find_the_optimum_of_a_small_problem(seed: u64) {
        let mut random = Random::new(seed);
        let mut problem = samples::problem(&mut random, 13);
        problem.costs.iter_mut().for_each(|cost| *cost = 1.0 + cost.round() % 3.0);
        let limit = samples::optimum(&problem) + 0.5;
        let problem = Arc::new(problem);
        let cover = SwapSearch::new(problem.clone(), &[], random).find(limit, 10_000_000).unwrap();
        prop_assert!(problem.is_cover(&cover) && problem.cost_of(&cover) < limit);
    }

    #[test]
    fn each_neighbour_is_credited_with_the_rows_that_it_reaches(seed: u64) {
        let mut random = Random::new(seed);
        let matrix = samples::problem(&mut random, 150).matrix;
        let mut finder = Finder::new(&matrix);
        for site in matrix.site_ids().step_by(7) {
            let neighbours = finder.find(&matrix, site).0;
            let rows = &matrix.columns[site];
            let distinct: std::collections::HashSet<_> = neighbours.sites.iter().collect();
            prop_assert_eq!((neighbours.sites[0], distinct.len()), (site, neighbours.sites.len()));
            let priced: Vec<(usize, f32)> =
                (0..rows.len()).step_by(2).map(|place| (place, random.below(9) as f32)).collect();
            let mut expected = [0.0; NEIGHBOURS];
            for (sum, other) in expected.iter_mut().zip(&neighbours.sites) {
                let reached = priced.iter().filter(|row| matrix.rows[rows[row.0]].contains(other));
                *sum = reached.map(|row| row.1).sum();
            }
            prop_assert_eq!(neighbours.reached( priced.into_iter()), expected);
        }
    }
}
