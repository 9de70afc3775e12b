//! The points within a geodesic distance of a site.

use geographiclib_rs::{DirectGeodesic, InverseGeodesic};

use super::interpolant::{Interpolant, chebyshev_angles};
use super::series::{LONGEST, Series};
use super::{
    Arc, LEAST_RADIUS, Point, RESOLUTION, cartesian, curvature_radii, dot, minus, surface,
};
use crate::geometry::agree_with_ends;
use crate::geometry::roots::{least, zero};
use crate::model::Earth;

/// Up to this radius in metres, the curvature at the centre gives the chord to a relative 1e-13.
const SMALL: f64 = 4e3;

/// Up to this radius in metres, a disc is convex with room to spare.
const CONVEX: f64 = 9e6;

/// The directions at which a rim is sampled, for radii of up to so many metres. Every two more gain a
/// factor of the flattening.
const RIM_POINTS: [(f64, usize); 3] = [(1.5e5, 5), (LONGEST, 7), (CONVEX, 11)];

/// On the ellipsoid, the nearest point of a segment is within this many metres of the spherical guess.
const GUESS_ERROR: f64 = 1e6;

/// Metres from a rim within which a checker may see the other side of it.
const NEAR_RIM: f64 = 4e-7;

pub(in crate::geometry) struct Disc {
    earth: Earth,
    geographic: [f64; 2],
    radius: f64,
    center: Point,
    north: Point,
    east: Point,
    /// The chord from the centre to the rim, by the cosine of its bearing; `None` past [`CONVEX`].
    rim: Option<Interpolant<1>>,
    /// A squared chord below the first surely ends inside, and one above the second outside.
    squares: [f64; 2],
}

impl Disc {
    pub(in crate::geometry) fn new(earth: Earth, site: &[f64], radius: f64) -> Self {
        let (sin_longitude, cos_longitude) = site[0].to_radians().sin_cos();
        let (sin_latitude, cos_latitude) = site[1].to_radians().sin_cos();
        let mut disc = Self {
            earth,
            geographic: [site[0], site[1]],
            radius,
            center: cartesian(earth, site),
            north: [-sin_latitude * cos_longitude, -sin_latitude * sin_longitude, cos_latitude],
            east: [-sin_longitude, cos_longitude, 0.0],
            rim: None,
            squares: [0.0, f64::INFINITY],
        };
        if radius <= SMALL {
            let [along, across] = curvature_radii(earth, sin_latitude);
            disc.rim = Some(Interpolant::through([-1.0f64, 0.0, 1.0].into_iter().map(|cos| {
                let curvature = cos * cos / along + (1.0 - cos * cos) / across;
                (cos, [2.0 * (radius * curvature / 2.0).sin() / curvature])
            })));
        } else if let Some(&(_, count)) = RIM_POINTS.iter().find(|entry| radius <= entry.0) {
            disc.rim = Some(Interpolant::through(chebyshev_angles(count).map(|azimuth| {
                let chord = disc.chord_to_rim(azimuth);
                (disc.bearing_cosine(chord), [dot(chord, chord).sqrt()])
            })));
        }
        if let Some(rim) = &disc.rim {
            let chords = (-4..=4).map(|step| rim.at(f64::from(step) / 4.0)[0]);
            let (least, most) = chords.fold((f64::MAX, 0.0), |(a, b), x| (x.min(a), x.max(b)));
            // Between the samples the rim strays by a small part of its whole spread.
            let spare = (most - least) / 2.0 + 2.0 * NEAR_RIM;
            disc.squares = [(least - spare).max(0.0).powi(2), (most + spare).powi(2)];
        }
        disc
    }

    /// In a direction that is given in radians from the north.
    fn chord_to_rim(&self, azimuth: f64) -> Point {
        let Self { earth, geographic: [longitude, latitude], radius, center, north, east, .. } =
            *self;
        if radius <= LONGEST {
            let (sin, cos) = azimuth.sin_cos();
            let tangent = std::array::from_fn(|k| radius * (cos * north[k] + sin * east[k]));
            return Series::along(earth, center, tangent).end();
        }
        let (y, x) = surface(earth).direct(latitude, longitude, azimuth.to_degrees(), radius);
        minus(cartesian(earth, &[x, y]), center)
    }

    /// Whether a point may be within [`NEAR_RIM`] of the rim.
    pub(in crate::geometry) fn may_graze(&self, point: Point) -> bool {
        let chord = minus(point, self.center);
        let square = dot(chord, chord);
        let is_near = |rim: &Interpolant<1>| {
            (square.sqrt() - rim.at(self.bearing_cosine(chord))[0]).abs() < NEAR_RIM
        };
        (self.squares[0]..=self.squares[1]).contains(&square)
            && self.rim.as_ref().is_none_or(is_near)
    }

    /// The parts of the segment inside the disc, in order.
    pub(in crate::geometry) fn intersect(&self, arc: &Arc) -> [Option<[f64; 2]>; 2] {
        match &self.rim {
            Some(rim) => [self.intersect_convex(rim, arc), None],
            None => self.intersect_vast(arc),
        }
    }

    #[inline]
    fn bearing_cosine(&self, chord: Point) -> f64 {
        let north = dot(chord, self.north);
        let east = dot(chord, self.east);
        north / (north * north + east * east).sqrt().max(f64::MIN_POSITIVE)
    }

    fn intersect_convex(&self, rim: &Interpolant<1>, arc: &Arc) -> Option<[f64; 2]> {
        // The squared chord less the rim's: at most zero inside, and near a parabola along the segment.
        let excess =
            |chord: Point| dot(chord, chord) - rim.at(self.bearing_cosine(chord))[0].powi(2);
        let chords = arc.ends.map(|end| minus(end, self.center));
        let squares = chords.map(|chord| dot(chord, chord));
        if squares[0].max(squares[1]) < self.squares[0] {
            return Some([0.0, 1.0]);
        }
        // Every point of the segment is within half its length of an end.
        let beyond = squares[0].min(squares[1]).sqrt() - arc.length / 2.0;
        if beyond > 0.0 && beyond * beyond > self.squares[1] {
            return None;
        }
        let at_ends = chords.map(excess);
        let reached = at_ends.map(|value| value <= 0.0);
        if arc.length <= RESOLUTION || reached == [true, true] {
            return agree_with_ends(None, reached);
        }
        let center = minus(self.center, arc.ends[0]);
        let f = |at: f64| excess(minus(arc.offset(at), center));
        let (nearest, half) = arc.guess(self.center, rim.at(0.0)[0]);
        let inside = match reached {
            [true, _] => (0.0, at_ends[0]),
            [_, true] => (1.0, at_ends[1]),
            _ => {
                let guess = nearest.clamp(0.0, 1.0);
                let sample = (guess, f(guess));
                // Within `metres` of a sample, the chord changes by no more than that and the rim's.
                let far =
                    |value: f64, metres: f64| value > 1.1 * metres * (2.0 * self.radius + metres);
                let reach = (GUESS_ERROR * (self.radius + arc.length) / LEAST_RADIUS / 20.0)
                    .min(GUESS_ERROR)
                    + 1.0;
                let range =
                    [(guess - reach / arc.length).max(0.0), (guess + reach / arc.length).min(1.0)];
                match sample.1 {
                    value if value <= 0.0 => sample,
                    value if far(value, reach.min(arc.length)) => return None,
                    _ => least(f, range, |value, width| {
                        value <= 0.0 || far(value, width * arc.length)
                    }),
                }
            }
        };
        if inside.1 > 0.0 {
            return None;
        }
        let step = (RESOLUTION / arc.length).max(2.0 * f64::EPSILON);
        let from =
            if reached[0] { 0.0 } else { zero(f, inside, (0.0, at_ends[0]), nearest - half, step) };
        let to =
            if reached[1] { 1.0 } else { zero(f, inside, (1.0, at_ends[1]), nearest + half, step) };
        agree_with_ends(Some([from, to]), reached)
    }

    /// Along a shortest geodesic the distance to a point turns at most once, so the segment leaves
    /// or enters the disc at most once on each side of that turn.
    fn intersect_vast(&self, arc: &Arc) -> [Option<[f64; 2]>; 2] {
        let excess = |[longitude, latitude]: [f64; 2]| {
            let distance: f64 = surface(self.earth).inverse(
                self.geographic[1],
                self.geographic[0],
                latitude,
                longitude,
            );
            distance - self.radius
        };
        let f = |at: f64| excess(arc.geographic(at));
        let start = (0.0, excess(arc.geographic_ends[0]));
        let end = (1.0, excess(arc.geographic_ends[1]));
        let step = (RESOLUTION / arc.length).max(2.0 * f64::EPSILON);
        let cross = |inside, outside| zero(f, inside, outside, f64::NAN, step);
        let settled = |value: f64, width: f64| value < 0.0 || value > width * arc.length;
        let reached = [start.1 <= 0.0, end.1 <= 0.0];
        let range = match reached {
            [true, false] => Some([0.0, cross(start, end)]),
            [false, true] => Some([cross(end, start), 1.0]),
            [false, false] => {
                let nearest = least(f, [0.0, 1.0], settled);
                (nearest.1 <= 0.0).then(|| [cross(nearest, start), cross(nearest, end)])
            }
            [true, true] => {
                let (at, depth) = least(|at| -f(at), [0.0, 1.0], settled);
                if depth < 0.0 {
                    return [
                        Some([0.0, cross(start, (at, -depth))]),
                        Some([cross(end, (at, -depth)), 1.0]),
                    ];
                }
                None
            }
        };
        [agree_with_ends(range, reached), None]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn the_rim_is_where_geographiclib_puts_it_in_every_direction() {
        let mut random = Random::default();
        for round in 0..20_000 {
            let earth = Earth::Wgs84;
            let anywhere = 180.0 * random.fraction() - 90.0;
            let latitude = *[90.0, -89.99, 0.0].get(round % 17).unwrap_or(&anywhere);
            let [longitude, azimuth] = [(); 2].map(|()| 360.0 * random.fraction() - 180.0);
            let radius = [SMALL, RIM_POINTS[0].0, LONGEST][round % 3] * random.fraction().cbrt();
            let disc = Disc::new(earth, &[longitude, latitude], radius);
            let (y, x) = surface(earth).direct(latitude, longitude, azimuth, radius);
            let chord = minus(cartesian(earth, &[x, y]), disc.center);
            let [rim] = disc.rim.as_ref().unwrap().at(disc.bearing_cosine(chord));
            let error = (rim - dot(chord, chord).sqrt()).abs();
            assert!(error < 1.5e-8, "{error} at a radius of {radius} in round {round}");
        }
    }
}
