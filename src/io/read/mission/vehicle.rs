//! What may fly a mission. The same items give other legs on another firmware or airframe.

/// The values of `MAV_AUTOPILOT`.
const ARDUPILOT: u32 = 3;
const PX4: u32 = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Firmware {
    ArduPilot,
    Px4,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Airframe {
    /// Or anything else that waits without circling, such as a rover.
    Rotorcraft,
    Plane,
    /// A plane that can hover too.
    Vtol,
}

#[derive(Clone, Copy)]
pub(super) struct Vehicle {
    pub(super) firmware: Firmware,
    pub(super) airframe: Airframe,
}

impl Vehicle {
    /// All that a file may mean by its `MAV_AUTOPILOT` and `MAV_TYPE`, or by their lack.
    pub(super) fn possible(autopilot: Option<u32>, kind: Option<u32>) -> Vec<Self> {
        let firmwares: &[Firmware] = match autopilot {
            Some(ARDUPILOT) => &[Firmware::ArduPilot],
            Some(PX4) => &[Firmware::Px4],
            _ => &[Firmware::ArduPilot, Firmware::Px4],
        };
        let airframes: &[Airframe] = match kind {
            Some(1) => &[Airframe::Plane],
            Some(2..=4 | 10..=15 | 29 | 35 | 43) => &[Airframe::Rotorcraft],
            Some(19..=25) => &[Airframe::Vtol],
            _ => &[Airframe::Plane, Airframe::Vtol, Airframe::Rotorcraft],
        };
        let on_each =
            |&firmware| airframes.iter().map(move |&airframe| Self { firmware, airframe });
        firmwares.iter().flat_map(on_each).collect()
    }

    pub(super) fn has_wings(self) -> bool {
        self.airframe != Airframe::Rotorcraft
    }

    /// ArduPlane flies QuadPlanes too.
    pub(super) fn is_arduplane(self) -> bool {
        self.firmware == Firmware::ArduPilot && self.has_wings()
    }
}
