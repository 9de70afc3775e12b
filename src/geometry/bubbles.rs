//! Telling most sites that reach a place from those that do not by a distance alone, many at a time.

use std::ops::{ControlFlow, Range};

use super::box_tree::Point;
use super::geodesic::{LEAST_RADIUS, dot, minus};
use crate::model::Network;

/// Sites that are looked at one by one.
const LEAF: usize = 8;

/// A bubble's radii differ from a reach's by this share, and on the Earth by this many metres more.
/// That is far above all tolerance and rounding.
const SHARE: f64 = 1e-6;
const METRES: f64 = 1e-5;

/// Two radii around a place in the index. A site, or each of several, surely reaches what is nearer than
/// `inner`, and surely nothing that is farther than `outer`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bubble {
    pub(crate) center: Point,
    pub(crate) inner: f64,
    pub(crate) outer: f64,
}

impl Bubble {
    /// That of a ball. On the Earth a chord is no longer than its geodesic, and no shorter than that of
    /// the tightest bend.
    pub(super) fn of_ball(network: &Network, center: Point, radius: f64) -> Self {
        let (chord, margin) = match network.earth() {
            Some(_) => {
                let half_angle = (radius / (2.0 * LEAST_RADIUS)).min(1.0);
                (2.0 * LEAST_RADIUS * half_angle.sin(), METRES)
            }
            None if network.dimension() <= center.len() => (radius, 0.0),
            None => (0.0, 0.0),
        };
        let inner = chord * (1.0 - SHARE) - margin;
        Self { center, inner, outer: radius * (1.0 + SHARE) + margin }
    }

    /// The same, if the centre or the rim may be this far off.
    pub(super) fn blurred(self, error: f64) -> Self {
        Self { inner: self.inner - error, outer: self.outer + error, ..self }
    }

    /// Whether its radii differ by less than this share.
    pub(crate) fn is_tight(&self, share: f64) -> bool {
        self.inner >= (1.0 - share) * self.outer && self.outer.is_finite()
    }

    /// The shares of a chord between which it is within the outer radius.
    #[inline]
    pub(super) fn outer_range(&self, [start, end]: [Point; 2]) -> Option<[f64; 2]> {
        let along = minus(end, start);
        let offset = minus(self.center, start);
        let square = dot(along, along);
        if square < f64::MIN_POSITIVE {
            return Some([0.0, 1.0]);
        }
        let foot = dot(offset, along) / square;
        let across = minus(offset, along.map(|x| foot * x));
        let half = ((self.outer * self.outer - dot(across, across)) / square).sqrt();
        (half > 0.0).then(|| [foot - half, foot + half].map(|share| share.clamp(0.0, 1.0)))
    }

    /// Whether all points within `spread` of this one are reached, or none, if the distance settles that.
    #[inline]
    pub(super) fn settles(&self, point: Point, spread: f64) -> Option<bool> {
        let distance = self.distance_to(point);
        let is_inside = distance + spread < self.inner;
        (is_inside || distance - spread > self.outer).then_some(is_inside)
    }

    #[inline]
    pub(super) fn distance_to(&self, point: Point) -> f64 {
        let offset = minus(point, self.center);
        dot(offset, offset).sqrt()
    }

    /// One that holds for each of some others.
    fn of_all(bubbles: &[Self]) -> Self {
        let share = (bubbles.len() as f64).recip();
        let mean = |axis: usize| bubbles.iter().map(|bubble| share * bubble.center[axis]).sum();
        let mut all = Self { center: std::array::from_fn(mean), inner: f64::MAX, outer: 0.0 };
        for bubble in bubbles {
            let own = bubble.blurred(bubble.distance_to(all.center) * (1.0 + SHARE));
            all.inner = all.inner.min(own.inner);
            all.outer = all.outer.max(own.outer);
        }
        all
    }
}

struct Node {
    bubble: Bubble,
    places: Range<u32>,
    /// The first node outside this subtree. Its first child is the next node.
    skip: u32,
}

/// The bubbles of sites in an order in which neighbours are near, and of ever smaller halves of them.
pub(super) struct BubbleTree {
    pub(super) bubbles: Vec<Bubble>,
    nodes: Vec<Node>,
}

impl BubbleTree {
    pub(super) fn new(bubbles: Vec<Bubble>) -> Self {
        let mut nodes = Vec::new();
        if !bubbles.is_empty() {
            build(&bubbles, 0, &mut nodes);
        }
        Self { bubbles, nodes }
    }

    /// One that holds for each, unless there are none.
    pub(super) fn bubble(&self) -> Option<&Bubble> {
        self.nodes.first().map(|root| &root.bubble)
    }

    /// Visits, in order, the places of the sites that may reach within `spread` of a point, and says
    /// whether they surely reach all of that. `own` may settle a site that its bubble leaves in doubt.
    #[inline]
    pub(super) fn around(
        &self,
        point: Point,
        spread: f64,
        own: impl Fn(u32) -> Option<bool>,
        mut visit: impl FnMut(Range<u32>, bool),
    ) {
        let _ = self.try_around(point, spread, own, |places, is_sure| {
            visit(places, is_sure);
            ControlFlow::Continue(())
        });
    }

    /// The same, until a visit breaks off.
    #[inline]
    pub(super) fn try_around(
        &self,
        point: Point,
        spread: f64,
        own: impl Fn(u32) -> Option<bool>,
        mut visit: impl FnMut(Range<u32>, bool) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut index = 0;
        while let Some(node) = self.nodes.get(index) {
            let verdict = node.bubble.settles(point, spread);
            if verdict == Some(true) {
                visit(node.places.clone(), true)?;
            } else if verdict.is_none() && node.places.len() <= LEAF {
                for place in node.places.clone() {
                    let bubble = &self.bubbles[place as usize];
                    let verdict = bubble.settles(point, spread).or_else(|| own(place));
                    if verdict != Some(false) {
                        visit(place..place + 1, verdict.is_some())?;
                    }
                }
            }
            index = if verdict.is_some() { node.skip as usize } else { index + 1 };
        }
        ControlFlow::Continue(())
    }
}

fn build(bubbles: &[Bubble], first: usize, nodes: &mut Vec<Node>) {
    let index = nodes.len();
    let places = first as u32..(first + bubbles.len()) as u32;
    nodes.push(Node { bubble: Bubble::of_all(bubbles), places, skip: 0 });
    if bubbles.len() > LEAF {
        let (left, right) = bubbles.split_at(bubbles.len() / 2);
        build(left, first, nodes);
        build(right, first + left.len(), nodes);
    }
    nodes[index].skip = nodes.len() as u32;
}
