//! Finding the spans of segments.

use std::sync::OnceLock;

use super::box_tree::{BoxTree, Cube, project};
use super::geodesic::{Arc, Disc, cartesian};
use super::rim::Rim;
use super::{Span, convex, exact, gaps, position};
use crate::control::Stop;
use crate::model::{Earth, Routes};

/// Cubes are this much larger than the reaches, which covers the tolerance and rounding.
const CUBE_FACTOR: f64 = 1.0 + 1e-6;

/// On the Earth, this many metres cover the margin of a reach.
const POINT_MARGIN: f64 = 1e-6;

/// Sites intersected with one segment between two looks at the stop signal.
const SITES_A_CHECK: usize = 4096;

/// A spatial index over some of an instance's sites.
pub(crate) struct Locator<'a> {
    pub(super) routes: &'a Routes,
    tree: BoxTree,
    /// On the Earth, each site's reach and core, prepared when a segment first comes near it.
    discs: Vec<[OnceLock<Box<Disc>>; 2]>,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(routes: &'a Routes, sites: impl IntoIterator<Item = u32>) -> Self {
        let earth = routes.network.earth();
        let cubes = sites.into_iter().map(|index| {
            let site = &routes.sites[index as usize];
            let center = earth
                .map_or_else(|| project(site.center()), |earth| cartesian(earth, site.center()));
            Cube { site: index, center, half_width: site.reach().extent() * CUBE_FACTOR }
        });
        let discs =
            earth.map_or(Vec::new(), |_| routes.sites.iter().map(|_| Default::default()).collect());
        Self { routes, tree: BoxTree::new(cubes.collect()), discs }
    }

    /// An index over all sites.
    pub(crate) fn all(routes: &'a Routes) -> Self {
        Self::new(routes, 0..routes.sites.len() as u32)
    }

    /// The spans on one segment, ordered by site. Some may be missing once `stop` is due.
    pub(super) fn spans_until(&self, segment: usize, stop: &Stop) -> Vec<Span> {
        let (arc, near) = self.near(segment);
        let sites = near
            .chunks(SITES_A_CHECK)
            .take_while(|chunk| chunk.len() < SITES_A_CHECK || !stop.is_due());
        self.intersect(segment, arc.as_ref(), sites.flatten().copied(), Rim::Reach)
    }

    /// The spans that the `wanted` sites have on one segment, ordered by site.
    pub(crate) fn spans_of(&self, segment: usize, wanted: impl Fn(u32) -> bool) -> Vec<Span> {
        let (arc, near) = self.near(segment);
        self.intersect(
            segment,
            arc.as_ref(),
            near.into_iter().filter(|&site| wanted(site)),
            Rim::Reach,
        )
    }

    /// Spans that cover as much of the segment as all do, found with little work: those of the
    /// `preferred` sites, and of ever larger samples of the others until they suffice.
    pub(crate) fn few_spans_of(
        &self,
        segment: usize,
        preferred: impl Fn(u32) -> bool,
    ) -> Vec<Span> {
        let (arc, near) = self.near(segment);
        let mut sample = 0;
        loop {
            let every = near.len().checked_div(sample).map(|every| every.max(1));
            let sampled = |place: usize| every.is_some_and(|every| place.is_multiple_of(every));
            let sites =
                near.iter().enumerate().filter(|&(place, &site)| preferred(site) || sampled(place));
            let sites = sites.map(|(_, &site)| site);
            let spans = self.intersect(segment, arc.as_ref(), sites, Rim::Reach);
            if every == Some(1) || gaps(&spans).is_empty() {
                return spans;
            }
            sample = (8 * sample).max(16);
        }
    }

    /// The ranges of a segment that no site's core holds, given all its spans. Where an instance has
    /// gaps, these need no cover: they are the gaps, and a hair more.
    pub(crate) fn excused(&self, segment: usize, spans: &[Span]) -> Vec<[f64; 2]> {
        if spans.is_empty() {
            return vec![[0.0, 1.0]];
        }
        let arc = self.arc(segment);
        let cores = |sites: &mut dyn Iterator<Item = &Span>| {
            self.intersect(segment, arc.as_ref(), sites.map(|span| span.site), Rim::Core)
        };
        // A few of the longest spans mostly leave little for the others to decide.
        let longest = spans.iter().max_by(|a, b| (a.to - a.from).total_cmp(&(b.to - b.from)));
        let (mut found, mut every) = (cores(&mut longest.into_iter()), spans.len());
        loop {
            let left = gaps(&found);
            if left.is_empty() || every == 0 {
                return left;
            }
            every /= 8;
            let meets =
                |span: &&Span| left.iter().any(|gap| span.from < gap[1] && gap[0] < span.to);
            found.extend(cores(&mut spans.iter().step_by(every + 1).filter(meets)));
        }
    }

    /// The sites whose spans hold a point of the Earth that is about on their rim, ascending. A
    /// checker has to be told of them.
    pub(crate) fn borderline(&self, segment: usize, at: f64) -> Vec<u32> {
        let Some(earth) = self.routes.network.earth() else { return Vec::new() };
        let point = cartesian(earth, &position(&self.routes.network, segment, at));
        let mut near = Vec::new();
        self.tree.query(point, point, POINT_MARGIN, &mut near);
        near.retain(|&site| self.disc(earth, site, Rim::Reach).may_graze(point));
        near.sort_unstable();
        let arc = near.first().and_then(|_| self.arc(segment));
        let spans = self.intersect(segment, arc.as_ref(), near.into_iter(), Rim::Reach);
        spans
            .iter()
            .filter(|span| (span.from..=span.to).contains(&at))
            .map(|span| span.site)
            .collect()
    }

    fn arc(&self, segment: usize) -> Option<Arc> {
        let [start, end] = self.routes.network.segment_ends(segment);
        self.routes.network.earth().map(|earth| Arc::new(earth, start, end))
    }

    #[inline]
    fn disc(&self, earth: Earth, index: u32, rim: Rim) -> &Disc {
        self.discs[index as usize][rim as usize].get_or_init(|| {
            let site = &self.routes.sites[index as usize];
            Box::new(Disc::new(earth, site.center(), rim.radius(site.reach().extent())))
        })
    }

    /// The segment as a geodesic if it is one, and the sites that may reach it, ascending.
    fn near(&self, segment: usize) -> (Option<Arc>, Vec<u32>) {
        let [start, end] = self.routes.network.segment_ends(segment);
        let (arc, mut near) = (self.arc(segment), Vec::new());
        match &arc {
            Some(arc) => arc.chords().for_each(|(a, b, sag)| self.tree.query(a, b, sag, &mut near)),
            None => self.tree.query(project(start), project(end), 0.0, &mut near),
        }
        near.sort_unstable();
        near.dedup();
        (arc, near)
    }

    fn intersect(
        &self,
        segment: usize,
        arc: Option<&Arc>,
        sites: impl Iterator<Item = u32>,
        rim: Rim,
    ) -> Vec<Span> {
        let ends = self.routes.network.segment_ends(segment);
        let mut spans = Vec::new();
        for site in sites {
            let ranges = match self.routes.network.earth().zip(arc) {
                Some((earth, arc)) => self.disc(earth, site, rim).intersect(arc),
                None => [convex::intersect(&self.routes.sites[site as usize], ends, rim), None],
            };
            spans.extend(ranges.into_iter().flatten().map(|[from, to]| Span { site, from, to }));
        }
        if arc.is_none() && rim == Rim::Reach {
            exact::settle_hairlines(&self.routes.sites, ends, &mut spans);
        }
        spans
    }
}
