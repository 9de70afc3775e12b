//! The posts of a sheet: those of its files, and a rim of others that closes the seams between sheets.

use std::sync::Arc;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::charts::Charted;
use super::extent::Extent;
use super::fit::invert;
use super::lattice::{SAME_POST, Tile, posts_of};
use super::raster::Cache;
use crate::error::Result;
use crate::io::layer::Point;
use crate::model::{BLOCK, Chart, Posts, Sheet, UNKNOWN};

/// A post without a height takes that of another lattice, if it is within so many posts of one with a height.
pub(super) const RIM: usize = 2;

/// The posts along a side of a block, and of one with a rim.
const SIDE: usize = BLOCK + 1;
const WIDE: usize = SIDE + 2 * RIM;

const DIRECTIONS: [[isize; 2]; 8] =
    [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

/// One sheet for each lattice.
pub(super) fn sheets(lattices: Vec<Charted>) -> Result<Vec<Sheet>> {
    let cache = Arc::new(Cache::default());
    let mosaics: Vec<Arc<Mosaic>> =
        lattices.into_iter().map(|charted| Arc::new(Mosaic::new(charted, &cache))).collect();
    let sheet = |own: &Arc<Mosaic>| {
        let is_near = |other: &&Arc<Mosaic>| {
            !Arc::ptr_eq(own, other) && own.bounds[1].meets(&other.bounds[1])
        };
        let others: Vec<Arc<Mosaic>> = mosaics.iter().filter(is_near).cloned().collect();
        let (rim, bounds) =
            if others.is_empty() { (0, own.bounds[0]) } else { (RIM, own.bounds[1]) };
        let posts = own.posts.widened([rim as f64; 2]).0.map(|post| post.map(|index| index as i64));
        Sheet::new(own.chart.clone(), posts, bounds.0, Rimmed { own: own.clone(), others })
    };
    mosaics.iter().map(sheet).collect()
}

/// The files of one lattice.
struct Mosaic {
    chart: Chart,
    bounds: [Extent; 2],
    posts: Extent,
    tiles: RTree<GeomWithData<Rectangle<Point>, Tile>>,
    cache: Arc<Cache>,
}

impl Mosaic {
    fn new(Charted { chart, tiles, bounds }: Charted, cache: &Arc<Cache>) -> Self {
        let posts = posts_of(&tiles);
        let boxed = |tile: Tile| {
            GeomWithData::new(Rectangle::from_corners(tile.posts.0[0], tile.posts.0[1]), tile)
        };
        let tiles = RTree::bulk_load(tiles.into_iter().map(boxed).collect());
        Self { chart, bounds, posts, tiles, cache: cache.clone() }
    }

    /// Raises a square of posts to the heights that the files have for them.
    fn fill(&self, first: Point, side: usize, posts: &mut [f32]) -> Result<()> {
        let square = [first, first.map(|index| index + (side - 1) as f64)];
        let found =
            self.tiles.locate_in_envelope_intersecting(AABB::from_corners(first, square[1]));
        for tile in found.map(|found| &found.data) {
            let shared = square.map(|corner| tile.posts.nearest(corner));
            let from =
                |origin: Point| shared.map(|at| [0, 1].map(|k| (at[k] - origin[k]) as usize));
            let heights = tile.grid.heights(from(tile.first), &self.cache)?;
            let [[left, top], [right, _]] = from(first);
            let lines = posts.chunks_exact_mut(side).skip(top);
            for (line, row) in lines.zip(heights.chunks_exact(right - left + 1)) {
                line[left..].iter_mut().zip(row).for_each(|(post, &own)| *post = post.max(own));
            }
        }
        Ok(())
    }

    /// The ground at a point, if the files know it.
    fn height(&self, point: Point) -> Result<Option<f64>> {
        let Some(place) = self.chart.place(point) else { return Ok(None) };
        let place = place.map(|x| if (x - x.round()).abs() <= SAME_POST { x.round() } else { x });
        if !self.posts.meets(&Extent([place; 2])) {
            return Ok(None);
        }
        let mut posts = [UNKNOWN; 4];
        self.fill(place.map(f64::floor), 2, &mut posts)?;
        let [x, y] = place.map(|x| x - x.floor());
        let weights = [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y];
        let weighted = posts.into_iter().zip(weights).filter(|&(_, weight)| weight > 0.0);
        Ok(weighted.map(|(post, weight)| (post > UNKNOWN).then(|| f64::from(post) * weight)).sum())
    }

    /// Where a post stands.
    fn point(&self, post: Point) -> Option<Point> {
        let nudge = self.bounds[1].size().map(|size| size / 1000.0);
        invert(|point| self.chart.place(point), post, self.chart.center, nudge, SAME_POST / 100.0)
    }
}

struct Rimmed {
    own: Arc<Mosaic>,
    others: Vec<Arc<Mosaic>>,
}

impl Posts for Rimmed {
    fn read(&self, first: [i64; 2], posts: &mut [f32]) -> Result<()> {
        let first = first.map(|index| index as f64);
        self.own.fill(first, SIDE, posts)?;
        if self.others.is_empty() || !posts.contains(&UNKNOWN) {
            return Ok(());
        }
        let mut around = vec![UNKNOWN; WIDE * WIDE];
        self.own.fill(first.map(|index| index - RIM as f64), WIDE, &mut around)?;
        let is_known = |posts: &[f32]| posts.iter().any(|&post| post > UNKNOWN);
        // For each row around, whether it has a known post near each column.
        let is_near: Vec<bool> = around
            .chunks_exact(WIDE)
            .flat_map(|row| row.windows(2 * RIM + 1).map(is_known))
            .collect();
        for (index, post) in posts.iter_mut().enumerate().filter(|(_, post)| **post == UNKNOWN) {
            if (0..=2 * RIM).any(|row| is_near[index + row * SIDE]) {
                let at = [first[0] + (index % SIDE) as f64, first[1] + (index / SIDE) as f64];
                let middle = (index / SIDE + RIM) * WIDE + index % SIDE + RIM;
                let own =
                    |[x, y]: [isize; 2]| around[middle.wrapping_add_signed(y * WIDE as isize + x)];
                *post = self.rim(at, own)?;
            }
        }
        Ok(())
    }
}

impl Rimmed {
    /// The height of a post of the rim. `own` gives those of the files so many columns and rows from it.
    ///
    /// Files that are cut along one line leave a gap between their last posts. A post in that gap takes the
    /// higher of the two sides.
    fn rim(&self, post: Point, own: impl Fn([isize; 2]) -> f32) -> Result<f32> {
        let mut height = self.borrowed(post)?;
        if height > UNKNOWN {
            return Ok(height);
        }
        for step in DIRECTIONS {
            let [behind, next, last] = [-1, 1, 2].map(|steps| own(step.map(|one| one * steps)));
            if behind > UNKNOWN && next.max(last) == UNKNOWN {
                let ahead = self.borrowed([0, 1].map(|k| post[k] + step[k] as f64))?;
                height = if ahead > UNKNOWN { height.max(behind).max(ahead) } else { height };
            }
        }
        Ok(height)
    }

    /// The highest ground that the other lattices know at a post.
    fn borrowed(&self, post: Point) -> Result<f32> {
        let Some(point) = self.own.point(post) else { return Ok(UNKNOWN) };
        let mut near =
            self.others.iter().filter(|other| other.bounds[1].meets(&Extent([point; 2])));
        near.try_fold(UNKNOWN, |highest, other| {
            Ok(other.height(point)?.map_or(highest, |height| highest.max(height as f32)))
        })
    }
}
