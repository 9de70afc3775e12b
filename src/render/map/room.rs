//! The room that routes, dots and earlier labels leave for a label.

use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, RTree};

use super::clip;
use super::frame::{Bounds, Frame};
use super::labels::{HEIGHT, Kind, Label};
use super::route_names::Strand;
use crate::render::Point;

/// Pixels that a label keeps from the middle of a line or a small dot, and from that of a large dot.
const OFF_LINES: f64 = 2.5;
const OFF_DOTS: f64 = 7.0;

/// Pixels that a label keeps from another, along it and across it.
const OFF_LABELS: Point = [4.0, 1.0];

/// Routes that are fewer pixels apart look like one.
const SAME_TRACK: f64 = 2.0;

/// What labels keep off, in the frame's pixels.
pub(super) struct Obstacles {
    /// Each with the index of its route. A small dot is a line of no length, and of no route.
    lines: RTree<GeomWithData<Line<Point>, Option<usize>>>,
    dots: RTree<Point>,
}

impl Obstacles {
    pub(super) fn new(routes: &[Strand], dots: Vec<Point>, small_dots: &[Point]) -> Self {
        let line = |from, to, route| GeomWithData::new(Line::new(from, to), route);
        let mut lines: Vec<_> = small_dots.iter().map(|&at| line(at, at, None)).collect();
        for (index, route) in routes.iter().enumerate() {
            let steps = route.lines.iter().flat_map(|line| line.windows(2));
            lines.extend(steps.map(|step| line(step[0], step[1], Some(index))));
        }
        Self { lines: RTree::bulk_load(lines), dots: RTree::bulk_load(dots) }
    }

    /// Whether another route than this one passes a pixel.
    pub(super) fn is_shared(&self, route: usize, at: Point, zoom: f64) -> bool {
        let mut near = self.lines.locate_within_distance(at, (SAME_TRACK / zoom).powi(2));
        near.any(|line| line.data.is_some_and(|other| other != route))
    }

    fn has_line(&self, label: &Label, zoom: f64) -> bool {
        let bounds = widened(label.bounds(), [OFF_LINES; 2]);
        self.lines.locate_in_envelope_intersecting(envelope(label, bounds, zoom)).any(|line| {
            let ends = [line.geom().from, line.geom().to].map(|end| label.place(end, zoom));
            !clip::line(&ends, bounds).is_empty()
        })
    }

    /// Whether a large dot other than the label's own is in these bounds.
    fn has_dot(&self, label: &Label, bounds: Bounds, zoom: f64) -> bool {
        self.dots.locate_in_envelope_intersecting(envelope(label, bounds, zoom)).any(|&dot| {
            let place = label.place(dot, zoom);
            dot != label.at && (0..2).all(|k| bounds[k][0] < place[k] && place[k] < bounds[k][1])
        })
    }
}

/// What a label may hide.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Licence {
    Nothing,
    Lines,
    LinesAndDots,
}

/// The room that is left, from one zoom up to another.
pub(super) struct Room<'a> {
    frame: &'a Frame,
    obstacles: &'a Obstacles,
    /// As a map is enlarged its lines move past its labels, so they are looked for at several zooms.
    zooms: Vec<f64>,
    taken: RTree<Rectangle<Point>>,
}

impl<'a> Room<'a> {
    pub(super) fn new(frame: &'a Frame, obstacles: &'a Obstacles, [least, most]: Point) -> Self {
        let mut zooms = vec![least, least.midpoint(most), most];
        zooms.dedup();
        Self { frame, obstacles, zooms, taken: RTree::new() }
    }

    /// The first of some labels that fits, which then takes its room.
    pub(super) fn place(
        &mut self,
        labels: impl IntoIterator<Item = Label>,
        licence: Licence,
    ) -> Option<Label> {
        let label = labels.into_iter().find(|label| self.fits(label, licence))?;
        for bounds in pieces(&label).into_iter().chain(leader(&label)) {
            let area = envelope(&label, widened(bounds, OFF_LABELS), self.zooms[0]);
            self.taken.insert(Rectangle::from_aabb(area));
        }
        Some(label)
    }

    fn fits(&self, label: &Label, licence: Licence) -> bool {
        let least = self.zooms[0];
        let is_free = |bounds| {
            let area = envelope(label, bounds, least);
            self.taken.locate_in_envelope_intersecting(area).next().is_none()
        };
        // A town's dot is too small to be taken for a site's.
        let room = if label.kind == Kind::Town { OFF_DOTS - 2.0 } else { OFF_DOTS };
        let around = widened(label.bounds(), [room; 2]);
        let is_clear = |&zoom: &f64| {
            (licence >= Licence::Lines || !self.obstacles.has_line(label, zoom))
                && (licence == Licence::LinesAndDots
                    || !self.obstacles.has_dot(label, around, zoom))
        };
        let passes_dots =
            |step| !self.obstacles.has_dot(label, widened(step, [OFF_DOTS / 2.0; 2]), least);
        label.corners(label.bounds(), least).into_iter().all(|corner| self.frame.holds(corner))
            && pieces(label).into_iter().all(is_free)
            && self.zooms.iter().all(is_clear)
            && leader(label).all(|step| is_free(step) && passes_dots(step))
    }
}

/// A label's bounds, in short pieces if it is turned, so that upright boxes hold them closely.
fn pieces(label: &Label) -> Vec<Bounds> {
    let [[from, to], across] = label.bounds();
    let count = if label.angle == 0.0 { 1.0 } else { ((to - from) / HEIGHT).ceil().max(1.0) };
    let along = |piece: usize| from + (to - from) * piece as f64 / count;
    (0..count as usize).map(|piece| [[along(piece), along(piece + 1)], across]).collect()
}

/// Points on the line that leads to a label, as bounds. They leave out where it starts from its dot.
fn leader(label: &Label) -> impl Iterator<Item = Bounds> {
    let length = if label.has_leader() { label.offset[0].hypot(label.offset[1]) } else { 0.0 };
    let shares =
        (OFF_DOTS as usize..length as usize).step_by(4).map(move |far| far as f64 / length);
    shares.map(|share| label.offset.map(|x| [share * x - 1.0, share * x + 1.0]))
}

fn widened(bounds: Bounds, margins: Point) -> Bounds {
    [0, 1].map(|k| [bounds[k][0] - margins[k], bounds[k][1] + margins[k]])
}

fn envelope(label: &Label, bounds: Bounds, zoom: f64) -> AABB<Point> {
    AABB::from_points(&label.corners(bounds, zoom))
}
