//! GPX: routes and tracks are lines, and waypoints are points.

use std::mem::take;

use super::xml::{Element, coordinate, walk};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Part, Point, Stated};

pub(super) fn read(text: &str) -> Result<Layer> {
    let mut layer = Layer::new("line", Stated::Degrees);
    let (mut feature, mut line) = (Feature::default(), Vec::new());
    walk(text, |element, around| {
        let inside = |name: &str| around.iter().any(|outer| outer.name == name);
        match (element.name.as_str(), around.len()) {
            ("rtept" | "trkpt", _) => line.push(position(element)?),
            ("trkseg", _) => feature.parts.push(Part::Line(take(&mut line))),
            ("wpt" | "rte" | "trk", 1) => {
                let is_point = element.name == "wpt";
                feature.parts.push(if is_point {
                    Part::Point(position(element)?)
                } else {
                    Part::Line(take(&mut line))
                });
                layer.features.push(Feature { number: element.line, ..take(&mut feature) });
            }
            _ if element.text.trim().is_empty()
                || ["rtept", "trkpt", "link"].into_iter().any(inside) => {}
            (name, _) if ["wpt", "rte", "trk"].into_iter().any(inside) => {
                feature.cells.push((layer.column(name), element.text.trim().into()));
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(layer)
}

fn position(element: &Element) -> Result<Point> {
    let read = |name: &str| match element.attribute(name) {
        Some(text) => coordinate(&text),
        None => Err(Error::input(format!("the <{}> has no {name}", element.name))),
    };
    Ok([read("lon")?, read("lat")?])
}
