//! Coordinate reference systems: from each layer's coordinates to the instance's.

#[cfg(feature = "gis")]
mod dialect;
mod frame;
#[cfg_attr(not(feature = "gis"), path = "no_gis.rs")]
mod projection;

pub(super) use frame::{Frame, Frames};
