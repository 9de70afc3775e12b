//! Columns as ranges of rows.
//!
//! Points that lie close together are reached by nearly the same sites. In an order that visits them
//! one after another, a column of hundreds of ones is a few *runs*, and a product with the matrix
//! takes two operations a run and a running sum.

use crate::model::{Id, Lists, Matrix, RowId, SiteId};

/// The first position of a run, and the one after its last.
pub(super) type Run = [u32; 2];

/// The runs of each column, with some of the rows in this order.
pub(super) fn runs_in(matrix: &Matrix, order: &[RowId]) -> Lists<Run> {
    let mut runs = Runs::new(matrix.width(), 0);
    for &row in order {
        matrix.rows[row].iter().for_each(|&site| runs.add(site, 1));
        runs.end_row();
    }
    runs.finish(None)
}

/// A column's runs among some of the rows, given the number of those before each row.
#[inline(always)]
pub(crate) fn among<'a>(runs: &[Run], ranks: &[u32], room: &'a mut Vec<Run>) -> &'a [Run] {
    room.resize(room.len().max(runs.len() + 1), [0, 0]);
    // The run at `count` is open. It is kept if it is not empty and the next does not adjoin it.
    let mut count = 0;
    let mut open = [0, 0];
    for run in runs {
        let [first, end] = run.map(|at| ranks[at as usize]);
        room[count] = open;
        let is_apart = first != open[1];
        count += usize::from(is_apart & (open[0] < open[1]));
        open = [if is_apart { first } else { open[0] }, end];
    }
    room[count] = open;
    &room[..count + usize::from(open[0] < open[1])]
}

/// Adds a value to each position of some runs, in a list that is kept as the change from each position to the next.
#[inline]
pub(crate) fn spread(changes: &mut [f64], runs: &[Run], value: f64) {
    for &[first, end] in runs {
        changes[first as usize] += value;
        changes[end as usize] -= value;
    }
}

/// Collects the runs of each column, a row at a time.
#[derive(Clone)]
pub(super) struct Runs {
    /// Each site's last run, and the earlier ones with their sites.
    last: Vec<Run>,
    earlier: Vec<(SiteId, Run)>,
    position: u32,
}

impl Runs {
    /// The first row will be at `position`.
    pub(super) fn new(width: usize, position: usize) -> Self {
        Self { last: vec![[0, 0]; width], earlier: Vec::new(), position: position as u32 }
    }

    /// A site of weight `w` in the present row lies in `w` runs there.
    #[inline]
    pub(super) fn add(&mut self, site: SiteId, weight: u8) {
        let last = &mut self.last[site];
        let here = [self.position, self.position + 1];
        if last[1] == self.position {
            last[1] += 1;
        } else {
            self.earlier.push((site, std::mem::replace(last, here)));
        }
        (1..weight).for_each(|_| self.earlier.push((site, here)));
    }

    pub(super) fn end_row(&mut self) {
        self.position += 1;
    }

    /// The runs of each site, after those that it has in `before`.
    pub(super) fn finish(mut self, before: Option<&Lists<Run>>) -> Lists<Run> {
        self.earlier.extend(SiteId::number(self.last.iter().copied()));
        let owner = |&(site, [first, end]): &(SiteId, Run)| (first < end).then_some(site.into());
        let owners: Lists = self.earlier.iter().map(owner).collect();
        let by_site = owners.transpose(self.last.len());
        let runs = by_site.iter().enumerate().map(|(site, own)| {
            let before = before.map_or(&[][..], |before| &before[site]);
            before.iter().copied().chain(own.iter().map(|&index| self.earlier[index as usize].1))
        });
        runs.collect()
    }
}
