//! The sites that could best take a site's place, laid out so that all are judged in one pass.

use crate::model::{Id, Matrix, SiteId};
use crate::solver::lp::simd;
use crate::solver::tuning::annealing::*;

/// A site has at most this many neighbours, one for each bit of a mask.
pub(super) const NEIGHBOURS: usize = u32::BITS as usize;

/// Each byte's bits, as ones and zeros.
static BITS: [[f32; 8]; 256] = {
    let mut table = [[0.0; 8]; 256];
    let mut at = 0;
    while at < 256 * 8 {
        table[at / 8][at % 8] = (((at / 8) >> (at % 8)) & 1) as f32;
        at += 1;
    }
    table
};

pub(super) struct Neighbours {
    /// The site itself, and then others by the rows that they share with it, the most first.
    pub(super) sites: Box<[SiteId]>,
    /// For each of its rows, which of those reach it.
    masks: Box<[u32]>,
}

impl Neighbours {
    /// For each neighbour, the sum of the prices of those given rows that it reaches. A row is given
    /// by its place in the site's column.
    pub(super) fn reached(&self, rows: impl Iterator<Item = (usize, f32)>) -> [f32; NEIGHBOURS] {
        let mut sums = [0.0; NEIGHBOURS];
        simd::vectorized(
            #[inline(always)]
            || {
                let mut kept = [[0.0; 8]; NEIGHBOURS / 8];
                for (place, price) in rows {
                    let bytes = self.masks[place].to_le_bytes();
                    for part in 0..NEIGHBOURS / 8 {
                        let bits = &BITS[usize::from(bytes[part])];
                        for bit in 0..8 {
                            kept[part][bit] += price * bits[bit];
                        }
                    }
                }
                sums.copy_from_slice(kept.as_flattened());
            },
        );
        sums
    }
}

/// Storage for finding neighbours. All of it is zero between uses.
pub(super) struct Finder {
    shared: Vec<u32>,
    masks: Vec<u32>,
}

impl Finder {
    pub(super) fn new(matrix: &Matrix) -> Self {
        Self { shared: vec![0; matrix.width()], masks: vec![0; matrix.height()] }
    }

    /// Also returns the effort.
    pub(super) fn find(&mut self, matrix: &Matrix, site: SiteId) -> (Neighbours, u64) {
        let (met, mut effort) = self.overlapping(matrix, site);
        let spare = SPREAD * met.len().saturating_sub(NEIGHBOURS) as f64;
        let rank = |at: usize| at + (spare * (at as f64 / NEIGHBOURS as f64).powi(3)) as usize;
        let others = (0..NEIGHBOURS - 1).filter_map(|at| met.get(rank(at)).copied());
        let sites: Box<[SiteId]> = std::iter::once(site).chain(others).collect();

        let columns = || sites.iter().map(|&other| &matrix.columns[other]);
        for (bit, rows) in columns().enumerate() {
            rows.iter().for_each(|&row| self.masks[row] |= 1 << bit);
            effort += 3 * rows.len();
        }
        let rows = matrix.columns[site].iter();
        let masks = rows.map(|&row| self.masks[row]).collect();
        columns().flatten().for_each(|&row| self.masks[row] = 0);
        (Neighbours { sites, masks }, effort as u64)
    }

    /// The other sites in a sample of a site's rows, those in most of them first; and the effort.
    fn overlapping(&mut self, matrix: &Matrix, site: SiteId) -> (Vec<SiteId>, usize) {
        let rows = &matrix.columns[site];
        let shared = &mut self.shared;
        let mut met = Vec::new();
        let mut effort = 0;
        for &row in rows.iter().step_by(rows.len() / SAMPLE + 1) {
            for &other in matrix.rows[row].iter().filter(|&&other| other != site) {
                met.extend((shared[other] == 0).then_some(other));
                shared[other] += 1;
            }
            effort += 3 * matrix.rows[row].len();
        }
        met.sort_unstable_by_key(|&other| u64::from(!shared[other]) << 32 | other.index() as u64);
        met.iter().for_each(|&other| shared[other] = 0);
        effort += 40 * met.len();
        (met, effort)
    }
}
