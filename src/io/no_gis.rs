//! What stands in for the GIS readers in a build without them.

use super::ReadOptions;
use super::format::Binary;
use super::layer::{Layer, Point};
use super::loaded::Remarks;
use super::source::Source;
use crate::error::{Error, Result};

fn left_out<T>(what: &str) -> Result<T> {
    Err(Error::input(format!("{what} needs the `gis` feature, which this build leaves out")))
}

pub(super) fn binary(
    _: Binary,
    _: &Source,
    _: &ReadOptions,
    _: &mut Remarks,
) -> Result<Vec<Layer>> {
    left_out("reading a Shapefile, a GeoPackage, a spreadsheet or KMZ")
}

pub(super) fn xml(_: &str) -> Result<Layer> {
    left_out("reading GPX or KML")
}

pub(super) fn delimited(_: &str, _: &Source, _: &ReadOptions) -> Result<Layer> {
    left_out("this is not an instance, a matrix or GeoJSON, and reading a table")
}

pub(super) enum Projection {}

impl Projection {
    pub(super) fn new(definition: &str, _: Option<Point>) -> Result<Self> {
        left_out(&format!("the CRS {:?}", super::text::clip(definition)))
    }

    pub(super) fn to_degrees(&self, _: Point) -> Result<Point> {
        match *self {}
    }

    pub(super) fn metres_a_unit(&self) -> Option<f64> {
        match *self {}
    }

    pub(super) fn describe(&self) -> String {
        match *self {}
    }

    pub(super) fn doubt(&self) -> Option<&'static str> {
        match *self {}
    }
}
