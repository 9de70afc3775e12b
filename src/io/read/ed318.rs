//! EUROCAE ED-318: drone zones as GeoJSON, whose geometries have a `layer` of heights, and whose circles are points
//! with an `extent`. Nothing else tells it from plain GeoJSON, so that reader hands over each feature that has either.

use serde_json::Value;

use super::airspace::{self, Limit, Volume};
use super::geojson::{Object, add_parts, note_crs};
use crate::error::{Error, Result};
use crate::io::arcs::Compass;
use crate::io::layer::{Feature, Geometry, Layer, Part};
use crate::io::text::clip;

pub(super) fn is_zone(object: &Object) -> bool {
    let is_geometry = object.kind != "Feature";
    (is_geometry && (heights_of(object).is_some() || extent_of(object).is_some()))
        || object
            .geometry
            .as_deref()
            .into_iter()
            .chain(object.geometries.iter().flatten())
            .any(is_zone)
}

/// Adds the volumes of a feature, which has its cells already.
pub(super) fn add(
    layer: &mut Layer,
    mut zone: Feature,
    object: Object,
    compass: &mut Compass,
) -> Result<()> {
    for cell in &mut zone.cells {
        cell.1 = airspace::plain(cell.1.take());
    }
    // ED-269 has the same words under this name, and one filter should serve both.
    let named = |name: &str| zone.cells.iter().find(|cell| layer.columns[cell.0] == name);
    if let (None, Some((_, kind))) = (named("restriction"), named("type").cloned()) {
        zone.cells.push((layer.column("restriction"), kind));
    }
    let mut volumes = Vec::new();
    collect(object, None, layer, compass, &mut volumes)?;
    airspace::add(layer, zone, volumes)
}

/// A geometry without heights has those of the collection `around` it.
fn collect(
    mut object: Object,
    around: Option<&Value>,
    layer: &mut Layer,
    compass: &mut Compass,
    volumes: &mut Vec<Volume>,
) -> Result<()> {
    note_crs(&object, layer)?;
    let (geometry, geometries) = (object.geometry.take(), object.geometries.take());
    let coordinates = object.coordinates.take();
    let heights = heights_of(&object).or(around);
    if matches!(object.kind.as_str(), "Feature" | "GeometryCollection") {
        let mut members =
            geometry.map(|one| *one).into_iter().chain(geometries.into_iter().flatten());
        return members.try_for_each(|member| collect(member, heights, layer, compass, volumes));
    }
    let mut shape = Geometry::default();
    let shape =
        add_parts(&mut shape, &object.kind, coordinates).and_then(|()| match extent_of(&object) {
            Some(extent) => circles(&shape, extent, compass),
            None => Ok(shape),
        });
    let member = |key: &str| heights?.get(key);
    let unit = member("uom").and_then(Value::as_str).or(Some("m"));
    let limits = [["lower", "lowerReference"], ["upper", "upperReference"]]
        .map(|[value, reference]| Limit::of(member(value), unit, member(reference)));
    volumes.push(Volume { shape, limits });
    Ok(())
}

/// The radius is in metres, whatever the unit of the heights.
fn circles(centers: &Geometry, extent: &Value, compass: &mut Compass) -> Result<Geometry> {
    let kind = extent["subType"].as_str().unwrap_or("Circle");
    if !kind.eq_ignore_ascii_case("Circle") {
        return Err(Error::input(format!("its extent is a {:?}, and not a Circle", clip(kind))));
    }
    let radius = extent["radius"].as_f64();
    let radius =
        radius.ok_or_else(|| Error::input("the circle has no number for its \"radius\""))?;
    let circle = |part: &Part| match part {
        Part::Point(center) => Ok(Part::Polygon(vec![compass.circle(*center, radius)?])),
        _ => Err(Error::input("it has the extent of a circle, but is no Point")),
    };
    Ok(centers.parts.iter().map(circle).collect::<Result<Vec<_>>>()?.into())
}

fn heights_of(object: &Object) -> Option<&Value> {
    with_any(object.layer.as_deref(), &["lower", "upper", "lowerReference", "upperReference"])
}

fn extent_of(object: &Object) -> Option<&Value> {
    with_any(object.extent.as_deref(), &["subType", "radius"])
}

/// Other programs have members of the same names, with other keys.
fn with_any<'a>(member: Option<&'a Value>, keys: &[&str]) -> Option<&'a Value> {
    member.filter(|member| keys.iter().any(|key| member.get(key).is_some()))
}
