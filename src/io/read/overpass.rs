//! OpenStreetMap's nodes, ways and relations, as the Overpass API answers in JSON.

use std::collections::{HashMap, HashSet};

use serde::Deserialize;
use serde_json::{Map, Value};

use super::{Input, json};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Part, Point, Stated};
use crate::io::table::header::is_among;
use crate::io::text::{clip, counted};
use crate::spelling::option;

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
    center: Option<Position>,
    /// A point outside the query's box is `null`.
    geometry: Option<Vec<Option<Position>>>,
    nodes: Option<Vec<i64>>,
    #[serde(default)]
    members: Vec<Element>,
    #[serde(default)]
    role: String,
    #[serde(default)]
    tags: Map<String, Value>,
}

#[derive(Clone, Copy, Deserialize)]
struct Position {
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

    fn has_places(&self) -> bool {
        self.lat.is_some()
            || self.geometry.is_some()
            || self.nodes.is_some()
            || !self.members.is_empty()
    }

    /// What a closed way is. A fence round a field is both.
    fn closed_parts(&self, ring: Vec<Point>) -> Vec<Part> {
        let shapes = || self.tags.iter().filter_map(|(key, value)| shape(key, value.as_str()?));
        let (is_line, is_area) = match self.tag("area") {
            Some(area) => (area == "no", area != "no"),
            None if shapes().any(|shape| shape == Shape::Area) => {
                (shapes().any(|shape| shape == Shape::Line), true)
            }
            None => (true, false),
        };
        let line = is_line.then(|| Part::Line(ring.clone()));
        line.into_iter().chain(is_area.then(|| Part::Polygon(vec![ring]))).collect()
    }
}

#[derive(PartialEq)]
enum Shape {
    Line,
    Area,
}

/// Keys that make a closed way an area, each with the values that make it a line instead.
const AREA_KEYS: [(&str, &str); 5] = [
    ("aeroway", "runway taxiway taxilane parking_position jet_bridge"),
    ("leisure", "track slipway"),
    ("man_made", "cutline embankment pipeline dyke breakwater groyne"),
    ("natural", "coastline cliff ridge arete tree_row"),
    ("historic", "citywalls"),
];
/// Keys that make it an area whatever their value.
const ALWAYS_AREAS: &str = "amenity area:highway boundary building building:part craft golf \
    healthcare indoor landuse military office place public_transport ruins shop tourism";
/// Keys that make it a line, each with the values that make it an area instead.
const LINE_KEYS: [(&str, &str); 8] = [
    ("aerialway", "station"),
    ("barrier", ""),
    ("highway", "services rest_area escape elevator"),
    ("piste:type", ""),
    ("power", "plant substation generator transformer"),
    ("railway", "station turntable roundhouse platform"),
    ("route", ""),
    ("waterway", "riverbank dock boatyard dam"),
];

/// What one tag makes of a closed way. In OpenStreetMap that is a line unless a tag says otherwise.
fn shape(key: &str, value: &str) -> Option<Shape> {
    let is_exception = |keys: &[(&str, &str)]| {
        keys.iter().find(|listed| listed.0 == key).map(|listed| is_among(listed.1, value))
    };
    match (is_exception(&AREA_KEYS), is_exception(&LINE_KEYS)) {
        _ if value == "no" => None,
        // On a road this key says who may use it.
        _ if key == "emergency" => {
            (!is_among("yes designated destination private", value)).then_some(Shape::Area)
        }
        (Some(false), _) | (_, Some(true)) => Some(Shape::Area),
        (Some(true), _) | (_, Some(false)) => Some(Shape::Line),
        (None, None) => is_among(ALWAYS_AREAS, key).then_some(Shape::Area),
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
        let open = feature.polygons().flatten().find(|ring| ring.first() != ring.last());
        if let Some(&[x, y]) =
            open.and_then(|ring| ring.last()).filter(|_| input.options.covers_areas())
        {
            feature.refuse(Error::input(format!(
                "its border is not closed at ({x}, {y}); the query's box may have cut it"
            )));
        }
        layer.features.push(feature);
    }
    let is_only_area = |feature: &&Feature| feature.has_polygon() && !feature.has_line();
    let areas: Vec<&Feature> = layer.features.iter().filter(is_only_area).collect();
    if !areas.is_empty()
        && !input.options.covers_areas()
        && layer.features.iter().any(Feature::has_line)
    {
        let hint = format!(
            "by their tags these closed ways or relations are areas, which are not covered as routes: {}; {} covers them",
            layer.places(areas),
            option!(cover = "areas")
        );
        layer.hints.push(hint);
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
                [ring] if ring.len() > 3 && ring.first() == ring.last() => {
                    element.closed_parts(ring.clone())
                }
                _ => lines.into_iter().map(Part::Line).collect(),
            }),
            "relation" => self.relation(element),
            kind if element.has_places() => Err(Error::input(format!(
                "its type is {:?}, not node, way or relation",
                clip(kind)
            ))),
            // Such as a count, or an area that the query searched in.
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
