//! The least enlargement of the reaches that closes every gap.
//!
//! It is the greatest, over the points of the gaps, of what the best site needs to reach the point.
//! A reach that holds both ends of a piece holds the piece, which bounds the need on it from above;
//! the need at its middle bounds the answer from below. The piece with the highest bound is halved
//! until the two bounds round to the same digits.

use std::collections::BinaryHeap;

use super::nearest::Nearest;
use super::passage::CONVEX_RADIUS;
use crate::control::Stop;
use crate::geometry::{length, position};
use crate::model::{REACH_FACTOR, Routes, Shape, Stretch};

/// The answer may fall short by this share, which the tolerance of a reach more than makes up. It
/// keeps an exact answer such as 2 from being rounded up to 2.001.
const SHORTFALL: f64 = (REACH_FACTOR - 1.0) / 4.0;

/// After this many halvings, or at a limit, the upper bound is the answer: sure to work, but perhaps not the least.
const HALVINGS: usize = 1_000_000;

/// What would make an infeasible instance feasible.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Remedy {
    /// All sites have the same radius, and this one would do.
    Radius(f64),
    /// Every radius times this would do. An ellipse grows about its centre, and a polygon about the
    /// mean of its corners.
    Factor(f64),
    /// Either of these would do for a glide. At least one is given.
    #[non_exhaustive]
    Glide {
        /// How much higher to fly everywhere.
        climb: Option<f64>,
        /// The glide ratio.
        ratio: Option<f64>,
    },
}

pub(super) fn find(routes: &Routes, gaps: &[Stretch], stop: &Stop) -> Option<Remedy> {
    let first = routes.sites.first()?.reach();
    if routes.network.has_region()
        && routes.sites.iter().any(|site| site.reach().radius().is_none())
    {
        return None;
    }
    if !routes.flight.is_plain() || routes.network.has_region() {
        return super::flown::remedy(routes, gaps, stop);
    }
    let is_alike = |shape: &Shape| match (shape, &first.0) {
        (Shape::Ball(a), Shape::Ball(b))
        | (Shape::L1(a), Shape::L1(b))
        | (Shape::LInfinity(a), Shape::LInfinity(b)) => a == b,
        _ => false,
    };
    let radius = routes.sites.iter().all(|site| is_alike(&site.reach().0)).then(|| first.extent());
    let unit = radius.unwrap_or(1.0);
    let mut enlargement = Enlargement {
        routes,
        nearest: Nearest::new(routes)?,
        pieces: BinaryHeap::new(),
        unit,
        answer: round_up(unit * REACH_FACTOR),
    };
    for gap in gaps {
        if stop.is_due() {
            return None;
        }
        enlargement.add(gap.segment, gap.range);
    }
    let answer = Some(enlargement.finish(stop)).filter(|answer| answer.is_finite())?;
    Some(if radius.is_some() { Remedy::Radius(answer) } else { Remedy::Factor(answer) })
}

/// The pieces of the gaps that are still to be halved, and the answer so far.
struct Enlargement<'a> {
    routes: &'a Routes,
    nearest: Nearest<'a>,
    /// Upper bound, segment and range. Floats that are not negative order as their bits do.
    pieces: BinaryHeap<(u64, usize, [u64; 2])>,
    /// What a factor of 1 is in the answer's terms.
    unit: f64,
    /// The lower bound, rounded up.
    answer: f64,
}

impl Enlargement<'_> {
    fn add(&mut self, segment: usize, [from, to]: [f64; 2]) {
        let network = &self.routes.network;
        let (site, at_middle) = self.nearest.best(&position(network, segment, from.midpoint(to)));
        let at = |share| self.nearest.factor(site, &position(network, segment, share));
        let mut bound = at(from).max(at(to));
        let radius = self.routes.sites[site].reach().extent();
        if network.earth().is_some() && bound * radius > CONVEX_RADIUS {
            bound = at_middle + (to - from) * length(network, segment) / (2.0 * radius);
        }
        self.raise(at_middle * self.unit);
        self.pieces.push(((bound * self.unit).to_bits(), segment, [from, to].map(f64::to_bits)));
    }

    fn raise(&mut self, need: f64) {
        if need > self.answer * (1.0 + SHORTFALL) {
            self.answer = round_up(need / (1.0 + SHORTFALL));
        }
    }

    fn finish(mut self, stop: &Stop) -> f64 {
        let mut halvings = 0..HALVINGS;
        while let Some((bound, segment, range)) = self.pieces.pop() {
            let bound = f64::from_bits(bound);
            let [from, to] = range.map(f64::from_bits);
            if bound <= self.answer * (1.0 + 2.0 * SHORTFALL) {
                break;
            }
            let middle = from.midpoint(to);
            if from < middle && middle < to && halvings.next().is_some() && !stop.is_due() {
                self.add(segment, [from, middle]);
                self.add(segment, [middle, to]);
            } else {
                self.raise(bound);
            }
        }
        self.answer
    }
}

/// The least number of four significant digits that is at least `value`.
pub(super) fn round_up(value: f64) -> f64 {
    let nearest = |value: f64| format!("{value:.3e}").parse().unwrap_or(value);
    let rounded = nearest(value);
    if rounded >= value {
        return rounded;
    }
    nearest(rounded + 10f64.powf(value.log10().floor() - 3.0))
}
