//! An elevation file as every reader hands it over: its header, and a way to its numbers.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::raster::{Cache, Raster};
use super::vertical::Vertical;
use crate::error::{Error, Result};
use crate::io::layer::Point;

/// Numbers that stand for no data, whether or not a file says so.
const MARKS: [f32; 5] = [-32768.0, -9999.0, -999.0, 32767.0, 65535.0];

pub(super) struct Grid {
    pub(super) name: PathBuf,
    pub(super) raster: Raster,
    /// It is zero where there is no data.
    pub(super) mask: Option<Raster>,
    pub(super) placement: Placement,
    /// The definition of its coordinate system, if it states one, or why that cannot be told.
    pub(super) crs: Result<Option<String>>,
    pub(super) vertical: Vertical,
    pub(super) coding: Coding,
    /// Whether the format fixes the system and the unit, so that no option overrules them.
    pub(super) is_fixed: bool,
    pub(super) notes: Vec<String>,
}

/// Where a grid's posts stand in its coordinate system.
#[derive(Clone, Copy, Debug)]
pub(super) struct Placement {
    /// A column and a row, which are whole at the posts, and the point where they lie.
    pub(super) anchor: [Point; 2],
    /// From one column to the next, and from one row to the next.
    pub(super) steps: [Point; 2],
}

/// From a file's numbers to heights.
pub(super) struct Coding {
    /// The numbers that stand for no data.
    pub(super) marks: Vec<f32>,
    pub(super) scale: f64,
    pub(super) offset: f64,
    /// Any other height is a mark too.
    pub(super) plausible: RangeInclusive<f64>,
}

impl Grid {
    /// One with no mask and no scale, which states no system.
    pub(super) fn new(name: PathBuf, raster: Raster, placement: Placement) -> Self {
        let plausible = f64::MIN..=f64::MAX;
        Self {
            name,
            raster,
            mask: None,
            placement,
            crs: Ok(None),
            vertical: Vertical::default(),
            coding: Coding { marks: MARKS.into(), scale: 1.0, offset: 0.0, plausible },
            is_fixed: false,
            notes: Vec::new(),
        }
    }

    /// The last column and row.
    pub(super) fn last(&self) -> Point {
        self.raster.size.map(|count| count as f64 - 1.0)
    }

    /// The columns and rows of the outermost posts.
    pub(super) fn corner_posts(&self) -> [Point; 4] {
        corners([[0.0; 2], self.last()])
    }

    pub(super) fn corners(&self) -> [Point; 4] {
        self.corner_posts().map(|post| self.placement.point(post))
    }

    pub(super) fn center(&self) -> Point {
        self.placement.point(self.last().map(|last| last / 2.0))
    }

    /// The heights from one post to another, row by row. One that is unknown is NaN.
    pub(super) fn heights(&self, window: [[usize; 2]; 2], cache: &Cache) -> Result<Vec<f32>> {
        let read =
            |raster: &Raster| raster.window(window, cache).map_err(|e| e.in_file(&self.name));
        let mut heights = read(&self.raster)?;
        heights.iter_mut().for_each(|number| *number = self.coding.height(*number));
        let mask = self.mask.as_ref().map(read).transpose()?.unwrap_or_default();
        for (height, _) in heights.iter_mut().zip(mask).filter(|&(_, mask)| mask == 0.0) {
            *height = f32::NAN;
        }
        Ok(heights)
    }
}

impl Placement {
    /// Columns that follow x, and rows that run against y.
    pub(super) fn north_up(post: Point, point: Point, [dx, dy]: Point) -> Self {
        Self { anchor: [post, point], steps: [[dx, 0.0], [0.0, -dy]] }
    }

    pub(super) fn point(&self, post: Point) -> Point {
        let [column, row] = [0, 1].map(|k| post[k] - self.anchor[0][k]);
        [0, 1].map(|k| self.anchor[1][k] + column * self.steps[0][k] + row * self.steps[1][k])
    }

    pub(super) fn post(&self, point: Point) -> Point {
        let moved = in_steps(self.steps, [0, 1].map(|k| point[k] - self.anchor[1][k]));
        [0, 1].map(|k| self.anchor[0][k] + moved[k])
    }

    pub(super) fn is_upright(&self) -> bool {
        self.steps[0][1] == 0.0 && self.steps[1][0] == 0.0
    }

    /// Refuses posts that coincide, or that are too close to tell apart where they stand.
    pub(super) fn check(&self) -> Result<()> {
        const FARTHEST: f64 = 1e12;
        let is_sound = self.post([0.0; 2]).iter().all(|index| index.abs() < FARTHEST)
            && self.steps.iter().all(|[x, y]| (1.0 / FARTHEST..FARTHEST).contains(&x.hypot(*y)));
        let cause = "its header gives a place or a size of the cells that cannot be right";
        if is_sound { Ok(()) } else { Err(Error::input(cause)) }
    }
}

impl Coding {
    #[inline]
    fn height(&self, number: f32) -> f32 {
        let height = f64::from(number) * self.scale + self.offset;
        let is_mark = self.marks.iter().fold(false, |is_mark, &mark| is_mark | (mark == number));
        if !is_mark && self.plausible.contains(&height) { height as f32 } else { f32::NAN }
    }
}

/// How many of each of two steps make up a vector.
pub(super) fn in_steps([a, b]: [Point; 2], [x, y]: Point) -> Point {
    if a[1] == 0.0 && b[0] == 0.0 {
        return [x / a[0], y / b[1]];
    }
    let area = a[0] * b[1] - a[1] * b[0];
    [(x * b[1] - y * b[0]) / area, (y * a[0] - x * a[1]) / area]
}

/// The four corners of a box.
pub(super) fn corners([low, high]: [Point; 2]) -> [Point; 4] {
    [low, [high[0], low[1]], [low[0], high[1]], high]
}
