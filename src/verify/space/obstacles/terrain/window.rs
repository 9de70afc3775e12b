//! The few cells under a small patch, in which heights are compared exactly.
//!
//! Over a flat shape in one cell, what is bilinear less what is linear has no peak and no pit. So its extremes
//! are on the shape's border, where it is quadratic.

use super::lattice::{Image, Lattice};
use crate::model::UNKNOWN;
use crate::verify::space::flat::Point;

/// The cells along a window's side.
const CELLS: usize = 3;

/// The weights of a patch's last three corners. The first has the rest.
pub(super) type Mix = [f64; 3];

const A: Mix = [0.0; 3];
const B: Mix = [1.0, 0.0, 0.0];
const C: Mix = [0.0, 1.0, 0.0];
const D: Mix = [0.0, 0.0, 1.0];

/// The flat shapes that stand in for a patch, and for one with no width.
pub(super) const FACES: &[&[Mix]] = &[&[A, B, C], &[A, B, D], &[A, C, D], &[B, C, D]];
pub(super) const LINE: &[&[Mix]] = &[&[A, C]];

pub(super) fn blend([a, b, c, d]: [f64; 4], mix: Mix) -> f64 {
    a + mix[0] * (b - a) + mix[1] * (c - a) + mix[2] * (d - a)
}

pub(super) fn bilinear([a, b, c, d]: [f64; 4], [x, y]: Point) -> f64 {
    a + x * (b - a) + y * (c - a) + x * y * ((a - b) - (c - d))
}

/// What is bilinear between the posts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Field {
    Height,
    Doubt,
}

impl Field {
    pub(super) fn at_post(self, height: f32) -> f64 {
        match self {
            Self::Height => f64::from(height),
            Self::Doubt => f64::from(height == UNKNOWN),
        }
    }

    /// Its least and greatest value on posts with this least and greatest height.
    pub(super) fn within(self, heights: [f32; 2]) -> [f64; 2] {
        let [a, b] = heights.map(|height| self.at_post(height));
        [a.min(b), a.max(b)]
    }
}

pub(super) struct Window {
    /// The columns of the patch's corners and their rows, from the first post.
    corners: [[f64; 4]; 2],
    error: Point,
    /// Row by row.
    posts: [[f32; CELLS + 1]; CELLS + 1],
    /// How many are in use each way.
    cells: [usize; 2],
}

impl Window {
    /// `None` unless the image is small.
    pub(super) fn new(lattice: &Lattice, image: &Image) -> Option<Self> {
        let [first, last] = image.post_range(CELLS)?;
        let cells = [0, 1].map(|k| (last[k] - first[k]) as usize);
        let mut posts = [[UNKNOWN; CELLS + 1]; CELLS + 1];
        for (row, line) in (first[1]..=last[1]).zip(&mut posts) {
            for (column, post) in (first[0]..=last[0]).zip(line) {
                *post = lattice.peaks.post([column, row]);
            }
        }
        let corners = [0, 1].map(|k| image.corners.map(|corner| corner[k] - first[k] as f64));
        Some(Self { corners, error: image.error, posts, cells })
    }

    /// A bound from above on a field less the levels, over some shapes, and where it is about met.
    pub(super) fn greatest(&self, field: Field, levels: [f64; 4], shapes: &[&[Mix]]) -> (f64, Mix) {
        let mut best = (f64::NEG_INFINITY, A);
        for shape in shapes {
            self.cut(shape, |cell, piece| {
                let own = self.extreme(field, levels, cell, piece, 1.0);
                best = if own.0 > best.0 { own } else { best };
            });
        }
        (best.0 + self.spread(field), best.1)
    }

    /// A bound from below, for a patch with no width.
    pub(super) fn least_along(&self, field: Field, levels: [f64; 4]) -> f64 {
        let mut least = f64::INFINITY;
        self.cut(LINE[0], |cell, piece| {
            least = least.min(-self.extreme(field, levels, cell, piece, -1.0).0);
        });
        least - self.spread(field)
    }

    /// How much a field can change over the image's error.
    pub(super) fn spread(&self, field: Field) -> f64 {
        let value = |x: usize, y: usize| field.at_post(self.posts[y][x]);
        let mut slopes = [0.0f64; 2];
        for y in 0..=self.cells[1] {
            for x in 0..=self.cells[0] {
                slopes[0] = slopes[0].max((value(x, y) - value(x.saturating_sub(1), y)).abs());
                slopes[1] = slopes[1].max((value(x, y) - value(x, y.saturating_sub(1))).abs());
            }
        }
        slopes[0] * self.error[0] + slopes[1] * self.error[1]
    }

    /// Visits the piece of a convex shape in each cell.
    pub(super) fn cut(&self, shape: &[Mix], mut visit: impl FnMut([usize; 2], &[Mix])) {
        self.slice(0, shape, |column, strip| {
            self.slice(1, strip, |row, piece| visit([column, row], piece));
        });
    }

    fn slice(&self, axis: usize, shape: &[Mix], mut visit: impl FnMut(usize, &[Mix])) {
        let value = |point: Mix| blend(self.corners[axis], point);
        let indices = shape.iter().map(|&point| (value(point) as usize).min(self.cells[axis] - 1));
        let (first, last) = indices.fold((CELLS, 0), |(low, high), at| (low.min(at), high.max(at)));
        if first == last {
            return visit(first, shape);
        }
        let mut rest = shape.to_vec();
        for index in first..last {
            let [before, after] = split(&rest, |point| value(point) - (index + 1) as f64);
            visit(index, &before);
            rest = after;
        }
        visit(last, &rest);
    }

    /// The greatest value of `sign` times a field less the levels, on a piece in one cell, and its place.
    pub(super) fn extreme(
        &self,
        field: Field,
        levels: [f64; 4],
        cell @ [x, y]: [usize; 2],
        piece: &[Mix],
        sign: f64,
    ) -> (f64, Mix) {
        let posts = [0, 1, 2, 3].map(|k| field.at_post(self.posts[y + k / 2][x + k % 2]));
        let value = |point: Mix| {
            let in_cell = [0, 1].map(|k| blend(self.corners[k], point) - cell[k] as f64);
            (sign * (bilinear(posts, in_cell) - blend(levels, point)), in_cell)
        };
        let saddle = sign * ((posts[0] - posts[1]) - (posts[2] - posts[3]));
        let mut best = (f64::NEG_INFINITY, A);
        let Some(&last) = piece.last() else { return best };
        let mut before = (last, value(last));
        for &point in piece {
            let (start, (from, a)) = before;
            let (to, b) = value(point);
            best = if to > best.0 { (to, point) } else { best };
            // Along the side it is its chord plus this times s (1 − s).
            let bulge = -saddle * (b[0] - a[0]) * (b[1] - a[1]);
            if bulge > (to - from).abs() {
                let share = 0.5 + (to - from) / (2.0 * bulge);
                let peak = from + share * (to - from + bulge * (1.0 - share));
                best = if peak > best.0 { (peak, between(start, point, share)) } else { best };
            }
            before = (point, (to, b));
        }
        best
    }
}

fn between(a: Mix, b: Mix, share: f64) -> Mix {
    [0, 1, 2].map(|k| a[k] + share * (b[k] - a[k]))
}

/// The parts of a convex shape where a linear function is negative, and where it is not.
fn split(shape: &[Mix], value: impl Fn(Mix) -> f64) -> [Vec<Mix>; 2] {
    let mut parts = [(); 2].map(|()| Vec::with_capacity(shape.len() + 2));
    for (&a, &b) in shape.iter().zip(shape.iter().cycle().skip(1)) {
        let [from, to] = [value(a), value(b)];
        parts[usize::from(from >= 0.0)].push(a);
        if (from >= 0.0) != (to >= 0.0) {
            parts.iter_mut().for_each(|part| part.push(between(a, b, from / (from - to))));
        }
    }
    parts
}
