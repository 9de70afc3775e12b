//! Reach along a geodesic, by Karney's solution of the geodesic problems.
//!
//! A part of a gap is clear of a site if the bound of `nearest`, from ends moved nearer by the error of a
//! distance, stays outside the outline. A disc of more than 9,985 km may not be convex, so a part within one is
//! halved until a bound on the distance along it stays within the radius.

use std::f64::consts::{FRAC_PI_2, PI};
use std::rc::Rc;

use geographiclib_rs::{DirectGeodesic, Geodesic, GeodesicLine, InverseGeodesic, capability};

use super::index::{Bubble, Position};
use super::measures::{ENLARGEMENT, reach_size};
use super::rim::{EARTH_ERROR, Rim};
use super::roots::Unimodal;
use super::wind::Drift;
use crate::model::{Earth, Site};

/// Roots are sought until the distance is this near the radius, in metres.
const NOISE: f64 = 5e-9;

/// No geodesic on either Earth bends in space more tightly than this radius, in metres.
pub(super) const TIGHTEST_BEND: f64 = 6.33e6;

/// The longest chord that stands in for a geodesic in the index, in metres.
const LONGEST_CHORD: f64 = 5e5;

/// The parts into which one stretch may be halved.
const MOST_PARTS: usize = 1 << 20;

pub(super) struct Globe {
    geodesic: Geodesic,
    equatorial: f64,
    /// The Gaussian curvature is nowhere more than that of a sphere of this radius.
    polar: f64,
}

impl Globe {
    pub(super) fn new(earth: Earth) -> Self {
        let (equatorial, flattening) = match earth {
            Earth::Wgs84 => (6_378_137.0, 298.257_223_563_f64.recip()),
            Earth::Sphere => (6_371_008.8, 0.0),
        };
        let polar = equatorial * (1.0 - flattening);
        Self { geodesic: Geodesic::new(equatorial, flattening), equatorial, polar }
    }

    /// A chord is no longer than its geodesic, and no shorter than that of the tightest bend.
    pub(super) fn bubble(&self, site: &Site) -> Bubble {
        let radius = radius(site);
        let half_angle = (radius / (2.0 * TIGHTEST_BEND)).min(1.0);
        Bubble {
            center: self.cartesian([site.center()[0], site.center()[1]]),
            inner: 2.0 * TIGHTEST_BEND * half_angle.sin() - Rim::FARTHEST,
            outer: radius + Rim::FARTHEST,
        }
    }

    /// By the parametric latitude, on which the meridian is an ellipse in standard form.
    pub(super) fn cartesian(&self, [longitude, latitude]: [f64; 2]) -> [f64; 3] {
        let (sin, cos) = latitude.to_radians().sin_cos();
        let up = self.polar * sin;
        let out = self.equatorial * cos;
        let norm = up.hypot(out);
        let (east, front) = longitude.to_radians().sin_cos();
        let from_axis = self.equatorial * out / norm;
        [from_axis * front, from_axis * east, self.polar * up / norm]
    }

    pub(super) fn distance(&self, center: &[f64], [longitude, latitude]: [f64; 2]) -> f64 {
        self.geodesic.inverse(center[1], center[0], latitude, longitude)
    }

    /// The length of the shortest geodesic between two points, and its azimuth at each.
    pub(super) fn course(&self, from: [f64; 2], to: [f64; 2]) -> (f64, [f64; 2]) {
        let (length, first, last, _) = self.geodesic.inverse(from[1], from[0], to[1], to[0]);
        (length, [first, last])
    }

    /// Where a geodesic ends, and its azimuth there.
    pub(super) fn travel(&self, from: [f64; 2], azimuth: f64, length: f64) -> ([f64; 2], f64) {
        let (latitude, longitude, last) = self.geodesic.direct(from[1], from[0], azimuth, length);
        ([longitude, latitude], last)
    }

    /// The geodesic that leaves a point at an azimuth.
    pub(super) fn ray(&self, from: [f64; 2], azimuth: f64) -> Ray {
        Ray(GeodesicLine::new(&self.geodesic, from[1], from[0], azimuth, None, None, None))
    }

    /// The metres in a degree of longitude and in one of latitude.
    pub(super) fn degree_lengths(&self, latitude: f64) -> [f64; 2] {
        let (sin, cos) = latitude.to_radians().sin_cos();
        let norm = (self.equatorial * cos).hypot(self.polar * sin);
        let across = self.equatorial * self.equatorial / norm;
        [across * cos, across * (self.polar / norm).powi(2)].map(f64::to_radians)
    }

    /// Where a wind puts the centre of a site's disc of this radius.
    pub(super) fn upwind(&self, site: &[f64], drift: Drift, radius: f64) -> [f64; 2] {
        if drift.share == 0.0 {
            return [site[0], site[1]];
        }
        let (latitude, longitude) =
            self.geodesic.direct(site[1], site[0], drift.azimuth, drift.share * radius);
        [longitude, latitude]
    }

    /// Two points move along geodesics, at speeds that add up to one, and are at most so far apart.
    /// The second derivative of their distance is then at least minus this, as on the sphere of the
    /// greatest curvature.
    pub(super) fn concavity(&self, distance: f64) -> f64 {
        let angle = distance / self.polar;
        if angle < PI { (angle / 2.0).tan() / self.polar } else { f64::MAX.sqrt() }
    }

    /// Whether a disc holds the shortest geodesic between any two of its points.
    fn is_convex(&self, radius: f64) -> bool {
        radius + Rim::FARTHEST < FRAC_PI_2 * self.polar || radius > PI * self.equatorial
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

/// A bound from below on the distance from a site along a geodesic, from the distances at its ends.
/// The Earth curves outwards everywhere, so by Toponogov's theorem the side of a triangle is at
/// least as far from the opposite corner as in the flat triangle with the same sides.
fn nearest([a, b]: [f64; 2], length: f64) -> f64 {
    let foot = (length + (a - b) * (a + b) / length) / 2.0;
    if 0.0 < foot && foot < length { ((a - foot) * (a + foot)).max(0.0).sqrt() } else { a.min(b) }
}

/// The enlarged radius of a ball.
fn radius(site: &Site) -> f64 {
    reach_size(site) * ENLARGEMENT
}

pub(super) struct Ray(GeodesicLine);

impl Ray {
    /// The longitude and latitude after so many metres.
    pub(super) fn after(&self, metres: f64) -> [f64; 2] {
        let wanted = capability::LATITUDE | capability::LONGITUDE;
        let (_, latitude, longitude, ..) = self.0._gen_position(false, metres, wanted);
        [longitude, latitude]
    }
}

#[derive(Clone)]
pub(super) struct Arc<'a> {
    pub(super) globe: &'a Globe,
    ends: [[f64; 2]; 2],
    azimuth: f64,
    ray: Rc<Ray>,
    pub(super) length: f64,
    pub(super) rim: Rim,
}

impl<'a> Arc<'a> {
    pub(super) fn new(globe: &'a Globe, ends: [&[f64]; 2], rim: Rim) -> Self {
        let ends @ [a, b] = ends.map(|end| [end[0], end[1]]);
        let (length, azimuth, _, _) = globe.geodesic.inverse(a[1], a[0], b[1], b[0]);
        Self { globe, ends, azimuth, ray: Rc::new(globe.ray(a, azimuth)), length, rim }
    }

    /// The longitude and latitude at a share of the length.
    pub(super) fn geographic(&self, at: f64) -> [f64; 2] {
        if at == 0.0 || at == 1.0 {
            return self.ends[at as usize];
        }
        self.ray.after(at * self.length)
    }

    pub(super) fn position(&self, geographic: [f64; 2]) -> Position {
        Position { coordinates: self.globe.cartesian(geographic), error: EARTH_ERROR }
    }

    /// How many equal chords follow this share of the arc, and how far it strays from them.
    pub(super) fn chords(&self, share: f64) -> (usize, f64) {
        let length = share * self.length;
        let count = (length / LONGEST_CHORD).ceil().max(1.0);
        (count as usize, (length / count).powi(2) / (8.0 * TIGHTEST_BEND))
    }

    /// How far a share of the arc, between two latitudes, strays from its chord in longitude and
    /// latitude. With Clairaut's constant c ≤ cos φ, their second derivatives in radians are within
    /// 2 c sin φ / cos³ φ and half of that on a sphere, and the flattening adds under 0.03.
    pub(super) fn sag_in_degrees(&self, share: f64, latitudes: [f64; 2]) -> f64 {
        let angle = share * self.length / TIGHTEST_BEND;
        let highest = latitudes[0].abs().max(latitudes[1].abs()).to_radians() + angle / 2.0;
        let constant = (self.azimuth.to_radians().sin() * self.ends[0][1].to_radians().cos()).abs();
        let second =
            2.4 * constant.min(highest.cos()) * highest.sin() / highest.cos().powi(3) + 0.03;
        match highest < FRAC_PI_2 {
            _ if share * self.length < NOISE => 0.0,
            true => (second * angle * angle / 8.0).to_degrees(),
            false => f64::INFINITY,
        }
    }

    /// How many metres outside the site's outline a point is.
    pub(super) fn excess(&self, site: &Site, point: [f64; 2]) -> f64 {
        self.globe.distance(site.center(), point) - radius(site) - self.rim.metres
    }

    /// Halves the range until a sample is within the outline, or each part is shown to stay outside
    /// the outline less twice the error. If that takes too long, the share in doubt counts as reached.
    pub(super) fn reached_within(&self, site: &Site, range: [f64; 2]) -> Option<f64> {
        let sample = |at| (at, self.globe.distance(site.center(), self.geographic(at)));
        let limit = radius(site) + self.rim.metres;
        let mut parts = vec![range.map(sample)];
        let mut count = 0;
        while let Some([a, b]) = parts.pop() {
            count += 1;
            if a.1.min(b.1) <= limit || count > MOST_PARTS {
                return Some(if a.1 <= b.1 { a.0 } else { b.0 });
            }
            let ends = [a.1, b.1].map(|distance| (distance - EARTH_ERROR).max(0.0));
            if nearest(ends, (b.0 - a.0) * self.length) <= limit - 2.0 * EARTH_ERROR {
                let middle = sample(a.0.midpoint(b.0));
                parts.extend([[a, middle], [middle, b]]);
            }
        }
        None
    }

    /// The shares that the site reaches, given whether it reaches each end. A disc that is not
    /// convex can reach both ends and miss the middle.
    pub(super) fn estimate(&self, site: &Site, reached: [bool; 2]) -> [Option<[f64; 2]>; 2] {
        let excess = |at| self.excess(site, self.geographic(at));
        let slope = self.length;
        let noise = NOISE;
        if reached == [true, true] && !self.globe.is_convex(radius(site)) {
            let outside = Unimodal { value: |at| NOISE - excess(at), slope, noise };
            if let Some([from, to]) = outside.dip([false, false]) {
                return [Some([0.0, from]), Some([to, 1.0])];
            }
        }
        [Unimodal { value: excess, slope, noise }.dip(reached), None]
    }

    /// Whether a site that reaches both shares is confirmed to reach all between them.
    pub(super) fn holds_between(&self, site: &Site, ends: [f64; 2]) -> bool {
        if self.globe.is_convex(radius(site)) {
            return true;
        }
        let sample = |at| (at, self.globe.distance(site.center(), self.geographic(at)));
        let limit = radius(site) + self.rim.metres + NOISE;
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
