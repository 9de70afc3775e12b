//! A geodesic of moderate length as a power series in Earth-centred coordinates.
//!
//! A geodesic bends only along the surface's normal. With `D = diag(1, 1, a²/b²)` that is
//! `x″ = −λ D x`, where `λ = (x′·D x′) / |D x|²`. Joachimsthal's integral keeps `λ |D x|⁴` constant,
//! and `|D x|²` depends on `z` alone, so each term follows from the earlier ones by a few products.

use super::{Point, dot, minus};
use crate::model::Earth;

/// Up to this many metres, a series is quicker than GeographicLib, and as accurate.
pub(super) const LONGEST: f64 = 1e6;

/// Room for the terms that the longest takes.
const TERMS: usize = 20;

/// A term or a correction of fewer metres than this is below the rounding of a coordinate.
const NEGLIGIBLE: f64 = 2e-10;

/// Each shot misses by at most a fiftieth of what the last did, so these are more than enough.
const SHOTS: usize = 12;

/// The offset from its start, by the share of the way.
pub(super) struct Series {
    terms: [Point; TERMS],
    count: usize,
}

impl Series {
    /// The geodesic that leaves `start` along a tangent, and is as long as that.
    pub(super) fn along(earth: Earth, start: Point, tangent: Point) -> Self {
        let (radius, flattening) = earth.ellipsoid();
        let stretch = (1.0 - flattening).powi(-2);
        let mut x = [[0.0; 3]; TERMS];
        (x[0], x[1]) = (start, tangent);
        // The terms of |D x|², and of λ.
        let mut norm = [0.0; TERMS];
        let mut rate = [0.0; TERMS];
        let by_height = stretch * (stretch - 1.0);
        let per_norm = 1.0 / (radius * radius + by_height * start[2] * start[2]);
        rate[0] = (dot(tangent, tangent) + (stretch - 1.0) * tangent[2] * tangent[2]) * per_norm;
        let is_negligible = |term: Point| dot(term, term) < NEGLIGIBLE * NEGLIGIBLE;
        let mut count = 2;
        while count < TERMS && !(is_negligible(x[count - 1]) && count > 2) {
            let n = count - 2;
            if n > 0 {
                norm[n] = by_height * (0..=n).map(|i| x[i][2] * x[n - i][2]).sum::<f64>();
                let sum: f64 = (1..=n).map(|i| (n + i) as f64 * norm[i] * rate[n - i]).sum();
                rate[n] = -sum * per_norm / n as f64;
            }
            let pull = (0..=n).fold([0.0; 3], |sum, i| plus(sum, rate[i], x[n - i]));
            let factor = -1.0 / ((n + 1) * (n + 2)) as f64;
            x[count] = [pull[0], pull[1], stretch * pull[2]].map(|part| factor * part);
            count += 1;
        }
        x[0] = [0.0; 3];
        Self { terms: x, count }
    }

    /// The geodesic between two points, by shooting.
    pub(super) fn between(earth: Earth, [start, end]: [Point; 2]) -> Self {
        let normal = [start[0], start[1], start[2] * (1.0 - earth.ellipsoid().1).powi(-2)];
        let level = |step: Point| plus(step, -dot(step, normal) / dot(normal, normal), normal);
        let chord = minus(end, start);
        // On a sphere this is the tangent but for the fourth power of the angle.
        let mut tangent =
            level(chord).map(|x| x * (1.0 + dot(chord, chord) / (6.0 * dot(start, start))));
        let mut series = Self::along(earth, start, tangent);
        for _ in 0..SHOTS {
            let correction = level(minus(chord, series.end()));
            if dot(correction, correction) < (4.0 * NEGLIGIBLE).powi(2) {
                break;
            }
            tangent = plus(tangent, 1.0, correction);
            series = Self::along(earth, start, tangent);
        }
        series
    }

    /// From the constant term up.
    pub(super) fn terms(&self) -> &[Point] {
        &self.terms[..self.count]
    }

    pub(super) fn length(&self) -> f64 {
        dot(self.terms[1], self.terms[1]).sqrt()
    }

    /// The chord from its start to its end.
    pub(super) fn end(&self) -> Point {
        self.terms().iter().rev().fold([0.0; 3], |sum, &term| plus(sum, 1.0, term))
    }
}

#[inline]
fn plus(point: Point, factor: f64, step: Point) -> Point {
    std::array::from_fn(|k| point[k] + factor * step[k])
}

#[cfg(test)]
mod tests {
    use geographiclib_rs::DirectGeodesic;

    use super::super::{cartesian, surface};
    use super::*;
    use crate::random::Random;

    #[test]
    fn a_series_follows_geographiclib_to_within_its_error() {
        let mut random = Random::default();
        for round in 0..20_000 {
            let earth = [Earth::Wgs84, Earth::Wgs84, Earth::Sphere][round % 3];
            let anywhere = 180.0 * random.fraction() - 90.0;
            let latitude = *[90.0, -89.99, 0.0].get(round % 17).unwrap_or(&anywhere);
            let [longitude, azimuth] = [(); 2].map(|()| 360.0 * random.fraction() - 180.0);
            let length = LONGEST * 1e-12f64.powf(random.fraction().powi(3));
            let exact = |at: f64| {
                let (y, x) = surface(earth).direct(latitude, longitude, azimuth, at * length);
                cartesian(earth, &[x, y])
            };
            let start = cartesian(earth, &[longitude, latitude]);
            let series = Series::between(earth, [start, exact(1.0)]);
            let at = random.fraction();
            let offset = series.terms().iter().rev().fold([0.0; 3], |sum, &x| plus(x, at, sum));
            let miss = minus(minus(exact(at), start), offset);
            let errors = [dot(miss, miss).sqrt(), (series.length() - length).abs()];
            assert!(errors.iter().all(|&error| error < 1.5e-8), "{errors:?} in round {round}");
        }
    }
}
