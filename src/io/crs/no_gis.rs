//! What stands in for coordinate reference systems in a build without the `gis` feature.

use crate::error::Result;
use crate::io::layer::Point;
use crate::io::limits::left_out;

pub(in crate::io) enum Projection {}

impl Projection {
    pub(in crate::io) fn new(definition: &str, _: Option<Point>, _: Option<&Self>) -> Result<Self> {
        left_out(&format!("the CRS {:?}", crate::io::text::clip(definition)))
    }

    pub(in crate::io) fn to_degrees(&self, _: Point) -> Result<Point> {
        match *self {}
    }

    pub(in crate::io) fn metres_a_unit(&self) -> Option<f64> {
        match *self {}
    }

    pub(in crate::io) fn describe(&self) -> String {
        match *self {}
    }

    pub(in crate::io) fn warnings(&self) -> &[String] {
        match *self {}
    }
}
