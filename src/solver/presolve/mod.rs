//! Reductions, one rule a file. A rule reads a problem and returns what it found; [`Residual`]
//! applies that and writes it into the proof.

mod column_dominance;
mod forced;
mod reduced_cost;
mod residual;
mod row_dominance;
mod split;
mod strong_fixing;

pub(crate) use forced::forced_sites;
pub(super) use reduced_cost::{Fix, fix_by_reduced_cost};
pub(crate) use residual::Residual;
pub(crate) use row_dominance::{undominated, undominated_on};
pub(super) use split::split;
pub(super) use strong_fixing::fix_strongly;
