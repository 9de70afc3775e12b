//! Reductions, one rule a file. A rule reads a problem and returns what it found; [`Residual`]
//! applies that and writes it into the proof.

mod column_dominance;
mod components;
mod forced;
mod reduced_cost;
mod residual;
mod row_dominance;
mod strong_fixing;
mod subproblem;

pub(crate) use column_dominance::outdone_sites;
pub(crate) use components::components;
pub(crate) use reduced_cost::{Fix, fix_by_reduced_cost};
pub(crate) use residual::Residual;
pub(crate) use row_dominance::{undominated, undominated_with_needs};
pub(crate) use strong_fixing::{Budget, fix_strongly};
pub(crate) use subproblem::Subproblem;
