//! Which way a search takes, judged by the first-order LP at its root.

use crate::model::Matrix;
use crate::solver::lp::Guide;

/// Where one way gives way to another.
#[derive(Clone, Copy)]
pub(crate) struct Choices {
    /// With fewer rows than this, and under twice as many sites, the simplex method is at its optimum
    /// sooner than a survey ends.
    pub(super) surveyed_rows: usize,
    /// An LP is thin if it spreads each site's worth over more sites than this.
    pub(super) thin_spread: f64,
    /// So is one that uses fewer sites in all than the first of these, or than the second where there
    /// are more sites than rows. It has no distant regions whose gaps add up.
    pub(super) few_sites: [f64; 2],
    pub(super) large_support: usize,
    /// Cuts are sought below the root if there they gained this share of the gap that they left.
    pub(super) paying_share: f64,
    /// An LP that uses over twice as many sites as this is divided into regions that use no more.
    pub(super) region_sites: f64,
    /// Its tree first has this effort to itself, and unless its gap is wide as much as the root took too.
    /// With none, the regions work whatever the gap.
    pub(super) head_start: u64,
    /// Past this many bytes of stored nodes the search goes depth first, which needs no more memory.
    pub(super) node_memory: usize,
}

impl Default for Choices {
    fn default() -> Self {
        Self {
            surveyed_rows: 200,
            thin_spread: 8.0,
            few_sites: [30.0, 100.0],
            large_support: 1_500,
            paying_share: 0.5,
            region_sites: 14.0,
            head_start: 1_000_000_000,
            node_memory: 256 << 20,
        }
    }
}

impl Choices {
    /// Whether to go straight to the simplex method.
    pub(super) fn is_small(&self, matrix: &Matrix) -> bool {
        matrix.height().max(matrix.width() / 2) < self.surveyed_rows
    }

    /// Whether cuts gain little and pivots are many, so that the first-order method should bound the nodes.
    pub(super) fn is_thin(&self, guide: &Guide, matrix: &Matrix) -> bool {
        let few = self.few_sites[usize::from(matrix.width() > matrix.height())];
        guide.size() < few || guide.support.len() as f64 > self.thin_spread * guide.size()
    }

    /// Whether the kernel is so large that the first-order method should make the rounds of cuts.
    pub(super) fn is_large(&self, guide: &Guide) -> bool {
        guide.support.len() > self.large_support
    }
}
