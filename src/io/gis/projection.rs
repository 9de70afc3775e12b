//! From any coordinate reference system to longitude and latitude on WGS 84.

use proj_core::{
    AreaOfInterest, AxisOrder, Coord, CrsDef, Datum, DatumToWgs84, GeographicCrsDef,
    SelectionOptions, Transform,
};

use super::{check_brackets, guarded};
use crate::error::{Error, Result};
use crate::io::layer::Point;
use crate::io::text::clip;

pub(in crate::io) struct Projection {
    crs: CrsDef,
    transform: Transform,
    /// Whether the datum is shifted to WGS 84, and not just taken for it.
    shifts_datum: bool,
}

impl Projection {
    /// Of the datum shifts that are known, one that is meant for the area of `sample` is chosen.
    pub(in crate::io) fn new(definition: &str, sample: Option<Point>) -> Result<Self> {
        check_brackets(definition)?;
        let unknown = |cause: &dyn std::fmt::Display| {
            let (definition, cause) = (clip(definition.trim()), cause.to_string());
            Error::input(format!(
                "the CRS {definition:?} is unknown or not supported ({})",
                clip(&cause)
            ))
        };
        guarded(|| {
            let crs = proj_wkt::parse_crs(definition).map_err(|error| unknown(&error))?;
            let crs = crs.horizontal_crs().filter(|crs| !crs.is_geocentric());
            let crs = crs.ok_or_else(|| unknown(&"it is neither geographic nor projected"))?;
            let shifted = to_wgs84(definition, sample.map(|point| in_declared_order(&crs, point)));
            let shifts_datum = shifted.is_some();
            let transform =
                shifted.map_or_else(|| to_own_datum(&crs), Ok).map_err(|error| unknown(&error))?;
            Ok(Self { crs, transform, shifts_datum })
        })
    }

    pub(in crate::io) fn to_degrees(&self, point: Point) -> Result<Point> {
        match self.transform.convert(in_declared_order(&self.crs, point)) {
            Ok(Coord { x, y }) if x.is_finite() && y.abs() <= 90.0 => Ok([x, y]),
            _ => Err(Error::input(format!(
                "the point ({}, {}) is outside the CRS {}; check the CRS, and that the coordinates \
                 are not swapped",
                point[0],
                point[1],
                self.describe()
            ))),
        }
    }

    /// The unit of the coordinates, unless they are degrees.
    pub(in crate::io) fn metres_a_unit(&self) -> Option<f64> {
        self.crs.as_projected().map(|crs| crs.linear_unit_to_meter())
    }

    pub(in crate::io) fn describe(&self) -> String {
        let name = match (self.crs.epsg(), self.crs.name()) {
            (0, "") => "of its own definition".into(),
            (0, name) => name.to_owned(),
            (code, name) => format!("EPSG:{code} {name}"),
        };
        match self.metres_a_unit() {
            None => format!("{name}, in degrees"),
            Some(1.0) => format!("{name}, in metres"),
            Some(metres) => format!("{name}, in units of {metres:.9} m"),
        }
    }

    pub(in crate::io) fn doubt(&self) -> Option<&'static str> {
        (!self.shifts_datum).then_some(
            "no shift from its datum to WGS 84 is known, so none was made; against a map or a file \
             on another datum, positions can be off by some hundred metres",
        )
    }
}

/// GIS files put the easting first whatever their CRS declares, but the transform heeds the CRS.
fn in_declared_order(crs: &CrsDef, [x, y]: Point) -> Coord {
    if crs.axis_order() == Some(AxisOrder::NorthEast) { Coord::new(y, x) } else { Coord::new(x, y) }
}

fn to_wgs84(definition: &str, sample: Option<Coord>) -> Option<Transform> {
    let build = |options| {
        proj_wkt::transform_from_crs_strings_horizontal_with_selection_options(
            definition,
            "EPSG:4326",
            options,
        )
        .ok()
    };
    let near = |point| {
        SelectionOptions::new().with_area_of_interest(AreaOfInterest::source_crs_point(point))
    };
    sample.and_then(|point| build(near(point))).or_else(|| build(SelectionOptions::new()))
}

/// Undoes the projection alone.
fn to_own_datum(crs: &CrsDef) -> proj_core::Result<Transform> {
    let datum = Datum::new(crs.datum().ellipsoid(), DatumToWgs84::Identity)?;
    let degrees = CrsDef::Geographic(GeographicCrsDef::new(0, datum.clone(), ""));
    Transform::from_crs_defs(&crs.clone().with_datum(datum), &degrees)
}
