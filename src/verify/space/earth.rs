//! Reach along a geodesic, by Karney's solution of the geodesic problems.

use std::f64::consts::{FRAC_PI_2, PI};

use geographiclib_rs::{Geodesic, GeodesicLine, InverseGeodesic, capability};

use super::Reached;
use super::index::{Bubble, Position};
use super::roots::Curve;
use crate::model::{Earth, REACH_FACTOR, Site};

/// A distance this close to a radius, in metres, is borderline. Placing a point on a geodesic and
/// measuring its distance to a site takes three geodesic solutions, each good to 15 nm.
pub(in crate::verify) const MARGIN: f64 = 1e-7;

/// Roots are sought until the distance is this near the radius, in metres.
const NOISE: f64 = 5e-9;

/// No geodesic on either Earth bends in space more tightly than this radius, in metres.
const TIGHTEST_BEND: f64 = 6.33e6;

/// The longest chord that stands in for a geodesic in the index, in metres.
const LONGEST_CHORD: f64 = 5e5;

/// The parts into which one stretch within a disc that is not convex may be halved.
const MOST_PARTS: usize = 1 << 20;

pub(super) struct Globe {
    geodesic: Geodesic,
    equatorial: f64,
    /// The Gaussian curvature is nowhere more than that of a sphere of this radius.
    polar: f64,
}

impl Globe {
    pub(super) fn new(earth: Earth) -> Self {
        let (equatorial, flattening) = earth.ellipsoid();
        let polar = equatorial * (1.0 - flattening);
        Self { geodesic: Geodesic::new(equatorial, flattening), equatorial, polar }
    }

    /// A chord is no longer than its geodesic, and no shorter than that of the tightest bend.
    pub(super) fn bubble(&self, site: &Site) -> Bubble {
        let radius = radius(site);
        let half_angle = (radius / (2.0 * TIGHTEST_BEND)).min(1.0);
        Bubble {
            center: self.cartesian([site.center()[0], site.center()[1]]),
            inner: 2.0 * TIGHTEST_BEND * half_angle.sin() - MARGIN,
            outer: radius + MARGIN,
        }
    }

    /// By the parametric latitude, on which the meridian is an ellipse in standard form.
    fn cartesian(&self, [longitude, latitude]: [f64; 2]) -> [f64; 3] {
        let (sin, cos) = latitude.to_radians().sin_cos();
        let (up, out) = (self.polar * sin, self.equatorial * cos);
        let norm = up.hypot(out);
        let (east, front) = longitude.to_radians().sin_cos();
        let from_axis = self.equatorial * out / norm;
        [from_axis * front, from_axis * east, self.polar * up / norm]
    }

    fn distance(&self, site: &Site, [longitude, latitude]: [f64; 2]) -> f64 {
        self.geodesic.inverse(site.center()[1], site.center()[0], latitude, longitude)
    }

    /// Whether a disc holds the shortest geodesic between any two of its points.
    fn is_convex(&self, radius: f64) -> bool {
        radius + MARGIN < FRAC_PI_2 * self.polar || radius > PI * self.equatorial
    }

    /// A bound on the distance from a site along a geodesic, from the distances at its ends.
    /// Distance changes no faster than position does. Short of the cut locus it also bends down no
    /// faster than on the sphere of the greatest curvature, by the Hessian comparison theorem.
    fn farthest(&self, ends: [f64; 2], length: f64) -> f64 {
        let by_slope = (ends[0] + ends[1] + length) / 2.0;
        let angle = by_slope / self.polar;
        if angle >= PI {
            return by_slope;
        }
        let bend = (angle - FRAC_PI_2).max(0.0).tan() / self.polar;
        by_slope.min(ends[0].max(ends[1]) + bend * length * length / 8.0)
    }
}

/// On the Earth every reach is a ball, and its extent is its radius.
fn radius(site: &Site) -> f64 {
    site.reach().extent() * REACH_FACTOR
}

pub(super) struct Arc<'a> {
    globe: &'a Globe,
    ends: [[f64; 2]; 2],
    line: Box<GeodesicLine>,
    length: f64,
}

impl<'a> Arc<'a> {
    pub(super) fn new(globe: &'a Globe, ends: [&[f64]; 2]) -> Self {
        let ends @ [a, b] = ends.map(|end| [end[0], end[1]]);
        let (length, azimuth, _, _) = globe.geodesic.inverse(a[1], a[0], b[1], b[0]);
        let line = GeodesicLine::new(&globe.geodesic, a[1], a[0], azimuth, None, None, None);
        Self { globe, ends, line: Box::new(line), length }
    }

    /// The longitude and latitude at a share of the length.
    pub(super) fn geographic(&self, at: f64) -> [f64; 2] {
        if at == 0.0 || at == 1.0 {
            return self.ends[at as usize];
        }
        let wanted = capability::LATITUDE | capability::LONGITUDE;
        let (_, latitude, longitude, ..) = self.line._gen_position(false, at * self.length, wanted);
        [longitude, latitude]
    }

    pub(super) fn position(&self, geographic: [f64; 2]) -> Position {
        Position { coordinates: self.globe.cartesian(geographic), error: MARGIN }
    }

    /// How many equal chords follow this share of the arc, and how far it strays from them.
    pub(super) fn chords(&self, share: f64) -> (usize, f64) {
        let length = share * self.length;
        let count = (length / LONGEST_CHORD).ceil().max(1.0);
        (count as usize, (length / count).powi(2) / (8.0 * TIGHTEST_BEND))
    }

    pub(super) fn reached(&self, site: &Site, point: [f64; 2]) -> Reached {
        match self.globe.distance(site, point) - radius(site) {
            excess if excess > MARGIN => Reached::No,
            excess if excess < -MARGIN => Reached::Yes,
            _ => Reached::Borderline,
        }
    }

    /// The shares that the site reaches, given whether it reaches each end. A disc that is not
    /// convex can reach both ends and miss the middle.
    pub(super) fn estimate(&self, site: &Site, reached: [bool; 2]) -> [Option<[f64; 2]>; 2] {
        let excess = |at| self.globe.distance(site, self.geographic(at)) - radius(site);
        let (slope, noise) = (self.length, NOISE);
        if reached == [true, true] && !self.globe.is_convex(radius(site)) {
            let outside = Curve { value: |at| NOISE - excess(at), slope, noise };
            if let Some([from, to]) = outside.dip([false, false]) {
                return [Some([0.0, from]), Some([to, 1.0])];
            }
        }
        [Curve { value: excess, slope, noise }.dip(reached), None]
    }

    /// Whether a site that reaches both shares is confirmed to reach all between them.
    pub(super) fn holds_between(&self, site: &Site, ends: [f64; 2]) -> bool {
        if self.globe.is_convex(radius(site)) {
            return true;
        }
        let sample = |at| (at, self.globe.distance(site, self.geographic(at)));
        let limit = radius(site) + MARGIN + NOISE;
        let mut parts = vec![ends.map(sample)];
        for _ in 0..MOST_PARTS {
            let Some([a, b]) = parts.pop() else { return true };
            if self.globe.farthest([a.1, b.1], (a.0 - b.0).abs() * self.length) > limit {
                let middle = sample(a.0.midpoint(b.0));
                if middle.1 > limit {
                    return false;
                }
                parts.extend([[a, middle], [middle, b]]);
            }
        }
        false
    }
}
