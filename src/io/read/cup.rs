//! SeeYou's `.cup`: a table of waypoints, which are the sites, and then tasks, which are routes.

use std::collections::HashMap;

use super::Input;
use super::delimited::{dialect, rows};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Part, Point, Stated};
use crate::io::table::angle;
use crate::io::table::header::position;
use crate::io::table::rows::{Row, fill};
use crate::io::text::clip;
use crate::spelling::option;

/// The columns of a file that has no header.
const COLUMNS: [&str; 11] =
    ["name", "code", "country", "lat", "lon", "elev", "style", "rwdir", "rwlen", "freq", "desc"];
/// Airfields, fields for outlanding, and paragliders' landing zones.
const LANDABLE: [&str; 5] = ["2", "3", "4", "5", "21"];

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let found = dialect(input.text, input.options);
    let mut table = Vec::new();
    for (row, raw) in rows(input.text, found.map_or(b',', |found| found.1)) {
        raw.check_quotes(&row)?;
        table.push(row);
    }
    if found.is_none() {
        let cells = COLUMNS.into_iter().map(Into::into).enumerate().collect();
        table.insert(0, Row { cells, ..Row::default() });
    }
    let header = found.map_or(0, |found| found.0);
    let starts = |row: &Row, start: &str| {
        row.text(0).is_some_and(|first| first.to_lowercase().starts_with(start))
    };
    let divider = (header + 1..table.len()).find(|&at| starts(&table[at], "-----related"));
    let tasks = divider.map(|at| table.split_off(at)).unwrap_or_default();
    let mut data = table.split_off(header + 1);
    data.retain(|row| !((starts(row, "*") || starts(row, "version=")) && row.cells.len() < 3));
    table.append(&mut data);

    let mut waypoints = Layer::new("line", Stated::Degrees);
    fill(&mut waypoints, table, header, input.options)?;
    if let Some(style) = position(&waypoints.columns, "style") {
        let is_landable =
            |row: &Row| row.text(style).is_some_and(|style| LANDABLE.contains(&style.as_ref()));
        for row in waypoints.features.iter_mut().filter(|row| !is_landable(row)) {
            row.warning = Some(
                format!(
                    "no place to land, by style; {} keeps those that are",
                    option!(where = "style in 2,3,4,5")
                )
                .into(),
            );
        }
    }
    let tasks = read_tasks(tasks.get(1..).unwrap_or_default(), &waypoints);
    if tasks.features.is_empty() {
        return Ok(vec![waypoints]);
    }
    waypoints.name = Some("waypoints".into());
    Ok(vec![tasks, waypoints])
}

/// A task's line has its name and then its points, from take-off to landing. Lines of settings follow it.
fn read_tasks(rows: &[Row], waypoints: &Layer) -> Layer {
    let name = position(&waypoints.columns, "name").unwrap_or(0);
    let mut places: HashMap<_, Option<Point>> = HashMap::new();
    for waypoint in &waypoints.features {
        if let (Some(name), [Part::Point(point)]) = (waypoint.text(name), &waypoint.parts[..]) {
            let known = places.entry(name).or_insert(Some(*point));
            *known = known.filter(|known| known == point);
        }
    }
    let first = |row: &Row| row.text(0).unwrap_or_default().to_lowercase();
    let is_setting = |row: &Row| {
        first(row) == "options"
            || ["obszone=", "point=", "starts="].iter().any(|key| first(row).starts_with(key))
    };
    let mut layer = Layer::new("line", Stated::Degrees);
    layer.name = Some("tasks".into());
    let column = layer.column("name");
    for lines in rows.chunk_by(|_, next| is_setting(next)).filter(|lines| !is_setting(&lines[0])) {
        let task = &lines[0];
        let named = |at: usize| {
            // `???` is a take-off or landing that was left open.
            let name = task.text(at).filter(|name| name != "???")?;
            let cause =
                if places.contains_key(&name) { "several waypoints" } else { "no waypoint" };
            let place = places.get(&name).copied().flatten();
            Some(place.ok_or_else(|| {
                Error::input(format!("the task's point {:?} is the name of {cause}", clip(&name)))
            }))
        };
        let mut points: Vec<_> = task
            .cells
            .iter()
            .skip_while(|cell| cell.0 == 0)
            .map(|cell| (cell.0, named(cell.0)))
            .collect();
        for line in lines {
            if let Some(at) =
                first(line).strip_prefix("point=").and_then(|at| at.parse::<u16>().ok())
            {
                points.retain(|point| point.0 != usize::from(at) + 1);
                points.push((usize::from(at) + 1, Some(own_point(line))));
            } else if first(line).starts_with("starts=") {
                layer.hints.push(format!(
                    "line {}: the legs from the other starts are not covered",
                    line.number
                ));
            }
        }
        points.sort_by_key(|point| point.0);
        let name = task.text(0).map_or(format!("task {}", layer.features.len() + 1), Into::into);
        let mut feature = Feature {
            number: task.number,
            folders: vec![name.as_str().into()],
            ..Feature::default()
        };
        feature.cells.push((column, name.into()));
        feature.set_parts(
            points
                .into_iter()
                .filter_map(|point| point.1)
                .collect::<Result<_>>()
                .map(|line| vec![Part::Line(line)]),
        );
        layer.features.push(feature);
    }
    layer
}

/// A point that a task defines for itself: `Point=1`, and then the cells of a waypoint.
fn own_point(line: &Row) -> Result<Point> {
    let read =
        |what, column, axis| angle::parse(what, &line.text(column).unwrap_or_default(), axis);
    Ok([read("longitude", 5, 0)?, read("latitude", 4, 1)?])
}
