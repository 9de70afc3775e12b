//! Lines joined into one network.

use std::collections::HashMap;

use super::sift::Invalid;
use super::sites::Sites;
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::crs::Frames;
use crate::io::layer::{Feature, Layer, Point};
use crate::io::loaded::Remarks;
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
    for feature in layer.features.iter().filter(|feature| feature.fault.is_none()) {
        let before = builder.edges.len();
        let lines: Result<Vec<Vec<Point>>> = match layer.ends {
            Some(ends) => {
                let line: Result<_> =
                    ends.into_iter().map(|end| place_of(feature, end, &places)).collect();
                line.map(|line| vec![line])
            }
            None => feature.lines().map(|line| frames.line(line)).collect(),
        };
        match lines {
            Ok(lines) => lines.into_iter().for_each(|line| builder.add_line(line)),
            Err(error) => invalid.add(feature, error),
        }
        if builder.edges.len() > before {
            let text = |column: Option<usize>| feature.text(column?);
            let ends = || Some(format!("{}–{}", text(from)?, text(to)?));
            let name = text(name).map(String::from).or_else(ends).or_else(|| feature.id.clone());
            builder.edge_routes.resize(builder.edges.len(), builder.names.len());
            builder
                .names
                .push(name.unwrap_or_else(|| format!("route {}", builder.names.len() + 1)));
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
    let (routes, edges) =
        (counted(builder.names.len(), "route"), counted(builder.edges.len(), "segment"));
    let named = name.map(|column| format!(", named by column {:?}", layer.columns[column]));
    remarks.notes.push(format!(
        "{}: {routes} of {edges}{}",
        layer.title(),
        named.unwrap_or_default()
    ));
    let network = match frames.earth {
        Some(earth) => Network::on_earth(earth, builder.vertices, builder.edges),
        None => Network::new(builder.vertices, builder.edges),
    };
    let network =
        network.and_then(|network| network.with_routes(builder.names, &builder.edge_routes));
    network.map_err(|error| layer.blame(error))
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
    indices: HashMap<[u64; 2], usize>,
    vertices: Vec<Point>,
    edges: Vec<[usize; 2]>,
    edge_routes: Vec<usize>,
    names: Vec<String>,
}

impl Builder {
    /// Repeated points are dropped, and a line of one point stays as that point.
    fn add_line(&mut self, points: Vec<Point>) {
        let (before, mut last) = (self.edges.len(), None);
        for point in points {
            let vertex = self.vertex(point);
            self.edges.extend(last.filter(|&last| last != vertex).map(|last| [last, vertex]));
            last = Some(vertex);
        }
        if self.edges.len() == before {
            self.edges.extend(last.map(|vertex| [vertex; 2]));
        }
    }

    fn vertex(&mut self, point: Point) -> usize {
        let same_place = match point {
            _ if !self.on_earth => point,
            [_, latitude] if latitude.abs() == 90.0 => [0.0, latitude],
            [longitude, latitude] if longitude >= 180.0 => [longitude - 360.0, latitude],
            _ => point,
        };
        // Adding zero turns -0 into 0.
        *self.indices.entry(same_place.map(|x| (x + 0.0).to_bits())).or_insert_with(|| {
            self.vertices.push(point);
            self.vertices.len() - 1
        })
    }
}
