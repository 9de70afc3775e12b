//! Finding the spans of legs, which are the segments in each wind.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::box_tree::{BoxTree, Selection};
use super::bubbles::{Bubble, BubbleTree};
use super::geodesic::Arc;
use super::obstacles::Obstacles;
use super::reaches::Reaches;
use super::rim::Rim;
use super::{Leg, Shortfall, Span, shortfalls};
use crate::control::Stop;
use crate::model::{Id, Routes, SiteId};

/// Sites intersected with one leg between two looks at the stop signal.
const SITES_A_CHECK: usize = 4096;

/// The points at which the sites are counted for their mean depth.
const DEPTH_SAMPLE: usize = 64;

/// Each sample of a leg's sites is this many times the last.
const SAMPLE_GROWTH: usize = 8;

/// A spatial index over some of an instance's sites.
pub(crate) struct Locator<'a> {
    pub(crate) routes: &'a Routes,
    pub(super) reaches: Reaches<'a>,
    pub(super) obstacles: Option<Obstacles<'a>>,
    pub(super) tree: BoxTree,
    bubble_tree: OnceLock<BubbleTree>,
    /// The segments as geodesics, if several winds share them.
    arcs: Vec<OnceLock<Box<Arc>>>,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(routes: &'a Routes, sites: impl IntoIterator<Item = SiteId>) -> Self {
        let reaches = Reaches::new(routes);
        let tree = BoxTree::new(reaches.cubes(sites.into_iter()));
        let shares_arcs = routes.wind_count() > 1 && routes.network.earth().is_some();
        let count = if shares_arcs { routes.network.segment_count() } else { 0 };
        let arcs = (0..count).map(|_| OnceLock::new()).collect();
        let obstacles = Obstacles::of(routes);
        Self { routes, reaches, obstacles, tree, bubble_tree: OnceLock::new(), arcs }
    }

    /// An index over all sites.
    pub(crate) fn all(routes: &'a Routes) -> Self {
        Self::new(routes, SiteId::all(routes.sites.len()))
    }

    /// Its sites, in an order in which neighbours are near. A site's *place* is its position here.
    pub(crate) fn order(&self) -> &[SiteId] {
        self.tree.sites()
    }

    /// By place, the bubbles that hold in every wind and at every altitude.
    pub(crate) fn bubbles(&self) -> &[Bubble] {
        &self.bubble_tree().bubbles
    }

    pub(super) fn bubble_tree(&self) -> &BubbleTree {
        let bubble = |&site: &SiteId| {
            let bubble = self.reaches.bubble(site);
            let shrunk = |obstacles: &Obstacles| obstacles.shrunk(bubble, &self.routes.sites[site]);
            self.obstacles.as_ref().map_or(bubble, shrunk)
        };
        self.bubble_tree.get_or_init(|| BubbleTree::new(self.order().iter().map(bubble).collect()))
    }

    /// About how many sites reach a point of the routes, by a sample of points.
    pub(crate) fn mean_depth(&self) -> f64 {
        let count = self.routes.network.segment_count();
        let segments = (0..count).step_by(count.div_ceil(DEPTH_SAMPLE).max(1));
        let mut near = Vec::new();
        for segment in segments.clone() {
            self.tree.query([self.leg(segment).point(0.5); 2], 0.0, None, &mut near);
        }
        // The index holds squares, and a disc fills this share of its square.
        std::f64::consts::FRAC_PI_4 * near.len() as f64 / segments.len().max(1) as f64
    }

    /// Some of its sites, to which [`select`](Self::select) adds more.
    pub(crate) fn selection(&self, sites: &[SiteId]) -> Selection {
        let mut selection = self.tree.selection(self.routes.sites.len());
        sites.iter().for_each(|&site| self.select(&mut selection, site));
        selection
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

    /// The spans that the `chosen` sites have on one leg, ordered by site.
    pub(crate) fn spans_among(&self, leg: usize, chosen: &Selection) -> Vec<Span> {
        let leg = self.leg(leg);
        leg.intersect(leg.near(Some(chosen)).into_iter(), Rim::Reach)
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
        self.few_spans_within(Rim::Reach, leg, need, preferred)
    }

    /// As [`excused`](Self::excused), by the same samples and so without all spans.
    pub(crate) fn excused_by_few(
        &self,
        leg: usize,
        need: usize,
        preferred: &Selection,
    ) -> Vec<Shortfall> {
        shortfalls(&self.few_spans_within(Rim::Core, leg, need, Some(preferred)), need)
    }

    fn few_spans_within(
        &self,
        rim: Rim,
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
            let spans = leg.intersect(taken.iter().copied(), rim);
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
        let is_banded = |site: SiteId| self.obstacles.is_some() || reaches.is_banded(site);
        if !reaches.has_margins() && self.obstacles.is_none() {
            return near;
        }
        let wind = self.routes.leg(leg).0;
        let leg = self.leg(leg);
        let point = leg.point(at);
        leg.around([at, at], |places, is_sure| {
            near.extend(places.filter(|_| !is_sure).map(|place| self.order()[place as usize]))
        });
        let may_graze = |site: SiteId, earth| {
            reaches.with_disc(earth, [wind, site.index()], Rim::Reach, |disc| disc.may_graze(point))
        };
        near.retain(|&site| {
            is_banded(site) || network.earth().is_some_and(|earth| may_graze(site, earth))
        });
        near.sort_unstable();
        let holds = |site: SiteId, rim| leg.holds(site, at, rim);
        near.retain(|&site| {
            holds(site, Rim::Reach) && !(is_banded(site) && holds(site, Rim::Core))
        });
        near
    }

    pub(crate) fn leg(&self, index: usize) -> Leg<'_> {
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
