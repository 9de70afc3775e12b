//! How near a segment comes to the sides of polygons, and where it is inside them.

use super::region::{BoxedPolygon, Region};
use super::{Banded, SLACK, united};
use crate::verify::space::flat::{Point, Side, cross, distance, near, separation};

/// The highest latitude at which a point is looked up, since a pole has no side to be within.
const LAST_LATITUDE: f64 = 90.0 - 1e-12;

pub(super) fn reaches(banded: &Banded, region: &Region, at: f64) -> bool {
    LocalPolygon::all(banded, region).any(|local| {
        let point = local.point(at);
        let is_near = |side| distance(point, side) <= local.limit;
        local.may_meet([point; 2], local.limit)
            && (local.is_inside(point) || local.rim().any(is_near))
    })
}

pub(super) fn ranges(banded: &Banded, region: &Region, range: [f64; 2]) -> Vec<[f64; 2]> {
    let mut found = Vec::new();
    for local in LocalPolygon::all(banded, region) {
        let along_rim = local.along_rim(range);
        let ends: Vec<f64> = [&range[..1], along_rim.as_flattened(), &range[1..]].concat();
        // Between those parts the segment keeps clear of every side.
        let between = ends.chunks_exact(2).map(|ends| [ends[0], ends[1]]);
        let is_clear = |&[from, to]: &[f64; 2]| from < to || along_rim.is_empty();
        found.extend(
            between
                .filter(is_clear)
                .filter(|[from, to]| local.is_inside(local.point(from.midpoint(*to)))),
        );
        found.extend(along_rim);
    }
    found
}

/// A polygon and the segment in one system of coordinates. In the plane its origin is the segment's
/// start. On the Earth there is one for each whole turn by which the two could meet.
struct LocalPolygon<'a> {
    banded: &'a Banded<'a>,
    polygon: &'a BoxedPolygon<'a>,
    origin: Point,
    /// The longitude of about the middle of the segment.
    meridian: f64,
    limit: f64,
    slack: f64,
}

impl<'a> LocalPolygon<'a> {
    fn all(banded: &'a Banded<'a>, region: &'a Region<'a>) -> impl Iterator<Item = Self> {
        let network = &banded.routes.network;
        let [start, end] = network.segment_ends(banded.segment);
        let limit = region.tolerance + banded.steps * region.step;
        let slack = SLACK * region.step;
        let middle = start[0].midpoint(near(end[0], start[0]));
        let (turns, origin) =
            if banded.arc.is_some() { (3, [0.0; 2]) } else { (0, [start[0], start[1]]) };
        region.parts.iter().flat_map(move |polygon| {
            let meridians = (-turns..=turns).map(move |turn| middle + 360.0 * f64::from(turn));
            let west = polygon.corners[0][0] - 91.0;
            let east = polygon.corners[1][0] + 91.0;
            let meridians =
                meridians.filter(move |meridian| turns == 0 || (west..=east).contains(meridian));
            meridians.map(move |meridian| Self { banded, polygon, origin, meridian, limit, slack })
        })
    }

    fn point(&self, at: f64) -> Point {
        let Some(arc) = self.banded.arc else {
            let [start, end] = self.banded.routes.network.segment_ends(self.banded.segment);
            return [0, 1].map(|k| at * (end[k] - start[k]));
        };
        let [longitude, latitude] = arc.geographic(at);
        [near(longitude, self.meridian), latitude.clamp(-LAST_LATITUDE, LAST_LATITUDE)]
    }

    fn moved(&self, points: Side) -> Side {
        points.map(|point| [point[0] - self.origin[0], point[1] - self.origin[1]])
    }

    fn may_meet(&self, [a, b]: Side, pad: f64) -> bool {
        let [low, high] = self.moved(self.polygon.corners);
        (0..2).all(|k| a[k].min(b[k]) - pad <= high[k] && low[k] <= a[k].max(b[k]) + pad)
    }

    /// The sides, but for those along a pole.
    fn rim(&self) -> impl Iterator<Item = Side> {
        let is_pole = |[a, b]: &Side| self.banded.arc.is_some() && (a[1] + b[1]).abs() == 180.0;
        self.polygon.border().filter(move |side| !is_pole(side)).map(|side| self.moved(side))
    }

    /// By the number of sides that pass the point on the west.
    fn is_inside(&self, point: Point) -> bool {
        let passes = |&[a, b]: &Side| {
            (a[1] <= point[1]) != (b[1] <= point[1])
                && (cross([a, b], point) < 0.0) == (a[1] < b[1])
        };
        self.may_meet([point; 2], 0.0)
            && self.polygon.border().map(|side| self.moved(side)).filter(passes).count() % 2 == 1
    }

    /// The parts of a range that are within the limit of a side, in order.
    fn along_rim(&self, range: [f64; 2]) -> Vec<[f64; 2]> {
        let sag = |[a, b]: [(f64, Point); 2]| {
            self.banded.arc.map_or(0.0, |arc| arc.sag_in_degrees(b.0 - a.0, [a.1[1], b.1[1]]))
        };
        let whole = range.map(|at| (at, self.point(at)));
        let mut found = Vec::new();
        if !self.may_meet(whole.map(|end| end.1), self.limit + sag(whole)) {
            return found;
        }
        let mut parts = vec![(whole, self.rim().collect::<Vec<Side>>())];
        while let Some(([a, b], mut sides)) = parts.pop() {
            let sag = sag([a, b]);
            let middle = a.0.midpoint(b.0);
            sides.retain(|&side| separation([a.1, b.1], side) - sag <= self.limit - self.slack);
            let holds = |&side: &Side| {
                distance(a.1, side).max(distance(b.1, side)) + sag <= self.limit + self.slack
            };
            if sides.is_empty() {
                continue;
            } else if sides.iter().any(holds) || middle == a.0 || middle == b.0 {
                found.push([a.0, b.0]);
            } else {
                let middle = (middle, self.point(middle));
                parts.extend([([a, middle], sides.clone()), ([middle, b], sides)]);
            }
        }
        united(found)
    }
}
