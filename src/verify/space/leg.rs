//! One segment in one wind, and which sites reach its points.

use super::banded::Banded;
use super::earth::Arc;
use super::index::{Bubble, Position};
use super::obstacles::Obstacles;
use super::planar::Line;
use super::wind::SitesInWind;
use super::{Rim, Space};
use crate::model::Site;

/// An estimate of the part of a segment that a site reaches. Three things about it are confirmed:
/// the site reaches `anchor`, `from` is 0 only if it reaches the start, and `to` is 1 only if it
/// reaches the end.
#[derive(Clone, Copy, Debug)]
pub(in crate::verify) struct Span {
    pub(in crate::verify) site: u32,
    pub(in crate::verify) from: f64,
    pub(in crate::verify) to: f64,
    pub(in crate::verify) anchor: f64,
}

/// One segment, ready for questions.
pub(in crate::verify) struct Leg<'a> {
    pub(super) space: &'a Space<'a>,
    pub(super) in_wind: &'a SitesInWind<'a>,
    pub(super) index: usize,
    pub(super) segment: usize,
    pub(super) course: Course<'a>,
    /// What may block the way to a site that is in range.
    pub(super) obstacles: Option<&'a Obstacles<'a>>,
}

#[derive(Clone)]
pub(super) enum Course<'a> {
    Line(Line<'a>),
    Arc(Arc<'a>),
}

/// A point of a leg.
struct Point {
    at: f64,
    position: Position,
    /// Its longitude and latitude, on the Earth.
    geographic: [f64; 2],
}

impl Leg<'_> {
    /// The same segment under another outline.
    pub(in crate::verify) fn within(&self, rim: Rim) -> Self {
        let mut course = self.course.clone();
        match &mut course {
            Course::Line(line) => line.rim = rim,
            Course::Arc(arc) => arc.rim = rim,
        }
        Self { course, ..*self }
    }

    /// Its length in metres, on the Earth.
    pub(in crate::verify) fn metres(&self) -> Option<f64> {
        self.arc().map(|arc| arc.length)
    }

    pub(super) fn arc(&self) -> Option<&Arc<'_>> {
        match &self.course {
            Course::Line(_) => None,
            Course::Arc(arc) => Some(arc),
        }
    }

    pub(super) fn rim(&self) -> Rim {
        match &self.course {
            Course::Line(line) => line.rim,
            Course::Arc(arc) => arc.rim,
        }
    }

    /// The same leg with nothing in the way, if there may be something.
    pub(super) fn unobstructed(&self) -> Option<Self> {
        self.obstacles.map(|_| Self { course: self.course.clone(), obstacles: None, ..*self })
    }

    /// Whether the site reaches the point at share `at`.
    pub(in crate::verify) fn reaches(&self, site: u32, at: f64) -> bool {
        self.reaches_point(site, &self.point(at))
    }

    /// Visits every site that reaches the point at share `at`.
    pub(in crate::verify) fn sites_at(&self, at: f64, mut visit: impl FnMut(u32)) {
        let point = self.point(at);
        self.in_wind.index.near_point(&point.position, |site, bubble| {
            if self.decide(site, bubble, &point) && self.is_clear(site, at) {
                visit(site);
            }
        });
    }

    /// Whether one of the sites is confirmed to reach the whole segment.
    pub(in crate::verify) fn is_held_by_one_of(&self, sites: &[u32]) -> bool {
        let ends = [self.point(0.0), self.point(1.0)];
        sites.iter().any(|&site| {
            ends.iter().all(|end| self.reaches_point(site, end))
                && self.holds_between(site, [0.0, 1.0])
        })
    }

    /// A share within the range that the site reaches, or `None` once it is proved that there is
    /// none. On the Earth that proof allows for twice the error of a distance.
    pub(in crate::verify) fn reached_within(&self, site: u32, range: [f64; 2]) -> Option<f64> {
        if let Some(open) = self.unobstructed() {
            let near = open.ranges_around(site, range).into_iter();
            let mut clear = near.flat_map(|range| self.clear_ranges(site, range));
            return clear.find_map(|range| open.reached_within(site, range));
        }
        if let Some(banded) = self.banded(site) {
            return banded.ranges(range).first().map(|[from, to]| from.midpoint(*to));
        }
        match &self.course {
            Course::Line(line) => line.reached_within(self.site(site), range),
            Course::Arc(arc) => arc.reached_within(self.site(site), range),
        }
    }

    /// Whether a site that reaches both shares is confirmed to reach all between them.
    pub(in crate::verify) fn holds_between(&self, site: u32, ends: [f64; 2]) -> bool {
        let is_in_range = match (self.banded(site), &self.course) {
            (Some(banded), _) => banded.holds_between(ends),
            (_, Course::Line(_)) => true,
            (_, Course::Arc(arc)) => arc.holds_between(self.site(site), ends),
        };
        is_in_range && self.is_clear_between(site, ends)
    }

    /// The spans of all sites, by site and then position.
    pub(in crate::verify) fn spans(&self) -> Vec<Span> {
        self.spans_of(&self.candidates([0.0, 1.0], |_| true))
    }

    /// The spans of some sites, in their order.
    pub(in crate::verify) fn spans_of(&self, sites: &[u32]) -> Vec<Span> {
        let ends = [self.point(0.0), self.point(1.0)];
        let mut spans = Vec::new();
        for &site in sites {
            let reached = ends.each_ref().map(|end| self.is_in_range(site, end));
            let shape = self.site(site);
            let (few, more) = match (self.banded(site), &self.course) {
                (Some(banded), _) => ([None; 2], banded.estimate(reached)),
                (_, Course::Line(line)) => ([line.estimate(shape, reached), None], Vec::new()),
                (_, Course::Arc(arc)) => (arc.estimate(shape, reached), Vec::new()),
            };
            for range in few.into_iter().flatten().chain(more) {
                if self.obstacles.is_none() {
                    spans.extend(self.anchored(site, range));
                } else {
                    let clear = self.clear_ranges(site, range).into_iter();
                    spans.extend(clear.filter_map(|range| self.anchored(site, range)));
                }
            }
        }
        spans
    }

    /// A clear range as a span, if its anchor is confirmed.
    fn anchored(&self, site: u32, [from, to]: [f64; 2]) -> Option<Span> {
        let middle = from.midpoint(to);
        let anchor = match (from, to) {
            (0.0, _) => 0.0,
            (_, 1.0) => 1.0,
            _ => self.is_in_range(site, &self.point(middle)).then_some(middle)?,
        };
        Some(Span { site, from, to, anchor })
    }

    /// At least those of the wanted sites that meet the range of shares, ascending.
    pub(in crate::verify) fn candidates(
        &self,
        range: [f64; 2],
        wanted: impl Fn(u32) -> bool,
    ) -> Vec<u32> {
        let mut sites = Vec::new();
        self.rough_ranges(range, |site, _| sites.extend(wanted(site).then_some(site)));
        sites.sort_unstable();
        sites.dedup();
        sites
    }

    /// Visits sites with ranges that hold all that they reach of a range of shares. It takes no geodesic for
    /// a site: the point at a share of an arc is within the sag of the point at that share of its chord.
    #[inline]
    pub(in crate::verify) fn rough_ranges(
        &self,
        [from, to]: [f64; 2],
        mut visit: impl FnMut(u32, [f64; 2]),
    ) {
        let (count, sag) = match &self.course {
            Course::Line(_) => (1, 0.0),
            Course::Arc(arc) => arc.chords(to - from),
        };
        let share = |chords: f64| from + (to - from) * (chords / count as f64);
        for chord in (0..count).map(|chord| chord as f64) {
            let corners = [chord, chord + 1.0].map(|end| self.point(share(end)).position);
            self.in_wind.index.near_chord(corners, sag, |site, range| {
                visit(site, range.map(|at| share(chord + at)))
            });
        }
    }

    fn point(&self, at: f64) -> Point {
        match &self.course {
            Course::Line(line) => Point { at, position: line.position(at), geographic: [0.0; 2] },
            Course::Arc(arc) => {
                let geographic = arc.geographic(at);
                Point { at, position: arc.position(geographic), geographic }
            }
        }
    }

    fn reaches_point(&self, site: u32, point: &Point) -> bool {
        self.is_in_range(site, point) && self.is_clear(site, point.at)
    }

    /// Whether the site would reach the point if nothing were in the way.
    fn is_in_range(&self, site: u32, point: &Point) -> bool {
        self.decide(site, self.in_wind.index.bubble(site), point)
    }

    fn site(&self, site: u32) -> &Site {
        &self.in_wind.sites[site as usize]
    }

    /// The site and this leg, if its reach is a glide or an area.
    #[inline]
    pub(super) fn banded(&self, site: u32) -> Option<Banded<'_>> {
        let Space { routes, measures, regions, .. } = self.space;
        let region = regions.of_site(site);
        if region.is_none() && routes.flight.glide.is_none() {
            return None;
        }
        Some(Banded {
            routes,
            measures,
            site: self.site(site),
            region,
            segment: self.segment,
            arc: self.arc(),
            drift: self.in_wind.drift,
            steps: self.rim().steps(),
        })
    }

    #[inline]
    fn decide(&self, site: u32, bubble: &Bubble, point: &Point) -> bool {
        match (bubble.settles(&point.position), &self.course) {
            // A bubble knows nothing of a margin in the plane.
            (Some(holds), Course::Line(line)) if !holds || line.rim.margins == 0.0 => holds,
            (Some(holds), Course::Arc(_)) => holds,
            (_, course) => match (self.banded(site), course) {
                (Some(banded), _) => banded.reaches(point.at),
                (_, Course::Line(line)) => line.reaches(self.site(site), point.at),
                (_, Course::Arc(arc)) => arc.excess(self.site(site), point.geographic) <= 0.0,
            },
        }
    }
}
