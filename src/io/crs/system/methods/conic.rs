//! Projections on a cone.

use proj_core::{Ellipsoid, ProjectionMethod as Method};

use super::super::parameters::{Key, Parameters};
use super::super::{Axes, unsupported};
use super::{disputed, origin};
use crate::error::{Error, Result};

/// Every variant of Lambert's conformal conic is a cone through two parallels, which may coincide,
/// with a scale and a parallel that northings count from.
pub fn lambert(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [false_easting, false_northing] = given.offsets();
    let lat1 = match given.take(Key::FirstParallel) {
        Some(parallel) => parallel,
        None if given.peek(Key::FalseOriginLatitude).is_some() => {
            given.require(Key::Latitude, "standard parallel")?
        }
        None => given.peek(Key::Latitude).ok_or_else(|| lacks("standard parallel"))?,
    };
    Ok(Method::LambertConformalConic {
        lon0: given.longitude()?,
        lat0: given.latitude()?,
        lat1,
        lat2: given.take(Key::SecondParallel).unwrap_or(lat1),
        k0: given.scale(),
        false_easting,
        false_northing,
    })
}

/// With one parallel that is not the origin's, Esri takes the parallel and PROJ the origin.
pub fn named_lambert(given: &mut Parameters, figure: &mut Ellipsoid) -> Result<Method> {
    match [Key::Latitude, Key::FirstParallel, Key::SecondParallel].map(|key| given.peek(key)) {
        [Some(origin), Some(parallel), None] if (origin - parallel).abs() > 1e-6 => {
            Err(disputed("a Lambert projection whose one parallel is not its origin's"))
        }
        _ => lambert(given, figure),
    }
}

pub fn secant_lambert(given: &mut Parameters, figure: &mut Ellipsoid) -> Result<Method> {
    let both = given.peek(Key::FirstParallel).and(given.peek(Key::SecondParallel));
    both.ok_or_else(|| lacks("two standard parallels"))?;
    lambert(given, figure)
}

pub fn albers(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    let lat1 = given.require(Key::FirstParallel, "two standard parallels")?;
    let lat2 = given.require(Key::SecondParallel, "two standard parallels")?;
    Ok(Method::AlbersEqualArea { lon0, lat0, lat1, lat2, false_easting, false_northing })
}

pub fn polyconic(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    Ok(Method::AmericanPolyconic { lon0, lat0, false_easting, false_northing })
}

pub fn krovak(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    // Esri starts from a southing and a westing, and mirrors and turns those.
    let axes = match [Key::XScale, Key::YScale, Key::Rotation].map(|key| given.take(key)) {
        [None, None, None] => given.axes,
        [Some(1.0), Some(1.0), Some(0.0)] => Some(Axes::SouthWest),
        [Some(-1.0), Some(1.0), Some(90.0)] => Some(Axes::EastNorth),
        _ => return Err(unsupported("Krovak's axes mirrored or turned in this way")),
    };
    given.axes = axes;
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    // Versions of PROJ differ on their sign, and no published system has any.
    if [false_easting, false_northing] != [0.0; 2] {
        return Err(unsupported("a false origin in Krovak's projection"));
    }
    let [co_latitude_cone_axis, lat_pseudo_standard_parallel, k0] = krovak_cone(given)?;
    Ok(Method::KrovakNorthOrientated {
        lon0,
        lat0,
        co_latitude_cone_axis,
        lat_pseudo_standard_parallel,
        k0,
        false_easting,
        false_northing,
    })
}

pub fn modified_krovak(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    let [co_latitude_cone_axis, lat_pseudo_standard_parallel, k0] = krovak_cone(given)?;
    Ok(Method::KrovakModifiedNorthOrientated {
        lon0,
        lat0,
        co_latitude_cone_axis,
        lat_pseudo_standard_parallel,
        k0,
        false_easting,
        false_northing,
    })
}

pub fn south_west_krovak(given: &mut Parameters, figure: &mut Ellipsoid) -> Result<Method> {
    given.axes.get_or_insert(Axes::SouthWest);
    krovak(given, figure)
}

pub fn south_west_modified_krovak(
    given: &mut Parameters,
    figure: &mut Ellipsoid,
) -> Result<Method> {
    given.axes.get_or_insert(Axes::SouthWest);
    modified_krovak(given, figure)
}

fn krovak_cone(given: &mut Parameters) -> Result<[f64; 3]> {
    Ok([
        given.require(Key::Azimuth, "cone's axis")?,
        given.require(Key::FirstParallel, "pseudo standard parallel")?,
        given.require(Key::Scale, "scale")?,
    ])
}

fn lacks(what: &str) -> Error {
    Error::input(format!("the projection lacks its {what}"))
}
