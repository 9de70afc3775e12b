//! Good covers, without proof of optimality.

mod account;
mod dive;
mod greedy;
mod improver;
mod incumbent;
mod local;
mod plan;
mod windows;

pub(crate) use greedy::{complete, greedy, remove_redundant};
pub(crate) use improver::{Cores, Improver};
pub(crate) use incumbent::Incumbent;
