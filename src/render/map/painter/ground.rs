//! Areas, the corridor of a buffer, and holes.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::{LineCap, LineJoin, StrokeStyle};

use super::{CROWD, Painter};
use crate::io::Border;
use crate::model::{Hole, Network};
use crate::render::map::layer::{GAP, Layer, Mark, REGION, Style};
use crate::render::map::projection::{Figure, Projection};
use crate::render::text::plain;
use crate::render::{Point, answer, region};

/// Corners of a corridor's round end, if it went all the way round.
const CORNERS: usize = 64;
/// Points of a line that are closer than this share of its buffer make no difference to the eye.
const GRAIN: f64 = 0.05;
/// A corridor of fewer pixels to each side stays under its line, however close the look.
const THINNEST: f64 = 0.01;
/// A hole of fewer square pixels is marked by a dot.
const SMALL_HOLE: f64 = 30.0;

/// Figures that span the areas and the buffers, for the frame.
pub(super) fn extent(network: &Network, projection: &Projection) -> Vec<Figure> {
    let is_border = region::borders(network);
    let mut figures = Vec::new();
    for (segment, is_border) in is_border.into_iter().enumerate() {
        let radius = network.buffer(segment) * projection.scale().0;
        if is_border || radius > 0.0 {
            let [start, end] = network.segment_ends(segment);
            let points = projection.line(start, end).into_iter().flatten();
            figures.extend(points.map(|point| Figure::Circle(point, radius)));
        }
    }
    figures
}

impl Painter<'_> {
    pub(in crate::render::map) fn region_layers(&self) -> [Layer; 2] {
        let network = self.network();
        let area = |(edges, Border(rings)): (&[usize], Border)| Mark {
            tip: network.route_name(edges[0]).map(plain).unwrap_or_default().into_owned(),
            ..Mark::new(self.frame.path(&self.projection.polygon(&rings)))
        };
        let areas = network.areas().zip(Border::all(network)).map(area).collect();
        let corridor = Some(self.corridor()).filter(|rings| !rings.is_empty());
        let corridor = corridor.map(|rings| Mark::new(self.frame.path(&Figure::Rings(rings))));
        let style = |opacity, rim| Style::Area { colour: REGION, opacity, rim };
        [
            Layer::new("buffer", "Buffer to cover", style(0.2, 0.6), Vec::from_iter(corridor)),
            Layer::new("areas", "Area to cover", style(0.3, 1.0), areas),
        ]
    }

    /// The rings of all that is within the buffers, as the map measures them.
    fn corridor(&self) -> Vec<Vec<Point>> {
        // Overlay takes numbers of moderate size, so it works in pixels.
        let (middle, scale) = (self.frame.middle, self.frame.scale);
        let mut rings = Vec::new();
        for (buffer, lines) in self.lines_by_buffer() {
            let radius = f64::from_bits(buffer) * self.projection.scale().0 * scale;
            let pixel = |point: &Point| [0, 1].map(|k| (point[k] - middle[k]) * scale);
            let lines = lines.iter().map(|line| thinned(line.iter().map(pixel), GRAIN * radius));
            if radius >= THINNEST {
                rings.extend(widened(lines.collect(), radius));
            }
        }
        let mut union: Vec<_> =
            rings.simplify_shape(FillRule::NonZero).into_iter().flatten().collect();
        for point in union.iter_mut().flatten() {
            *point = [0, 1].map(|k| point[k] / scale + middle[k]);
        }
        union
    }

    /// Segments that follow each other are one line.
    fn lines_by_buffer(&self) -> BTreeMap<u64, Vec<Vec<Point>>> {
        let network = self.network();
        let mut groups = BTreeMap::<u64, Vec<Vec<Point>>>::new();
        for segment in (0..network.segment_count()).filter(|&s| network.buffer(s) > 0.0) {
            let lines = groups.entry(network.buffer(segment).to_bits()).or_default();
            let [start, end] = network.segment_ends(segment);
            for part in self.projection.line(start, end) {
                match lines.last_mut().filter(|line| line.last() == part.first()) {
                    Some(line) => line.extend(&part[1..]),
                    None => lines.push(part),
                }
            }
        }
        groups
    }

    pub(in crate::render::map) fn hole_layer(&self) -> Layer {
        let mark = |hole: &Hole| {
            let rings: Vec<_> =
                hole.rings().iter().filter(|ring| !ring.is_empty()).cloned().collect();
            let path = self.frame.path(&self.projection.polygon(&rings));
            Mark { tip: self.hole_tip(hole), ..Mark::new(path) }
        };
        let [_, caption] =
            self.map.report.map(|report| answer::gap_names(report, "Hole")).unwrap_or_default();
        let style = Style::Area { colour: GAP, opacity: 0.6, rim: 1.0 };
        Layer::new("holes", &caption, style, self.holes().iter().map(mark).collect())
    }

    /// The tip and a point of each hole too small to see. Of a crowd, the largest.
    pub(super) fn small_holes(&self) -> Vec<(String, Vec<f64>)> {
        let pixels = |hole: &Hole| hole.area() * self.frame.scale * self.frame.scale;
        let small = self.holes().iter().filter(|hole| pixels(hole) < SMALL_HOLE);
        small.take(CROWD).map(|hole| (self.hole_tip(hole), hole.point().to_vec())).collect()
    }

    fn holes(&self) -> &[Hole] {
        self.map.report.map_or(&[], |report| report.holes())
    }

    fn hole_tip(&self, hole: &Hole) -> String {
        format!("Hole\n{}", region::hole(self.routes, hole))
    }
}

/// A line without the points within `grain` of the one before.
pub(super) fn thinned(line: impl Iterator<Item = Point>, grain: f64) -> Vec<Point> {
    let mut points: Vec<Point> = line.collect();
    points.dedup_by(|next, last| (next[0] - last[0]).hypot(next[1] - last[1]) < grain);
    points
}

/// Rings around all within `radius` of some lines, anticlockwise but for their holes.
fn widened(lines: Vec<Vec<Point>>, radius: f64) -> Vec<Vec<Point>> {
    let step = TAU / CORNERS as f64;
    let (lines, points): (Vec<_>, Vec<_>) = lines.into_iter().partition(|line| line.len() > 1);
    let disc = |&[x, y]: &Point| {
        let directions = (0..CORNERS).map(|corner| (step * corner as f64).sin_cos());
        directions.map(|(sin, cos)| [x + radius * cos, y + radius * sin]).collect()
    };
    let style = StrokeStyle::new(2.0 * radius).line_join(LineJoin::Round(step));
    let style = style.start_cap(LineCap::Round(step)).end_cap(LineCap::Round(step));
    let strokes = lines.stroke(style, false).into_iter().flatten();
    strokes.chain(points.iter().flatten().map(disc)).collect()
}
