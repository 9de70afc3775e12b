//! GeoJSON: RFC 7946, the `crs` member of its predecessor, and sequences of features.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, IgnoredAny, SeqAccess, Visitor};
use serde_json::Value;

use super::{Input, ed318, json};
use crate::error::{Error, Result};
use crate::io::arcs::Compass;
use crate::io::layer::{Feature, Geometry, Layer, Place, Stated, text_of};
use crate::io::text::clip;

/// Any GeoJSON object. Its `type` may come last, so all members are read before it is heeded.
#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
pub(super) struct Object {
    #[serde(rename = "type")]
    pub(super) kind: String,
    id: Option<Value>,
    crs: Option<Box<Value>>,
    properties: Option<Value>,
    features: Option<Vec<Option<Object>>>,
    pub(super) geometry: Option<Box<Object>>,
    pub(super) geometries: Option<Vec<Object>>,
    pub(super) coordinates: Option<Nest>,
    /// These two are ED-318's.
    pub(super) extent: Option<Box<Value>>,
    pub(super) layer: Option<Box<Value>>,
    #[serde(rename = "exceededTransferLimit")]
    cut_short: Option<Value>,
}

/// The hint on a server's answer that holds only the first of the features.
pub(super) const CUT_SHORT: &str = "the server sent only some of the features (exceededTransferLimit), \
    so routes or sites are missing; fetch the rest";

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    parse(input.text).map(|layer| vec![layer])
}

pub(super) fn parse(text: &str) -> Result<Layer> {
    let separated = text.contains('\u{1e}').then(|| text.replace('\u{1e}', " "));
    let text = separated.as_deref().unwrap_or(text);
    let mut layer = Layer::new("feature", Stated::Degrees);
    let mut number = 0;
    let mut compass = Compass::on_wgs84();
    for object in serde_json::Deserializer::from_str(text).into_iter::<Object>() {
        let mut object = object.map_err(|error| json::explain(text, &error))?;
        note_crs(&object, &mut layer)?;
        let limit = object.properties.as_ref().and_then(|all| all.get("exceededTransferLimit"));
        if limit.or(object.cut_short.as_ref()) == Some(&Value::Bool(true)) {
            layer.hints.push(CUT_SHORT.into());
        }
        let members = match (object.kind == "FeatureCollection", object.features.take()) {
            (true, Some(features)) => features,
            (true, None) => return Err(Error::input("the FeatureCollection has no \"features\"")),
            (false, _) => vec![Some(object)],
        };
        for member in members {
            number += 1;
            let added = add_feature(&mut layer, number, member, &mut compass);
            added.map_err(|error| error.at(format_args!("feature {number}")))?;
        }
    }
    Ok(layer)
}

fn add_feature(
    layer: &mut Layer,
    number: usize,
    object: Option<Object>,
    compass: &mut Compass,
) -> Result<()> {
    let mut feature = Feature { number, ..Feature::default() };
    let Some(mut object) = object else {
        layer.features.push(feature);
        return Ok(());
    };
    feature.id = object.id.as_ref().and_then(text_of).map(Into::into);
    if let Some(Value::Object(properties)) = object.properties.take() {
        feature.cells =
            properties.into_iter().map(|(key, value)| (layer.column(&key), value)).collect();
    }
    if ed318::is_zone(&object) {
        return ed318::add(layer, feature, object, compass);
    }
    let feature = with_geometry(feature, object, layer)?;
    layer.features.push(feature);
    Ok(())
}

fn with_geometry(mut feature: Feature, object: Object, layer: &mut Layer) -> Result<Feature> {
    let mut pending = vec![object];
    let mut geometry = Geometry::default();
    while let Some(object) = pending.pop() {
        note_crs(&object, layer)?;
        match object.kind.as_str() {
            "Feature" => pending.extend(object.geometry.map(|geometry| *geometry)),
            "GeometryCollection" => pending.extend(object.geometries.into_iter().flatten().rev()),
            kind => {
                if let Err(fault) = add_parts(&mut geometry, kind, object.coordinates) {
                    feature.refuse(fault);
                    return Ok(feature);
                }
            }
        }
    }
    feature.set_parts(Ok(geometry));
    Ok(feature)
}

pub(super) fn add_parts(
    geometry: &mut Geometry,
    kind: &str,
    coordinates: Option<Nest>,
) -> Result<()> {
    let add: fn(&mut Geometry, Nest) -> Option<()> = match kind
        .strip_prefix("Multi")
        .unwrap_or(kind)
    {
        "Point" => |to, nest| nest.point().map(|place| to.add_point(place)),
        "LineString" => |to, nest| nest.points().map(|line| to.add_line(&line)),
        "Polygon" => |to, nest| nest.each(Nest::points).map(|rings| to.add_polygon(&rings)),
        _ => return Err(Error::input(format!("{:?} is not a GeoJSON geometry type", clip(kind)))),
    };
    let added = match coordinates {
        None => return Err(Error::input(format!("the {kind} has no \"coordinates\""))),
        Some(Nest::List(list)) if list.is_empty() => Some(()),
        Some(nest) if kind.starts_with("Multi") => nest.each(|nest| add(geometry, nest)).map(drop),
        Some(nest) => add(geometry, nest),
    };
    added.ok_or_else(|| {
        Error::input(format!("the coordinates are not nested as a {kind}'s must be"))
    })
}

/// Heeds a `crs` member. Coordinates are easting first whatever the system, as GDAL has them.
pub(super) fn note_crs(object: &Object, layer: &mut Layer) -> Result<()> {
    let Some(crs) = object.crs.as_deref() else { return Ok(()) };
    let property = |key: &str| crs.get("properties")?.get(key).and_then(text_of);
    let name = property("name").or_else(|| property("urn")).map(String::from);
    let name = name.or_else(|| property("code").map(|code| format!("EPSG:{code}")));
    let stated = Stated::Crs(name.or_else(|| text_of(crs).map(Into::into)).unwrap_or_default());
    let is_first = layer.stated == Stated::Degrees && layer.features.is_empty();
    if !is_first && layer.stated != stated {
        return Err(Error::input("its \"crs\" differs from that of the features before it"));
    }
    layer.stated = stated;
    Ok(())
}

/// Arrays nested to any depth that `serde_json` allows.
pub(super) enum Nest {
    Number(f64),
    Position(Place),
    List(Vec<Nest>),
}

impl Nest {
    pub(super) fn point(self) -> Option<Place> {
        if let Self::Position(point) = self { Some(point) } else { None }
    }

    fn points(self) -> Option<Vec<Place>> {
        self.each(Self::point)
    }

    fn each<T>(self, convert: impl FnMut(Self) -> Option<T>) -> Option<Vec<T>> {
        if let Self::List(list) = self { list.into_iter().map(convert).collect() } else { None }
    }
}

impl<'de> Deserialize<'de> for Nest {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(NestVisitor)
    }
}

struct NestVisitor;

impl<'de> Visitor<'de> for NestVisitor {
    type Value = Nest;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a coordinate, or an array of them")
    }

    fn visit_f64<E>(self, number: f64) -> Result<Nest, E> {
        Ok(Nest::Number(number))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Nest, E> {
        Ok(Nest::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Nest, E> {
        Ok(Nest::Number(number as f64))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Nest, A::Error> {
        let mut list = match items.next_element()? {
            Some(Nest::Number(x)) => {
                let y = items.next_element()?;
                let y = y.ok_or_else(|| de::Error::custom("a position needs two coordinates"))?;
                let z = items.next_element::<Value>()?;
                while z.is_some() && items.next_element::<IgnoredAny>()?.is_some() {}
                return Ok(Nest::Position([x, y, z.and_then(|z| z.as_f64()).unwrap_or(f64::NAN)]));
            }
            Some(first) => vec![first],
            None => return Ok(Nest::List(Vec::new())),
        };
        while let Some(item) = items.next_element()? {
            list.push(item);
        }
        Ok(Nest::List(list))
    }
}
