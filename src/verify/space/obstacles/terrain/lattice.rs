//! Where points and patches lie among the posts of a sheet.
//!
//! On the Earth, a way's longitudes are taken in the turn that puts its site nearest to the sheet's centre.

use super::peaks::Peaks;
use super::window::{Field, bilinear};
use crate::model::{BLOCK, Chart, Sheet, UNKNOWN};
use crate::verify::space::flat::{Point, box_around, near};

/// No post has an index of this size.
const LAST_INDEX: f64 = 1e15;

/// A sheet, with bounds on its polynomial. Each is a pair, for the column and the row.
pub(super) struct Lattice<'a> {
    chart: &'a Chart,
    pub(super) peaks: Peaks<'a>,
    /// Whether the polynomial holds only between −1 and 1, and has a degree above 1.
    is_curved: bool,
    /// A box of its variables, outside which no post with a height has any weight.
    domain: [Point; 2],
    /// The sizes of its terms together, of its derivatives, and of its second derivatives.
    size: Point,
    slopes: [Point; 2],
    bends: [Point; 3],
}

/// The columns and rows of a patch's corners. Each point of it is within the error of the same mean of these.
pub(super) struct Image {
    pub(super) corners: [Point; 4],
    pub(super) error: Point,
}

/// How a patch lies on a sheet.
pub(super) enum Seen {
    /// All its ground is unknown.
    Outside,
    /// It reaches to where the polynomial does not hold.
    Partly,
    Whole(Image),
}

impl Image {
    /// The first and the last of the posts that weigh on it, if they span at most so many cells.
    pub(super) fn post_range(&self, cells: usize) -> Option<[[i64; 2]; 2]> {
        let [low, high] = box_around(self.corners.iter());
        let first = [0, 1].map(|k| (low[k] - self.error[k]).floor());
        let last = [0, 1].map(|k| (high[k] + self.error[k]).floor() + 1.0);
        let fits = |k: usize| last[k] - first[k] <= cells as f64 && first[k].abs() < LAST_INDEX;
        (fits(0) && fits(1)).then(|| [first, last].map(|post| post.map(|index| index as i64)))
    }
}

impl<'a> Lattice<'a> {
    pub(super) fn new(sheet: &'a Sheet) -> Self {
        let chart = &sheet.chart;
        let terms = || {
            let rows = chart.terms.iter().enumerate();
            rows.flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &term)| ([i, j], term)))
        };
        let derivative = |orders: [usize; 2]| {
            let falling =
                |power: usize, order| (0..order).map(move |n| power.saturating_sub(n) as f64);
            let factor = |[i, j]: [usize; 2]| -> f64 {
                falling(i, orders[0]).chain(falling(j, orders[1])).product()
            };
            [0, 1].map(|k| terms().map(|(powers, term)| factor(powers) * term[k].abs()).sum())
        };
        let is_curved = terms().any(|([i, j], _)| i + j > 1);
        let domain = if is_curved {
            [[-1.0; 2], [1.0; 2]]
        } else {
            let term =
                |powers| terms().find(|term| term.0 == powers).map_or([0.0; 2], |term| term.1);
            affine_domain(sheet, [term([1, 0]), term([0, 1])])
        };
        Self {
            chart,
            peaks: Peaks::new(sheet),
            is_curved,
            domain,
            size: derivative([0, 0]),
            slopes: [[1, 0], [0, 1]].map(derivative),
            bends: [[2, 0], [1, 1], [0, 2]].map(derivative),
        }
    }

    pub(super) fn view(&self, [x, y]: Point, on_earth: bool) -> View<'_> {
        let [east, north] = [x - self.chart.center[0], y - self.chart.center[1]];
        View { lattice: self, site: [if on_earth { near(east, 0.0) } else { east }, north] }
    }

    /// A height that no post under an image is below, and one that none is above. `None` if it is so large that
    /// blocks far from any way would have to be read.
    pub(super) fn heights_under(&self, image: &Image) -> Option<[f32; 2]> {
        image.post_range(BLOCK).map(|range| self.peaks.between(range))
    }

    fn column_and_row(&self, [x, y]: Point) -> Point {
        let mut sum = [0.0; 2];
        for row in self.chart.terms.iter().rev() {
            let mut inner = [0.0; 2];
            for term in row.iter().rev() {
                inner = [inner[0] * y + term[0], inner[1] * y + term[1]];
            }
            sum = [sum[0] * x + inner[0], sum[1] * x + inner[1]];
        }
        sum
    }

    /// How far the column and the row can move with the variables, or by rounding.
    fn moved_by(&self, [x, y]: Point) -> Point {
        let [by_x, by_y] = self.slopes;
        [0, 1].map(|k| by_x[k] * x + by_y[k] * y + 8.0 * f64::EPSILON * self.size[k])
    }
}

/// The sheet's bounds and two cells more, given how the column and the row change with each variable.
fn affine_domain(sheet: &Sheet, [by_x, by_y]: [Point; 2]) -> [Point; 2] {
    let Chart { center, scale, .. } = &sheet.chart;
    let corners = sheet.bounds.map(|corner| [0, 1].map(|k| (corner[k] - center[k]) * scale[k]));
    let [low, high] = box_around(corners.iter());
    let area = (by_x[0] * by_y[1] - by_x[1] * by_y[0]).abs().max(f64::MIN_POSITIVE);
    let pad = [by_y, by_x].map(|[column, row]| 2.0 * (column.abs() + row.abs()) / area);
    [[0, 1].map(|k| low[k] - pad[k]), [0, 1].map(|k| high[k] + pad[k])]
}

/// A sheet, for offsets from one site.
pub(super) struct View<'a> {
    pub(super) lattice: &'a Lattice<'a>,
    /// Less the sheet's centre.
    site: Point,
}

impl View<'_> {
    fn variables(&self, offset: Point) -> Point {
        [0, 1].map(|k| (self.site[k] + offset[k]) * self.lattice.chart.scale[k])
    }

    fn misses(&self, [low, high]: [Point; 2]) -> bool {
        let [first, last] = self.lattice.domain;
        (0..2).any(|k| high[k] < first[k] || low[k] > last[k])
    }

    /// Whether it may have ground within so much of the site.
    pub(super) fn may_meet(&self, extent: Point) -> bool {
        let corners = [extent.map(|x| -x), extent].map(|corner| self.variables(corner));
        !self.misses(box_around(corners.iter()))
    }

    /// The height and the doubt at a point, unless it is far off the sheet.
    pub(super) fn ground_at(&self, offset: Point) -> Option<[f64; 2]> {
        let variables = self.variables(offset);
        if self.misses([variables; 2]) {
            return None;
        }
        let place = self.lattice.column_and_row(variables);
        let first = place.map(|x| x.floor().clamp(-LAST_INDEX, LAST_INDEX));
        let post =
            |k: i64| self.lattice.peaks.post([first[0] as i64 + k % 2, first[1] as i64 + k / 2]);
        let (posts, in_cell) = ([0, 1, 2, 3].map(post), [0, 1].map(|k| place[k] - first[k]));
        let value = |field: Field| bilinear(posts.map(|post| field.at_post(post)), in_cell);
        Some([Field::Height, Field::Doubt].map(value))
    }

    /// A patch whose points are within `stray` of a weighted mean of its corners.
    pub(super) fn image(&self, corners: [Point; 4], stray: Point) -> Seen {
        let lattice = self.lattice;
        let variables = corners.map(|corner| self.variables(corner));
        let [low, high] = box_around(variables.iter());
        let stray = [0, 1].map(|k| {
            let largest = low[k].abs().max(high[k].abs());
            stray[k] * lattice.chart.scale[k].abs() + 4.0 * f64::EPSILON * largest
        });
        let around = [[0, 1].map(|k| low[k] - stray[k]), [0, 1].map(|k| high[k] + stray[k])];
        if self.misses(around) {
            return Seen::Outside;
        }
        if lattice.is_curved && around.as_flattened().iter().any(|x| x.abs() > 1.0) {
            let [low, high] = around.map(|corner| corner.map(|x| x.clamp(-1.0, 1.0)));
            let center = lattice.column_and_row([0, 1].map(|k| low[k].midpoint(high[k])));
            let error = lattice.moved_by([0, 1].map(|k| (high[k] - low[k]) / 2.0));
            return match lattice.heights_under(&Image { corners: [center; 4], error }) {
                Some([_, high]) if high == UNKNOWN => Seen::Outside,
                _ => Seen::Partly,
            };
        }
        let corners = variables.map(|corner| lattice.column_and_row(corner));
        // A mean of points in a box has a variance of at most a quarter of the square of its side.
        let [x, y] = [0, 1].map(|k| high[k] - low[k]);
        let [xx, xy, yy] = lattice.bends;
        let moved = lattice.moved_by(stray);
        let error = [0, 1].map(|k| {
            let bend = (xx[k] * x * x + 2.0 * xy[k] * x * y + yy[k] * y * y) / 8.0;
            moved[k] + bend
        });
        Seen::Whole(Image { corners, error })
    }
}
