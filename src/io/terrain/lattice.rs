//! Files whose posts line up, and the numbers that their posts have among them all.
//!
//! Posts count from the origin of the coordinate system, so a post has the same number whichever
//! other files are given.

use std::sync::Arc;

use super::extent::Extent;
use super::grid::{Grid, Placement, corners};
use crate::io::crs::Frame;
use crate::io::layer::Point;

/// In cells. Headers are rounded, so posts this near to one another are one.
pub(super) const SAME_POST: f64 = 0.01;
/// In cells. A phase is taken between minus this and 1 less this, where none that files have is near either end.
const LEAST_PHASE: f64 = 0.2929;
/// In cells. A phase this near to a whole quarter differs from it by the rounding of arithmetic.
const ROUNDING: f64 = 1e-6;
/// A spacing in degrees that is within this share of a whole part of an arc minute was rounded from it.
const ROUNDED_ANGLE: f64 = 1e-5;

pub(super) struct Lattice {
    pub(super) frame: Frame,
    pub(super) placement: Placement,
    pub(super) tiles: Vec<Tile>,
}

#[derive(Clone)]
pub(super) struct Tile {
    pub(super) grid: Arc<Grid>,
    /// The lattice's column and row at the grid's first post.
    pub(super) first: Point,
    /// Those of its posts that are used, in the lattice's numbers.
    pub(super) posts: Extent,
}

impl Lattice {
    /// The lattices of the grids of one frame. Longitudes are put within half a turn of `longitude`.
    pub(super) fn all(frame: &Frame, grids: Vec<Grid>, longitude: f64) -> Vec<Self> {
        let mut placed = Vec::new();
        for mut grid in grids {
            if frame.is_degrees() {
                grid.placement.steps = grid.placement.steps.map(|step| step.map(unrounded));
            }
            let grid = Arc::new(grid);
            let [[west, _], [east, _]] = Extent::of(grid.corners()).0;
            let is_near = |turn: &f64| match frame {
                Frame::Degrees => {
                    west + turn < longitude + 180.0 && east + turn >= longitude - 180.0
                }
                _ => *turn == 0.0,
            };
            for turn in [-360.0, 0.0, 360.0].into_iter().filter(is_near) {
                let mut placement = grid.placement;
                placement.anchor[1][0] += turn;
                placed.push((placement, grid.clone()));
            }
        }
        placed.sort_by_key(|(placement, _)| {
            [placement.steps, placement.anchor].map(|pair| pair.map(|at| at.map(f64::to_bits)))
        });
        let mut lattices = Vec::<Self>::new();
        for (placement, grid) in placed {
            let at = lattices.iter().position(|lattice| lattice.has(&placement, &grid));
            let at = at.unwrap_or_else(|| {
                lattices.push(Self::through(frame, &placement));
                lattices.len() - 1
            });
            let first = lattices[at].first_post(&placement);
            let posts = Extent([first, [0, 1].map(|k| first[k] + grid.last()[k])]);
            lattices[at].tiles.push(Tile { grid, first, posts });
        }
        lattices
    }

    /// The one that has a grid's posts.
    fn through(frame: &Frame, grid: &Placement) -> Self {
        let origin = grid.post([0.0; 2]).map(|index| {
            let phase = -index - (LEAST_PHASE - index).floor();
            let quarter = (4.0 * phase).round() / 4.0;
            -if (phase - quarter).abs() < ROUNDING { quarter } else { phase }
        });
        let placement = Placement { anchor: [origin, [0.0; 2]], steps: grid.steps };
        Self { frame: frame.clone(), placement, tiles: Vec::new() }
    }

    fn first_post(&self, grid: &Placement) -> Point {
        self.placement.post(grid.point([0.0; 2])).map(f64::round)
    }

    fn has(&self, placement: &Placement, grid: &Grid) -> bool {
        let first = self.first_post(placement);
        grid.corner_posts().into_iter().all(|post| {
            let own = self.placement.post(placement.point(post));
            (0..2).all(|k| (own[k] - first[k] - post[k]).abs() <= SAME_POST)
        })
    }

    /// A column and a row in the network's coordinates, unless they are off the map.
    pub(super) fn convert(&self, post: Point) -> Option<Point> {
        self.frame.convert(self.placement.point(post)).ok()
    }

    /// The box around some posts, in the system's own coordinates.
    pub(super) fn bounds(&self, posts: &Extent) -> Extent {
        Extent::of(corners(posts.0).map(|post| self.placement.point(post)))
    }
}

/// The box around the posts of tiles.
pub(super) fn posts_of(tiles: &[Tile]) -> Extent {
    Extent::of(tiles.iter().flat_map(|tile| tile.posts.0))
}

/// An angle such as 0.00083333, as the 3 arc seconds that it stands for.
fn unrounded(degrees: f64) -> f64 {
    let exact = 1.0 / (60.0 * (1.0 / (60.0 * degrees)).round());
    if (exact / degrees - 1.0).abs() < ROUNDED_ANGLE { exact } else { degrees }
}
