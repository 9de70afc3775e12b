//! Dominated sites: one that costs no less than another and covers no more is never needed.

use super::Subproblem;
use crate::control::Stop;

/// Which of 256 equal bands of rows a column has a one in. Rows follow each other along the edges,
/// so this rules out nearly every pair.
type Bands = [u64; 4];

/// Pairs `[site, by]`, in an order in which no `by` has been dominated before.
pub(super) fn dominated_sites(problem: &Subproblem, stop: &Stop) -> Vec<[u32; 2]> {
    outdone_sites(problem, |_| 1, stop)
}

/// The same where a site must be dominated by as many others as its rows `need`. Its pairs follow
/// each other.
pub(crate) fn outdone_sites(
    problem: &Subproblem,
    need: impl Fn(&[u32]) -> usize,
    stop: &Stop,
) -> Vec<[u32; 2]> {
    let (matrix, costs) = (&problem.matrix, &problem.costs);
    let band_width = (256u64 << 32) / matrix.height().max(1) as u64;
    let bands = |rows: &[u32]| {
        let mut bands = Bands::default();
        rows.iter()
            .map(|&row| (u64::from(row) * band_width) >> 32)
            .for_each(|band| bands[band as usize / 64] |= 1 << (band % 64));
        bands
    };
    let bands: Vec<Bands> = matrix.columns.iter().map(bands).collect();
    let (mut pairs, mut gone) = (Vec::new(), vec![false; matrix.width()]);
    for (site, rows) in matrix.columns.iter().enumerate() {
        if site % 64 == 0 && stop.is_due() {
            break;
        }
        let Some(shortest) =
            rows.iter().map(|&row| &matrix.rows[row as usize]).min_by_key(|sites| sites.len())
        else {
            continue;
        };
        let dominates = |by: usize| {
            let outside =
                (0..4).fold(0, |outside, word| outside | bands[site][word] & !bands[by][word]);
            outside == 0
                && by != site
                && !gone[by]
                && costs[by] <= costs[site]
                && is_subset(rows, &matrix.columns[by])
        };
        let (before, need) = (pairs.len(), need(rows));
        pairs.extend(
            shortest
                .iter()
                .rev()
                .filter(|&&by| dominates(by as usize))
                .take(need)
                .map(|&by| [site as u32, by]),
        );
        gone[site] = pairs.len() == before + need;
        pairs.truncate(if gone[site] { before + need } else { before });
    }
    pairs
}

fn is_subset(small: &[u32], large: &[u32]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|item| rest.find(|&other| other >= item) == Some(item))
}
