//! The checker's own geometry: which sites reach a point of a segment, or of the region.

mod banded;
mod earth;
mod exact;
mod ground;
mod index;
mod measures;
mod number;
pub(super) mod pieces;
mod planar;
mod ranges;
mod rim;
mod roots;
mod wind;

pub(super) use ground::Place;
pub(super) use measures::Measures;
pub(super) use rim::{Reading, Rim};

use crate::model::{Network, Routes, Site};
use banded::{Banded, Regions};
use earth::{Arc, Globe};
use ground::Ground;
use index::{Bubble, Position};
use planar::Line;
use wind::{Drift, SitesInWind};

/// An estimate of the part of a segment that a site reaches. Three things about it are confirmed:
/// the site reaches `anchor`, `from` is 0 only if it reaches the start, and `to` is 1 only if it
/// reaches the end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) site: u32,
    pub(super) from: f64,
    pub(super) to: f64,
    pub(super) anchor: f64,
}

/// Routes, with an index of their sites. No site has a custom reach.
pub(super) struct Space<'a> {
    pub(super) routes: &'a Routes,
    measures: Measures,
    regions: Regions<'a>,
    globe: Option<Box<Globe>>,
    /// One for each wind.
    in_winds: Vec<SitesInWind<'a>>,
    /// The areas and buffers, if there are any.
    ground: Option<Box<Ground>>,
}

impl<'a> Space<'a> {
    pub(super) fn new(routes: &'a Routes) -> Self {
        let globe = routes.network.earth().map(|earth| Box::new(Globe::new(earth)));
        let measures = Measures::of(routes);
        let regions = Regions::new(&routes.sites, &measures);
        let flight = &routes.flight;
        let drifts = flight.winds.iter().map(|wind| Drift::of(wind, flight.airspeed));
        let still_air = flight.winds.is_empty().then(Drift::default);
        let in_wind =
            |drift| SitesInWind::new(routes, &measures, &regions, globe.as_deref(), drift);
        let in_winds = drifts.chain(still_air).map(in_wind).collect();
        let ground =
            routes.network.has_region().then(|| Box::new(Ground::new(routes, globe.as_deref())));
        Self { routes, measures, regions, globe, in_winds, ground }
    }

    pub(super) fn network(&self) -> &'a Network {
        &self.routes.network
    }

    /// The length of a segment.
    pub(super) fn length(&self, segment: usize) -> f64 {
        let [start, end] = self.network().segment_ends(segment);
        let straight = || start.iter().zip(end).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
        self.globe.as_ref().map_or_else(straight, |globe| globe.distance(start, [end[0], end[1]]))
    }

    /// How messages refer to a leg.
    pub(super) fn name(&self, leg: usize) -> String {
        let (wind, segment) = self.routes.leg(leg);
        format!("segment {segment}{}", self.in_the_wind(wind))
    }

    /// How messages refer to a point of the region.
    pub(super) fn name_place(&self, wind: usize, [x, y]: [f64; 2]) -> String {
        format!("the point ({x:?}, {y:?}){}", self.in_the_wind(wind))
    }

    fn in_the_wind(&self, wind: usize) -> String {
        let wind = self.routes.flight.winds.get(wind);
        wind.map(|wind| format!(" in the wind {:?}", wind.to_string())).unwrap_or_default()
    }

    /// A segment in a wind, on which each site reaches as far as `rim`.
    pub(super) fn leg(&self, leg: usize, rim: Rim) -> Leg<'_> {
        let (wind, segment) = self.routes.leg(leg);
        let ends = self.network().segment_ends(segment);
        let course = match &self.globe {
            Some(globe) => Course::Arc(Arc::new(globe, ends, rim)),
            None => Course::Line(Line::new(ends, rim)),
        };
        Leg { space: self, in_wind: &self.in_winds[wind], segment, course }
    }
}

/// One segment, ready for questions.
pub(super) struct Leg<'a> {
    space: &'a Space<'a>,
    in_wind: &'a SitesInWind<'a>,
    segment: usize,
    course: Course<'a>,
}

#[derive(Clone)]
enum Course<'a> {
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
    pub(super) fn within(&self, rim: Rim) -> Self {
        let mut course = self.course.clone();
        match &mut course {
            Course::Line(line) => line.rim = rim,
            Course::Arc(arc) => arc.rim = rim,
        }
        Self { course, ..*self }
    }

    /// Its length in metres, on the Earth.
    pub(super) fn metres(&self) -> Option<f64> {
        match &self.course {
            Course::Line(_) => None,
            Course::Arc(arc) => Some(arc.length),
        }
    }

    /// Whether the site reaches the point at share `at`.
    pub(super) fn reaches(&self, site: u32, at: f64) -> bool {
        self.reaches_point(site, &self.point(at))
    }

    /// Visits every site that reaches the point at share `at`.
    pub(super) fn sites_at(&self, at: f64, mut visit: impl FnMut(u32)) {
        let point = self.point(at);
        self.in_wind.index.near_point(&point.position, |site, bubble| {
            if self.decide(site, bubble, &point) {
                visit(site);
            }
        });
    }

    /// Whether one of the sites is confirmed to reach the whole segment.
    pub(super) fn is_held_by_one_of(&self, sites: &[u32]) -> bool {
        let ends = [self.point(0.0), self.point(1.0)];
        sites.iter().any(|&site| {
            ends.iter().all(|end| self.reaches_point(site, end))
                && self.holds_between(site, [0.0, 1.0])
        })
    }

    /// A share within the range that the site reaches, or `None` once it is proved that there is
    /// none. On the Earth that proof allows for twice the error of a distance.
    pub(super) fn reached_within(&self, site: u32, range: [f64; 2]) -> Option<f64> {
        if let Some(banded) = self.banded(site) {
            return banded.ranges(range).first().map(|[from, to]| from.midpoint(*to));
        }
        match &self.course {
            Course::Line(line) => line.reached_within(self.site(site), range),
            Course::Arc(arc) => arc.reached_within(self.site(site), range),
        }
    }

    /// Whether a site that reaches both shares is confirmed to reach all between them.
    pub(super) fn holds_between(&self, site: u32, ends: [f64; 2]) -> bool {
        if let Some(banded) = self.banded(site) {
            return banded.holds_between(ends);
        }
        match &self.course {
            Course::Line(_) => true,
            Course::Arc(arc) => arc.holds_between(self.site(site), ends),
        }
    }

    /// The spans of all sites, by site and then position.
    pub(super) fn spans(&self) -> Vec<Span> {
        self.spans_of(&self.candidates([0.0, 1.0], |_| true))
    }

    /// The spans of some sites, in their order.
    pub(super) fn spans_of(&self, sites: &[u32]) -> Vec<Span> {
        let ends = [self.point(0.0), self.point(1.0)];
        let mut spans = Vec::new();
        for &site in sites {
            let reached = ends.each_ref().map(|end| self.reaches_point(site, end));
            let shape = self.site(site);
            let (few, more) = match (self.banded(site), &self.course) {
                (Some(banded), _) => ([None; 2], banded.estimate(reached)),
                (_, Course::Line(line)) => ([line.estimate(shape, reached), None], Vec::new()),
                (_, Course::Arc(arc)) => (arc.estimate(shape, reached), Vec::new()),
            };
            for [from, to] in few.into_iter().flatten().chain(more) {
                let (anchor, confirmed) = match (from, to) {
                    (0.0, _) => (0.0, true),
                    (_, 1.0) => (1.0, true),
                    _ => (from.midpoint(to), self.reaches(site, from.midpoint(to))),
                };
                spans.extend(confirmed.then_some(Span { site, from, to, anchor }));
            }
        }
        spans
    }

    /// At least those of the wanted sites that meet the range of shares, ascending.
    pub(super) fn candidates(&self, range: [f64; 2], wanted: impl Fn(u32) -> bool) -> Vec<u32> {
        let mut sites = Vec::new();
        self.rough_ranges(range, |site, _| sites.extend(wanted(site).then_some(site)));
        sites.sort_unstable();
        sites.dedup();
        sites
    }

    /// Visits sites with ranges that hold all that they reach of a range of shares. It takes no geodesic for
    /// a site: the point at a share of an arc is within the sag of the point at that share of its chord.
    #[inline]
    pub(super) fn rough_ranges(&self, [from, to]: [f64; 2], mut visit: impl FnMut(u32, [f64; 2])) {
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
        self.decide(site, self.in_wind.index.bubble(site), point)
    }

    fn site(&self, site: u32) -> &Site {
        &self.in_wind.sites[site as usize]
    }

    /// The site and this leg, if its reach is a glide or an area.
    #[inline]
    fn banded(&self, site: u32) -> Option<Banded<'_>> {
        let Space { routes, measures, regions, .. } = self.space;
        let region = regions.of_site(site);
        if region.is_none() && routes.flight.glide.is_none() {
            return None;
        }
        let (arc, rim) = match &self.course {
            Course::Line(line) => (None, line.rim),
            Course::Arc(arc) => (Some(arc), arc.rim),
        };
        Some(Banded {
            routes,
            measures,
            site: self.site(site),
            region,
            segment: self.segment,
            arc,
            drift: self.in_wind.drift,
            steps: rim.steps(),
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
