//! Results as text, tables and maps.

mod answer;
mod audit;
mod earth;
mod map;
mod outline;
mod region;
mod solution;
mod text;
pub(crate) mod wording;

pub use map::{Highlight, Map};
pub(crate) use solution::Provenance;
pub use solution::{Format, Rally, Solution};
pub use text::{number, plain};

/// A point of a plane, or a longitude and a latitude.
type Point = [f64; 2];
