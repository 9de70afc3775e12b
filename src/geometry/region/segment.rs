//! A straight or geodesic segment, as seen from a cell.

use std::sync::OnceLock;

use super::Place;
use super::cell::{Frame, cross};
use super::piece::Linear;
use crate::geometry::Point;
use crate::geometry::geodesic::{Arc, cartesian, dot, minus};
use crate::model::Earth;

/// In metres, the longest geodesic whose nearest point is searched for, and how near the search comes.
const LONGEST: f64 = 5e5;
const FOOT_ERROR: f64 = 1e-7;
const MOST_ROUNDS: usize = 16;

/// A geodesic of that length is less than this many times as long as its chord.
const CURVING: f64 = 1.001;

/// The nearest points of a cell spread over less than twice this share of its radius each way.
const BESIDE: f64 = 0.6;

pub(super) struct Segment {
    pub(super) places: [Place; 2],
    ends: [Point; 2],
    /// All of it is within this distance of the middle of its chord.
    pub(super) half_length: f64,
    /// If it is a geodesic.
    earth: Option<Earth>,
    arc: OnceLock<Box<Arc>>,
}

impl Segment {
    /// On the Earth it must be short.
    pub(super) fn new(earth: Option<Earth>, places: [Place; 2]) -> Self {
        let ends = places
            .map(|place| earth.map_or([place[0], place[1], 0.0], |earth| cartesian(earth, &place)));
        let along = minus(ends[1], ends[0]);
        Self {
            places,
            ends,
            half_length: CURVING * dot(along, along).sqrt() / 2.0,
            earth,
            arc: OnceLock::new(),
        }
    }

    /// A segment of any length, in pieces. Their longitudes go on from the first.
    pub(super) fn pieces(
        earth: Option<Earth>,
        [start, end]: [Place; 2],
    ) -> impl Iterator<Item = Self> {
        let whole = Self::new(earth, [start, end]);
        let arc = earth
            .filter(|_| 2.0 * whole.half_length > LONGEST)
            .map(|earth| Arc::new(earth, &start, &end));
        let count = arc.as_ref().map_or(1, |arc| (arc.length / LONGEST).ceil() as usize);
        let corner = move |number: usize| match &arc {
            Some(arc) if 0 < number && number < count => {
                let [x, y] = arc.geographic(number as f64 / count as f64);
                [x + 360.0 * ((start[0] - x) / 360.0).round(), y]
            }
            _ if number == 0 => start,
            _ => end,
        };
        (0..count).map(move |piece| Self::new(earth, [corner(piece), corner(piece + 1)]))
    }

    pub(super) fn middle(&self) -> Point {
        std::array::from_fn(|axis| self.ends[0][axis].midpoint(self.ends[1][axis]))
    }

    /// Whether a cell may come within a distance of it, by a quick test.
    pub(super) fn may_meet(&self, frame: &Frame, distance: f64) -> bool {
        let offset = minus(frame.point, self.middle());
        dot(offset, offset).sqrt() <= CURVING * (self.half_length + distance + frame.radius)
    }

    /// By how much the distance from it exceeds a limit.
    pub(super) fn excess(&self, frame: &Frame, limit: f64) -> Linear {
        let (at, point, _) = self.foot(frame.point);
        let place = || self.arc().map_or(self.places[0], |arc| arc.geographic(at));
        let excess = frame.excess(point, place, limit);
        // To one side of it, and clear of its ends, the distance does not bend.
        let is_beside = excess.value + limit > frame.radius + excess.below
            && at.min(1.0 - at) * self.half_length > BESIDE * frame.radius;
        if is_beside { Linear { above: excess.below, ..excess } } else { excess }
    }

    /// Whether it goes on for more than a distance beyond a cell both ways, so that its whole line may stand for it.
    pub(super) fn runs_past(&self, frame: &Frame, distance: f64) -> bool {
        let is_clear = |end: Point| {
            let offset = minus(frame.point, end);
            dot(offset, offset).sqrt() > CURVING * (frame.radius + distance)
        };
        let (at, ..) = self.foot(frame.point);
        0.0 < at && at < 1.0 && self.ends.into_iter().all(is_clear)
    }

    /// The distance to its left, in a cell that it runs past.
    pub(super) fn leftward(&self, frame: &Frame) -> Linear {
        let (_, point, along) = self.foot(frame.point);
        let left = cross(frame.up(), along);
        let left = left.map(|x| x / dot(left, left).sqrt());
        let error = 2.0 * frame.sag;
        Linear {
            value: dot(minus(frame.point, point), left),
            slope: frame.slope(left),
            below: error,
            above: error,
        }
    }

    /// The share of its point that is nearest to another, that point, and its direction there.
    fn foot(&self, point: Point) -> (f64, Point, Point) {
        let start = self.ends[0];
        let nearer = |at: f64, from: Point, along: Point| {
            (at + dot(minus(point, from), along) / dot(along, along).max(f64::MIN_POSITIVE))
                .clamp(0.0, 1.0)
        };
        let chord = minus(self.ends[1], start);
        let mut at = nearer(0.0, start, chord);
        let Some(arc) = self.arc() else {
            return (at, std::array::from_fn(|axis| start[axis] + at * chord[axis]), chord);
        };
        for _ in 0..MOST_ROUNDS {
            let next = nearer(at, arc.point(at), arc.tangent(at));
            if (next - std::mem::replace(&mut at, next)).abs() * arc.length < FOOT_ERROR {
                break;
            }
        }
        (at, arc.point(at), arc.tangent(at))
    }

    /// `None` if it is straight, or a point.
    fn arc(&self) -> Option<&Arc> {
        let earth = self.earth.filter(|_| self.half_length > FOOT_ERROR / 4.0)?;
        Some(self.arc.get_or_init(|| Box::new(Arc::new(earth, &self.places[0], &self.places[1]))))
    }
}
