//! From any coordinate reference system to longitude and latitude on WGS 84.

use proj_core::{
    AreaOfInterest, AxisOrder, Coord, CrsDef, Datum, DatumToWgs84, GeographicCrsDef,
    ProjectionMethod, SelectionOptions, Transform,
};

use super::dialect;
use crate::error::{Error, Result};
use crate::io::guard::{check_brackets, guarded};
use crate::io::layer::Point;
use crate::io::text::clip;

/// In degrees, about 3 km. True shifts are some hundred metres, and more only on remote islands.
const LARGEST_SHIFT: f64 = 0.03;

pub(in crate::io) struct Projection {
    name: String,
    crs: CrsDef,
    transform: Transform,
    /// Whether the datum is shifted to WGS 84, and not just taken for it.
    shifts_datum: bool,
}

impl Projection {
    /// Of the datum shifts that are known, one that is meant for the area of `sample` is chosen.
    pub(in crate::io) fn new(definition: &str, sample: Option<Point>) -> Result<Self> {
        check_brackets(definition)?;
        let name = dialect::name(definition);
        let built = guarded(|| {
            Self::build(&dialect::respell(definition), name, sample).or_else(|error| {
                dialect::code(definition)
                    .and_then(|code| Self::build(&code, name, sample).ok())
                    .ok_or(error)
            })
        });
        built.map_err(|error| {
            let name = clip(name.unwrap_or(definition).trim());
            Error::input(format!(
                "the CRS {name:?} is unknown or not supported ({})",
                error.message()
            ))
        })
    }

    fn build(definition: &str, name: Option<&str>, sample: Option<Point>) -> Result<Self> {
        let crs = proj_wkt::parse_crs(definition).map_err(in_brief)?;
        let crs = crs.horizontal_crs().filter(|crs| !crs.is_geocentric());
        let crs = crs.ok_or_else(|| Error::input("it is neither geographic nor projected"))?;
        if is_off_greenwich(&crs) {
            return Err(Error::input("its prime meridian is not Greenwich"));
        }
        if dialect::is_south_oriented(definition) {
            return Err(Error::input("its axes point south and west"));
        }
        let unshifted = to_own_datum(&crs).map_err(in_brief)?;
        let sample = sample.map(|point| in_declared_order(&crs, point));
        let shifted = shifts(definition, &crs, sample)
            .find(|shifted| is_plausible(shifted, &unshifted, sample));
        let shifts_datum = shifted.is_some();
        let transform = shifted.unwrap_or(unshifted);
        let name = match (crs.epsg(), name) {
            (0, name) => clip(name.unwrap_or(definition)).into_owned(),
            (code, _) => format!("EPSG:{code} {}", crs.name()),
        };
        Ok(Self { name, crs, transform, shifts_datum })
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
        let name = &self.name;
        match self.metres_a_unit() {
            None => format!("{name}, in degrees"),
            Some(1.0) => format!("{name}, in metres"),
            Some(metres) => format!("{name}, in units of {metres:.9} m"),
        }
    }

    pub(in crate::io) fn doubt(&self) -> Option<&'static str> {
        let method = self.crs.as_projected().map(|crs| crs.method());
        if matches!(method, Some(ProjectionMethod::EquidistantCylindrical { .. })) {
            return Some(
                "its projection was undone on the ellipsoid, but PROJ before 9.8 uses a sphere; if \
                 such a program wrote the file, latitudes can be off by many kilometres",
            );
        }
        (!self.shifts_datum).then_some(
            "no shift from its datum to WGS 84 is known, so none was made; against a map or a file \
             on another datum, positions can be off by some hundred metres",
        )
    }
}

fn in_brief(error: impl std::fmt::Display) -> Error {
    let text = error.to_string();
    Error::input(clip(text.trim_start_matches("failed to parse CRS string: ")))
}

/// The registry holds systems on these datums, such as NTF (Paris), but not their prime meridians.
fn is_off_greenwich(crs: &CrsDef) -> bool {
    let datum = crs.base_geographic_crs_epsg().and_then(proj_core::lookup_datum_code_for_crs);
    matches!(datum.unwrap_or(crs.datum().epsg()), 1055 | 1188 | 1189 | 6801..=6821 | 6901..=6904)
}

/// GIS files put the easting first whatever their CRS declares, but the transform heeds the CRS.
fn in_declared_order(crs: &CrsDef, [x, y]: Point) -> Coord {
    if crs.axis_order() == Some(AxisOrder::NorthEast) { Coord::new(y, x) } else { Coord::new(x, y) }
}

/// Transforms to WGS 84, the best first: those meant for the sample's area, then any.
fn shifts(
    definition: &str,
    crs: &CrsDef,
    sample: Option<Coord>,
) -> impl Iterator<Item = Transform> {
    let near = sample.map(|point| {
        SelectionOptions::new().with_area_of_interest(AreaOfInterest::source_crs_point(point))
    });
    let with_alternatives = |options: SelectionOptions| {
        let (best, crs) = (options.clone(), crs.clone());
        let others = std::iter::once_with(move || {
            let wgs84 = proj_core::lookup_epsg(4326)?;
            proj_core::operation_candidates_between_with_selection_options(&crs, &wgs84, &options)
                .ok()
        });
        let others = others.flatten().flatten().filter_map(|operation| operation.id);
        std::iter::once(best).chain(others.map(|id| SelectionOptions::new().with_operation(id)))
    };
    near.into_iter().chain([SelectionOptions::new()]).flat_map(with_alternatives).filter_map(
        |options| {
            proj_wkt::transform_from_crs_strings_horizontal_with_selection_options(
                definition,
                "EPSG:4326",
                options,
            )
            .ok()
        },
    )
}

/// The registry has faulty shifts: its first for the Swiss CH1903 moves points by 18 km.
fn is_plausible(shifted: &Transform, unshifted: &Transform, sample: Option<Coord>) -> bool {
    let Some((point, Ok(before))) = sample.map(|point| (point, unshifted.convert(point))) else {
        return true;
    };
    shifted.convert(point).is_ok_and(|after| {
        let across =
            ((after.x - before.x + 180.0).rem_euclid(360.0) - 180.0) * before.y.to_radians().cos();
        across.hypot(after.y - before.y) <= LARGEST_SHIFT
    })
}

/// Undoes the projection alone.
fn to_own_datum(crs: &CrsDef) -> proj_core::Result<Transform> {
    let datum = Datum::new(crs.datum().ellipsoid(), DatumToWgs84::Identity)?;
    let degrees = CrsDef::Geographic(GeographicCrsDef::new(0, datum.clone(), ""));
    Transform::from_crs_defs(&crs.clone().with_datum(datum), &degrees)
}
