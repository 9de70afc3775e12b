//! What the way to a site is like from each point of a leg.

use crate::geometry::{distance, length, position, way};
use crate::model::{Network, Routes, Site, Wind};

/// Up to this radius in metres, a disc on the Earth holds the geodesic between any two of its points.
pub(super) const CONVEX_RADIUS: f64 = 9e6;

/// A golden section search narrows its range to 1e-9 in so many steps.
const SECTIONS: usize = 44;

/// A segment in a wind.
pub(super) struct Passage<'a> {
    pub(super) routes: &'a Routes,
    pub(super) segment: usize,
    pub(super) length: f64,
    wind: Option<&'a Wind>,
}

impl<'a> Passage<'a> {
    pub(super) fn new(routes: &'a Routes, leg: usize) -> Self {
        let (wind, segment) = routes.leg(leg);
        let length = length(&routes.network, segment);
        Self { routes, segment, length, wind: routes.flight.winds.get(wind) }
    }

    pub(super) fn position(&self, at: f64) -> Vec<f64> {
        position(&self.routes.network, self.segment, at)
    }

    /// The better a site is from a point, the less this is. It is the distance, or for a glide the ratio times
    /// the altitude that it takes to arrive.
    pub(super) fn effort(&self, site: &Site, point: &[f64]) -> f64 {
        match self.routes.flight.glide {
            Some(glide) => {
                self.through_the_air(site, point) + glide.ratio() * site.elevation().unwrap_or(0.0)
            }
            None => distance(&self.routes.network, site.center(), point),
        }
    }

    /// No effort changes by more over a range. There is no bound in a wind as fast as the aircraft.
    pub(super) fn most_change(&self, [from, to]: [f64; 2]) -> f64 {
        let drift = self.routes.flight.glide.map_or(0.0, |_| self.drift());
        // The hundredth is for the Earth, over which the wind's direction turns.
        if drift < 1.0 { 1.01 * (to - from) * self.length / (1.0 - drift) } else { f64::INFINITY }
    }

    /// For a glide, the height over a site in reach on arrival from the point at a share.
    pub(super) fn arrival(&self, site: &Site, at: f64) -> Option<f64> {
        let glide = self.routes.flight.glide?;
        let [start, end] = self.routes.network.segment_altitudes(self.segment);
        let lost = self.through_the_air(site, &self.position(at)) / glide.ratio();
        // At the rim of the reach, rounding may take a little of the margin.
        Some((start + at * (end - start) - lost - site.elevation()?).max(glide.margin()))
    }

    /// The wind's speed over the airspeed.
    fn drift(&self) -> f64 {
        self.wind.map_or(0.0, |wind| wind.speed() / self.routes.flight.airspeed)
    }

    /// The length of a glide, as `docs/method/coverage.md` gives it.
    fn through_the_air(&self, site: &Site, point: &[f64]) -> f64 {
        let (length, bearing) = way(&self.routes.network, site.center(), point);
        let from = self.wind.map_or(0.0, Wind::direction);
        let (across, along) = (bearing - from).to_radians().sin_cos();
        let root = (1.0 - (self.drift() * across).powi(2)).max(0.0).sqrt();
        length / (self.drift() * along + root).max(f64::EPSILON)
    }
}

/// The share in a range of a segment that is farthest from a place, and how far that is. It is one of the
/// ends, unless the segment passes the far side of the Earth.
pub(super) fn farthest(
    network: &Network,
    (segment, range): (usize, [f64; 2]),
    place: &[f64],
) -> (f64, f64) {
    let away = |at: f64| distance(network, place, &position(network, segment, at));
    let further = |a: (f64, f64), b: (f64, f64)| if b.1 > a.1 { b } else { a };
    let end = further((range[0], away(range[0])), (range[1], away(range[1])));
    if network.earth().is_none() || end.1 <= CONVEX_RADIUS {
        return end;
    }
    let inner = summit(away, range);
    further(end, (inner, away(inner)))
}

/// Where a function is greatest, if it rises and then falls.
pub(super) fn summit(height: impl Fn(f64) -> f64, [mut near, mut far]: [f64; 2]) -> f64 {
    let share = (3.0 - 5f64.sqrt()) / 2.0;
    let mut best = near + share * (far - near);
    let mut highest = height(best);
    // The best so far is nearer to one end, and the next try is on its other side.
    for _ in 0..SECTIONS {
        let next = best + share * (far - best);
        match height(next) {
            higher if higher > highest => (near, best, highest) = (best, next, higher),
            _ => (near, far) = (next, near),
        }
    }
    best
}
