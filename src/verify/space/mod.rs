//! The checker's own geometry: which sites reach a point of a segment.

mod earth;
mod index;
mod number;
pub(super) mod pieces;
mod planar;
mod roots;

pub(super) use earth::MARGIN as EARTH_MARGIN;

use crate::model::{Network, Routes};
use earth::{Arc, Globe};
use index::{Bubble, Index, Position};
use planar::Line;

/// Ends of reaches that are closer than this share of their segment count as one in the test of a
/// case and at the edge of an allowed gap. It is a few hundred roundings. No bound depends on it.
pub(super) const RESOLUTION: f64 = 1e-13;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reached {
    No,
    /// Within [`EARTH_MARGIN`] of the rim. It never occurs in planar geometry.
    Borderline,
    Yes,
}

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
    globe: Option<Box<Globe>>,
    index: Index,
}

impl<'a> Space<'a> {
    pub(super) fn new(routes: &'a Routes) -> Self {
        let globe = routes.network.earth().map(|earth| Box::new(Globe::new(earth)));
        let bubbles = routes.sites.iter().map(|site| match &globe {
            Some(globe) => globe.bubble(site),
            None => planar::bubble(site),
        });
        Self { routes, index: Index::new(bubbles), globe }
    }

    pub(super) fn network(&self) -> &'a Network {
        &self.routes.network
    }

    pub(super) fn leg(&self, segment: usize) -> Leg<'_> {
        let ends = self.network().segment_ends(segment);
        let course = match &self.globe {
            Some(globe) => Course::Arc(Arc::new(globe, ends)),
            None => Course::Line(Line::new(ends)),
        };
        Leg { space: self, course }
    }
}

/// One segment, ready for questions.
pub(super) struct Leg<'a> {
    space: &'a Space<'a>,
    course: Course<'a>,
}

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
    /// Whether the site reaches the point at share `at`. A borderline site does.
    pub(super) fn reaches(&self, site: u32, at: f64) -> bool {
        self.reaches_point(site, &self.point(at))
    }

    /// Visits every site that reaches the point at share `at`, borderline ones included.
    pub(super) fn sites_at(&self, at: f64, mut visit: impl FnMut(u32, Reached)) {
        let point = self.point(at);
        self.space.index.near_point(&point.position, |site, bubble| {
            match self.decide(site, bubble, &point) {
                Reached::No => {}
                reached => visit(site, reached),
            }
        });
    }

    /// Whether a site that reaches both shares is confirmed to reach all between them.
    pub(super) fn holds_between(&self, site: u32, ends: [f64; 2]) -> bool {
        match &self.course {
            Course::Line(_) => true,
            Course::Arc(arc) => arc.holds_between(&self.space.routes.sites[site as usize], ends),
        }
    }

    /// The spans of the wanted sites that may meet the range of shares, by site and then position.
    pub(super) fn spans(&self, range: [f64; 2], wanted: impl Fn(u32) -> bool) -> Vec<Span> {
        let ends = [self.point(0.0), self.point(1.0)];
        let mut spans = Vec::new();
        for site in self.candidates(range, wanted) {
            let reached = ends.each_ref().map(|end| self.reaches_point(site, end));
            let shape = &self.space.routes.sites[site as usize];
            let ranges = match &self.course {
                Course::Line(line) => [line.estimate(shape, reached), None],
                Course::Arc(arc) => arc.estimate(shape, reached),
            };
            for [from, to] in ranges.into_iter().flatten() {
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

    fn candidates(&self, [from, to]: [f64; 2], wanted: impl Fn(u32) -> bool) -> Vec<u32> {
        let (count, sag) = match &self.course {
            Course::Line(_) => (1, 0.0),
            Course::Arc(arc) => arc.chords(to - from),
        };
        let corner = |i: usize| self.point(from + (to - from) * (i as f64 / count as f64)).position;
        let mut sites = Vec::new();
        for i in 0..count {
            self.space.index.near_chord([corner(i), corner(i + 1)], sag, |site| {
                sites.extend(wanted(site).then_some(site));
            });
        }
        sites.sort_unstable();
        sites.dedup();
        sites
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
        self.decide(site, self.space.index.bubble(site), point) != Reached::No
    }

    #[inline]
    fn decide(&self, site: u32, bubble: &Bubble, point: &Point) -> Reached {
        let site = || &self.space.routes.sites[site as usize];
        let holds = match (bubble.settles(&point.position), &self.course) {
            (Some(holds), _) => holds,
            (None, Course::Line(line)) => line.reaches(site(), point.at),
            (None, Course::Arc(arc)) => return arc.reached(site(), point.geographic),
        };
        if holds { Reached::Yes } else { Reached::No }
    }
}
