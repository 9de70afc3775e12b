//! Dominated rows: a row that holds all the sites of another is covered whenever that one is.
//!
//! Rows are taken shortest first. Each that is kept is filed under its rarest site, where every row
//! that holds it will look. Beside it lies a *sketch*, one bit for each of a sample of its sites, so
//! that nearly all comparisons take one instruction and touch no row.

use crate::control::Stop;
use crate::model::Lists;
use crate::random::Random;

/// The sites of an average row that are in the sample. Half the bits of a sketch then stay clear.
const SAMPLED: usize = 40;

/// Rows between two looks at the stop signal.
const ROWS_A_CHECK: usize = 256;

/// The rows that are not empty and hold no other row, ascending; of equal rows, the first. If
/// stopped, the rows not yet looked at are kept too.
pub(crate) fn undominated(rows: &Lists, width: usize, stop: &Stop) -> Vec<u32> {
    let mut order: Vec<u32> =
        (0..rows.len() as u32).filter(|&row| !rows[row as usize].is_empty()).collect();
    order.sort_by_key(|&row| rows[row as usize].len());
    let classes = 64.max(64 * rows.items().len() / (SAMPLED * order.len().max(1)));
    let mut random = Random::default();
    let bits: Vec<u64> =
        (0..width).map(|_| 1u64.checked_shl(random.below(classes) as u32).unwrap_or(0)).collect();
    let mut frequencies = vec![0u32; width];
    rows.items().iter().for_each(|&site| frequencies[site as usize] += 1);
    let mut filed = vec![(Vec::<u64>::new(), Vec::<u32>::new()); width];
    let mut holders = vec![u32::MAX; width];
    let (mut seen, mut stopped) = (0usize, false);
    order.retain(|&row| {
        seen += 1;
        stopped = stopped || (seen.is_multiple_of(ROWS_A_CHECK) && stop.is_due());
        if stopped {
            return true;
        }
        let sites = &rows[row as usize];
        let (mut sketch, mut rarest) = (0, (u32::MAX, 0));
        for &site in sites {
            holders[site as usize] = row;
            sketch |= bits[site as usize];
            rarest = rarest.min((frequencies[site as usize], site));
        }
        let is_held =
            |&other: &u32| rows[other as usize].iter().all(|&site| holders[site as usize] == row);
        let is_dominated = sites.iter().any(|&site| {
            let (sketches, others) = &filed[site as usize];
            sketches
                .iter()
                .zip(others)
                .any(|(theirs, other)| theirs & !sketch == 0 && is_held(other))
        });
        if !is_dominated {
            let (sketches, others) = &mut filed[rarest.1 as usize];
            sketches.push(sketch);
            others.push(row);
        }
        !is_dominated
    });
    order.sort_unstable();
    order
}

/// The rows that hold no other row that needs as many sites, ascending. An empty row stays.
pub(crate) fn undominated_with_needs(
    rows: &Lists,
    needs: &[u32],
    width: usize,
    stop: &Stop,
) -> Vec<u32> {
    let mut order: Vec<u32> = (0..needs.len() as u32).collect();
    order.sort_by_key(|&row| std::cmp::Reverse(needs[row as usize]));
    let mut kept: Vec<u32> =
        order.iter().copied().filter(|&row| rows[row as usize].is_empty()).collect();
    for alike in order.chunk_by(|&a, &b| needs[a as usize] == needs[b as usize]) {
        let rivals = [&kept[..], alike].concat();
        let lists = rivals.iter().map(|&row| rows[row as usize].iter().copied()).collect();
        let (first, survivors) = (kept.len() as u32, undominated(&lists, width, stop));
        kept.extend(survivors.into_iter().filter(|&at| at >= first).map(|at| rivals[at as usize]));
    }
    kept.sort_unstable();
    kept
}
