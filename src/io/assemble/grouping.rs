//! Guessing the column that tells routes of waypoints apart.

use std::borrow::Cow;

use super::sites::points;
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::table::header::{Header, Role};
use crate::io::text::clip;
use crate::spelling::option;

const GROUP: Role = Role {
    what: "route",
    names: &[
        "route",
        "routeid",
        "routename",
        "line",
        "lineid",
        "track",
        "trackid",
        "shapeid",
        "trackname",
        "flightid",
        "flight",
        "tripid",
        "missionid",
        "mission",
        "icao24",
    ],
    word: None,
};

pub(super) fn advice() -> String {
    format!(
        "name the column that tells routes apart with {}, or join all points with {}",
        option!(route_column),
        option!(waypoints = true)
    )
}

/// The column that tells routes apart, by its name. In a flight log, `track` is the heading.
pub(super) fn guess(layer: &Layer) -> Result<Option<usize>> {
    let is_filled =
        |column: usize| layer.features.iter().any(|feature| feature.text(column).is_some());
    let found =
        GROUP.matches(&layer.columns, |column| is_filled(column) && !is_heading(layer, column));
    match (found.first(), GROUP.matches(&layer.columns, is_filled).first()) {
        (None, Some(&heading)) => Err(layer.blame(Error::input(format!(
            "column {:?} may hold headings and not routes; {}",
            clip(&layer.columns[heading]),
            advice()
        )))),
        (column, _) => Ok(column.copied()),
    }
}

/// Another column that may tell routes apart, if it `varies` within one.
pub(super) fn rival(layer: &Layer, varies: impl Fn(usize) -> bool) -> Option<&String> {
    let found =
        GROUP.matches(&layer.columns, |column| varies(column) && !is_heading(layer, column));
    found.first().map(|&column| &layer.columns[column])
}

fn is_heading(layer: &Layer, column: usize) -> bool {
    Header::new(&layer.columns[column]).words == ["track"] && may_be_headings(layer, column)
}

/// Angles are headings, unless they count up from 0 or 1 and the points do not run north.
fn may_be_headings(layer: &Layer, column: usize) -> bool {
    let angle = |text: Cow<str>| {
        text.trim_end_matches(['°', 'T', 'M', ' '])
            .replace(',', ".")
            .parse::<f64>()
            .ok()
            .filter(|x| x.abs() <= 360.0)
    };
    let cells = || layer.features.iter().filter_map(|feature| feature.text(column));
    // A log has no heading while the aircraft stands.
    let mut values: Vec<f64> = cells().filter_map(angle).collect();
    if 2 * values.len() <= cells().count() {
        return false;
    }
    let has_blanks = values.len() < layer.features.len();
    values.sort_by(f64::total_cmp);
    values.dedup();
    let counts_up = matches!(values.first(), Some(0.0 | 1.0))
        && values.windows(2).all(|two| two[1] == two[0] + 1.0);
    // Where one value gives way to the next, a flight goes on the way that they point.
    let goes_on = |two: &[Feature]| {
        let a = points(&two[0]).next()?;
        let b = points(&two[1]).next()?;
        let heading =
            angle(two[1].text(column).filter(|text| Some(text) != two[0].text(column).as_ref())?)?;
        let squeeze = if a[1].abs() <= 90.0 { a[1].to_radians().cos() } else { 1.0 };
        let bearing = ((b[0] - a[0]) * squeeze).atan2(b[1] - a[1]).to_degrees();
        Some(a != b && ((bearing - heading + 180.0).rem_euclid(360.0) - 180.0).abs() < 20.0)
    };
    let changes: Vec<bool> = layer.features.windows(2).filter_map(goes_on).collect();
    (values.len() > 1 || has_blanks)
        && (!counts_up || 2 * changes.iter().filter(|&&agrees| agrees).count() > changes.len())
}
