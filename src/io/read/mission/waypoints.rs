//! The plain-text mission that Mission Planner saves as `.waypoints`. It can hold rally points too.

use super::command::{Command, RALLY_POINT, Vehicle, WAYPOINT};
use super::{Item, flight, rally_points};
use crate::error::{Error, Result};
use crate::io::layer::Layer;
use crate::io::read::Input;
use crate::io::text::clip;

pub(in crate::io::read) fn read(input: &Input) -> Result<Vec<Layer>> {
    let (mut items, mut rally, mut home) = (Vec::new(), Vec::new(), None);
    for (number, line) in lines(input.text) {
        if let Some(version) = line.strip_prefix("QGC WPL") {
            if !matches!(version.trim_matches([' ', '\t', ',', ';']), "110" | "120") {
                return Err(Error::input(format!(
                    "{:?} is not read; only versions 110 and 120 are",
                    clip(line)
                )));
            }
            continue;
        }
        match parse(line) {
            Ok((_, command)) if command.code == RALLY_POINT => {
                let [.., latitude, longitude, altitude] = command.params;
                rally.push((number, Ok(([longitude, latitude], Some(altitude)))));
            }
            // Item 0 is the home position, which is all zeros if none was set.
            Ok((0, command))
                if matches!(command.code, 0 | WAYPOINT) && items.is_empty() && home.is_none() =>
            {
                let point =
                    command.position().map_err(|error| error.at(format_args!("line {number}")))?;
                let altitude = if matches!(command.frame, 0 | 5) { command.params[6] } else { 0.0 };
                home = point.map(|[x, y]| [x, y, altitude]);
            }
            Ok((label, command)) => items.push(Item {
                number,
                label: Some(label),
                action: command.action(Vehicle::default()),
            }),
            Err(fault) => items.push(Item { number, label: None, action: Err(fault) }),
        }
    }
    let route = flight::layer(
        "line",
        &items,
        home.filter(|_| !items.is_empty()),
        !rally.is_empty(),
        input.options,
    )?;
    // In a file of rally points alone, a line that cannot be read was one.
    if !rally.is_empty() && items.iter().all(|item| item.label.is_none()) {
        rally.extend(
            items.into_iter().filter_map(|item| Some((item.number, Err(item.action.err()?)))),
        );
        return Ok(vec![rally_points("line", rally)]);
    }
    Ok(vec![route, rally_points("line", rally)])
}

/// The lines that are neither empty nor comments, with their numbers.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.split(if text.contains('\n') { '\n' } else { '\r' }).map(str::trim));
    lines.filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
}

/// A line's numbers. Commas separate them only where nothing else does; elsewhere they are decimal
/// marks. `NaN` stands for a parameter that is unset.
pub(super) fn numbers(line: &str) -> Option<Vec<f64>> {
    let has_commas_between = !line.contains([' ', '\t', ';']) || line.contains(", ");
    let fields =
        line.split(|c: char| c.is_whitespace() || c == ';' || (c == ',' && has_commas_between));
    let number = |field: &str| {
        field.replace(',', ".").parse().ok().map(|x: f64| if x.is_nan() { 0.0 } else { x })
    };
    fields.filter(|field| !field.is_empty()).map(number).collect()
}

/// An item's index and its command.
fn parse(line: &str) -> Result<(u32, Command)> {
    match numbers(line).as_deref() {
        Some(&[index, _, frame, code, a, b, c, d, latitude, longitude, altitude, _]) => {
            let params = [a, b, c, d, latitude, longitude, altitude];
            Ok((index as u32, Command { code: code as u32, frame: frame as u32, params }))
        }
        _ => Err(Error::input(format!(
            "{:?} is not the twelve numbers of a mission item",
            clip(line)
        ))),
    }
}
