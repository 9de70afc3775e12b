//! The order in which the steps take a layout's rows.

use crate::control::Stop;
use crate::model::{Id, Lists, Matrix, SiteId, converted};
use crate::solver::lp::row_order::improved_order;
use crate::solver::lp::runs::{Run, runs_in};
use crate::solver::lp::{Relaxation, Row};

pub(super) struct Arrangement {
    /// The rows' positions in the layout.
    pub(super) order: Vec<u32>,
    /// Each site's runs in that order.
    pub(super) runs: Lists<Run>,
}

impl Arrangement {
    /// One with few runs, for these rows by their positions.
    pub(super) fn seek(
        relaxation: &Relaxation,
        rows: impl Iterator<Item = Row>,
        stop: &Stop,
    ) -> Self {
        // A site of weight `w` is in the first `w` of several columns, which each have their runs.
        let width = relaxation.costs.len();
        let mut layers = 1;
        let columns_of = |row: Row| {
            let mut columns = Vec::new();
            relaxation.for_each_term(&row, |site, weight| {
                columns.extend(
                    (0..usize::from(weight)).map(|layer| SiteId::new(layer * width + site.index())),
                );
                layers = layers.max(usize::from(weight));
            });
            columns.sort_unstable();
            columns
        };
        let rows: Lists<SiteId> = rows.map(columns_of).collect();
        let matrix = Matrix::new(rows, layers * width);
        let order = improved_order(&matrix, stop);
        let runs = runs_in(&matrix, &order);
        let of_site =
            |site| (site..layers * width).step_by(width).flat_map(|at| &runs[at]).copied();
        Self { order: converted(&order), runs: (0..width).map(of_site).collect() }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use proptest::prelude::*;

    use super::{Arrangement, Id, Lists, Matrix, Row, SiteId, Stop};
    use crate::random::{Random, seeded};
    use crate::solver::lp::Added;
    use crate::solver::{Problem, samples};

    proptest! {
        #![proptest_config(seeded(20))]

        /// Each row has the sites near a point of a square, and every fifth weighs the nearer ones more.
        #[test]
        fn the_runs_are_fewer_and_hold_each_weight(seed: u64) {
            let mut random = Random::new(seed);
            let width = 200;
            let mut point = || [random.fraction(), random.fraction()];
            let places: Vec<_> = (0..width).map(|_| point()).collect();
            let row = |id: u32| {
                let [x, y] = point();
                let most = if id.is_multiple_of(5) { 3.0 } else { 1.0 };
                let weight = |[a, b]: &[f64; 2]| (most * (1.0 - (a - x).hypot(b - y) / 0.3)).ceil() as u8;
                let terms = SiteId::number(places.iter().map(weight)).filter(|term| term.1 > 0);
                let (sites, weights): (Vec<SiteId>, Vec<u8>) = terms.unzip();
                Arc::new(Added { weights: weights.into(), ..Added::one_of(id.into(), sites) })
            };
            let rows: Vec<_> = (0..300).map(row).collect();
            let matrix = Matrix::new(Lists::<SiteId>::default(), width);
            let problem = Problem::new(matrix, Vec::new(), vec![1.0; width]);
            let relaxation = samples::relaxation(&problem).0;
            let seek = |stop| Arrangement::seek(&relaxation, rows.iter().cloned().map(Row::Added), stop);
            let stopped = Stop::default();
            let open = Stop::default();
            stopped.cancel.cancel();
            let [given, found] = [seek(&stopped), seek(&open)];
            prop_assert!(given.order.is_sorted());
            prop_assert!(4 * found.runs.items().len() < given.runs.items().len());
            let mut terms = vec![Vec::new(); rows.len()];
            for (site, runs) in SiteId::number(found.runs.iter()) {
                let places = runs.iter().flat_map(|&[first, end]| first..end);
                places.for_each(|place| terms[found.order[place as usize] as usize].push(site));
            }
            for (row, terms) in rows.iter().zip(terms) {
                let copies = |(&site, &weight): (&SiteId, &u8)| vec![site; weight.into()];
                prop_assert_eq!(terms, row.sites.iter().zip(&row.weights).flat_map(copies).collect::<Vec<_>>());
            }
        }
    }
}
