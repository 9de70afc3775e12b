//! Finding the spans of legs, which are the segments in each wind.

use super::box_tree::project;
use super::geodesic::Arc;
use super::layer::{Layer, place};
use super::rim::Rim;
use super::{Span, gaps, position};
use crate::control::Stop;
use crate::model::Routes;

/// On the Earth, this many metres cover the margin of a reach.
const POINT_MARGIN: f64 = 1e-6;

/// Sites intersected with one leg between two looks at the stop signal.
const SITES_A_CHECK: usize = 4096;

/// A spatial index over some of an instance's sites.
pub(crate) struct Locator<'a> {
    pub(super) routes: &'a Routes,
    /// One for each wind.
    layers: Vec<Layer<'a>>,
}

/// A leg, ready to meet sites.
struct Leg<'a> {
    layer: &'a Layer<'a>,
    segment: usize,
    ends: [&'a [f64]; 2],
    /// The segment as a geodesic, if it is one.
    arc: Option<Arc>,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(routes: &'a Routes, sites: impl IntoIterator<Item = u32>) -> Self {
        let sites: Vec<u32> = sites.into_iter().collect();
        let layers =
            routes.flight.drifts().into_iter().map(|drift| Layer::new(routes, drift, &sites));
        Self { routes, layers: layers.collect() }
    }

    /// An index over all sites.
    pub(crate) fn all(routes: &'a Routes) -> Self {
        Self::new(routes, 0..routes.sites.len() as u32)
    }

    /// The spans on one leg, ordered by site. Some may be missing once `stop` is due.
    pub(crate) fn spans_until(&self, leg: usize, stop: &Stop) -> Vec<Span> {
        let leg = self.leg(leg);
        let near = leg.near();
        let sites = near
            .chunks(SITES_A_CHECK)
            .take_while(|chunk| chunk.len() < SITES_A_CHECK || !stop.is_due());
        leg.intersect(sites.flatten().copied(), Rim::Reach)
    }

    /// The spans that the `wanted` sites have on one leg, ordered by site.
    pub(crate) fn spans_of(&self, leg: usize, wanted: impl Fn(u32) -> bool) -> Vec<Span> {
        let leg = self.leg(leg);
        leg.intersect(leg.near().into_iter().filter(|&site| wanted(site)), Rim::Reach)
    }

    /// Spans that cover as much of the leg as all do, found with little work: those of the
    /// `preferred` sites, and of ever larger samples of the others until they suffice.
    pub(crate) fn few_spans_of(&self, leg: usize, preferred: impl Fn(u32) -> bool) -> Vec<Span> {
        let leg = self.leg(leg);
        let (near, mut sample) = (leg.near(), 0);
        loop {
            let every = near.len().checked_div(sample).map(|every| every.max(1));
            let sampled = |place: usize| every.is_some_and(|every| place.is_multiple_of(every));
            let sites =
                near.iter().enumerate().filter(|&(place, &site)| preferred(site) || sampled(place));
            let spans = leg.intersect(sites.map(|(_, &site)| site), Rim::Reach);
            if every == Some(1) || gaps(&spans).is_empty() {
                return spans;
            }
            sample = (8 * sample).max(16);
        }
    }

    /// The ranges of a leg that no site's core holds, given all its spans. Where an instance has
    /// gaps, these need no cover: they are the gaps, and a hair more.
    pub(crate) fn excused(&self, leg: usize, spans: &[Span]) -> Vec<[f64; 2]> {
        if spans.is_empty() {
            return vec![[0.0, 1.0]];
        }
        let leg = self.leg(leg);
        // A few of the longest spans mostly leave little for the others to decide.
        let longest = spans.iter().max_by(|a, b| (a.to - a.from).total_cmp(&(b.to - b.from)));
        let (mut found, mut every) = (leg.cores(longest.into_iter()), spans.len());
        loop {
            let left = gaps(&found);
            if left.is_empty() || every == 0 {
                return left;
            }
            every /= 8;
            let meets =
                |span: &&Span| left.iter().any(|gap| span.from < gap[1] && gap[0] < span.to);
            found.extend(leg.cores(spans.iter().step_by(every + 1).filter(meets)));
        }
    }

    /// The spans of the cores of the sites that have these spans on a leg, which are ordered by site.
    pub(crate) fn cores(&self, leg: usize, spans: &[Span]) -> Vec<Span> {
        self.leg(leg).cores(spans.iter())
    }

    /// The sites whose spans hold a point that is about on their rim, ascending, unless the rim is
    /// decided exactly. A checker has to be told of them.
    pub(crate) fn borderline(&self, leg: usize, at: f64) -> Vec<u32> {
        let (network, (wind, segment)) = (&self.routes.network, self.routes.leg(leg));
        let (layer, mut near) = (&self.layers[wind], Vec::new());
        if !layer.has_margins() {
            return near;
        }
        let point = place(network, &position(network, segment, at));
        let rounding = 4.0 * f64::EPSILON * (network.diameter() + point[0].abs() + point[1].abs());
        layer.tree.query(
            point,
            point,
            network.earth().map_or(rounding, |_| POINT_MARGIN),
            &mut near,
        );
        let may_graze = |site, earth| layer.disc(earth, site, Rim::Reach).may_graze(point);
        near.retain(|&site| {
            layer.is_banded(site) || network.earth().is_some_and(|earth| may_graze(site, earth))
        });
        if near.is_empty() {
            return near;
        }
        near.sort_unstable();
        let leg = self.leg(leg);
        let holds = |site: u32, rim| {
            leg.intersect([site].into_iter(), rim)
                .iter()
                .any(|span| (span.from..=span.to).contains(&at))
        };
        near.retain(|&site| {
            holds(site, Rim::Reach) && !(layer.is_banded(site) && holds(site, Rim::Core))
        });
        near
    }

    fn leg(&self, leg: usize) -> Leg<'_> {
        let (network, (wind, segment)) = (&self.routes.network, self.routes.leg(leg));
        let ends = network.segment_ends(segment);
        let arc = network.earth().map(|earth| Arc::new(earth, ends[0], ends[1]));
        Leg { layer: &self.layers[wind], segment, ends, arc }
    }
}

impl Leg<'_> {
    /// The sites that may reach it, ascending.
    fn near(&self) -> Vec<u32> {
        let (tree, mut near) = (&self.layer.tree, Vec::new());
        match &self.arc {
            Some(arc) => arc.chords().for_each(|(a, b, sag)| tree.query(a, b, sag, &mut near)),
            None => tree.query(project(self.ends[0]), project(self.ends[1]), 0.0, &mut near),
        }
        near.sort_unstable();
        near.dedup();
        near
    }

    fn intersect(&self, sites: impl Iterator<Item = u32>, rim: Rim) -> Vec<Span> {
        self.layer.intersect(self.segment, self.arc.as_ref(), sites, rim)
    }

    fn cores<'s>(&self, spans: impl Iterator<Item = &'s Span>) -> Vec<Span> {
        let mut last = None;
        self.intersect(
            spans.map(|span| span.site).filter(|&site| last.replace(site) != Some(site)),
            Rim::Core,
        )
    }
}
