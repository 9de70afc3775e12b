//! Undoing a projection. `proj_core` is given the projection alone, in numbers.

use proj_core::{
    Coord, CrsDef, Datum, DatumToWgs84, GeographicCrsDef, LinearUnit, ProjectedCrsDef,
    ProjectionMethod as Method, Transform,
};

use super::Map;
use crate::error::{Error, Result};
use crate::io::layer::Point;

/// In metres. Far from its origin a series such as Cassini's fails without a sign, except that
/// projecting the result again misses the point by more than this.
const ROUND_TRIP: f64 = 5.0;

pub(in crate::io::crs) struct Inverse {
    backward: Transform,
    /// None for a map in closed form that repeats sideways, where a point may return a world away.
    forward: Option<Transform>,
    conformal: Option<f64>,
}

impl Inverse {
    pub(in crate::io::crs) fn new(Map { method, figure, conformal }: Map) -> Result<Self> {
        let repeats = matches!(
            method,
            Method::WebMercator | Method::Mercator { .. } | Method::EquidistantCylindrical { .. }
        );
        let build = || {
            let datum = Datum::new(figure, DatumToWgs84::Identity)?;
            let map = ProjectedCrsDef::new(0, datum.clone(), method, LinearUnit::metre(), "");
            let degrees = CrsDef::Geographic(GeographicCrsDef::new(0, datum, ""));
            let backward = Transform::from_crs_defs(&CrsDef::Projected(map), &degrees)?;
            Ok(Self {
                forward: (!repeats).then(|| backward.inverse()).transpose()?,
                backward,
                conformal,
            })
        };
        build().map_err(|error: proj_core::Error| Error::input(error.to_string()))
    }

    /// From metres east and north to degrees, unless the point is off the map.
    pub(in crate::io::crs) fn apply(&self, [east, north]: Point) -> Option<Point> {
        let degrees = self.backward.convert(Coord::new(east, north)).ok()?;
        let returns = |forward: &Transform| {
            let again = forward.convert(degrees);
            again.is_ok_and(|again| (again.x - east).hypot(again.y - north) <= ROUND_TRIP)
        };
        let latitude = self.conformal.map_or(degrees.y, |e| from_conformal(degrees.y, e));
        self.forward.as_ref().is_none_or(returns).then_some([degrees.x, latitude])
    }
}

/// Each round gains two digits, since the eccentricity's square is below a hundredth.
fn from_conformal(degrees: f64, e: f64) -> f64 {
    let isometric = degrees.to_radians().tan().asinh();
    let improve = |latitude: f64, _| (isometric + e * (e * latitude.sin()).atanh()).sinh().atan();
    (0..7).fold(degrees.to_radians(), improve).to_degrees()
}
