//! Flying a mission item by item, to find the legs that it takes.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::Item;
use super::command::{Action, Target};
use super::pattern;
use crate::error::{Error, ErrorKind, Result};
use crate::io::layer::{Feature, Layer, Part, Point, Stated};

/// Items that may be flown in all, jumps included.
const STEPS: usize = 5_000_000;
/// A jump is followed at most this often, by when it has nothing new to show.
const REPEATS: i32 = 1000;

/// The mission as one route. An item whose path is unknown is a feature with that fault.
pub(super) fn layer(
    counts: &'static str,
    items: &[Item],
    home: Option<Point>,
    has_rally_points: bool,
) -> Result<Layer> {
    let mut flight =
        Flight { items, home, at: home, visited: vec![false; items.len()], ..Flight::default() };
    flight.line_to(home);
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

    let mut layer = Layer::new(counts, Stated::Degrees);
    layer.name = Some("mission".into());
    let at = |number: usize| Feature { number, ..Feature::default() };
    let parts = flight.lines.into_iter().map(Part::Line).collect();
    layer.features.push(Feature {
        id: Some("mission".into()),
        parts,
        ..at(items.first().map_or(1, |item| item.number))
    });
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
    home: Option<Point>,
    at: Option<Point>,
    /// Where it turned for home, or else where it last was.
    left_at: Option<Point>,
    has_returned: bool,
    steps: usize,
    visited: Vec<bool>,
    lines: Vec<Vec<Point>>,
    /// A leg or a circle that is flown again is not drawn again.
    drawn: HashSet<[u64; 4]>,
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
            Action::Fly { to, radius, doubt } => {
                self.line_to(to);
                doubt.into_iter().for_each(|doubt| self.remark(doubt, index));
                // A radius of 1 only says which way to turn.
                if let Some(center) = self.at.filter(|_| radius > 1.0)
                    && self.drawn.insert([
                        bits(center)[0],
                        bits(center)[1],
                        radius.to_bits(),
                        u64::MAX,
                    ])
                {
                    self.lines.push(pattern::circle(center, radius));
                }
            }
            Action::TakeOff { to, climbs } => {
                if self.at.is_none() {
                    self.home = self.home.or(to);
                } else if climbs {
                    return;
                }
                self.line_to(to);
            }
            Action::SetHome(place) => self.home = place.or(self.at),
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

    fn line_to(&mut self, to: Option<Point>) {
        let Some(to) = to else { return };
        let from = self.at.replace(to).unwrap_or(to);
        let ([a, b], [c, d]) = (bits(from), bits(to));
        if (from == to && !self.lines.is_empty()) || !self.drawn.insert([a, b, c, d]) {
            return;
        }
        match self.lines.last_mut() {
            Some(line) if line.last() == Some(&from) => line.push(to),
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

fn bits(point: Point) -> [u64; 2] {
    point.map(f64::to_bits)
}
