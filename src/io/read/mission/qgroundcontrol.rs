//! Missions in JSON: QGroundControl's `.plan` and older `.mission`, and Mission Planner's copy of
//! them. Their positions are latitude first.
//!
//! In a `.plan` a jump names a `doJumpId`. In the other files it counts items from the home position.

use serde_json::Value;

use super::command::{Action, Command, Goal, Level, Loiter, LoiterKind};
use super::route::Mission;
use super::vehicle::Vehicle;
use super::{Item, pattern, rally_points};
use crate::error::{Error, Result};
use crate::io::layer::{Layer, Point, VerticalDatum};
use crate::io::read::{Input, json};
use crate::io::text::clip;

const INSIDE: &str = "the structure scan is drawn anticlockwise, so QGroundControl flies it inside \
    its polygon; that path is covered";

pub(in crate::io::read) fn read(input: &Input) -> Result<Vec<Layer>> {
    let file: Value = json::parse(input.text)?;
    let (mission, rally) = sections(&file)?;
    if let Some(survey) = list(&mission["complexItems"]).first() {
        return Err(Error::input(format!(
            "this older QGroundControl mission does not hold the path of the {:?} among its \
             complexItems; open it there, and save it as a .plan",
            clip(survey["type"].as_str().unwrap_or("survey"))
        )));
    }
    let (items, hints) = items(mission, file["fileType"].is_null());
    let home = &mission["plannedHomePosition"];
    let home = if home.is_array() { home } else { &home["coordinate"] };
    let place = |[x, y]: Point| [x, y, home[2].as_f64().unwrap_or(0.0)];
    let autopilot =
        json::whole(&mission["firmwareType"]).or(json::whole(&mission["MAV_AUTOPILOT"]));
    let points = list(&rally["points"]);
    let flown = Mission {
        items: &items,
        home: point(home).ok().filter(|&home| home != [0.0; 2]).map(place),
        vehicles: Vehicle::possible(autopilot, json::whole(&mission["vehicleType"])),
        has_rally_points: !points.is_empty(),
    };
    let mut route = flown.layer("item", input.options)?;
    route.hints.extend(hints);
    if ["polygons", "circles", "polygon"]
        .iter()
        .any(|kind| !list(&file["geoFence"][kind]).is_empty())
    {
        route.notes.push("skipped the geofence".into());
    }
    let points = points.iter().map(|place| Ok((point(place)?, place[2].as_f64())));
    Ok(vec![route, rally_points("rally point", (1..).zip(points))])
}

/// The parts of a file that hold its mission and its rally points.
fn sections(file: &Value) -> Result<(&Value, &Value)> {
    match file["fileType"].as_str() {
        Some("Plan") => Ok((&file["mission"], &file["rallyPoints"])),
        Some("Mission") => Ok((file, &Value::Null)),
        Some("RallyPoints") => Ok((&Value::Null, file)),
        // Mission Planner leaves the type empty, and the oldest missions have none.
        None if file["mission"].is_object() => Ok((&file["mission"], &file["rallyPoints"])),
        None if file["items"].is_array() => Ok((file, &Value::Null)),
        _ => Err(Error::input(format!(
            "its fileType is {}, not \"Plan\"",
            clip(&file["fileType"].to_string())
        ))),
    }
}

/// The steps of a mission, and hints on them. A jump names the `doJumpId` of a simple item outside
/// any survey, or in a file that `is_counted` the item's position.
fn items(mission: &Value, is_counted: bool) -> (Vec<Item>, Vec<String>) {
    let mut items = Vec::new();
    let mut hints = Vec::new();
    for (number, item) in (1..).zip(list(&mission["items"])) {
        let Some(kind) = item["complexItemType"].as_str() else {
            let id = json::whole(&item["doJumpId"]).or(json::whole(&item["id"]));
            let label = if is_counted { u32::try_from(number).ok() } else { id };
            items.push(Item { number, label, action: action(item) });
            continue;
        };
        let steps = match kind {
            _ if is_counted => Err(Error::input(format!(
                "Mission Planner skips this {:?}, and QGroundControl opens no file without a fileType",
                clip(kind)
            ))),
            "StructureScan" => structure_scan(item).map(|(path, is_inside)| {
                hints.extend(is_inside.then(|| format!("item {number}: {INSIDE}")));
                through(path)
            }),
            "fwLandingPattern" | "vtolLandingPattern" => landing_pattern(item),
            _ => transects(item, kind),
        };
        let steps = steps.unwrap_or_else(|fault| vec![Err(fault)]);
        items.extend(steps.into_iter().map(|action| Item { number, label: None, action }));
    }
    (items, hints)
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

fn points(value: &Value) -> Result<Vec<Point>> {
    list(value).iter().map(point).collect()
}

/// What a complex item comes to.
type Steps = Vec<Result<Action>>;

fn through(points: Vec<Point>) -> Steps {
    let fly = |point| Ok(Action::Fly(Goal { point: Some(point), level: Level::UNKNOWN }));
    points.into_iter().map(fly).collect()
}

fn transects(item: &Value, kind: &str) -> Result<Steps> {
    let stored = &item["TransectStyleComplexItem"];
    if !list(&stored["Items"]).is_empty() {
        return Ok(list(&stored["Items"]).iter().map(action).collect());
    }
    let drawn = points(&stored["VisualTransectPoints"])?;
    if drawn.is_empty() {
        return Err(Error::input(format!(
            "the file does not hold the path of this {:?}; save the plan again with QGroundControl",
            clip(kind)
        )));
    }
    Ok(through(drawn))
}

/// The path, and whether it lies inside the polygon. QGroundControl keeps the polygon on its right,
/// whichever way round that is drawn.
fn structure_scan(item: &Value) -> Result<(Vec<Point>, bool)> {
    let mut polygon = points(&item["polygon"])?;
    polygon.dedup();
    if polygon.len() > 1 && polygon.first() == polygon.last() {
        polygon.pop();
    }
    let distance = item["CameraCalc"]["DistanceToSurface"].as_f64().filter(|_| polygon.len() > 2);
    let distance = distance
        .ok_or_else(|| Error::input("the structure scan lacks its polygon or its distance"))?;
    Ok((pattern::left_of(&polygon, distance), !pattern::is_clockwise(&polygon)))
}

fn landing_pattern(item: &Value) -> Result<Steps> {
    let datum = if item["altitudesAreRelative"] == false {
        VerticalDatum::Sea
    } else {
        VerticalDatum::Launch
    };
    let goal = |place: &Value| {
        let level = Level(place[2].as_f64().unwrap_or(f64::NAN), datum);
        point(place).map(|point| Goal { point: Some(point), level })
    };
    let center = goal(item.get("landingApproachCoordinate").unwrap_or(&item["loiterCoordinate"]))?;
    let direction = if item["loiterClockwise"] == false { -1.0 } else { 1.0 };
    let approach = match item["loiterRadius"].as_f64() {
        Some(radius) if item["useLoiterToAlt"] != false => Action::Loiter(Loiter {
            center,
            radius: radius * direction,
            kind: LoiterKind::Approach,
            tracks_tangent: true,
        }),
        _ => Action::Fly(center),
    };
    let landing = Action::Land(goal(&item["landCoordinate"])?);
    Ok(vec![Ok(Action::LandingStarts), Ok(approach), Ok(landing)])
}

fn action(item: &Value) -> Result<Action> {
    let whole = |key: &str| json::whole(&item[key]);
    // Older files keep the last three parameters apart, and the oldest name the first four.
    let named =
        ["param1", "param2", "param3", "param4"].into_iter().filter_map(|key| item.get(key));
    let params = list(&item["params"]).iter().chain(named).chain(list(&item["coordinate"]));
    let params: Option<Vec<f64>> =
        params.map(|value| if value.is_null() { Some(0.0) } else { value.as_f64() }).collect();
    match (whole("command"), params.and_then(|params| params.try_into().ok())) {
        (Some(code), Some(params)) => {
            Command { code, frame: whole("frame").unwrap_or(0), params }.action()
        }
        _ => Err(Error::input("an item needs a command and seven numbers as its parameters")),
    }
}
