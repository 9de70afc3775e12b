//! MAVLink missions, as QGroundControl and Mission Planner save them, and their rally points.

mod command;
mod flight;
mod log;
mod pattern;
pub(super) mod qgroundcontrol;
pub(super) mod rally;
mod route;
mod track;
mod vehicle;
pub(super) mod waypoints;

use crate::error::Result;
use crate::io::layer::{Feature, Layer, Part, Point};

/// One step of a mission.
struct Item {
    /// Its line or position in the file. The steps of a survey share theirs.
    number: usize,
    /// What a jump to it names.
    label: Option<u32>,
    action: Result<command::Action>,
}

/// The layer of rally points, each with its number in the file and its altitude.
fn rally_points(
    counts: &'static str,
    points: impl IntoIterator<Item = (usize, Result<(Point, Option<f64>)>)>,
) -> Layer {
    let mut layer = Layer::metric(counts);
    layer.name = Some("rally points".into());
    layer.is_aloft = true;
    let column = layer.column("altitude");
    for (index, (number, point)) in points.into_iter().enumerate() {
        let mut feature =
            Feature { number, id: Some(format!("rally-{}", index + 1)), ..Feature::default() };
        feature.cells.extend(point.as_ref().ok().and_then(|point| Some((column, point.1?.into()))));
        feature.set_parts(point.map(|point| vec![Part::Point(point.0)]));
        layer.features.push(feature);
    }
    layer
}
