//! What terrain and zones do to the spans of a leg, and to the leg itself.

use super::obstacles::{Approaches, Heed, Track};
use super::rim::Rim;
use super::{Leg, Span, append, outside, shortfalls};
use crate::model::{Cause, SiteId};

/// A cause of less than this share of a gap is only the band around some rim.
const NEGLIGIBLE: f64 = 1e-4;

impl Leg<'_> {
    fn track(&self) -> Track<'_> {
        let routes = self.locator.routes;
        Track::of_segment(&routes.network, routes.leg(self.index).1, self.arc.as_deref())
    }

    fn approaches<'a>(&'a self, track: &'a Track, site: SiteId) -> Approaches<'a> {
        let routes = self.locator.routes;
        let drift = self.locator.reaches.drifts[routes.leg(self.index).0];
        Approaches { track, site: &routes.sites[site], drift }
    }

    /// The parts of some spans from which the way to their sites is clear.
    pub(super) fn unblocked(&self, spans: Vec<Span>, rim: Rim, heed: Heed) -> Vec<Span> {
        let Some(obstacles) = &self.locator.obstacles else { return spans };
        let track = self.track();
        let parts = |Span { site, from, to }| {
            let parts =
                obstacles.clear_parts(self.approaches(&track, site), [from, to], rim.steps(), heed);
            parts.into_iter().map(move |[from, to]| Span { site, from, to })
        };
        spans.into_iter().flat_map(parts).collect()
    }

    /// Whether a point in a site's range lies outside its shadows.
    pub(super) fn is_open(&self, site: SiteId, at: f64, rim: Rim) -> bool {
        self.locator.obstacles.as_ref().is_none_or(|obstacles| {
            let settled = obstacles.settles(self.approaches(&self.track(), site), at, rim.steps());
            settled.unwrap_or_else(|| {
                let spans = self.intersect([site].into_iter(), rim);
                spans.iter().any(|span| (span.from..=span.to).contains(&at))
            })
        })
    }

    /// The parts of some ranges, which must be in order, that fewer than `need` sites reach.
    pub(crate) fn left_open(&self, ranges: &[[f64; 2]], need: usize) -> Vec<[f64; 2]> {
        if self.locator.obstacles.is_none() {
            return short_within(&self.locator.few_spans_of(self.index, need, None), ranges, need);
        }
        self.left_by(&self.sites_near(ranges), ranges, need, (Rim::Reach, Heed::All))
    }

    /// Why fewer than `need` sites reach a range.
    pub(crate) fn causes(&self, range: [f64; 2], need: usize) -> Vec<Cause> {
        let sites = self.sites_near(&[range]);
        let width = |ranges: &[[f64; 2]]| ranges.iter().map(|[from, to]| to - from).sum::<f64>();
        // Each is to blame for what would be reached if it and those before it in this list were not there.
        let mut left = vec![range];
        let mut causes = Vec::new();
        for (cause, heed) in [
            (Cause::UnknownGround, Heed::KnownGround),
            (Cause::Terrain, Heed::Zones),
            (Cause::Zone, Heed::Nothing),
        ] {
            let before = width(&left);
            left = self.left_by(&sites, &left, need, (Rim::Core, heed));
            causes.extend((before - width(&left) > NEGLIGIBLE * width(&[range])).then_some(cause));
        }
        causes.extend((width(&left) > NEGLIGIBLE * width(&[range])).then_some(Cause::Range));
        causes
    }

    /// Those that may reach some ranges, the nearest to the first of them first.
    fn sites_near(&self, ranges: &[[f64; 2]]) -> Vec<SiteId> {
        let routes = self.locator.routes;
        let mut sites = Vec::new();
        for &range in ranges {
            self.add_near(range, usize::MAX, &mut sites);
        }
        let point = self.point(ranges.first().map_or(0.0, |[from, to]| from.midpoint(*to)));
        sites.sort_by_cached_key(|&site| {
            let place = super::place(&routes.network, routes.sites[site].center());
            ((0..3).map(|k| (place[k] - point[k]).powi(2)).sum::<f64>().to_bits(), site)
        });
        sites.dedup();
        sites
    }

    /// Each site's shadows are found only on what those before it have left.
    fn left_by(
        &self,
        sites: &[SiteId],
        ranges: &[[f64; 2]],
        need: usize,
        (rim, heed): (Rim, Heed),
    ) -> Vec<[f64; 2]> {
        let mut left = ranges.to_vec();
        let mut spans = Vec::new();
        for &site in sites {
            if left.is_empty() {
                break;
            }
            let done: Vec<[f64; 2]> = outside([0.0, 1.0], &left).collect();
            let own = self.unblocked(
                super::clip(&self.in_range([site].into_iter(), rim), &done),
                rim,
                heed,
            );
            if !own.is_empty() {
                spans.extend(own);
                left = short_within(&spans, &left, need);
            }
        }
        left
    }

    /// The parts of it that are below the clearance, over known ground.
    pub(crate) fn low_parts(&self) -> Vec<[f64; 2]> {
        let obstacles = self.locator.obstacles.as_ref();
        obstacles.map(|all| all.low_parts(&self.track(), Rim::Reach.steps())).unwrap_or_default()
    }

    /// The zones whose borders it crosses, by their index, in any order and perhaps more than once.
    pub(crate) fn zones_met(&self) -> Vec<usize> {
        let obstacles = self.locator.obstacles.as_ref();
        obstacles.map(|all| all.zones_met(&self.track(), Rim::Reach.steps())).unwrap_or_default()
    }
}

/// The parts of some ranges that fewer than `need` spans hold.
fn short_within(spans: &[Span], ranges: &[[f64; 2]], need: usize) -> Vec<[f64; 2]> {
    let mut short = Vec::new();
    shortfalls(spans, need).into_iter().for_each(|shortfall| append(&mut short, shortfall.range));
    let held: Vec<[f64; 2]> = outside([0.0, 1.0], &short).collect();
    ranges.iter().flat_map(|&range| outside(range, &held)).collect()
}
