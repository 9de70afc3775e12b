//! Coordinate reference systems: from each layer's coordinates to the instance's.

mod bends;
mod frame;
#[cfg(not(feature = "gis"))]
mod no_gis;
#[cfg(feature = "gis")]
mod projection;
mod settle;
mod straight;
#[cfg(feature = "gis")]
mod system;

#[cfg(not(feature = "gis"))]
use no_gis as projection;

pub(super) use bends::Bends;
pub(super) use frame::{Frame, Frames};
pub(super) use straight::Tracer;
#[cfg(feature = "gis")]
pub(super) use system::{datum_in_wkt, is_known};

/// Whether coordinates in this system can be turned into longitude and latitude.
#[cfg(feature = "gis")]
pub(super) fn is_usable(definition: &str) -> bool {
    settle::is_wgs84(definition) || projection::Projection::new(definition, None, None).is_ok()
}
