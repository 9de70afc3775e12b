//! Certificates and their checker.

mod cases;
#[cfg(feature = "cli")]
mod command;
mod compatibility;
mod cover;
mod cuts;
mod earth;
mod file;
mod gaps;
#[path = "../common/globe.rs"]
mod globe;
mod mutations;
mod obstacles;
mod packed;
#[path = "../common/random.rs"]
mod random;
mod region;
mod rules;
mod shapes;
mod solved;
mod support;
mod trusted_base;
