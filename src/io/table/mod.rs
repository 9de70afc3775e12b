//! What a table's columns and cells mean: headers, numbers, units, angles and geometry.

#[cfg(feature = "gis")]
pub(super) mod angle;
#[cfg(feature = "gis")]
mod axis;
pub(super) mod columns;
#[cfg(feature = "gis")]
mod coordinate;
mod cost;
#[cfg(feature = "gis")]
mod curves;
pub(super) mod cut_short;
pub(super) mod filter;
#[cfg(feature = "gis")]
mod geometry;
pub(super) mod header;
pub(super) mod kinds;
#[cfg(feature = "gis")]
mod layout;
pub(super) mod nested;
pub(super) mod number;
#[cfg(feature = "gis")]
mod pair;
#[cfg(feature = "gis")]
mod pieces;
#[cfg(feature = "gis")]
mod plan;
mod radius;
#[cfg(feature = "gis")]
pub(super) mod rows;
pub(super) mod speed;
pub(super) mod units;
#[cfg(feature = "gis")]
pub(super) mod well_known;
