//! Good covers, without proof of optimality.

mod account;
mod anneal;
mod cooling;
mod dive;
mod greedy;
mod improver;
mod incumbent;
mod local;
mod neighbours;
mod plan;
#[cfg(test)]
mod tests;
mod windows;

pub(super) use account::Account;
pub(crate) use greedy::{complete, greedy, remove_redundant};
pub(crate) use improver::{Cores, Improver};
pub(crate) use incumbent::Incumbent;
pub(super) use local::{LocalSearch, Members, SLICE};
pub(super) use plan::Plan;
