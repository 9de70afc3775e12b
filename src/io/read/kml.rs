//! KML: each placemark is a feature, in whatever folder it lies.

use std::mem::take;

use super::xml::{Element, coordinate, walk};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Part, Point, Stated};
use crate::io::text::{clip, counted};

pub(super) fn read(text: &str) -> Result<Layer> {
    let mut layer = Layer::new("line", Stated::Degrees);
    let (mut placemark, mut links) = (Placemark::default(), 0);
    walk(text, |element, around| {
        match (element.name.as_str(), around.last()) {
            ("NetworkLink", _) => links += 1,
            ("Placemark", _) => {
                let (number, id) = (element.line, element.attribute("id"));
                layer.features.push(Feature { number, id, ..take(&mut placemark).feature });
            }
            (_, Some(parent)) if around.iter().any(|outer| outer.name == "Placemark") => {
                placemark.add_geometry(element, parent)?;
                if let Some(column) = column_of(element, parent) {
                    placemark
                        .feature
                        .cells
                        .push((layer.column(&column), element.text.trim().into()));
                }
            }
            _ => {}
        }
        Ok(())
    })?;
    if links > 0 {
        layer.notes.push(format!("skipped {} to other files", counted(links, "link")));
    }
    Ok(layer)
}

/// The attribute that an element holds the value of.
fn column_of(element: &Element, parent: &Element) -> Option<String> {
    match (parent.name.as_str(), element.name.as_str()) {
        ("Placemark", "name" | "description" | "address") => Some(element.name.clone()),
        ("Data", "value") => parent.attribute("name"),
        (_, "SimpleData") => element.attribute("name"),
        _ => None,
    }
}

#[derive(Default)]
struct Placemark {
    feature: Feature,
    /// The points and the rings of the geometry that has not ended yet.
    points: Vec<Point>,
    rings: Vec<Vec<Point>>,
}

impl Placemark {
    fn add_geometry(&mut self, element: &Element, parent: &Element) -> Result<()> {
        let parts = &mut self.feature.parts;
        match element.name.as_str() {
            "coordinates" => self.points = tuples(&element.text)?,
            "coord" if !element.text.trim().is_empty() => {
                self.points.push(point(&element.text, element.text.split_whitespace())?);
            }
            "Point" => parts.extend(self.points.drain(..).map(Part::Point)),
            "LineString" | "Track" => parts.push(Part::Line(take(&mut self.points))),
            "LinearRing" if parent.name.ends_with("BoundaryIs") => {
                self.rings.push(take(&mut self.points))
            }
            "LinearRing" => parts.push(Part::Line(take(&mut self.points))),
            "Polygon" => parts.push(Part::Polygon(take(&mut self.rings))),
            _ => {}
        }
        Ok(())
    }
}

/// Spaces separate the tuples, but people also put them beside the commas within one.
fn tuples(text: &str) -> Result<Vec<Point>> {
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    tight
        .split_whitespace()
        .map(|tuple| point(tuple, tuple.trim_end_matches(',').split(',')))
        .collect()
}

fn point<'a>(tuple: &str, mut numbers: impl Iterator<Item = &'a str>) -> Result<Point> {
    match (numbers.next(), numbers.next(), numbers.nth(1)) {
        (Some(longitude), Some(latitude), None) => {
            Ok([coordinate(longitude)?, coordinate(latitude)?])
        }
        _ => Err(Error::input(format!(
            "{:?} is not a longitude, a latitude and perhaps an altitude",
            clip(tuple)
        ))),
    }
}
