//! Columns as ranges of rows.
//!
//! Points that lie close together are reached by nearly the same sites. In an order that visits them
//! one after another, a column of hundreds of ones is a few *runs*, and a product with the matrix
//! takes two operations a run and a running sum.

use crate::model::{Lists, Matrix};
use crate::random::Random;

/// The first position of a run, and the one after its last.
pub(super) type Run = [u32; 2];

/// Rows shorter than this on average are left in their order: they make few runs in any.
const LONG_ROW: usize = 24;

/// The next row is the nearest of at most this many that share a site with the last.
const NEIGHBOURS: usize = 256;

/// One bit for each class of sites, set if the row has an odd number of them. Two rows that differ
/// in few sites differ in about as many bits.
type Signature = [u64; 4];

/// Orders some of a matrix's rows so that each is much like the one before.
pub(super) fn tour(matrix: &Matrix, rows: Vec<u32>) -> Vec<u32> {
    let ones: usize = rows.iter().map(|&row| matrix.rows[row as usize].len()).sum();
    if ones < LONG_ROW * rows.len() {
        return rows;
    }
    let mut random = Random::default();
    let classes: Vec<u8> = (0..matrix.width()).map(|_| random.below(256) as u8).collect();
    let (mut signatures, mut is_open) =
        (vec![Signature::default(); matrix.height()], vec![false; matrix.height()]);
    for row in rows.iter().map(|&row| row as usize) {
        is_open[row] = true;
        for class in matrix.rows[row].iter().map(|&site| classes[site as usize]) {
            signatures[row][usize::from(class / 64)] ^= 1 << (class % 64);
        }
    }
    let mut order = Vec::with_capacity(rows.len());
    for &first in &rows {
        let mut next = is_open[first as usize].then_some(first);
        while let Some(row) = next.map(|row| row as usize) {
            is_open[row] = false;
            order.push(row as u32);
            let sites = &matrix.rows[row];
            let columns = (0..3.min(sites.len()))
                .map(|_| &matrix.columns[sites[random.below(sites.len())] as usize]);
            let distance = |&other: &u32| {
                let words = signatures[row].iter().zip(signatures[other as usize]);
                words.map(|(a, b)| (a ^ b).count_ones()).sum::<u32>()
            };
            // The rows that follow along the edge are likely to be among the nearest.
            let following = (row as u32 + 1..matrix.height() as u32).take(2);
            let near = columns
                .flat_map(|rows| rows.iter().copied().step_by(rows.len().div_ceil(NEIGHBOURS)));
            next =
                following.chain(near).filter(|&other| is_open[other as usize]).min_by_key(distance);
        }
    }
    order
}

/// Collects the runs of each column, a row at a time.
#[derive(Clone)]
pub(super) struct Runs {
    /// Each site's last run, and the earlier ones with their sites.
    last: Vec<Run>,
    earlier: Vec<(u32, Run)>,
    position: u32,
}

impl Runs {
    /// The first row will be at `position`.
    pub(super) fn new(width: usize, position: usize) -> Self {
        Self { last: vec![[0, 0]; width], earlier: Vec::new(), position: position as u32 }
    }

    /// A site of weight `w` in the present row lies in `w` runs there.
    #[inline]
    pub(super) fn add(&mut self, site: u32, weight: u8) {
        let (last, here) = (&mut self.last[site as usize], [self.position, self.position + 1]);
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
        self.earlier.extend((0..).zip(self.last.iter().copied()));
        let owners: Lists = self
            .earlier
            .iter()
            .map(|&(site, [first, end])| (first < end).then_some(site))
            .collect();
        let by_site = owners.transpose(self.last.len());
        let runs = by_site.iter().enumerate().map(|(site, own)| {
            let before = before.map_or(&[][..], |before| &before[site]);
            before.iter().copied().chain(own.iter().map(|&index| self.earlier[index as usize].1))
        });
        runs.collect()
    }
}
