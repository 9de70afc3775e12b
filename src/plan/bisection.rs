//! The least value of some setting at which no gap is left, found by trying.

use rayon::prelude::*;

use crate::control::Stop;
use crate::geometry::Locator;
use crate::geometry::region::Region;
use crate::model::Routes;
use crate::rows::open_points;

/// How often a value that leaves a gap is doubled, or one that is not allowed is lowered.
const DOUBLINGS: usize = 64;

/// Tries values on the region, and on the ranges that may have gaps. A value that closes one is taken to close it for good.
pub(crate) struct Bisection<F> {
    /// The routes at a value, if it is allowed.
    pub(super) routes_at: F,
    /// Legs, each with its ranges that may have gaps.
    pub(super) open: Vec<(usize, Vec<[f64; 2]>)>,
    /// The sites that each point needs.
    pub(super) need: usize,
    /// Once it is due, no value gets a verdict.
    pub(super) stop: Stop,
}

impl<F: Fn(f64) -> Option<Routes> + Sync> Bisection<F> {
    /// For one site at each point of so many legs.
    pub(crate) fn of_legs(routes_at: F, count: usize, stop: Stop) -> Self {
        Self { routes_at, open: whole_legs(count), need: 1, stop }
    }

    /// A value that leaves a gap, or `low`, and one above it that leaves none and is `near` enough.
    /// The first value tried is `high`.
    pub(crate) fn bracket(
        &mut self,
        [mut low, mut high]: [f64; 2],
        near: impl Fn(f64, f64) -> bool,
    ) -> Option<[f64; 2]> {
        let mut doublings = 0..DOUBLINGS;
        let mut refused = f64::INFINITY;
        loop {
            match self.closes(high) {
                Some(true) => break,
                Some(false) => low = high,
                None => refused = high,
            }
            let has_room = refused.is_infinite() || !near(low, refused);
            doublings.next().filter(|_| has_room && !self.stop.is_due())?;
            high = if low > 0.0 { (2.0 * low).min(low.midpoint(refused)) } else { high / 2.0 };
        }
        loop {
            let middle = low.midpoint(high);
            if near(low, high) || middle == low || middle == high {
                return Some([low, high]);
            }
            if self.closes(middle)? {
                high = middle;
            } else {
                low = middle;
            }
        }
    }

    /// If it does not, only the ranges that it leaves open are tried from now on.
    pub(crate) fn closes(&mut self, value: f64) -> Option<bool> {
        let routes = (self.routes_at)(value)?;
        let locator = Locator::all(&routes);
        let left = |(leg, ranges): &(usize, Vec<[f64; 2]>)| {
            let left =
                (!self.stop.is_due()).then(|| locator.leg(*leg).left_open(ranges, self.need))?;
            (!left.is_empty()).then_some((*leg, left))
        };
        let open: Vec<_> = self.open.par_iter().filter_map(left).collect();
        if self.stop.is_due() {
            return None;
        }
        let is_whole = |region: Region| open_points(&region, &locator, 1, None, 1).is_empty();
        let closes = open.is_empty() && Region::of(&routes.network).is_none_or(is_whole);
        if !closes {
            self.open = open;
        }
        Some(closes)
    }
}

pub(super) fn whole_legs(count: usize) -> Vec<(usize, Vec<[f64; 2]>)> {
    (0..count).map(|leg| (leg, vec![[0.0, 1.0]])).collect()
}
