//! What each MAVLink command does to the path.

use crate::error::{Error, Result};
use crate::io::layer::{Datum, Point};

pub(super) const WAYPOINT: u32 = 16;
pub(super) const RALLY_POINT: u32 = 5100;

/// A command as a file gives it. A parameter that is unset is 0.
pub(super) struct Command {
    pub(super) code: u32,
    pub(super) frame: u32,
    /// Four of the command's own, then latitude, longitude and altitude.
    pub(super) params: [f64; 7],
}

/// An altitude in metres, and what it is above.
#[derive(Clone, Copy)]
pub(super) struct Level(pub(super) f64, pub(super) Datum);

impl Level {
    pub(super) const UNKNOWN: Self = Self(f64::NAN, Datum::Sea);
}

/// What is known of the vehicle.
#[derive(Clone, Copy, Default)]
pub(super) struct Vehicle {
    /// A multirotor or helicopter, which waits without circling.
    pub(super) hovers: bool,
    pub(super) is_ardupilot: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Action {
    /// Flies to a place, or stays where it is, and then circles it if there is a radius.
    Fly {
        to: Option<Point>,
        level: Level,
        radius: f64,
        doubt: Option<&'static str>,
    },
    /// Starts the flight. It flies to its place unless it only `climbs`.
    TakeOff {
        to: Option<Point>,
        level: Level,
        climbs: bool,
    },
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
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Label(u32),
    Tag(u32),
}

const CURVED: &str = "the path is curved there, and was taken as straight";
const CIRCLES: &str = "a plane circles there at its own radius, and only the centre is covered";

impl Action {
    pub(super) fn fly(to: Point, level: Level) -> Self {
        Self::Fly { to: Some(to), level, radius: 0.0, doubt: None }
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

    pub(super) fn level(&self) -> Level {
        match self.frame {
            0 | 5 => Level(self.params[6], Datum::Sea),
            3 | 6 => Level(self.params[6], Datum::Launch),
            10 | 11 => Level(self.params[6], Datum::Ground),
            _ => Level::UNKNOWN,
        }
    }

    pub(super) fn action(&self, vehicle: Vehicle) -> Result<Action> {
        let [first, second, third, ..] = self.params;
        let fly = |radius: f64, doubt| {
            Ok(Action::Fly {
                to: self.position()?,
                level: self.level(),
                radius: radius.abs(),
                doubt,
            })
        };
        let loiter = |radius: f64| match vehicle.hovers {
            true => fly(0.0, None),
            false => fly(radius, (radius.abs() <= 1.0).then_some(CIRCLES)),
        };
        let pathless = |what: &str| {
            Err(Error::input(format!(
                "command {} {what}, so its path is not in the file",
                self.code
            )))
        };
        match self.code {
            // Waypoint, land, VTOL land, place a payload, reposition.
            WAYPOINT | 21 | 85 | 94 | 192 => fly(0.0, None),
            // Loiter for ever, for a time, and to an altitude.
            17 | 19 => loiter(third),
            31 => loiter(second),
            // Loiter for some turns, and orbit, which every vehicle flies as a circle.
            18 if third != 0.0 => fly(third, None),
            18 => loiter(third),
            34 => fly(first, None),
            // Arc and spline waypoints.
            36 | 82 => fly(0.0, Some(CURVED)),
            22 | 84 => Ok(Action::TakeOff {
                to: self.position()?,
                level: self.level(),
                climbs: vehicle.is_ardupilot,
            }),
            20 => Ok(Action::Return),
            179 if first == 1.0 => Ok(Action::SetHome(None)),
            179 => Ok(Action::SetHome(self.position()?)),
            177 => Ok(Action::Jump { target: Target::Label(first as u32), count: second as i32 }),
            601 => Ok(Action::Jump { target: Target::Tag(first as u32), count: second as i32 }),
            600 => Ok(Action::Tag(first as u32)),
            189 => Ok(Action::LandingStarts),
            23 | 24 => pathless("takes off or lands in a local frame"),
            25 | 32 | 33 => pathless("follows a moving target"),
            30 if !vehicle.hovers => pathless("flies on until an altitude is reached"),
            35 => pathless("flies a figure of eight"),
            92 if first > 0.5 => pathless("hands over to another computer"),
            42702 | 42703 => pathless("flies by a script or an attitude"),
            // Of the navigation commands, these aim the camera, wait or set a mode.
            30 | 80 | 81 | 83 | 92 | 93 => Ok(Action::Nothing(self.code)),
            // 31000 to 31004 are waypoints of a maker's own.
            ..95 | 31000..=31004 => pathless("is an unknown way to navigate"),
            code => Ok(Action::Nothing(code)),
        }
    }
}
