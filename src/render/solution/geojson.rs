//! Chosen sites, reaches and gaps as RFC 7946 GeoJSON. Planar coordinates are written as they are.

use serde_json::{Value, json};

use super::{Solution, shapes, total_length};
use crate::error::Result;
use crate::model::{Routes, Site};
use crate::plan::Section;
use crate::render::earth::{Globe, normalized};
use crate::render::{Point, outline};

/// One feature a line, the reaches first so that a viewer draws the rest over them.
pub(super) fn write(solution: &Solution, routes: &Routes) -> Result<String> {
    let globe = routes.network.earth().map(Globe::new);
    let mut features = Vec::new();
    for site in solution.report.sites().iter().map(|&site| &routes.sites[site]) {
        let properties =
            json!({"routecover_id": site.id(), "routecover_radius": site.reach().radius()});
        features.push(feature("reach", properties, reach(site, globe.as_ref())));
    }
    for part in &solution.gaps {
        for section in part.sections() {
            let properties =
                json!({"routecover_route": part.route(), "routecover_length": section.length()});
            features.push(feature("gap", properties, gap(section, globe.as_ref())));
        }
    }
    for (&index, alone) in solution.report.sites().iter().zip(solution.sole_cover()?) {
        let site = &routes.sites[index];
        let mut properties = Value::Object(solution.properties(index).cloned().unwrap_or_default());
        properties["routecover_id"] = site.id().into();
        properties["routecover_cost"] = site.cost().into();
        properties["routecover_radius"] = site.reach().radius().into();
        properties["routecover_sole_length"] = total_length(alone).into();
        features.push(feature("site", properties, point(site.center(), globe.as_ref())));
    }
    Ok(format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{}\n]}}\n", features.join(",\n")))
}

fn feature(role: &str, mut properties: Value, geometry: Value) -> String {
    properties["routecover_role"] = role.into();
    format!(r#"{{"type":"Feature","properties":{properties},"geometry":{geometry}}}"#)
}

fn point(place: &[f64], globe: Option<&Globe>) -> Value {
    let place = if globe.is_some() { normalized(place) } else { [place[0], place[1]] };
    json!({"type": "Point", "coordinates": place})
}

fn reach(site: &Site, globe: Option<&Globe>) -> Value {
    let center = site.center();
    if let Some(globe) = globe {
        return one_or_many("Polygon", &shapes::disc(site, globe));
    }
    let corners = outline::corners(&site.reach().0, &[vec![1.0, 0.0], vec![0.0, 1.0]]);
    if corners.len() < 3 {
        return Value::Null;
    }
    let ring = corners.iter().chain(corners.first()).map(|[x, y]| [center[0] + x, center[1] + y]);
    one_or_many("Polygon", &[[ring.collect::<Vec<Point>>()]])
}

fn gap(section: &Section, globe: Option<&Globe>) -> Value {
    match shapes::lines(section, globe) {
        lines if lines.is_empty() => point(section.start(), globe),
        lines => one_or_many("LineString", &lines),
    }
}

fn one_or_many(kind: &str, parts: &[impl serde::Serialize]) -> Value {
    match parts {
        [part] => json!({"type": kind, "coordinates": part}),
        _ => json!({"type": format!("Multi{kind}"), "coordinates": parts}),
    }
}
