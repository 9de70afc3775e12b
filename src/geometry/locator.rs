//! Finding the spans of segments.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::box_tree::{BoxTree, Cube, project};
use super::geodesic::{Arc, Disc, cartesian};
use super::{Span, Spans, convex};
use crate::control::Stop;
use crate::model::Routes;

/// Cubes are this much larger than the reaches, which covers the tolerance and rounding.
const CUBE_FACTOR: f64 = 1.0 + 1e-6;

/// Tasks in flight between two looks at the stop signal.
const TASKS_A_ROUND: usize = 16;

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
            if stop.is_due() {
                return None;
            }
            let round = (first..count.min(first + task * TASKS_A_ROUND)).into_par_iter();
            let found: Vec<Vec<Span>> =
                round.with_min_len(task).map(|segment| self.spans_of(segment, |_| true)).collect();
            found.into_iter().for_each(|list| spans.push(list));
        }
        Some(spans)
    }

    /// The spans that the `wanted` sites have on one segment, ordered by site.
    pub(crate) fn spans_of(&self, segment: usize, wanted: impl Fn(u32) -> bool) -> Vec<Span> {
        let [start, end] = self.routes.network.segment_ends(segment);
        let arc = self.routes.network.earth().map(|earth| (earth, Arc::new(earth, start, end)));
        let mut near = Vec::new();
        match &arc {
            Some((_, arc)) => {
                arc.chords().for_each(|(a, b, sag)| self.tree.query(a, b, sag, &mut near))
            }
            None => self.tree.query(project(start), project(end), 0.0, &mut near),
        }
        near.retain(|&site| wanted(site));
        near.sort_unstable();
        near.dedup();
        let mut spans = Vec::new();
        for index in near {
            let site = &self.routes.sites[index as usize];
            let ranges = match &arc {
                Some((earth, arc)) => {
                    let prepare =
                        || Box::new(Disc::new(*earth, site.center(), site.reach().extent()));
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
