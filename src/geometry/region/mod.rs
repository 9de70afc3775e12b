//! Where sites leave holes in areas and buffers.
//!
//! The ground is cut into ever smaller *cells*. In a small cell each rim, and each border of the region,
//! is a straight line but for a known error. If nothing is left of the cell once those lines have cut away what is
//! surely covered and what is surely not asked for, it has no hole. The error falls with the square of the cell's
//! size, so even three rims through one point are settled after some fifteen halvings.

mod borders;
mod cell;
mod drawing;
mod farthest;
mod layer;
mod part;
mod piece;
mod polygon;
mod rims;
mod scan;
mod segment;
#[cfg(test)]
mod tests;

pub(crate) use borders::buffer_borders;
pub(crate) use drawing::{area_of, draw_holes};
pub(crate) use layer::Reached;
pub(crate) use rims::shallow_points;
pub(crate) use scan::Scan;

use super::box_tree::{BoxTree, Cube};
use super::bubbles::{Bubble, BubbleTree};
use crate::model::{Id, Network, SiteId};
use cell::Cell;
use layer::{Layer, Seen};
use part::Part;
use polygon::Polygon;
use segment::Segment;

/// Two coordinates of the network.
pub(crate) type Place = [f64; 2];

/// A *step* is a length well above all rounding. It is so many metres on the Earth, or degrees for a reach that is
/// an area, and in the plane this share of the coordinates.
const EARTH_STEP: f64 = 1e-6;
const DEGREE_STEP: f64 = 1e-11;
const PLANE_STEP: f64 = 1e-13;

/// The solver stands in the middle of the band that `docs/method/coverage.md` allows: the region ends so many steps early.
const DEPTH: f64 = 2.0;

/// The areas and buffers of a network.
pub(crate) struct Region<'a> {
    network: &'a Network,
    step: f64,
    /// In the order of the tree.
    parts: Vec<Part>,
    tree: BubbleTree,
    /// Cells that hold all of it.
    roots: Vec<Cell>,
}

impl<'a> Region<'a> {
    /// `None` if the network has only lines and points.
    pub(crate) fn of(network: &'a Network) -> Option<Self> {
        if !network.has_region() {
            return None;
        }
        let earth = network.earth();
        let widest = network.buffers().into_iter().flatten().copied().fold(0.0, f64::max);
        let largest = network.vertices().flatten().fold(0.0, |most: f64, x| most.max(x.abs()));
        let step = earth.map_or(PLANE_STEP * (largest + widest), |_| EARTH_STEP);
        let mut parts = Vec::new();
        for segment in (0..network.segment_count()).filter(|&segment| network.buffer(segment) > 0.0)
        {
            let ends = network.segment_ends(segment).map(|end| [end[0], end[1]]);
            let width = network.buffer(segment);
            parts.extend(Segment::pieces(earth, ends).map(|segment| Part::Capsule {
                segment,
                width,
                step,
            }));
        }
        for edges in network.areas() {
            let rings = network.rings(edges).expect("the model has checked the rings");
            parts.push(Part::Polygon {
                polygon: Box::new(Polygon::new(earth, &rings)),
                width: 0.0,
                step,
            });
        }
        let cube = |(site, part): (SiteId, &Part)| Cube {
            site,
            center: part.bubble(network).center,
            half_width: 0.0,
        };
        let order = BoxTree::new(SiteId::number(&parts).map(cube).collect());
        let mut parts: Vec<Option<Part>> = parts.into_iter().map(Some).collect();
        let parts: Vec<Part> =
            order.sites().iter().filter_map(|&part| parts[part].take()).collect();
        let tree = BubbleTree::new(parts.iter().map(|part| part.bubble(network)).collect());
        Some(Self { network, step, parts, tree, roots: Cell::roots(network, widest) })
    }

    /// Whether a point is deep enough in it to be a witness.
    pub(crate) fn holds(&self, point: Place) -> bool {
        let is_on_the_map = self.network.earth().is_none() || point[1].abs() <= 90.0;
        is_on_the_map
            && self.narrowed(&Seen::default(), &self.point(point), f64::INFINITY, 1).sure > 0
    }

    /// The middles and the half widths of cells that hold all of it, each within about a `length` of its middle.
    pub(crate) fn cells(&self, length: f64) -> Vec<(Place, [f64; 2])> {
        let mut cells = Vec::new();
        let mut open: Vec<(Cell, Seen)> =
            self.roots.iter().map(|&root| (root, Seen::default())).collect();
        while let Some((cell, seen)) = open.pop() {
            let seen = self.narrowed(&seen, &cell, 0.0, 1);
            match seen.is_empty() {
                true => {}
                false if cell.frame.radius <= length => cells.push((cell.middle, cell.halves)),
                false => {
                    open.extend(self.parts_of(&cell).into_iter().map(|part| (part, seen.clone())))
                }
            }
        }
        cells
    }

    /// All of it is within this distance of some point.
    pub(crate) fn size(&self) -> f64 {
        self.tree.bubble().map_or(0.0, |bubble| bubble.outer)
    }

    fn point(&self, point: Place) -> Cell {
        Cell::new(self.network, point, [0.0; 2])
    }

    fn parts_of(&self, cell: &Cell) -> Vec<Cell> {
        cell.parts(self.network, self.least_half())
    }

    /// A cell of this half width is far smaller than any step.
    fn least_half(&self) -> f64 {
        self.network.earth().map_or(self.step, |_| DEGREE_STEP) / 16.0
    }
}

impl Layer for Region<'_> {
    fn tree(&self) -> &BubbleTree {
        &self.tree
    }

    fn parts(&self, place: u32) -> &[Part] {
        std::slice::from_ref(&self.parts[place as usize])
    }

    fn steps(&self) -> f64 {
        -DEPTH
    }

    fn step(&self) -> f64 {
        self.step
    }
}

/// Whether some of a cell may be in a bubble.
fn may_meet(bubble: &Bubble, cell: &Cell) -> bool {
    bubble.settles(cell.frame.point, cell.frame.radius) != Some(false)
}
