//! The figures that a mission names without listing their points.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use crate::io::layer::Point;

/// The corners of a circle. Its sides then stay within a thousandth of the radius.
const CORNERS: u32 = 72;

fn moved([longitude, latitude]: Point, azimuth: f64, metres: f64) -> Point {
    let (latitude, longitude) = Geodesic::wgs84().direct(latitude, longitude, azimuth, metres);
    [longitude, latitude]
}

pub(super) fn circle(center: Point, radius: f64) -> Vec<Point> {
    (0..=CORNERS)
        .map(|corner| moved(center, f64::from(corner % CORNERS * 360 / CORNERS), radius))
        .collect()
}

/// The closed path whose sides run at this distance outside those of a polygon.
pub(super) fn around(polygon: &[Point], distance: f64) -> Vec<Point> {
    let azimuth = |from: Point, to: Point| {
        let (_, azimuth, _, _): (f64, f64, f64, f64) =
            Geodesic::wgs84().inverse(from[1], from[0], to[1], to[0]);
        azimuth
    };
    let count = polygon.len();
    // At each corner, the heading on arrival and the turn to the right.
    let turns = (0..count).map(|at| {
        let arrival = azimuth(polygon[at], polygon[(at + count - 1) % count]) + 180.0;
        (
            arrival,
            (azimuth(polygon[at], polygon[(at + 1) % count]) - arrival + 180.0).rem_euclid(360.0)
                - 180.0,
        )
    });
    let turns: Vec<(f64, f64)> = turns.collect();
    let outward = -90f64.copysign(turns.iter().map(|turn| turn.1).sum());
    let corner = |at: usize| {
        let (arrival, turn) = turns[at % count];
        moved(
            polygon[at % count],
            arrival + turn / 2.0 + outward,
            distance / (turn / 2.0).to_radians().cos(),
        )
    };
    (0..=count).map(corner).collect()
}
