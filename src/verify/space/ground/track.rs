//! A segment, straight or a geodesic, as seen from points beside it.

use super::cell::Cell;
use super::foot::{Foot, direction, heading};
use super::{Point, chord, wrapped};
use crate::verify::space::earth::{Globe, TIGHTEST_BEND};
use crate::verify::space::index::{Bubble, dot, minus};

/// The sphere on which the next guess at a foot is made. Each guess gains two digits or more.
const MEAN_RADIUS: f64 = 6.371e6;
const GUESSES: usize = 16;

/// A foot is sought to within so many metres. Its error enters a distance only squared.
const FOOT_ERROR: f64 = 1e-6;

/// No degree of latitude is shorter, in metres.
const SHORTEST_DEGREE: f64 = 110_000.0;

pub(super) struct Track {
    ends: [Point; 2],
    arc: Option<Box<Arc>>,
}

struct Arc {
    length: f64,
    /// At each end, towards the other.
    azimuths: [f64; 2],
    positions: [[f64; 3]; 2],
}

impl Arc {
    /// How far it strays from its chord.
    fn sag(&self) -> f64 {
        self.length * self.length / (8.0 * TIGHTEST_BEND)
    }
}

impl Track {
    pub(super) fn new(globe: Option<&Globe>, ends: [Point; 2]) -> Self {
        let Some(globe) = globe else { return Self { ends, arc: None } };
        let ends = ends.map(|[longitude, latitude]| [wrapped(longitude), latitude]);
        let (length, [first, last]) = globe.course(ends[0], ends[1]);
        let positions = ends.map(|end| globe.cartesian(end));
        let arc = Arc { length, azimuths: [first, wrapped(last + 180.0)], positions };
        Self { ends, arc: Some(Box::new(arc)) }
    }

    fn positions(&self) -> [[f64; 3]; 2] {
        self.arc.as_ref().map_or(self.ends.map(|[x, y]| [x, y, 0.0]), |arc| arc.positions)
    }

    /// Holds all that is within a distance of it.
    pub(super) fn bubble(&self, distance: f64) -> Bubble {
        let length = self.arc.as_ref().map(|arc| arc.length);
        let length = length.unwrap_or_else(|| direction(self.ends[0], self.ends[1]).0);
        Bubble { center: self.positions()[0], inner: 0.0, outer: length + distance }
    }

    /// The first coordinate at its start and at its end, which on the Earth may be past 180.
    pub(super) fn sweep(&self) -> [f64; 2] {
        let [from, to] = self.ends.map(|end| end[0]);
        [from, if self.arc.is_some() { from + wrapped(to - from) } else { to }]
    }

    /// False only if no point of the cell is within `pad` of it.
    pub(super) fn is_near(&self, cell: &Cell, pad: f64) -> bool {
        let most = cell.radius + pad;
        let Some(arc) = &self.arc else {
            let [a, b] = self.ends.map(|end| [end[0] - cell.center[0], end[1] - cell.center[1]]);
            return (0..2).all(|k| a[k].min(b[k]) <= most && -most <= a[k].max(b[k]))
                && self.foot(cell).distance <= most;
        };
        let step = minus(arc.positions[1], arc.positions[0]);
        let offset = minus(cell.position, arc.positions[0]);
        let share = (dot(offset, step) / dot(step, step).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let to_chord = chord(offset, step.map(|x| x * share));
        let is_rough = arc.sag() > cell.radius && to_chord + arc.sag() > most;
        to_chord - arc.sag() <= most
            && (!is_rough || cell.is_too_large() || self.foot(cell).distance <= most)
    }

    /// Whether both ends are surely more than `pad` from every point of the cell.
    pub(super) fn ends_clear_of(&self, cell: &Cell, pad: f64) -> bool {
        self.positions().iter().all(|&end| chord(end, cell.position) > cell.radius + pad)
    }

    /// On the Earth it may overstate a distance of over 2,000 km, which no question depends on.
    pub(super) fn foot(&self, cell: &Cell) -> Foot {
        if let (Some(arc), Some(globe)) = (&self.arc, cell.globe) {
            return self.foot_on_earth(arc, globe, cell);
        }
        let [start, end] = self.ends;
        let (length, [x, y]) = direction(start, end);
        let offset = [cell.center[0] - start[0], cell.center[1] - start[1]];
        let along = offset[0] * x + offset[1] * y;
        let left = offset[1] * x - offset[0] * y;
        let past = |end, by| Foot { end: Some((end, by)), ..Foot::at_point(end, cell) };
        if length == 0.0 {
            Foot::at_point(start, cell)
        } else if along < 0.0 {
            past(start, -along)
        } else if along > length {
            past(end, along - length)
        } else {
            Foot { distance: left.abs(), away: [-y, x].map(|x| x * left.signum()), end: None }
        }
    }

    fn foot_on_earth(&self, arc: &Arc, globe: &Globe, cell: &Cell) -> Foot {
        if arc.length == 0.0 {
            return Foot::at_point(self.ends[0], cell);
        }
        let mut along = arc.length / 2.0;
        let mut guesses = 0;
        loop {
            let (point, forwards) = globe.travel(self.ends[0], arc.azimuths[0], along);
            let (distance, [leaving, arriving]) = globe.course(point, cell.center);
            let [right, ahead] = heading(leaving - forwards);
            let (sin, cos) = (distance / MEAN_RADIUS).sin_cos();
            let step = MEAN_RADIUS * (sin * ahead).atan2(cos);
            let next = (along + step).clamp(0.0, arc.length);
            guesses += 1;
            if next == along + step && step.abs() <= FOOT_ERROR {
                // The normal is carried over to the centre, which may be too near to give a direction.
                let away = heading(forwards + 90f64.copysign(right) + arriving - leaving);
                return Foot { distance: distance * right.abs(), away, end: None };
            } else if next == along || guesses == GUESSES {
                let end = Some((point, distance * ahead.abs()));
                return Foot { distance, away: heading(arriving), end };
            }
            along = next;
        }
    }

    /// Whether it crosses the line due north from a point that is not within rounding of it.
    pub(super) fn passes_north_of(&self, globe: Option<&Globe>, point: Point) -> bool {
        let east = self.ends.map(|end| end[0] - point[0]);
        let (Some(arc), Some(globe)) = (&self.arc, globe) else {
            let north = self.ends.map(|end| end[1] - point[1]);
            let [first, second] = east.map(|x| x.abs() / (east[0].abs() + east[1].abs()));
            return (east[0] > 0.0) != (east[1] > 0.0)
                && north[0] * second + north[1] * first > 0.0;
        };
        let east = east.map(wrapped);
        let [from, to] = self.sweep();
        // The signs also differ on the far side of the Earth.
        if (east[0] > 0.0) == (east[1] > 0.0) || (east[1] - east[0] - (to - from)).abs() > 180.0 {
            return false;
        }
        let rise = self.ends[0][1] - point[1];
        if rise.abs() * SHORTEST_DEGREE > arc.length {
            return rise > 0.0;
        }
        // Shortest geodesics from one end do not meet again, so the one that starts nearer north stays so.
        let [first, second] = arc.positions.map(|end| chord(end, globe.cartesian(point)));
        let nearer = usize::from(second < first);
        let (_, [azimuth, _]) = globe.course(self.ends[nearer], point);
        arc.azimuths[nearer].abs() < azimuth.abs()
    }
}
