//! A winding path with its sites on it.
//!
//! Any two edges differ in direction by less than a right angle, so the distance from a site grows
//! steadily both ways along the path, and each reach meets it in one piece. Each unit of the x axis
//! has a site that covers the path above that unit.

use super::{StableRandom, rounded, site};
use crate::error::Result;
use crate::model::{Instance, Network};

const SITES_AN_EDGE: usize = 4;

/// Below 1, for the right angle. The path above one unit is then at most 1.25 long.
const SLOPES: [f64; 2] = [-0.75, 0.75];

const RADII: [f64; 2] = [1.25, 6.0];

pub(super) fn generate(count: usize, random: &mut StableRandom) -> Result<Instance> {
    let mut vertices = vec![[0.0, 0.0]];
    let mut sites = Vec::with_capacity(count);
    let mut height = 0.0;
    for first in (0..count).step_by(SITES_AN_EDGE) {
        let end = count.min(first + SITES_AN_EDGE);
        let slope = random.between(SLOPES);
        let point = |x: f64| [x, height + slope * (x - first as f64)].map(rounded);
        for index in first..end {
            let center = point(index as f64 + random.between([0.05, 0.95]));
            let radius = rounded(random.between(RADII));
            sites.push(site(index, center, radius, rounded(radius * random.between([0.5, 1.5])))?);
        }
        let vertex = point(end as f64);
        height = vertex[1];
        vertices.push(vertex);
    }
    let mut edges: Vec<[usize; 2]> = (1..vertices.len()).map(|end| [end - 1, end]).collect();
    random.shuffle(&mut edges);
    edges.iter_mut().for_each(|edge| random.shuffle(edge));
    Instance::new(Network::new(vertices, edges)?, sites)
}
