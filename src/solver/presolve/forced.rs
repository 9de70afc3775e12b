//! Sites that can be chosen at once.

use crate::model::{RowId, SiteId};
use crate::solver::Problem;

/// Each site of a row that needs all its sites, with one such row.
pub(crate) fn forced_sites(Problem { matrix, needs, .. }: &Problem) -> Vec<(SiteId, RowId)> {
    let rows = matrix.row_ids().filter(|&row| matrix.rows[row].len() == needs[row] as usize);
    let mut pairs: Vec<_> =
        rows.flat_map(|row| matrix.rows[row].iter().map(move |&site| (site, row))).collect();
    pairs.sort_unstable();
    pairs.dedup_by_key(|&mut (site, _)| site);
    pairs
}

/// The sites that cost nothing and cover something.
pub(super) fn costless_sites(Problem { matrix, costs, .. }: &Problem) -> Vec<SiteId> {
    let is_costless = |&site: &SiteId| costs[site] == 0.0 && !matrix.columns[site].is_empty();
    matrix.site_ids().filter(is_costless).collect()
}
