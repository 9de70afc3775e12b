//! Lines joined into one network.

use std::collections::HashMap;

use super::buffers::Buffers;
use super::builder::Builder;
use super::ground;
use super::invalid::Invalid;
use super::polygons;
use super::sites::Sites;
use super::weights::Weights;
use crate::error::{Error, Result};
use crate::io::crs::Frames;
use crate::io::layer::{Base, Feature, Layer, Part, Place, Point};
use crate::io::options::ReadOptions;
use crate::io::remarks::Remarks;
use crate::io::table::header::Role;
use crate::io::text::{clip, counted};
use crate::model::{Network, Terrain};

const NAME: Role = Role {
    what: "name",
    names: &["routename", "route", "name", "nom", "line", "street", "title", "label"],
    word: Some("name"),
};
const ID: Role = Role { what: "id", names: &["routeid", "id"], word: None };
const FROM: Role = Role { what: "from", names: &["from", "origin", "source", "start"], word: None };
const TO: Role = Role { what: "to", names: &["to", "destination", "target", "end"], word: None };

/// The network of a layer's lines, and of its polygons if those are to be covered.
pub(super) fn read(
    layer: &Layer,
    sites: &Sites,
    frames: &Frames,
    terrain: Option<&Terrain>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Network> {
    let [name, from, to] =
        [NAME, FROM, TO].map(|role| role.matches(&layer.columns, |_| true).first().copied());
    // Some programs give every feature the id 0.
    let varies = |column: usize| {
        layer.features.len() == 1
            || layer.features.windows(2).any(|two| two[0].value(column) != two[1].value(column))
    };
    let name = name.or_else(|| ID.matches(&layer.columns, varies).first().copied());
    let places = if layer.ends.is_some() { places(sites) } else { HashMap::new() };
    let mut builder = Builder::new(frames.earth);
    let mut invalid = Invalid::of(layer);
    let weights = Weights::find(layer, options)?;
    let buffers = Buffers::find(layer, options)?;
    buffers.report(layer, frames, remarks)?;
    remarks.hints.extend(ground::doubt_of_launch(layer, frames, terrain));
    let mut with_lines = 0;
    let noun = if options.covers_points() { "point" } else { "route" };
    let unit = options.needs_altitudes().then(|| frames.metres_a_unit.unwrap_or(1.0));
    for feature in layer.features.iter().filter(|feature| feature.fault.is_none()) {
        let before = builder.edges.len();
        let lines: Result<Vec<Vec<Place>>> = match layer.ends {
            Some(ends) => {
                let line: Result<_> = ends
                    .into_iter()
                    .map(|end| place_of(feature, end, &places).map(|[x, y]| [x, y, 0.0]))
                    .collect();
                line.map(|line| vec![line])
            }
            None => lines_of(feature, unit)
                .map(|(line, bases)| ground::line(&line, bases, frames, terrain))
                .collect(),
        };
        let weight = || weights.as_ref().map(|weights| weights.of(feature)).transpose();
        let text = |column: Option<usize>| feature.text(column?);
        let ends = || Some(format!("{}–{}", text(from)?, text(to)?));
        let name = text(name).map(String::from).or_else(ends).or_else(|| feature.id.clone());
        let is_area = options.covers_areas() && feature.has_polygon();
        let parts = lines.and_then(|lines| {
            let named = |error: Error| match &name {
                Some(name) => error.at(format_args!("area {:?}", clip(name))),
                None => error,
            };
            let areas =
                if is_area { polygons::of(feature, frames).map_err(named)? } else { Vec::new() };
            match lines.is_empty() && !is_area {
                true => Ok((lines, areas, None, None)),
                false => Ok((lines, areas, weight()?, buffers.of(feature, frames)?)),
            }
        });
        match parts {
            Ok((lines, areas, weight, buffer)) => {
                with_lines += usize::from(!lines.is_empty());
                // The points of one feature share its weight.
                let shares = if options.covers_points() { lines.len() as f64 } else { 1.0 };
                lines.into_iter().for_each(|line| builder.add_line(line));
                areas.into_iter().for_each(|rings| builder.add_area(rings));
                if let Some(buffer) = buffer {
                    builder.buffers.resize(builder.edges.len(), buffer);
                }
                if let Some(weight) = weight {
                    builder.weights.resize(builder.edges.len(), weight / shares);
                }
            }
            Err(error) => invalid.add(feature, error),
        }
        if builder.edges.len() > before {
            let noun = if is_area { "area" } else { noun };
            builder.edge_routes.resize(builder.edges.len(), builder.names.len());
            builder
                .names
                .push(name.unwrap_or_else(|| format!("{noun} {}", builder.names.len() + 1)));
        }
    }
    if let Some(ends) = layer.ends {
        let unknown = |feature: &Feature| {
            ends.iter()
                .filter_map(|&end| feature.text(end))
                .find(|id| !places.contains_key(id.as_ref()))
                .map(String::from)
        };
        invalid.advise_first(|feature| sites.attributes.advice_on(&unknown(feature)?));
    }
    let is_sound = if options.covers_areas() { !builder.areas.is_empty() } else { with_lines > 0 };
    invalid.settle(is_sound, options, remarks)?;
    let routes = builder.names.len();
    let edges = builder.edges.len();
    let found = match options.covers_points() {
        true => format!("{} to cover", counted(edges, noun)),
        false if options.covers_areas() => {
            let others = format!(" and the lines or points of {}", counted(with_lines, "feature"));
            let others = if with_lines > 0 { &others } else { "" };
            format!("{}{others} to cover", counted(builder.areas.len(), "polygon"))
        }
        false => format!("{} of {}", counted(routes, noun), counted(edges, "segment")),
    };
    let by = |how: &str, column: Option<usize>| {
        column
            .map(|column| format!(", {how} by column {:?}", layer.columns[column]))
            .unwrap_or_default()
    };
    let weighed = by("weighted", weights.map(|weights| weights.column));
    remarks.notes.push(format!("{}: {found}{}{weighed}", layer.title(), by("named", name)));
    builder.finish(unit.is_some()).map_err(|error| layer.blame(error))
}

/// A feature's lines, with their altitudes in a unit of so many metres, or else at zero, and the
/// bases of those.
fn lines_of(feature: &Feature, unit: Option<f64>) -> impl Iterator<Item = (Vec<Place>, &[Base])> {
    feature.parts_with_heights().zip(feature.bases_by_part()).filter_map(
        move |((part, heights), bases)| {
            let altitude = |index: usize| {
                unit.zip(heights.get(index)).map_or(0.0, |(unit, metres)| metres / unit)
            };
            let place = |(index, &[x, y]): (usize, &Point)| [x, y, altitude(index)];
            match part {
                Part::Line(points) if !points.is_empty() => {
                    let bases = if unit.is_some() { bases } else { &[] };
                    Some((points.iter().enumerate().map(place).collect(), bases))
                }
                _ => None,
            }
        },
    )
}

/// The place of each id. A route may end at a site that was left out.
fn places(sites: &Sites) -> HashMap<&str, Point> {
    let kept = sites
        .of_files
        .iter()
        .flatten()
        .filter_map(|site| Some((site.id(), site.center().try_into().ok()?)));
    kept.chain(sites.left_out.iter().map(|(id, &place)| (id.as_str(), place))).collect()
}

fn place_of(feature: &Feature, column: usize, places: &HashMap<&str, Point>) -> Result<Point> {
    let id = feature.text(column).unwrap_or_default();
    match places.get(id.as_ref()) {
        Some(&place) if !places.contains_key(format!("{id}#2").as_str()) => Ok(place),
        found => Err(Error::input(format!(
            "the route has no coordinates, and its end {:?} is the id of {}",
            clip(&id),
            if found.is_some() { "several sites" } else { "no site" }
        ))),
    }
}
