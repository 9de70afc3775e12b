//! Dominated rows: a row that holds all the sites of another, and needs no more, is covered whenever
//! that one is.
//!
//! Rows are taken shortest first. Each that is kept is filed under its rarest site, where every row
//! that holds it will look. Beside it lies a *sketch*, one bit for each of a sample of its sites, so
//! that nearly all comparisons take one instruction and touch no row.

use std::cmp::Reverse;

use crate::control::Stop;
use crate::model::{Id, Lists, RowId, SiteId};
use crate::random::Random;
use crate::solver::tuning::presolve::*;

/// The rows that need a site and that no other dominates, ascending; of equal rows, the first. If
/// stopped, the rows not yet looked at are kept too.
pub(crate) fn undominated(
    rows: &Lists<SiteId>,
    needs: &[u32],
    width: usize,
    stop: &Stop,
) -> Vec<RowId> {
    let mut order: Vec<RowId> = RowId::all(rows.len()).filter(|&row| needs[row] > 0).collect();
    order.sort_by_key(|&row| (rows[row].len(), Reverse(needs[row])));
    let classes = 64.max(64 * rows.items().len() / (SAMPLED * order.len().max(1)));
    let mut random = Random::default();
    let bits: Vec<u64> =
        (0..width).map(|_| 1u64.checked_shl(random.below(classes) as u32).unwrap_or(0)).collect();
    let mut frequencies = vec![0u32; width];
    rows.items().iter().for_each(|&site| frequencies[site] += 1);
    let mut filed = vec![(Vec::<u64>::new(), Vec::<RowId>::new()); width];
    let mut holders = vec![RowId::NONE; width];
    let mut kept = Vec::new();
    for (seen, &row) in order.iter().enumerate() {
        if (seen + 1).is_multiple_of(ROWS_A_CHECK) && stop.is_due() {
            kept.extend(&order[seen..]);
            break;
        }
        let mut sketch = 0;
        let mut rarest = (u32::MAX, SiteId::NONE);
        for &site in &rows[row] {
            holders[site] = row;
            sketch |= bits[site];
            rarest = rarest.min((frequencies[site], site));
        }
        let dominates = |other: RowId| {
            rows[other].iter().all(|&site| holders[site] == row) && needs[other] >= needs[row]
        };
        let is_dominated = rows[row].iter().any(|&site| {
            let (sketches, others) = &filed[site];
            sketches
                .iter()
                .zip(others)
                .any(|(theirs, &other)| theirs & !sketch == 0 && dominates(other))
        });
        if !is_dominated {
            kept.push(row);
            if let Some((sketches, others)) = filed.get_mut(rarest.1.index()) {
                sketches.push(sketch);
                others.push(row);
            }
        }
    }
    kept.sort_unstable();
    kept
}
