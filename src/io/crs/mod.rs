//! Coordinate reference systems: from each layer's coordinates to the instance's.
//!
//! PROJ is the reference, but it needs a C++ compiler and CMake to build and its 9 MB database to run, and this
//! crate is meant to ship as one file. So `proj_core` supplies the projections' formulas and the current EPSG
//! codes, and `system` reads the definitions: a reader that skips what it does not know can misplace a file by
//! hundreds of kilometres. Datums, shifts and the other codes are in `registry`, made from PROJ's database.
//!
//! On three samples of 200 projected systems, each in five notations, 2,904 of 2,940 readings agree with PROJ
//! 9.5.1 and the other 36 are refused, mostly projections of the whole world. They agree to within 50 m of one of
//! PROJ's datum shifts, or 1 km where a hint warns of the datum. The tests hold 157 definitions to 10 cm.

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
