//! A tree's horizontal system, and its projection if it has one.

use super::datum::Link;
use super::node::{Node, Quantity};
use super::parameters::{Key, Parameters};
use super::{Axes, Map, System, bound, geodetic, is_among, methods, not_horizontal, plain};
use super::{code, proj_string, unknown};
use crate::error::Result;

/// For years GDAL and Esri had no method for Web Mercator. They wrote the ellipsoidal Mercator,
/// which is up to 40 km away, and left the difference to the system's name or code.
const WEB_MERCATOR_NAMES: [&str; 5] =
    ["pseudomercator", "webmercator", "popularvisualisation", "googlemaps", "googlemercator"];
const WEB_MERCATOR_CODES: &str = "EPSG:3857 EPSG:3785 EPSG:900913 ESRI:102100 ESRI:102113";

pub(super) fn system(mut node: Node) -> Result<System> {
    match node.keyword.as_str() {
        "PROJCRS" => projected(node),
        "GEOGCRS" => geodetic::system(node),
        "BOUNDCRS" => bound::system(node),
        // Heights and times follow the horizontal part, and do not move it.
        "COMPOUNDCRS" if !node.children.is_empty() => system(node.children.remove(0)),
        other if is_among(other, "GEOCCS VERTCRS LOCAL_CS ENGCRS") => Err(not_horizontal()),
        other => Err(unknown("element", other)),
    }
}

fn projected(mut node: Node) -> Result<System> {
    let name = node.name().to_owned();
    let code = node.code();
    if let Some(code) = code.as_deref().filter(|_| node.finish(1).is_ok()) {
        return code::parse(code);
    }
    let base = geodetic::system(node.require("GEOGCRS")?)?;
    let mut datum = base.datum;
    geodetic::adopt(&mut datum, code.as_deref());
    if let Some(text) = proj_string_in(&node) {
        let mut system = proj_string::parse(text)?;
        if system.datum.is_on(datum.ellipsoid) && system.datum.link == Link::Unstated {
            system.datum.code = system.datum.code.or(datum.code);
            system.datum.link = datum.link;
        }
        return Ok(System { name, code, ..system });
    }

    let (directions, unit) = geodetic::take_axes(&mut node, Quantity::Length)?;
    let unit = unit.ok_or_else(|| node.fault("lacks its UNIT"))?;
    let mut conversion = node.take("CONVERSION");
    // In WKT 2 the standard gives an angle without a unit the base's, and PROJ takes it for degrees.
    let degrees = (conversion.is_none() || base.unit == 1.0).then_some(base.unit);
    let holder = conversion.as_mut().unwrap_or(&mut node);
    let method = holder.require("METHOD")?;
    let build = methods::find(method.name(), method.epsg())?;
    let mut parameters = take_parameters(holder, degrees, unit)?;
    conversion.iter().chain([&method, &node]).try_for_each(|node| node.finish(1))?;
    parameters.axes = match directions {
        // Both point one way around a pole, and early GDAL left such axes unknown.
        Some([first, second]) if first == second => Some(Axes::EastNorth),
        Some([first, second]) => Some(Axes::pointing(&first, &second)?),
        None => None,
    };
    let (mut map, axes) = methods::apply(build, parameters, datum.ellipsoid)?;
    if is_web_mercator(&name, code.as_deref(), &map) {
        map.figure = methods::sphere(map.figure)?;
        if datum.ellipsoid.flattening() == 0.0 {
            datum.link = Link::Same;
        }
    }
    Ok(System { name, code, datum, map: Some(map), unit, axes })
}

/// Where WKT cannot say all, GDAL and PROJ add a PROJ string, and it overrules the rest.
fn proj_string_in(node: &Node) -> Option<&str> {
    node.children.iter().find_map(|child| match (child.keyword.as_str(), child.name()) {
        ("EXTENSION", "PROJ4") => child.values.get(1).map(String::as_str),
        ("REMARK", remark) => remark.split_once("PROJ CRS string: ").map(|parts| parts.1),
        _ => None,
    })
}

/// A parameter without a unit has the system's: `degrees` for an angle and `metres` for a length.
fn take_parameters(node: &mut Node, degrees: Option<f64>, metres: f64) -> Result<Parameters> {
    let mut parameters = Parameters::default();
    for mut parameter in node.take_all("PARAMETER") {
        let name = parameter.name().to_owned();
        let key = Key::of(&name, parameter.epsg()).ok_or_else(|| unknown("parameter", &name))?;
        let unit = parameter.take_unit(key.quantity())?.or(match key.quantity() {
            Quantity::Angle => degrees,
            Quantity::Length => Some(metres),
            Quantity::Scale => Some(1.0),
        });
        let unit = unit.ok_or_else(|| parameter.fault("lacks its unit"))?;
        parameter.finish(2)?;
        parameters.add(key, &name, parameter.number(1)? * unit)?;
    }
    Ok(parameters)
}

fn is_web_mercator(name: &str, code: Option<&str>, map: &Map) -> bool {
    let name = plain(name);
    matches!(map.method, proj_core::ProjectionMethod::Mercator { .. })
        && (WEB_MERCATOR_NAMES.iter().any(|words| name.contains(words))
            || code.is_some_and(|code| is_among(code, WEB_MERCATOR_CODES)))
}
