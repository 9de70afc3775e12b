//! DJI's missions: `waylines.wpml` has the points that are flown, and `template.kml` what was drawn.

use std::collections::BTreeSet;
use std::mem::take;

use super::Input;
use super::archive::Archive;
use super::kml::tuples;
use super::xml::{coordinate, walk};
use crate::error::{Error, Result};
use crate::io::layer::{Base, Feature, Geometry, Layer, Place, Point, VerticalDatum};
use crate::io::options::ReadOptions;
use crate::io::text::clip;
use crate::spelling::option;

/// A point, and the base of its height, which is NaN if it cannot be known.
type Spot = (Place, Base);

#[derive(Default)]
struct Mission {
    /// What it does after the last waypoint.
    finish: String,
    take_off: Option<Point>,
    /// Its height above the sea, which only the user can give.
    launch: Option<f64>,
    has_terrain: bool,
    is_curved: bool,
    waylines: Vec<Wayline>,
}

#[derive(Default)]
struct Wayline {
    line: usize,
    id: Option<u32>,
    /// The kind of template, such as `waypoint` or `mapping2d`.
    template: Option<String>,
    datum: Option<VerticalDatum>,
    /// Whether it follows the ground between its points.
    follows: bool,
    /// Each with its index.
    points: Vec<(Option<u32>, Place)>,
}

/// One of the two files, alone.
pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    Ok(vec![parse(input.text)?.into_layer(input.options)])
}

pub(super) fn read_archive(archive: &mut Archive, options: &ReadOptions) -> Result<Vec<Layer>> {
    let mut member = |name: &str| {
        parse(&archive.text(name)?.unwrap_or_default()).map_err(|error| error.at(name))
    };
    let mut mission = member("waylines.wpml")?;
    mission.take_off = mission.take_off.or(member("template.kml")?.take_off);
    Ok(vec![mission.into_layer(options)])
}

fn parse(text: &str) -> Result<Mission> {
    let mut mission = Mission::default();
    let mut wayline = Wayline::default();
    let mut index = None;
    let mut points = Vec::new();
    let mut height = None;
    let mut global_height = None;
    let mut uses_global = false;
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
            ("waylineId", _) => wayline.id = text.parse().ok(),
            ("templateType", _) => wayline.template = Some(text.into()),
            ("executeHeightMode", _) | ("heightMode", "waylineCoordinateSysParam") => {
                wayline.follows = text == "realTimeFollowSurface";
                wayline.datum = Some(match text {
                    "EGM96" => VerticalDatum::Sea,
                    "relativeToStartPoint" => VerticalDatum::Launch,
                    "WGS84" => VerticalDatum::Ellipsoid,
                    "aboveGroundLevel" | "realTimeFollowSurface" => VerticalDatum::Ground,
                    _ => VerticalDatum::Ignored,
                })
            }
            ("executeHeight" | "height", "Placemark") => height = text.parse().ok(),
            ("globalHeight", _) => global_height = text.parse().ok(),
            ("useGlobalHeight", _) => uses_global = text == "1",
            ("index", "Placemark") => index = text.parse().ok(),
            ("coordinates", "Point") => points = tuples(text)?,
            ("Placemark", _) => {
                let index = index.take();
                let own = height.take();
                let height = if take(&mut uses_global) { global_height } else { own };
                let place = |[x, y, _]: Place| (index, [x, y, height.unwrap_or(f64::NAN)]);
                wayline.points.extend(points.drain(..).map(place));
            }
            ("Folder" | "Document", _)
                if !wayline.points.is_empty() || wayline.template.is_some() =>
            {
                if wayline.points.iter().all(|point| point.0.is_some()) {
                    wayline.points.sort_by_key(|point| point.0);
                }
                mission.waylines.push(Wayline { line: element.line, ..take(&mut wayline) });
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(mission)
}

impl Mission {
    fn into_layer(mut self, options: &ReadOptions) -> Layer {
        (self.launch, self.has_terrain) = (options.launch_metres(), options.has_terrain());
        let mut layer = Layer::metric("line");
        layer.launch = self.take_off.zip(self.launch).map(|([x, y], height)| [x, y, height]);
        layer.used_options.push(option!(launch_elevation));
        for (count, wayline) in (1..).zip(&self.waylines) {
            let name = format!("wayline {count}");
            layer.features.push(self.feature(wayline, [&name, &name], self.path(wayline)));
        }
        let transits = self.transits();
        if !transits.is_empty() {
            layer.notes.push(
                "the waylines may be flown one after the other or each alone, and both are covered"
                    .into(),
            );
        }
        layer.features.extend(transits.into_iter().filter_map(|ends| self.transit(ends)));
        match (self.take_off, self.finish == "goHome") {
            (Some(_), true) => layer.notes.push("the route starts and ends at the take-off point".into()),
            (Some(_), false) => layer.notes.push("the route starts at the take-off point".into()),
            (None, returns) => layer.hints.push(format!(
                "the mission has no take-off point, so the way to its first waypoint{} is not covered",
                if returns { ", and the return home from its last," } else { "" }
            )),
        }
        if self.has_terrain
            && self.launch.is_none()
            && self.take_off.is_some()
            && options.needs_altitudes()
        {
            layer.notes.push("the take-off point is on the terrain's ground".into());
        }
        if self.is_curved {
            layer.hints.push(
                "the path is curved at its waypoints, and was taken as straight between them"
                    .into(),
            );
        }
        layer
    }

    fn path(&self, wayline: &Wayline) -> Result<Vec<Spot>> {
        if let Some(template) = wayline.area_template() {
            return Err(Error::input(format!(
                "the {:?} template holds an area, and only waylines.wpml holds the path over it; \
                 export the mission again from DJI Pilot",
                clip(template)
            )));
        }
        let take_off = self.take_off.map(|[x, y]| self.above_launch([x, y, 0.0]));
        let spots = wayline.points.iter().map(|point| self.spot(wayline, point.1));
        let end = match self.finish.as_str() {
            "goHome" => take_off,
            "gotoFirstWaypoint" => spots.clone().next(),
            _ => None,
        };
        Ok(take_off.into_iter().chain(spots).chain(end).collect())
    }

    /// A point of a wayline.
    fn spot(&self, wayline: &Wayline, place @ [x, y, _]: Place) -> Spot {
        match wayline.datum {
            Some(VerticalDatum::Sea) => (place, Base::Sea),
            Some(VerticalDatum::Launch) => self.above_launch(place),
            Some(VerticalDatum::Ground) if self.has_terrain => {
                (place, if wayline.follows { Base::Followed } else { Base::Ground })
            }
            _ => ([x, y, f64::NAN], Base::Sea),
        }
    }

    fn above_launch(&self, [x, y, height]: Place) -> Spot {
        match (self.launch, self.take_off.filter(|_| self.has_terrain)) {
            (None, Some(take_off)) => ([x, y, height], Base::GroundAt(take_off)),
            (launch, _) => ([x, y, height + launch.unwrap_or(f64::NAN)], Base::Sea),
        }
    }

    /// A line with its name and its folder. Its datum is that of a wayline, if that cannot be converted.
    fn feature(
        &self,
        wayline: &Wayline,
        [name, folder]: [&str; 2],
        line: Result<Vec<Spot>>,
    ) -> Feature {
        let is_converted = !self.spot(wayline, [0.0; 3]).0[2].is_nan();
        let mut feature = Feature {
            number: wayline.line,
            folders: vec![folder.into()],
            id: Some(name.into()),
            bases: line.iter().flatten().map(|spot| spot.1).collect(),
            ..Feature::default()
        };
        if !is_converted {
            feature.datum = wayline.datum.unwrap_or(VerticalDatum::Ignored);
        }
        feature.set_parts(line.map(|line| {
            let mut geometry = Geometry::default();
            geometry.add_line(&line.iter().map(|spot| spot.0).collect::<Vec<_>>());
            geometry
        }));
        feature
    }

    /// The pairs of waylines that follow one another, in the file or by their ids.
    fn transits(&self) -> BTreeSet<[usize; 2]> {
        let has_path = |&at: &usize| {
            self.waylines[at].area_template().is_none() && !self.waylines[at].points.is_empty()
        };
        let in_file: Vec<usize> = (0..self.waylines.len()).filter(has_path).collect();
        let mut by_id = in_file.clone();
        by_id.sort_by_key(|&at| self.waylines[at].id);
        let mut pairs = BTreeSet::new();
        for mut order in [in_file, by_id] {
            if self.finish == "gotoFirstWaypoint" && order.len() > 1 {
                order.push(order[0]);
            }
            pairs.extend(order.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        pairs
    }

    /// The leg from the end of one wayline to the start of another.
    fn transit(&self, [from, to]: [usize; 2]) -> Option<Feature> {
        let name = format!("wayline {} to {}", from + 1, to + 1);
        let [from, to] = [&self.waylines[from], &self.waylines[to]];
        let line =
            vec![self.spot(from, from.points.last()?.1), self.spot(to, to.points.first()?.1)];
        Some(self.feature(to, [&name, "transits"], Ok(line)))
    }
}

impl Wayline {
    /// The kind of template, if it has an area in place of waypoints.
    fn area_template(&self) -> Option<&str> {
        self.template.as_deref().filter(|&template| template != "waypoint")
    }
}
