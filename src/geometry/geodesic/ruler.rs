//! The distance between points of two geodesics, as exactly as the question needs.

use geographiclib_rs::InverseGeodesic;

use super::{Arc, Point, RESOLUTION, dot, minus, surface};
use crate::model::Earth;

/// Over a chord of this many metres, a circle of the curvature at its middle is as long as the
/// geodesic to within [`ERROR`] metres. The error grows as the fifth power.
const CHORD: f64 = 2e5;
const ERROR: f64 = 1e-4;

/// Past this many metres the circle is not trusted at all.
const LONGEST_CHORD: f64 = 3e6;

/// An excess is good to this share of itself, or else to the accuracy of the geodesics.
const SHARE: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(in crate::geometry) struct Ruler {
    earth: Earth,
    /// One over the square of each semi-axis.
    squeeze: Point,
}

impl Ruler {
    pub(in crate::geometry) fn new(earth: Earth) -> Self {
        let (radius, flattening) = earth.ellipsoid();
        Self {
            earth,
            squeeze: [radius, radius, radius * (1.0 - flattening)].map(|axis| axis.powi(-2)),
        }
    }

    /// By how much two points, each a share along an arc, are further apart than `limit`.
    pub(in crate::geometry) fn excess(&self, points: [(&Arc, f64); 2], limit: f64) -> f64 {
        let [(a, from), (b, to)] = points;
        let offsets = [a.offset(from), b.offset(to)];
        let chord = minus(minus(b.ends[0], a.ends[0]), minus(offsets[0], offsets[1]));
        let length = dot(chord, chord).sqrt();
        if length == 0.0 {
            return -limit;
        }
        let middle: Point = std::array::from_fn(|k| a.ends[0][k] + offsets[0][k] + chord[k] / 2.0);
        let squeezed = |point: Point| std::array::from_fn(|k| point[k] * self.squeeze[k]);
        let normal = squeezed(middle);
        let curvature = dot(chord, squeezed(chord)) / length.powi(2)
            * (dot(middle, normal) / dot(normal, normal)).sqrt();
        let excess = 2.0 * (length * curvature / 2.0).asin() / curvature - limit;
        let error = ERROR * (length / CHORD).powi(5);
        if length < LONGEST_CHORD && error <= RESOLUTION.max(SHARE * excess.abs()) {
            return excess;
        }
        let [a, b] = [a.geographic(from), b.geographic(to)];
        let distance: f64 = surface(self.earth).inverse(a[1], a[0], b[1], b[0]);
        distance - limit
    }
}
