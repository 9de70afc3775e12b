//! Layers that are only drawn, under the routes of a map.

use std::path::Path;

use super::avoid::are_elsewhere;
use super::crs::Frame;
use super::layer::{Layer, Part, Point};
use super::load::{self, Parsed};
use super::loaded::Loaded;
use super::options::ReadOptions;
use super::remarks::Remarks;
use super::text::counted;
use crate::error::{Error, Result};
use crate::model::Instance;
use crate::spelling::option;

/// Streets, districts or any other shapes, to draw under the routes of a
/// [`Map`](crate::render::Map::background). They are no part of the instance.
///
/// ```
/// use routecover::io::{self, Background, ReadOptions};
/// use routecover::render::Map;
///
/// let options = ReadOptions::default().radius("1km".parse()?).candidates("20".parse()?);
/// let instance = io::read("examples/data/flight.geojson", &options)?.into_instance();
/// let flight = Background::read("examples/data/flight.geojson", &instance, &options)?;
/// let flight = flight.named("The flight");
/// assert!(Map::new(&instance).background(&flight).svg()?.contains("The flight"));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Background {
    pub(crate) name: String,
    pub(crate) is_on_earth: bool,
    pub(crate) points: Vec<Point>,
    /// On the Earth the longitudes of lines and rings run on across the antimeridian.
    pub(crate) lines: Vec<Vec<Point>>,
    pub(crate) polygons: Vec<Vec<Vec<Point>>>,
    remarks: Remarks,
}

impl Background {
    /// Reads every layer of a GIS file or a table, from its own coordinate system into that of the
    /// instance. In a plane the coordinates are taken as they are. Features that cannot be read are
    /// left out, with a hint.
    ///
    /// Of the options, only the encoding, the decimal mark, and the system of a file that states
    /// none apply.
    pub fn read(
        path: impl AsRef<Path>,
        instance: &Instance,
        options: &ReadOptions,
    ) -> Result<Self> {
        Self::new(load::open(path.as_ref(), &for_parsing(options)), instance, options)
    }

    /// Like [`read`](Self::read), from a file or from memory.
    #[cfg(feature = "gis")]
    pub fn read_data(
        data: super::Data,
        instance: &Instance,
        options: &ReadOptions,
    ) -> Result<Self> {
        Self::new(data.parse(&for_parsing(options)), instance, options)
    }

    /// Sets what the legend calls it. By default that is the file's name.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// What was left out, or looks wrong.
    pub fn hints(&self) -> &[String] {
        &self.remarks.hints
    }

    fn new(file: Result<Parsed>, instance: &Instance, options: &ReadOptions) -> Result<Self> {
        let flag = option!(background);
        let Some(routes) = instance.routes().filter(|routes| routes.network.dimension() == 2)
        else {
            let kind = if instance.routes().is_some() { "not of dimension 2" } else { "a matrix" };
            return Err(Error::input(format!(
                "the input is {kind}, to which {flag} does not apply"
            )));
        };
        let (path, content) = file?;
        let mut background = Self {
            name: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            is_on_earth: routes.network.earth().is_some(),
            ..Self::default()
        };
        let mut faults = Vec::new();
        let file = [Ok((path.clone(), content))];
        for layer in load::layers_of(file.into_iter(), flag)?.into_iter().flatten() {
            background.add_layer(layer, options, &mut faults);
        }
        let mut faults = faults.into_iter();
        if background.corners().next().is_none() {
            let nothing = || Error::input("it has nothing to draw").in_file(&path);
            return Err(faults.next().unwrap_or_else(nothing));
        }
        let is_elsewhere = are_elsewhere(background.corners(), routes);
        let hints = &mut background.remarks.hints;
        if let Some(first) = faults.next() {
            let more = (faults.len() > 0).then(|| format!(", and {} more", faults.len()));
            let more = more.unwrap_or_default();
            hints.push(format!("the background leaves out what cannot be read: {first}{more}"));
        }
        if is_elsewhere {
            hints.push(format!(
                "{}: this background is all away from the routes and the sites; check its \
                 coordinate system, and the order of its coordinates",
                path.display()
            ));
        }
        Ok(background)
    }

    fn add_layer(&mut self, mut layer: Layer, options: &ReadOptions, faults: &mut Vec<Error>) {
        if let Some(fault) = layer.fault.take() {
            return faults.push(layer.blame(fault));
        }
        // A table of attributes alone needs no coordinate system.
        let has_shapes = layer.features.iter().any(|feature| !feature.parts.is_empty());
        let frame = match self.is_on_earth && has_shapes {
            true => Frame::of_background(&layer, options, &mut self.remarks),
            false => Ok(Frame::Planar),
        };
        let frame = match frame {
            Ok(frame) => frame,
            Err(error) => return faults.push(error),
        };
        let mut drawn = 0;
        for mut feature in std::mem::take(&mut layer.features) {
            let parts = std::mem::take(&mut feature.parts);
            let fault = feature.fault.take().map(|fault| *fault);
            let is_blank = parts.is_empty();
            match fault.or_else(|| parts.iter().try_for_each(|part| self.add(part, &frame)).err()) {
                Some(fault) => faults.push(layer.blame_feature(&feature, fault)),
                None => drawn += usize::from(!is_blank),
            }
        }
        let drawn = counted(drawn, "feature");
        self.remarks.notes.push(format!("{}: {drawn} for the background", layer.title()));
        self.remarks.used_options.append(&mut layer.used_options);
    }

    fn add(&mut self, part: &Part, frame: &Frame) -> Result<()> {
        let is_on_earth = self.is_on_earth;
        let convert = |line: &Vec<Point>| -> Result<Vec<Point>> {
            let line = line.iter().map(|&point| frame.convert(point)).collect::<Result<_>>()?;
            Ok(if is_on_earth { run_on(line) } else { line })
        };
        match part {
            Part::Point(point) => self.points.push(frame.convert(*point)?),
            Part::Line(line) if line.len() > 1 => self.lines.push(convert(line)?),
            Part::Line(_) => {}
            Part::Polygon(rings) => {
                let rings = rings.iter().filter(|ring| ring.len() > 2).map(convert);
                let rings: Vec<_> = rings.collect::<Result<_>>()?;
                self.polygons.extend((!rings.is_empty()).then_some(rings));
            }
        }
        Ok(())
    }

    fn corners(&self) -> impl Iterator<Item = &Point> {
        self.lines.iter().chain(self.polygons.iter().flatten()).flatten().chain(&self.points)
    }
}

impl Loaded {
    /// Adds how a background was understood, and takes back the hints on the options that it used.
    pub(crate) fn note_background(&mut self, background: &Background) {
        let Remarks { notes, hints, used_options, .. } = &background.remarks;
        for option in used_options {
            let openings = ["has no effect", "was not used"].map(|verb| format!("{option} {verb}"));
            self.remarks.hints.retain(|hint| !openings.iter().any(|words| hint.starts_with(words)));
        }
        self.remarks.notes.extend_from_slice(notes);
        self.remarks.hints.extend_from_slice(hints);
        self.remarks.drop_repeats();
    }
}

/// Without the options that name the columns of routes and sites.
fn for_parsing(options: &ReadOptions) -> ReadOptions {
    let (encoding, decimal) = (options.encoding.clone(), options.decimal);
    ReadOptions { encoding, decimal, ..ReadOptions::default() }
}

/// Takes each step the short way round, but for one from edge to edge of the world's map.
fn run_on(mut line: Vec<Point>) -> Vec<Point> {
    let mut last = line.first().map_or(0.0, |first| first[0]);
    let mut turns = 0.0;
    for [longitude, _] in &mut line {
        let step = *longitude - std::mem::replace(&mut last, *longitude);
        if step.abs() > 180.0 && step.abs() != 360.0 {
            turns -= step.signum();
        }
        *longitude += 360.0 * turns;
    }
    line
}
