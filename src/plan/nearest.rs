//! The reach that would have to grow least to hold a point.

use std::collections::BTreeMap;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::geometry::distance;
use crate::model::{Routes, Shape, sides};

/// Either Earth's surface is at least this many metres long for each radian that the vertical turns.
const METRES_A_RADIAN: f64 = 6.33e6;

type IndexedSite = GeomWithData<[f64; 3], usize>;

pub(super) struct Nearest<'a> {
    routes: &'a Routes,
    /// Reaches of about the same size, with the largest: one vast reach must not widen every search.
    classes: Vec<(f64, RTree<IndexedSite>)>,
    /// Otherwise every reach counts as a ball of radius 1, so that a factor is a distance.
    heeds_reaches: bool,
}

impl<'a> Nearest<'a> {
    /// `None` if a reach is of unknown shape.
    pub(super) fn new(routes: &'a Routes) -> Option<Self> {
        Self::build(routes, true)
    }

    /// For the site that is nearest, whatever it reaches. `None` if there is no site.
    pub(super) fn by_distance(routes: &'a Routes) -> Option<Self> {
        Self::build(routes, false).filter(|_| !routes.sites.is_empty())
    }

    fn build(routes: &'a Routes, heeds_reaches: bool) -> Option<Self> {
        let mut classes: BTreeMap<i32, (f64, Vec<IndexedSite>)> = BTreeMap::new();
        for (index, site) in routes.sites.iter().enumerate() {
            let (offset, size) =
                if heeds_reaches { enclosing_ball(&site.reach().0)? } else { ([0.0; 2], 1.0) };
            let mut key = key(routes, site.center());
            key[0] += offset[0];
            key[1] += offset[1];
            let (largest, entries) = classes.entry(size.log2().floor() as i32).or_default();
            *largest = size.max(*largest);
            entries.push(IndexedSite::new(key, index));
        }
        let index = |(largest, entries)| (largest, RTree::bulk_load(entries));
        Some(Self {
            routes,
            classes: classes.into_values().rev().map(index).collect(),
            heeds_reaches,
        })
    }

    /// The site with the least [`factor`](Self::factor) at `point`, and that factor.
    pub(super) fn best(&self, point: &[f64]) -> (usize, f64) {
        let mut best = (0, f64::INFINITY);
        for (largest, tree) in &self.classes {
            let by_distance = tree.nearest_neighbor_iter_with_distance_2(key(self.routes, point));
            for (entry, squared) in by_distance {
                if squared.sqrt() / largest >= best.1 {
                    break;
                }
                let factor = self.factor(entry.data, point);
                if factor < best.1 {
                    best = (entry.data, factor);
                }
            }
        }
        best
    }

    /// By how much a site's reach must be scaled about its own middle to just hold `point`.
    pub(super) fn factor(&self, site: usize, point: &[f64]) -> f64 {
        let site = &self.routes.sites[site];
        let along = |axis: usize| point[axis] - site.center()[axis];
        let sizes = (0..point.len()).map(|axis| along(axis).abs());
        match &site.reach().0 {
            _ if !self.heeds_reaches => distance(&self.routes.network, site.center(), point),
            Shape::Ball(radius) => distance(&self.routes.network, site.center(), point) / radius,
            Shape::L1(radius) => sizes.sum::<f64>() / radius,
            Shape::LInfinity(radius) => sizes.fold(0.0, f64::max) / radius,
            Shape::Ellipse(ellipse) => {
                let [x, y] = [0, 1].map(|axis| along(axis) - ellipse.offset[axis]);
                let [u, v] = ellipse.direction;
                let [a, b] = ellipse.semi_axes;
                ((x * u + y * v) / a).hypot((y * u - x * v) / b) / u.hypot(v)
            }
            Shape::Polygon(corners) => {
                let middle = mean(corners);
                sides(corners).fold(0.0, |most: f64, [p, q]| {
                    let outward = |x: f64, y: f64| {
                        (x - middle[0]) * (q[1] - p[1]) - (y - middle[1]) * (q[0] - p[0])
                    };
                    most.max(outward(along(0), along(1)) / outward(p[0], p[1]))
                })
            }
            Shape::Custom(_) | Shape::Area(_) | Shape::Unlimited => f64::INFINITY,
        }
    }
}

/// The direction of the vertical at `[longitude, latitude]`.
pub(crate) fn unit_vector(point: &[f64]) -> [f64; 3] {
    let [(east, front), (north, out)] = [point[0], point[1]].map(|x| x.to_radians().sin_cos());
    [out * front, out * east, north]
}

/// A place in the index. Keys are never further apart than their points.
fn key(routes: &Routes, point: &[f64]) -> [f64; 3] {
    match routes.network.earth() {
        Some(_) => unit_vector(point).map(|x| x * METRES_A_RADIAN),
        None => std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0)),
    }
}

/// The middle of a reach relative to its site, and a distance from there that holds all its keys.
fn enclosing_ball(shape: &Shape) -> Option<([f64; 2], f64)> {
    match shape {
        Shape::Ball(radius) | Shape::L1(radius) => Some(([0.0; 2], *radius)),
        Shape::LInfinity(radius) => Some(([0.0; 2], radius * 3f64.sqrt())),
        Shape::Ellipse(ellipse) => {
            Some((ellipse.offset, ellipse.semi_axes[0].max(ellipse.semi_axes[1])))
        }
        Shape::Polygon(corners) => {
            let [x, y] = mean(corners);
            Some(([x, y], corners.iter().map(|p| (p[0] - x).hypot(p[1] - y)).fold(0.0, f64::max)))
        }
        Shape::Custom(_) | Shape::Area(_) | Shape::Unlimited => None,
    }
}

fn mean(corners: &[[f64; 2]]) -> [f64; 2] {
    [0, 1].map(|axis| corners.iter().map(|p| p[axis]).sum::<f64>() / corners.len() as f64)
}
