//! Points joined into routes.

use std::borrow::Cow;
use std::collections::HashMap;

use super::choose::folders;
use super::sift::{Invalid, no_such_column};
use super::sites::points;
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::layer::{Feature, Layer, Part, Point};
use crate::io::loaded::Remarks;
use crate::io::table::header::{Header, Role, position};
use crate::io::table::number;
use crate::io::text::{clip, counted, list};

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
const ORDER: Role = Role {
    what: "order",
    names: &[
        "order",
        "seq",
        "sequence",
        "seqno",
        "seqnum",
        "pointorder",
        "waypointorder",
        "vertexindex",
    ],
    word: Some("sequence"),
};
const TIME: Role =
    Role { what: "time", names: &["timestamp", "datetime", "time", "utc"], word: None };
const ADVICE: &str = "name the column that tells routes apart with --route-column, or join all points with --waypoints";

/// A point with its place in its route.
struct Waypoint<'a> {
    feature: &'a Feature,
    rank: f64,
    point: Point,
}

/// Turns a layer's points into lines: one for each value of its route column, or one of all. Without
/// options that say so, only a layer of points with a route column is joined. False if it is not.
pub(super) fn join(
    layer: &mut Layer,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<bool> {
    let is_guess = !options.waypoints && options.route_column.is_none();
    let only_points = |feature: &Feature| matches!(feature.parts[..], [] | [Part::Point(_)]);
    let group = match &options.route_column {
        Some(name) => Some(
            position(&layer.columns, name)
                .ok_or_else(|| no_such_column(std::slice::from_ref(layer), name))?,
        ),
        None if options.waypoints => None,
        None if layer.ends.is_some() || !layer.features.iter().all(only_points) => {
            return Ok(false);
        }
        None => match guess_group(layer)? {
            None => return Ok(false),
            column => column,
        },
    };
    let first = |role: Role| {
        role.matches(&layer.columns, |column| {
            layer.features.iter().any(|f| f.text(column).is_some())
        })
        .first()
        .copied()
    };
    let sequence = first(ORDER);
    let mut routes = gather(layer, group, sequence, options, remarks)?;
    if routes.is_empty() {
        return Err(layer.blame(Error::input("there are no points to join as waypoints")));
    }
    let time = first(TIME)
        .filter(|&column| sequence.is_none() && rank_by_time(&mut routes, layer, column));
    for route in &mut routes {
        route.sort_by(|a, b| a.rank.total_cmp(&b.rank));
        let clash = route.windows(2).find(|two| {
            sequence.is_some() && two[0].rank == two[1].rank && two[0].point != two[1].point
        });
        if let Some([a, b]) = clash {
            let cause = format!(
                "it has the same sequence number as {}, so the order is open; {ADVICE}",
                layer.place(a.feature)
            );
            return Err(layer.blame_feature(b.feature, Error::input(cause)));
        }
    }
    let lone: Vec<&Feature> =
        routes.iter().filter(|route| route.len() == 1).map(|route| route[0].feature).collect();
    let by =
        group.map(|column| format!(" by column {:?}", layer.columns[column])).unwrap_or_default();
    let cut = format!(
        "joining{by} leaves {} alone ({})",
        counted(lone.len(), "waypoint"),
        layer.places(lone.iter().copied())
    );
    if is_guess && routes.len() > 1 && 2 * lone.len() > routes.len() {
        return Err(layer.blame(Error::input(format!("{cut}; {ADVICE}"))));
    }
    let hint = (!lone.is_empty()).then_some(cut);
    let joined = routes.iter().map(|route| Feature {
        number: route[0].feature.number,
        id: group.and_then(|column| route[0].feature.text(column)).map(Into::into),
        parts: vec![Part::Line(route.iter().map(|waypoint| waypoint.point).collect())],
        doubt: route.iter().find_map(|waypoint| waypoint.feature.doubt),
        ..Feature::default()
    });
    let joined: Vec<Feature> = joined.collect();
    let folders = folders(routes.iter().flatten().map(|waypoint| waypoint.feature));
    if folders.len() > 1 {
        layer.hints.push(format!(
            "the waypoints are merged from the layers {}; --routes-layer chooses one",
            list(folders)
        ));
    }
    layer.features.retain(|feature| {
        !only_points(feature) && (feature.has_line() || points(feature).next().is_none())
    });
    layer.features.extend(joined);
    let order = sequence
        .or(time)
        .map_or("the file".into(), |column| format!("column {:?}", layer.columns[column]));
    layer.notes.push(format!("waypoints joined{by}, in the order of {order}"));
    layer.hints.extend(hint);
    Ok(true)
}

/// The waypoints of each route, in the order of the file.
fn gather<'a>(
    layer: &'a Layer,
    group: Option<usize>,
    sequence: Option<usize>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Vec<Waypoint<'a>>>> {
    let sequence = sequence.map(|column| (column, layer.mark_of(column, options.decimal_mark)));
    let (mut indices, mut routes, mut invalid) =
        (HashMap::new(), Vec::<Vec<Waypoint>>::new(), Invalid::of(layer));
    let is_waypoint = |feature: &&Feature| {
        feature.fault.is_none() && (feature.parts.is_empty() || points(feature).next().is_some())
    };
    for feature in layer.features.iter().filter(is_waypoint) {
        let name = group.map_or(Some(Cow::from("")), |column| feature.text(column));
        let rank = sequence.map_or(Ok(0.0), |(column, mark)| {
            let (text, mark) = feature.numeral(column, mark).unwrap_or(("".into(), mark));
            number::parse("sequence number", &text, mark)
        });
        match (name, rank) {
            _ if feature.parts.is_empty() => {
                invalid.add(feature, Error::input("the waypoint has no coordinates"))
            }
            (None, _) => invalid.add(feature, Error::input("the waypoint has no route")),
            (_, Err(error)) => invalid.add(feature, error),
            (Some(name), Ok(rank)) => {
                let route = *indices
                    .entry(name)
                    .or_insert_with(|| (routes.len(), routes.push(Vec::new())).0);
                routes[route].extend(points(feature).map(|point| Waypoint {
                    feature,
                    rank,
                    point,
                }));
            }
        }
    }
    invalid.settle(!routes.is_empty(), options, remarks)?;
    Ok(routes)
}

/// Ranks the waypoints by a column of times, if all are timestamps: numbers under that name, or
/// ISO 8601 in one zone. A plain `time` of numbers may be how long a leg takes.
fn rank_by_time(routes: &mut [Vec<Waypoint>], layer: &Layer, column: usize) -> bool {
    let is_stamp = Header::new(&layer.columns[column]).words.concat() == "timestamp";
    let mut zone = None;
    let mut rank = |waypoint: &Waypoint| {
        let text = waypoint.feature.text(column)?;
        if is_stamp && let Ok(number) = text.parse() {
            return Some(number);
        }
        let (moment, rest) = text.split_at_checked(19).filter(|_| text.as_bytes()[4] == b'-')?;
        let own = rest.trim_start_matches(|c: char| c == '.' || c.is_ascii_digit());
        let digits: String = moment.chars().filter(char::is_ascii_digit).collect();
        let is_iso = digits.len() == 14 && *zone.get_or_insert_with(|| own.to_owned()) == own;
        format!("{digits}{}", &rest[..rest.len() - own.len()])
            .parse::<f64>()
            .ok()
            .filter(|_| is_iso)
    };
    let Some(ranks) = routes.iter().flatten().map(&mut rank).collect::<Option<Vec<f64>>>() else {
        return false;
    };
    routes.iter_mut().flatten().zip(ranks).for_each(|(waypoint, rank)| waypoint.rank = rank);
    true
}

/// The column that tells routes apart, by its name. In a flight log, `track` is the heading.
fn guess_group(layer: &Layer) -> Result<Option<usize>> {
    let is_heading = |column: usize| {
        Header::new(&layer.columns[column]).words == ["track"] && may_be_headings(layer, column)
    };
    let is_filled =
        |column: usize| layer.features.iter().any(|feature| feature.text(column).is_some());
    let found = GROUP.matches(&layer.columns, |column| is_filled(column) && !is_heading(column));
    match (found.first(), GROUP.matches(&layer.columns, is_filled).first()) {
        (None, Some(&heading)) => Err(layer.blame(Error::input(format!(
            "column {:?} may hold headings and not routes; {ADVICE}",
            clip(&layer.columns[heading])
        )))),
        (column, _) => Ok(column.copied()),
    }
}

/// Angles are headings, unless they count up from 0 or 1 and the points do not run north.
fn may_be_headings(layer: &Layer, column: usize) -> bool {
    let angle = |text: Cow<str>| {
        text.trim_end_matches('°')
            .replace(',', ".")
            .parse::<f64>()
            .ok()
            .filter(|x| x.abs() <= 360.0)
    };
    let cells = layer.features.iter().filter_map(|feature| feature.text(column));
    let Some(mut values) = cells.map(angle).collect::<Option<Vec<f64>>>() else { return false };
    values.sort_by(f64::total_cmp);
    values.dedup();
    let counts_up = matches!(values.first(), Some(0.0 | 1.0))
        && values.windows(2).all(|two| two[1] == two[0] + 1.0);
    // Where one value gives way to the next, a flight goes on the way that they point.
    let goes_on = |two: &[Feature]| {
        let (a, b) = (points(&two[0]).next()?, points(&two[1]).next()?);
        let heading =
            angle(two[1].text(column).filter(|text| Some(text) != two[0].text(column).as_ref())?)?;
        let squeeze = if a[1].abs() <= 90.0 { a[1].to_radians().cos() } else { 1.0 };
        let bearing = ((b[0] - a[0]) * squeeze).atan2(b[1] - a[1]).to_degrees();
        Some(a != b && ((bearing - heading + 180.0).rem_euclid(360.0) - 180.0).abs() < 20.0)
    };
    let changes: Vec<bool> = layer.features.windows(2).filter_map(goes_on).collect();
    values.len() > 1
        && (!counts_up || 2 * changes.iter().filter(|&&agrees| agrees).count() > changes.len())
}
