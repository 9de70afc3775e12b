//! Sites that can be chosen at once.

use super::Subproblem;

/// Each site that is alone in some row, with one such row.
pub(super) fn forced_sites(problem: &Subproblem) -> Vec<[u32; 2]> {
    let rows = (0..).zip(problem.matrix.rows.iter());
    let mut pairs: Vec<[u32; 2]> =
        rows.filter(|(_, sites)| sites.len() == 1).map(|(row, sites)| [sites[0], row]).collect();
    pairs.sort_unstable();
    pairs.dedup_by_key(|pair| pair[0]);
    pairs
}

/// The sites that cost nothing and cover something.
pub(super) fn costless_sites(problem: &Subproblem) -> Vec<u32> {
    let sites = (0..).zip(problem.costs.iter().zip(problem.matrix.columns.iter()));
    sites
        .filter(|(_, (cost, rows))| **cost == 0.0 && !rows.is_empty())
        .map(|(site, _)| site)
        .collect()
}
