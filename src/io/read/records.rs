//! A JSON list of records, read as a table. It may be the one list in an object, or have a record on
//! each line.

use serde_json::{Map, Value};

use super::{Input, geojson, json};
use crate::error::{Error, Result};
use crate::io::layer::{Cells, Feature, Layer, Stated};
use crate::io::table::rows::locate;

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let values = serde_json::Deserializer::from_str(input.text).into_iter::<Value>();
    let mut values =
        values.collect::<Result<Vec<_>, _>>().map_err(|error| json::explain(input.text, &error))?;
    if values.len() > 1 {
        return Ok(vec![layer(values, input)?]);
    }
    match values.pop() {
        Some(Value::Array(records)) => Ok(vec![layer(records, input)?]),
        Some(Value::Object(members)) => lists(members, input),
        _ => Ok(Vec::new()),
    }
}

/// Each list of records that has coordinates is a layer.
fn lists(members: Map<String, Value>, input: &Input) -> Result<Vec<Layer>> {
    let (mut layers, mut fault) = (Vec::new(), None);
    for (name, value) in members.into_iter().filter(|member| json::is_records(&member.1)) {
        let Value::Array(records) = value else { continue };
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
    if records.iter().all(|record| record["type"] == "Feature") {
        return geojson::parse(&records.iter().map(Value::to_string).collect::<String>());
    }
    let mut layer = Layer::new("record", Stated::Nothing);
    for (number, record) in (1..).zip(records) {
        let mut feature = Feature { number, ..Feature::default() };
        match record {
            Value::Object(members) => flatten("", members, &mut layer, &mut feature.cells),
            Value::Null => {}
            _ => feature.refuse(Error::input("it is not an object")),
        }
        layer.features.push(feature);
    }
    locate(&mut layer, input.options)?;
    Ok(layer)
}

/// The member `lat` of the member `location` is the column `location.lat`.
fn flatten(prefix: &str, members: Map<String, Value>, layer: &mut Layer, cells: &mut Cells) {
    for (key, value) in members {
        match value {
            Value::Object(inner) => flatten(&format!("{prefix}{key}."), inner, layer, cells),
            value => cells.push((layer.column(&format!("{prefix}{key}")), value)),
        }
    }
}
