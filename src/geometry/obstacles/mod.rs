//! What terrain and zones take away from a reach.
//!
//! The ways from a range of a leg to one site form a *fan*, and the parts of the range whose ways are blocked are
//! its *shadows*. `docs/method/coverage.md` defines a clear way, and the steps by which its outlines differ.

mod cells;
mod fan;
mod fences;
mod shadow;
mod ways;
mod window;

pub(super) use ways::Track;

use std::sync::OnceLock;

use super::bubbles::Bubble;
use super::wind::Drift;
use super::{append, outside};
use crate::model::{Routes, Site};
use fan::Fan;
use fences::Fences;
use ways::Origin;

/// The steps that the rule itself allows a way.
const TOLERANCE: f64 = 4.0;

/// The edge of a shadow is placed to this share of a step.
const SLACK: f64 = 0.125;

/// What may block a way. Each takes in those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Heed {
    Nothing,
    Zones,
    KnownGround,
    All,
}

pub(super) struct Obstacles<'a> {
    routes: &'a Routes,
    fences: OnceLock<Option<Fences>>,
}

/// The ways from a track to one site in one wind.
#[derive(Clone, Copy)]
pub(super) struct Approaches<'a> {
    pub(super) track: &'a Track<'a>,
    pub(super) site: &'a Site,
    pub(super) drift: Drift,
}

impl<'a> Obstacles<'a> {
    pub(super) fn of(routes: &'a Routes) -> Option<Self> {
        routes.flight.has_obstacles().then(|| Self { routes, fences: OnceLock::new() })
    }

    fn fences(&self) -> Option<&Fences> {
        let Routes { network, flight, .. } = self.routes;
        let index = || flight.zones.as_ref().map(|zones| Fences::new(zones, network.earth()));
        self.fences.get_or_init(index).as_ref()
    }

    fn origin(&self, point: &[f64]) -> Origin {
        Origin::new(self.routes.network.earth(), [point[0], point[1]])
    }

    /// The parts of a range from which the way is clear, in order, under the outline so many `steps` out. A range
    /// of one point is kept or dropped whole.
    pub(super) fn clear_parts(
        &self,
        Approaches { track, site, drift }: Approaches,
        range: [f64; 2],
        steps: f64,
        heed: Heed,
    ) -> Vec<[f64; 2]> {
        let origin = self.origin(site.center());
        let without = |range: [f64; 2], shadows: Vec<[f64; 2]>| match shadows.is_empty() {
            true => vec![range],
            false => outside(range, &shadows).collect(),
        };
        let fences = self.fences().filter(|_| heed >= Heed::Zones);
        let shadows = fences.map(|fences| fences.shadows(&origin, track, range, steps));
        let parts = without(range, united(shadows.unwrap_or_default()));
        let fan = (heed >= Heed::KnownGround && !parts.is_empty())
            .then(|| Fan::new(self.routes, track, Some((&origin, drift)), steps, heed));
        match fan.flatten() {
            Some(fan) => {
                parts.into_iter().flat_map(|part| without(part, fan.shadows(part))).collect()
            }
            None => parts,
        }
    }

    /// Whether the way from one point is clear.
    pub(super) fn is_clear(&self, approaches: Approaches, at: f64, steps: f64) -> bool {
        !self.clear_parts(approaches, [at, at], steps, Heed::All).is_empty()
    }

    /// The same, unless the point is so near the edge of a shadow that only the shadows of its whole leg can tell.
    pub(super) fn settles(&self, approaches: Approaches, at: f64, steps: f64) -> Option<bool> {
        let is_clear = |more: f64| self.is_clear(approaches, at, steps + more * SLACK);
        if is_clear(-3.0) { Some(true) } else { (!is_clear(3.0)).then_some(false) }
    }

    /// A site's bubble, with no more inside it than nothing can block.
    pub(super) fn shrunk(&self, bubble: Bubble, site: &Site) -> Bubble {
        let inner = match self.fences() {
            Some(fences) if self.routes.flight.terrain.is_none() => {
                let place = super::place(&self.routes.network, site.center());
                bubble.inner.min(fences.clearing(place) - bubble.distance_to(place))
            }
            _ => 0.0,
        };
        Bubble { inner, ..bubble }
    }

    /// The parts of a track that are themselves below the clearance, over known ground.
    pub(super) fn low_parts(&self, track: &Track, steps: f64) -> Vec<[f64; 2]> {
        let fan = Fan::new(self.routes, track, None, steps, Heed::KnownGround);
        fan.map(|fan| fan.shadows([0.0, 1.0])).unwrap_or_default()
    }

    /// The zones whose fences a track meets, by their index, in any order and perhaps more than once.
    pub(super) fn zones_met(&self, track: &Track, steps: f64) -> Vec<usize> {
        let Some(fences) = self.fences() else { return Vec::new() };
        let count = track.piece_count();
        let on_piece = |piece: usize| {
            let [start, end] = [piece, piece + 1].map(|end| track.place(end as f64 / count as f64));
            fences.zones_met(&self.origin(&start), end, steps)
        };
        (0..count).flat_map(on_piece).collect()
    }
}

/// In order, and with those that meet joined.
fn united(mut ranges: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    ranges.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let mut united = Vec::new();
    ranges.into_iter().for_each(|range| append(&mut united, range));
    united
}
