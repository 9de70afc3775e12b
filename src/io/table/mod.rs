//! What a table's columns and cells mean: headers, numbers, units, angles and geometry.

#[cfg(feature = "gis")]
mod angle;
pub(super) mod columns;
pub(super) mod header;
#[cfg(feature = "gis")]
mod layout;
pub(super) mod number;
#[cfg(feature = "gis")]
pub(super) mod rows;
pub(super) mod units;
#[cfg(feature = "gis")]
pub(super) mod well_known;
