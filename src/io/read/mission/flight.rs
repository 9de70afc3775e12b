//! Flying a mission item by item, to find the legs that it takes.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::Item;
use super::command::{Action, Level, Target};
use super::pattern;
use crate::error::{Error, ErrorKind, Result};
use crate::io::ReadOptions;
use crate::io::layer::{Datum, Feature, Geometry, Layer, Place, Point};

/// Items that may be flown in all, jumps included.
const STEPS: usize = 5_000_000;
/// A jump is followed at most this often, by when it has nothing new to show.
const REPEATS: i32 = 1000;

/// The altitude of the launch point.
const GROUND: Level = Level(0.0, Datum::Launch);

/// The mission as one route. An item whose path is unknown is a feature with that fault. `home` has
/// the altitude that the file gives it.
pub(super) fn layer(
    counts: &'static str,
    items: &[Item],
    home: Option<Place>,
    has_rally_points: bool,
    options: &ReadOptions,
) -> Result<Layer> {
    // A ground station that knows no elevation saves zero.
    let launch = options.flight.launch_metres().or(home.map(|home| home[2]).filter(|&z| z != 0.0));
    let mut flight = Flight {
        items,
        launch,
        has_heights: options.flight.needs_altitudes(),
        visited: vec![false; items.len()],
        ..Flight::default()
    };
    flight.home = home.map(|[x, y, _]| flight.place([x, y], GROUND));
    flight.line_to(flight.home);
    for (index, item) in items.iter().enumerate().rev() {
        flight.targets.extend(item.label.map(|label| (Target::Label(label), index)));
        if let Ok(Action::Tag(tag)) = item.action {
            flight.targets.insert(Target::Tag(tag), index);
        }
    }
    flight.fly_from(0)?;
    let (left_at, has_returned) = (flight.left_at, flight.has_returned);
    for (index, item) in items.iter().enumerate() {
        if matches!(item.action, Ok(Action::LandingStarts)) && !flight.visited[index] {
            flight.at = left_at;
            flight.remark(
                "the mission does not lead to this landing, but a return may, so it is covered",
                index,
            );
            flight.fly_from(index)?;
        }
    }
    for (index, item) in items.iter().enumerate() {
        if !flight.visited[index]
            && matches!(item.action, Ok(Action::Fly { .. } | Action::TakeOff { .. }) | Err(_))
        {
            flight.remark("the mission never comes to this, so it is not covered", index);
        }
    }

    let mut layer = Layer::metric(counts);
    layer.name = Some("mission".into());
    let at = |number: usize| Feature { number, ..Feature::default() };
    let (mut geometry, first) = (Geometry::default(), items.first().map_or(1, |item| item.number));
    flight.lines.iter().for_each(|line| geometry.add_line(line));
    let mut route = Feature { id: Some("mission".into()), datum: flight.datum, ..at(first) };
    route.set_parts(Ok(geometry));
    layer.features.push(route);
    if let Some(launch) = launch.filter(|_| flight.has_heights) {
        layer.notes.push(format!(
            "the launch point is {launch} m above the sea, and the altitude changes evenly from \
             each item to the next"
        ));
    }
    layer.features.extend(
        flight
            .faults
            .into_iter()
            .map(|(number, fault)| Feature { fault: Some(fault.into()), ..at(number) }),
    );
    for (remark, numbers) in flight.remarks {
        let places = layer.places(&numbers.into_iter().map(at).collect::<Vec<_>>());
        layer.hints.push(format!("{places}: {remark}"));
    }
    layer.notes.extend(home.map(|_| "the route starts at the home position".into()));
    layer.notes.extend(
        has_returned.then(|| "the return to launch is a straight leg to the home position".into()),
    );
    if has_returned && has_rally_points {
        layer.hints.push(
            "the vehicle may return to a rally point in place of home, and that leg is not covered"
                .into(),
        );
    }
    if !flight.idle.is_empty() {
        let codes: Vec<String> = flight.idle.iter().map(u32::to_string).collect();
        layer.notes.push(format!("commands that do not change the path: {}", codes.join(", ")));
    }
    Ok(layer)
}

#[derive(Default)]
struct Flight<'a> {
    items: &'a [Item],
    targets: HashMap<Target, usize>,
    /// Whether altitudes are wanted. If not, all are zero.
    has_heights: bool,
    /// The launch point's height above the sea, and what an altitude is above if that is not the sea.
    launch: Option<f64>,
    datum: Datum,
    home: Option<Place>,
    at: Option<Place>,
    /// Where it turned for home, or else where it last was.
    left_at: Option<Place>,
    has_returned: bool,
    steps: usize,
    visited: Vec<bool>,
    lines: Vec<Vec<Place>>,
    /// A leg or a circle that is flown again is not drawn again.
    drawn: HashSet<[[u64; 3]; 2]>,
    idle: BTreeSet<u32>,
    remarks: BTreeMap<&'static str, BTreeSet<usize>>,
    faults: BTreeMap<usize, Error>,
}

impl Flight<'_> {
    fn fly_from(&mut self, mut index: usize) -> Result<()> {
        // The endless jumps taken since a counted one was. To come to one of them twice from one
        // place is to go round for ever.
        let (mut endless, mut taken) = (HashSet::new(), HashMap::<usize, i32>::new());
        while let Some(item) = self.items.get(index) {
            self.steps += 1;
            if self.steps > STEPS {
                return Err(Error::new(
                    ErrorKind::Limit,
                    format!("the mission's jumps take more than {STEPS} steps"),
                ));
            }
            self.visited[index] = true;
            match item.action.clone() {
                Err(fault) => self.fault(fault, index),
                Ok(Action::Return) => {
                    self.go_home(index);
                    return Ok(());
                }
                Ok(Action::Jump { count: 0, .. }) => {}
                Ok(Action::Jump { target, count }) => {
                    match (self.targets.get(&target), taken.entry(index).or_default()) {
                        (None, _) => self
                            .fault(Error::input("it jumps to an item that does not exist"), index),
                        (Some(_), _)
                            if count < 0 && !endless.insert((index, self.at.map(bits))) =>
                        {
                            break;
                        }
                        (Some(&target), taken) if count < 0 || *taken < count.min(REPEATS) => {
                            if count > 0 {
                                *taken += 1;
                                endless.clear();
                            }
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
        self.left_at = self.at;
        Ok(())
    }

    fn act(&mut self, action: Action, index: usize) {
        match action {
            Action::Fly { to, level, radius, doubt } => {
                self.fly_to(to, level);
                doubt.into_iter().for_each(|doubt| self.remark(doubt, index));
                // A radius of 1 only says which way to turn.
                if let Some(center) = self.at.filter(|_| radius > 1.0)
                    && self.drawn.insert([bits(center), [radius.to_bits(), u64::MAX, 0]])
                {
                    let circle = pattern::circle([center[0], center[1]], radius);
                    self.lines.push(circle.into_iter().map(|[x, y]| [x, y, center[2]]).collect());
                }
            }
            Action::TakeOff { to, level, climbs } => {
                if self.at.is_none() {
                    let start = to.map(|to| self.place(to, GROUND));
                    self.home = self.home.or(start);
                    self.line_to(start);
                }
                self.fly_to(to.filter(|_| !climbs), level);
            }
            Action::SetHome(to) => {
                self.launch = None;
                let to = to.or(self.at.map(|[x, y, _]| [x, y]));
                self.home = to.map(|to| self.place(to, Level::UNKNOWN));
            }
            Action::Nothing(code) => drop(self.idle.insert(code)),
            _ => {}
        }
    }

    fn go_home(&mut self, index: usize) {
        self.left_at = self.at;
        self.has_returned |= self.home.is_some();
        match self.home {
            Some(_) => self.line_to(self.home),
            None => self.fault(
                Error::input("it returns to launch, but the file has no home position; set one"),
                index,
            ),
        }
    }

    /// A point at an altitude above the sea, as far as that is known.
    fn place(&mut self, [x, y]: Point, Level(altitude, datum): Level) -> Place {
        match (datum, self.launch) {
            _ if !self.has_heights => [x, y, 0.0],
            (Datum::Sea, _) => [x, y, altitude],
            (Datum::Launch, Some(launch)) => [x, y, launch + altitude],
            _ => {
                self.datum = if self.datum == Datum::Ground { self.datum } else { datum };
                [x, y, f64::NAN]
            }
        }
    }

    /// Without a point it only climbs or sinks.
    fn fly_to(&mut self, to: Option<Point>, level: Level) {
        let to = to.or(self.at.map(|[x, y, _]| [x, y])).map(|to| self.place(to, level));
        self.line_to(to);
    }

    fn line_to(&mut self, to: Option<Place>) {
        let Some(to) = to else { return };
        let from = self.at.replace(to).unwrap_or(to);
        let leg = [from, to].map(bits);
        if (leg[0] == leg[1] && !self.lines.is_empty()) || !self.drawn.insert(leg) {
            return;
        }
        match self.lines.last_mut() {
            Some(line) if line.last().copied().map(bits) == Some(leg[0]) => line.push(to),
            _ => self.lines.push(vec![from, to]),
        }
    }

    fn remark(&mut self, remark: &'static str, index: usize) {
        self.remarks.entry(remark).or_default().insert(self.items[index].number);
    }

    fn fault(&mut self, fault: Error, index: usize) {
        self.faults.insert(self.items[index].number, fault);
    }
}

fn bits(place: Place) -> [u64; 3] {
    // Adding zero turns -0 into 0.
    place.map(|x| (x + 0.0).to_bits())
}
