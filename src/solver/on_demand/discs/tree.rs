//! A k-d tree in single precision, whose leaves hold one vector register of items.

use std::ops::Range;

/// The items of a leaf. All but the last are full.
pub(super) const LANES: usize = 8;

pub(super) type Point = [f32; 3];

#[inline(always)]
pub(super) fn square_between(a: Point, b: Point) -> f32 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum()
}

struct Node {
    corners: [Point; 2],
    items: Range<u32>,
    /// The first node outside this subtree. Its first child is the next node.
    skip: u32,
    /// Its second child begins at this coordinate on this axis.
    axis: u8,
    cut: f32,
}

pub(super) struct KdTree(Vec<Node>);

impl KdTree {
    /// Sorts the items, which must not be none, into the tree's order.
    pub(super) fn new<T>(items: &mut [T], point: impl Fn(&T) -> Point + Copy) -> Self {
        let mut tree = Self(Vec::new());
        tree.build(items, 0, point);
        tree
    }

    fn build<T>(&mut self, items: &mut [T], first: usize, point: impl Fn(&T) -> Point + Copy) {
        let [mut low, mut high] = [[f32::MAX; 3], [f32::MIN; 3]];
        for point in items.iter().map(point) {
            low = std::array::from_fn(|axis| low[axis].min(point[axis]));
            high = std::array::from_fn(|axis| high[axis].max(point[axis]));
        }
        let width = |axis: usize| high[axis] - low[axis];
        let axis = (1..3).fold(0, |best, axis| if width(axis) > width(best) { axis } else { best });
        let index = self.0.len();
        let range = first as u32..(first + items.len()) as u32;
        self.0.push(Node {
            corners: [low, high],
            items: range,
            skip: 0,
            axis: axis as u8,
            cut: 0.0,
        });
        if items.len() > LANES {
            let half = items.len().div_ceil(2 * LANES) * LANES;
            items.select_nth_unstable_by(half, |a, b| point(a)[axis].total_cmp(&point(b)[axis]));
            self.0[index].cut = point(&items[half])[axis];
            let (left, right) = items.split_at_mut(half);
            self.build(left, first, point);
            self.build(right, first + half, point);
        }
        self.0[index].skip = self.0.len() as u32;
    }

    /// The items of the leaf in whose cell a point lies, and that leaf's diameter.
    pub(super) fn leaf_at(&self, point: Point) -> (Range<u32>, f32) {
        let mut index = 0;
        loop {
            let Node { corners: [low, high], items, axis, cut, .. } = &self.0[index];
            if items.len() <= LANES {
                return (items.clone(), square_between(*low, *high).sqrt());
            }
            let is_first = point[usize::from(*axis)] < *cut;
            index = if is_first { index + 1 } else { self.0[index + 1].skip as usize };
        }
    }

    /// The leaves that come within a distance of a point. Leaf `i` begins with item `i × LANES`.
    pub(super) fn leaves_near(&self, point: Point, distance: f32) -> Vec<u32> {
        let mut leaves = Vec::new();
        let mut index = 0;
        while let Some(Node { corners: [low, high], items, skip, .. }) = self.0.get(index) {
            let nearest = std::array::from_fn(|axis| point[axis].max(low[axis]).min(high[axis]));
            let is_near = square_between(nearest, point) <= distance * distance;
            leaves.extend((is_near && items.len() <= LANES).then_some(items.start / LANES as u32));
            index = if is_near { index + 1 } else { *skip as usize };
        }
        leaves
    }
}
