//! Algorithm 1 of D'Ambrosio, Fampa, Lee and Sinnecker (2024), with its two repair loops.

use petgraph::algo::min_spanning_tree;
use petgraph::data::Element;
use petgraph::graph::UnGraph;
use rstar::primitives::Line;
use rstar::{PointDistance, RTree};
use spade::{DelaunayTriangulation, Point2, Triangulation};

use super::{StableRandom, site};
use crate::error::{Error, Result};
use crate::geometry::{Locator, gaps};
use crate::model::{Id, Instance, Network, Routes, Site, SiteId};

/// Each round of a repair enlarges a radius by this factor.
const GROWTH: f64 = 1.1;

/// Sites tried first in the test for gaps. At the usual radii these leave few, and the test then
/// never meets the thousands of other sites that reach each edge of a large instance.
const SAMPLE: usize = 256;

/// Each cost is the squared radius, after the repairs, times a factor drawn from `noise`.
pub(super) fn generate(
    count: usize,
    radii: [f64; 2],
    noise: [f64; 2],
    random: &mut StableRandom,
) -> Result<Instance> {
    let mut points = |count: usize| -> Vec<[f64; 2]> {
        (0..count).map(|_| [[0.0, 1.0]; 2].map(|side| random.between(side))).collect()
    };
    let network = network(&points(((3 * count + 50) / 100).max(2)))?;
    let centers = points(count);
    let mut radii: Vec<f64> = (0..count).map(|_| random.between(radii)).collect();
    let factors: Vec<f64> = (0..count).map(|_| random.between(noise)).collect();
    let sites = |radii: &[f64]| -> Result<Vec<Site>> {
        let cost = |k: usize| radii[k] * radii[k] * factors[k];
        (0..count).map(|k| site(k, centers[k], radii[k], cost(k))).collect()
    };
    let mut routes = Routes::plain(network, sites(&radii)?);
    while has_a_gap(&routes) {
        radii.iter_mut().for_each(|radius| *radius *= GROWTH);
        routes.sites = sites(&radii)?;
    }
    grow_to_an_edge(&routes.network, &centers, &mut radii);
    Instance::new(routes.network, sites(&radii)?)
}

/// The minimum spanning tree, and the Delaunay edges that are not on the convex hull.
fn network(points: &[[f64; 2]]) -> Result<Network> {
    let points = points.iter().map(|&point| Point2::from(point)).collect();
    let delaunay = DelaunayTriangulation::<Point2<f64>>::bulk_load_stable(points)
        .map_err(|error| Error::internal(format!("cannot triangulate the vertices: {error}")))?;
    let mut edges = Vec::new();
    let mut weighted = Vec::new();
    for edge in delaunay.undirected_edges() {
        let [a, b] = edge.vertices().map(|vertex| vertex.index());
        weighted.push((a as u32, b as u32, edge.length_2()));
        if !edge.is_part_of_convex_hull() {
            edges.push([a, b]);
        }
    }
    // A Euclidean minimum spanning tree has only Delaunay edges.
    for element in min_spanning_tree(&UnGraph::<(), f64>::from_edges(weighted)) {
        if let Element::Edge { source, target, .. } = element {
            edges.push([source, target]);
        }
    }
    edges.iter_mut().for_each(|edge| edge.sort_unstable());
    edges.sort_unstable();
    edges.dedup();
    Network::new(delaunay.vertices().map(|vertex| <[f64; 2]>::from(vertex.position())), edges)
}

fn has_a_gap(routes: &Routes) -> bool {
    let sample = Locator::new(routes, SiteId::all(SAMPLE.min(routes.sites.len())));
    let locators = [sample, Locator::all(routes)];
    (0..routes.network.segment_count()).any(|segment| {
        locators.iter().all(|locator| !gaps(&locator.spans_of(segment, |_| true)).is_empty())
    })
}

fn grow_to_an_edge(network: &Network, centers: &[[f64; 2]], radii: &mut [f64]) {
    let lines = (0..network.segment_count()).map(|segment| {
        let [start, end] = network.segment_ends(segment).map(|point| [point[0], point[1]]);
        Line::new(start, end)
    });
    let lines = RTree::bulk_load(lines.collect());
    for (center, radius) in centers.iter().zip(radii) {
        let Some(nearest) = lines.nearest_neighbor(*center) else { continue };
        let distance = nearest.distance_2(center).sqrt();
        while *radius < distance {
            *radius *= GROWTH;
        }
    }
}
