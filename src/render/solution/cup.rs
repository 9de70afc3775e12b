//! The chosen sites as SeeYou waypoints, by Naviter's CUP format 1.2.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::Solution;
use super::csv::is_formula;
use super::waypoint::{self, Waypoint};
use crate::error::Result;
use crate::model::Routes;
use crate::render::text::plain;
use crate::render::wording::count;

const HEADER: &str = "name,code,country,lat,lon,elev,style,rwdir,rwlen,rwwidth,freq,desc\r\n";

/// The format's styles. A glide computer offers all but the first as places to land.
const WAYPOINT: u8 = 1;
const GRASS_AIRFIELD: u8 = 2;
const OUTLANDING: u8 = 3;
const GLIDING_AIRFIELD: u8 = 4;
const PAVED_AIRFIELD: u8 = 5;
const LAST_STYLE: u8 = 21;

/// In megahertz: the air band, with its beacons.
const AIR_BAND: RangeInclusive<f64> = 108.0..=137.0;

/// Writes a cell from a site's attributes, if they have what the format allows there.
type CellWriter = fn(&Waypoint) -> Option<String>;

const RUNWAY_AND_RADIO: [(&str, CellWriter); 4] = [
    ("rwdir", |point| heading(&point.attribute("rwdir")?)),
    ("rwlen", |point| length(point, "rwlen")),
    ("rwwidth", |point| length(point, "rwwidth")),
    ("freq", |point| frequency(&point.attribute("freq")?)),
];

/// The format's unit of angle is a thousandth of a minute.
const UNITS_A_DEGREE: u64 = 60_000;

pub(super) fn write(solution: &Solution, routes: &Routes) -> Result<String> {
    let points = waypoint::chosen(solution, routes)?;
    let lines = points.iter().map(record);
    Ok(HEADER.to_owned() + &lines.collect::<String>())
}

/// What a pilot must know before loading the file.
pub(super) fn hints(solution: &Solution) -> Vec<String> {
    let points =
        solution.instance.routes().and_then(|routes| waypoint::chosen(solution, routes).ok());
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for point in points.iter().flatten() {
        let mut add = |what: String| *counts.entry(what).or_default() += 1;
        match (own_style(point), style(point)) {
            (None, OUTLANDING) => {
                add("marks as a field for outlanding, for lack of a style,".into())
            }
            (None, WAYPOINT) => add("marks as no place for a glider to land".into()),
            _ => {}
        }
        if is_misread(point.site.id()) {
            add("puts _ before a name that would be taken for a comment or a formula, for".into());
        }
        for (column, cell) in RUNWAY_AND_RADIO {
            if point.attribute(column).is_some() && cell(point).is_none() {
                add(format!("leaves out a {column} that is not valid or has no unit, for"));
            }
        }
    }
    let hint = |(what, sites)| format!("the .cup file {what} {}", count(sites, "site"));
    counts.into_iter().map(hint).collect()
}

/// The columns that this format has are taken from the site's file, where it has them too.
fn record(point: &Waypoint) -> String {
    let id = point.site.id();
    let [direction, length, width, radio] =
        RUNWAY_AND_RADIO.map(|(_, cell)| cell(point).unwrap_or_default());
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
        style(point).to_string(),
        direction,
        length,
        width,
        radio,
        quoted(&(notes + &point.description())),
    ];
    fields.join(",") + "\r\n"
}

/// Degrees in so many `digits`, then minutes with three decimals, then the hemisphere.
fn angle(degrees: f64, digits: usize, sides: [char; 2]) -> String {
    let units = (degrees.abs() * UNITS_A_DEGREE as f64).round() as u64;
    let whole = units / UNITS_A_DEGREE;
    let minutes = units % UNITS_A_DEGREE;
    let side = sides[usize::from(degrees < 0.0 && units > 0)];
    format!("{whole:0digits$}{:02}.{:03}{side}", minutes / 1000, minutes % 1000)
}

fn own_style(point: &Waypoint) -> Option<u8> {
    let style = point.attribute("style")?.trim().parse::<f64>().ok()?;
    (0..=LAST_STYLE).find(|&known| f64::from(known) == style)
}

/// A site of a file was offered as a place to land, unless its style or its type says otherwise.
fn style(point: &Waypoint) -> u8 {
    let says = |columns: &[&str], words: &[&str]| {
        let mut cells = columns.iter().filter_map(|column| point.attribute(column));
        cells.any(|cell| words.iter().any(|word| cell.to_lowercase().contains(word)))
    };
    let is = |words: &[&str]| says(&["type", "kind", "aeroway", "aerodrome:type"], words);
    let is_paved =
        says(&["surface"], &["asp", "con", "paved"]) && !says(&["surface"], &["unpaved"]);
    match own_style(point) {
        Some(style) => style,
        None if !point.is_from_a_file() || is(&["heli", "seaplane", "balloon", "closed"]) => {
            WAYPOINT
        }
        None if is(&["glid"]) => GLIDING_AIRFIELD,
        None if !is(&["airport", "airfield", "aerodrome", "airstrip"]) => OUTLANDING,
        None if is_paved => PAVED_AIRFIELD,
        None => GRASS_AIRFIELD,
    }
}

/// Degrees in three digits, from degrees or from a runway's name such as `09/27` or `27L`.
fn heading(text: &str) -> Option<String> {
    let first = text.split(['/', '-']).next()?.trim();
    let digits = first.trim_end_matches(['L', 'C', 'R', 'l', 'c', 'r']);
    let number: f64 = digits.trim_end_matches('°').parse().ok()?;
    let is_short = digits.len() <= 2;
    let degrees = if is_short && digits != text.trim() {
        10.0 * number
    } else if is_short && digits.starts_with('0') && number > 0.0 {
        // `09` could be either.
        return None;
    } else {
        number
    };
    (0.0..=360.0).contains(&degrees).then(|| format!("{degrees:03.0}"))
}

fn length(point: &Waypoint, column: &str) -> Option<String> {
    point.metres(&[column]).filter(|&metres| metres >= 0.0).map(|metres| format!("{metres:.1}m"))
}

fn frequency(text: &str) -> Option<String> {
    let text = text.to_lowercase().replace(',', ".");
    let megahertz: f64 = text.trim().trim_end_matches("mhz").trim().parse().ok()?;
    AIR_BAND.contains(&megahertz).then(|| format!("{megahertz:.3}"))
}

/// Whether a reader would take the text for a comment or a setting, or a spreadsheet for a formula.
fn is_misread(text: &str) -> bool {
    let start = text.trim_start().to_lowercase();
    start.starts_with('*') || start.starts_with("version=") || is_formula(text)
}

fn quoted(text: &str) -> String {
    let guard = if is_misread(text) { "_" } else { "" };
    format!("\"{guard}{}\"", plain(text).replace('"', "\"\""))
}
