//! The distance to the centre of a glide's disc, less its radius, along a segment.

use super::{Banded, SLACK};
use crate::verify::space::measures::{ENLARGEMENT, glide_range, reach_size};

/// A share, and how far outside the outline its point is.
type Sample = (f64, f64);

pub(super) fn reaches(banded: &Banded, at: f64) -> bool {
    Approach::new(banded).probe(at).1 <= 0.0
}

pub(super) fn ranges(banded: &Banded, [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
    let approach = Approach::new(banded);
    let [start, end] = approach.ranges;
    // The disc stops shrinking at a range of nothing, and stops growing at the site's radius.
    let mut shares = Vec::from([0.0, approach.cap].map(|range| (range - start) / (end - start)));
    shares.retain(|at| from < *at && *at < to);
    shares.extend([from, to]);
    shares.sort_unstable_by(f64::total_cmp);
    let mut parts: Vec<[Sample; 2]> =
        shares.windows(2).map(|two| [0, 1].map(|k| approach.probe(two[k]))).collect();
    let mut found = Vec::new();
    while let Some([a, b]) = parts.pop() {
        let middle = approach.probe(a.0.midpoint(b.0));
        match approach.judge([a, middle, b]) {
            Some(true) => found.push([a.0, b.0]),
            Some(false) => {}
            None => parts.extend([[a, middle], [middle, b]]),
        }
    }
    found
}

struct Approach<'a> {
    banded: &'a Banded<'a>,
    /// The range at each end of the segment, and the site's radius.
    ranges: [f64; 2],
    cap: f64,
    step: f64,
}

impl<'a> Approach<'a> {
    fn new(banded: &'a Banded<'a>) -> Self {
        let Banded { routes, measures, site, segment, .. } = *banded;
        let (ranges, step) = routes.flight.glide.map_or(([0.0; 2], 0.0), |glide| {
            let range = |altitude| glide_range(&glide, site, altitude);
            (
                routes.network.segment_altitudes(segment).map(range),
                measures.glide_step(&glide, site),
            )
        });
        Self { banded, ranges, cap: reach_size(site), step }
    }

    fn radius(&self, at: f64) -> f64 {
        let [start, end] = self.ranges;
        self.cap.min(if at == 1.0 { end } else { start + at * (end - start) })
    }

    fn probe(&self, at: f64) -> Sample {
        let Banded { routes, site, segment, arc, drift, steps, .. } = *self.banded;
        let radius = self.radius(at);
        let distance = match arc {
            Some(arc) => {
                let center = arc.globe.upwind(site.center(), drift, radius.max(0.0));
                arc.globe.distance(&center, arc.geographic(at))
            }
            None => {
                let [a, b] = routes.network.segment_ends(segment);
                let upwind = drift.in_plane;
                let offset = |k: usize| {
                    a[k] - site.center()[k] + at * (b[k] - a[k]) - radius.max(0.0) * upwind[k]
                };
                offset(0).hypot(offset(1))
            }
        };
        (at, distance - ENLARGEMENT * radius - steps * self.step)
    }

    /// Whether a part without a kink is inside or outside, from its ends and its middle.
    fn judge(&self, [a, middle, b]: [Sample; 3]) -> Option<bool> {
        let Banded { routes, segment, arc, drift, .. } = *self.banded;
        let [start, end] = routes.network.segment_ends(segment);
        let length = arc.map_or((end[0] - start[0]).hypot(end[1] - start[1]), |arc| arc.length);
        let radii = [self.radius(a.0), self.radius(b.0)];
        let growth = (radii[0] - radii[1]).abs();
        let travel = length * (b.0 - a.0) + drift.share * growth;
        // From the middle the value changes by no more than this.
        let change = travel / 2.0 + growth * ENLARGEMENT / 2.0;
        let slack = SLACK * self.step;
        if change <= middle.1.abs() + slack || middle.0 == a.0 || middle.0 == b.0 {
            return Some(middle.1 <= 0.0);
        }
        // A convex function lies below its chord, and above each secant outside the secant's ends.
        let farthest = middle.1 + change + 2.0 * radii[0].max(radii[1]).max(0.0) + 4.0 * self.step;
        let bend = arc.map_or(0.0, |arc| arc.globe.concavity(farthest) * travel * travel);
        let highest = a.1.max(b.1);
        if highest + bend / 8.0 <= slack {
            return Some(true);
        }
        (middle.1.min(2.0 * middle.1 - highest) - bend / 4.0 > -slack).then_some(false)
    }
}
