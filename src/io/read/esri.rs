//! Esri JSON: a feature set, as an ArcGIS server answers a query.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::geojson::CUT_SHORT;
use super::{Input, json};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Geometry, Layer, Stated};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", expecting = "an Esri feature set")]
struct FeatureSet {
    features: Vec<Record>,
    #[serde(default)]
    spatial_reference: Value,
    #[serde(default)]
    exceeded_transfer_limit: bool,
    #[serde(default)]
    has_z: bool,
    transform: Option<Value>,
}

#[derive(Deserialize)]
#[serde(expecting = "a feature")]
struct Record {
    attributes: Option<Map<String, Value>>,
    #[serde(default)]
    geometry: Value,
}

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let set: FeatureSet = json::parse(input.text)?;
    if set.transform.is_some() {
        return Err(Error::input(
            "the coordinates are quantized for drawing; query without quantizationParameters",
        ));
    }
    let mut layer = Layer::new("feature", Stated::Nothing);
    layer.hints.extend(set.exceeded_transfer_limit.then(|| CUT_SHORT.into()));
    let mut stated = system(&set.spatial_reference);
    for (number, record) in (1..).zip(set.features) {
        let cells =
            record.attributes.into_iter().flatten().map(|(key, value)| (layer.column(&key), value));
        let mut feature = Feature { number, cells: cells.collect(), ..Feature::default() };
        feature.set_parts(match system(&record.geometry["spatialReference"]) {
            Some(own) if *stated.get_or_insert(own.clone()) != own => Err(Error::input(
                "its spatialReference differs from that of the features before it",
            )),
            _ => parts(&record.geometry, set.has_z || record.geometry["hasZ"] == true),
        });
        layer.features.push(feature);
    }
    layer.stated = stated.map_or(Stated::Nothing, Stated::Crs);
    Ok(vec![layer])
}

/// Esri's own codes lie above EPSG's, and the latest code is EPSG's where there is one.
fn system(reference: &Value) -> Option<String> {
    let wkt = reference["wkt"].as_str().or(reference["wkt2"].as_str()).map(String::from);
    match json::whole(&reference["latestWkid"]).or(json::whole(&reference["wkid"])) {
        Some(102_100 | 102_113 | 900_913) => Some("EPSG:3857".into()),
        Some(code @ ..32_768) => Some(format!("EPSG:{code}")),
        code => wkt.or(code.map(|code| format!("ESRI:{code}"))),
    }
}

/// Without `has_z`, a third number in a list is a measure.
fn parts(geometry: &Value, has_z: bool) -> Result<Geometry> {
    fn each<T>(list: &Value, read: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
        list.as_array()?.iter().map(read).collect()
    }
    let place = |x: &Value, y: &Value, z: &Value| {
        Some([x.as_f64()?, y.as_f64()?, z.as_f64().unwrap_or(f64::NAN)])
    };
    let points = |list: &Value| {
        each(list, |at| place(&at[0], &at[1], if has_z { &at[2] } else { &Value::Null }))
    };
    let mut found = Geometry::default();
    let added = if geometry.get("curvePaths").or(geometry.get("curveRings")).is_some() {
        return Err(Error::input("curves are not read; query with returnTrueCurves=false"));
    } else if let Some(paths) = geometry.get("paths") {
        each(paths, points).map(|lines| lines.iter().for_each(|line| found.add_line(line)))
    } else if let Some(rings) = geometry.get("rings") {
        each(rings, points).map(|rings| found.add_polygon(&rings))
    } else if let Some(list) = geometry.get("points") {
        points(list).map(|points| points.into_iter().for_each(|point| found.add_point(point)))
    } else if geometry.is_null() || geometry.get("x").is_some_and(|x| x.is_null() || x == "NaN") {
        Some(())
    } else {
        place(&geometry["x"], &geometry["y"], &geometry["z"]).map(|point| found.add_point(point))
    };
    added.map(|()| found).ok_or_else(|| {
        Error::input("the geometry is not a point, or points, paths or rings of numbers")
    })
}
