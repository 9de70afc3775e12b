//! What would close the gaps of a flight in a wind or of a glide, or the holes of a region.

use super::bisection::Bisection;
use super::remedy::{Remedy, round_up};
use crate::control::Stop;
use crate::model::{Glide, Reach, Routes, Stretch};

pub(super) fn remedy(routes: &Routes, gaps: &[Stretch], stop: &Stop) -> Option<Remedy> {
    let count = routes.network.segment_count();
    let legs = gaps.iter().flat_map(|gap| (gap.segment..routes.leg_count()).step_by(count));
    let mut legs: Vec<usize> = legs.collect();
    legs.sort_unstable();
    legs.dedup();
    let open = OpenLegs { routes, legs, stop };
    routes.flight.glide.and_then(|glide| open.for_glide(glide)).or_else(|| open.for_radii())
}

/// The legs on which the gaps lie, in every wind.
struct OpenLegs<'a> {
    routes: &'a Routes,
    legs: Vec<usize>,
    stop: &'a Stop,
}

impl OpenLegs<'_> {
    fn for_glide(&self, glide: Glide) -> Option<Remedy> {
        let flown = |glide: Glide| {
            let mut routes = self.routes.clone();
            routes.flight.glide = Some(glide);
            routes.check_flight().ok().map(|()| routes)
        };
        let first = (self.routes.network.diameter() / glide.ratio() * 1e-3).max(1e-3);
        let climb = self.least([0.0, first], |climb| flown(glide.raised(climb)));
        let ratio =
            self.least([glide.ratio, 2.0 * glide.ratio], |ratio| flown(Glide { ratio, ..glide }));
        climb.or(ratio).map(|_| Remedy::Glide { climb, ratio })
    }

    fn for_radii(&self) -> Option<Remedy> {
        let mut radii = self.routes.sites.iter().map(|site| site.reach().radius());
        let first = radii.next()?;
        if let Some(radius) = first.filter(|_| radii.all(|radius| radius == first)) {
            let routes_at = |radius| self.routes.with_reaches(|_| Reach::ball(radius)).ok();
            return self.least([radius, 2.0 * radius], routes_at).map(Remedy::Radius);
        }
        let scaled = |reach: &Reach, factor: f64| {
            reach.radius().map_or(Ok(reach.clone()), |r| Reach::ball(factor * r))
        };
        self.least([1.0, 2.0], |factor| {
            self.routes.with_reaches(|reach| scaled(reach, factor)).ok()
        })
        .map(Remedy::Factor)
    }

    /// The least value of four digits that closes every gap.
    fn least(
        &self,
        start: [f64; 2],
        routes_at: impl Fn(f64) -> Option<Routes> + Sync,
    ) -> Option<f64> {
        let mut bisection =
            Bisection { routes_at, open: self.legs.clone(), stop: self.stop.clone() };
        let [low, high] = bisection.bracket(start, |low, high| high - low < 5e-5 * high)?;
        // In a wind above the airspeed, more can open a gap elsewhere.
        let is_strong = self.routes.flight.strongest() >= 1.0;
        [low, high].map(round_up).into_iter().find(|&value| {
            bisection.open = if is_strong {
                (0..self.routes.leg_count()).collect()
            } else {
                bisection.open.clone()
            };
            value > low && bisection.closes(value) == Some(true)
        })
    }
}
