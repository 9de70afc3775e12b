//! KML: each placemark is a feature, which knows the folders that it lies in.

mod html;
mod schema;

use std::collections::HashMap;
use std::mem::take;
use std::sync::Arc;

use self::schema::Schemas;
use super::Input;
use super::xml::{Element, coordinate, walk};
use crate::error::{Error, Result};
use crate::io::layer::{Base, Feature, Geometry, HIDDEN, Layer, Place, VerticalDatum};
use crate::io::text::{clip, counted};

const GEOMETRIES: [&str; 7] =
    ["Point", "LineString", "LinearRing", "Polygon", "Track", "MultiTrack", "MultiGeometry"];

/// What these hold is no placemark's geometry: a camera's place, a change to another file, or data.
const NO_GEOMETRY_WITHIN: [&str; 5] =
    ["PhotoOverlay", "Update", "ExtendedData", "description", "Metadata"];

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let mut layer = Layer::metric("line");
    let schemas = Schemas::declared_in(input.text)?;
    let mut placemark = Placemark::default();
    let mut links = 0;
    // Where each feature starts, and the folders that have not ended by where they start.
    let mut starts = Vec::new();
    let mut folders = HashMap::<usize, Folder>::new();
    // The attributes in descriptions, each with the index of its feature.
    let mut described = Vec::new();
    walk(input.text, |element, around| {
        let text = element.text.trim();
        let may_be_geometry =
            || !around.iter().any(|outer| NO_GEOMETRY_WITHIN.contains(&outer.name.as_str()));
        match (element.name.as_str(), around.last()) {
            ("NetworkLink", _) => links += 1,
            (_, Some(parent)) if around.iter().any(|outer| schemas.is_placemark(outer)) => {
                if may_be_geometry() {
                    placemark.add(element, parent, schemas.is_placemark(parent));
                }
                if let Some(column) = column_of(element, parent, around, &schemas) {
                    placemark.feature.cells.push((layer.column(&column), text.into()));
                }
                if element.name == "description" {
                    let found = attributes_in(element, input.text).into_iter();
                    described.extend(found.map(|attribute| (layer.features.len(), attribute)));
                }
            }
            _ if schemas.is_placemark(element) => {
                let number = element.line;
                let id = element.attribute("id");
                layer.features.push(Feature { number, id, ..take(&mut placemark).finish() });
                starts.push(element.start);
            }
            ("coordinates" | "coord", _) if around.iter().any(is_geometry) && may_be_geometry() => {
                let mut stray = Feature { number: element.line, ..Feature::default() };
                stray.refuse(outside_placemark(around));
                layer.features.push(stray);
                starts.push(element.start);
            }
            ("name", Some(parent)) => {
                folders.entry(parent.start).or_default().name = Some(text.into())
            }
            ("visibility", Some(parent)) => {
                folders.entry(parent.start).or_default().hidden = is_off(text)
            }
            (tag @ ("Folder" | "Document"), _) => {
                let Folder { name, hidden } = folders.remove(&element.start).unwrap_or_default();
                let is_whole_file = tag == "Document" && around.len() <= 1;
                for feature in
                    &mut layer.features[starts.partition_point(|&start| start < element.start)..]
                {
                    feature.folders.splice(..0, name.clone().filter(|_| !is_whole_file));
                    feature.warning = feature.warning.take().or(hidden.then(|| HIDDEN.into()));
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    add_described(&mut layer, described);
    if links > 0 {
        layer.notes.push(format!("skipped {} to other files", counted(links, "link")));
    }
    Ok(vec![layer])
}

#[derive(Default)]
struct Folder {
    name: Option<Arc<str>>,
    hidden: bool,
}

fn is_off(text: &str) -> bool {
    matches!(text.trim(), "0" | "false")
}

fn is_geometry(element: &Element) -> bool {
    GEOMETRIES.contains(&element.name.as_str())
}

fn outside_placemark(around: &[Element]) -> Error {
    let holder = around.iter().take_while(|outer| !is_geometry(outer)).last();
    Error::input(format!(
        "this geometry is in <{}>, which is no Placemark, and which no Schema declares as one",
        clip(holder.map_or("", |holder| &holder.name))
    ))
}

/// The attributes in a description, whose HTML is its text or else its own elements.
fn attributes_in(description: &Element, file: &str) -> Vec<(String, String)> {
    let found = html::attributes(&description.text);
    if !found.is_empty() {
        return found;
    }
    html::attributes(file.get(description.start..description.end).unwrap_or_default())
}

/// Gives features the attributes of their descriptions, unless they have a cell of that name in any case.
fn add_described(layer: &mut Layer, described: Vec<(usize, (String, String))>) {
    let folded = layer.columns.iter().map(|name| name.to_lowercase());
    let mut columns: HashMap<String, usize> = folded.zip(0..).collect();
    let mut is_used = false;
    for (index, (name, value)) in described {
        let column = *columns.entry(name.to_lowercase()).or_insert_with(|| layer.column(&name));
        let feature = layer.features.get_mut(index);
        if let Some(feature) = feature.filter(|feature| feature.value(column).is_none()) {
            feature.cells.push((column, value.into()));
            is_used = true;
        }
    }
    if is_used {
        layer.notes.push("read attributes from the tables in the descriptions".into());
    }
}

/// The attribute that an element holds the value of.
fn column_of(
    element: &Element,
    parent: &Element,
    around: &[Element],
    schemas: &Schemas,
) -> Option<String> {
    let is_field = |name: &str| {
        matches!(name, "name" | "description" | "address") || schemas.fields.contains(name)
    };
    match (parent.name.as_str(), element.name.as_str()) {
        (_, name) if schemas.is_placemark(parent) && is_field(name) => Some(name.to_owned()),
        ("Data", "value") => parent.attribute("name"),
        (_, "SimpleData" | "Data") if !element.text.trim().is_empty() => element.attribute("name"),
        (_, "SimpleData") => element.attribute("name"),
        ("Data" | "SimpleArrayData", _) => None,
        // Data in a namespace of its author's own.
        (_, name) => {
            let is_data = around.iter().any(|outer| outer.name == "ExtendedData");
            (is_data && !element.text.trim().is_empty()).then(|| name.to_owned())
        }
    }
}

#[derive(Default)]
struct Placemark {
    feature: Feature,
    geometry: Geometry,
    /// The points, the rings and the altitude mode of the geometry that has not ended yet.
    points: Vec<Place>,
    rings: Vec<Vec<Place>>,
    mode: Option<VerticalDatum>,
    /// Whether each of its tracks leads on to the next.
    joins_tracks: bool,
    fault: Option<Error>,
}

impl Placemark {
    /// `is_own` says that the parent is the placemark itself.
    fn add(&mut self, element: &Element, parent: &Element, is_own: bool) {
        let added = self.add_geometry(element, parent, is_own);
        self.fault = self.fault.take().or(added.err());
    }

    fn add_geometry(&mut self, element: &Element, parent: &Element, is_own: bool) -> Result<()> {
        let count = self.geometry.parts.len();
        let geometry = &mut self.geometry;
        match element.name.as_str() {
            "coordinates" => self.points.extend(tuples(&element.text)?),
            "coord" if !element.text.trim().is_empty() => {
                self.points.push(point(&element.text, element.text.split_whitespace())?);
            }
            "visibility" if is_own => {
                self.feature.warning = is_off(&element.text).then(|| HIDDEN.into())
            }
            "interpolate" => self.joins_tracks = !is_off(&element.text),
            // A view, a region and a model each have a mode of their own.
            "altitudeMode" if is_own || is_geometry(parent) => {
                self.mode = Some(match element.text.trim() {
                    "absolute" => VerticalDatum::Sea,
                    "relativeToGround" | "relativeToSeaFloor" => VerticalDatum::Ground,
                    _ => VerticalDatum::Ignored,
                })
            }
            "Point" => self.points.drain(..).for_each(|place| geometry.add_point(place)),
            "Track" if self.joins_tracks && parent.name == "MultiTrack" => {}
            "MultiTrack" if !self.joins_tracks => {}
            "LineString" | "Track" | "MultiTrack" => geometry.add_line(&take(&mut self.points)),
            "LinearRing" if parent.name.ends_with("BoundaryIs") => {
                self.rings.push(take(&mut self.points))
            }
            "LinearRing" => {
                // A ring is closed whether or not it repeats its first point.
                self.points.extend(self.points.first().copied());
                geometry.add_line(&take(&mut self.points));
            }
            "Polygon" => geometry.add_polygon(&take(&mut self.rings)),
            _ => {}
        }
        // Without a mode, geometry lies on the ground.
        if geometry.parts.len() > count {
            let mode = self.mode.unwrap_or(VerticalDatum::Ignored);
            if mode != VerticalDatum::Sea && self.feature.datum != VerticalDatum::Ignored {
                self.feature.datum = mode;
            }
            let base = if mode == VerticalDatum::Ground { Base::Ground } else { Base::Sea };
            self.feature.bases.resize(geometry.heights.len(), base);
        }
        // Tracks share the mode of their group, and rings that of their polygon.
        let is_part = parent.name == "MultiTrack" || parent.name.ends_with("BoundaryIs");
        if is_geometry(element) && !is_part {
            self.mode = None;
        }
        Ok(())
    }

    fn finish(mut self) -> Feature {
        if self.feature.datum != VerticalDatum::Ground {
            self.feature.bases = Vec::new();
        }
        self.feature.set_parts(self.fault.map_or(Ok(self.geometry), Err));
        self.feature
    }
}

/// Spaces separate the tuples, but people also put them beside the commas within one.
pub(super) fn tuples(text: &str) -> Result<Vec<Place>> {
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    tight
        .split_whitespace()
        .map(|tuple| point(tuple, tuple.trim_end_matches(',').split(',')))
        .collect()
}

fn point<'a>(tuple: &str, mut numbers: impl Iterator<Item = &'a str>) -> Result<Place> {
    let first_four: [Option<&str>; 4] = std::array::from_fn(|_| numbers.next());
    match first_four {
        [Some(longitude), Some(latitude), altitude, None] => {
            let altitude = altitude.and_then(|text| text.parse().ok()).unwrap_or(f64::NAN);
            Ok([coordinate(longitude)?, coordinate(latitude)?, altitude])
        }
        _ => Err(Error::input(format!(
            "{:?} is not a longitude, a latitude and perhaps an altitude",
            clip(tuple)
        ))),
    }
}
