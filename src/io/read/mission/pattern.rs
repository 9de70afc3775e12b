//! The figures that a mission names without listing their points.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use crate::io::layer::Point;

/// The corners of a circle. Its sides then stay within a thousandth of the radius.
const CORNERS: u32 = 72;

pub(super) fn moved([longitude, latitude]: Point, azimuth: f64, metres: f64) -> Point {
    let (latitude, longitude) = Geodesic::wgs84().direct(latitude, longitude, azimuth, metres);
    [longitude, latitude]
}

pub(super) fn circle(center: Point, radius: f64) -> Vec<Point> {
    (0..=CORNERS)
        .map(|corner| moved(center, f64::from(corner % CORNERS * 360 / CORNERS), radius))
        .collect()
}

/// The azimuth and the distance from one point to another.
pub(super) fn course(from: Point, to: Point) -> (f64, f64) {
    let (metres, azimuth, _, _) = Geodesic::wgs84().inverse(from[1], from[0], to[1], to[0]);
    (azimuth, metres)
}

/// Where a vehicle on a circle heads for a point, or is nearest to one inside. The radius is negative
/// for a circle that is flown anticlockwise.
pub(super) fn tangent(center: Point, radius: f64, to: Point) -> Point {
    let (azimuth, metres) = course(center, to);
    let angle = (radius.abs() / metres).min(1.0).acos().to_degrees();
    moved(center, azimuth - angle.copysign(radius), radius.abs())
}

/// Whether a point is within so many metres of a leg.
pub(super) fn is_on_leg(point: Point, [from, to]: [Point; 2], tolerance: f64) -> bool {
    let (heading, length) = course(from, to);
    let (azimuth, metres) = course(from, point);
    let (sine, cosine) = (azimuth - heading).to_radians().sin_cos();
    (metres * sine).abs() <= tolerance
        && (-tolerance..=length + tolerance).contains(&(metres * cosine))
}

/// At each corner of a polygon, the heading on arrival and the turn to the right.
fn turns(polygon: &[Point]) -> impl Iterator<Item = (f64, f64)> {
    let count = polygon.len();
    (0..count).map(move |at| {
        let arrival = course(polygon[at], polygon[(at + count - 1) % count]).0 + 180.0;
        let departure = course(polygon[at], polygon[(at + 1) % count]).0;
        (arrival, (departure - arrival + 180.0).rem_euclid(360.0) - 180.0)
    })
}

pub(super) fn is_clockwise(polygon: &[Point]) -> bool {
    turns(polygon).map(|(_, turn)| turn).sum::<f64>() > 0.0
}

/// The closed path whose sides run at this distance to the left of those of a polygon.
pub(super) fn left_of(polygon: &[Point], distance: f64) -> Vec<Point> {
    let corner = |(&corner, (arrival, turn)): (&Point, (f64, f64))| {
        moved(corner, arrival + turn / 2.0 - 90.0, distance / (turn / 2.0).to_radians().cos())
    };
    let mut path: Vec<Point> = polygon.iter().zip(turns(polygon)).map(corner).collect();
    path.extend(path.first().copied());
    path
}
