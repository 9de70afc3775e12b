//! OpenStreetMap's nodes, ways and relations, as the Overpass API answers in JSON.

use std::collections::{HashMap, HashSet};

use serde::Deserialize;
use serde_json::{Map, Value};

use super::{Input, json};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Part, Point, Stated};
use crate::io::table::header::is_among;
use crate::io::text::{clip, counted};

#[derive(Deserialize)]
struct Answer {
    elements: Vec<Element>,
    remark: Option<String>,
}

/// An element, or a member of a relation.
#[derive(Deserialize)]
#[serde(expecting = "a node, a way or a relation")]
struct Element {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default, alias = "ref")]
    id: i64,
    lat: Option<f64>,
    lon: Option<f64>,
    center: Option<Place>,
    /// A point outside the query's box is `null`.
    geometry: Option<Vec<Option<Place>>>,
    nodes: Option<Vec<i64>>,
    #[serde(default)]
    members: Vec<Element>,
    #[serde(default)]
    role: String,
    #[serde(default)]
    tags: Map<String, Value>,
}

#[derive(Clone, Copy, Deserialize)]
struct Place {
    lat: f64,
    lon: f64,
}

impl Element {
    fn key(&self) -> (&str, i64) {
        (&self.kind, self.id)
    }

    fn tag(&self, key: &str) -> Option<&str> {
        self.tags.get(key)?.as_str()
    }

    /// Whether it is an area if it is closed. A ring road is none.
    fn is_area(&self) -> bool {
        let is_linear = ["highway", "railway", "barrier", "waterway", "route", "aerialway"]
            .iter()
            .any(|key| self.tag(key).is_some())
            || self.tag("power").is_some_and(|kind| is_among("line minor_line cable", kind))
            || self.tag("aeroway").is_some_and(|kind| is_among("runway taxiway", kind))
            || self.tag("man_made") == Some("pipeline")
            || self.tag("natural") == Some("coastline");
        self.tag("area").map_or(!is_linear && !self.tags.is_empty(), |area| area != "no")
    }
}

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let answer: Answer = json::parse(input.text)?;
    if let Some(remark) = answer.remark.filter(|remark| remark.contains("error")) {
        return Err(Error::input(format!(
            "the query did not finish, so features are missing: {}",
            clip(&remark)
        )));
    }
    let all = &answer.elements;
    // An element may come twice, with its tags and without.
    let mut index = Index(HashMap::new());
    for element in all {
        let known = index.0.entry(element.key()).or_insert(element);
        *known = if known.tags.is_empty() { element } else { known };
    }
    let nodes = all.iter().flat_map(|way| way.nodes.iter().flatten().map(|&id| ("node", id)));
    let pieces: HashSet<_> =
        nodes.chain(all.iter().flat_map(|all| all.members.iter().map(Element::key))).collect();

    let mut layer = Layer::new("element", Stated::Degrees);
    for (number, element) in (1..).zip(all) {
        let is_repeat = element.id != 0 && !std::ptr::eq(index.0[&element.key()], element);
        if is_repeat || (element.tags.is_empty() && pieces.contains(&element.key())) {
            continue;
        }
        let cells =
            element.tags.iter().map(|(key, value)| (layer.column(key), value.clone())).collect();
        let id = Some(format!("{}/{}", element.kind, element.id));
        let mut feature = Feature { number, id, cells, ..Feature::default() };
        feature.set_parts(index.parts(element));
        layer.features.push(feature);
    }
    let is_cut = |way: &&Element| way.geometry.iter().flatten().any(Option::is_none);
    let cut = all.iter().chain(all.iter().flat_map(|all| &all.members)).filter(is_cut).count();
    if cut > 0 {
        layer.hints.push(format!("the query's box cuts off part of {}", counted(cut, "way")));
    }
    Ok(vec![layer])
}

struct Index<'a>(HashMap<(&'a str, i64), &'a Element>);

impl Index<'_> {
    fn parts(&self, element: &Element) -> Result<Vec<Part>> {
        let center = element.center.map(|place| vec![Part::Point([place.lon, place.lat])]);
        let parts = match element.kind.as_str() {
            "node" => Ok(Vec::from_iter(
                element.lon.zip(element.lat).map(|point| Part::Point(point.into())),
            )),
            "way" => self.lines(element).map(|lines| match &lines[..] {
                [ring] if ring.len() > 3 && ring.first() == ring.last() && element.is_area() => {
                    vec![Part::Polygon(lines)]
                }
                _ => lines.into_iter().map(Part::Line).collect(),
            }),
            "relation" => self.relation(element),
            _ => Ok(Vec::new()),
        };
        match (parts, center) {
            (Ok(parts), _) if !parts.is_empty() => Ok(parts),
            (parts, center) => center.map_or(parts, Ok),
        }
    }

    fn lines(&self, way: &Element) -> Result<Vec<Vec<Point>>> {
        let missing = || {
            Error::input(format!(
                "the file lacks the points of way {}; end the query with `out geom;`",
                way.id
            ))
        };
        let is_bare = way.geometry.is_none() && way.nodes.is_none();
        let way = if is_bare { self.0.get(&way.key()).ok_or_else(missing)? } else { way };
        if let Some(geometry) = &way.geometry {
            let lines = geometry.split(Option::is_none).filter(|line| !line.is_empty());
            return Ok(lines
                .map(|line| line.iter().flatten().map(|place| [place.lon, place.lat]).collect())
                .collect());
        }
        let point =
            |&id: &i64| self.0.get(&("node", id)).and_then(|node| Some([node.lon?, node.lat?]));
        let line = way.nodes.as_ref().and_then(|nodes| nodes.iter().map(point).collect());
        Ok(vec![line.ok_or_else(missing)?])
    }

    /// A relation's ways, without a route's platforms. Relations within it are elements of their own.
    fn relation(&self, relation: &Element) -> Result<Vec<Part>> {
        let mut lines = Vec::new();
        for member in relation.members.iter().filter(|member| !member.role.starts_with("platform"))
        {
            match member.kind.as_str() {
                "way" => lines.extend(self.lines(member)?),
                "relation" if member.role != "subarea" && !self.0.contains_key(&member.key()) => {
                    return Err(Error::input(format!(
                        "the file lacks its member, relation {}; query with `>>`",
                        member.id
                    )));
                }
                _ => {}
            }
        }
        Ok(match relation.tag("type") {
            Some("multipolygon" | "boundary") if !lines.is_empty() => {
                vec![Part::Polygon(rings(lines))]
            }
            _ => lines.into_iter().map(Part::Line).collect(),
        })
    }
}

/// Joins ways end to end.
fn rings(mut ways: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = ways.pop() {
        while ring.first() != ring.last()
            && let Some(next) =
                ways.iter().rposition(|way| way.first() == ring.last() || way.last() == ring.last())
        {
            let mut way = ways.remove(next);
            if way.first() != ring.last() {
                way.reverse();
            }
            ring.extend(&way[1..]);
        }
        rings.push(ring);
    }
    rings
}
