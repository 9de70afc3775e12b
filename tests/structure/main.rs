//! The easy cases against their definitions, and their explanations.

#[cfg(feature = "cli")]
mod command;
mod explanations;
mod figures;
mod grids;
mod matrices;
mod oracle;
mod routes;
mod sizes;
mod subtrees;
