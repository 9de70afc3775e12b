//! The least and the greatest height in a box of posts, from a pyramid for each block that is touched.
//!
//! A post is read from the block that starts at it or before it, and never from a block's last row or column.

use std::sync::OnceLock;

use crate::model::{BLOCK, Sheet, UNKNOWN};

/// The squares of a pyramid's lowest level have two to this power of posts a side.
const LOWEST: u32 = 2;

/// A box of up to so many posts a side is looked at post by post.
const FEW: usize = 6;

/// Pyramids are filed by their block's column and row, modulo this.
const FILES: i64 = 32;

const NOTHING: [f32; 2] = [f32::INFINITY, f32::NEG_INFINITY];

pub(super) struct Peaks<'a> {
    sheet: &'a Sheet,
    files: OnceLock<Box<[Link]>>,
}

type Link = OnceLock<Box<Tiers>>;

/// The pyramid of one block.
struct Tiers {
    block: [i64; 2],
    /// Each row by row, with half as many squares a side as the one before.
    levels: Vec<Vec<[f32; 2]>>,
    /// Another in the same file.
    next: Link,
}

impl<'a> Peaks<'a> {
    pub(super) fn new(sheet: &'a Sheet) -> Self {
        Self { sheet, files: OnceLock::new() }
    }

    pub(super) fn post(&self, at: [i64; 2]) -> f32 {
        let [x, y] = at.map(|index| index.rem_euclid(BLOCK as i64) as usize);
        self.sheet.block(block_of(at)).map_or(UNKNOWN, |block| block.posts[y * (BLOCK + 1) + x])
    }

    /// A height that no post from the first to the last is below, and one that none is above.
    pub(super) fn between(&self, [first, last]: [[i64; 2]; 2]) -> [f32; 2] {
        let [from, to] = [first, last].map(block_of);
        let mut range = NOTHING;
        for block in (from[1]..=to[1]).flat_map(|y| (from[0]..=to[0]).map(move |x| [x, y])) {
            let within = |post: [i64; 2]| {
                [0, 1].map(|k| {
                    (post[k] - block[k] * BLOCK as i64).clamp(0, BLOCK as i64 - 1) as usize
                })
            };
            range = joined(range, self.in_block(block, [within(first), within(last)]));
        }
        range
    }

    fn in_block(&self, at: [i64; 2], corners @ [first, last]: [[usize; 2]; 2]) -> [f32; 2] {
        let Some(block) = self.sheet.block(at) else { return [UNKNOWN; 2] };
        let side = (last[0] - first[0]).max(last[1] - first[1]) + 1;
        if side <= FEW {
            return over(&block.posts, BLOCK + 1, corners, |post| [post; 2]);
        }
        // The box meets at most five squares a side.
        let power = side.div_ceil(4).next_power_of_two().ilog2().max(LOWEST);
        let level = &self.pyramid(at, &block.posts).levels[(power - LOWEST) as usize];
        over(level, BLOCK >> power, corners.map(|post| post.map(|index| index >> power)), |own| own)
    }

    fn pyramid(&self, block: [i64; 2], posts: &[f32]) -> &Tiers {
        let files = self.files.get_or_init(|| (0..FILES * FILES).map(|_| Link::new()).collect());
        let [x, y] = block.map(|index| index.rem_euclid(FILES));
        let mut link = &files[(y * FILES + x) as usize];
        loop {
            let pyramid = link.get_or_init(|| Box::new(Tiers::new(block, posts)));
            if pyramid.block == block {
                return pyramid;
            }
            link = &pyramid.next;
        }
    }
}

impl Tiers {
    fn new(block: [i64; 2], posts: &[f32]) -> Self {
        let squares = |power: u32, side: usize| {
            let count = BLOCK >> power;
            let first = move |index: usize| [index % count * side, index / count * side];
            (0..count * count).map(first).map(move |first| [first, first.map(|at| at + side - 1)])
        };
        let lowest = squares(LOWEST, 1 << LOWEST);
        let mut levels = vec![Vec::from_iter(
            lowest.map(|square| over(posts, BLOCK + 1, square, |post| [post; 2])),
        )];
        for power in LOWEST + 1..=BLOCK.ilog2() - 2 {
            let below = &levels[levels.len() - 1];
            let level = squares(power, 2)
                .map(|square| over(below, 2 * (BLOCK >> power), square, |own| own));
            levels.push(level.collect());
        }
        Self { block, levels, next: Link::new() }
    }
}

fn block_of(post: [i64; 2]) -> [i64; 2] {
    post.map(|index| index.div_euclid(BLOCK as i64))
}

/// The ranges of a box of entries together, in rows of this width.
fn over<T: Copy>(
    entries: &[T],
    width: usize,
    [first, last]: [[usize; 2]; 2],
    range_of: impl Fn(T) -> [f32; 2],
) -> [f32; 2] {
    let mut range = NOTHING;
    for y in first[1]..last[1] + 1 {
        for &entry in &entries[y * width + first[0]..=y * width + last[0]] {
            range = joined(range, range_of(entry));
        }
    }
    range
}

fn joined(a: [f32; 2], b: [f32; 2]) -> [f32; 2] {
    [a[0].min(b[0]), a[1].max(b[1])]
}
