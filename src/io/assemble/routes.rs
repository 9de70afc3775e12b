//! Lines joined into one network.

use std::collections::HashMap;

use super::invalid::Invalid;
use super::sites::Sites;
use super::weights::Weights;
use crate::error::{Error, Result};
use crate::io::crs::Frames;
use crate::io::layer::{Feature, Layer, Part, Place, Point};
use crate::io::options::ReadOptions;
use crate::io::remarks::Remarks;
use crate::io::table::header::Role;
use crate::io::text::{clip, counted};
use crate::model::Network;

const NAME: Role = Role {
    what: "name",
    names: &["routename", "route", "name", "nom", "line", "street", "title", "label"],
    word: Some("name"),
};
const ID: Role = Role { what: "id", names: &["routeid", "id"], word: None };
const FROM: Role = Role { what: "from", names: &["from", "origin", "source", "start"], word: None };
const TO: Role = Role { what: "to", names: &["to", "destination", "target", "end"], word: None };

/// The network of a layer's lines. Equal points become one vertex; an edge that two routes share
/// stays twice.
pub(super) fn read(
    layer: &Layer,
    sites: &Sites,
    frames: &Frames,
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
    let mut builder = Builder { on_earth: frames.earth.is_some(), ..Builder::default() };
    let mut invalid = Invalid::of(layer);
    let weights = Weights::find(layer, options)?;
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
            None => lines_of(feature, unit).map(|line| frames.line(&line)).collect(),
        };
        let weight = || weights.as_ref().map(|weights| weights.of(feature)).transpose();
        match lines.and_then(|lines| Ok((if lines.is_empty() { None } else { weight()? }, lines))) {
            Ok((weight, lines)) => {
                // The points of one feature share its weight.
                let shares = if options.covers_points() { lines.len() as f64 } else { 1.0 };
                lines.into_iter().for_each(|line| builder.add_line(line));
                if let Some(weight) = weight {
                    builder.weights.resize(builder.edges.len(), weight / shares);
                }
            }
            Err(error) => invalid.add(feature, error),
        }
        if builder.edges.len() > before {
            let text = |column: Option<usize>| feature.text(column?);
            let ends = || Some(format!("{}–{}", text(from)?, text(to)?));
            let name = text(name).map(String::from).or_else(ends).or_else(|| feature.id.clone());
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
    invalid.settle(!builder.names.is_empty(), options, remarks)?;
    let routes = builder.names.len();
    let edges = builder.edges.len();
    let found = match options.covers_points() {
        true => format!("{} to cover", counted(edges, noun)),
        false => format!("{} of {}", counted(routes, noun), counted(edges, "segment")),
    };
    let by = |how: &str, column: Option<usize>| {
        column
            .map(|column| format!(", {how} by column {:?}", layer.columns[column]))
            .unwrap_or_default()
    };
    let weighed = by("weighted", weights.map(|weights| weights.column));
    remarks.notes.push(format!("{}: {found}{}{weighed}", layer.title(), by("named", name)));
    builder.finish(frames, unit.is_some()).map_err(|error| layer.blame(error))
}

/// A feature's lines, with their altitudes in a unit of so many metres, or else at zero.
fn lines_of(feature: &Feature, unit: Option<f64>) -> impl Iterator<Item = Vec<Place>> {
    feature.parts_with_heights().filter_map(move |(part, heights)| {
        let altitude =
            |index: usize| unit.zip(heights.get(index)).map_or(0.0, |(unit, metres)| metres / unit);
        let place = |(index, &[x, y]): (usize, &Point)| [x, y, altitude(index)];
        match part {
            Part::Line(points) if !points.is_empty() => {
                Some(points.iter().enumerate().map(place).collect())
            }
            _ => None,
        }
    })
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

#[derive(Default)]
struct Builder {
    on_earth: bool,
    indices: HashMap<[u64; 3], usize>,
    vertices: Vec<Place>,
    weights: Vec<f64>,
    edges: Vec<[usize; 2]>,
    edge_routes: Vec<usize>,
    names: Vec<String>,
}

impl Builder {
    fn finish(self, frames: &Frames, has_altitudes: bool) -> Result<Network> {
        let vertices = self.vertices.iter().map(|place| &place[..2]);
        let mut network = match frames.earth {
            Some(earth) => Network::on_earth(earth, vertices, self.edges),
            None => Network::new(vertices, self.edges),
        }?;
        if has_altitudes {
            network = network.with_altitudes(self.vertices.iter().map(|place| place[2]))?;
        }
        if !self.weights.is_empty() {
            network = network.with_weights(self.weights)?;
        }
        network.with_routes(self.names, &self.edge_routes)
    }
    /// Repeated points are dropped, and a line of one point stays as that point.
    fn add_line(&mut self, points: Vec<Place>) {
        let before = self.edges.len();
        let mut last = None;
        for point in points {
            let vertex = self.vertex(point);
            self.edges.extend(last.filter(|&last| last != vertex).map(|last| [last, vertex]));
            last = Some(vertex);
        }
        if self.edges.len() == before {
            self.edges.extend(last.map(|vertex| [vertex; 2]));
        }
    }

    fn vertex(&mut self, point: Place) -> usize {
        let same_place = match point {
            _ if !self.on_earth => point,
            [_, latitude, z] if latitude.abs() == 90.0 => [0.0, latitude, z],
            [longitude, latitude, z] if longitude >= 180.0 => [longitude - 360.0, latitude, z],
            _ => point,
        };
        // Adding zero turns -0 into 0.
        *self.indices.entry(same_place.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
            self.vertices.push(point);
            self.vertices.len() - 1
        })
    }
}
