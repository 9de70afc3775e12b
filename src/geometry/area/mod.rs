//! Where a segment lies in an area.
//!
//! The points within the tolerance of a side form a convex *strip*. Between the strips that it
//! crosses, a segment is well inside a polygon or well outside, and one point tells which. On the
//! Earth the segment is a curve in longitude and latitude, and is halved near each side until it is
//! as good as straight.

mod strip;
mod trail;

use super::append;
use super::geodesic::Arc;
use super::rim::Rim;
use crate::model::{Area, Network, Polygon};
use trail::Trail;

type Point = [f64; 2];
type Side = [Point; 2];

/// The tolerance is this share of the area's size, and this many steps.
const TOLERANCE_SHARE: f64 = 1e-9;
const TOLERANCE_STEPS: f64 = 10.0;

/// A step in degrees on the Earth, and as a share of the network and the area in the plane.
const EARTH_STEP: f64 = 1e-11;
const PLANE_STEP: f64 = 1e-13;

/// Sides that share a box.
const RUN: usize = 16;

/// Spans end within this share of a step.
const PRECISION: f64 = 1.0 / 8.0;

/// A distance that is well above all rounding, in coordinates.
fn step(area: &Area, network: &Network) -> f64 {
    match network.earth() {
        Some(_) => EARTH_STEP,
        None => PLANE_STEP * (network.diameter() + area.size()),
    }
}

/// An area reaches this far beyond its sides, so that neighbours which share a side leave no gap.
pub(super) fn tolerance(area: &Area, network: &Network) -> f64 {
    TOLERANCE_SHARE * area.size() + TOLERANCE_STEPS * step(area, network)
}

/// An area's sides in runs, each with its box, for each polygon.
pub(super) struct SideIndex {
    polygons: Vec<Vec<(Side, Vec<Side>)>>,
}

impl SideIndex {
    pub(super) fn new(area: &Area) -> Self {
        let runs = |polygon: &Polygon| {
            let sides: Vec<Side> = polygon.sides().collect();
            sides.chunks(RUN).map(|run| (bounds(run.as_flattened()), run.to_vec())).collect()
        };
        Self { polygons: area.polygons.iter().map(runs).collect() }
    }

    /// The parts of a segment that the area reaches, in order.
    pub(super) fn ranges(
        &self,
        area: &Area,
        (network, segment, arc): (&Network, usize, Option<&Arc>),
        rim: Rim,
    ) -> Vec<[f64; 2]> {
        let step = step(area, network);
        let width = tolerance(area, network) + rim.steps() * step;
        let mut all = Vec::new();
        for (polygon, runs) in area.polygons.iter().zip(&self.polygons) {
            for trail in Trail::near(network.segment_ends(segment), arc, polygon.bounds(), width) {
                Meeting { trail, runs, width, precision: PRECISION * step }.add_ranges(&mut all);
            }
        }
        united(all)
    }
}

/// One polygon, and a segment in its coordinates.
struct Meeting<'a> {
    trail: Trail<'a>,
    runs: &'a [(Side, Vec<Side>)],
    /// A strip reaches this far from its side.
    width: f64,
    precision: f64,
}

impl Meeting<'_> {
    fn add_ranges(&self, all: &mut Vec<[f64; 2]>) {
        let ends = [0.0, 1.0].map(|at| (at, self.trail.point(at)));
        let chord = [ends[0].1, ends[1].1];
        let pad = self.width + self.trail.sag(ends);
        let near =
            self.runs.iter().filter(|run| overlap(self.trail.placed(run.0), bounds(&chord), pad));
        let sides = near.flat_map(|run| &run.1).filter(|&&side| !self.trail.is_pole(side));
        let mut strips = Vec::new();
        let mut last = 0.0;
        self.add_strips(sides.map(|&side| self.trail.placed(side)).collect(), ends, &mut strips);
        let strips = united(strips);
        for &[from, to] in strips.iter().chain([&[1.0; 2]]) {
            if last < from && self.contains(self.trail.point(f64::midpoint(last, from))) {
                all.push([last, from]);
            }
            last = to;
        }
        all.extend(strips);
    }

    fn add_strips(
        &self,
        mut sides: Vec<Side>,
        ends: [(f64, Point); 2],
        strips: &mut Vec<[f64; 2]>,
    ) {
        let [(from, a), (to, b)] = ends;
        let sag = self.trail.sag(ends);
        let middle = from.midpoint(to);
        if sag <= self.precision || middle == from || middle == to {
            let ranges = sides.iter().filter_map(|&side| strip::range([a, b], side, self.width));
            let share = |at: f64| if at == 1.0 { to } else { from + at * (to - from) };
            return strips.extend(ranges.map(|range| range.map(share)));
        }
        sides.retain(|&side| {
            sag.is_infinite() || strip::range([a, b], side, self.width + sag).is_some()
        });
        let holds_all =
            |&side: &Side| strip::range([a, b], side, self.width - sag) == Some([0.0, 1.0]);
        if sag < self.width && sides.iter().any(holds_all) {
            strips.push([from, to]);
        } else if !sides.is_empty() {
            let middle = (middle, self.trail.point(middle));
            self.add_strips(sides.clone(), [ends[0], middle], strips);
            self.add_strips(sides, [middle, ends[1]], strips);
        }
    }

    /// By the sides that a ray to the east crosses.
    fn contains(&self, [x, y]: Point) -> bool {
        let spans = |[a, b]: &Side| (a[1] > y) != (b[1] > y);
        let runs = self.runs.iter().filter(|run| spans(&self.trail.placed(run.0)));
        let sides = runs.flat_map(|run| &run.1).map(|&side| self.trail.placed(side)).filter(spans);
        sides.filter(|[a, b]| x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])).count() % 2
            == 1
    }
}

/// The union of some ranges, in order.
fn united(mut ranges: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    ranges.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let mut union = Vec::new();
    ranges.into_iter().for_each(|range| append(&mut union, range));
    union
}

fn bounds(points: &[Point]) -> Side {
    [f64::min, f64::max]
        .map(|pick| [0, 1].map(|k| points.iter().map(|p| p[k]).fold(points[0][k], pick)))
}

fn overlap(a: Side, b: Side, pad: f64) -> bool {
    (0..2).all(|k| a[0][k] <= b[1][k] + pad && b[0][k] <= a[1][k] + pad)
}
