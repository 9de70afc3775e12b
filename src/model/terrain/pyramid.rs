//! The least and the greatest height in ever larger squares of a block.

use super::BLOCK;

/// The smallest squares have two to this power of cells a side.
const FINEST: usize = 2;

/// A box is looked up in squares of which about so many go across it.
const ACROSS: usize = 3;

/// No posts.
const NONE: [f32; 2] = [f32::MAX, f32::MIN];

pub(super) struct Pyramid {
    /// From the finest up, each row by row.
    levels: Vec<Box<[[f32; 2]]>>,
}

impl Pyramid {
    pub(super) fn new(posts: &[f32]) -> Self {
        let level = |side: usize, square: &dyn Fn([usize; 2]) -> [f32; 2]| -> Box<[_]> {
            (0..side * side).map(|index| square([index % side, index / side])).collect()
        };
        let cells = 1 << FINEST;
        let corners = |at: [usize; 2]| [0, 1].map(|end| at.map(|index| (index + end) * cells));
        let mut levels = vec![level(BLOCK >> FINEST, &|at| of_posts(posts, corners(at)))];
        for power in FINEST + 1..=BLOCK.ilog2() as usize {
            let (side, below) = (BLOCK >> power, &levels[levels.len() - 1]);
            let quarters = |at: [usize; 2]| [0, 1].map(|end| at.map(|index| 2 * index + end));
            levels.push(level(side, &|at| over(below, 2 * side, quarters(at), |range| range)));
        }
        Self { levels }
    }

    /// Bounds on the posts between two corners, which differ in both coordinates.
    #[inline]
    pub(super) fn range(&self, posts: &[f32], [first, last]: [[usize; 2]; 2]) -> [f32; 2] {
        let cells = (last[0] - first[0]).max(last[1] - first[1]);
        let power = cells.div_ceil(ACROSS).next_power_of_two().ilog2() as usize;
        let Some(level) = power.checked_sub(FINEST) else { return of_posts(posts, [first, last]) };
        let squares = [first, last.map(|index| index - 1)].map(|at| at.map(|index| index >> power));
        over(&self.levels[level], BLOCK >> power, squares, |range| range)
    }
}

#[inline]
fn of_posts(posts: &[f32], corners: [[usize; 2]; 2]) -> [f32; 2] {
    over(posts, BLOCK + 1, corners, |post| [post; 2])
}

/// The range of all items between two corners of a table with rows of this `width`.
#[inline]
fn over<T: Copy>(
    items: &[T],
    width: usize,
    [first, last]: [[usize; 2]; 2],
    range: impl Fn(T) -> [f32; 2],
) -> [f32; 2] {
    let rows = (first[1]..last[1] + 1).map(|row| &items[row * width..][first[0]..last[0] + 1]);
    rows.flatten().fold(NONE, |[low, high], &item| {
        let [least, most] = range(item);
        [if least < low { least } else { low }, if most > high { most } else { high }]
    })
}
