//! Dominated sites: one is never needed if others cost no more and cover no less, and they are as
//! many as any of its rows needs.

use crate::control::Stop;
use crate::model::{Id, RowId, SiteId};
use crate::solver::Problem;

/// Which of 256 equal bands of rows a column has a one in. Rows follow each other along the edges,
/// so this rules out nearly every pair.
type Bands = [u64; 4];

/// Each with those that dominate it, ascending, and none of which was dominated before.
pub(super) fn dominated_sites(problem: &Problem, stop: &Stop) -> Vec<(SiteId, Vec<SiteId>)> {
    let Problem { matrix, needs, costs, .. } = problem;
    let band_width = (256u64 << 32) / matrix.height().max(1) as u64;
    let bands = |rows: &[RowId]| {
        let mut bands = Bands::default();
        for band in rows.iter().map(|row| (row.index() as u64 * band_width) >> 32) {
            bands[band as usize / 64] |= 1 << (band % 64);
        }
        bands
    };
    let bands: Vec<Bands> = matrix.columns.iter().map(bands).collect();
    let mut found = Vec::new();
    let mut gone = vec![false; matrix.width()];
    for (site, rows) in SiteId::number(matrix.columns.iter()) {
        if site.index().is_multiple_of(64) && stop.is_due() {
            break;
        }
        let shortest = rows.iter().map(|&row| &matrix.rows[row]).min_by_key(|sites| sites.len());
        let dominates = |by: SiteId| {
            (0..4).fold(0, |outside, word| outside | bands[site][word] & !bands[by][word]) == 0
                && by != site
                && !gone[by]
                && costs[by] <= costs[site]
                && is_subset(rows, &matrix.columns[by])
        };
        let mut by = Vec::new();
        for &rival in shortest.unwrap_or_default().iter().rev() {
            if dominates(rival) {
                by.insert(0, rival);
                if rows.iter().all(|&row| needs[row] as usize <= by.len()) {
                    gone[site] = true;
                    found.push((site, by));
                    break;
                }
            }
        }
    }
    found
}

fn is_subset(small: &[RowId], large: &[RowId]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|item| rest.find(|&other| other >= item) == Some(item))
}
