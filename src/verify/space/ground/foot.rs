//! The distance to a point or a segment, bounded all over a cell from its value and slope at the centre.
//!
//! Along a geodesic such a distance d has a second derivative of at most 1 / d. In the plane that is
//! at least 0. On the Earth it is at least −tan(d / b) / b beside a segment, where b is the polar
//! radius, and at least 0 within a quarter of the way round from a point.
//!
//! So in a cell of radius `h` the distance exceeds its tangent at the centre by at most `h² / 2(d − h)`. In the
//! plane it is never below that tangent, and on the Earth at most `(d + h) h² / R²` below, with R = 6,330 km.
//! There both bounds widen by how far a path bends that is straight in longitude and latitude.

use super::Point;
use super::cell::Cell;
use super::zone::{Line, Zone};
use crate::verify::space::earth::TIGHTEST_BEND;

/// How the centre of a cell lies to the nearest point of something.
pub(super) struct Foot {
    pub(super) distance: f64,
    /// The direction in which that grows, to the east and the north.
    pub(super) away: Point,
    /// Unless the centre is beside a segment: the end that is nearest, and how far it is past that.
    pub(super) end: Option<(Point, f64)>,
}

impl Foot {
    pub(super) fn at_point(point: Point, cell: &Cell) -> Self {
        let (distance, away) = match cell.globe {
            Some(globe) => {
                let (distance, [_, azimuth]) = globe.course(point, cell.center);
                (distance, heading(azimuth))
            }
            None => direction(point, cell.center),
        };
        Self { distance, away, end: Some((point, f64::INFINITY)) }
    }

    pub(super) fn tangent(&self, cell: &Cell) -> Line {
        Line { constant: self.distance, slope: cell.slope(self.away) }
    }

    /// The distance is never more than this below its tangent. Nor is the signed distance to the
    /// whole line of a segment any farther from it, either way.
    pub(super) fn error(&self, cell: &Cell) -> f64 {
        let turn = if cell.globe.is_some() { cell.radius / TIGHTEST_BEND } else { 0.0 };
        cell.sag + (self.distance + cell.radius) * turn * turn
    }

    /// Holds all of the cell that is within the limit, or else all that is not.
    pub(super) fn zone(&self, cell: &Cell, limit: f64, is_within: bool) -> Zone {
        let least = self.distance - cell.radius;
        let line = if least > limit || self.distance + cell.radius <= limit {
            return Zone::all_if((least > limit) != is_within);
        } else if is_within {
            self.tangent(cell).at_most(limit + self.error(cell))
        } else if least > 0.0 {
            self.tangent(cell).at_least(limit - cell.sag - cell.radius / least * cell.radius / 2.0)
        } else {
            return Zone::all_if(true);
        };
        Zone(vec![vec![line]])
    }
}

/// The direction of an azimuth in degrees.
pub(super) fn heading(azimuth: f64) -> Point {
    azimuth.to_radians().sin_cos().into()
}

/// The distance and the direction between two points of the plane. Equal ones have any direction.
pub(super) fn direction(from: Point, to: Point) -> (f64, Point) {
    let step = [to[0] - from[0], to[1] - from[1]];
    let length = step[0].hypot(step[1]);
    (length, if length > 0.0 { step.map(|x| x / length) } else { [1.0, 0.0] })
}
