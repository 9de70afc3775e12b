//! Flying a mission item by item as one vehicle does, to find the legs that it takes.
//!
//! A plane leaves a circle on the tangent, and also from the centre unless the fourth parameter says to track
//! from the exit. A VTOL aircraft leaves both ways, and a rotorcraft where its turns end. An endless loiter, an
//! orbit and a plane's return may leave anywhere, so they get both tangents, the centre and a hint.

use std::collections::{HashMap, HashSet};

use super::command::{Action, CHANGE_ALTITUDE, Goal, Level, Loiter, LoiterKind, pathless};
use super::log::Log;
use super::track::{Exit, Launch, Position, Spot, bits, point};
use super::vehicle::{Airframe, Firmware, Vehicle};
use super::{Item, pattern};
use crate::error::{Error, ErrorKind, Result};
use crate::io::layer::{Point, VerticalDatum};

/// Items that one vehicle may fly in all, jumps included.
const STEPS: usize = 5_000_000;
/// A jump is followed at most this often, by when it has nothing new to show.
const REPEATS: i32 = 1000;
/// In metres. A radius of up to this only says which way to turn.
const NO_RADIUS: f64 = 1.0;

/// The altitude of the launch point.
const GROUND: Level = Level(0.0, VerticalDatum::Launch);

const CURVED: &str = "the path is curved there, and was taken as straight";
const OWN_RADIUS: &str = "a plane circles there at its own radius, and only the centre is covered";
const IGNORES_RADIUS: &str = "ArduPlane circles there at its own WP_LOITER_RAD, but the file's \
    radius is what is covered";
const ANY_EXIT: &str = "the vehicle may leave this circle anywhere; the legs from its centre and on \
    both tangents are covered";
const CLIMBS_OUT: &str = "a plane flies straight on until it has the take-off's altitude, and the \
    file does not say where that is; it may turn away from the legs that are covered";
const GATES: &str = "the gates (command 4501) before this lie off its leg; the ways through them \
    and straight past them are both covered";
const FLIES_HOME: &str = "the mission ends here without a landing, after which ArduPlane flies home; \
    that leg is covered, but not its circle there";
const NO_HOME: &str = "the mission ends here without a landing, after which ArduPlane flies home; \
    without a home position that leg is not covered";
const SIDE_LANDING: &str =
    "the mission does not lead to this landing, but a return may, so it is covered";

#[derive(Clone, Copy, PartialEq)]
enum State {
    Landed,
    Flying,
    /// In a loiter that only the pilot can end.
    Waiting,
}

pub(super) struct Flight<'a, 'b> {
    vehicle: Vehicle,
    log: &'b mut Log<'a>,
    launch: Option<Launch>,
    home: Option<Spot>,
    position: Position,
    state: State,
    /// The item that set the position.
    last_move: usize,
    /// Where it turned for home in the air.
    turned_at: Option<Position>,
    /// Where it came to the start of a landing.
    landing_from: Option<Position>,
    steps: usize,
    visited: Vec<bool>,
}

impl<'a, 'b> Flight<'a, 'b> {
    pub(super) fn new(
        vehicle: Vehicle,
        home: Option<Point>,
        launch: Option<Launch>,
        log: &'b mut Log<'a>,
    ) -> Self {
        let home = home.map(|home| log.track.place(home, GROUND, launch));
        Self {
            vehicle,
            launch,
            home,
            position: Position::default(),
            state: State::Landed,
            last_move: 0,
            turned_at: None,
            landing_from: None,
            steps: 0,
            visited: vec![false; log.items.len()],
            log,
        }
    }

    /// Flies the mission, and then each landing that a return may turn to.
    pub(super) fn fly(mut self) -> Result<()> {
        self.move_to(self.home, 0);
        self.fly_from(0)?;
        let has_returned = self.turned_at.is_some();
        let start = self.turned_at.take().or(self.landing_from.take());
        let mut starts = vec![start.unwrap_or_else(|| self.position.clone())];
        // With RTL_AUTOLAND at 1 it flies home first.
        if has_returned && self.vehicle.is_arduplane() {
            starts.extend(self.home.map(|home| Position::new(Some(home))));
        }
        let was_flown = self.visited.clone();
        for (index, item) in self.log.items.iter().enumerate() {
            let is_landing = matches!(item.action, Ok(Action::LandingStarts));
            if !is_landing || (was_flown[index] && !has_returned) {
                continue;
            }
            if !was_flown[index] {
                self.log.remark(SIDE_LANDING, index);
            }
            for start in &starts {
                self.position = start.clone();
                self.state = State::Flying;
                self.fly_from(index)?;
            }
        }
        Ok(())
    }

    fn fly_from(&mut self, first: usize) -> Result<()> {
        // The endless jumps taken since a counted one was. To come to one of them twice from one
        // place is to go round for ever.
        let mut endless = HashSet::new();
        let mut taken = HashMap::<usize, i32>::new();
        let mut index = first;
        while let Some(item) = self.log.items.get(index) {
            if self.is_another_landing(item, index) {
                break;
            }
            self.visit(index)?;
            match item.action.clone() {
                Err(fault) => self.log.fault(fault, index),
                Ok(Action::Return) => {
                    if self.home.is_none() {
                        let cause =
                            "it returns to launch, but the file has no home position; set one";
                        self.log.fault(Error::input(cause), index);
                    }
                    self.go_home(index);
                    break;
                }
                Ok(Action::Jump { count: 0, .. }) => {}
                Ok(Action::Jump { target, count }) => {
                    match (self.log.targets.get(&target), taken.entry(index).or_default()) {
                        (None, _) => {
                            let cause = "it jumps to an item that does not exist";
                            self.log.fault(Error::input(cause), index);
                        }
                        (Some(&target), _) if count < 0 => {
                            if !endless.insert((index, self.position.at.map(bits))) {
                                self.state = State::Waiting;
                                break;
                            }
                            index = target;
                            continue;
                        }
                        (Some(&target), taken) if *taken < count.min(REPEATS) => {
                            *taken += 1;
                            endless.clear();
                            index = target;
                            continue;
                        }
                        _ => {}
                    }
                }
                Ok(action) => self.act(action, index),
            }
            index += 1;
        }
        self.finish();
        Ok(())
    }

    /// Whether this starts a landing after one that ended the flight. ArduPilot goes on from a landing
    /// only to a take-off, so it is an alternative, which is flown from where a return would begin.
    fn is_another_landing(&self, item: &Item, index: usize) -> bool {
        matches!(item.action, Ok(Action::LandingStarts))
            && self.vehicle.firmware == Firmware::ArduPilot
            && self.state == State::Landed
            && self.last_move < index
            && matches!(self.log.items[self.last_move].action, Ok(Action::Land(_)))
    }

    fn visit(&mut self, index: usize) -> Result<()> {
        self.steps += 1;
        if self.steps > STEPS {
            let cause = format!("the mission's jumps take more than {STEPS} steps");
            return Err(Error::new(ErrorKind::Limit, cause));
        }
        self.visited[index] = true;
        self.log.visited[index] = true;
        Ok(())
    }

    /// After the last item ArduPlane flies home, and the others wait where they are.
    fn finish(&mut self) {
        self.log.track.pass_gates(&self.position);
        if self.state != State::Flying {
            return;
        }
        if self.vehicle.is_arduplane() {
            self.log.remark(if self.home.is_some() { FLIES_HOME } else { NO_HOME }, self.last_move);
            self.go_home(self.last_move);
        } else if self.vehicle.has_wings() && self.position.circle.is_none() {
            self.log.remark(OWN_RADIUS, self.last_move);
        }
    }

    fn act(&mut self, action: Action, index: usize) {
        match action {
            Action::Fly(goal) => self.fly_to(goal, index),
            Action::Curve(goal) => {
                self.fly_to(goal, index);
                self.log.remark(CURVED, index);
            }
            Action::PassBy(goal, metres) => self.pass_by(goal, metres, index),
            Action::Loiter(loiter) => self.loiter(loiter, index),
            // More gates than items can only be repeats.
            Action::Gate(goal) if self.position.gates.len() < self.log.items.len() => {
                let gate = goal.point.map(|point| self.place(point, goal.level));
                self.position.gates.extend(gate);
            }
            Action::TakeOff { goal, is_vertical } => self.take_off(goal, is_vertical, index),
            Action::Land(goal) => {
                self.fly_to(goal, index);
                self.state = State::Landed;
            }
            Action::ChangeAltitude if self.vehicle.has_wings() => {
                let fault = pathless(CHANGE_ALTITUDE, "flies on until an altitude is reached");
                self.log.fault(fault, index);
            }
            Action::ChangeAltitude => {
                self.log.idle.insert(CHANGE_ALTITUDE);
            }
            Action::LandingStarts => self.landing_from = Some(self.position.clone()),
            Action::SetHome(to) => {
                self.launch = None;
                let to = to.or(self.position.at.map(point));
                self.home = to.map(|to| self.place(to, Level::UNKNOWN));
            }
            Action::Nothing(code) => {
                self.log.idle.insert(code);
            }
            Action::Unknown(code) => {
                let remark =
                    format!("command {code} may move the vehicle, and that is not covered");
                self.log.remark(remark, index);
            }
            _ => {}
        }
    }

    /// ArduPilot climbs where it stands, and PX4 flies to the item's place.
    fn take_off(&mut self, goal: Goal, is_vertical: bool, index: usize) {
        if self.position.at.is_none() {
            let here = goal.point.filter(|_| self.home.is_none());
            self.launch = self.launch.or(here.and_then(|point| self.log.track.launch_at(point)));
            let start = goal.point.map(|point| self.place(point, GROUND));
            self.home = self.home.or(start);
            self.move_to(start, index);
        }
        let point = goal.point.filter(|_| self.vehicle.firmware == Firmware::Px4);
        self.fly_to(Goal { point, ..goal }, index);
        if self.vehicle.airframe == Airframe::Plane && !is_vertical {
            self.log.remark(CLIMBS_OUT, index);
        }
    }

    fn pass_by(&mut self, goal: Goal, metres: f64, index: usize) {
        let from = self.position.at.map(point);
        self.fly_to(goal, index);
        if let (Some(from), Some(at)) = (from, self.position.at)
            && self.vehicle.is_arduplane()
            && from != point(at)
        {
            let (back, _) = pattern::course(point(at), from);
            let point = pattern::moved(point(at), back + 180.0, metres);
            self.log.track.leg(at, Spot { point, ..at });
        }
    }

    fn loiter(&mut self, loiter: Loiter, index: usize) {
        let Loiter { center, radius, kind, .. } = loiter;
        let from = center.point.and_then(|to| self.position.starts(to).first().copied());
        self.fly_to(center, index);
        if kind == LoiterKind::Unlimited {
            self.state = State::Waiting;
        }
        let has_wings = self.vehicle.has_wings();
        let always_circles =
            matches!(kind, LoiterKind::Turns(_) | LoiterKind::Orbit | LoiterKind::Approach);
        let Some(at) = self.position.at.filter(|_| has_wings || always_circles) else { return };
        if radius.abs() <= NO_RADIUS {
            if has_wings {
                self.log.remark(OWN_RADIUS, index);
            }
            return;
        }
        if kind == LoiterKind::Time && self.vehicle.is_arduplane() {
            self.log.remark(IGNORES_RADIUS, index);
        }
        self.log.track.circle(at, radius.abs());
        self.position.circle = Some((radius, self.exit(loiter, point(at), from.map(point))));
    }

    /// Where it leaves a circle that it came to `from` a point.
    fn exit(&self, loiter: Loiter, center: Point, from: Option<Point>) -> Exit {
        match (loiter.kind, self.vehicle.airframe) {
            (LoiterKind::Approach, _) => Exit::Tangent,
            (LoiterKind::Unlimited | LoiterKind::Orbit, _) => Exit::Anywhere,
            // It joins the circle at the nearest point. ArduCopter keeps a fraction only of one turn.
            (LoiterKind::Turns(turns), Airframe::Rotorcraft) => {
                let angle = if turns < 1.0 { 360.0 * turns } else { 0.0 };
                match from.map(|from| pattern::course(center, from)) {
                    Some((entry, metres)) if metres > NO_RADIUS => {
                        Exit::At(entry + angle.copysign(loiter.radius))
                    }
                    _ => Exit::Anywhere,
                }
            }
            (_, Airframe::Plane) if loiter.tracks_tangent => Exit::Tangent,
            // A VTOL aircraft may be hovering at the centre.
            _ => Exit::TangentAndCenter,
        }
    }

    fn go_home(&mut self, index: usize) {
        // A plane waits for no heading before a return.
        if let Some((_, exit @ (Exit::Tangent | Exit::TangentAndCenter))) =
            &mut self.position.circle
        {
            *exit = Exit::Anywhere;
        }
        if self.state != State::Landed {
            self.turned_at = Some(self.position.clone());
        }
        self.log.has_returned |= self.home.is_some();
        self.move_to(self.home, index);
        self.state = State::Landed;
    }

    fn place(&mut self, point: Point, level: Level) -> Spot {
        self.log.track.place(point, level, self.launch)
    }

    /// Without a point it only climbs or sinks, and stays on its circle.
    fn fly_to(&mut self, goal: Goal, index: usize) {
        self.state = State::Flying;
        if let Some(to) = goal.point {
            let to = self.place(to, goal.level);
            self.move_to(Some(to), index);
        } else if let Some(at) = self.position.at {
            let to = self.place(point(at), goal.level);
            self.log.track.leg(at, to);
            self.position.at = Some(to);
        }
        self.last_move = index;
    }

    fn move_to(&mut self, to: Option<Spot>, index: usize) {
        let Some(to) = to else { return };
        if let Some((_, Exit::Anywhere)) = self.position.circle {
            self.log.remark(ANY_EXIT, self.last_move);
        }
        if self.log.track.fly(&self.position, to) {
            self.log.remark(GATES, index);
        }
        self.position = Position::new(Some(to));
    }
}
