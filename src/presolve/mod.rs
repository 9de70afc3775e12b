//! Reductions.

mod row_dominance;

pub(crate) use row_dominance::{SubsetIndex, undominated};
