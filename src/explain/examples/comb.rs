//! Any set-cover instance as subtrees of a tree in the unit grid, whose degrees are at most 3.
//!
//! The comb has a tooth for each element. A set's reach is the convex hull of the spine and of its
//! elements' teeth. The tips lie on a strictly concave arc, so the hull holds no other tip, and the
//! tips' rows are the instance.

use crate::error::Result;
use crate::model::{Instance, Network, Reach, Site};

const ELEMENTS: usize = 5;
const SETS: [&[usize]; 6] = [&[0, 1], &[0, 2, 3], &[1, 2], &[1, 3, 4], &[2, 4], &[0, 4]];

/// Steps of the spine from one tooth to the next.
const SPACING: usize = 2;

/// How far a reach goes past the ends of the spine, and below it.
const MARGIN: f64 = 0.5;

fn height(element: usize) -> usize {
    2 + element * (ELEMENTS - 1 - element)
}

pub(super) fn comb() -> Result<Instance> {
    let length = SPACING * (ELEMENTS - 1);
    let mut vertices: Vec<[usize; 2]> = (0..=length).map(|x| [x, 0]).collect();
    let mut edges: Vec<[usize; 2]> = (0..length).map(|x| [x, x + 1]).collect();
    for element in 0..ELEMENTS {
        let x = SPACING * element;
        for y in 1..=height(element) {
            edges.push([if y == 1 { x } else { vertices.len() - 1 }, vertices.len()]);
            vertices.push([x, y]);
        }
    }
    let network = Network::new(vertices.iter().map(|at| at.map(|x| x as f64)), edges)?;
    let sites = (1..).zip(SETS).map(|(number, set)| site(number, set, length as f64));
    Instance::new(network, sites.collect::<Result<Vec<_>>>()?)
}

/// The sites stand in a row just above the spine, within every reach.
fn site(number: usize, set: &[usize], length: f64) -> Result<Site> {
    let tips = set.iter().map(|&element| [SPACING * element, height(element)].map(|x| x as f64));
    let base = [[length + MARGIN, 0.0], [length / 2.0, -MARGIN], [-MARGIN, 0.0]];
    let corners: Vec<[f64; 2]> = tips.chain(base).collect();
    let center = [number as f64 + 0.5, MARGIN];
    let reach = Reach::polygon(corners.iter().map(|[x, y]| [x - center[0], y - center[1]]))?;
    Site::with_reach(format!("s{number}"), center, reach)
}
