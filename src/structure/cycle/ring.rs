//! Covering a ring of points by arcs, as the best of a few shortest paths.
//!
//! The ring is cut open at the *seam*, the point that the fewest sites reach. Each of those sites then
//! has a *head* at the start of the line and a *tail* at its end. A cover holds one of them. Take the one
//! whose tail is longest: the rest is a shortest path from its head to its tail.
//!
//! Two things keep the paths few, and so the proof short, however many sites reach the seam.
//! - Shortest paths tend to merge. Then the rises of a second lap are a dual for the whole ring, and no
//!   branch is needed.
//! - One path bounds a whole group of sites, by lending each the longest tail among them. A group is
//!   halved only if that bound falls short.
//!
//! At worst there are two paths for each site at the seam. That takes a short loop with costs in proportion to
//! the reaches, where all chains cost nearly the same.

use std::ops::Range;

use super::arcs::Arc;
use crate::certificate::Dual;
use crate::control::Stop;
use crate::structure::fixed_point::{Amount, Scale};
use crate::structure::sweep::{Distances, Interval, Ties, price};

/// The place of the seam on the line. The place before it stands for "a site of the group is chosen".
const SEAM: u32 = 1;

/// A row's number and its value in a dual.
const BYTES_A_VALUE: usize = 12;

/// A site that reaches the seam.
#[derive(Clone, Copy)]
struct Crossing {
    head: Interval,
    /// Where its tail starts. Without one, that is the end of the line.
    tail: u32,
}

pub(super) struct Ring<'a> {
    /// The seam's number among the points.
    pub(super) seam: u32,
    end: u32,
    line: Vec<Interval>,
    /// The longest tail first.
    crossings: Vec<Crossing>,
    scale: Scale,
    stop: &'a Stop,
}

/// A bound for the covers that hold one of a group of sites, and none of an earlier group.
pub(super) struct Leaf {
    pub(super) sites: Vec<u32>,
    /// The dual's value on the row of those sites, and the rest of it on the points.
    pub(super) price: f64,
    pub(super) dual: Dual,
}

impl<'a> Ring<'a> {
    /// `None` if one of the `count` points lies in no arc, or if stopped.
    pub(super) fn new(arcs: &[Arc], count: u32, costs: &[f64], stop: &'a Stop) -> Option<Self> {
        let seam = least_reached(arcs, count)?;
        let end = SEAM + count;
        let mut line = Vec::with_capacity(arcs.len());
        let mut crossings = Vec::new();
        for (site, arc) in (0..).zip(arcs).filter(|(_, arc)| arc.length > 0) {
            let is_whole = arc.length == count;
            let start = SEAM + if is_whole { 0 } else { (arc.start + count - seam) % count };
            let own = Interval { start, end: end.min(start + arc.length), site, cost: 0 };
            line.push(own);
            if start == SEAM {
                crossings.push(Crossing { head: own, tail: end });
            } else if start + arc.length > end {
                let head = Interval { start: SEAM, end: start + arc.length - count, ..own };
                line.push(head);
                crossings.push(Crossing { head, tail: start });
            }
        }
        let scale = price(&mut line, SEAM..end, costs, stop)?;
        crossings
            .iter_mut()
            .for_each(|it| it.head.cost = scale.amount(costs[it.head.site as usize]));
        crossings.sort_by_key(|it| (it.head.end < end, it.tail));
        Some(Self { seam, end, line, crossings, scale, stop })
    }

    /// The sites that reach the seam.
    pub(super) fn sites(&self) -> impl ExactSizeIterator<Item = u32> {
        self.crossings.iter().map(|crossing| crossing.head.site)
    }

    /// The cheapest chain from the head of one of [`sites`](Self::sites), given by its place, to its tail.
    pub(super) fn chain_of(&self, index: usize) -> Option<Vec<u32>> {
        Some(sites_of(&self.path(index..index + 1)?))
    }

    /// The cheapest cover and the leaves of its proof. In the last leaf, the seam's own row stands for
    /// the group. They take their bytes from `room`, and are of no use if that runs out.
    pub(super) fn solve(&self, room: &mut usize) -> Option<(Vec<u32>, Vec<Leaf>)> {
        let (lap, bound) = self.second_lap()?;
        let likely = lap.chain().last()?.site;
        let likely = self.sites().position(|site| site == likely)?;
        let first = self.path(likely..likely + 1)?;
        let (mut cover, mut best) = (sites_of(&first), first.total());
        if bound >= best {
            return Some((cover, vec![self.leaf(0..0, &lap, Amount::MAX)]));
        }
        // A free site may as well be chosen, so no later one has the longest tail.
        let free = self.crossings.iter().position(|crossing| crossing.head.cost == 0);
        let all = 0..free.map_or(self.crossings.len(), |free| free + 1);
        let mut groups = vec![all];
        let mut leaves = Vec::new();
        while let Some(group) = groups.pop() {
            let path = self.path(group.clone())?;
            if path.total() < best {
                if !self.closes(group.clone(), &path) {
                    let middle = group.start.midpoint(group.end);
                    groups.extend([middle..group.end, group.start..middle]);
                    continue;
                }
                (cover, best) = (sites_of(&path), path.total());
            }
            let leaf = self.leaf(group, &path, best);
            *room = room.saturating_sub(BYTES_A_VALUE * leaf.dual.rows.len());
            leaves.extend((*room > 0).then_some(leaf));
        }
        Some((cover, leaves))
    }

    /// The distances when each head is credited with what its tail was worth in a first lap, and the
    /// bound that their rises prove.
    fn second_lap(&self) -> Option<(Distances, Amount)> {
        let lap = |line| Distances::new(line, SEAM..self.end, Ties::Furthest, self.stop);
        let worth = |lap: &Distances, tail| lap.total() - lap.before(tail);
        let heads = |first: Option<&Distances>| -> Vec<Interval> {
            let credit = |tail| first.map_or(0, |first| worth(first, tail));
            let head =
                |&Crossing { head, tail }| Interval { cost: head.cost - credit(tail), ..head };
            self.crossings.iter().map(head).collect()
        };
        let rest = self.line[self.crossings.len()..].iter().copied();
        let first = lap(heads(None).into_iter().chain(rest.clone()))?;
        let second = lap(heads(Some(&first)).into_iter().chain(rest))?;
        let excess =
            |it: &Crossing| second.before(it.head.end) + worth(&second, it.tail) - it.head.cost;
        let excesses = self.crossings.iter().map(|crossing| excess(crossing).max(0));
        let bound = excesses.fold(second.total(), Amount::saturating_sub);
        Some((second, bound))
    }

    /// The shortest path from any head of a group to the longest of its tails.
    fn path(&self, group: Range<usize>) -> Option<Distances> {
        let group = &self.crossings[group];
        let end = if group[0].head.end == self.end { SEAM } else { group[0].tail };
        let heads = group.iter().map(|crossing| Interval { start: 0, ..crossing.head });
        Distances::new(heads.chain(self.line.iter().copied()), 0..end, Ties::Furthest, self.stop)
    }

    /// Whether a group's path gets to the tail of the site that it starts with.
    fn closes(&self, group: Range<usize>, path: &Distances) -> bool {
        let ends = path.chain().last().zip(path.chain().next());
        ends.is_some_and(|(first, last)| {
            self.crossings[group].iter().any(|it| it.head.site == first.site && it.tail <= last.end)
        })
    }

    fn leaf(&self, group: Range<usize>, path: &Distances, most: Amount) -> Leaf {
        let point = |place: u32| (self.seam + place - SEAM) % (self.end - SEAM);
        let rises = path.rises(most).filter(|&(place, _)| place >= SEAM);
        Leaf {
            sites: self.crossings[group].iter().map(|crossing| crossing.head.site).collect(),
            price: self.scale.cost(path.before(SEAM).min(most)),
            dual: self.scale.dual(rises.map(|(place, rise)| (point(place), rise))),
        }
    }
}

/// In the order of the path.
fn sites_of(path: &Distances) -> Vec<u32> {
    let mut sites: Vec<u32> = path.chain().map(|interval| interval.site).collect();
    sites.reverse();
    sites
}

/// The first of the points that lie in the fewest arcs.
fn least_reached(arcs: &[Arc], count: u32) -> Option<u32> {
    let mut changes = vec![0i32; count as usize];
    for arc in arcs.iter().filter(|arc| arc.length > 0) {
        changes[arc.start as usize] += 1;
        changes[((arc.start + arc.length) % count) as usize] -= 1;
    }
    // These are the depths less that of the last point.
    let depths = changes.iter().scan(0, |depth, change| {
        *depth += change;
        Some(*depth)
    });
    depths.zip(0..).min().map(|(_, point)| point)
}
