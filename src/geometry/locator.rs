//! Finding the spans of legs, which are the segments in each wind.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::box_tree::{BoxTree, Selection, project};
use super::geodesic::Arc;
use super::reaches::{Reaches, place};
use super::rim::Rim;
use super::{Shortfall, Span, position, shortfalls};
use crate::control::Stop;
use crate::model::{Id, Routes, SiteId};

/// On the Earth, this many metres cover the margin of a reach.
const POINT_MARGIN: f64 = 1e-6;

/// Sites intersected with one leg between two looks at the stop signal.
const SITES_A_CHECK: usize = 4096;

/// Each sample of a leg's sites is this many times the last.
const SAMPLE_GROWTH: usize = 8;

/// A spatial index over some of an instance's sites.
pub(crate) struct Locator<'a> {
    pub(crate) routes: &'a Routes,
    reaches: Reaches<'a>,
    tree: BoxTree,
    /// The segments as geodesics, if several winds share them.
    arcs: Vec<OnceLock<Box<Arc>>>,
}

/// A leg, ready to meet sites.
struct Leg<'a> {
    locator: &'a Locator<'a>,
    index: usize,
    ends: [&'a [f64]; 2],
    /// The segment as a geodesic, if it is one.
    arc: Option<Cow<'a, Arc>>,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(routes: &'a Routes, sites: impl IntoIterator<Item = SiteId>) -> Self {
        let reaches = Reaches::new(routes);
        let tree = BoxTree::new(reaches.cubes(sites.into_iter()));
        let shares_arcs = routes.wind_count() > 1 && routes.network.earth().is_some();
        let count = if shares_arcs { routes.network.segment_count() } else { 0 };
        Self { routes, reaches, tree, arcs: (0..count).map(|_| OnceLock::new()).collect() }
    }

    /// An index over all sites.
    pub(crate) fn all(routes: &'a Routes) -> Self {
        Self::new(routes, SiteId::all(routes.sites.len()))
    }

    /// None of its sites, to [`select`](Self::select) some.
    pub(crate) fn selection(&self) -> Selection {
        self.tree.selection(self.routes.sites.len())
    }

    pub(crate) fn select(&self, selection: &mut Selection, site: SiteId) {
        self.tree.select(selection, site);
    }

    /// The spans on one leg, ordered by site. Some may be missing once `stop` is due.
    pub(crate) fn spans_until(&self, leg: usize, stop: &Stop) -> Vec<Span> {
        if stop.is_due() {
            return Vec::new();
        }
        let leg = self.leg(leg);
        let near = leg.near(None);
        let sites = near
            .chunks(SITES_A_CHECK)
            .take_while(|chunk| chunk.len() < SITES_A_CHECK || !stop.is_due());
        leg.intersect(sites.flatten().copied(), Rim::Reach)
    }

    /// The spans that the `wanted` sites have on one leg, ordered by site.
    pub(crate) fn spans_of(&self, leg: usize, wanted: impl Fn(SiteId) -> bool) -> Vec<Span> {
        let leg = self.leg(leg);
        leg.intersect(leg.near(None).into_iter().filter(|&site| wanted(site)), Rim::Reach)
    }

    /// Spans that give each point of the leg as many sites as all do, up to its `need`, found with
    /// little work: those of the `preferred` sites, and of ever larger samples of the others until they
    /// suffice.
    pub(crate) fn few_spans_of(
        &self,
        leg: usize,
        need: usize,
        preferred: Option<&Selection>,
    ) -> Vec<Span> {
        let leg = self.leg(leg);
        let mut taken = if preferred.is_some() { leg.near(preferred) } else { Vec::new() };
        // A plan is built from these, and a larger sample makes a better one.
        let mut sample = if preferred.is_some() { 128 } else { 16 };
        let mut has_all = false;
        loop {
            let spans = leg.intersect(taken.iter().copied(), Rim::Reach);
            let left = shortfalls(&spans, need);
            if left.is_empty() || has_all {
                return spans;
            }
            has_all = true;
            for short in left {
                has_all &= leg.add_near(short.range, sample, &mut taken);
            }
            taken.sort_unstable();
            taken.dedup();
            sample *= SAMPLE_GROWTH;
        }
    }

    /// The spans of all sites that reach some ranges of a leg, and perhaps of others, ordered by site.
    pub(crate) fn spans_near(
        &self,
        leg: usize,
        ranges: impl Iterator<Item = [f64; 2]>,
    ) -> Vec<Span> {
        let leg = self.leg(leg);
        let mut sites = Vec::new();
        for range in ranges {
            leg.add_near(range, usize::MAX, &mut sites);
        }
        sites.sort_unstable();
        sites.dedup();
        leg.intersect(sites.into_iter(), Rim::Reach)
    }

    /// The ranges of a leg that fewer than `need` sites' cores hold, given all its spans. Where an
    /// instance has gaps, these need only as many sites as that: they are the gaps, and a hair more.
    pub(crate) fn excused(&self, leg: usize, spans: &[Span], need: usize) -> Vec<Shortfall> {
        if spans.is_empty() {
            return shortfalls(spans, need);
        }
        let leg = self.leg(leg);
        // The longest span, and then a sample, mostly leave little for the others to decide.
        let longest = spans.iter().max_by(|a, b| (a.to - a.from).total_cmp(&(b.to - b.from)));
        let longest = longest.map(|span| span.site);
        let mut cores = leg.intersect(longest.into_iter(), Rim::Core);
        let mut is_tried = vec![false; spans.len()];
        let mut every = spans.len();
        loop {
            let left = shortfalls(&cores, need);
            if left.is_empty() || every == 0 {
                return left;
            }
            every /= SAMPLE_GROWTH;
            let meets = |span: &Span| {
                left.iter().any(|short| span.from < short.range[1] && short.range[0] < span.to)
            };
            let mut sites = Vec::new();
            let by_site = spans.chunk_by(|a, b| a.site == b.site).zip(&mut is_tried);
            for (own, is_tried) in by_site.step_by(every + 1) {
                if !*is_tried && Some(own[0].site) != longest && own.iter().any(meets) {
                    *is_tried = true;
                    sites.push(own[0].site);
                }
            }
            cores.extend(leg.intersect(sites.into_iter(), Rim::Core));
        }
    }

    /// The sites whose spans hold a point that is about on their rim, ascending, unless the rim is
    /// decided exactly. A checker has to be told of them.
    pub(crate) fn borderline(&self, leg: usize, at: f64) -> Vec<SiteId> {
        let network = &self.routes.network;
        let reaches = &self.reaches;
        let mut near = Vec::new();
        if !reaches.has_margins() {
            return near;
        }
        let (wind, segment) = self.routes.leg(leg);
        let point = place(network, &position(network, segment, at));
        let rounding = 4.0 * f64::EPSILON * (network.diameter() + point[0].abs() + point[1].abs());
        let margin = network.earth().map_or(rounding, |_| POINT_MARGIN);
        self.tree.query([point, point], margin, None, &mut near);
        let may_graze = |site: SiteId, earth| {
            reaches.with_disc(earth, [wind, site.index()], Rim::Reach, |disc| disc.may_graze(point))
        };
        near.retain(|&site| {
            reaches.is_banded(site) || network.earth().is_some_and(|earth| may_graze(site, earth))
        });
        if near.is_empty() {
            return near;
        }
        near.sort_unstable();
        let leg = self.leg(leg);
        let holds = |site: SiteId, rim| {
            leg.intersect([site].into_iter(), rim)
                .iter()
                .any(|span| (span.from..=span.to).contains(&at))
        };
        near.retain(|&site| {
            holds(site, Rim::Reach) && !(reaches.is_banded(site) && holds(site, Rim::Core))
        });
        near
    }

    fn leg(&self, index: usize) -> Leg<'_> {
        let network = &self.routes.network;
        let (_, segment) = self.routes.leg(index);
        let ends = network.segment_ends(segment);
        let arc = network.earth().map(|earth| {
            let arc = || Arc::new(earth, ends[0], ends[1]);
            match self.arcs.get(segment) {
                Some(shared) => Cow::Borrowed(&**shared.get_or_init(|| Box::new(arc()))),
                None => Cow::Owned(arc()),
            }
        });
        Leg { locator: self, index, ends, arc }
    }
}

impl Leg<'_> {
    /// The sites that may reach it, ascending.
    fn near(&self, among: Option<&Selection>) -> Vec<SiteId> {
        let mut near = Vec::new();
        self.for_each_chord([0.0, 1.0], |chord, sag| {
            self.locator.tree.query(chord, sag, among, &mut near)
        });
        near.sort_unstable();
        near.dedup();
        near
    }

    /// Adds about a `sample` of the sites that may reach a range of it. Returns whether those are all.
    fn add_near(&self, range: [f64; 2], sample: usize, sites: &mut Vec<SiteId>) -> bool {
        let Locator { tree, reaches, .. } = self.locator;
        let mut has_all = true;
        self.for_each_chord(range, |chord, sag| {
            let mut near = Vec::new();
            tree.query(chord, sag, None, &mut near);
            let every = (near.len() / sample).max(1);
            has_all &= every == 1;
            let near = near.into_iter().step_by(every);
            sites.extend(near.filter(|&site| reaches.may_reach(self.index, site, chord, sag)));
        });
        has_all
    }

    /// Visits chords along a range of it, each with how far the leg may stray from it.
    fn for_each_chord(&self, range: [f64; 2], mut visit: impl FnMut([[f64; 3]; 2], f64)) {
        if let Some(arc) = &self.arc {
            return arc.chords(range).for_each(|(a, b, sag)| visit([a, b], sag));
        }
        let [start, end] = self.ends.map(project);
        if range == [0.0, 1.0] {
            return visit([start, end], 0.0);
        }
        let point =
            |at: f64| std::array::from_fn(|axis| start[axis] + at * (end[axis] - start[axis]));
        let size: f64 = start.iter().chain(&end).map(|x| x.abs()).sum();
        visit(range.map(point), 8.0 * f64::EPSILON * size);
    }

    fn intersect(&self, sites: impl Iterator<Item = SiteId>, rim: Rim) -> Vec<Span> {
        self.locator.reaches.intersect(self.index, self.arc.as_deref(), sites, rim)
    }
}
