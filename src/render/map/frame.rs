//! The part of the plane that a map shows, and figures as SVG paths within it.

use std::fmt::Write;

use super::projection::{Figure, range};
use crate::render::Point;

pub(super) const WIDTH: f64 = 1000.0;
const HEIGHTS: Point = [240.0, 760.0];
const MARGIN: f64 = 28.0;

/// Reaches may widen the view by this share of the routes' size on each side. Larger ones are cut.
const REACH_ROOM: f64 = 1.0;

/// Browsers draw nothing sensible further out than this.
const FAR: f64 = 1e7;

/// The least and greatest x, then y.
pub(super) type Bounds = [Point; 2];

pub(super) struct Frame {
    pub(super) height: f64,
    /// Pixels for each unit of the plane.
    pub(super) scale: f64,
    pub(super) middle: Point,
}

impl Frame {
    /// Shows all the `routes`, and the `others` as far as there is room.
    pub(super) fn around<'a>(
        routes: impl Iterator<Item = &'a Figure>,
        others: impl Iterator<Item = &'a Figure>,
    ) -> Self {
        let routes = bounds(routes);
        let others = bounds(others);
        let size = routes.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
        let room = if size > 0.0 { REACH_ROOM * size } else { f64::INFINITY };
        let shown = [0, 1].map(|axis| {
            let [low, high] = routes[axis];
            let [wanted_low, wanted_high] = others[axis];
            [wanted_low.max(low - room).min(low), wanted_high.min(high + room).max(high)]
        });
        let [across, up] = shown.map(|[low, high]| high - low);
        let scale = ((WIDTH - 2.0 * MARGIN) / across).min((HEIGHTS[1] - 2.0 * MARGIN) / up);
        let scale = if scale.is_finite() { scale } else { 1.0 };
        let height = (up * scale + 2.0 * MARGIN).round().max(HEIGHTS[0]);
        Self { height, scale, middle: shown.map(|[low, high]| low.midpoint(high)) }
    }

    /// To a thousandth of a pixel, which leaves room to zoom in.
    pub(super) fn pixel(&self, [x, y]: Point) -> Point {
        let right = (x - self.middle[0]) * self.scale;
        let up = (y - self.middle[1]) * self.scale;
        [WIDTH / 2.0 + right, self.height / 2.0 - up].map(rounded)
    }

    /// The point of the plane at a pixel.
    pub(super) fn point(&self, [right, down]: Point) -> Point {
        let offset = [right - WIDTH / 2.0, self.height / 2.0 - down];
        [0, 1].map(|k| self.middle[k] + offset[k] / self.scale)
    }

    /// In pixels.
    pub(super) fn with_margin(&self, margin: f64) -> Bounds {
        [WIDTH, self.height].map(|size| [-margin, size + margin])
    }

    pub(super) fn holds(&self, [x, y]: Point) -> bool {
        (0.0..=WIDTH).contains(&x) && (0.0..=self.height).contains(&y)
    }

    pub(super) fn path(&self, figure: &Figure) -> String {
        match figure {
            Figure::Dot(point) => {
                let [x, y] = self.pixel(*point);
                format!("M{x} {y}h0")
            }
            Figure::Circle(center, radius) => {
                let [x, y] = self.pixel(*center);
                let r = rounded(radius * self.scale);
                let left = rounded(x - r);
                let right = rounded(x + r);
                format!("M{left} {y}A{r} {r} 0 0 0 {right} {y}A{r} {r} 0 0 0 {left} {y}Z")
            }
            Figure::Lines(lines) => self.polylines(lines, ""),
            Figure::Rings(rings) => self.polylines(rings, "Z"),
        }
    }

    /// A line that starts where the last one ended continues it.
    fn polylines(&self, lines: &[Vec<Point>], ending: &str) -> String {
        let mut path = String::new();
        let mut last = None;
        for line in lines.iter().filter(|line| !line.is_empty()) {
            let continues = ending.is_empty() && last == line.first();
            for (index, &point) in line.iter().enumerate().skip(usize::from(continues)) {
                let [x, y] = self.pixel(point);
                let _ = write!(path, "{}{x} {y}", if index == 0 { 'M' } else { ' ' });
            }
            path.push_str(ending);
            last = line.last();
        }
        path
    }
}

fn rounded(pixels: f64) -> f64 {
    (pixels.clamp(-FAR, FAR) * 1e3).round() / 1e3
}

fn bounds<'a>(figures: impl Iterator<Item = &'a Figure>) -> Bounds {
    let mut corners = Vec::new();
    for figure in figures {
        match figure {
            Figure::Dot(point) => corners.push(*point),
            Figure::Circle(center, r) => corners.extend([-r, *r].map(|r| center.map(|x| x + r))),
            Figure::Lines(lines) | Figure::Rings(lines) => corners.extend(lines.iter().flatten()),
        }
    }
    [0, 1].map(|axis| range(corners.iter().map(|corner| corner[axis])))
}

/// The greatest of 1, 2 and 5 times a power of ten that is at most `limit`.
pub(super) fn round_size(limit: f64) -> f64 {
    let power = 10f64.powf(limit.log10().floor());
    [5.0, 2.0].map(|digit| digit * power).into_iter().find(|&size| size <= limit).unwrap_or(power)
}
