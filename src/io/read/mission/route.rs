//! A mission as one route: the legs of every vehicle that may fly it, and what to say about them.

use super::Item;
use super::command::Action;
use super::flight::Flight;
use super::log::Log;
use super::track::Track;
use super::vehicle::{Firmware, Vehicle};
use crate::error::Result;
use crate::io::layer::{Base, Feature, Geometry, Layer, Place};
use crate::io::options::ReadOptions;
use crate::spelling::option;

pub(super) struct Mission<'a> {
    pub(super) items: &'a [Item],
    /// With the altitude that the file gives it.
    pub(super) home: Option<Place>,
    pub(super) vehicles: Vec<Vehicle>,
    pub(super) has_rally_points: bool,
}

impl Mission<'_> {
    /// An item whose path is unknown is a feature with that fault.
    pub(super) fn layer(&self, counts: &'static str, options: &ReadOptions) -> Result<Layer> {
        let mut layer = Layer::metric(counts);
        layer.name = Some("mission".into());
        let Some(first) = self.items.first() else { return Ok(layer) };
        // A ground station that knows no elevation saves zero.
        let elevation = self.home.map(|home| home[2]).filter(|&z| z != 0.0);
        let launch = options.launch_metres().or(elevation);
        let has_heights = options.needs_altitudes();
        // On its way to an item in the terrain frame ArduPilot follows the ground. PX4 has no such flight.
        let follows = self.vehicles.iter().any(|vehicle| vehicle.firmware == Firmware::ArduPilot);
        let ground =
            options.has_terrain().then_some(if follows { Base::Followed } else { Base::Ground });
        let mut log = Log::new(self.items, Track::new(has_heights, ground));
        let home = self.home.map(|[x, y, _]| [x, y]);
        let level = launch.map(|metres| (metres, Base::Sea)).or_else(|| log.track.launch_at(home?));
        for &vehicle in &self.vehicles {
            Flight::new(vehicle, home, level, &mut log).fly()?;
        }
        for (index, item) in self.items.iter().enumerate() {
            if !log.visited[index] && item.action.as_ref().map_or(true, Action::navigates) {
                log.remark("the mission never comes to this, so it is not covered", index);
            }
        }

        if let Some(launch) = launch.filter(|_| has_heights) {
            layer.launch = home.map(|[x, y]| [x, y, launch]);
            layer.used_options.push(option!(launch_elevation));
            layer.notes.push(format!(
                "the launch point is {launch} m above the sea, and the altitude changes evenly from \
                 each item to the next"
            ));
        }
        let bases: Vec<Base> = log.track.lines.iter().flatten().map(|spot| spot.base).collect();
        if bases.iter().any(|base| matches!(base, Base::GroundAt(_))) {
            layer
                .notes
                .push("the launch point has no altitude, so it is on the terrain's ground".into());
        }
        if bases.contains(&Base::Ground) {
            layer.hints.push(
                "PX4 does not follow terrain in a mission, so the legs to its items in the terrain \
                 frame were taken as straight"
                    .into(),
            );
        }
        self.explain(&log, &mut layer);
        let at = |number: usize| Feature { number, ..Feature::default() };
        for (remark, numbers) in log.remarks {
            let places = layer.places(&numbers.into_iter().map(at).collect::<Vec<_>>());
            layer.hints.push(format!("{places}: {remark}"));
        }
        let mut geometry = Geometry::default();
        for line in &log.track.lines {
            let places = line.iter().map(|spot| [spot.point[0], spot.point[1], spot.height]);
            geometry.add_line(&places.collect::<Vec<_>>());
        }
        let mut route = Feature {
            id: Some("mission".into()),
            datum: log.track.datum,
            bases,
            ..at(first.number)
        };
        route.set_parts(Ok(geometry));
        layer.features.push(route);
        for (number, fault) in log.faults {
            layer.features.push(Feature { fault: Some(fault.into()), ..at(number) });
        }
        Ok(layer)
    }

    /// Adds the notes and hints that are about no one item.
    fn explain(&self, log: &Log, layer: &mut Layer) {
        if self.vehicles.len() > 1 {
            layer.notes.push(
                "the file does not name both its firmware and its vehicle, so the route has the legs \
                 of each that could fly it"
                    .into(),
            );
        }
        if self.home.is_some() {
            layer.notes.push("the route starts at the home position".into());
        } else {
            layer.hints.push(
                "the file has no home position, so the route starts at its first place; the way \
                 there is not covered"
                    .into(),
            );
        }
        if log.has_returned {
            layer.notes.push("the return to launch is a straight leg to the home position".into());
        }
        if log.has_returned && self.has_rally_points {
            layer.hints.push(
                "the vehicle may return to a rally point in place of home, and that leg is not covered"
                    .into(),
            );
        }
        if !log.idle.is_empty() {
            let codes: Vec<String> = log.idle.iter().map(u32::to_string).collect();
            layer.notes.push(format!("commands that do not change the path: {}", codes.join(", ")));
        }
    }
}
