//! The plain-text mission that Mission Planner saves as `.waypoints`. It can hold rally points too.

use super::command::{Action, Command, RALLY_POINT, Target, WAYPOINT};
use super::route::Mission;
use super::vehicle::Vehicle;
use super::{Item, rally_points};
use crate::error::{Error, Result};
use crate::io::layer::Layer;
use crate::io::read::Input;
use crate::io::text::clip;

pub(in crate::io::read) fn read(input: &Input) -> Result<Vec<Layer>> {
    let mut items = Vec::new();
    let mut rally = Vec::new();
    let mut home = None;
    let mut starts_with_home = true;
    // The index column. Loaders ignore it for a jump's target, and count the items.
    let mut indices = Vec::new();
    // Words above the header are a title.
    let is_title = |line: &str| version(line).is_none() && numbers(line).is_none();
    for (number, line) in lines(input.text).skip_while(|&(_, line)| is_title(line)) {
        if let Some(version) = version(line) {
            starts_with_home = has_home_line(version, line)?;
            continue;
        }
        let (index, command) = match parse(line) {
            Ok(parsed) => parsed,
            Err(fault) => {
                items.push(Item { number, label: None, action: Err(fault) });
                continue;
            }
        };
        let label = u32::try_from(indices.len()).ok();
        indices.push(index);
        if command.code == RALLY_POINT {
            let [.., latitude, longitude, altitude] = command.params;
            rally.push((number, Ok(([longitude, latitude], Some(altitude)))));
        } else if starts_with_home && indices == [0] && matches!(command.code, 0 | WAYPOINT) {
            // The home position is all zeros if none was set.
            let point =
                command.position().map_err(|error| error.at(format_args!("line {number}")))?;
            let altitude = if matches!(command.frame, 0 | 5) { command.params[6] } else { 0.0 };
            home = point.map(|[x, y]| [x, y, altitude]);
        } else {
            items.push(Item { number, label, action: command.action() });
        }
    }
    if indices.first() != Some(&0) {
        for jump in items.iter_mut().filter(|item| is_jump(item)) {
            jump.action = Err(Error::input(
                "the first item's index is not 0, so ground stations differ on where this jump \
                 leads; number the items from 0, starting with the home position",
            ));
        }
    }
    let vehicles = Vehicle::possible(None, None);
    let mission = Mission { items: &items, home, vehicles, has_rally_points: !rally.is_empty() };
    let mut route = mission.layer("line", input.options)?;
    if items.iter().any(is_jump) && (0..).zip(&indices).any(|(count, &index)| count != index) {
        route.hints.push(
            "the index column does not count the items in order; a jump's target was found by \
             counting, as ground stations do"
                .into(),
        );
    }
    // In a file of rally points alone, a line that cannot be read was one.
    if !rally.is_empty() && items.iter().all(|item| item.label.is_none()) {
        rally.extend(
            items.into_iter().filter_map(|item| Some((item.number, Err(item.action.err()?)))),
        );
        return Ok(vec![rally_points("line", rally)]);
    }
    Ok(vec![route, rally_points("line", rally)])
}

/// What follows the words of a header.
fn version(line: &str) -> Option<&str> {
    const HEADER: &str = "QGC WPL";
    let (start, rest) = line.split_at_checked(HEADER.len())?;
    start.eq_ignore_ascii_case(HEADER).then_some(rest)
}

/// Whether the first item is the home position, by the version on the first line.
fn has_home_line(version: &str, line: &str) -> Result<bool> {
    match version.trim_matches([' ', '\t', ',', ';']) {
        "110" => Ok(true),
        "120" => Ok(false),
        _ => Err(Error::input(format!(
            "{:?} is not read; only versions 110 and 120 are",
            clip(line)
        ))),
    }
}

/// Whether it jumps to an item by its number.
fn is_jump(item: &Item) -> bool {
    matches!(item.action, Ok(Action::Jump { target: Target::Label(_), count }) if count != 0)
}

/// The lines that are neither empty nor comments, with their numbers.
pub(super) fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = (1..).zip(text.split(if text.contains('\n') { '\n' } else { '\r' }).map(str::trim));
    // A spreadsheet saves an empty row as its separators.
    let is_empty = |line: &str| line.trim_matches([',', ';', ' ', '\t']).is_empty();
    lines.filter(move |(_, line)| !is_empty(line) && !line.starts_with('#'))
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
