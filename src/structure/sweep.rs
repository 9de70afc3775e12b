//! Covering a line of points by intervals, as a shortest path.
//!
//! Node `k` stands for "the points before `k` are covered". A site is an arc from the start of its
//! interval to the end, and a step back is free, so the distance to node `k + 1` is the least
//! `distance(start) + cost` over the intervals that hold point `k`. One sweep finds all distances
//! without building a graph, and their differences are a dual solution.

use std::collections::BTreeMap;
use std::ops::Range;

use super::fixed_point::{Amount, Scale};
use super::is_due_at;
use crate::control::Stop;

/// Points in a row that a site reaches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    pub(super) start: u32,
    pub(super) end: u32,
    pub(super) site: u32,
    pub(super) cost: Amount,
}

/// Which of the intervals that give the same distance is taken.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ties {
    Earliest,
    /// Far fewer are then kept in the running, where many cost the same.
    Furthest,
}

/// From the point `from` to its end, an interval gives the least distance.
#[derive(Clone, Copy)]
struct Stride {
    from: u32,
    distance: Amount,
    interval: Interval,
}

/// The distances along a line.
pub(super) struct Distances(Vec<Stride>);

/// Orders intervals by their starts, and gives them their sites' costs as amounts. `None` if one of the
/// `points` lies in none, or if stopped.
pub(super) fn price(
    line: &mut [Interval],
    points: Range<u32>,
    costs: &[f64],
    stop: &Stop,
) -> Option<Scale> {
    line.sort_unstable_by_key(|interval| (interval.start, interval.site));
    // Costs are not negative, so they order as their bits do.
    line.iter_mut().for_each(|it| it.cost = costs[it.site as usize].to_bits().into());
    let dearest = sweep(line.iter().copied(), points, Ties::Furthest, stop, Amount::max)?.total();
    let scale = Scale::new(f64::from_bits(dearest as u64));
    line.iter_mut().for_each(|it| it.cost = scale.amount(f64::from_bits(it.cost as u64)));
    Some(scale)
}

fn sweep(
    line: impl Iterator<Item = Interval>,
    points: Range<u32>,
    ties: Ties,
    stop: &Stop,
    add: impl Fn(Amount, Amount) -> Amount,
) -> Option<Distances> {
    let mut waiting = line.peekable();
    let mut arrived = Vec::new();
    // By their ends. One that ends later has a higher rank, or it would have driven the other out.
    let mut open: BTreeMap<u32, ((Amount, u32, u32), Interval)> = BTreeMap::new();
    let mut strides = Vec::new();
    let (mut from, mut distance) = (points.start, 0);
    while from < points.end {
        if is_due_at(strides.len(), stop) {
            return None;
        }
        arrived.extend(std::iter::from_fn(|| waiting.next_if(|next| next.start <= from)));
        for new in arrived.drain(..).rev().filter(|new| new.end > from) {
            let rank = match ties {
                Ties::Earliest => (add(distance, new.cost), new.start, new.site),
                Ties::Furthest => (add(distance, new.cost), 0, 0),
            };
            if open.range(new.end..).next().is_some_and(|(_, later)| later.0 <= rank) {
                continue;
            }
            while let Some((&end, earlier)) = open.range(..new.end).next_back()
                && earlier.0 >= rank
            {
                open.remove(&end);
            }
            open.insert(new.end, (rank, new));
        }
        let (end, ((least, ..), interval)) = open.pop_first()?;
        strides.push(Stride { from, distance: least, interval });
        (from, distance) = (end, least);
    }
    Some(Distances(strides))
}

impl Distances {
    /// The intervals come in the order of their starts. `None` if a point lies in none, or if stopped.
    pub(super) fn new(
        line: impl Iterator<Item = Interval>,
        points: Range<u32>,
        ties: Ties,
        stop: &Stop,
    ) -> Option<Self> {
        sweep(line, points, ties, stop, Amount::saturating_add)
    }

    /// The least cost of covering all points.
    pub(super) fn total(&self) -> Amount {
        self.0.last().map_or(0, |stride| stride.distance)
    }

    /// The least cost of covering the points before this one.
    pub(super) fn before(&self, point: u32) -> Amount {
        self.stride_before(point).map_or(0, |stride| stride.distance)
    }

    /// A cheapest cover, from its last interval to its first.
    pub(super) fn chain(&self) -> impl Iterator<Item = Interval> {
        let strides =
            std::iter::successors(self.0.last(), |s| self.stride_before(s.interval.start));
        strides.map(|stride| stride.interval)
    }

    /// The points at which the distance rises on its way up to `most`, and by how much.
    pub(super) fn rises(&self, most: Amount) -> impl Iterator<Item = (u32, Amount)> {
        let mut reached = 0;
        self.0.iter().filter_map(move |stride| {
            let rise = stride.distance.min(most) - reached;
            reached += rise;
            (rise > 0).then_some((stride.from, rise))
        })
    }

    fn stride_before(&self, point: u32) -> Option<&Stride> {
        self.0[..self.0.partition_point(|stride| stride.from < point)].last()
    }
}
