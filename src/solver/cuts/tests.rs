//! Cuts against every cover.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::Separator;
use crate::control::Stop;
use crate::random::{Random, seeded};
use crate::solver::lp::{Added, Lp, Outcome, Row, Until};
use crate::solver::samples;

#[test]
fn every_cut_is_violated_by_the_point_and_by_no_cover() {
    // Of rows of the matrix alone, and of earlier cuts too.
    let counts = [std::cell::Cell::new(0), std::cell::Cell::new(0)];
    let trial = |seed| {
        let (matrix, costs) = samples::matrix(&mut Random::new(seed), 13);
        let (mut lp, covers) =
            (Lp::new(samples::problem(&matrix, &costs).0), samples::covers(&matrix));
        let mut separator = Separator::new(costs.len());
        for _ in 0..6 {
            prop_assert_eq!(
                lp.solve(Until::cutoff(f64::INFINITY), &Stop::default()),
                Outcome::Optimal
            );
            let (point, rows) = (lp.point(), lp.nearly_tight(1.0));
            for cut in separator.separate(lp.problem(), &point, &rows, u64::MAX, 4) {
                let activity = |value: &dyn Fn(u32) -> f64| -> f64 {
                    cut.sites
                        .iter()
                        .zip(&cut.weights)
                        .map(|(&site, &weight)| value(site) * f64::from(weight))
                        .sum()
                };
                let need = f64::from(cut.need);
                prop_assert!(activity(&|site| point[site as usize]) < need);
                prop_assert!(
                    covers
                        .iter()
                        .all(|cover| activity(&|site| f64::from(cover >> site & 1)) >= need)
                );
                counts[usize::from(cut.rows.iter().any(Row::is_cut))].update(|count| count + 1);
                let (sites, weights) = (cut.sites.into(), cut.weights.into());
                lp.add_row(Row::Added(Arc::new(Added {
                    is_cap: false,
                    id: u32::MAX,
                    sites,
                    weights,
                    need: cut.need,
                    is_cut: true,
                    is_local: false,
                })));
            }
        }
        Ok(())
    };
    TestRunner::new(seeded(400)).run(&any::<u64>(), trial).unwrap();
    assert!(counts.iter().all(|count| count.get() > 30), "{counts:?}");
}
