//! The ground under the glides.

mod chart;
mod pyramid;
mod sheet;

pub(crate) use chart::Chart;
pub(crate) use sheet::{BLOCK, Posts, Sheet, UNKNOWN};

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use super::{check_coordinates, check_length};
use crate::error::{Error, Result};

/// Ground is known where the unknown ones of its four posts weigh no more than this.
const KNOWN_WEIGHT: f64 = 4e-5;

/// An elevation model: heights at posts, between which the ground is bilinear.
///
/// Build one from heights in memory, or [read](crate::io::ReadOptions::terrain) it from files. Where a post
/// has no height, and beyond the outermost posts, the ground is *unknown*, and no glide may cross it.
///
/// ```
/// // A ridge along the y axis.
/// let terrain = routecover::Terrain::new([-100.0, 0.0], [100.0, 500.0], 3, [0.0, 80.0, 0.0, 0.0, 80.0, 0.0])?;
/// assert_eq!(terrain.height([50.0, 250.0])?, Some(40.0));
/// assert_eq!(terrain.height([150.0, 250.0])?, None);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone)]
pub struct Terrain {
    sheets: Arc<[Sheet]>,
    pub(super) is_on_earth: bool,
}

impl Terrain {
    /// Posts in the plane, row by row with so many `columns` each. The first stands at `origin`, and `spacing`
    /// leads to the next column in x and to the next row in y. It may be negative.
    ///
    /// Heights are kept in single precision. One that is not a number, or is −1,000 or less, is unknown.
    pub fn new(
        origin: [f64; 2],
        spacing: [f64; 2],
        columns: usize,
        heights: impl IntoIterator<Item = f64>,
    ) -> Result<Self> {
        check_coordinates(&origin)?;
        for step in spacing {
            check_length("spacing of the posts", step.abs())?;
        }
        let heights = heights.into_iter().take(crate::limits::ENTRIES + 1);
        let heights: Vec<f32> = heights.map(|height| height as f32).collect();
        crate::limits::check("posts", heights.len(), crate::limits::ENTRIES)?;
        if columns < 2 || heights.len() / columns < 2 || !heights.len().is_multiple_of(columns) {
            return Err(Error::input(format!(
                "{} heights do not fill two or more rows of {columns} columns, which must be two or more too",
                heights.len()
            )));
        }
        let last = [columns, heights.len() / columns].map(|count| count as i64 - 1);
        let far = [0, 1].map(|k| origin[k] + last[k] as f64 * spacing[k]);
        let bounds = [f64::min, f64::max].map(|pick| [0, 1].map(|k| pick(origin[k], far[k])));
        let center = [0, 1].map(|k| origin[k].midpoint(far[k]));
        let chart = Chart::upright(center, last.map(|last| last as f64 / 2.0), spacing);
        let sheet = Sheet::new(chart, [[0; 2], last], bounds, InMemory { columns, heights })?;
        Ok(Self::of_sheets(vec![sheet], false))
    }

    /// The same with the origin and the spacing in degrees of longitude and latitude, and heights in metres.
    pub fn on_earth(
        origin: [f64; 2],
        spacing: [f64; 2],
        columns: usize,
        heights: impl IntoIterator<Item = f64>,
    ) -> Result<Self> {
        Ok(Self { is_on_earth: true, ..Self::new(origin, spacing, columns, heights)? })
    }

    /// Where several sheets know the ground, it is the highest of them.
    pub(crate) fn of_sheets(sheets: Vec<Sheet>, is_on_earth: bool) -> Self {
        Self { sheets: sheets.into(), is_on_earth }
    }

    /// The height of the ground at a point, if it is known. It is an error if a file cannot be read.
    pub fn height(&self, point: [f64; 2]) -> Result<Option<f64>> {
        let height = self.height_among(point, |_, _| true);
        self.check_read().map(|()| height)
    }

    /// The heights at some points, for a picture. If they lie in more than `most` blocks, none is read for them.
    pub(crate) fn heights(&self, points: &[[f64; 2]], most: usize) -> Vec<Option<f64>> {
        let blocks_at =
            |&point: &[f64; 2]| self.places(point).map(|(sheet, at)| (sheet, Sheet::block_at(at)));
        let mut blocks: Vec<_> = points.iter().flat_map(blocks_at).collect();
        blocks.dedup();
        let mut blocks: HashSet<_> =
            blocks.into_iter().filter(|&(sheet, at)| self.sheets[sheet].may_have(at)).collect();
        if blocks.len() > most {
            let sheets = self.sheets.iter().enumerate();
            blocks = sheets
                .flat_map(|(index, sheet)| sheet.blocks_read().map(move |block| (index, block.0)))
                .collect();
        }
        let is_wanted = |sheet: usize, at: [f64; 2]| blocks.contains(&(sheet, Sheet::block_at(at)));
        points.iter().map(|&point| self.height_among(point, is_wanted)).collect()
    }

    fn height_among(
        &self,
        point: [f64; 2],
        is_wanted: impl Fn(usize, [f64; 2]) -> bool,
    ) -> Option<f64> {
        let places = self.places(point).filter(|&(sheet, at)| is_wanted(sheet, at));
        let samples = places.filter_map(|(sheet, at)| self.sheets[sheet].sample(at));
        let [height, doubt] = samples.reduce(|a, b| [a[0].max(b[0]), a[1].min(b[1])])?;
        (doubt <= KNOWN_WEIGHT).then_some(height)
    }

    /// A point's column and row on each sheet whose chart holds there.
    fn places(&self, [x, y]: [f64; 2]) -> impl Iterator<Item = (usize, [f64; 2])> {
        self.sheets.iter().enumerate().filter_map(move |(index, sheet)| {
            let turn = if self.is_on_earth { sheet.chart.turn(x) } else { 0.0 };
            Some((index, sheet.chart.place([x + turn, y])?))
        })
    }

    pub(crate) fn sheets(&self) -> &[Sheet] {
        &self.sheets
    }

    /// Posts are read when they are first needed. This fails if any could not be, and so counted as unknown.
    pub(crate) fn check_read(&self) -> Result<()> {
        self.sheets.iter().try_for_each(Sheet::check_read)
    }
}

impl fmt::Debug for Terrain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bounds: Vec<_> = self.sheets.iter().map(|sheet| sheet.bounds).collect();
        f.debug_struct("Terrain").field("bounds", &bounds).finish_non_exhaustive()
    }
}

struct InMemory {
    columns: usize,
    heights: Vec<f32>,
}

impl Posts for InMemory {
    fn read(&self, first: [i64; 2], posts: &mut [f32]) -> Result<()> {
        let [[left, top], [indent, blank]] =
            [1, -1].map(|sign| first.map(|index| (sign * index).max(0) as usize));
        let rows = self.heights.chunks_exact(self.columns).skip(top);
        for (line, row) in posts.chunks_exact_mut(BLOCK + 1).skip(blank).zip(rows) {
            let pairs = line.iter_mut().skip(indent).zip(row.iter().skip(left));
            pairs.for_each(|(post, &height)| *post = height);
        }
        Ok(())
    }
}
