//! Lines joined into one network.

use std::collections::HashMap;

use crate::error::{Error, Result};
use crate::io::crs::Frames;
use crate::io::layer::{Feature, Layer, Part, Point};
use crate::io::loaded::Remarks;
use crate::io::table::header::Role;
use crate::io::table::number;
use crate::io::text::{clip, counted};
use crate::model::{Network, Site};

const NAME: Role = Role {
    what: "name",
    names: &["routename", "route", "name", "nom", "line", "street", "title", "label"],
    word: Some("name"),
};
const ID: Role = Role { what: "id", names: &["routeid", "id"], word: None };
const FROM: Role = Role { what: "from", names: &["from", "origin", "source", "start"], word: None };
const TO: Role = Role { what: "to", names: &["to", "destination", "target", "end"], word: None };
const GROUP: Role = Role {
    what: "route",
    names: &["route", "routeid", "routename", "line", "lineid", "track", "trackid", "shapeid"],
    word: None,
};
const ORDER: Role =
    Role { what: "order", names: &["order", "seq", "sequence"], word: Some("sequence") };

/// The network of a layer's lines. Equal points become one vertex; an edge that two routes share
/// stays twice.
pub(super) fn read(
    layer: &Layer,
    sites: &[Site],
    frames: &Frames,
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
    let places: HashMap<&str, &Site> = match layer.ends {
        Some(_) => sites.iter().map(|site| (site.id(), site)).collect(),
        None => HashMap::new(),
    };
    let mut builder = Builder { on_earth: frames.earth.is_some(), ..Builder::default() };
    for feature in &layer.features {
        let before = builder.edges.len();
        let added = match layer.ends {
            Some(ends) => {
                builder.add_line(ends.into_iter().map(|end| place_of(feature, end, &places)))
            }
            None => feature.lines().try_for_each(|line| {
                builder.add_line(line.iter().map(|&point| frames.routes.convert(point)))
            }),
        };
        added.map_err(|error| layer.blame_feature(feature, error))?;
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

fn place_of(feature: &Feature, column: usize, places: &HashMap<&str, &Site>) -> Result<Point> {
    let id = feature.text(column).unwrap_or_default();
    match places.get(id.as_ref()).map(|site| site.center()) {
        Some(&[x, y]) if !places.contains_key(format!("{id}#2").as_str()) => Ok([x, y]),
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
    fn add_line(&mut self, points: impl Iterator<Item = Result<Point>>) -> Result<()> {
        let (before, mut last) = (self.edges.len(), None);
        for point in points {
            let vertex = self.vertex(point?);
            self.edges.extend(last.filter(|&last| last != vertex).map(|last| [last, vertex]));
            last = Some(vertex);
        }
        if self.edges.len() == before {
            self.edges.extend(last.map(|vertex| [vertex; 2]));
        }
        Ok(())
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

/// Turns a layer of waypoints into lines, one for each value of its route column, in the order of
/// its sequence column or else of the file. False if it is not such a layer.
pub(super) fn join_waypoints(layer: &mut Layer) -> Result<bool> {
    let first = |role: Role| role.matches(&layer.columns, |_| true).first().copied();
    let only_points = |feature: &Feature| matches!(feature.parts[..], [] | [Part::Point(_)]);
    let is_waypoints = layer.ends.is_none() && layer.features.iter().all(only_points);
    let Some(group) = first(GROUP).filter(|_| is_waypoints) else { return Ok(false) };
    let order = first(ORDER).map(|column| (column, layer.mark_of(column, None)));
    let mut indices = HashMap::new();
    let mut routes: Vec<(&Feature, Vec<(f64, Point)>)> = Vec::new();
    for feature in &layer.features {
        let blame = |error| layer.blame_feature(feature, error);
        let (Some(name), [Part::Point(point)]) = (feature.text(group), &feature.parts[..]) else {
            return Err(blame(Error::input("a waypoint needs coordinates and a route")));
        };
        let rank = order.map_or(Ok(0.0), |(column, mark)| {
            let (text, mark) = feature.numeral(column, mark).unwrap_or(("".into(), mark));
            number::parse("sequence number", &text, mark)
        });
        let route = *indices
            .entry(name)
            .or_insert_with(|| (routes.len(), routes.push((feature, Vec::new()))).0);
        routes[route].1.push((rank.map_err(blame)?, *point));
    }
    let joined = routes.into_iter().map(|(first, mut points)| {
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let parts = vec![Part::Line(points.into_iter().map(|point| point.1).collect())];
        Feature {
            number: first.number,
            id: first.text(group).map(Into::into),
            parts,
            cells: Vec::new(),
        }
    });
    layer.features = joined.collect();
    let order =
        order.map_or("the file".into(), |order| format!("column {:?}", layer.columns[order.0]));
    layer.notes.push(format!(
        "waypoints joined by column {:?}, in the order of {order}",
        layer.columns[group]
    ));
    Ok(true)
}
