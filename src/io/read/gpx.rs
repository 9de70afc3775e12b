//! GPX: routes and tracks are lines, and waypoints are points. Each route and each track is a folder.

use std::mem::take;

use super::Input;
use super::xml::{Element, coordinate, walk};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Geometry, Layer, Place};
use crate::io::text::counted;

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let mut layer = Layer::metric("line");
    let mut feature = Feature::default();
    let mut line = Vec::new();
    let mut shaping = Vec::new();
    let mut breaks = 0;
    let mut strange = None;
    let mut lines = 0;
    let mut geometry = Geometry::default();
    let mut elevation = f64::NAN;
    walk(input.text, |element, around| {
        let inside = |name: &str| around.iter().any(|outer| outer.name == name);
        match (element.name.as_str(), around.len()) {
            // Garmin keeps the way to the next route point inside the one before it.
            ("rpt", _) if inside("rtept") => shaping.push(position(element, f64::NAN)?),
            ("ele", _) if inside("rtept") || inside("trkpt") => {
                elevation = element.text.trim().parse().unwrap_or(f64::NAN)
            }
            ("rtept" | "trkpt", _) => {
                line.push(position(element, std::mem::replace(&mut elevation, f64::NAN))?);
                line.append(&mut shaping);
            }
            ("trkseg", _) => {
                breaks += usize::from(!geometry.heights.is_empty() && !line.is_empty());
                geometry.add_line(&take(&mut line));
            }
            ("wpt", 1) => {
                let ele = layer.columns.iter().position(|name| name == "ele");
                let ele = ele.and_then(|column| feature.text(column)?.parse().ok());
                let added = position(element, ele.unwrap_or(f64::NAN))
                    .map(|place| geometry.add_point(place));
                feature.set_parts(added.map(|()| take(&mut geometry)));
                feature.folders = vec!["waypoints".into()];
                layer.features.push(Feature { number: element.line, ..take(&mut feature) });
            }
            (tag @ ("rte" | "trk"), 1) => {
                lines += 1;
                let kind = if tag == "rte" { "route" } else { "track" };
                let name = layer.columns.iter().position(|name| name == "name");
                let name = name
                    .and_then(|name| feature.text(name))
                    .map_or(format!("{kind} {lines}"), Into::into);
                feature.folders = vec![format!("{kind}s").into(), name.into()];
                geometry.add_line(&take(&mut line));
                feature.set_parts(Ok(take(&mut geometry)));
                layer.features.push(Feature { number: element.line, ..take(&mut feature) });
            }
            (name, _) if (inside("rte") || inside("trk")) && element.attribute("lat").is_some() => {
                strange.get_or_insert((name.to_owned(), element.line));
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
    if breaks > 0 {
        layer.notes.push(format!(
            "no route runs across {} between a track's segments",
            counted(breaks, "break")
        ));
    }
    if let Some((name, line)) = strange {
        layer.hints.push(format!(
            "the positions in <{name}>, as on line {line}, are not part of the routes"
        ));
    }
    Ok(vec![layer])
}

fn position(element: &Element, elevation: f64) -> Result<Place> {
    let read = |name: &str| match element.attribute(name) {
        Some(text) => coordinate(&text),
        None => Err(Error::input(format!("the <{}> has no {name}", element.name))),
    };
    Ok([read("lon")?, read("lat")?, elevation])
}
