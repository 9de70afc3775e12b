//! The sites that a disc may move to, found by where they are.

use super::cells::Disc;
use super::tree::{KdTree, LANES, Point, square_between};
use crate::model::{Id, SiteId};
use crate::random::Random;
use crate::solver::tuning::discs::*;

/// The sites that a disc weighs in one step. The first is its own.
pub(super) const OPTIONS: usize = 16;

/// The options of a short move and of a long one. A site fills up its own lists.
pub(super) type Neighbours = [[u32; OPTIONS]; 2];

#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) id: SiteId,
    pub(super) disc: Disc,
    pub(super) cost: f32,
}

/// Sites are numbered in the order of their tree.
pub(super) struct Sites {
    pub(super) all: Vec<Site>,
    tree: KdTree,
    /// By id.
    numbers: Vec<u32>,
    largest_radius: f32,
}

impl Sites {
    pub(super) fn new(mut all: Vec<Site>) -> Self {
        let tree = KdTree::new(&mut all, |site| site.disc.center);
        let mut numbers = vec![0; all.iter().map(|site| site.id.index() + 1).max().unwrap_or(0)];
        (0..).zip(&all).for_each(|(number, site)| numbers[site.id] = number);
        let largest_radius = all.iter().map(|site| site.disc.radius).fold(0.0, f32::max);
        Self { all, tree, numbers, largest_radius }
    }

    pub(super) fn number(&self, id: SiteId) -> u32 {
        self.numbers[id]
    }

    pub(super) fn of(&self, id: SiteId) -> &Site {
        &self.all[self.number(id) as usize]
    }

    /// A few sites that lie around a point.
    pub(super) fn around(&self, point: Point) -> &[Site] {
        let (numbers, _) = self.tree.leaf_at(point);
        &self.all[numbers.start as usize..numbers.end as usize]
    }

    /// At least the sites that reach within a distance of a point.
    pub(super) fn near(&self, point: Point, distance: f32) -> impl Iterator<Item = &Site> {
        let leaves = self.tree.leaves_near(point, distance + self.largest_radius);
        leaves.into_iter().flat_map(|leaf| self.all[leaf as usize * LANES..].iter().take(LANES))
    }

    /// A site about a `distance` from a point, in a random direction.
    pub(super) fn draw(&self, point: Point, distance: f32, random: &mut Random) -> u32 {
        let offset: Point = std::array::from_fn(|_| random.fraction() as f32 - 0.5);
        let factor = distance / square_between(offset, [0.0; 3]).sqrt().max(POINT);
        let target = std::array::from_fn(|axis| point[axis] + factor * offset[axis]);
        let square = |&site: &u32| square_between(self.all[site as usize].disc.center, target);
        self.tree.leaf_at(target).0.min_by_key(|site| square(site).to_bits()).unwrap_or(0)
    }

    /// Others at all distances from the spacing of the sites up to the longest move.
    pub(super) fn neighbours(&self, site: u32, random: &mut Random) -> Neighbours {
        const COUNT: usize = 2 * (OPTIONS - 1);
        let center = self.all[site as usize].disc.center;
        let square = |other: u32| square_between(self.all[other as usize].disc.center, center);
        let spacing = (self.tree.leaf_at(center).1 / 3.0).clamp(FAR / 1e3, FAR * 0.7);
        let growth = (FAR / spacing).powf((COUNT as f32).recip());
        let distances = std::iter::successors(Some(spacing), |distance| Some(distance * growth));
        let mut others = Vec::with_capacity(COUNT);
        // Many draws find a site again, so each distance has two.
        for distance in distances.take(COUNT + 1).cycle().take(2 * COUNT) {
            let other = self.draw(center, distance, random);
            if other != site && square(other) <= FAR * FAR && !others.contains(&other) {
                others.push(other);
            }
            if others.len() == COUNT {
                break;
            }
        }
        others.sort_unstable_by_key(|&other| square(other).to_bits());
        let mut neighbours = [[site; OPTIONS]; 2];
        for (options, others) in neighbours.iter_mut().zip(others.chunks(OPTIONS - 1)) {
            options[1..=others.len()].copy_from_slice(others);
        }
        neighbours
    }
}
