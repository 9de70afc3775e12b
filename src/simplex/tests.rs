//! The kernel against LP duality, and against HiGHS.

use proptest::prelude::*;

use super::{Lp, Outcome, Problem, Until};
use crate::control::Stop;
use crate::heuristic::evaluate;
use crate::model::{Lists, Matrix};
use crate::objective::Objective;
use crate::random::{Random, seeded};

/// Large enough at times for a kernel of several words, with equal, real or widely spread costs.
fn sample(random: &mut Random) -> (Matrix, Vec<f64>) {
    let size = [8, 30, 200][random.below(3)];
    let (height, width) = (1 + random.below(2 * size), 2 + random.below(size));
    let row = |_| {
        let mut sites: Vec<u32> =
            (0..2 + random.below(5)).map(|_| random.below(width) as u32).collect();
        sites.sort_unstable();
        sites.dedup();
        sites
    };
    let rows: Lists = (0..height).map(row).collect();
    let spread = [0.0, 0.3, 12.0][random.below(3)];
    (Matrix::new(rows, width), (0..width).map(|_| 10f64.powf(spread * random.fraction())).collect())
}

/// Solves, and checks that the primal solution is feasible and costs what the dual proves.
fn optimum(lp: &mut Lp, costs: &[f64], forced: Option<u32>) -> Option<f64> {
    match lp.solve(Until::cutoff(f64::INFINITY), &Stop::default()) {
        Outcome::Empty(row) => {
            assert_eq!(lp.free_sites(row).count(), 0);
            return None;
        }
        outcome => assert_eq!(outcome, Outcome::Optimal),
    }
    let value = |site: u32| lp.value(site) + f64::from(Some(site) == forced);
    let rows: Lists = (0..lp.height() as u32).map(|row| lp.free_sites(row)).collect();
    assert!(rows.iter().all(|row| row.iter().map(|&site| value(site)).sum::<f64>() > 1.0 - 1e-7));
    let primal = forced.map_or(0.0, |site| costs[site as usize])
        + lp.support().map(|(site, value)| value * costs[site as usize]).sum::<f64>();
    let claimed = lp.evaluate();
    let (mut duals, dual) = (vec![0.0; rows.len()], lp.dual());
    dual.rows.iter().zip(dual.values).for_each(|(&row, value)| duals[row as usize] = value);
    let (bound, reduced) = evaluate(&Matrix::new(rows, costs.len()), costs, &duals);
    let with_forced = bound + forced.map_or(0.0, |site| reduced[site as usize].max(0.0));
    assert!((claimed - bound).abs() <= 1e-10 * primal, "{claimed} for {bound}");
    assert!((primal - with_forced).abs() <= 1e-9 * primal, "{primal} against {with_forced}");
    Some(primal)
}

fn prepare<'a>(matrix: &'a Matrix, costs: &'a [f64]) -> (Problem<'a>, f64) {
    let cover =
        crate::heuristic::complete(matrix, costs, Vec::new(), (0..).zip(costs.iter().copied()));
    let scale = crate::objective::total(costs, &cover.unwrap());
    (Problem::new(matrix, costs, Objective::new(false, 0.0), scale), scale)
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn warm_starts_reach_the_optimum(seed: u64) {
        let mut random = Random::new(seed);
        let (matrix, costs) = sample(&mut random);
        let problem = prepare(&matrix, &costs).0;
        let mut lp = Lp::new(&problem);
        let mut last = optimum(&mut lp, &costs, None).unwrap();
        for _ in 0..8 {
            let site = lp.support().nth(random.below(3)).map_or(0, |site| site.0);
            let other = random.below(costs.len()) as u32;
            match random.below(4) {
                0 => lp.ban(site),
                1 => lp.require_one_of([other].into()),
                2 => lp.load(&lp.basis(), &Stop::default()),
                _ if lp.is_out(other) => {}
                _ => {
                    lp.force(Some(other));
                    prop_assert!(optimum(&mut lp, &costs, Some(other)).unwrap() >= last * (1.0 - 1e-9));
                    lp.force(None);
                }
            }
            let Some(next) = optimum(&mut lp, &costs, None) else { break };
            prop_assert!(next >= last * (1.0 - 1e-9));
            last = next;
        }
    }

    #[cfg(feature = "highs")]
    #[test]
    fn values_agree_with_highs(seed: u64) {
        let (matrix, costs) = sample(&mut Random::new(seed));
        let (problem, scale) = prepare(&matrix, &costs);
        let ours = optimum(&mut Lp::new(&problem), &costs, None).unwrap();
        let objective = Objective::new(false, 0.0);
        let task = crate::mip::Task { matrix: &matrix, costs: &costs, objective, scale, start: None, relaxed: true, threads: 1, deadline: None };
        let theirs = evaluate(&matrix, &costs, &task.start().finish(&Stop::default(), |_| false).duals).0;
        prop_assert!((ours - theirs).abs() <= 1e-8 * ours, "{ours} against {theirs}");
    }
}
