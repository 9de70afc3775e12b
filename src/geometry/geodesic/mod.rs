//! Where a geodesic disc meets a geodesic segment.
//!
//! Solving the inverse geodesic problem at every step of a root search would dominate the run. So
//! each segment becomes a polynomial curve in Earth-centred coordinates, and each disc a polynomial
//! that gives the chord to its rim by direction. Both are as accurate as exact geodesic solutions,
//! and a step of the search is a few multiplications. Up to a thousand kilometres they come from a
//! power series, and beyond that from GeographicLib.
//!
//! The tests hold the ends of the ranges to within 50 nm of the rim. Discs of over 9,000 km use exact distances
//! throughout.

mod arc;
mod disc;
mod interpolant;
mod ruler;
mod series;

pub(super) use arc::Arc;
pub(super) use disc::Disc;
pub(super) use interpolant::Interpolant;
pub(super) use ruler::Ruler;

use std::sync::LazyLock;

use geographiclib_rs::Geodesic;

use super::box_tree::Point;
use crate::model::Earth;

/// No section of either Earth curves more tightly than this radius, in metres.
pub(super) const LEAST_RADIUS: f64 = 6.33e6;

/// A search ends when it moves by less than this many metres, the accuracy of the geodesics.
const RESOLUTION: f64 = 2e-9;

pub(crate) fn surface(earth: Earth) -> &'static Geodesic {
    fn build(earth: Earth) -> Geodesic {
        let (radius, flattening) = earth.ellipsoid();
        Geodesic::new(radius, flattening)
    }
    static WGS84: LazyLock<Geodesic> = LazyLock::new(|| build(Earth::Wgs84));
    static SPHERE: LazyLock<Geodesic> = LazyLock::new(|| build(Earth::Sphere));
    match earth {
        Earth::Wgs84 => &WGS84,
        Earth::Sphere => &SPHERE,
    }
}

/// The radii of curvature along the meridian and across it.
pub(super) fn curvature_radii(earth: Earth, sin_latitude: f64) -> [f64; 2] {
    let (radius, flattening) = earth.ellipsoid();
    let eccentricity2 = flattening * (2.0 - flattening);
    let squeeze = 1.0 - eccentricity2 * sin_latitude * sin_latitude;
    let across = radius / squeeze.sqrt();
    [across * (1.0 - eccentricity2) / squeeze, across]
}

/// Earth-centred coordinates, in metres, of `[longitude, latitude]`.
pub(crate) fn cartesian(earth: Earth, point: &[f64]) -> Point {
    let (sin_longitude, cos_longitude) = point[0].to_radians().sin_cos();
    let (sin_latitude, cos_latitude) = point[1].to_radians().sin_cos();
    let [_, across] = curvature_radii(earth, sin_latitude);
    let polar = across * (1.0 - earth.ellipsoid().1).powi(2);
    [
        across * cos_latitude * cos_longitude,
        across * cos_latitude * sin_longitude,
        polar * sin_latitude,
    ]
}

/// The unit vectors to the east and the north at `[longitude, latitude]`.
pub(super) fn east_and_north(point: &[f64]) -> [Point; 2] {
    let (sin_longitude, cos_longitude) = point[0].to_radians().sin_cos();
    let (sin_latitude, cos_latitude) = point[1].to_radians().sin_cos();
    [
        [-sin_longitude, cos_longitude, 0.0],
        [-sin_latitude * cos_longitude, -sin_latitude * sin_longitude, cos_latitude],
    ]
}

/// The longitude and latitude of a point that is near the surface.
pub(super) fn geographic(earth: Earth, [x, y, z]: Point) -> [f64; 2] {
    let (radius, flattening) = earth.ellipsoid();
    let eccentricity2 = flattening * (2.0 - flattening);
    let across = x.hypot(y);
    let mut latitude = z.atan2(across * (1.0 - eccentricity2));
    // That is exact on the surface, and each round divides the error off it by over a hundred.
    for _ in 0..2 {
        let sin = latitude.sin();
        latitude = (z + eccentricity2 * sin * radius / (1.0 - eccentricity2 * sin * sin).sqrt())
            .atan2(across);
    }
    [y.atan2(x).to_degrees(), latitude.to_degrees()]
}

#[inline]
pub(super) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(super) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}
