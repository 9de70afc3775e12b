//! The chosen sites as rally points, for QGroundControl and for Mission Planner.
//!
//! A rally point has no name. Its altitude is the height above home at which the vehicle flies there.

use serde_json::{Value, json};

use super::{Format, Solution};
use crate::error::{Error, Result};
use crate::io::Length;
use crate::model::Routes;
use crate::render::answer;
use crate::render::earth::normalized;
use crate::render::text::number;
use crate::render::wording::count;
use crate::spelling::option;

/// Metres. An altitude is needed, and zero would fly the vehicle into the ground.
const DEFAULT_ALTITUDE: f64 = 50.0;

/// MAVLink's rally message holds whole metres in 16 bits.
const HIGHEST: f64 = i16::MAX as f64;

/// MAVProxy's loader keeps no more points than this, and some autopilots keep fewer.
const USUAL_ROOM: usize = 10;

/// `MAV_FRAME_GLOBAL_RELATIVE_ALT` and `MAV_CMD_NAV_RALLY_POINT`.
const ABOVE_HOME: u8 = 3;
const RALLY_POINT: u16 = 5100;

/// What a file of rally points needs beyond the sites.
///
/// ```
/// use routecover::render::Rally;
///
/// assert!(Rally::default().altitude("300 ft".parse()?).is_ok());
/// assert!(Rally::default().mission("{}").is_err());
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Rally {
    altitude: Option<f64>,
    mission: Option<Value>,
}

impl Rally {
    /// Sets the points' height above home, which is rounded up to whole metres. It is 50 m otherwise.
    pub fn altitude(self, altitude: Length) -> Result<Self> {
        let metres = altitude.in_units(Some(1.0))?.ceil();
        if metres > HIGHEST {
            let cause = format!("the rally altitude is {altitude}; it can be at most {HIGHEST} m");
            return Err(Error::input(cause));
        }
        Ok(Self { altitude: Some(metres), ..self })
    }

    /// Takes the text of a QGroundControl plan, whose mission and fence [`Format::Plan`] then keeps.
    pub fn mission(self, plan: &str) -> Result<Self> {
        let plan: Option<Value> = serde_json::from_str(plan.trim_start_matches('\u{feff}')).ok();
        match plan.filter(|plan| plan["fileType"] == "Plan" && plan["mission"].is_object()) {
            Some(plan) => Ok(Self { mission: Some(plan), ..self }),
            None => Err(Error::input("it is not a QGroundControl plan with a mission")),
        }
    }

    fn metres(&self) -> f64 {
        self.altitude.unwrap_or(DEFAULT_ALTITUDE)
    }
}

/// Latitude, longitude and altitude.
fn points(solution: &Solution, routes: &Routes) -> Vec<[f64; 3]> {
    let places =
        solution.report.sites().iter().map(|&site| normalized(routes.sites[site].center()));
    places.map(|[longitude, latitude]| [latitude, longitude, solution.rally.metres()]).collect()
}

/// QGroundControl demands a mission and a fence as well, which may be empty.
pub(super) fn plan(solution: &Solution, routes: &Routes) -> Result<String> {
    let [longitude, latitude] = normalized(routes.network.vertex(0));
    let mut plan = json!({
        "fileType": "Plan",
        "version": 1,
        "groundStation": "routecover",
        "mission": {
            "version": 2,
            "firmwareType": 0,
            "vehicleType": 0,
            "plannedHomePosition": [latitude, longitude, 0],
            "items": [],
        },
        "geoFence": {"version": 2, "circles": [], "polygons": []},
    });
    for (key, value) in solution.rally.mission.iter().filter_map(Value::as_object).flatten() {
        plan[key] = value.clone();
    }
    plan["rallyPoints"] = json!({"version": 2, "points": points(solution, routes)});
    let text = serde_json::to_string_pretty(&plan);
    Ok(text.map_err(|error| Error::internal(error.to_string()))? + "\n")
}

/// The last three fields are the break altitude, the landing heading and the flags. Mission Planner
/// skips comments, but fails on an empty line.
///
/// MAVProxy refuses this file, and must: from one that starts with `RALLY` and a space, it takes each
/// altitude a thousand times too high.
pub(super) fn ral(solution: &Solution, routes: &Routes) -> String {
    let headline = answer::headline(solution.instance, solution.report).join(" ");
    let line = |[lat, lon, alt]: [f64; 3]| format!("RALLY\t{lat}\t{lon}\t{alt}\t0\t0\t0\r\n");
    format!(
        "# {headline}\r\n{}",
        points(solution, routes).into_iter().map(line).collect::<String>()
    )
}

/// Mission Planner takes item 0 for home and drops it from a rally list, so these count from 1.
pub(super) fn waypoints(solution: &Solution, routes: &Routes) -> String {
    let lines = (1..).zip(points(solution, routes)).map(|(item, [lat, lon, alt])| {
        format!("{item}\t0\t{ABOVE_HOME}\t{RALLY_POINT}\t0\t0\t0\t0\t{lat}\t{lon}\t{alt}\t1\r\n")
    });
    format!("QGC WPL 110\r\n{}", lines.collect::<String>())
}

/// A hint if the terrain shows that some rally point is below the clearance. Home is taken as where the routes start.
fn too_low(solution: &Solution) -> Option<String> {
    let routes = solution.instance.routes()?;
    let (terrain, glide) = (routes.flight.terrain.as_ref()?, routes.flight.glide?);
    let start = routes.network.vertex(0);
    let home = terrain.height([start[0], start[1]]).ok()??;
    let sites = solution.report.sites().iter().map(|&site| &routes.sites[site]);
    let needs =
        sites.filter_map(|site| Some((site.id(), site.elevation()? + glide.clearance() - home)));
    let (id, needed) = needs.max_by(|a, b| a.1.total_cmp(&b.1))?;
    (needed > solution.rally.metres()).then(|| {
        format!(
            "the rally point at {id:?} is too near the ground, or under it; it needs {}, and the way there may need more",
            option!(rally_altitude = format!("{}m", needed.ceil()))
        )
    })
}

/// What an operator must know before loading the file.
pub(super) fn hints(solution: &Solution, format: Format) -> Vec<String> {
    let rally = &solution.rally;
    let chosen = solution.report.sites().len();
    let mut hints = Vec::new();
    if chosen == 0 {
        hints.push("there is no rally point to write, as no site is chosen".to_owned());
    } else if rally.altitude.is_none() {
        hints.push(format!(
            "the rally points are {} m above home, and terrain is not checked; set their height \
             with {}",
            number(rally.metres()),
            option!(rally_altitude)
        ));
    }
    hints.extend(too_low(solution));
    if chosen > USUAL_ROOM {
        hints.push(format!(
            "an autopilot may have room for only {USUAL_ROOM} rally points or fewer; check that it \
             takes all {chosen}"
        ));
    }
    if format == Format::Ral {
        hints.push("a .ral file is for Mission Planner; for MAVProxy write .waypoints".to_owned());
    }
    if format == Format::Plan {
        let earlier = |plan: &Value| plan["rallyPoints"]["points"].as_array().map_or(0, Vec::len);
        hints.extend(match rally.mission.as_ref().map(earlier) {
            None => Some("the .plan has no mission, and opening it replaces the open one".into()),
            Some(0) => None,
            Some(old) => {
                Some(format!("the .plan replaces the mission's {}", count(old, "rally point")))
            }
        });
    }
    hints
}
