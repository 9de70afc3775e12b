//! Projections on a plane.

use proj_core::{Ellipsoid, ProjectionMethod as Method};

use super::super::parameters::{Key, Parameters};
use super::super::{datum, unsupported};
use super::{disputed, origin};
use crate::error::Result;

/// Its scale is given at the pole, or is true on a parallel, which GDAL calls the origin's latitude.
pub fn polar_stereographic(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    if given.peek(Key::Latitude).and(given.peek(Key::FirstParallel)).is_some() {
        return Err(disputed("a polar projection with both an origin and a parallel"));
    }
    polar(given)
}

fn polar(given: &mut Parameters) -> Result<Method> {
    let [false_easting, false_northing] = given.offsets();
    let lat_ts = match given.take(Key::FirstParallel) {
        Some(parallel) => parallel,
        None => given.latitude()?,
    };
    // It would not say which pole is meant.
    if lat_ts == 0.0 {
        return Err(unsupported("a polar projection that is true on the equator"));
    }
    given.allow(Key::Latitude, 90f64.copysign(lat_ts));
    let k0 = if is_pole(lat_ts) { given.scale() } else { 1.0 };
    let lon0 = given.longitude()?;
    Ok(Method::PolarStereographic { lon0, lat_ts, k0, false_easting, false_northing })
}

pub fn north_pole(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    given.add(Key::Latitude, "the north pole", 90.0)?;
    polar(given)
}

pub fn south_pole(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    given.add(Key::Latitude, "the south pole", -90.0)?;
    polar(given)
}

pub fn polar_stereographic_c(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [easting_false_origin, northing_false_origin] = given.offsets();
    Ok(Method::PolarStereographicVariantC {
        lon0: given.longitude()?,
        lat_ts: given.require(Key::FirstParallel, "standard parallel")?,
        easting_false_origin,
        northing_false_origin,
    })
}

/// Away from the poles it projects conformal latitudes from the sphere that has the origin's
/// parallel at its true length.
pub fn stereographic(given: &mut Parameters, figure: &mut Ellipsoid) -> Result<Method> {
    if given.peek(Key::Latitude).is_some_and(is_pole) {
        return polar(given);
    }
    let latitude = given.latitude()?.to_radians();
    let e = figure.e();
    let isometric = latitude.tan().asinh() - e * (e * latitude.sin()).atanh();
    let radius = figure.n_radius(latitude) * latitude.cos() * isometric.cosh();
    given.add(Key::Latitude, "its origin", isometric.sinh().atan().to_degrees())?;
    given.is_conformal = true;
    *figure = datum::ellipsoid(radius, 0.0)?;
    double_stereographic(given, figure)
}

pub fn double_stereographic(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    let k0 = given.scale();
    Ok(Method::ObliqueStereographic { lon0, lat0, k0, false_easting, false_northing })
}

pub fn azimuthal_equal_area(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    Ok(Method::LambertAzimuthalEqualArea { lon0, lat0, false_easting, false_northing })
}

pub fn spherical_azimuthal_equal_area(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    Ok(Method::LambertAzimuthalEqualAreaSpherical { lon0, lat0, false_easting, false_northing })
}

pub fn azimuthal_equidistant(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    Ok(Method::AzimuthalEquidistant { lon0, lat0, false_easting, false_northing })
}

pub fn guam(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    Ok(Method::GuamProjection { lon0, lat0, false_easting, false_northing })
}

pub fn colombia_urban(given: &mut Parameters, _: &mut Ellipsoid) -> Result<Method> {
    let [lon0, lat0, false_easting, false_northing] = origin(given)?;
    let h0 = given.require(Key::Height, "height")?;
    Ok(Method::ColombiaUrban { lon0, lat0, h0, false_easting, false_northing })
}

fn is_pole(latitude: f64) -> bool {
    (latitude.abs() - 90.0).abs() < 1e-9
}
