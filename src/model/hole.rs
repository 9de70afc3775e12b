//! Ground that too few sites reach.

use super::Spot;

/// A connected part of the areas and buffers of a [`Network`](crate::Network) that is left uncovered.
///
/// That there is a hole is exact. Its outline and its area are approximate, to about a thousandth of a radius.
#[derive(Clone, Debug, PartialEq)]
pub struct Hole {
    pub(crate) rings: Vec<Vec<[f64; 2]>>,
    pub(crate) area: f64,
    pub(crate) point: [f64; 2],
    pub(crate) winds: Vec<usize>,
    pub(crate) reached_by: usize,
    pub(crate) nearest: Option<Spot>,
}

impl Hole {
    /// Its outline, anticlockwise, and then those of the covered islands in it, clockwise. The last corner of a
    /// ring is joined to the first. On the Earth a hole that crosses the antimeridian is two.
    pub fn rings(&self) -> &[Vec<[f64; 2]>] {
        &self.rings
    }

    /// In square metres on the Earth, and in square coordinate units otherwise.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// A point of it that is surely uncovered.
    pub fn point(&self) -> [f64; 2] {
        self.point
    }

    /// The [winds](crate::Instance::winds) in which some part of it opens, by their index. Empty in still air.
    pub fn winds(&self) -> &[usize] {
        &self.winds
    }

    /// The fewest sites that were found to reach a point of it. That is more than none only where a
    /// [backup](crate::questions::backup) asks for more than one.
    pub fn reached_by(&self) -> usize {
        self.reached_by
    }

    /// In an [audit](crate::questions::audit), its [point](Self::point) with the site that is nearest to that.
    pub fn nearest(&self) -> Option<&Spot> {
        self.nearest.as_ref()
    }
}
