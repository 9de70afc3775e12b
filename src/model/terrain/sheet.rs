//! One lattice of posts, which is read block by block as it is needed.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Chart;
use super::pyramid::Pyramid;
use crate::error::{Error, Result};
use crate::model::fingerprint::digest;
use crate::{limits, memory};

/// The cells along a block's side. Block `[i, j]` starts at the post `[i, j]` times this.
pub(crate) const BLOCK: usize = 256;

/// The height of every unknown post, and of no other.
pub(crate) const UNKNOWN: f32 = -1000.0;

/// The blocks along the side of a page, which is made when the first of them is asked for.
const PAGE: i64 = 32;
const MOST_PAGES: usize = 1 << 20;

/// The free memory is looked at once for so many blocks.
const BLOCKS_A_CHECK: usize = 128;

/// Where a sheet's heights come from.
pub(crate) trait Posts: Send + Sync {
    /// Fills in what it knows of a square of `BLOCK + 1` posts a side, row by row from the column and the row
    /// `first`. The others stay [`UNKNOWN`].
    fn read(&self, first: [i64; 2], posts: &mut [f32]) -> Result<()>;
}

type Page = Box<[OnceLock<Option<Box<Block>>>]>;

pub(crate) struct Sheet {
    pub(crate) chart: Chart,
    /// The lowest and the highest corner of a box, in the network's coordinates, that holds every known post. On the
    /// Earth it lies in the turn of the chart's centre.
    pub(crate) bounds: [[f64; 2]; 2],
    /// The first and the last block that may have a known post.
    extent: [[i64; 2]; 2],
    source: Box<dyn Posts>,
    pages: Box<[OnceLock<Page>]>,
    reads: AtomicUsize,
    failure: OnceLock<Error>,
}

/// Some posts, not all of them unknown. It shares its outermost ones with its neighbours.
pub(crate) struct Block {
    /// Row by row, `BLOCK + 1` a side.
    pub(crate) posts: Box<[f32]>,
    pyramid: OnceLock<Pyramid>,
    digest: OnceLock<String>,
}

impl Sheet {
    /// `posts` are the first and the last column and row that may be known.
    pub(crate) fn new(
        chart: Chart,
        posts: [[i64; 2]; 2],
        bounds: [[f64; 2]; 2],
        source: impl Posts + 'static,
    ) -> Result<Self> {
        // A block's first posts are the last of the block before it too.
        let posts = [posts[0].map(|index| index - 1), posts[1]];
        let extent = posts.map(|post| post.map(|index| index.div_euclid(BLOCK as i64)));
        let [across, down] = [0, 1].map(|k| ((extent[1][k] - extent[0][k]) / PAGE + 1) as usize);
        let count = across.saturating_mul(down);
        limits::check("squares of 8,192 posts a side in the terrain's box", count, MOST_PAGES)?;
        let pages = (0..count).map(|_| OnceLock::new()).collect();
        let (reads, failure) = Default::default();
        Ok(Self { chart, bounds, extent, source: Box::new(source), pages, reads, failure })
    }

    /// A block, unless it is all unknown, or cannot be read.
    #[inline]
    pub(crate) fn block(&self, at: [i64; 2]) -> Option<&Block> {
        if !self.may_have(at) {
            return None;
        }
        let [x, y] = [0, 1].map(|k| at[k] - self.extent[0][k]);
        let page = self.pages[(y / PAGE * self.pages_across() + x / PAGE) as usize]
            .get_or_init(|| (0..PAGE * PAGE).map(|_| OnceLock::new()).collect());
        let read = || self.read(at).unwrap_or_else(|error| self.failure.set(error).ok().and(None));
        page[(y % PAGE * PAGE + x % PAGE) as usize].get_or_init(read).as_deref()
    }

    #[inline]
    pub(super) fn may_have(&self, block: [i64; 2]) -> bool {
        (0..2).all(|k| (self.extent[0][k]..=self.extent[1][k]).contains(&block[k]))
    }

    /// The block in which a column and a row lie.
    pub(super) fn block_at(place: [f64; 2]) -> [i64; 2] {
        place.map(|x| (x.floor() as i64).div_euclid(BLOCK as i64))
    }

    fn pages_across(&self) -> i64 {
        (self.extent[1][0] - self.extent[0][0]) / PAGE + 1
    }

    fn read(&self, at: [i64; 2]) -> Result<Option<Box<Block>>> {
        let count = (BLOCK + 1) * (BLOCK + 1);
        self.check_read()?;
        if (self.reads.fetch_add(1, Relaxed) + 1).is_multiple_of(BLOCKS_A_CHECK) {
            memory::check("the terrain", (8 * count * BLOCKS_A_CHECK) as u64)?;
        }
        let mut posts: Box<[f32]> = vec![UNKNOWN; count].into();
        self.source.read(at.map(|index| index * BLOCK as i64), &mut posts)?;
        for post in &mut posts {
            // Adding zero gives the two zeros one digest.
            *post = if post.is_finite() && *post > UNKNOWN { *post + 0.0 } else { UNKNOWN };
        }
        let is_known = posts.iter().any(|&post| post != UNKNOWN);
        let block = || Box::new(Block { posts, pyramid: OnceLock::new(), digest: OnceLock::new() });
        Ok(is_known.then(block))
    }

    /// The blocks that have been read so far.
    pub(in crate::model) fn blocks_read(&self) -> impl Iterator<Item = ([i64; 2], &Block)> {
        let pages = (0..).zip(&self.pages).filter_map(|(index, page)| Some((index, page.get()?)));
        pages.flat_map(move |(page, blocks): (i64, _)| {
            let corner = [page % self.pages_across(), page / self.pages_across()];
            (0..).zip(blocks).filter_map(move |(slot, block): (i64, _)| {
                let within = [slot % PAGE, slot / PAGE];
                let at = [0, 1].map(|k| self.extent[0][k] + corner[k] * PAGE + within[k]);
                Some((at, block.get()?.as_deref()?))
            })
        })
    }

    pub(super) fn check_read(&self) -> Result<()> {
        self.failure.get().cloned().map_or(Ok(()), Err)
    }

    /// The four posts of the cell that starts at a column and a row: those of that row, and of the next.
    #[inline]
    pub(crate) fn cell(&self, at: [i64; 2]) -> [f32; 4] {
        let Some(block) = self.block(at.map(|index| index.div_euclid(BLOCK as i64))) else {
            return [UNKNOWN; 4];
        };
        let [x, y] = at.map(|index| index.rem_euclid(BLOCK as i64) as usize);
        [0, 1, BLOCK + 1, BLOCK + 2].map(|step| block.posts[y * (BLOCK + 1) + x + step])
    }

    /// The height at a place, and the weight that unknown posts have in it. `None` if they have all.
    pub(crate) fn sample(&self, place: [f64; 2]) -> Option<[f64; 2]> {
        let posts = self.cell(place.map(|x| x.floor() as i64));
        let [x, y] = place.map(|x| x - x.floor());
        let weights = [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y];
        let mean = |value: fn(f32) -> f64| (0..4).map(|k| weights[k] * value(posts[k])).sum();
        (posts != [UNKNOWN; 4]).then(|| [mean(f64::from), mean(|post| f64::from(post == UNKNOWN))])
    }
}

impl Block {
    /// A height that no post between two corners is below, and one that none is above.
    #[inline]
    pub(crate) fn height_range(&self, corners: [[usize; 2]; 2]) -> [f32; 2] {
        self.pyramid.get_or_init(|| Pyramid::new(&self.posts)).range(&self.posts, corners)
    }

    pub(crate) fn digest(&self) -> &str {
        self.digest.get_or_init(|| {
            digest(&self.posts.iter().flat_map(|post| post.to_le_bytes()).collect::<Vec<u8>>())
        })
    }
}
