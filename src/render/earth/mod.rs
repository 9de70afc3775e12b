//! Geodesics and discs as lines of longitudes and latitudes.

mod antimeridian;
#[cfg(test)]
mod tests;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use super::Point;
use crate::geometry::surface;
use crate::model::Earth;
pub(super) use antimeridian::{area, split_line};

/// No degree of latitude or longitude is longer, in metres.
const DEGREE: f64 = 111_700.0;

/// The most degrees of longitude between two points of a line. It adds points near the poles, where
/// a geodesic bends most on a map.
const LONGITUDE_STEP: f64 = 2.0;

/// A line straight over a pole never gets within that step, so halving stops at this share of it.
const FINEST_SHARE: f64 = 1e-8;

/// A disc of this radius in metres leaves out at most a few kilometres around its antipode, where
/// its rim is no longer one geodesic distance from the centre. It is drawn as the whole Earth.
const WHOLE_EARTH: f64 = 19.97e6;

/// Only a disc of more than this radius in metres can hold both poles.
const BOTH_POLES: f64 = 1e7;

/// The same place with its longitude from -180 to 180.
pub(super) fn normalized(point: &[f64]) -> Point {
    [if point[0].abs() > 180.0 { wrapped(point[0]) } else { point[0] }, point[1]]
}

fn wrapped(degrees: f64) -> f64 {
    degrees - 360.0 * (degrees / 360.0).round()
}

pub(super) struct Globe(&'static Geodesic);

impl Globe {
    pub(super) fn new(earth: Earth) -> Self {
        Self(surface(earth))
    }

    /// Points at most `step` metres apart along the geodesic between two places.
    pub(super) fn line(&self, start: &[f64], end: &[f64], step: f64) -> Vec<Point> {
        let start = normalized(start);
        let end = normalized(end);
        let east = wrapped(end[0] - start[0]).abs();
        let north = (end[1] - start[1]).abs();
        if east <= LONGITUDE_STEP && (east + north) * DEGREE <= step {
            return vec![start, end];
        }
        let (length, azimuth, _, _): (f64, f64, f64, f64) =
            self.0.inverse(start[1], start[0], end[1], end[0]);
        trace((length / step).ceil().max(1.0) as usize, |at| match at {
            0.0 => start,
            1.0 => end,
            _ => self.travel(start, azimuth, at * length),
        })
    }

    /// The rim of a disc, closed, with the disc on its left. Empty if the disc is the whole Earth.
    pub(super) fn rim(&self, center: &[f64], radius: f64, corners: usize) -> Vec<Point> {
        if radius >= WHOLE_EARTH {
            return Vec::new();
        }
        // A start off due north keeps the corners of a site on the antimeridian off that line.
        let azimuth = |at: f64| 0.3 - 360.0 * at.fract();
        trace(corners, |at| self.travel(normalized(center), azimuth(at), radius))
    }

    /// A disc as polygons within -180 to 180 degrees of longitude: each an anticlockwise ring,
    /// followed by a clockwise one if it has a hole.
    pub(super) fn disc(&self, center: &[f64], radius: f64, corners: usize) -> Vec<Vec<Vec<Point>>> {
        antimeridian::split_ring(self.rim(center, radius, corners), radius > BOTH_POLES)
    }

    fn travel(&self, start: Point, azimuth: f64, distance: f64) -> Point {
        let (latitude, longitude) = self.0.direct(start[1], start[0], azimuth, distance);
        [longitude, latitude]
    }
}

/// Samples a curve from 0 to 1 in equal pieces, and halves those that span too much longitude.
fn trace(pieces: usize, curve: impl Fn(f64) -> Point) -> Vec<Point> {
    let sample = |at: f64| (at, curve(at));
    let mut ahead: Vec<_> = (1..=pieces).rev().map(|k| sample(k as f64 / pieces as f64)).collect();
    let mut here = sample(0.0);
    let mut points = vec![here.1];
    while let Some(next) = ahead.pop() {
        if wrapped(next.1[0] - here.1[0]).abs() > LONGITUDE_STEP && next.0 - here.0 > FINEST_SHARE {
            ahead.extend([next, sample(here.0.midpoint(next.0))]);
        } else {
            points.push(next.1);
            here = next;
        }
    }
    points
}
