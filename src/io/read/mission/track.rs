//! The legs that a mission flies, each drawn once, and where the next one starts.

use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};

use super::command::Level;
use super::pattern;
use crate::io::layer::{Base, Point, VerticalDatum};

/// In metres. A gate this near to a leg lies on it, but for the rounding of its coordinates.
const ON_THE_LEG: f64 = 1.0;

/// A point at a height above its base.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) point: Point,
    pub(super) height: f64,
    pub(super) base: Base,
}

/// The launch point's height, and the base of that.
pub(super) type Launch = (f64, Base);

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
    pub(super) at: Option<Spot>,
    /// The radius, which is negative anticlockwise, and the exit.
    pub(super) circle: Option<(f64, Exit)>,
    /// The gates that it waits to pass on its next leg.
    pub(super) gates: Vec<Spot>,
}

impl Position {
    pub(super) fn new(at: Option<Spot>) -> Self {
        Self { at, ..Self::default() }
    }

    /// Where a leg to a point may start.
    pub(super) fn starts(&self, to: Point) -> Vec<Spot> {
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
        starts.into_iter().map(|point| Spot { point, ..at }).collect()
    }
}

#[derive(Default)]
pub(super) struct Track {
    /// Whether altitudes are wanted. If not, all are zero.
    has_heights: bool,
    /// The base of a height in the terrain frame, if there is terrain.
    ground: Option<Base>,
    /// What an altitude is above, if that cannot be known.
    pub(super) datum: VerticalDatum,
    pub(super) lines: Vec<Vec<Spot>>,
    /// A leg or a circle that is flown again is not drawn again.
    drawn: HashSet<[Bits; 2]>,
}

impl Track {
    pub(super) fn new(has_heights: bool, ground: Option<Base>) -> Self {
        Self { has_heights, ground, ..Self::default() }
    }

    /// The level of a launch point whose height is not given, if the terrain can tell it.
    pub(super) fn launch_at(&self, point: Point) -> Option<Launch> {
        self.ground.map(|_| (0.0, Base::GroundAt(point)))
    }

    /// A point at its altitude, as far as that and the launch point's are known.
    pub(super) fn place(&mut self, point: Point, level: Level, launch: Option<Launch>) -> Spot {
        let Level(altitude, datum) = level;
        let (height, base) = match (datum, launch, self.ground) {
            _ if !self.has_heights => (0.0, Base::Sea),
            (VerticalDatum::Sea, ..) => (altitude, Base::Sea),
            (VerticalDatum::Launch, Some((launch, base)), _) => (launch + altitude, base),
            (VerticalDatum::Ground, _, Some(base)) => (altitude, base),
            _ => {
                self.datum = if self.datum == VerticalDatum::Ground { self.datum } else { datum };
                (f64::NAN, Base::Sea)
            }
        };
        Spot { point, height, base }
    }

    /// Draws every way to a place. PX4 flies straight past a gate, where a ground station draws the
    /// path through it. Returns whether those ways differ.
    pub(super) fn fly(&mut self, from: &Position, to: Spot) -> bool {
        let starts = from.starts(point(to));
        for &start in &starts {
            self.leg(start, to);
        }
        let is_passed = |&gate: &Spot| {
            let leg = |&start: &Spot| [point(start), point(to)];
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
    pub(super) fn pass_gates(&mut self, from: &Position) -> Option<Spot> {
        let &first = from.gates.first()?;
        for start in from.starts(point(first)) {
            self.leg(start, first);
        }
        for pair in from.gates.windows(2) {
            self.leg(pair[0], pair[1]);
        }
        from.gates.last().copied()
    }

    pub(super) fn leg(&mut self, from: Spot, to: Spot) {
        let leg = [from, to].map(bits);
        if (leg[0] == leg[1] && !self.lines.is_empty()) || !self.drawn.insert(leg) {
            return;
        }
        match self.lines.last_mut() {
            Some(line) if line.last().copied().map(bits) == Some(leg[0]) => line.push(to),
            _ => self.lines.push(vec![from, to]),
        }
    }

    pub(super) fn circle(&mut self, center: Spot, radius: f64) {
        if self.drawn.insert([bits(center), ([radius.to_bits(), u64::MAX, 0], bits(center).1)]) {
            let circle = pattern::circle(point(center), radius);
            self.lines.push(circle.into_iter().map(|point| Spot { point, ..center }).collect());
        }
    }
}

pub(super) fn point(spot: Spot) -> Point {
    spot.point
}

/// What tells one spot from another.
pub(super) type Bits = ([u64; 3], Discriminant<Base>);

pub(super) fn bits(Spot { point: [x, y], height, base }: Spot) -> Bits {
    // Adding zero turns -0 into 0.
    ([x, y, height].map(|x| (x + 0.0).to_bits()), discriminant(&base))
}
