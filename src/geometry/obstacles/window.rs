//! How far the ground of a few cells rises above a small piece of a fan.
//!
//! The piece is flat, and the ground is bilinear in each cell, so their difference has no peak inside a cell, and is
//! linear along a cell's side. Its greatest value is therefore on the piece's border, or at a post.

use super::ways::{Pair, between, cross, minus};
use crate::model::{Sheet, UNKNOWN};

/// The cells along a window's side.
pub(super) const CELLS: usize = 3;

/// A column and a row in the window, and a value.
type Spot = [f64; 3];

/// The corners of a piece: for each of its two ways, the end nearer the site and the farther one.
pub(super) type Quad<T> = [[T; 2]; 2];

/// A value at each of a few posts, row by row, and a piece over them.
#[derive(Clone, Copy)]
pub(super) struct Window {
    posts: [[f64; CELLS + 1]; CELLS + 1],
    cells: [usize; 2],
    quad: Quad<Pair>,
    /// How far the piece may stray from flat, in cells.
    pub(super) error: f64,
}

impl Window {
    /// The heights from a first post on, over so many cells.
    pub(super) fn of_heights(
        sheet: &Sheet,
        (first, cells): ([i64; 2], [usize; 2]),
        (quad, error): (Quad<Pair>, f64),
    ) -> Self {
        let mut posts = [[0.0; CELLS + 1]; CELLS + 1];
        // Each cell has four posts, so every other one is enough.
        let starts = |axis: usize| [0, cells[axis] - 1].into_iter().take(cells[axis]);
        for (x, y) in starts(1).flat_map(|y| starts(0).map(move |x| (x, y))) {
            let cell = sheet.cell([first[0] + x as i64, first[1] + y as i64]).map(f64::from);
            posts[y][x..x + 2].copy_from_slice(&cell[..2]);
            posts[y + 1][x..x + 2].copy_from_slice(&cell[2..]);
        }
        Self { posts, cells, quad, error }
    }

    /// One at each post of unknown height, and else zero.
    pub(super) fn doubts(&self) -> Self {
        let doubt = |height: f64| f64::from(height == f64::from(UNKNOWN));
        Self { posts: self.posts.map(|row| row.map(doubt)), ..*self }
    }

    fn spots(&self, values: Quad<f64>) -> Quad<Spot> {
        let spot = |[x, y]: Pair, value: f64| [x, y, value];
        [0, 1].map(|way| [0, 1].map(|end| spot(self.quad[way][end], values[way][end])))
    }

    /// The most by which it rises above the piece with these values at its corners, and the share along each of
    /// the two ways where it does so most.
    pub(super) fn highest(&self, values: Quad<f64>) -> (f64, [f64; 2]) {
        let [a, b] = self.spots(values);
        let first = self.extreme(a, 1.0);
        if a == b {
            return (first.0, [first.1; 2]);
        }
        let second = self.extreme(b, 1.0);
        let across = [0, 1].map(|end| self.extreme([a[end], b[end]], 1.0).0);
        let inside = [[a[0], a[1], b[1]], [a[0], b[1], b[0]]].map(|corners| self.at_posts(corners));
        let most = across.into_iter().chain(inside).fold(first.0.max(second.0), f64::max);
        (most, [first.1, second.1])
    }

    /// The least by which it rises above the line across the piece from a share of one way to a share of the other.
    pub(super) fn lowest_across(&self, values: Quad<f64>, shares: [f64; 2]) -> f64 {
        let quad = self.spots(values);
        -self.extreme([0, 1].map(|way| between(quad[way], shares[way])), -1.0).0
    }

    /// The greatest value of `sign` times its rise above a line, and the share at which it has that.
    fn extreme(&self, [start, end]: [Spot; 2], sign: f64) -> (f64, f64) {
        let step = [0, 1, 2].map(|k| end[k] - start[k]);
        let mut cell = [0, 1].map(|k| (start[k] as usize).min(self.cells[k] - 1));
        let mut best = (f64::MIN, 0.0);
        let mut from = 0.0;
        loop {
            let exits = [0, 1].map(|k| match step[k] {
                ..0.0 if cell[k] > 0 => (cell[k] as f64 - start[k]) / step[k],
                _ if step[k] > 0.0 && cell[k] + 1 < self.cells[k] => {
                    (cell[k] as f64 + 1.0 - start[k]) / step[k]
                }
                _ => f64::INFINITY,
            });
            let to = exits[0].min(exits[1]).min(1.0);
            let [x, y] = [0, 1].map(|k| start[k] - cell[k] as f64);
            let [near, far] = [0, 1].map(|row| &self.posts[cell[1] + row][cell[0]..cell[0] + 2]);
            let [east, south] = [near[1] - near[0], far[0] - near[0]];
            let twist = far[1] - far[0] - east;
            let constant = near[0] + x * east + y * (south + x * twist) - start[2];
            let linear = step[0] * (east + y * twist) + step[1] * (south + x * twist) - step[2];
            let square = twist * step[0] * step[1];
            let peak =
                if sign * square < 0.0 { (-linear / (2.0 * square)).max(from).min(to) } else { to };
            for at in [from, peak] {
                let value = sign * (constant + at * (linear + at * square));
                best = if value > best.0 { (value, at) } else { best };
            }
            if to >= 1.0 {
                return best;
            }
            let axis = usize::from(exits[1] < exits[0]);
            cell[axis] = if step[axis] > 0.0 { cell[axis] + 1 } else { cell[axis] - 1 };
            from = to;
        }
    }

    /// The most by which a post inside a triangle rises above it.
    fn at_posts(&self, [a, b, c]: [Spot; 3]) -> f64 {
        let flat = |spot: Spot| -> Pair { [spot[0], spot[1]] };
        let [first, second] = [b, c].map(|corner| minus(flat(corner), flat(a)));
        let area = cross(first, second);
        let mut most = f64::MIN;
        for (x, y) in (1..self.cells[1]).flat_map(|y| (1..self.cells[0]).map(move |x| (x, y))) {
            let offset = minus([x as f64, y as f64], flat(a));
            let [u, v] = [cross(offset, second) / area, cross(first, offset) / area];
            if u >= 0.0 && v >= 0.0 && u + v <= 1.0 {
                most = most.max(self.posts[y][x] - (a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2])));
            }
        }
        most
    }
}
