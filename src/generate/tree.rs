//! A tree whose reaches are fork-free.
//!
//! The tree grows on a square lattice with degrees of at most three, and the sites lie on its edges.
//! Edges meet at right angles or straight on, so a reach passes to another edge only through their
//! common vertex, and it is too small to hold two junctions. At one junction a fork would need each
//! of two reaches to go further than the other along two arms, and there are only three.

use std::collections::HashSet;

use super::{StableRandom, rounded, site};
use crate::error::Result;
use crate::model::{Instance, Network};

const EDGE_LENGTH: f64 = 10.0;
const SITES_AN_EDGE: usize = 8;

/// Less than half an edge.
const LARGEST_RADIUS: f64 = 0.49 * EDGE_LENGTH;

/// The edges of the first junction, which even the smallest tree has.
const ARMS: usize = 3;

const STEPS: [[i32; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

pub(super) fn generate(count: usize, random: &mut StableRandom) -> Result<Instance> {
    let (cells, edges) = grow((count / SITES_AN_EDGE).max(ARMS), random);
    let vertices: Vec<[f64; 2]> =
        cells.iter().map(|cell| cell.map(|x| f64::from(x) * EDGE_LENGTH)).collect();
    let mut sites = Vec::with_capacity(count);
    // It takes two sites to cover an edge. With fewer, one large reach covers the only junction's arms.
    if count < 2 * ARMS {
        sites.push(site(0, vertices[0], EDGE_LENGTH, EDGE_LENGTH)?);
    }
    let spread = count - sites.len();
    for (index, edge) in edges.iter().enumerate() {
        let [start, end] = edge.map(|vertex| vertices[vertex]);
        let slots = spread / edges.len() + usize::from(index < spread % edges.len());
        for slot in 0..slots {
            let at = (slot as f64 + random.between([0.25, 0.75])) / slots as f64;
            let center = [0, 1].map(|axis| rounded(start[axis] + at * (end[axis] - start[axis])));
            // Each site covers its own slot, whose far end is at most three quarters of a slot away.
            let least = 0.8 * EDGE_LENGTH / slots.max(2) as f64;
            let radius = rounded(random.between([least, LARGEST_RADIUS]));
            let cost = rounded(radius * random.between([0.5, 1.5]));
            sites.push(site(sites.len(), center, radius, cost)?);
        }
    }
    Instance::new(Network::new(vertices, edges)?, sites)
}

/// A random tree of `size` edges on the lattice, which starts with a junction at the origin.
fn grow(size: usize, random: &mut StableRandom) -> (Vec<[i32; 2]>, Vec<[usize; 2]>) {
    let mut cells = vec![[0, 0]];
    let mut degrees = vec![0];
    let mut edges = Vec::new();
    let mut taken = HashSet::from([[0, 0]]);
    let mut buds: Vec<(usize, [i32; 2])> = STEPS[..ARMS].iter().map(|&step| (0, step)).collect();
    // The buds never run out: the cell furthest up and to the right has two free neighbours.
    while edges.len() < size && !buds.is_empty() {
        let next = if edges.len() < ARMS { edges.len() } else { random.below(buds.len()) };
        let (parent, cell) = if edges.len() < ARMS { buds[next] } else { buds.swap_remove(next) };
        if degrees[parent] < ARMS && taken.insert(cell) {
            buds.extend(STEPS.map(|step| (cells.len(), [cell[0] + step[0], cell[1] + step[1]])));
            edges.push([parent, cells.len()]);
            cells.push(cell);
            degrees.push(1);
            degrees[parent] += 1;
        }
    }
    (cells, edges)
}
