//! Cuts against every cover.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::Separator;
use crate::control::Stop;
use crate::model::{Id, RowId, SiteId};
use crate::random::{Random, seeded};
use crate::solver::lp::{Added, Outcome, Row, Simplex, Until};
use crate::solver::samples;

#[test]
fn every_cut_is_violated_by_the_point_and_by_no_cover() {
    // Of rows of the matrix alone, of earlier cuts too, and with capped sites.
    let counts = [const { std::cell::Cell::new(0) }; 3];
    let trial = |seed| {
        let problem = samples::problem(&mut Random::new(seed), 13);
        let mut lp = Simplex::new(samples::relaxation(&problem).0);
        let covers = samples::covers(&problem);
        let mut separator = Separator::new(problem.costs.len());
        for _ in 0..6 {
            prop_assert_eq!(lp.solve(Until::OPTIMUM, &Stop::default()), Outcome::Optimal);
            let point = lp.point();
            let rows = lp.nearly_tight(1.0);
            for cut in separator.separate(lp.relaxation(), &point, &rows, u64::MAX, 4) {
                let is_met = |value: &dyn Fn(SiteId) -> f64| {
                    let terms = cut.sites.iter().zip(&cut.weights);
                    terms.map(|(&site, &weight)| value(site) * f64::from(weight)).sum::<f64>()
                        >= f64::from(cut.need)
                };
                prop_assert!(!is_met(&|site| point[site]));
                prop_assert!(
                    covers.iter().all(|cover| is_met(&|site| cover.contains(&site).into()))
                );
                counts[usize::from(cut.rows.iter().any(Row::is_cut))].update(|count| count + 1);
                counts[2].update(|count| count + cut.capped.len());
                let row = Added {
                    weights: cut.weights.into(),
                    need: cut.need,
                    is_cut: true,
                    ..Added::one_of(RowId::NONE, cut.sites)
                };
                lp.add_row(Row::Added(Arc::new(row)));
            }
        }
        Ok(())
    };
    TestRunner::new(seeded(400)).run(&any::<u64>(), trial).unwrap();
    assert!(counts.iter().all(|count| count.get() > 30), "{counts:?}");
}
