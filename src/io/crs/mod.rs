//! Coordinate reference systems: from each layer's coordinates to the instance's.

mod bends;
mod frame;
#[cfg_attr(not(feature = "gis"), path = "no_gis.rs")]
mod projection;
mod settle;
mod straight;
#[cfg(feature = "gis")]
mod system;

pub(super) use bends::Bends;
pub(super) use frame::{Frame, Frames};
pub use straight::Edges;
pub(super) use straight::Tracer;
#[cfg(feature = "gis")]
pub(super) use system::is_known;

/// Whether coordinates in this system can be turned into longitude and latitude.
#[cfg(feature = "gis")]
pub(super) fn is_usable(definition: &str) -> bool {
    settle::is_wgs84(definition) || projection::Projection::new(definition, None, None).is_ok()
}
