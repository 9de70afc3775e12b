//! What a table's columns and cells mean: headers, radii, costs, angles and geometry.

#[cfg(feature = "gis")]
pub(super) mod angle;
#[cfg(feature = "gis")]
mod axis;
pub(super) mod buffer;
pub(super) mod columns;
#[cfg(feature = "gis")]
mod coordinate;
mod cost;
#[cfg(feature = "gis")]
mod curves;
pub(super) mod cut_short;
pub(super) mod drawings;
pub(super) mod filter;
#[cfg(feature = "gis")]
mod geometry;
pub(super) mod header;
pub(super) mod kinds;
#[cfg(feature = "gis")]
mod layout;
pub(super) mod nested;
#[cfg(feature = "gis")]
mod pair;
#[cfg(feature = "gis")]
mod pieces;
mod radius;
#[cfg(feature = "gis")]
pub(super) mod rows;
#[cfg(feature = "gis")]
mod solution;
#[cfg(feature = "gis")]
pub(super) mod well_known;
pub(super) mod zones;
