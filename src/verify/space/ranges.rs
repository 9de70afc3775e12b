//! What a site reaches of a leg, from within and from without. An estimate only says where to look.

use super::{Leg, Rim};

/// On the Earth a rim is placed to this many metres, far less than the margins.
const RIM_METRES: f64 = 1e-9;

/// An estimate is first taken to be good to this share of the leg, for a search from within.
const NEAR: f64 = 1e-11;

/// From without it is moved by this share, and by this many times more until that is confirmed.
const FIRST_WIDENING: f64 = 4e-16;
const GROWTH: f64 = 16.0;

impl Leg<'_> {
    /// The last point that a site reaches on the way from `inside` to `outside`, by bisection.
    pub(in crate::verify) fn last_reached(
        &self,
        site: u32,
        mut inside: f64,
        mut outside: f64,
    ) -> f64 {
        // A glide's rim moves with the altitude, however short the leg is.
        let length = self.metres().filter(|_| self.banded(site).is_none());
        let enough = length.map_or(0.0, |length| RIM_METRES / length);
        loop {
            let middle = inside.midpoint(outside);
            if middle == inside || middle == outside || (inside - outside).abs() <= enough {
                return inside;
            }
            if self.reaches(site, middle) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
    }

    /// Ranges that the site is confirmed to reach, in order, and with no point in common.
    pub(in crate::verify) fn inner_ranges(&self, site: u32) -> Vec<[f64; 2]> {
        if let Some(open) = self.unobstructed() {
            let ranges = open.inner_ranges(site).into_iter();
            return ranges.flat_map(|range| self.clear_ranges(site, range)).collect();
        }
        let spans = self.spans_of(&[site]);
        let mut ranges: Vec<[f64; 2]> = Vec::new();
        for (index, span) in spans.iter().enumerate() {
            let before = ranges.last().map_or(0.0, |last| last[1].next_up());
            let after = spans.get(index + 1).map_or(1.0, |next| span.to.midpoint(next.from));
            let end = |estimate: f64, limit: f64| {
                let within = |at: f64| at.clamp(limit.min(span.anchor), limit.max(span.anchor));
                let [inside, outside] = [-NEAR, NEAR]
                    .map(|step| within(estimate + step * (limit - span.anchor).signum()));
                match [inside, outside].map(|at| self.reaches(site, at)) {
                    [true, true] if outside == limit => limit,
                    [true, false] => self.last_reached(site, inside, outside),
                    _ => self.last_reached(site, span.anchor, limit),
                }
            };
            let range = [end(span.from, before), end(span.to, after)];
            ranges.extend(
                (before <= span.anchor && self.holds_between(site, range)).then_some(range),
            );
        }
        ranges
    }

    /// The parts of a range outside which the site is confirmed to reach nothing, if nothing is in the way.
    pub(super) fn ranges_around(&self, site: u32, range @ [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
        if let Some(banded) = self.banded(site) {
            return banded.ranges(range);
        }
        let within = self.outer_ranges(site).into_iter().map(|[a, b]| [a.max(from), b.min(to)]);
        within.filter(|[a, b]| a <= b).collect()
    }

    /// Ranges outside which the site is confirmed to reach nothing, in order.
    pub(in crate::verify) fn outer_ranges(&self, site: u32) -> Vec<[f64; 2]> {
        let strict = self.within(Rim::POSSIBLE);
        if let Some(open) = self.unobstructed() {
            let ranges = open.outer_ranges(site).into_iter();
            return ranges.flat_map(|range| strict.clear_ranges(site, range)).collect();
        }
        let spans = self.within(Rim::AROUND).spans_of(&[site]);
        let mut holes = Vec::new();
        let mut ends = vec![0.0];
        ends.extend(spans.iter().flat_map(|span| [span.from, span.to]).chain([1.0]));
        for hole in ends.chunks_exact(2).filter(|hole| hole[0] < hole[1]) {
            let widenings = std::iter::successors(Some(FIRST_WIDENING), |step| Some(step * GROWTH));
            let narrowed = |step: f64| {
                let is_end = [
                    hole[0] == 0.0 && spans.first().is_none_or(|span| span.from > 0.0),
                    hole[1] == 1.0 && spans.last().is_none_or(|span| span.to < 1.0),
                ];
                [
                    if is_end[0] { 0.0 } else { hole[0] + step },
                    if is_end[1] { 1.0 } else { hole[1] - step },
                ]
            };
            let mut tried = widenings
                .take_while(|&step| step < 1.0)
                .map(narrowed)
                .take_while(|range| range[0] < range[1]);
            holes.extend(tried.find(|&range| strict.reached_within(site, range).is_none()));
        }
        let ends = [&[0.0], holes.as_flattened(), &[1.0]].concat();
        ends.chunks_exact(2)
            .filter(|ends| ends[0] < ends[1])
            .map(|ends| [ends[0], ends[1]])
            .collect()
    }
}
