//! Garmin's `.fpl` flight plan: a table of waypoints, and a route that names them.

use std::collections::HashMap;
use std::mem::take;

use super::Input;
use super::xml::{coordinate, walk};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Part, Point, Stated};
use crate::io::text::clip;

/// The texts inside a waypoint or a route's point, by their tag without `waypoint-`.
#[derive(Default)]
struct Record {
    line: usize,
    fields: HashMap<String, String>,
}

impl Record {
    fn get(&self, tag: &str) -> &str {
        self.fields.get(tag).map_or("", String::as_str)
    }

    fn point(&self) -> Result<Point> {
        Ok([coordinate(self.get("lon"))?, coordinate(self.get("lat"))?])
    }
}

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let mut fields = HashMap::new();
    let mut table = Vec::new();
    let mut points = Vec::new();
    let mut routes = Vec::new();
    let mut name = String::new();
    walk(input.text, |element, around| {
        let line = element.line;
        let text = element.text.trim().to_owned();
        match (element.name.as_str(), around.last().map_or("", |parent| &parent.name)) {
            ("waypoint", _) => table.push(Record { line, fields: take(&mut fields) }),
            ("route-point", _) => points.push(Record { line, fields: take(&mut fields) }),
            ("route-name", _) => name = text,
            ("route", _) => routes.push((line, take(&mut name), take(&mut points))),
            (tag, "waypoint" | "route-point") => {
                fields.insert(tag.trim_start_matches("waypoint-").to_owned(), text);
            }
            _ => {}
        }
        Ok(())
    })?;

    let mut by_identifier: HashMap<&str, Vec<&Record>> = HashMap::new();
    table.iter().for_each(|waypoint| {
        by_identifier.entry(waypoint.get("identifier")).or_default().push(waypoint)
    });
    let mut route_layer = Layer::new("line", Stated::Degrees);
    route_layer.name = Some("route".into());
    for (number, name, points) in &routes {
        let mut feature = Feature {
            number: *number,
            cells: vec![(route_layer.column("name"), name.as_str().into())],
            ..Feature::default()
        };
        let line: Result<_> = points.iter().map(|point| look_up(point, &by_identifier)).collect();
        feature.set_parts(line.map(|line| vec![Part::Line(line)]));
        route_layer.features.push(feature);
    }

    // A route's beacons and intersections are no places to land.
    let has_route = routes.iter().any(|route| !route.2.is_empty());
    let mut sites = Layer::new("line", Stated::Degrees);
    sites.name = Some(if has_route { "airports" } else { "waypoints" }.into());
    for waypoint in table.iter().filter(|waypoint| !has_route || waypoint.get("type") == "AIRPORT")
    {
        let tags = ["identifier", "type", "country-code", "comment", "elevation"];
        let cells = tags.map(|tag| (sites.column(tag), waypoint.get(tag).into())).into();
        let mut feature = Feature { number: waypoint.line, cells, ..Feature::default() };
        feature.set_parts(waypoint.point().map(|point| vec![Part::Point(point)]));
        sites.features.push(feature);
    }
    Ok(vec![route_layer, sites])
}

/// Identifiers repeat around the world, so the type and the country tell them apart.
fn look_up(point: &Record, table: &HashMap<&str, Vec<&Record>>) -> Result<Point> {
    let identifier = point.get("identifier");
    let mut found = table.get(identifier).cloned().unwrap_or_default();
    for tag in ["type", "country-code"] {
        if found.iter().any(|waypoint| waypoint.get(tag) == point.get(tag)) {
            found.retain(|waypoint| waypoint.get(tag) == point.get(tag));
        }
    }
    let mut places = found.iter().map(|waypoint| waypoint.point()).collect::<Result<Vec<_>>>()?;
    places.dedup();
    match places[..] {
        [place] => Ok(place),
        _ => Err(Error::input(format!(
            "the route's point {:?} on line {} is {} the table of waypoints",
            clip(identifier),
            point.line,
            if places.is_empty() { "not in" } else { "in several places in" }
        ))),
    }
}
