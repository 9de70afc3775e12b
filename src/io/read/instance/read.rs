//! Reading instance JSON in one pass, with no tree of values in between.

use std::collections::HashSet;
use std::fmt;

use serde::Deserialize;
use serde::de::{DeserializeSeed, Deserializer, SeqAccess, Visitor};

use super::site::{Column, Record};
use super::{FORMAT, GlideRecord, VERSION, WindRecord, ZoneRecord, version_of};
use crate::error::{Error, Result};
use crate::io::read::json;
use crate::io::text::clip;
use crate::model::{Demand, Earth, Instance, Lists, Network, SetCover, Site};
use crate::spelling::option;

/// Reads instance JSON. One whose glide is over terrain is an error, for the terrain is not in it: give that and the
/// text to [`read_bytes`](crate::io::read_bytes).
///
/// ```
/// let instance = routecover::io::parse_instance(
///     r#"{"format": "routecover-instance", "version": 1,
///         "vertices": [[0, 0], [4, 0]], "edges": [[0, 1]],
///         "sites": [{"id": "depot", "center": [2, 1], "radius": 2.5, "cost": 3}]}"#,
/// )?;
/// assert_eq!(instance.costs().collect::<Vec<_>>(), [3.0]);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn parse_instance(text: &str) -> Result<Instance> {
    parse_given_terrain(text, false)
}

/// If `is_terrain_given`, the caller must put the glide over it.
pub(super) fn parse_given_terrain(text: &str, is_terrain_given: bool) -> Result<Instance> {
    let text = text.trim_start_matches('\u{feff}');
    let document = serde_json::from_str::<Document>(text).or_else(|error| {
        // A newer version has keys that this one lacks, and that is the cause to name.
        match serde_json::from_str(text) {
            Ok(Preamble { format, version }) => check_header(&format, version)?,
            // Broken JSON may not have been meant as an instance, so its keys are not to blame.
            Err(broken) if !broken.is_data() && error.is_data() => {
                return Err(json::explain(text, &broken));
            }
            Err(_) => {}
        }
        Err(json::explain(text, &error))
    })?;
    check_header(&document.format, document.version)?;
    let version = document.version;
    if version < 3 && document.has_region() {
        return Err(Error::input("the keys \"areas\" and \"buffers\" need \"version\": 3"));
    }
    let glide = document.glide.as_ref();
    if version < 4 && (document.zones.is_some() || glide.is_some_and(GlideRecord::needs_version_4))
    {
        return Err(Error::input(
            "the keys \"zones\", \"clearance\" and \"terrain\" need \"version\": 4",
        ));
    }
    if glide.is_some_and(|glide| glide.terrain) && !is_terrain_given {
        return Err(Error::input(format!(
            "its glide is over terrain, which an instance does not hold; give that again with {}",
            option!(terrain)
        )));
    }
    let instance =
        if document.rows.is_some() { document.into_matrix() } else { document.into_routes() }?;
    if version_of(&instance) > version {
        return Err(Error::input(
            "winds, a glide, altitudes, elevations, weights, areas and unlimited reaches need \"version\": 2",
        ));
    }
    Ok(instance)
}

#[derive(Deserialize)]
struct Preamble {
    format: String,
    version: u64,
}

fn check_header(format: &str, version: u64) -> Result<()> {
    let cause = match version {
        _ if format != FORMAT => format!("the format is {:?}, not {FORMAT:?}", clip(format)),
        1..=VERSION => return Ok(()),
        0 => "there is no version 0 of the format".into(),
        _ => format!(
            "version {version} of the format is newer than this release, which reads up to version \
             {VERSION}; update routecover"
        ),
    };
    Err(Error::input(cause))
}

#[derive(Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an object with format, version, vertices, edges and sites"
)]
struct Document {
    format: String,
    version: u64,
    earth: Option<Surface>,
    vertices: Option<Vertices>,
    edges: Option<Vec<Edge>>,
    route_names: Option<Vec<String>>,
    edge_routes: Option<Vec<usize>>,
    altitudes: Option<Vec<f64>>,
    weights: Option<Vec<f64>>,
    areas: Option<Vec<Vec<usize>>>,
    buffers: Option<Vec<f64>>,
    airspeed: Option<f64>,
    winds: Option<Vec<WindRecord>>,
    glide: Option<GlideRecord>,
    zones: Option<Vec<ZoneRecord<'static>>>,
    rows: Option<Vec<Vec<usize>>>,
    sites: SiteList,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Surface {
    Wgs84,
    Sphere,
}

#[derive(Deserialize)]
#[serde(expecting = "an edge: two vertex indices")]
struct Edge(usize, usize);

impl Document {
    fn has_region(&self) -> bool {
        self.areas.is_some() || self.buffers.is_some()
    }

    fn into_routes(self) -> Result<Instance> {
        let missing = |key: &str| Error::input(format!("missing key `{key}`"));
        let vertices = self.vertices.ok_or_else(|| missing("vertices"))?.0;
        let edges = self.edges.ok_or_else(|| missing("edges"))?.into_iter().map(|e| [e.0, e.1]);
        let mut network = match self.earth {
            None => Network::new(vertices.iter(), edges),
            Some(Surface::Wgs84) => Network::on_earth(Earth::Wgs84, vertices.iter(), edges),
            Some(Surface::Sphere) => Network::on_earth(Earth::Sphere, vertices.iter(), edges),
        }?;
        drop(vertices);
        match (self.route_names, self.edge_routes) {
            (Some(names), Some(routes)) => network = network.with_routes(names, &routes)?,
            (Some(_), None) => return Err(missing("edge_routes")),
            (None, Some(_)) => return Err(missing("route_names")),
            (None, None) => {}
        }
        if let Some(column) = self.sites.columns.first() {
            return Err(at_site("it has no \"center\" and no \"radius\"", &column.id));
        }
        network = self.altitudes.into_iter().try_fold(network, Network::with_altitudes)?;
        network = self.weights.into_iter().try_fold(network, Network::with_weights)?;
        network = self.areas.into_iter().try_fold(network, Network::with_areas)?;
        network = self.buffers.into_iter().try_fold(network, Network::with_buffers)?;
        let mut instance =
            self.sites.fault.map_or_else(|| Instance::new(network, self.sites.placed), Err)?;
        if let Some(glide) = self.glide {
            instance = instance.with_glide(glide.into_glide()?)?;
        }
        let instance = match (self.airspeed, self.winds) {
            (Some(airspeed), Some(winds)) => {
                let winds: Result<Vec<_>> = winds.into_iter().map(WindRecord::into_wind).collect();
                instance.with_winds(airspeed, winds?)
            }
            (Some(_), None) => Err(missing("winds")),
            (None, Some(_)) => Err(missing("airspeed")),
            (None, None) => Ok(instance),
        }?;
        let zones = self.zones.into_iter().flatten().map(ZoneRecord::into_zone);
        let zones = zones.collect::<Result<Vec<_>>>()?;
        if zones.is_empty() { Ok(instance) } else { instance.with_zones(zones) }
    }

    fn into_matrix(self) -> Result<Instance> {
        let has_region = self.has_region();
        let SiteList { placed, columns, fault } = self.sites;
        let named = self.route_names.is_some() || self.edge_routes.is_some();
        let routes = self.vertices.is_some() || self.edges.is_some() || self.earth.is_some();
        let flown = self.airspeed.is_some() || self.winds.is_some() || self.glide.is_some();
        if named
            || routes
            || flown
            || has_region
            || self.zones.is_some()
            || self.altitudes.or(self.weights).is_some()
            || !placed.is_empty()
            || fault.is_some()
        {
            return Err(Error::input(
                "an instance with \"rows\" is a plain matrix: it has no routes, and its sites have \
                 only an id, a cost and \"required\"",
            ));
        }
        let mut seen = HashSet::new();
        if let Some(column) = columns.iter().find(|column| !seen.insert(&column.id)) {
            return Err(at_site("two sites have this id; ids must differ", &column.id));
        }
        let costs = columns.iter().map(|column| column.cost);
        let problem = SetCover::new(self.rows.unwrap_or_default(), costs)?;
        let (ids, required) = columns.into_iter().map(|c| (c.id, c.required)).unzip();
        Ok(Instance { demand: Demand::Matrix { problem, ids, required } })
    }
}

fn at_site(cause: &str, id: &str) -> Error {
    Error::input(cause).at(format_args!("site {id:?}"))
}

/// The sites, each validated as it is read.
#[derive(Default)]
struct SiteList {
    placed: Vec<Site>,
    columns: Vec<Column>,
    /// The first invalid site. It waits here because serde's errors cannot carry its place.
    fault: Option<Error>,
}

impl<'de> Deserialize<'de> for SiteList {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for SiteList {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array of sites")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut records: A) -> Result<Self, A::Error> {
        while let Some(record) = records.next_element::<Record>()? {
            let number = self.placed.len() + self.columns.len() + 1;
            if record.is_column() {
                self.columns.push(record.into_column(number));
            } else if self.fault.is_none() {
                self.fault = record.into_site(number).map(|site| self.placed.push(site)).err();
            }
        }
        Ok(self)
    }
}

/// All vertices in one allocation.
#[derive(Default)]
struct Vertices(Lists<f64>);

impl<'de> Deserialize<'de> for Vertices {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for Vertices {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array of vertices")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut vertices: A) -> Result<Self, A::Error> {
        let mut vertex = Vec::new();
        while vertices.next_element_seed(Coordinates(&mut vertex))?.is_some() {
            self.0.push(vertex.drain(..));
        }
        Ok(self)
    }
}

/// Appends one vertex's coordinates to a buffer.
struct Coordinates<'a>(&'a mut Vec<f64>);

impl<'de> DeserializeSeed<'de> for Coordinates<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Coordinates<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a vertex: an array of coordinates")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut coordinates: A) -> Result<(), A::Error> {
        while let Some(coordinate) = coordinates.next_element()? {
            self.0.push(coordinate);
        }
        Ok(())
    }
}
