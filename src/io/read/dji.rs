//! DJI's missions: `waylines.wpml` has the points that are flown, and `template.kml` what was drawn.

use std::mem::take;

use super::Input;
use super::archive::Archive;
use super::kml::tuples;
use super::xml::{coordinate, walk};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Part, Point, Stated};
use crate::io::text::clip;

#[derive(Default)]
struct Mission {
    /// What it does after the last waypoint.
    finish: String,
    take_off: Option<Point>,
    is_curved: bool,
    waylines: Vec<Wayline>,
}

#[derive(Default)]
struct Wayline {
    line: usize,
    /// The kind of template, such as `waypoint` or `mapping2d`.
    template: Option<String>,
    /// Each with its index.
    points: Vec<(Option<u32>, Point)>,
}

/// One of the two files, alone.
pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    Ok(vec![parse(input.text)?.into_layer()])
}

pub(super) fn read_archive(archive: &mut Archive) -> Result<Vec<Layer>> {
    let mut member = |name: &str| {
        parse(&archive.text(name)?.unwrap_or_default()).map_err(|error| error.at(name))
    };
    let mut mission = member("waylines.wpml")?;
    mission.take_off = mission.take_off.or(member("template.kml")?.take_off);
    Ok(vec![mission.into_layer()])
}

fn parse(text: &str) -> Result<Mission> {
    let (mut mission, mut wayline) = (Mission::default(), Wayline::default());
    let (mut index, mut points) = (None, Vec::new());
    walk(text, |element, around| {
        let text = element.text.trim();
        match (element.name.as_str(), around.last().map_or("", |parent| &parent.name)) {
            ("finishAction", _) => mission.finish = text.into(),
            // This one is latitude first.
            ("takeOffRefPoint", _) => {
                if let [latitude, longitude, ..] = text.split(',').collect::<Vec<_>>()[..] {
                    let point = [coordinate(longitude)?, coordinate(latitude)?];
                    mission.take_off = Some(point).filter(|&point| point != [0.0; 2]);
                }
            }
            ("waypointTurnMode" | "globalWaypointTurnMode", _) => {
                mission.is_curved |= text == "coordinateTurn" || text.contains("WithContinuity");
            }
            ("templateType", _) => wayline.template = Some(text.into()),
            ("index", "Placemark") => index = text.parse().ok(),
            ("coordinates", "Point") => points = tuples(text)?,
            ("Placemark", _) => {
                let index = index.take();
                wayline.points.extend(points.drain(..).map(|point| (index, point)));
            }
            ("Folder" | "Document", _)
                if !wayline.points.is_empty() || wayline.template.is_some() =>
            {
                mission.waylines.push(Wayline { line: element.line, ..take(&mut wayline) });
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(mission)
}

impl Mission {
    fn into_layer(mut self) -> Layer {
        let mut layer = Layer::new("line", Stated::Degrees);
        for (count, wayline) in (1..).zip(take(&mut self.waylines)) {
            let name = format!("wayline {count}");
            let mut feature = Feature {
                number: wayline.line,
                folders: vec![name.as_str().into()],
                id: Some(name),
                ..Feature::default()
            };
            feature.set_parts(self.path(wayline).map(|line| vec![Part::Line(line)]));
            layer.features.push(feature);
        }
        match (self.take_off, self.finish == "goHome") {
            (Some(_), true) => layer.notes.push("the route starts and ends at the take-off point".into()),
            (Some(_), false) => layer.notes.push("the route starts at the take-off point".into()),
            (None, returns) => layer.hints.push(format!(
                "the mission has no take-off point, so the way to its first waypoint{} is not covered",
                if returns { ", and the return home from its last," } else { "" }
            )),
        }
        if self.is_curved {
            layer.hints.push(
                "the path is curved at its waypoints, and was taken as straight between them"
                    .into(),
            );
        }
        layer
    }

    fn path(&self, mut wayline: Wayline) -> Result<Vec<Point>> {
        if let Some(template) = wayline.template.filter(|template| template != "waypoint") {
            return Err(Error::input(format!(
                "the {:?} template holds an area, and only waylines.wpml holds the path over it; \
                 export the mission again from DJI Pilot",
                clip(&template)
            )));
        }
        if wayline.points.iter().all(|point| point.0.is_some()) {
            wayline.points.sort_by_key(|point| point.0);
        }
        let end = match self.finish.as_str() {
            "goHome" => self.take_off,
            "gotoFirstWaypoint" => wayline.points.first().map(|point| point.1),
            _ => None,
        };
        Ok(self
            .take_off
            .into_iter()
            .chain(wayline.points.iter().map(|point| point.1))
            .chain(end)
            .collect())
    }
}
