//! JSON records, read as a table. They may be a list, an object that has them by their codes, a member
//! of an object, or stand one on each line.

use std::collections::{BTreeSet, HashSet};

use serde_json::{Map, Value, json};

use super::{Input, geojson, json};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Stated};
use crate::io::table::header::{is_among, position};
use crate::io::table::nested::flatten;
use crate::io::table::rows::locate;
use crate::io::text::{clip, list};

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let values = serde_json::Deserializer::from_str(input.text).into_iter::<Value>();
    let mut values =
        values.collect::<Result<Vec<_>, _>>().map_err(|error| json::explain(input.text, &error))?;
    if values.len() > 1 {
        return Ok(vec![layer(values, input)?]);
    }
    match values.pop() {
        Some(Value::Array(records)) => Ok(vec![layer(records, input)?]),
        Some(Value::Object(members)) if are_records(&members) => {
            check_keys(input.text)?;
            Ok(vec![layer(with_keys(members), input)?])
        }
        Some(Value::Object(members)) => lists(members, input),
        _ => Ok(Vec::new()),
    }
}

/// Whether the members are themselves the records, and do not hold them. A record may be made of
/// objects too, but then it shares its keys with the others.
fn are_records(members: &Map<String, Value>) -> bool {
    let mut objects = members.values().filter_map(Value::as_object);
    let share_a_key = objects.next().is_some_and(|first| {
        let is_shared = |key: &String| objects.clone().all(|other| other.contains_key(key));
        objects.clone().next().is_some() && first.keys().any(is_shared)
    });
    !members.values().any(json::is_records)
        && (share_a_key || !members.values().any(json::is_keyed))
}

/// Of two records under one key, the parser would keep only the last.
fn check_keys(text: &str) -> Result<()> {
    let keys = json::outline(text).keys;
    let mut seen = HashSet::new();
    match keys.iter().find(|&key| !seen.insert(key)) {
        Some(key) => Err(Error::input(format!("two records have the key {:?}", clip(key)))),
        None => Ok(()),
    }
}

/// The records, each with its key as its id unless it has one.
fn with_keys(members: Map<String, Value>) -> Vec<Value> {
    let with_key = |(key, mut record): (String, Value)| {
        if let Value::Object(members) = &mut record
            && !members.keys().any(|name| name.eq_ignore_ascii_case("id"))
        {
            members.insert("id".into(), key.into());
        }
        record
    };
    members.into_iter().map(with_key).collect()
}

/// Each member whose records have coordinates is a layer.
fn lists(members: Map<String, Value>, input: &Input) -> Result<Vec<Layer>> {
    // Beside a list, an object of objects is more likely to describe it.
    let has_list = members.values().any(json::is_records);
    let holds_records = if has_list { json::is_records } else { json::is_keyed };
    let mut layers = Vec::new();
    let mut fault = None;
    for (name, value) in members.into_iter().filter(|member| holds_records(&member.1)) {
        let records = match value {
            Value::Array(records) => records,
            Value::Object(members) => with_keys(members),
            _ => continue,
        };
        match layer(records, input) {
            Ok(mut layer) => {
                layer.name = Some(name);
                layers.push(layer);
            }
            Err(error) => fault = fault.or(Some(error.at(format_args!("list {name:?}")))),
        }
    }
    match (fault, layers.first_mut()) {
        (Some(fault), None) => return Err(fault),
        (Some(fault), Some(first)) => first.hints.push(format!("skipped {fault}")),
        (None, _) => {}
    }
    Ok(layers)
}

fn layer(records: Vec<Value>, input: &Input) -> Result<Layer> {
    if records.iter().all(|record| record["type"] == "Feature" || is_geometry(record)) {
        return geojson::parse(&records.iter().map(Value::to_string).collect::<String>());
    }
    let keys = geometry_keys(&records);
    if keys.is_empty() {
        return table(records, input);
    }
    // Columns of coordinates say where a site is, but a line says more than they can.
    let is_line =
        |value: &Value| value["type"].as_str().is_some_and(|kind| kind.ends_with("LineString"));
    let has_lines = records.iter().any(|record| keys.iter().any(|key| is_line(&record[key])));
    let chosen = input.options.axis_columns();
    let is_chosen =
        |layer: &Layer| chosen.is_some_and(|[x, _]| position(&layer.columns, x).is_some());
    let plain = records.iter().cloned().map(|mut record| {
        for key in keys.iter() {
            take_member(&mut record, key);
        }
        record
    });
    match table(plain.collect(), input) {
        Ok(layer) if is_chosen(&layer) || (!has_lines && is_placed(&layer)) => Ok(layer),
        _ => features(records, &keys),
    }
}

/// Whether every record has a longitude and a latitude.
fn is_placed(layer: &Layer) -> bool {
    layer.stated == Stated::Degrees
        && layer.features.iter().all(|feature| !feature.parts.is_empty())
}

fn is_geometry(value: &Value) -> bool {
    value["type"].as_str().is_some_and(|kind| is_among(json::GEOJSON, kind))
        && (value["coordinates"].is_array() || value["geometries"].is_array())
}

/// The members in which some record has a GeoJSON geometry.
fn geometry_keys(records: &[Value]) -> Vec<String> {
    let members = records.iter().filter_map(Value::as_object).flatten();
    let keys: BTreeSet<&String> =
        members.filter(|member| is_geometry(member.1)).map(|member| member.0).collect();
    keys.into_iter().cloned().collect()
}

fn take_member(record: &mut Value, key: &str) -> Option<Value> {
    record.as_object_mut()?.shift_remove(key)
}

/// Records that have their geometry under one of these keys, read as GeoJSON features.
fn features(records: Vec<Value>, keys: &[String]) -> Result<Layer> {
    let usual = keys.iter().find(|key| is_among("geometry geom the_geom", &key.to_lowercase()));
    let key = match (usual, keys) {
        (Some(key), _) | (None, [key]) => key,
        _ => {
            return Err(Error::input(format!(
                "the geometry could be in any of the members {}; call one of them \"geometry\"",
                list(keys)
            )));
        }
    };
    let mut text = String::new();
    let mut faults = Vec::new();
    for mut record in records {
        let geometry = take_member(&mut record, key).unwrap_or_default();
        let is_sound = (record.is_object() || record.is_null())
            && (geometry.is_null() || is_geometry(&geometry));
        faults.push(!is_sound);
        if let Some(members) = record.as_object_mut()
            && let Some(Value::Object(properties)) = members.get("properties").cloned()
        {
            members.shift_remove("properties");
            members.extend(properties);
        }
        let geometry = is_sound.then_some(geometry);
        text += &json!({"type": "Feature", "geometry": geometry, "properties": record}).to_string();
    }
    let mut layer = geojson::parse(&text)?;
    for (feature, _) in layer.features.iter_mut().zip(faults).filter(|pair| pair.1) {
        feature.refuse(Error::input(format!("it has no GeoJSON geometry in {key:?}")));
    }
    layer.counts = "record";
    layer.notes.push(format!("GeoJSON geometry from member {key:?}"));
    let unread: Vec<&String> = keys.iter().filter(|&other| other != key).collect();
    if !unread.is_empty() {
        layer.hints.push(format!("there is more geometry in {}, which was not read", list(unread)));
    }
    Ok(layer)
}

fn table(records: Vec<Value>, input: &Input) -> Result<Layer> {
    let mut layer = Layer::new("record", Stated::Nothing);
    for (number, record) in (1..).zip(records) {
        let mut feature = Feature { number, ..Feature::default() };
        match record {
            Value::Object(members) => flatten("", members, &mut |name, value| {
                feature.cells.push((layer.column(&name), value))
            }),
            Value::Null => {}
            _ => feature.refuse(Error::input("it is not an object")),
        }
        layer.features.push(feature);
    }
    locate(&mut layer, input.options)?;
    Ok(layer)
}
