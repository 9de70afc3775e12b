//! What each MAVLink command does to the path.

use crate::error::{Error, Result};
use crate::io::layer::{Point, VerticalDatum};

pub(super) const WAYPOINT: u32 = 16;
pub(super) const CHANGE_ALTITUDE: u32 = 30;
pub(super) const RALLY_POINT: u32 = 5100;

/// In metres. ArduPlane keeps a waypoint's overshoot in one byte.
const LONGEST_PASS: f64 = 255.0;

/// A command as a file gives it. A parameter that is unset is 0.
pub(super) struct Command {
    pub(super) code: u32,
    pub(super) frame: u32,
    /// Four of the command's own, then latitude, longitude and altitude.
    pub(super) params: [f64; 7],
}

/// An altitude in metres, and what it is above.
#[derive(Clone, Copy)]
pub(super) struct Level(pub(super) f64, pub(super) VerticalDatum);

impl Level {
    pub(super) const UNKNOWN: Self = Self(f64::NAN, VerticalDatum::Sea);
}

/// A place and an altitude. Without a place it is wherever the vehicle is.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub(super) point: Option<Point>,
    pub(super) level: Level,
}

/// A wait at a place, for which some vehicles fly a circle.
#[derive(Clone, Copy)]
pub(super) struct Loiter {
    pub(super) center: Goal,
    /// In metres. It is negative for a circle that is flown anticlockwise.
    pub(super) radius: f64,
    pub(super) kind: LoiterKind,
    /// Whether the next leg is tracked from where the circle is left, and not from its centre.
    pub(super) tracks_tangent: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LoiterKind {
    Unlimited,
    Time,
    Turns(f64),
    ToAltitude,
    Orbit,
    /// The circle of a landing pattern, which is always flown on the wing.
    Approach,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    Fly(Goal),
    /// Flies to a place on a curve.
    Curve(Goal),
    /// A waypoint that ArduPlane overshoots by some metres before it turns.
    PassBy(Goal, f64),
    Loiter(Loiter),
    /// Holds the next item back until the vehicle is abreast of a place.
    Gate(Goal),
    TakeOff {
        goal: Goal,
        is_vertical: bool,
    },
    Land(Goal),
    /// Keeps its course until it has a new altitude.
    ChangeAltitude,
    Return,
    SetHome(Option<Point>),
    /// A negative count repeats for ever.
    Jump {
        target: Target,
        count: i32,
    },
    Tag(u32),
    /// Marks a landing that a return to launch may turn to.
    LandingStarts,
    /// Leaves the path as it is.
    Nothing(u32),
    /// May move the vehicle, in a way that is not known.
    Unknown(u32),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Label(u32),
    Tag(u32),
}

impl Action {
    /// Whether it has a place that the vehicle flies to or past.
    pub(super) fn navigates(&self) -> bool {
        matches!(
            self,
            Self::Fly(_)
                | Self::Curve(_)
                | Self::PassBy(..)
                | Self::Loiter(_)
                | Self::Gate(_)
                | Self::TakeOff { .. }
                | Self::Land(_)
        )
    }
}

impl Command {
    /// Its place. Latitude and longitude both 0 mean wherever the vehicle is.
    pub(super) fn position(&self) -> Result<Option<Point>> {
        /// The frames of latitude and longitude, and 2, which is no frame at all.
        const GLOBAL: [u32; 7] = [0, 2, 3, 5, 6, 10, 11];
        let [.., latitude, longitude, _] = self.params;
        if !GLOBAL.contains(&self.frame) {
            return Err(Error::input(format!(
                "its position is in the local frame {}, which has no place on the Earth",
                self.frame
            )));
        }
        Ok(Some([longitude, latitude]).filter(|&point| point != [0.0; 2]))
    }

    fn goal(&self) -> Result<Goal> {
        let level = match self.frame {
            0 | 5 => Level(self.params[6], VerticalDatum::Sea),
            3 | 6 => Level(self.params[6], VerticalDatum::Launch),
            10 | 11 => Level(self.params[6], VerticalDatum::Ground),
            _ => Level::UNKNOWN,
        };
        Ok(Goal { point: self.position()?, level })
    }

    pub(super) fn action(&self) -> Result<Action> {
        let [first, second, third, fourth, latitude, longitude, _] = self.params;
        let has_position = [latitude, longitude] != [0.0; 2];
        let loiter = |kind: LoiterKind, radius: f64| {
            let tracks_tangent = fourth > 0.0;
            Ok(Action::Loiter(Loiter { center: self.goal()?, radius, kind, tracks_tangent }))
        };
        let pathless = |what: &str| Err(pathless(self.code, what));
        match self.code {
            WAYPOINT if third >= 1.0 => Ok(Action::PassBy(self.goal()?, third.min(LONGEST_PASS))),
            // Waypoint, place a payload, reposition.
            WAYPOINT | 94 | 192 => self.goal().map(Action::Fly),
            // Arc and spline waypoints.
            36 | 82 => self.goal().map(Action::Curve),
            17 => loiter(LoiterKind::Unlimited, third),
            18 => loiter(LoiterKind::Turns(first), third),
            19 => loiter(LoiterKind::Time, third),
            31 => loiter(LoiterKind::ToAltitude, second),
            34 => loiter(LoiterKind::Orbit, first),
            4501 => self.goal().map(Action::Gate),
            22 | 84 => Ok(Action::TakeOff { goal: self.goal()?, is_vertical: self.code == 84 }),
            21 | 85 => self.goal().map(Action::Land),
            CHANGE_ALTITUDE => Ok(Action::ChangeAltitude),
            20 => Ok(Action::Return),
            179 if first == 1.0 => Ok(Action::SetHome(None)),
            179 => Ok(Action::SetHome(self.position()?)),
            177 => Ok(Action::Jump { target: Target::Label(first as u32), count: second as i32 }),
            601 => Ok(Action::Jump { target: Target::Tag(first as u32), count: second as i32 }),
            600 => Ok(Action::Tag(first as u32)),
            // The start of a path that a return may join, and of a landing.
            188 | 189 => Ok(Action::LandingStarts),
            23 | 24 => pathless("takes off or lands in a local frame"),
            25 | 32 | 33 => pathless("follows a moving target"),
            35 => pathless("flies a figure of eight"),
            92 if first > 0.5 => pathless("hands over to another computer"),
            42702 | 42703 => pathless("flies by a script or an attitude"),
            // Plan a path, override the mission, circle under guidance, drop a payload.
            81 | 252 | 4001 | 30001 if has_position => pathless("finds its own way to its place"),
            // Set the mode, land at a rally point, go around, steer, or go on from another item.
            176 | 190 | 191 | 213 | 224 | 252 | 300 | 4001 => Ok(Action::Unknown(self.code)),
            // Of the navigation commands, these aim the camera, wait or set a mode.
            80 | 81 | 83 | 92 | 93 => Ok(Action::Nothing(self.code)),
            // 31000 to 31004 are waypoints of a maker's own.
            ..95 | 31000..=31004 => pathless("is an unknown way to navigate"),
            code if has_position && !is_stationary(code) => Ok(Action::Unknown(code)),
            code => Ok(Action::Nothing(code)),
        }
    }
}

/// Whether a command is known to leave the vehicle alone, whatever stands where a position would.
/// Mission Planner leaves the place of a waypoint there when its command is changed.
fn is_stationary(code: u32) -> bool {
    let is_condition = matches!(code, 112..=115);
    let aims_or_films = matches!(code, 195..=206 | 214 | 220 | 260 | 530..=534 | 1000 | 1001)
        || matches!(code, 2000..=2003 | 2500 | 2501 | 31005..=31009);
    let sets_or_switches = matches!(code, 178 | 181..=184 | 187 | 207 | 211 | 212 | 215..=218 | 223)
        || matches!(code, 3000 | 42600);
    let marks_a_place = matches!(code, 611 | 5000..=5005 | RALLY_POINT);
    is_condition || aims_or_films || sets_or_switches || marks_a_place
}

/// The fault of a command that does `what`.
pub(super) fn pathless(code: u32, what: &str) -> Error {
    Error::input(format!("command {code} {what}, so its path is not in the file"))
}
