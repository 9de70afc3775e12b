//! KML: each placemark is a feature, which knows the folders that it lies in.

use std::collections::HashMap;
use std::mem::take;
use std::sync::Arc;

use super::Input;
use super::xml::{Element, coordinate, walk};
use crate::error::{Error, Result};
use crate::io::layer::{Datum, Feature, Geometry, HIDDEN, Layer, Place};
use crate::io::text::{clip, counted};

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let mut layer = Layer::metric("line");
    let (mut placemark, mut links) = (Placemark::default(), 0);
    // Where each feature starts, and the folders that have not ended by where they start.
    let (mut starts, mut folders) = (Vec::new(), HashMap::<usize, Folder>::new());
    walk(input.text, |element, around| {
        let text = element.text.trim();
        match (element.name.as_str(), around.last()) {
            ("NetworkLink", _) => links += 1,
            ("Placemark", _) => {
                let (number, id) = (element.line, element.attribute("id"));
                layer.features.push(Feature { number, id, ..take(&mut placemark).finish() });
                starts.push(element.start);
            }
            (_, Some(parent)) if around.iter().any(|outer| outer.name == "Placemark") => {
                placemark.add(element, parent);
                if let Some(column) = column_of(element, parent, around) {
                    placemark.feature.cells.push((layer.column(&column), text.into()));
                }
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
                    feature.doubt = feature.doubt.or(hidden.then_some(HIDDEN));
                }
            }
            _ => {}
        }
        Ok(())
    })?;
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

/// The attribute that an element holds the value of.
fn column_of(element: &Element, parent: &Element, around: &[Element]) -> Option<String> {
    match (parent.name.as_str(), element.name.as_str()) {
        ("Placemark", "name" | "description" | "address") => Some(element.name.clone()),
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
    mode: Option<Datum>,
    /// Whether each of its tracks leads on to the next.
    joins_tracks: bool,
    fault: Option<Error>,
}

impl Placemark {
    fn add(&mut self, element: &Element, parent: &Element) {
        let added = self.add_geometry(element, parent);
        self.fault = self.fault.take().or(added.err());
    }

    fn add_geometry(&mut self, element: &Element, parent: &Element) -> Result<()> {
        let (count, geometry) = (self.geometry.parts.len(), &mut self.geometry);
        match element.name.as_str() {
            "coordinates" => self.points.extend(tuples(&element.text)?),
            "coord" if !element.text.trim().is_empty() => {
                self.points.push(point(&element.text, element.text.split_whitespace())?);
            }
            "visibility" if parent.name == "Placemark" => {
                self.feature.doubt = is_off(&element.text).then_some(HIDDEN)
            }
            "interpolate" => self.joins_tracks = !is_off(&element.text),
            "altitudeMode" => {
                self.mode = Some(match element.text.trim() {
                    "absolute" => Datum::Sea,
                    "relativeToGround" | "relativeToSeaFloor" => Datum::Ground,
                    _ => Datum::Ignored,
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
        if geometry.parts.len() > count {
            // Tracks share the mode of their group. Without a mode, geometry lies on the ground.
            let mode = if parent.name == "MultiTrack" { self.mode } else { self.mode.take() };
            if self.feature.datum == Datum::Sea {
                self.feature.datum = mode.unwrap_or(Datum::Ignored);
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Feature {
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
    match (numbers.next(), numbers.next(), numbers.next(), numbers.next()) {
        (Some(longitude), Some(latitude), altitude, None) => {
            let altitude = altitude.and_then(|text| text.parse().ok()).unwrap_or(f64::NAN);
            Ok([coordinate(longitude)?, coordinate(latitude)?, altitude])
        }
        _ => Err(Error::input(format!(
            "{:?} is not a longitude, a latitude and perhaps an altitude",
            clip(tuple)
        ))),
    }
}
