//! Mission Planner's `.ral`: on each line `RALLY`, a latitude, a longitude and an altitude.

use super::rally_points;
use super::waypoints::{lines, numbers};
use crate::error::{Error, Result};
use crate::io::layer::Layer;
use crate::io::read::Input;
use crate::io::text::clip;

pub(in crate::io::read) fn read(input: &Input) -> Result<Vec<Layer>> {
    let point = |line: &str| match line.strip_prefix("RALLY").and_then(numbers).as_deref() {
        Some(&[latitude, longitude, altitude, ..]) => Ok(([longitude, latitude], Some(altitude))),
        _ => Err(Error::input(format!(
            "{:?} is not RALLY, a latitude, a longitude and an altitude",
            clip(line)
        ))),
    };
    Ok(vec![rally_points("line", lines(input.text).map(|(number, line)| (number, point(line))))])
}
