//! The user's own layers under the routes, cut to the view and thinned until they are small enough.

use std::collections::HashSet;

use super::base::{Basemap, Extent};
use super::frame::{Bounds, Frame};
use super::layer::{BACKGROUNDS, Layer, Mark, Style};
use super::projection::{Projection, range};
use super::{clip, lines};
use crate::io::Background;
use crate::render::Point;

/// The most that the paths of all backgrounds add to a map.
const MOST_BYTES: usize = 1_000_000;

/// Pixels by which a line strays, unless that makes too many bytes. Paths are written to a tenth.
const FINEST: f64 = 0.08;

/// A shape that is smaller than so many times the tolerance is left out, and points that are closer are one.
const SPECK: f64 = 4.0;

/// Lines or points in one path.
const BATCH: usize = 200;

/// Brings shapes from the instance's coordinates into the view.
pub(super) struct View<'a> {
    projection: &'a Projection<'a>,
    frame: &'a Frame,
    /// `None` in a plane.
    earth: Option<&'a Basemap<'a>>,
    bounds: Bounds,
}

/// A background in pixels.
struct Shapes {
    polygons: Vec<Vec<Vec<Point>>>,
    lines: Vec<Vec<Point>>,
    points: Vec<Point>,
}

impl<'a> View<'a> {
    pub(super) fn new(
        projection: &'a Projection,
        frame: &'a Frame,
        earth: Option<&'a Basemap>,
        extent: Extent,
    ) -> Self {
        Self { projection, frame, earth, bounds: frame.with_margin(extent.margin) }
    }

    /// From the bottom up. Each background has one entry in the legend, for its commonest kind of shape.
    pub(super) fn layers(&self, backgrounds: &[&Background]) -> Vec<Layer> {
        let mut layers = Vec::new();
        let coloured = backgrounds.iter().zip(BACKGROUNDS.into_iter().cycle());
        for (index, (background, colour)) in coloured.enumerate() {
            let shapes = self.shapes(background);
            let counts = [shapes.polygons.len(), shapes.lines.len(), shapes.points.len()];
            let paths = shapes.paths_within(MOST_BYTES / backgrounds.len());
            let named = (0..3).filter(|&k| !paths[k].is_empty()).max_by_key(|&k| counts[k]);
            let styles = [
                Style::Area { colour, opacity: 0.18, rim: 0.7 },
                Style::Line { colour, width: shapes.line_width() },
                Style::Dot { colour, size: 3.5 },
            ];
            for (kind, (style, paths)) in styles.into_iter().zip(paths).enumerate() {
                let caption = if named == Some(kind) { &background.name } else { "" };
                let marks = paths.into_iter().map(Mark::new).collect();
                layers.push(Layer::new(&format!("background-{index}"), caption, style, marks));
            }
        }
        layers
    }

    fn shapes(&self, background: &Background) -> Shapes {
        let pixel = |point: &Point| self.frame.pixel(self.projection.point(point));
        let pixels = |points: &[Point]| points.iter().map(pixel).collect::<Vec<_>>();
        let rings = |ring: &Vec<Point>| match self.earth {
            Some(earth) => earth.rings(ring),
            None => vec![clip::ring(&pixels(ring), self.bounds)],
        };
        let parts = |line: &Vec<Point>| match self.earth {
            Some(earth) => earth.parts(line),
            None => clip::line(&pixels(line), self.bounds),
        };
        let polygon = |all: &Vec<Vec<Point>>| {
            let seen = all.iter().flat_map(rings).filter(|ring| !ring.is_empty());
            Some(seen.collect::<Vec<_>>()).filter(|rings| !rings.is_empty())
        };
        let is_seen =
            |at: &Point| (0..2).all(|k| (self.bounds[k][0]..=self.bounds[k][1]).contains(&at[k]));
        Shapes {
            polygons: background.polygons.iter().filter_map(polygon).collect(),
            // Streets come in short pieces, which would be left out one by one.
            lines: lines::chained(background.lines.iter().flat_map(parts).collect()),
            points: background.points.iter().map(pixel).filter(is_seen).collect(),
        }
    }
}

impl Shapes {
    /// Thinner the more there is to draw, so that a city's streets stay quiet.
    fn line_width(&self) -> f64 {
        let steps = self.lines.iter().flat_map(|line| line.windows(2));
        match steps.map(|step| lines::distance(step[0], step[1])).sum() {
            ..4e4 => 0.9,
            ..1.2e5 => 0.6,
            _ => 0.35,
        }
    }

    /// The paths of the polygons, the lines and the points, as fine as so many bytes allow.
    fn paths_within(&self, bytes: usize) -> [Vec<String>; 3] {
        const MARKUP: usize = r#"<path d=""/> "#.len();
        let mut tolerance = FINEST;
        loop {
            let paths = self.paths(tolerance);
            let size: usize = paths.iter().flatten().map(|path| path.len() + MARKUP).sum();
            if size <= bytes || tolerance > super::frame::WIDTH {
                return paths;
            }
            tolerance *= 1.6;
        }
    }

    fn paths(&self, tolerance: f64) -> [Vec<String>; 3] {
        let speck = SPECK * tolerance;
        let path = |points: &Vec<Point>, is_ring: bool| {
            let sizes = [0, 1].map(|k| range(points.iter().map(|point| point[k])));
            match sizes.iter().any(|[low, high]| high - low >= speck) {
                true => clip::path(&lines::simplified(points, tolerance), 0.1, is_ring),
                false => String::new(),
            }
        };
        // Each polygon is a path of its own, since one path is empty where two overlap.
        let polygon = |rings: &Vec<Vec<Point>>| rings.iter().map(|ring| path(ring, true)).collect();
        let batch = |lines: &[Vec<Point>]| lines.iter().map(|line| path(line, false)).collect();
        let mut taken = HashSet::new();
        let points = self.points.iter().filter(|at| taken.insert(at.map(|x| (x / speck) as i64)));
        let dots: Vec<String> = points.map(|[x, y]| format!("M{x:.1} {y:.1}h0")).collect();
        let mut paths: [Vec<String>; 3] = [
            self.polygons.iter().map(polygon).collect(),
            self.lines.chunks(BATCH).map(batch).collect(),
            dots.chunks(BATCH).map(<[String]>::concat).collect(),
        ];
        paths.iter_mut().for_each(|paths| paths.retain(|path| !path.is_empty()));
        paths
    }
}
