//! Points joined into routes.
//!
//! A column of times orders them only if it is a timestamp, or ISO 8601 in one zone. A sequence number that
//! repeats within a route is an error.

use std::borrow::Cow;
use std::collections::HashMap;

use super::buffers::Buffers;
use super::choose::{folders, no_such_column};
use super::grouping;
use super::invalid::Invalid;
use super::sites::points;
use crate::error::{Error, Result};
use crate::io::layer::{Base, Feature, Layer, Part, Point};
use crate::io::options::ReadOptions;
use crate::io::quantity::number;
use crate::io::remarks::Remarks;
use crate::io::table::header::{Header, Role, position};
use crate::io::text::{counted, list};
use crate::spelling::option;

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
/// Columns that may number the waypoints, or may only name them.
const NUMBER: Role = Role {
    what: "number",
    names: &["wp", "wpt", "waypoint", "point", "index", "step", "no", "nr", "number"],
    word: None,
};
const TIME: Role =
    Role { what: "time", names: &["timestamp", "datetime", "time", "utc"], word: None };

/// The size of a curved turn in a Litchi mission.
const CURVE: Role = Role { what: "curve", names: &["curvesize"], word: None };
/// In metres or feet. Litchi gives even a sharp turn a size, which is below this.
const SHARP_TURN: f64 = 1.0;

/// A point with its place in its route.
struct Waypoint<'a> {
    feature: &'a Feature,
    rank: f64,
    point: Point,
    height: Option<f64>,
    base: Base,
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
        None => match grouping::guess(layer)? {
            None => return Ok(false),
            column => column,
        },
    };
    let is_filled =
        |column: usize| layer.features.iter().any(|feature| feature.text(column).is_some());
    let [sequence, time] =
        [ORDER, TIME].map(|role| role.matches(&layer.columns, is_filled).first().copied());
    let mut routes = gather(layer, group, sequence, options, remarks)?;
    let order =
        sequence.or_else(|| time.filter(|&column| rank_by_time(&mut routes, layer, column)));
    routes.iter_mut().for_each(|route| route.sort_by(|a, b| a.rank.total_cmp(&b.rank)));
    if sequence.is_some() {
        check_sequence(layer, &routes)?;
    }
    let by =
        group.map(|column| format!(" by column {:?}", layer.columns[column])).unwrap_or_default();
    let hints = warnings(layer, &routes, &by, is_guess)?;
    let weight = options.weight_column.as_ref().and_then(|name| position(&layer.columns, name));
    let buffers = Buffers::find(layer, options)?;
    let kept = weight.map(|column| ("weight", column)).into_iter();
    let kept: Vec<_> = kept.chain(buffers.columns().map(|column| ("buffer", column))).collect();
    for &(what, column) in &kept {
        let differs =
            |leg: &&[Waypoint]| leg[0].feature.text(column) != leg[1].feature.text(column);
        if let Some(leg) = routes.iter().flat_map(|route| route.windows(2)).find(differs) {
            let cause = format!("its {what} differs from that of its route's other waypoints");
            return Err(layer.blame_feature(leg[1].feature, Error::input(cause)));
        }
    }
    let joined = routes.iter().map(|route| Feature {
        number: route[0].feature.number,
        id: group.and_then(|column| route[0].feature.text(column)).map(Into::into),
        parts: vec![Part::Line(route.iter().map(|waypoint| waypoint.point).collect())],
        heights: route
            .iter()
            .map(|waypoint| waypoint.height)
            .collect::<Option<_>>()
            .unwrap_or_default(),
        bases: route.iter().map(|waypoint| waypoint.base).collect(),
        cells: kept
            .iter()
            .filter_map(|&(_, column)| Some((column, route[0].feature.value(column)?.clone())))
            .collect(),
        warning: route.iter().find_map(|waypoint| waypoint.feature.warning.clone()),
        ..Feature::default()
    });
    let joined: Vec<Feature> = joined.collect();
    layer.features.retain(|feature| {
        feature.has_line() || (feature.is_site() && points(feature).next().is_none())
    });
    layer.features.extend(joined);
    let order =
        order.map_or("the file".into(), |column| format!("column {:?}", layer.columns[column]));
    layer.notes.push(format!("waypoints joined{by}, in the order of {order}"));
    layer.hints.extend(hints);
    Ok(true)
}

fn check_sequence(layer: &Layer, routes: &[Vec<Waypoint>]) -> Result<()> {
    let mut legs = routes.iter().flat_map(|route| route.windows(2));
    let Some([a, b]) = legs.find(|leg| leg[0].rank == leg[1].rank && leg[0].point != leg[1].point)
    else {
        return Ok(());
    };
    Err(layer.blame_feature(b.feature, Error::input(format!(
        "it has the same sequence number as {}, so the order is open; name the column that tells \
         routes apart with {}", layer.place(a.feature), option!(route_column)))))
}

/// Hints that the points were joined wrongly. A guess that joins few of them is an error.
fn warnings(
    layer: &Layer,
    routes: &[Vec<Waypoint>],
    by: &str,
    is_guess: bool,
) -> Result<Vec<String>> {
    let mut hints = Vec::new();
    let lone: Vec<&Feature> =
        routes.iter().filter(|route| route.len() == 1).map(|route| route[0].feature).collect();
    if !lone.is_empty() {
        let count = lone.len();
        let cut = format!(
            "joining{by} leaves {} alone ({})",
            counted(count, "waypoint"),
            layer.places(lone)
        );
        if is_guess && routes.len() > 1 && 2 * count > routes.len() {
            return Err(layer.blame(Error::input(format!("{cut}; {}", grouping::advice()))));
        }
        hints.push(cut);
    }
    let varies = |column: usize| {
        let mut legs = routes.iter().flat_map(|route| route.windows(2));
        legs.any(|leg| leg[0].feature.text(column) != leg[1].feature.text(column))
    };
    if let Some(rival) = grouping::rival(layer, varies) {
        hints.push(format!(
            "column {rival:?} changes within a route; if it tells routes apart, give it as {}",
            option!(route_column)
        ));
    }
    let descends = |column: usize| {
        let number = |waypoint: &Waypoint| waypoint.feature.text(column)?.parse::<f64>().ok();
        let mut legs = routes.iter().flat_map(|route| route.windows(2));
        legs.any(|leg| {
            leg[0].rank == leg[1].rank
                && number(&leg[0]).zip(number(&leg[1])).is_some_and(|(a, b)| a > b)
        })
    };
    if let Some(&column) = NUMBER.matches(&layer.columns, descends).first() {
        hints.push(format!(
            "the waypoints are not in the order of column {:?}; name it seq if they should be",
            layer.columns[column]
        ));
    }
    let is_curved = |column: usize| {
        let size =
            |waypoint: &Waypoint| waypoint.feature.text(column)?.replace(',', ".").parse().ok();
        routes.iter().flatten().filter_map(size).any(|size: f64| size > SHARP_TURN)
    };
    if let Some(&column) = CURVE.matches(&layer.columns, is_curved).first() {
        hints.push(format!(
            "column {:?} lets the aircraft cut the corners, but only the straight legs are covered",
            layer.columns[column]
        ));
    }
    let folders = folders(routes.iter().flatten().map(|waypoint| waypoint.feature));
    if folders.len() > 1 {
        hints.push(format!(
            "the waypoints are merged from the layers {}; {} chooses one",
            list(folders),
            option!(routes_layer)
        ));
    }
    Ok(hints)
}

/// The waypoints of each route, in the order of the file.
fn gather<'a>(
    layer: &'a Layer,
    group: Option<usize>,
    sequence: Option<usize>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Vec<Waypoint<'a>>>> {
    let sequence = sequence.map(|column| (column, layer.mark_of(column, options.decimal)));
    let mut indices = HashMap::new();
    let mut routes = Vec::<Vec<Waypoint>>::new();
    let mut invalid = Invalid::of(layer);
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
                let waypoint =
                    |(point, height, base)| Waypoint { feature, rank, point, height, base };
                routes[route].extend(feature.lone_points().map(waypoint));
            }
        }
    }
    invalid.settle(!routes.is_empty(), options, remarks)?;
    if routes.is_empty() {
        return Err(layer.blame(Error::input("there are no points to join as waypoints")));
    }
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
