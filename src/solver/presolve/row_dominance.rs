//! Dominated rows: a row that holds all the sites of another, and needs no more, is covered whenever
//! that one is.
//!
//! Rows are taken shortest first. Each that is kept is filed under its rarest site, where every row
//! that holds it will look. Beside it lies a *sketch*, one bit for each of a sample of its sites, so
//! that nearly all comparisons take a few instructions and touch no row.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::control::Stop;
use crate::model::{Id, Lists, RowId, SiteId};
use crate::random::Random;
use crate::solver::tuning::presolve::*;

type Sketch = u128;

/// The rows that need a site and that no other dominates, ascending; of equal rows, the first. If
/// stopped, the rows not yet looked at are kept too.
pub(crate) fn undominated(
    rows: &Lists<SiteId>,
    needs: &[u32],
    width: usize,
    stop: &Stop,
) -> Vec<RowId> {
    undominated_on(1, rows, needs, width, stop)
}

/// The same rows, found on so many threads if they are long enough for that.
pub(crate) fn undominated_on(
    threads: usize,
    rows: &Lists<SiteId>,
    needs: &[u32],
    width: usize,
    stop: &Stop,
) -> Vec<RowId> {
    let mut order: Vec<RowId> = RowId::all(rows.len()).filter(|&row| needs[row] > 0).collect();
    order.sort_by_key(|&row| (rows[row].len(), Reverse(needs[row])));
    let threads = threads.min(rows.items().len() / (SITES_A_THREAD * rows.len().max(1))).max(1);
    let mut index = Index::new(rows, needs, width, threads);
    let mut probes = vec![Probe { holders: vec![RowId::NONE; width], files: Vec::new() }; threads];
    let mut kept = Vec::new();
    for (number, block) in order.chunks(ROWS_A_CHECK).enumerate() {
        if number > 0 && stop.is_due() {
            kept.extend(&order[number * ROWS_A_CHECK..]);
            break;
        }
        if let [probe] = &mut probes[..] {
            for &row in block {
                if !index.is_dominated(row, &[], probe) {
                    index.file(row);
                    kept.push(row);
                }
            }
        } else {
            let found = index.undominated_among(block, &mut probes);
            found.iter().for_each(|&row| index.file(row));
            kept.extend(found);
        }
    }
    kept.sort_unstable();
    kept
}

/// The rows kept so far.
struct Index<'a> {
    rows: &'a Lists<SiteId>,
    needs: &'a [u32],
    /// Each row's sketch, and its rarest site.
    summaries: Vec<(Sketch, SiteId)>,
    filed: Vec<Vec<(Sketch, RowId)>>,
    has_file: Vec<bool>,
}

/// What one thread needs to look a row up.
#[derive(Clone)]
struct Probe {
    /// For each site, the last row looked up that holds it.
    holders: Vec<RowId>,
    /// Those of the row's sites under which any row is filed.
    files: Vec<SiteId>,
}

impl<'a> Index<'a> {
    fn new(rows: &'a Lists<SiteId>, needs: &'a [u32], width: usize, threads: usize) -> Self {
        let ones = rows.items().len();
        let classes = (Sketch::BITS as usize).max(64 * ones / (SAMPLED * rows.len().max(1)));
        let mut random = Random::default();
        let mut bit = || Sketch::checked_shl(1, random.below(classes) as u32).unwrap_or(0);
        let bits: Vec<Sketch> = (0..width).map(|_| bit()).collect();
        let mut frequencies = vec![0u32; width];
        let sample = rows.iter().step_by((ones / (COUNTED * width.max(1))).max(1));
        sample.flatten().for_each(|&site| frequencies[site] += 1);
        let summary = |row: usize| {
            let mut sketch = 0;
            let mut rarest = u64::MAX;
            for &site in &rows[row] {
                sketch |= bits[site];
                rarest = rarest.min(u64::from(frequencies[site]) << 32 | site.index() as u64);
            }
            (sketch, SiteId::from(rarest as u32))
        };
        let summaries = match threads {
            1 => (0..rows.len()).map(summary).collect(),
            _ => (0..rows.len()).into_par_iter().map(summary).collect(),
        };
        Self {
            rows,
            needs,
            summaries,
            filed: vec![Vec::new(); width],
            has_file: vec![false; width],
        }
    }

    /// An empty row is filed nowhere.
    fn file(&mut self, row: RowId) {
        let (sketch, rarest) = self.summaries[row];
        if let Some(file) = self.filed.get_mut(rarest.index()) {
            file.push((sketch, row));
            self.has_file[rarest] = true;
        }
    }

    /// The rows of a block that neither a filed row dominates, nor one before them. Whether that one
    /// is kept does not matter, so each thread can work alone.
    fn undominated_among(&self, block: &[RowId], probes: &mut [Probe]) -> Vec<RowId> {
        let threads = probes.len();
        let share = |(first, probe): (usize, &mut Probe)| -> Vec<RowId> {
            let places = (first..block.len()).step_by(threads);
            let kept = places.filter(|&at| !self.is_dominated(block[at], &block[..at], probe));
            kept.map(|at| block[at]).collect()
        };
        probes.par_iter_mut().enumerate().flat_map_iter(share).collect()
    }

    /// Whether a filed row dominates it, or one of some `others`.
    fn is_dominated(
        &self,
        row: RowId,
        others: &[RowId],
        Probe { holders, files }: &mut Probe,
    ) -> bool {
        let Self { rows, needs, .. } = *self;
        files.resize(rows[row].len(), SiteId::NONE);
        let mut count = 0;
        for &site in &rows[row] {
            holders[site] = row;
            // Writing every time is faster than a branch that cannot be predicted.
            files[count] = site;
            count += usize::from(self.has_file[site]);
        }
        let outside = !self.summaries[row].0;
        let dominates = |(sketch, other): (Sketch, RowId)| {
            sketch & outside == 0
                && rows[other].iter().all(|&site| holders[site] == row)
                && needs[other] >= needs[row]
                && !rows[other].is_empty()
        };
        files[..count].iter().any(|&site| self.filed[site].iter().copied().any(dominates))
            || others.iter().any(|&other| dominates((self.summaries[other].0, other)))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::random::seeded;

    proptest! {
        #![proptest_config(seeded(20))]

        #[test]
        fn any_number_of_threads_keeps_just_the_rows_that_no_other_dominates(seed: u64) {
            let mut random = Random::new(seed);
            let width = 8 * SITES_A_THREAD;
            // Each row lacks two runs of sites, so that many hold others and some are equal.
            let mut row = || {
                let holes = [(); 2].map(|()| [random.below(30), 1 + random.below(4)]);
                let is_held = move |site: &SiteId| {
                    holes.iter().all(|&[first, count]| !(first..first + count).contains(&site.index()))
                };
                SiteId::all(width).filter(is_held)
            };
            let rows: Lists<SiteId> = (0..2 * ROWS_A_CHECK + 9).map(|_| row()).collect();
            let needs: Vec<u32> = rows.iter().map(|_| random.below(3) as u32).collect();
            let sets: Vec<u64> = rows
                .iter()
                .map(|row| row.iter().filter(|site| site.index() < 64).map(|site| 1 << site.index()).sum())
                .collect();
            let covers = |a: RowId, b: RowId| sets[a] & !sets[b] == 0 && needs[a] >= needs[b];
            let all = || RowId::all(rows.len());
            let is_kept = |&b: &RowId| needs[b] > 0 && !all().any(|a| covers(a, b) && (a < b || !covers(b, a)));
            let expected: Vec<RowId> = all().filter(is_kept).collect();
            for threads in 1..4 {
                prop_assert_eq!(&undominated_on(threads, &rows, &needs, width, &Stop::default()), &expected);
            }
        }
    }
}
