//! Where a glide to a site is long enough.
//!
//! Along a segment the range changes evenly, but for two kinks: where it falls to nothing, and where
//! the site's radius caps it. Between those, the distance less the range is a convex function in the
//! plane. On the Earth it can bend the other way by a little, of which there is a bound. So a part is
//! halved only until that bound leaves it one answer.

use super::geodesic::{Arc, LEAST_RADIUS, Ruler};
use super::rim::Rim;
use super::roots::{Sample, zero};
use super::wind::Drift;
use super::{append, length};
use crate::model::{Glide, REACH_FACTOR, Routes, Site};

/// A step, in metres on the Earth, and as a share of the lengths involved in the plane.
const EARTH_STEP: f64 = 1e-7;
const PLANE_STEP: f64 = 1e-13;

/// Spans end within this share of a step.
const PRECISION: f64 = 1.0 / 16.0;

/// Distances are good to a thousandth, so a sample counts for this share of itself in a bound.
const TRUST: f64 = 0.99;

/// Past this angle the distance between two moving points may bend without limit.
const WIDEST_ANGLE: f64 = 3.0;

/// A distance that is well above all rounding in a glide to this site.
pub(super) fn step(routes: &Routes, glide: &Glide, site: &Site) -> f64 {
    let network = &routes.network;
    if network.earth().is_some() {
        return EARTH_STEP;
    }
    let [low, high] = network.altitude_range();
    let heights =
        low.abs().max(high.abs()) + site.elevation().unwrap_or(0.0).abs() + glide.margin.abs();
    let lengths = network.diameter() + glide.ratio * heights * (1.0 + routes.flight.strongest());
    (PLANE_STEP * lengths).max(f64::MIN_POSITIVE)
}

/// Where the aircraft is, and the centre of the disc from which it reaches the site.
pub(super) enum Course<'a> {
    Plane,
    /// The segment, and the way of the centre from the site to where the longest glide puts it.
    Earth(Ruler, &'a Arc, &'a Arc),
}

pub(super) struct Approach<'a> {
    course: Course<'a>,
    /// In the plane, the segment's start from the site, and its end from its start.
    line: [[f64; 2]; 2],
    length: f64,
    drift: Drift,
    /// The move of the centre for each unit of range, in the plane.
    vector: [f64; 2],
    /// The range at each end of the segment, before the radius caps it.
    ranges: [f64; 2],
    radius: f64,
    longest: f64,
    step: f64,
    band: f64,
}

impl<'a> Approach<'a> {
    pub(super) fn new(
        (routes, segment, course): (&Routes, usize, Course<'a>),
        (glide, drift): (&Glide, Drift),
        site: &Site,
        rim: Rim,
    ) -> Self {
        let [start, end] = routes.network.segment_ends(segment);
        let step = step(routes, glide, site);
        let range = |altitude| glide.range(altitude, site.elevation().unwrap_or(0.0));
        let (length, vector) = match course {
            Course::Plane => (length(&routes.network, segment), drift.vector()),
            Course::Earth(_, arc, _) => (arc.length, [0.0; 2]),
        };
        Self {
            course,
            line: [[site.center(), start], [start, end]].map(|[a, b]| [b[0] - a[0], b[1] - a[1]]),
            length,
            drift,
            vector,
            ranges: routes.network.segment_altitudes(segment).map(range),
            radius: site.reach().extent(),
            longest: routes.longest_glide(glide, site),
            step,
            band: rim.steps() * step,
        }
    }

    /// The parts of the segment from which the site is reached, in order.
    pub(super) fn ranges(&self) -> Vec<[f64; 2]> {
        let kink = |level: f64| (level - self.ranges[0]) / (self.ranges[1] - self.ranges[0]);
        let [a, b] = [0.0, self.radius].map(kink);
        let inner = [a.min(b), a.max(b)].into_iter().filter(|at| 0.0 < *at && *at < 1.0);
        let mut found = Vec::new();
        let mut last = self.sample(0.0);
        for next in inner.chain([1.0]).map(|at| self.sample(at)) {
            self.search(last, next, &mut found);
            last = next;
        }
        found
    }

    fn range(&self, at: f64) -> f64 {
        (self.ranges[0] * (1.0 - at) + self.ranges[1] * at).min(self.radius)
    }

    /// How far outside the reach the point at a share is.
    fn sample(&self, at: f64) -> Sample {
        let range = self.range(at);
        let flown = range.max(0.0);
        let limit = range * REACH_FACTOR + self.band;
        let excess = match &self.course {
            Course::Plane => {
                let [x, y] =
                    [0, 1].map(|k| self.line[0][k] + at * self.line[1][k] - flown * self.vector[k]);
                x.hypot(y) - limit
            }
            Course::Earth(ruler, arc, track) => {
                let along = if self.longest > 0.0 { (flown / self.longest).min(1.0) } else { 0.0 };
                ruler.excess([(arc, at), (track, along)], limit)
            }
        };
        (at, excess)
    }

    /// Appends what is reached between two samples that have no kink between them.
    fn search(&self, a: Sample, b: Sample, found: &mut Vec<[f64; 2]>) {
        let width = b.0 - a.0;
        let middle = a.0.midpoint(b.0);
        let enough = PRECISION * self.step;
        let gained = (self.range(b.0) - self.range(a.0)).abs();
        let moved = self.length * width + self.drift.share * gained;
        let change = moved + REACH_FACTOR * gained;
        if a.1.min(b.1) > 0.0 && TRUST * (a.1 + b.1) > change {
            return;
        }
        let is_tiny = change <= enough || middle == a.0 || middle == b.0;
        let bend = if is_tiny { 0.0 } else { self.bend(a.1.max(b.1), moved) };
        let is_below = |value: f64, depth: f64| depth <= enough || TRUST * value <= -depth;
        let root = |inside, outside| {
            zero(|at| self.sample(at).1, inside, outside, middle, width * enough / change)
        };
        match [a.1 <= 0.0, b.1 <= 0.0] {
            [true, true] if is_below(a.1.max(b.1), bend / 8.0) => append(found, [a.0, b.0]),
            [true, false] if is_below(a.1, bend / 2.0) => {
                append(found, [a.0, root(a, b).min(b.0.next_down())])
            }
            [false, true] if is_below(b.1, bend / 2.0) => {
                append(found, [root(b, a).max(a.0.next_up()), b.0])
            }
            [false, false] if is_tiny => {}
            _ => {
                // A convex function lies above each secant outside the secant's own ends.
                let middle = self.sample(middle);
                let least = (TRUST * middle.1).min(2.0 * TRUST * middle.1 - a.1.max(b.1));
                if least <= bend / 4.0 || a.1.min(b.1) <= 0.0 {
                    self.search(a, middle, found);
                    self.search(middle, b, found);
                }
            }
        }
    }

    /// How far the second derivative can fall below zero on a part of width one, over which the
    /// aircraft and the centre move so far together.
    fn bend(&self, excess: f64, moved: f64) -> f64 {
        let angle = (excess.max(0.0) / TRUST + 2.0 * self.longest + moved) / LEAST_RADIUS;
        match self.course {
            Course::Plane => 0.0,
            Course::Earth(..) if self.drift.share == 0.0 && angle < WIDEST_ANGLE / 2.0 => 0.0,
            Course::Earth(..) if angle < WIDEST_ANGLE => {
                moved * moved * (angle / 2.0).tan() / LEAST_RADIUS
            }
            Course::Earth(..) => 8.0 * moved,
        }
    }
}
