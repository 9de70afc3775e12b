//! Good covers and bounds, without proof of optimality.

mod greedy;
mod lagrangian;
mod local;

pub(crate) use greedy::{complete, remove_redundant};
pub(crate) use lagrangian::Lagrangian;
#[cfg(any(test, feature = "highs"))]
pub(crate) use lagrangian::evaluate;
pub(crate) use local::{LocalSearch, SLICE};
