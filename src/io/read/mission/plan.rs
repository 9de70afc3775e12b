//! QGroundControl's `.plan`. Its positions are latitude first.

use serde_json::Value;

use super::command::{Action, Command, Level, Vehicle};
use super::{Item, flight, pattern, rally_points};
use crate::error::{Error, Result};
use crate::io::layer::{Datum, Layer, Point};
use crate::io::read::{Input, json};
use crate::io::text::clip;

const ARDUPILOT: u32 = 3;
/// The values of `MAV_TYPE` for rotorcraft.
const ROTORCRAFT: [u32; 8] = [2, 3, 4, 13, 14, 15, 29, 35];

pub(in crate::io::read) fn read(input: &Input) -> Result<Vec<Layer>> {
    let file: Value = json::parse(input.text)?;
    let (mission, rally) = match file["fileType"].as_str() {
        Some("Plan") => (&file["mission"], &file["rallyPoints"]),
        Some("Mission") => (&file, &Value::Null),
        Some("RallyPoints") => (&Value::Null, &file),
        _ => {
            return Err(Error::input(format!(
                "its fileType is {}, not \"Plan\"",
                clip(&file["fileType"].to_string())
            )));
        }
    };
    let vehicle = Vehicle {
        hovers: json::whole(&mission["vehicleType"]).is_some_and(|kind| ROTORCRAFT.contains(&kind)),
        is_ardupilot: json::whole(&mission["firmwareType"]) == Some(ARDUPILOT),
    };
    if !list(&mission["complexItems"]).is_empty() {
        return Err(Error::input(
            "the mission is in an old layout; save it again with QGroundControl",
        ));
    }
    let mut items = Vec::new();
    for (number, item) in (1..).zip(list(&mission["items"])) {
        match steps(item, vehicle) {
            Ok(steps) => items.extend(steps.into_iter().map(|(label, action)| Item {
                number,
                label,
                action,
            })),
            Err(fault) => items.push(Item { number, label: label(item), action: Err(fault) }),
        }
    }
    let home = &mission["plannedHomePosition"];
    let home = if home.is_array() { home } else { &home["coordinate"] };
    let place = |[x, y]: Point| [x, y, home[2].as_f64().unwrap_or(0.0)];
    let home = point(home).ok().filter(|&home| home != [0.0; 2] && !items.is_empty()).map(place);
    let points = list(&rally["points"]);
    let mut route = flight::layer("item", &items, home, !points.is_empty(), input.options)?;
    if ["polygons", "circles", "polygon"]
        .iter()
        .any(|kind| !list(&file["geoFence"][kind]).is_empty())
    {
        route.notes.push("skipped the geofence".into());
    }
    let points = points.iter().map(|place| Ok((point(place)?, place[2].as_f64())));
    Ok(vec![route, rally_points("rally point", (1..).zip(points))])
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn point(value: &Value) -> Result<Point> {
    let point = value[1].as_f64().zip(value[0].as_f64());
    point.map(Point::from).ok_or_else(|| {
        Error::input(format!("{} is not a latitude and a longitude", clip(&value.to_string())))
    })
}

fn label(item: &Value) -> Option<u32> {
    json::whole(&item["doJumpId"]).or(json::whole(&item["id"]))
}

type Step = (Option<u32>, Result<Action>);

/// What an item comes to, with the label of each step.
fn steps(item: &Value, vehicle: Vehicle) -> Result<Vec<Step>> {
    let step =
        |item: &Value| (label(item), command(item).and_then(|command| command.action(vehicle)));
    let through = |points: Vec<Point>| {
        points.into_iter().map(|to| (label(item), Ok(Action::fly(to, Level::UNKNOWN)))).collect()
    };
    let points = |value: &Value| list(value).iter().map(point).collect::<Result<Vec<_>>>();
    let Some(kind) = item["complexItemType"].as_str() else { return Ok(vec![step(item)]) };
    let transects = &item["TransectStyleComplexItem"];
    match kind {
        _ if !list(&transects["Items"]).is_empty() => {
            Ok(list(&transects["Items"]).iter().map(step).collect())
        }
        _ if !list(&transects["VisualTransectPoints"]).is_empty() => {
            Ok(through(points(&transects["VisualTransectPoints"])?))
        }
        "StructureScan" => {
            let mut polygon = points(&item["polygon"])?;
            polygon.dedup();
            if polygon.len() > 1 && polygon.first() == polygon.last() {
                polygon.pop();
            }
            let distance =
                item["CameraCalc"]["DistanceToSurface"].as_f64().filter(|_| polygon.len() > 2);
            let distance = distance.ok_or_else(|| {
                Error::input("the structure scan lacks its polygon or its distance")
            })?;
            Ok(through(pattern::around(&polygon, distance)))
        }
        "fwLandingPattern" | "vtolLandingPattern" => {
            let approach =
                item.get("landingApproachCoordinate").unwrap_or(&item["loiterCoordinate"]);
            let radius = item["loiterRadius"].as_f64().filter(|_| item["useLoiterToAlt"] != false);
            let datum =
                if item["altitudesAreRelative"] == false { Datum::Sea } else { Datum::Launch };
            let level = |place: &Value| Level(place[2].as_f64().unwrap_or(f64::NAN), datum);
            let landing = &item["landCoordinate"];
            let approach = Action::Fly {
                to: Some(point(approach)?),
                level: level(approach),
                radius: radius.unwrap_or(0.0).abs(),
                doubt: None,
            };
            let actions =
                [Action::LandingStarts, approach, Action::fly(point(landing)?, level(landing))];
            Ok(actions.map(|action| (label(item), Ok(action))).into())
        }
        _ => Err(Error::input(format!(
            "the file does not hold the path of this {:?}; save the plan again with QGroundControl",
            clip(kind)
        ))),
    }
}

fn command(item: &Value) -> Result<Command> {
    let whole = |key: &str| json::whole(&item[key]);
    // Older files keep the last three parameters apart, and the oldest name the first four.
    let named =
        ["param1", "param2", "param3", "param4"].into_iter().filter_map(|key| item.get(key));
    let params = list(&item["params"]).iter().chain(named).chain(list(&item["coordinate"]));
    let params: Option<Vec<f64>> =
        params.map(|value| if value.is_null() { Some(0.0) } else { value.as_f64() }).collect();
    match (whole("command"), params.and_then(|params| params.try_into().ok())) {
        (Some(code), Some(params)) => {
            Ok(Command { code, frame: whole("frame").unwrap_or(0), params })
        }
        _ => Err(Error::input("an item needs a command and seven numbers as its parameters")),
    }
}
