//! A round route with its sites along it.
//!
//! The vertices and the sites lie on one circle, and the sites are at most two units apart on it. An
//! edge is about as long as the least reach is wide, so a site meets few edges however many sites
//! reach each point.

use super::{StableRandom, rounded, site};
use crate::error::Result;
use crate::model::{Instance, Network};

/// The default. With less, an edge could stray out of reach.
pub(super) const RADII: [f64; 2] = [3.0, 5.0];

pub(super) fn generate(
    count: usize,
    radii: [f64; 2],
    random: &mut StableRandom,
) -> Result<Instance> {
    let size = count as f64;
    let point = |turn: f64| on_circle(turn).map(|x| rounded(x * size / 8.0));
    let corners = ((size / (2.0 * radii[0])) as usize).max(8);
    let vertices = (0..corners).map(|corner| point(corner as f64 / corners as f64));
    let mut sites = Vec::with_capacity(count);
    for index in 0..count {
        let center = point((index as f64 + random.between([0.05, 0.95])) / size);
        let radius = rounded(random.between(radii));
        sites.push(site(index, center, radius, rounded(radius * random.between([0.5, 1.5])))?);
    }
    let mut edges: Vec<[usize; 2]> =
        (0..corners).map(|from| [from, (from + 1) % corners]).collect();
    random.shuffle(&mut edges);
    edges.iter_mut().for_each(|edge| random.shuffle(edge));
    Instance::new(Network::new(vertices, edges)?, sites)
}

/// Goes round the unit circle from 0 to 1 at a speed of 4 to 8. Sines would differ between machines.
fn on_circle(turn: f64) -> [f64; 2] {
    let along = (4.0 * turn).fract();
    let first = [1.0 - along * along, 2.0 * along].map(|x| x / (1.0 + along * along));
    (0..(4.0 * turn) as usize).fold(first, |[x, y], _| [-y, x])
}
