//! The readers, one file a format.

#[cfg(feature = "gis")]
mod archive;
#[cfg(feature = "gis")]
mod dbf;
#[cfg(feature = "gis")]
mod delimited;
pub(super) mod format;
pub(super) mod geojson;
#[cfg(feature = "gis")]
mod geopackage;
#[cfg_attr(not(feature = "gis"), path = "no_gis.rs")]
pub(super) mod gis;
#[cfg(feature = "gis")]
mod gpx;
pub(super) mod instance;
pub(super) mod json;
#[cfg(feature = "gis")]
mod kml;
pub(super) mod matrix;
#[cfg(feature = "gis")]
mod shapefile;
#[cfg(feature = "gis")]
mod workbook;
#[cfg(feature = "gis")]
mod xml;
