//! The chosen sites as SeeYou waypoints, by Naviter's CUP format 1.2.

use super::Solution;
use super::waypoint::{self, Waypoint};
use crate::error::Result;
use crate::model::Routes;
use crate::render::text::plain;

const HEADER: &str = "name,code,country,lat,lon,elev,style,rwdir,rwlen,rwwidth,freq,desc\r\n";

/// The style of a plain waypoint. Only the site's own file can say that a glider may land there.
const WAYPOINT: u8 = 1;
const LAST_STYLE: u8 = 21;

/// The format's unit of angle is a thousandth of a minute.
const UNITS_A_DEGREE: u64 = 60_000;

pub(super) fn write(solution: &Solution, routes: &Routes) -> Result<String> {
    let points = waypoint::chosen(solution, routes)?;
    let lines = points.iter().map(record);
    Ok(HEADER.to_owned() + &lines.collect::<String>())
}

/// The columns that this format has are taken from the site's file, where it has them too.
fn record(point: &Waypoint) -> String {
    let own = |name: &str| point.attribute(name).map_or(String::new(), |text| field(&text));
    let id = point.site.id();
    let style = point.attribute("style").and_then(|text| text.parse::<u8>().ok());
    let country = point.attribute("country").or_else(|| point.attribute("iso_country"));
    let is_code = |text: &String| text.len() == 2 && text.chars().all(|c| c.is_ascii_alphabetic());
    let notes = point.attribute("desc").map(|text| text + " ").unwrap_or_default();
    let fields = [
        quoted(id),
        quoted(&point.attribute("code").unwrap_or_else(|| id.to_owned())),
        country.filter(is_code).unwrap_or_default(),
        angle(point.latitude, 2, ['N', 'S']),
        angle(point.longitude, 3, ['E', 'W']),
        point.elevation().map_or(String::new(), |metres| format!("{metres:.1}m")),
        style.filter(|&style| style <= LAST_STYLE).unwrap_or(WAYPOINT).to_string(),
        own("rwdir"),
        own("rwlen"),
        own("rwwidth"),
        own("freq"),
        quoted(&(notes + &point.description())),
    ];
    fields.join(",") + "\r\n"
}

/// Degrees in so many `digits`, then minutes with three decimals, then the hemisphere.
fn angle(degrees: f64, digits: usize, sides: [char; 2]) -> String {
    let units = (degrees.abs() * UNITS_A_DEGREE as f64).round() as u64;
    let (whole, minutes) = (units / UNITS_A_DEGREE, units % UNITS_A_DEGREE);
    let side = sides[usize::from(degrees < 0.0 && units > 0)];
    format!("{whole:0digits$}{:02}.{:03}{side}", minutes / 1000, minutes % 1000)
}

fn field(text: &str) -> String {
    let is_bare = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '.');
    if is_bare { text.to_owned() } else { quoted(text) }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", plain(text).replace('"', "\"\""))
}
