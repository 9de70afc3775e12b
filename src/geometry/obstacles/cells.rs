//! The cells of one sheet that lie under a piece of a fan.

use super::ways::Pair;
use super::window::{CELLS, Quad, Window};
use crate::model::{BLOCK, Sheet, UNKNOWN};

/// A piece that spans more cells than this is cut before any ground is read for it.
const WIDEST: f64 = 2.0 * BLOCK as f64;

/// A piece that misses a sheet's box by this share of it has no ground there, whatever the tolerance.
const BEYOND: f64 = 1e-3;

/// Nowhere does a projection's scale exceed that at its chart's centre by this factor.
const STRETCH: f64 = 2.0;

pub(super) struct Cells<'a> {
    sheet: &'a Sheet,
    /// The first post and the last.
    posts: [[i64; 2]; 2],
    /// The piece in columns and rows, and how far it may stray.
    quad: Quad<Pair>,
    error: f64,
}

/// Whether a piece, whose coordinates may each be off by so much, is clear of all that a sheet knows.
pub(super) fn misses(sheet: &Sheet, corners: Quad<Pair>, error: Pair) -> bool {
    let ([low, high], [first, last]) = (bounds(corners), sheet.bounds);
    (0..2).any(|k| {
        (first[k] - high[k]).max(low[k] - last[k]) > error[k] + BEYOND * (last[k] - first[k])
    })
}

impl<'a> Cells<'a> {
    /// `None` if the piece is too large, or leaves the chart.
    #[inline]
    pub(super) fn under(sheet: &'a Sheet, [a, b]: Quad<Pair>, error: Pair) -> Option<Self> {
        let chart = &sheet.chart;
        let quad =
            [[chart.place(a[0])?, chart.place(a[1])?], [chart.place(b[0])?, chart.place(b[1])?]];
        let error = STRETCH * chart.most_cells(error);
        let [low, high] = bounds(quad);
        let posts = [
            low.map(|x| (x - error).floor() as i64),
            high.map(|x| ((x + error).floor() + 1.0) as i64),
        ];
        let is_small =
            (0..2).all(|k| high[k] - low[k] + 2.0 * error <= WIDEST && posts[0][k] < posts[1][k]);
        is_small.then_some(Self { sheet, posts, quad, error })
    }

    /// A height that none of their posts is below, and one that none is above.
    #[inline]
    pub(super) fn height_range(&self) -> [f64; 2] {
        let ([first, last], side) = (self.posts, BLOCK as i64);
        let blocks = |k: usize| first[k].div_euclid(side)..(last[k] - 1).div_euclid(side) + 1;
        let mut range = [f32::MAX, f32::MIN];
        for y in blocks(1) {
            for x in blocks(0) {
                let within = |post: [i64; 2]| {
                    [post[0] - x * side, post[1] - y * side]
                        .map(|index| index.clamp(0, side) as usize)
                };
                let block = self.sheet.block([x, y]);
                let own =
                    block.map_or([UNKNOWN; 2], |block| block.height_range(self.posts.map(within)));
                range = [range[0].min(own[0]), range[1].max(own[1])];
            }
        }
        range.map(f64::from)
    }

    /// Their heights, if they are few.
    #[inline]
    pub(super) fn window(&self) -> Option<Window> {
        let [first, last] = self.posts;
        let cells = [0, 1].map(|k| (last[k] - first[k]) as usize);
        (cells[0].max(cells[1]) <= CELLS).then(|| {
            let within = |place: Pair| [0, 1].map(|k| place[k] - first[k] as f64);
            let quad = self.quad.map(|ends| ends.map(within));
            Window::of_heights(self.sheet, (first, cells), (quad, self.error))
        })
    }
}

#[inline]
fn bounds([[a, b], [c, d]]: Quad<Pair>) -> [Pair; 2] {
    [
        [0, 1].map(|k| a[k].min(b[k]).min(c[k].min(d[k]))),
        [0, 1].map(|k| a[k].max(b[k]).max(c[k].max(d[k]))),
    ]
}
