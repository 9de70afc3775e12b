//! A weighted unit grid.

use super::{StableRandom, rounded, site};
use crate::error::Result;
use crate::model::{Instance, Network};

/// From 1, which covers a site's own edges, to below √(5/4), which would touch another's midpoint.
const RADII: [f64; 2] = [1.0, 1.1];

pub(super) fn generate(count: usize, random: &mut StableRandom) -> Result<Instance> {
    // A single site gets one edge to cover.
    let vertices = count.max(2);
    let side = (vertices - 1).isqrt() + 1;
    let point = |vertex: usize| [(vertex % side) as f64, (vertex / side) as f64];
    let across = (1..vertices).filter(|vertex| vertex % side > 0).map(|v| [v - 1, v]);
    let up = (side..vertices).map(|vertex| [vertex - side, vertex]);
    let network = Network::new((0..vertices).map(point), across.chain(up))?;
    let sites = (0..count).map(|index| {
        let radius = rounded(random.between(RADII));
        site(index, point(index), radius, (1 + random.below(100)) as f64)
    });
    Instance::new(network, sites.collect::<Result<Vec<_>>>()?)
}
