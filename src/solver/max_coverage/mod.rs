//! Maximum coverage: the most weight that sites within a budget cover, with a bound.
//!
//! Its LP is not that of a cover, so it has a search of its own. Every piece has a weight and none is
//! dominated, so there are very many. They are never written out as rows: a site is a few *runs* of
//! neighbouring pieces, and a product with the matrix is a running sum. Prices for the pieces come from
//! PDHG, and any prices give a true bound. That rules out most sites, after which most pieces are alike
//! and merge. The search does the same at every node.

mod branching;
mod frontier;
mod heuristics;
mod pdhg;
mod point;
mod problem;
mod record;
mod search;
#[cfg(test)]
mod tests;

pub(crate) use point::best_rate;
pub(crate) use problem::{MaxCoverage, Run};
pub(crate) use search::{CoverageSearch, Found};
