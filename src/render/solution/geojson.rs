//! Chosen sites, reaches, holes and gaps as RFC 7946 GeoJSON. Planar coordinates are written as they are.

use serde_json::{Value, json};

use super::{Solution, shapes, total_length};
use crate::error::Result;
use crate::model::Routes;
use crate::plan::{self, Section};
use crate::render::earth::{Globe, normalized};

/// One feature a line, the reaches first so that a viewer draws the rest over them.
pub(super) fn write(solution: &Solution, routes: &Routes) -> Result<String> {
    let globe = routes.network.earth().map(Globe::new);
    let mut features = Vec::new();
    for footprints in plan::footprints(routes, solution.report.sites()) {
        for (wind, site) in footprints.iter().enumerate() {
            let mut properties =
                json!({"routecover_id": site.id(), "routecover_radius": site.reach().radius()});
            if let Some(wind) = routes.flight.winds.get(wind) {
                properties["routecover_wind"] = wind.to_string().into();
            }
            let polygons =
                Some(shapes::polygons(site, globe.as_ref())).filter(|all| !all.is_empty());
            features.push(feature(
                "reach",
                properties,
                polygons.map_or(Value::Null, |all| one_or_many("Polygon", &all)),
            ));
        }
    }
    for hole in solution.report.holes() {
        let mut properties = json!({"routecover_area": hole.area()});
        for (name, value) in solution.hole_causes(hole) {
            properties[format!("routecover_{name}")] = value;
        }
        let geometry = match shapes::outline(hole) {
            rings if rings.is_empty() => point(&hole.point(), globe.as_ref()),
            rings => one_or_many("Polygon", &[rings]),
        };
        features.push(feature("hole", properties, geometry));
    }
    for part in &solution.gaps {
        for section in part.sections() {
            let mut properties =
                json!({"routecover_route": part.route(), "routecover_length": section.length()});
            for (name, value) in solution.causes(section) {
                properties[format!("routecover_{name}")] = value;
            }
            for (name, mark) in solution.named_marks(section) {
                properties[format!("routecover_{name}")] = mark.into();
            }
            features.push(feature("gap", properties, gap(section, globe.as_ref())));
        }
    }
    let sole = solution.sole_cover()?;
    for (place, &index) in solution.report.sites().iter().enumerate() {
        let site = &routes.sites[index];
        let mut properties = Value::Object(solution.properties(index).cloned().unwrap_or_default());
        properties["routecover_id"] = site.id().into();
        properties["routecover_cost"] = site.cost().into();
        properties["routecover_radius"] = site.reach().radius().into();
        if let Some((name, height)) = super::elevation(globe.is_some(), site) {
            properties[name] = height.into();
        }
        if let Some(alone) = sole.map(|sole| &sole[place]) {
            properties["routecover_sole_length"] = total_length(alone).into();
            let (name, amount) = solution.sole_amount(alone);
            properties[format!("routecover_{name}")] = amount;
        }
        for (name, value) in solution.importance_of(index) {
            properties[format!("routecover_{name}")] = value;
        }
        features.push(feature("site", properties, point(site.center(), globe.as_ref())));
    }
    Ok(collection(&features))
}

pub(super) fn collection(features: &[String]) -> String {
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n"))
}

pub(super) fn feature(role: &str, mut properties: Value, geometry: Value) -> String {
    properties["routecover_role"] = role.into();
    format!(r#"{{"type":"Feature","properties":{properties},"geometry":{geometry}}}"#)
}

pub(super) fn point(place: &[f64], globe: Option<&Globe>) -> Value {
    let place = if globe.is_some() { normalized(place) } else { [place[0], place[1]] };
    json!({"type": "Point", "coordinates": place})
}

fn gap(section: &Section, globe: Option<&Globe>) -> Value {
    match shapes::lines(section, globe) {
        lines if lines.is_empty() => point(section.start(), globe),
        lines => one_or_many("LineString", &lines),
    }
}

pub(super) fn one_or_many(kind: &str, parts: &[impl serde::Serialize]) -> Value {
    match parts {
        [part] => json!({"type": kind, "coordinates": part}),
        _ => json!({"type": format!("Multi{kind}"), "coordinates": parts}),
    }
}
