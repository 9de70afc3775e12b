//! Finding the spans of segments.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::box_tree::{BoxTree, Cube, project};
use super::geodesic::{Arc, Disc, cartesian};
use super::{Span, Spans, convex, gaps};
use crate::control::Stop;
use crate::model::Routes;

/// Cubes are this much larger than the reaches, which covers the tolerance and rounding.
const CUBE_FACTOR: f64 = 1.0 + 1e-6;

/// Tasks in flight between two looks at the stop signal.
const TASKS_A_ROUND: usize = 16;

/// Sites intersected with one segment between two looks at the stop signal.
const SITES_A_CHECK: usize = 4096;

/// A spatial index over some of an instance's sites.
pub(crate) struct Locator<'a> {
    routes: &'a Routes,
    tree: BoxTree,
    /// On the Earth, each site's reach, prepared when a segment first comes near it.
    discs: Vec<OnceLock<Box<Disc>>>,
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
            earth.map_or(Vec::new(), |_| routes.sites.iter().map(|_| OnceLock::new()).collect());
        Self { routes, tree: BoxTree::new(cubes.collect()), discs }
    }

    /// An index over all sites.
    pub(crate) fn all(routes: &'a Routes) -> Self {
        Self::new(routes, 0..routes.sites.len() as u32)
    }

    /// The spans of every segment, or `None` if stopped.
    pub(crate) fn spans(&self, stop: &Stop) -> Option<Spans> {
        let count = self.routes.network.segment_count();
        let task = (count / 1024).clamp(1, 256);
        let mut spans = Spans::default();
        for first in (0..count).step_by(task * TASKS_A_ROUND) {
            let round = (first..count.min(first + task * TASKS_A_ROUND)).into_par_iter();
            let spans_of = |segment| {
                let (arc, near) = self.near(segment);
                let sites = near
                    .chunks(SITES_A_CHECK)
                    .take_while(|chunk| chunk.len() < SITES_A_CHECK || !stop.is_due());
                self.intersect(segment, arc.as_ref(), sites.flatten().copied())
            };
            let found: Vec<Vec<Span>> = round.with_min_len(task).map(spans_of).collect();
            if stop.is_due() {
                return None;
            }
            found.into_iter().for_each(|list| spans.push(list));
        }
        Some(spans)
    }

    /// The spans that the `wanted` sites have on one segment, ordered by site.
    pub(crate) fn spans_of(&self, segment: usize, wanted: impl Fn(u32) -> bool) -> Vec<Span> {
        let (arc, near) = self.near(segment);
        self.intersect(segment, arc.as_ref(), near.into_iter().filter(|&site| wanted(site)))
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
            let spans = self.intersect(segment, arc.as_ref(), sites.map(|(_, &site)| site));
            if every == Some(1) || gaps(&spans).is_empty() {
                return spans;
            }
            sample = (8 * sample).max(16);
        }
    }

    /// The segment as a geodesic if it is one, and the sites that may reach it, ascending.
    fn near(&self, segment: usize) -> (Option<Arc>, Vec<u32>) {
        let [start, end] = self.routes.network.segment_ends(segment);
        let arc = self.routes.network.earth().map(|earth| Arc::new(earth, start, end));
        let mut near = Vec::new();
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
    ) -> Vec<Span> {
        let [start, end] = self.routes.network.segment_ends(segment);
        let mut spans = Vec::new();
        for index in sites {
            let site = &self.routes.sites[index as usize];
            let ranges = match self.routes.network.earth().zip(arc) {
                Some((earth, arc)) => {
                    let prepare =
                        || Box::new(Disc::new(earth, site.center(), site.reach().extent()));
                    self.discs[index as usize].get_or_init(prepare).intersect(arc)
                }
                None => [convex::intersect(&site.reach().0, site.center(), start, end), None],
            };
            spans.extend(ranges.into_iter().flatten().map(|[from, to]| Span {
                site: index,
                from,
                to,
            }));
        }
        spans
    }
}
