//! What a map shows besides the plan, as GeoJSON for those who draw their own.

use std::collections::BTreeMap;

use serde_json::json;

use super::geojson::{collection, feature, one_or_many, point};
use super::{Format, Solution, shapes};
use crate::error::Result;
use crate::io::{Background, Border};
use crate::model::{Network, Routes};
use crate::render::earth::{Globe, split_line};
use crate::render::{Point, region};

/// More other sites than this are one feature, without their ids.
const MOST_NAMED: usize = 5_000;

impl Solution<'_> {
    /// Features whose `routecover_role` is `route`, `point`, `area`, `other` (a site that is not chosen), `zone`
    /// or `background`, each with its `routecover_name` if it has one. A background has its `routecover_layer` too.
    #[doc(hidden)]
    pub fn surroundings(&self) -> Result<String> {
        let routes = crate::render::map::routes(self.instance)?;
        Format::GeoJson.check(self.instance)?;
        let network = &routes.network;
        let globe = network.earth().map(Globe::new);
        let mut features = to_cover(network, globe.as_ref());
        features.extend(other_sites(routes, self.report.sites(), globe.as_ref()));
        for zone in self.instance.zones() {
            features.push(areas("zone", Some(zone.name()), zone.polygons()));
        }
        features.extend(self.backgrounds.iter().enumerate().flat_map(background));
        Ok(collection(&features))
    }
}

fn to_cover(network: &Network, globe: Option<&Globe>) -> Vec<String> {
    let named = |name| json!({"routecover_name": name});
    let mut features = Vec::new();
    for (edges, Border(rings)) in network.areas().zip(Border::all(network)) {
        features.push(areas("area", network.route_name(edges[0]), &[rings]));
    }
    let is_border = region::borders(network);
    let mut routes = BTreeMap::<Option<&str>, Vec<Vec<Point>>>::new();
    for segment in (0..network.segment_count()).filter(|&segment| !is_border[segment]) {
        let (name, [start, end]) = (network.route_name(segment), network.segment_ends(segment));
        let parts = match globe {
            _ if start == end => {
                features.push(feature("point", named(name), point(start, globe)));
                continue;
            }
            Some(globe) => split_line(&globe.line(start, end, shapes::STEP)),
            None => vec![vec![[start[0], start[1]], [end[0], end[1]]]],
        };
        let lines = routes.entry(name).or_default();
        for part in parts {
            match lines.last_mut().filter(|line| line.last() == part.first()) {
                Some(line) => line.extend(&part[1..]),
                None => lines.push(part),
            }
        }
    }
    let route = |(name, lines): (_, Vec<_>)| {
        feature("route", named(name), one_or_many("LineString", &lines))
    };
    features.extend(routes.into_iter().map(route));
    features
}

fn other_sites(routes: &Routes, chosen: &[usize], globe: Option<&Globe>) -> Vec<String> {
    let others = (0..routes.sites.len()).filter(|site| chosen.binary_search(site).is_err());
    let others: Vec<_> = others.map(|site| &routes.sites[site]).collect();
    if others.len() > MOST_NAMED {
        let places = others.iter().map(|site| point(site.center(), globe)["coordinates"].take());
        return vec![feature("other", json!({}), one_or_many("Point", &Vec::from_iter(places)))];
    }
    let features = others.into_iter().map(|site| {
        let properties = json!({"routecover_name": site.id(), "routecover_cost": site.cost()});
        feature("other", properties, point(site.center(), globe))
    });
    features.collect()
}

/// Each polygon is filled where an odd number of its rings overlap.
fn areas(role: &str, name: Option<&str>, polygons: &[Vec<Vec<Point>>]) -> String {
    let polygons: Vec<_> = polygons.iter().flat_map(|rings| shapes::with_holes(rings)).collect();
    feature(role, json!({"routecover_name": name}), one_or_many("Polygon", &polygons))
}

/// A feature for each kind of shape that it has.
fn background((index, background): (usize, &&Background)) -> Vec<String> {
    let Background { name, points, lines, .. } = background;
    let polygons: Vec<_> =
        background.polygons.iter().flat_map(|rings| shapes::with_holes(rings)).collect();
    let geometries = [
        (!polygons.is_empty()).then(|| one_or_many("Polygon", &polygons)),
        (!lines.is_empty()).then(|| one_or_many("LineString", lines)),
        (!points.is_empty()).then(|| one_or_many("Point", points)),
    ];
    let properties = json!({"routecover_name": name, "routecover_layer": index});
    let geometries = geometries.into_iter().flatten();
    geometries.map(|geometry| feature("background", properties.clone(), geometry)).collect()
}
