//! The legs that a mission flies, each drawn once, and where the next one starts.

use std::collections::HashSet;

use super::command::Level;
use super::pattern;
use crate::io::layer::{Place, Point, VerticalDatum};

/// In metres. A gate this near to a leg lies on it, but for the rounding of its coordinates.
const ON_THE_LEG: f64 = 1.0;

/// Where a vehicle leaves a circle.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    /// Where it heads for the next place.
    Tangent,
    /// There too, but it then joins the line from the centre.
    TangentAndCenter,
    /// At this azimuth from the centre.
    At(f64),
    /// The two tangents bound the legs that it may fly, and the one from the centre runs between.
    Anywhere,
}

/// Where a vehicle is.
#[derive(Clone, Default)]
pub(super) struct Position {
    /// Its last place, or the centre of its circle.
    pub(super) at: Option<Place>,
    /// The radius, which is negative anticlockwise, and the exit.
    pub(super) circle: Option<(f64, Exit)>,
    /// The gates that it waits to pass on its next leg.
    pub(super) gates: Vec<Place>,
}

impl Position {
    pub(super) fn new(at: Option<Place>) -> Self {
        Self { at, ..Self::default() }
    }

    /// Where a leg to a point may start.
    pub(super) fn starts(&self, to: Point) -> Vec<Place> {
        let Some(at) = self.at else { return Vec::new() };
        let Some((radius, exit)) = self.circle else { return vec![at] };
        let center = point(at);
        let tangent = |radius| pattern::tangent(center, radius, to);
        let starts = match exit {
            Exit::Tangent => vec![tangent(radius)],
            Exit::TangentAndCenter => vec![tangent(radius), center],
            Exit::At(azimuth) => vec![pattern::moved(center, azimuth, radius.abs())],
            Exit::Anywhere => vec![tangent(radius), tangent(-radius), center],
        };
        starts.into_iter().map(|[x, y]| [x, y, at[2]]).collect()
    }
}

#[derive(Default)]
pub(super) struct Track {
    /// Whether altitudes are wanted. If not, all are zero.
    has_heights: bool,
    /// What an altitude is above, if that is not the sea.
    pub(super) datum: VerticalDatum,
    pub(super) lines: Vec<Vec<Place>>,
    /// A leg or a circle that is flown again is not drawn again.
    drawn: HashSet<[[u64; 3]; 2]>,
}

impl Track {
    pub(super) fn new(has_heights: bool) -> Self {
        Self { has_heights, ..Self::default() }
    }

    /// A point at an altitude above the sea, as far as that and the launch point's are known.
    pub(super) fn place(&mut self, [x, y]: Point, level: Level, launch: Option<f64>) -> Place {
        let Level(altitude, datum) = level;
        match (datum, launch) {
            _ if !self.has_heights => [x, y, 0.0],
            (VerticalDatum::Sea, _) => [x, y, altitude],
            (VerticalDatum::Launch, Some(launch)) => [x, y, launch + altitude],
            _ => {
                self.datum = if self.datum == VerticalDatum::Ground { self.datum } else { datum };
                [x, y, f64::NAN]
            }
        }
    }

    /// Draws every way to a place. PX4 flies straight past a gate, where a ground station draws the
    /// path through it. Returns whether those ways differ.
    pub(super) fn fly(&mut self, from: &Position, to: Place) -> bool {
        let starts = from.starts(point(to));
        for &start in &starts {
            self.leg(start, to);
        }
        let is_passed = |&gate: &Place| {
            let leg = |&start: &Place| [point(start), point(to)];
            starts.iter().any(|start| pattern::is_on_leg(point(gate), leg(start), ON_THE_LEG))
        };
        let is_detour = !from.gates.iter().all(is_passed);
        if is_detour {
            let through = self.pass_gates(from);
            self.leg(through.unwrap_or(to), to);
        } else if starts.is_empty() {
            self.leg(to, to);
        }
        is_detour
    }

    /// Draws the way through the gates, and returns the last.
    pub(super) fn pass_gates(&mut self, from: &Position) -> Option<Place> {
        let &first = from.gates.first()?;
        for start in from.starts(point(first)) {
            self.leg(start, first);
        }
        for pair in from.gates.windows(2) {
            self.leg(pair[0], pair[1]);
        }
        from.gates.last().copied()
    }

    pub(super) fn leg(&mut self, from: Place, to: Place) {
        let leg = [from, to].map(bits);
        if (leg[0] == leg[1] && !self.lines.is_empty()) || !self.drawn.insert(leg) {
            return;
        }
        match self.lines.last_mut() {
            Some(line) if line.last().copied().map(bits) == Some(leg[0]) => line.push(to),
            _ => self.lines.push(vec![from, to]),
        }
    }

    pub(super) fn circle(&mut self, center: Place, radius: f64) {
        if self.drawn.insert([bits(center), [radius.to_bits(), u64::MAX, 0]]) {
            let circle = pattern::circle(point(center), radius);
            self.lines.push(circle.into_iter().map(|[x, y]| [x, y, center[2]]).collect());
        }
    }
}

pub(super) fn point([x, y, _]: Place) -> Point {
    [x, y]
}

pub(super) fn bits(place: Place) -> [u64; 3] {
    // Adding zero turns -0 into 0.
    place.map(|x| (x + 0.0).to_bits())
}
