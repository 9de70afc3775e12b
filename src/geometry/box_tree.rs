//! A spatial index of cubes, queried by segments.
//!
//! It always halves the longest axis, so sites strung along one line index as well as sites spread
//! over a plane, and it follows a diagonal segment instead of the segment's bounding box. On the
//! generated paths and grids it builds and answers two to three times as fast as `rstar`.

use crate::model::{Id, SiteId};
use fixedbitset::FixedBitSet;

/// Sites a leaf: scanning this many is cheaper than descending further.
const LEAF: usize = 8;

/// Points with more coordinates are indexed by the first three.
pub(crate) type Point = [f64; 3];

pub(super) fn project(point: &[f64]) -> Point {
    std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0))
}

pub(super) struct Cube {
    pub(super) site: SiteId,
    pub(super) center: Point,
    pub(super) half_width: f64,
}

struct Node {
    low: Point,
    high: Point,
    /// A leaf's cubes; empty for an inner node, whose first child is the next node.
    cubes: std::ops::Range<u32>,
    /// The first node outside this subtree.
    skip: u32,
}

pub(super) struct BoxTree {
    nodes: Vec<Node>,
    sites: Vec<SiteId>,
}

/// Some of a tree's sites, which a query finds without looking at the others.
pub(crate) struct Selection {
    sites: FixedBitSet,
    /// The nodes that hold any, and the leaf of each site.
    nodes: FixedBitSet,
    leaves: Vec<u32>,
}

impl Selection {
    pub(crate) fn has(&self, site: SiteId) -> bool {
        self.sites[site]
    }

    /// Ascending.
    pub(crate) fn sites(&self) -> Vec<SiteId> {
        self.sites.ones().map(SiteId::new).collect()
    }
}

impl BoxTree {
    pub(super) fn new(mut cubes: Vec<Cube>) -> Self {
        let mut nodes = Vec::new();
        if !cubes.is_empty() {
            build(&mut cubes, 0, &mut nodes);
        }
        Self { nodes, sites: cubes.iter().map(|cube| cube.site).collect() }
    }

    /// Leaf by leaf.
    pub(super) fn sites(&self) -> &[SiteId] {
        &self.sites
    }

    /// No site of an instance with so many is selected yet.
    pub(super) fn selection(&self, site_count: usize) -> Selection {
        let mut leaves = vec![0; site_count];
        for (index, node) in (0..).zip(&self.nodes) {
            self.sites_in(node).iter().for_each(|&site| leaves[site] = index);
        }
        Selection {
            sites: FixedBitSet::with_capacity(site_count),
            nodes: FixedBitSet::with_capacity(self.nodes.len()),
            leaves,
        }
    }

    /// Selects one of its sites.
    pub(super) fn select(&self, selection: &mut Selection, site: SiteId) {
        let leaf = selection.leaves[site] as usize;
        let mut index = 0;
        while index != leaf {
            selection.nodes.insert(index);
            let second = self.nodes[index + 1].skip as usize;
            index = if leaf < second { index + 1 } else { second };
        }
        selection.nodes.insert(leaf);
        selection.sites.insert(site.index());
    }

    fn sites_in(&self, leaf: &Node) -> &[SiteId] {
        &self.sites[leaf.cubes.start as usize..leaf.cubes.end as usize]
    }

    /// Appends the sites, or those `among` a selection, whose cube may come within `margin` of the segment.
    pub(super) fn query(
        &self,
        [start, end]: [Point; 2],
        margin: f64,
        among: Option<&Selection>,
        found: &mut Vec<SiteId>,
    ) {
        let per_step: Point = std::array::from_fn(|axis| 1.0 / (end[axis] - start[axis]));
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            let mut from = 0.0f64;
            let mut to = 1.0f64;
            for axis in 0..3 {
                let low = node.low[axis] - start[axis] - margin;
                let high = node.high[axis] - start[axis] + margin;
                if per_step[axis].is_finite() {
                    let a = low * per_step[axis];
                    let b = high * per_step[axis];
                    from = from.max(a.min(b));
                    to = to.min(a.max(b));
                } else if low > 0.0 || high < 0.0 {
                    to = -1.0;
                }
            }
            if from > to + 8.0 * f64::EPSILON || among.is_some_and(|among| !among.nodes[index]) {
                index = node.skip as usize;
                continue;
            }
            match among {
                Some(among) => {
                    found.extend(self.sites_in(node).iter().filter(|&&site| among.has(site)))
                }
                None => found.extend_from_slice(self.sites_in(node)),
            }
            index += 1;
        }
    }
}

fn bounds(cubes: &[Cube], half_width: impl Fn(&Cube) -> f64) -> (Point, Point) {
    let mut low = [f64::INFINITY; 3];
    let mut high = [f64::NEG_INFINITY; 3];
    for cube in cubes {
        for axis in 0..3 {
            low[axis] = low[axis].min(cube.center[axis] - half_width(cube));
            high[axis] = high[axis].max(cube.center[axis] + half_width(cube));
        }
    }
    (low.map(f64::next_down), high.map(f64::next_up))
}

fn build(cubes: &mut [Cube], first: usize, nodes: &mut Vec<Node>) {
    let index = nodes.len();
    if cubes.len() <= LEAF {
        let (low, high) = bounds(cubes, |cube| cube.half_width);
        nodes.push(Node {
            low,
            high,
            cubes: first as u32..(first + cubes.len()) as u32,
            skip: index as u32 + 1,
        });
        return;
    }
    let (low, high) = bounds(cubes, |_| 0.0);
    nodes.push(Node { low, high, cubes: 0..0, skip: 0 });
    let width = |axis: usize| high[axis] - low[axis];
    let axis = (0..3).fold(0, |best, axis| if width(axis) > width(best) { axis } else { best });
    let half = cubes.len() / 2;
    cubes.select_nth_unstable_by(half, |a, b| a.center[axis].total_cmp(&b.center[axis]));
    build(&mut cubes[..half], first, nodes);
    let second = nodes.len();
    build(&mut cubes[half..], first + half, nodes);
    nodes[index].low =
        std::array::from_fn(|axis| nodes[index + 1].low[axis].min(nodes[second].low[axis]));
    nodes[index].high =
        std::array::from_fn(|axis| nodes[index + 1].high[axis].max(nodes[second].high[axis]));
    nodes[index].skip = nodes.len() as u32;
}
