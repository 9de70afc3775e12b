//! The lines in short *cells*, eight at a time, and what discs leave of them.
//!
//! A cell is short beside a disc, so a disc that meets it nearly always holds one of its ends, and counts only
//! if it does. What the discs leave of a cell is then one range for each disc that it needs. Positions along
//! a cell are distances from its middle.

use super::tree::{LANES, Point, square_between};
use crate::solver::tuning::discs::*;

pub(super) type Lanes = [f32; LANES];

/// For each cell, how far a disc reaches from the first end, and from where it reaches the second.
pub(super) type Reached = [Lanes; 2];

pub(super) const NOTHING: Reached = [[f32::MIN; LANES], [f32::MAX; LANES]];

#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub(super) center: Point,
    pub(super) radius: f32,
}

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) middle: Point,
    pub(super) direction: Point,
    pub(super) half_length: f32,
    /// A disc's radius counts for this much less here.
    pub(super) margin: f32,
}

/// A range of a cell that lacks a disc, and the price of its length.
#[derive(Clone, Copy)]
pub(super) struct Hole {
    pub(super) cell: Cell,
    pub(super) range: [f32; 2],
    pub(super) price: f32,
}

/// Cells that lie together. An unused lane has a length below zero, and so is never lacking.
#[derive(Clone)]
#[repr(align(32))]
pub(super) struct Block {
    middles: [Lanes; 3],
    directions: [Lanes; 3],
    pub(super) half_lengths: Lanes,
    margins: Lanes,
    pub(super) prices: Lanes,
    /// One slot for each disc nearby, and the slots that are free.
    pub(super) slots: Vec<Reached>,
    free: Vec<u32>,
}

// These compile to one instruction each, which `f32::max` and `f32::min` do not.

#[inline(always)]
pub(super) fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

#[inline(always)]
fn smaller(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn lanes<T>(lane: impl FnMut(usize) -> T) -> [T; LANES] {
    std::array::from_fn(lane)
}

impl Cell {
    pub(super) fn new([start, end]: [Point; 2], margin: f32) -> Self {
        let length = square_between(start, end).sqrt();
        Self {
            middle: std::array::from_fn(|axis| start[axis].midpoint(end[axis])),
            direction: std::array::from_fn(|axis| (end[axis] - start[axis]) / length.max(POINT)),
            half_length: length.max(POINT) / 2.0,
            margin,
        }
    }
}

impl Hole {
    /// Whether a disc may truly reach some of it.
    pub(super) fn may_meet(&self, disc: Disc) -> bool {
        let Cell { middle, direction, margin, .. } = self.cell;
        let foot: f32 =
            (0..3).map(|axis| (disc.center[axis] - middle[axis]) * direction[axis]).sum();
        let at = foot.max(self.range[0]).min(self.range[1]);
        let nearest = std::array::from_fn(|axis| middle[axis] + at * direction[axis]);
        square_between(nearest, disc.center) <= (disc.radius + margin).powi(2)
    }
}

impl Block {
    pub(super) fn new(cells: &[Cell]) -> Self {
        let cell = |lane: usize| {
            cells.get(lane).copied().unwrap_or(Cell { half_length: -1.0, ..cells[0] })
        };
        Self {
            middles: std::array::from_fn(|axis| lanes(|lane| cell(lane).middle[axis])),
            directions: std::array::from_fn(|axis| lanes(|lane| cell(lane).direction[axis])),
            half_lengths: lanes(|lane| cell(lane).half_length),
            margins: lanes(|lane| cell(lane).margin),
            prices: [1.0; LANES],
            slots: Vec::new(),
            free: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn cell(&self, lane: usize) -> Cell {
        Cell {
            middle: std::array::from_fn(|axis| self.middles[axis][lane]),
            direction: std::array::from_fn(|axis| self.directions[axis][lane]),
            half_length: self.half_lengths[lane],
            margin: self.margins[lane],
        }
    }

    #[inline(always)]
    pub(super) fn hole(&self, lane: usize, [from, to]: &[Lanes; 2]) -> Hole {
        Hole { cell: self.cell(lane), range: [from[lane], to[lane]], price: self.prices[lane] }
    }

    /// Notes a disc, and returns its slot.
    pub(super) fn enter(&mut self, disc: Disc) -> u32 {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(NOTHING);
            self.slots.len() as u32 - 1
        });
        self.slots[slot as usize] = self.reached(disc);
        slot
    }

    pub(super) fn leave(&mut self, slot: u32) {
        self.slots[slot as usize] = NOTHING;
        self.free.push(slot);
    }

    /// For each cell, the position nearest to a point, and the square of the distance from there.
    #[inline(always)]
    fn feet(&self, point: Point) -> [Lanes; 2] {
        let mut feet = [[0.0; LANES]; 2];
        for lane in 0..LANES {
            let [x, y, z] = [0, 1, 2].map(|axis| point[axis] - self.middles[axis][lane]);
            let [u, v, w] = &self.directions;
            let foot = x * u[lane] + y * v[lane] + z * w[lane];
            feet[0][lane] = foot;
            feet[1][lane] = x * x + y * y + z * z - foot * foot;
        }
        feet
    }

    #[inline(always)]
    pub(super) fn reached(&self, disc: Disc) -> Reached {
        let [feet, squares] = self.feet(disc.center);
        let mut reached = NOTHING;
        for lane in 0..LANES {
            let radius = larger(disc.radius - self.margins[lane], 0.0);
            let square = radius * radius - squares[lane];
            let half = larger(square, 0.0).sqrt();
            let from = feet[lane] - half;
            let to = feet[lane] + half;
            let holds_first = (square > 0.0) & (from <= -self.half_lengths[lane]);
            let holds_second = (square > 0.0) & (to >= self.half_lengths[lane]) & !holds_first;
            reached[0][lane] = if holds_first { to } else { f32::MIN };
            reached[1][lane] = if holds_second { from } else { f32::MAX };
        }
        reached
    }

    /// The ranges that fewer than `NEED` of its discs reach. They do not overlap, and most are empty.
    #[inline(always)]
    pub(super) fn lacking<const NEED: usize>(&self) -> [[Lanes; 2]; NEED] {
        // How far the discs reach from each end, the furthest first.
        let mut furthest = [[lanes(|lane| -self.half_lengths[lane]), self.half_lengths]; NEED];
        for &(mut slot) in &self.slots {
            for [first, second] in &mut furthest {
                for lane in 0..LANES {
                    let [own_first, own_second] = [slot[0][lane], slot[1][lane]];
                    slot[0][lane] = smaller(first[lane], own_first);
                    slot[1][lane] = larger(second[lane], own_second);
                    first[lane] = larger(first[lane], own_first);
                    second[lane] = smaller(second[lane], own_second);
                }
            }
        }
        // A point that just `rank` discs reach from the first end needs the rest from the second.
        std::array::from_fn(|rank| {
            let second = furthest[NEED - 1 - rank][1];
            let before = if rank == 0 { second } else { furthest[rank - 1][0] };
            [furthest[rank][0], lanes(|lane| smaller(second[lane], before[lane]))]
        })
    }

    /// Sorts one range of each cell by its distance from a point. Returns the price of those that are wholly
    /// within `near`, and a bit for each other that comes within `far`.
    #[inline(always)]
    pub(super) fn sort_out(
        &self,
        [from, to]: &[Lanes; 2],
        point: Point,
        [near, far]: [f32; 2],
    ) -> (Lanes, u32) {
        let [feet, squares] = self.feet(point);
        let mut prices = [0.0; LANES];
        let mut bits = 0;
        for lane in 0..LANES {
            let first = from[lane] - feet[lane];
            let last = to[lane] - feet[lane];
            let nearest = larger(larger(first, -last), 0.0);
            let furthest = larger(-first, last);
            let is_hole = from[lane] < to[lane];
            let is_within = squares[lane] + furthest * furthest < near * near;
            let is_near = squares[lane] + nearest * nearest <= far * far;
            let price = self.prices[lane] * (last - first + HOLE_LENGTH);
            prices[lane] = if is_hole & is_within { price } else { 0.0 };
            bits |= u32::from(is_hole & !is_within & is_near) << lane;
        }
        (prices, bits)
    }
}

/// A bit for each lane whose range is not empty.
#[inline(always)]
pub(super) fn open_lanes([from, to]: &[Lanes; 2]) -> u32 {
    (0..LANES).fold(0, |bits, lane| bits | u32::from(from[lane] < to[lane]) << lane)
}

/// The lanes whose bits are set.
#[inline(always)]
pub(super) fn ones(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize % LANES);
        bits &= bits.wrapping_sub(1);
        lane
    })
}

/// For each of some discs, the price of what it would cover of the holes. A hole that is covered whole counts
/// for [`HOLE_LENGTH`] more.
#[inline(always)]
pub(super) fn savings<const N: usize>(discs: [Disc; N], holes: &[Hole]) -> [f32; N] {
    let centers: [[f32; N]; 3] =
        std::array::from_fn(|axis| std::array::from_fn(|at| discs[at].center[axis]));
    let radii: [f32; N] = std::array::from_fn(|at| discs[at].radius);
    let mut savings = [0.0; N];
    for &Hole { cell, range: [first, last], price } in holes {
        for at in 0..N {
            let [x, y, z] = [0, 1, 2].map(|axis| centers[axis][at] - cell.middle[axis]);
            let foot = x * cell.direction[0] + y * cell.direction[1] + z * cell.direction[2];
            let radius = radii[at] - cell.margin;
            let half = larger(radius * radius - (x * x + y * y + z * z - foot * foot), 0.0).sqrt();
            let covered = larger(smaller(foot + half, last) - larger(foot - half, first), 0.0);
            let is_whole = (foot - half <= first) & (foot + half >= last);
            savings[at] += price * (covered + if is_whole { HOLE_LENGTH } else { 0.0 });
        }
    }
    savings
}
