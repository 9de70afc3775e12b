//! Good covers, without proof of optimality. A [`Portfolio`] shares the effort among the heuristics.

mod annealing;
mod cooling;
mod dive;
mod effort;
mod greedy;
mod incumbent;
mod members;
mod neighbours;
mod partial;
mod portfolio;
mod swaps;
#[cfg(test)]
mod tests;
mod windows;

pub(crate) use greedy::{greedy, meeting};
pub(crate) use incumbent::{Condition, Incumbent};
pub(super) use partial::PartialCover;
pub(super) use portfolio::{Cores, Portfolio};
