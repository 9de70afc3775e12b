//! The easy cases against their definitions, and their explanations.

#[cfg(feature = "cli")]
mod command;
mod cycles;
mod explanations;
mod figures;
mod grids;
mod matrices;
mod oracle;
#[path = "../common/random.rs"]
mod random;
mod routes;
mod sentences;
mod sizes;
mod subtrees;
