//! A geodesic segment as a polynomial curve.

use std::sync::OnceLock;

use geographiclib_rs::{GeodesicLine, InverseGeodesic, capability};

use super::interpolant::{Interpolant, chebyshev_angles};
use super::series::{LONGEST, Series};
use super::{LEAST_RADIUS, Point, cartesian, dot, minus, surface};
use crate::model::Earth;

/// The interpolation error allowed, in metres: the rounding of an Earth-centred coordinate.
const ACCURACY: f64 = 1e-9;

/// That of its longitudes and latitudes, and the most points between its ends that this may take.
const DEGREES_ACCURACY: f64 = 1e-6;
const MOST_NODES: usize = 20;

/// The longest chord by which the spatial index follows a segment, in metres.
const CHORD: f64 = 1e6;

#[derive(Clone)]
pub(in crate::geometry) struct Arc {
    pub(in crate::geometry) length: f64,
    earth: Earth,
    pub(super) ends: [Point; 2],
    pub(super) geographic_ends: [[f64; 2]; 2],
    /// Made when it is first needed, which for most segments is never.
    line: OnceLock<Box<Line>>,
    /// The offset from the first end.
    curve: Interpolant<3>,
    /// Unit vectors to the middle of the segment, and along it there.
    frame: [Point; 2],
    /// The angle that the segment spans at the Earth's centre.
    angle: f64,
}

/// A geodesic as GeographicLib has it.
#[derive(Clone)]
struct Line {
    line: GeodesicLine,
    length: f64,
    azimuth: f64,
}

impl Arc {
    pub(in crate::geometry) fn new(earth: Earth, start: &[f64], end: &[f64]) -> Self {
        let geographic_ends = [[start[0], start[1]], [end[0], end[1]]];
        let ends = [cartesian(earth, start), cartesian(earth, end)];
        let chord = minus(ends[1], ends[0]);
        let (length, curve) = if dot(chord, chord) <= LONGEST * LONGEST {
            let series = Series::between(earth, ends);
            (series.length(), Interpolant::of_powers(series.terms()))
        } else {
            let line = Line::new(earth, geographic_ends);
            (line.length, line.interpolated(earth, ends))
        };
        let unit = |v: Point| v.map(|x| x / dot(v, v).sqrt().max(f64::MIN_POSITIVE));
        let up = unit(minus(ends[0], curve.at(0.5).map(|x| -x)));
        let frame = [up, unit(minus(chord, up.map(|x| x * dot(chord, up))))];
        let angle = 2.0 * (dot(chord, frame[1]) / 2.0).atan2(dot(ends[0], up));
        Self { length, earth, ends, geographic_ends, line: OnceLock::new(), curve, frame, angle }
    }

    /// The sine of its azimuth times the cosine of its latitude, which hardly changes along it.
    pub(in crate::geometry) fn clairaut(&self) -> f64 {
        let latitude = self.geographic_ends[0][1];
        (self.line().azimuth.to_radians().sin() * latitude.to_radians().cos()).abs()
    }

    fn line(&self) -> &Line {
        self.line.get_or_init(|| Box::new(Line::new(self.earth, self.geographic_ends)))
    }

    /// The point a share `at` along the segment, relative to its first end.
    #[inline]
    pub(super) fn offset(&self, at: f64) -> Point {
        self.curve.at(at)
    }

    /// That point itself.
    pub(in crate::geometry) fn point(&self, at: f64) -> Point {
        minus(self.ends[0], self.offset(at).map(|x| -x))
    }

    /// How that point moves with the share.
    pub(in crate::geometry) fn tangent(&self, at: f64) -> Point {
        const STEP: f64 = 1e-4;
        minus(self.offset(at + STEP), self.offset(at - STEP)).map(|x| x / (2.0 * STEP))
    }

    /// The longitude and latitude of that point.
    pub(in crate::geometry) fn geographic(&self, at: f64) -> [f64; 2] {
        if at == 0.0 || at == 1.0 {
            return self.geographic_ends[at as usize];
        }
        self.line().geographic(at)
    }

    /// The same from the polynomial, which is quicker for a few points and nearly as exact.
    pub(in crate::geometry) fn degrees(&self, at: f64) -> [f64; 2] {
        let [x, y, z] = self.point(at);
        let across = (x * x + y * y).sqrt() * (1.0 - self.earth.ellipsoid().1).powi(2);
        [y.atan2(x).to_degrees(), z.atan2(across).to_degrees()]
    }

    /// Its longitudes and latitudes as a polynomial, in the turn of its first end. It must be well short of the
    /// distance from there to the pole.
    pub(in crate::geometry) fn in_degrees(&self) -> Interpolant<2> {
        let [start, end] = self.geographic_ends;
        let share = self.length / (2.5 * (90.0 - start[1].abs()).to_radians() * LEAST_RADIUS);
        let errors = std::iter::successors(Some(self.length * share), |error| Some(error * share));
        let count =
            2 + errors.take(MOST_NODES).take_while(|&error| error > DEGREES_ACCURACY).count();
        Interpolant::through(chebyshev_angles(count).map(|angle| {
            let at = (1.0 - angle.cos()) / 2.0;
            let [x, y] = match at {
                0.0 => start,
                1.0 => end,
                _ => self.degrees(at),
            };
            (at, [x + 360.0 * ((start[0] - x) / 360.0).round(), y])
        }))
    }

    /// Roughly where the segment's great circle is nearest to `point`, and how far along it, both as
    /// shares of the segment, it stays within `chord` of the point. They are only first guesses.
    pub(super) fn guess(&self, point: Point, chord: f64) -> (f64, f64) {
        let up = dot(point, self.frame[0]);
        let along = dot(point, self.frame[1]);
        let norm2 = dot(point, point);
        let in_plane2 = up * up + along * along;
        let cos_half = (norm2 - chord * chord / 2.0) / (norm2 * in_plane2).sqrt();
        (0.5 + along.atan2(up) / self.angle, cos_half.min(1.0).acos() / self.angle)
    }

    /// Chords along a range of the segment, each with how far the segment may stray from it.
    pub(in crate::geometry) fn chords(
        &self,
        [from, to]: [f64; 2],
    ) -> impl Iterator<Item = (Point, Point, f64)> {
        let length = (to - from) * self.length;
        let count = (length / CHORD).ceil().max(1.0);
        let sag = (length / count).powi(2) / (8.0 * LEAST_RADIUS) + 1e-6;
        let at = move |i: usize| from + (to - from) * i as f64 / count;
        let point = move |i: usize| self.point(at(i));
        (0..count as usize).map(move |i| (point(i), point(i + 1), sag))
    }
}

impl Line {
    fn new(earth: Earth, [start, end]: [[f64; 2]; 2]) -> Self {
        let (length, azimuth, _, _): (f64, f64, f64, f64) =
            surface(earth).inverse(start[1], start[0], end[1], end[0]);
        let line = GeodesicLine::new(surface(earth), start[1], start[0], azimuth, None, None, None);
        Self { line, length, azimuth }
    }

    fn geographic(&self, at: f64) -> [f64; 2] {
        let wanted = capability::LATITUDE | capability::LONGITUDE;
        let position = self.line._gen_position(false, at * self.length, wanted);
        [position.2, position.1]
    }

    /// The offset from the first of its ends.
    fn interpolated(&self, earth: Earth, ends: [Point; 2]) -> Interpolant<3> {
        Interpolant::through(chebyshev_angles(node_count(self.length)).map(|angle| {
            let at = (1.0 - angle.cos()) / 2.0;
            let point = match at {
                0.0 => ends[0],
                1.0 => ends[1],
                _ => cartesian(earth, &self.geographic(at)),
            };
            (at, minus(point, ends[0]))
        }))
    }
}

/// The Chebyshev points needed. A geodesic is a circle plus odd harmonics, each smaller than the
/// last by about the flattening, and a harmonic of angle `θ` leaves an error of `4 (θ/4)ⁿ / n!`.
fn node_count(length: f64) -> usize {
    let quarter = length / (4.0 * LEAST_RADIUS);
    let mut errors = [4.0, 4e-3, 4e-6].map(|share| share * LEAST_RADIUS);
    let mut count = 0;
    while count < 2 || errors.iter().sum::<f64>() > ACCURACY {
        count += 1;
        for (error, harmonic) in errors.iter_mut().zip([1.0, 3.0, 5.0]) {
            *error *= harmonic * quarter / count as f64;
        }
    }
    count
}
