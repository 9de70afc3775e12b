//! Annealing against every cover, and its tables against plain sums.

use std::cell::Cell;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::Incumbent;
use super::cooling::Cooling;
use super::neighbours::{Finder, NEIGHBOURS};
use crate::control::Stop;
use crate::random::{Random, seeded};
use crate::solver::lp::Cpu;
use crate::solver::objective::Objective;
use crate::solver::presolve::Subproblem;
use crate::solver::samples;
use crate::solver::search::Task;

#[test]
fn annealing_offers_only_covers_and_mostly_the_smallest() {
    let misses = Cell::new(0);
    let trial = |seed| {
        let mut random = Random::new(seed);
        let matrix = samples::matrix(&mut random, 13).0;
        let (covers, costs) = (samples::covers(&matrix), vec![2.5; matrix.width()]);
        let (incumbent, stop) = (Incumbent::to_beat(f64::INFINITY), Stop::default());
        incumbent.offer(&costs, (0..matrix.width() as u32).collect());
        let task = Task::new(&matrix, &costs, Objective::new(false, 0.0), &incumbent, &stop);
        let core = Arc::new(Subproblem::whole(matrix.clone(), costs.clone()));
        let (mut cooling, mut found) = (Cooling::default(), 0u32);
        for _ in 0..4 {
            cooling.advance(&task, &core, &mut random);
            found = incumbent.cover().unwrap().iter().map(|site| 1 << site).sum();
            prop_assert!(covers.contains(&found));
        }
        let is_beaten = covers.iter().any(|cover| cover.count_ones() < found.count_ones());
        misses.update(|count| count + u32::from(is_beaten));
        Ok(())
    };
    TestRunner::new(seeded(150)).run(&any::<u64>(), trial).unwrap();
    assert!(misses.get() <= 1, "{misses:?}");
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn each_neighbour_is_credited_with_the_rows_that_it_reaches(seed: u64) {
        let mut random = Random::new(seed);
        let matrix = samples::matrix(&mut random, 150).0;
        let mut finder = Finder::new(&matrix);
        for site in (0..matrix.width() as u32).step_by(7) {
            let (neighbours, rows) = (finder.find(&matrix, site).0, &matrix.columns[site as usize]);
            let distinct: std::collections::HashSet<_> = neighbours.sites.iter().collect();
            prop_assert_eq!((neighbours.sites[0], distinct.len()), (site, neighbours.sites.len()));
            let priced: Vec<(usize, f32)> =
                (0..rows.len()).step_by(2).map(|place| (place, random.below(9) as f32)).collect();
            let mut expected = [0.0; NEIGHBOURS];
            for (sum, other) in expected.iter_mut().zip(&neighbours.sites) {
                let reached = priced.iter().filter(|row| matrix.rows[rows[row.0] as usize].contains(other));
                *sum = reached.map(|row| row.1).sum();
            }
            prop_assert_eq!(neighbours.reached(Cpu::detect(), priced.into_iter()), expected);
        }
    }
}
