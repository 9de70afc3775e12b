//! What stands in for the GIS readers in a build without them.

use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::layer::Layer;
use crate::io::loaded::Remarks;
use crate::io::read::format::Binary;
use crate::io::source::Source;

pub(in crate::io) fn left_out<T>(what: &str) -> Result<T> {
    Err(Error::input(format!("{what} needs the `gis` feature, which this build leaves out")))
}

pub(in crate::io) fn binary(
    _: Binary,
    _: &Source,
    _: &ReadOptions,
    _: &mut Remarks,
) -> Result<Vec<Layer>> {
    left_out("reading a Shapefile, a GeoPackage, a spreadsheet or KMZ")
}

pub(in crate::io) fn xml(_: &str) -> Result<Layer> {
    left_out("reading GPX or KML")
}

pub(in crate::io) fn delimited(_: &str, _: &Source, _: &ReadOptions) -> Result<Layer> {
    left_out("this is not an instance, a matrix or GeoJSON, and reading a table")
}
