//! The sites as they reach in one wind.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::area::Outline;
use super::box_tree::{BoxTree, Cube, project};
use super::geodesic::{Arc, Disc, Ruler, cartesian};
use super::glide::{Approach, Course};
use super::rim::Rim;
use super::wind::{drifted, upwind};
use super::{Span, convex, exact};
use crate::model::{Area, Drift, Earth, Network, Routes, Shape, Site};

/// Cubes are this much larger than the reaches, which covers the tolerance and rounding.
const CUBE_FACTOR: f64 = 1.0 + 1e-6;

/// No degree of latitude or longitude is longer, in metres.
const DEGREE: f64 = 111_700.0;

/// What a site needs in order to meet segments quickly. It is made when one first comes near.
#[derive(Default)]
struct Prepared {
    /// Its reach and its core.
    discs: [OnceLock<Box<Disc>>; 2],
    /// The way of its disc's centre, from no glide to the longest.
    track: OnceLock<Box<Arc>>,
    outline: OnceLock<Box<Outline>>,
}

pub(super) struct Layer<'a> {
    routes: &'a Routes,
    drift: Drift,
    /// Moved upwind, unless a glide decides how far.
    sites: Cow<'a, [Site]>,
    pub(super) tree: BoxTree,
    /// Empty if no site needs it.
    prepared: Vec<Prepared>,
    /// Whether any site has a glide or an area.
    has_bands: bool,
}

impl<'a> Layer<'a> {
    /// Indexes the `wanted` sites.
    pub(super) fn new(routes: &'a Routes, drift: Drift, wanted: &[u32]) -> Self {
        let Routes { network, flight, .. } = routes;
        let sites: Cow<[Site]> = match drift.share == 0.0 || flight.glide.is_some() {
            true => routes.sites.as_slice().into(),
            false => routes.sites.iter().map(|site| drifted(network, site, drift)).collect(),
        };
        let cube = |&index: &u32| {
            let site = &sites[index as usize];
            let (center, size) = match (&site.reach().0, &flight.glide) {
                (Shape::Area(area), _) => around(area, network),
                (_, Some(glide)) => {
                    let size = routes.longest_glide(glide, site) * (1.0 + drift.share);
                    (place(network, site.center()), size + 4.0 * routes.glide_step(glide, site))
                }
                _ => (place(network, site.center()), site.reach().extent()),
            };
            Cube { site: index, center, half_width: size * CUBE_FACTOR }
        };
        let tree = BoxTree::new(wanted.iter().map(cube).collect());
        let is_area = |site: &Site| matches!(site.reach().0, Shape::Area(_));
        let has_bands = flight.glide.is_some() || sites.iter().any(is_area);
        let count = if has_bands || network.earth().is_some() { sites.len() } else { 0 };
        let prepared = (0..count).map(|_| Prepared::default()).collect();
        Self { routes, drift, sites, tree, prepared, has_bands }
    }

    /// Whether rounding can decide on which side of a rim a point is.
    pub(super) fn has_margins(&self) -> bool {
        !self.prepared.is_empty()
    }

    /// Whether the site's reach is a glide or an area.
    pub(super) fn is_banded(&self, site: u32) -> bool {
        self.has_bands
            && (self.routes.flight.glide.is_some()
                || matches!(self.sites[site as usize].reach().0, Shape::Area(_)))
    }

    #[inline]
    pub(super) fn disc(&self, earth: Earth, index: u32, rim: Rim) -> &Disc {
        self.prepared[index as usize].discs[rim as usize].get_or_init(|| {
            let site = &self.sites[index as usize];
            Box::new(Disc::new(earth, site.center(), rim.radius(site.reach().extent())))
        })
    }

    /// The spans of some sites on a segment, in their order. `arc` is the segment on the Earth.
    pub(super) fn intersect(
        &self,
        segment: usize,
        arc: Option<&Arc>,
        sites: impl Iterator<Item = u32>,
        rim: Rim,
    ) -> Vec<Span> {
        let ends = self.routes.network.segment_ends(segment);
        let mut spans = Vec::new();
        for site in sites {
            let span = |[from, to]: [f64; 2]| Span { site, from, to };
            match self.routes.network.earth().zip(arc) {
                _ if self.is_banded(site) => {
                    spans.extend(self.banded(segment, arc, site, rim).into_iter().map(span))
                }
                Some((earth, arc)) => spans.extend(
                    self.disc(earth, site, rim).intersect(arc).into_iter().flatten().map(span),
                ),
                None => {
                    spans.extend(convex::intersect(&self.sites[site as usize], ends, rim).map(span))
                }
            }
        }
        if arc.is_none() && rim == Rim::Reach && self.routes.flight.glide.is_none() {
            exact::settle_hairlines(&self.sites, ends, &mut spans);
        }
        spans
    }

    fn banded(&self, segment: usize, arc: Option<&Arc>, index: u32, rim: Rim) -> Vec<[f64; 2]> {
        let (routes, network) = (self.routes, &self.routes.network);
        let (site, prepared) = (&self.sites[index as usize], &self.prepared[index as usize]);
        if let Shape::Area(area) = &site.reach().0 {
            let outline = prepared.outline.get_or_init(|| Box::new(Outline::new(area)));
            return outline.ranges(area, (network, segment, arc), rim);
        }
        let Some(glide) = &routes.flight.glide else { return Vec::new() };
        let course = network.earth().zip(arc).map_or(Course::Plane, |(earth, arc)| {
            let track = prepared.track.get_or_init(|| {
                let end =
                    upwind(network, site.center(), self.drift, routes.longest_glide(glide, site));
                Box::new(Arc::new(earth, site.center(), &end))
            });
            Course::Earth(Ruler::new(earth), arc, track)
        });
        Approach::new((routes, segment, course), (glide, self.drift), site, rim).ranges()
    }
}

/// Where a point is in the index.
pub(super) fn place(network: &Network, point: &[f64]) -> [f64; 3] {
    network.earth().map_or_else(|| project(point), |earth| cartesian(earth, point))
}

/// The middle of an area in the index, and a distance from there that holds it.
fn around(area: &Area, network: &Network) -> ([f64; 3], f64) {
    let [low, high] = area.bounds();
    let middle = [0, 1].map(|k| low[k].midpoint(high[k]));
    let half = [0, 1]
        .map(|k| (high[k] - middle[k]).max(middle[k] - low[k]) + 2.0 * area.tolerance(network));
    let size = match network.earth() {
        Some(_) => DEGREE * (half[0] * middle[1].to_radians().cos() + half[1]),
        None => half[0].max(half[1]),
    };
    (place(network, &middle), size)
}
