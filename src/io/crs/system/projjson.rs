//! PROJJSON, turned into the tree that its WKT would give.

use serde_json::{Map, Value};

use super::node::Node;
use super::{is_among, not_horizontal, unknown};
use crate::error::{Error, Result};

/// Members that describe a system and have no bearing on where its points are.
const DESCRIPTIVE: &str = "$schema type scope area bbox usages vertical_extent temporal_extent \
    remarks abbreviation members accuracy anchor anchor_epoch frame_reference_epoch \
    deformation_models geoid_model geoid_models minimum_value maximum_value range_meaning version \
    authority_citation uri";

/// Members that become an element's values, in the order that WKT has them.
const VALUES: &str = "name authority code subtype direction value longitude conversion_factor \
    semi_major_axis radius inverse_flattening";

/// Members that become children, and their keywords. A list becomes one child an item.
const CHILDREN: [(&str, &str); 15] = [
    ("base_crs", "GEOGCRS"),
    ("datum", "DATUM"),
    ("datum_ensemble", "DATUM"),
    ("ellipsoid", "ELLIPSOID"),
    ("semi_minor_axis", "SEMIMINORAXIS"),
    ("prime_meridian", "PRIMEM"),
    ("conversion", "CONVERSION"),
    ("transformation", "TRANSFORMATION"),
    ("method", "METHOD"),
    ("parameters", "PARAMETER"),
    ("coordinate_system", "CS"),
    ("axis", "AXIS"),
    ("meridian", "MERIDIAN"),
    ("id", "ID"),
    ("ids", "ID"),
];

pub(super) fn parse(text: &str) -> Result<Node> {
    let value: Value = serde_json::from_str(text)
        .map_err(|error| Error::input(format!("the PROJJSON is malformed: {error}")))?;
    system(&value)
}

fn system(value: &Value) -> Result<Node> {
    let keyword = match value["type"].as_str().unwrap_or_default() {
        "ProjectedCRS" => "PROJCRS",
        "GeographicCRS" | "GeodeticCRS" => "GEOGCRS",
        "CompoundCRS" => "COMPOUNDCRS",
        "BoundCRS" => "BOUNDCRS",
        "VerticalCRS" => return Ok(Node::new("VERTCRS", [])),
        "EngineeringCRS" => return Err(not_horizontal()),
        other => return Err(unknown("type", other)),
    };
    element(keyword, value)
}

fn element(keyword: &str, value: &Value) -> Result<Node> {
    let mut node = Node::new(keyword, []);
    let Some(members) = value.as_object() else {
        add_value(&mut node, value)?;
        return Ok(node);
    };
    if !members.contains_key("name") && !is_among(keyword, "ID CS MERIDIAN SEMIMINORAXIS") {
        node.values.push(String::new());
    }
    for value in VALUES.split_ascii_whitespace().filter_map(|key| members.get(key)) {
        add_value(&mut node, value)?;
    }
    if members.contains_key("radius") {
        node.values.push("0".into());
    }
    add_children(&mut node, members)?;
    Ok(node)
}

/// A value, which may come with its unit.
fn add_value(node: &mut Node, value: &Value) -> Result<()> {
    match value {
        Value::String(text) => node.values.push(text.clone()),
        Value::Object(members) => {
            node.values.push(value["value"].to_string());
            add_children(node, members)?;
        }
        other => node.values.push(other.to_string()),
    }
    Ok(())
}

fn add_children(node: &mut Node, members: &Map<String, Value>) -> Result<()> {
    for (key, value) in members {
        if is_among(key, DESCRIPTIVE) || is_among(key, VALUES) {
            continue;
        }
        for item in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
            let wrapped = |keyword| {
                system(item).map(|inner| Node { children: vec![inner], ..Node::new(keyword, []) })
            };
            let mut child = match (key.as_str(), CHILDREN.iter().find(|child| child.0 == key)) {
                (_, Some((_, keyword))) => element(keyword, item)?,
                ("unit", _) => unit(item)?,
                ("components", _) => system(item)?,
                ("source_crs", _) => wrapped("SOURCECRS")?,
                ("target_crs", _) => wrapped("TARGETCRS")?,
                _ => return Err(unknown("member", key)),
            };
            // WKT has the axes beside the coordinate system, and the meridian beside the datum.
            match child.keyword.as_str() {
                "CS" => node.children.extend(child.take_all("AXIS")),
                "DATUM" => node.children.extend(child.take("PRIMEM")),
                _ => {}
            }
            node.children.push(child);
        }
    }
    Ok(())
}

fn unit(value: &Value) -> Result<Node> {
    let named =
        |keyword, name: &str, size: f64| Node::new(keyword, [name.into(), size.to_string()]);
    match value.as_str().or(value["type"].as_str()).unwrap_or_default() {
        "metre" => Ok(named("LENGTHUNIT", "metre", 1.0)),
        "degree" => Ok(named("ANGLEUNIT", "degree", 1f64.to_radians())),
        "unity" => Ok(named("SCALEUNIT", "unity", 1.0)),
        "LinearUnit" => element("LENGTHUNIT", value),
        "AngularUnit" => element("ANGLEUNIT", value),
        "ScaleUnit" => element("SCALEUNIT", value),
        "Unit" => element("UNIT", value),
        other => Err(unknown("unit", other)),
    }
}
