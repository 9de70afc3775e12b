//! Zero-half cuts where no site may count twice.
//!
//! A site at one with an odd weight would cost a cut all its violation. Taking "at most one" off the
//! sum makes that weight even for next to nothing, and changes the need by one. So the search sees
//! each such site by what it lacks of one, and each row with the need that is left.

use std::sync::Arc;

use super::select::{Scored, select};
use super::{Cut, Separator};
use crate::solver::lp::{Added, Problem, Row};

/// A site is taken off from this value up.
const FULL: f64 = 0.95;

/// Every row brings a need of its own, so cuts may need more than plain ones.
const LARGEST_NEED: u32 = 120;

impl Separator {
    /// As [`separate`](Self::separate). No row may be a cap.
    pub(crate) fn separate_capped(
        &mut self,
        problem: &Problem,
        point: &[f64],
        rows: &[(Row, f64)],
        effort: u64,
        most: usize,
    ) -> Vec<Cut> {
        let is_full = |site: u32| point[site as usize] >= FULL;
        let seen: Vec<f64> =
            point.iter().map(|&value| if value >= FULL { 1.0 - value } else { value }).collect();
        let lessened = |(row, slack): &(Row, f64)| {
            let (mut sites, mut need) = (Vec::new(), row.need());
            problem.for_each_term(row, |site, weight| {
                need ^= u32::from(weight % 2 == 1 && is_full(site));
                sites.extend((weight % 2 == 1 && seen[site as usize] > 0.0).then_some(site));
            });
            (Row::Added(Arc::new(Added { need, ..Added::one_of(row.id(), sites) })), *slack)
        };
        let lessened: Vec<(Row, f64)> = rows.iter().map(lessened).collect();
        self.effort +=
            rows.iter().map(|row| 4 * problem.sites_of(&row.0).len() as u64).sum::<u64>();
        let sets = self.odd_sets(problem, &seen, &lessened, effort);
        let mut cut = |set: Vec<u32>| {
            let rows = set.iter().map(|&row| rows[row as usize].0.clone()).collect();
            Scored::new(self.halve(problem, rows, is_full, LARGEST_NEED)?, point)
        };
        select(sets.into_iter().filter_map(&mut cut).collect(), point.len(), most)
    }
}
