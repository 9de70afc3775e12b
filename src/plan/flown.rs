//! What would close the gaps of a flight in a wind or of a glide, or the holes of a region.

use super::bisection::{Bisection, whole_legs};
use super::remedy::{Remedy, round_up};
use crate::control::Stop;
use crate::model::{Glide, Reach, Routes, Stretch};

/// Among obstacles on the Earth, no greater climb in metres is tried, and no greater ratio. Each try reads more ground.
const HIGHEST_CLIMB: f64 = 5000.0;
const BEST_RATIO: f64 = 200.0;

pub(super) fn remedy(routes: &Routes, gaps: &[Stretch], stop: &Stop) -> Option<Remedy> {
    let open = OpenLegs::new(routes, gaps, 1, stop);
    routes.flight.glide.and_then(|glide| open.for_glide(glide)).or_else(|| open.for_radii())
}

/// The ranges of the gaps, by leg, in every wind.
pub(super) struct OpenLegs<'a> {
    routes: &'a Routes,
    legs: Vec<(usize, Vec<[f64; 2]>)>,
    need: usize,
    stop: &'a Stop,
}

impl<'a> OpenLegs<'a> {
    /// The gaps must be in order.
    pub(super) fn new(routes: &'a Routes, gaps: &[Stretch], need: usize, stop: &'a Stop) -> Self {
        let in_winds = |gaps: &[Stretch]| {
            let ranges: Vec<[f64; 2]> = gaps.iter().map(Stretch::range).collect();
            let legs =
                (gaps[0].segment..routes.leg_count()).step_by(routes.network.segment_count());
            legs.map(move |leg| (leg, ranges.clone()))
        };
        let legs = gaps.chunk_by(|a, b| a.segment == b.segment).flat_map(in_winds).collect();
        Self { routes, legs, need, stop }
    }

    fn for_glide(&self, glide: Glide) -> Option<Remedy> {
        let climb = self.climb(glide);
        let at = |ratio| self.flown(Glide { ratio, ..glide }, ratio > BEST_RATIO);
        let ratio = self.least([glide.ratio, 2.0 * glide.ratio], at);
        climb.or(ratio).map(|_| Remedy::Glide { climb, ratio })
    }

    pub(super) fn climb(&self, glide: Glide) -> Option<f64> {
        let first = (self.routes.network.diameter() / glide.ratio() * 1e-3).max(1e-3);
        self.least([0.0, first], |climb| self.flown(glide.raised(climb), climb > HIGHEST_CLIMB))
    }

    fn flown(&self, glide: Glide, is_extreme: bool) -> Option<Routes> {
        let Routes { network, flight, .. } = self.routes;
        if is_extreme && flight.has_obstacles() && network.earth().is_some() {
            return None;
        }
        let mut routes = self.routes.clone();
        routes.flight.glide = Some(glide);
        routes.check_flight().ok().map(|()| routes)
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
        let (open, stop) = (self.legs.clone(), self.stop.clone());
        let mut bisection = Bisection { routes_at, open, need: self.need, stop };
        let [low, high] = bisection.bracket(start, |low, high| high - low < 5e-5 * high)?;
        // In a wind above the airspeed, more can open a gap elsewhere.
        let is_strong = self.routes.flight.strongest() >= 1.0;
        [low, high].map(round_up).into_iter().find(|&value| {
            if is_strong {
                bisection.open = whole_legs(self.routes.leg_count());
            }
            value > low && bisection.closes(value) == Some(true)
        })
    }
}
