//! Features as every GIS reader hands them over: as the file has them, not yet routes or sites.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use serde_json::Value;

use super::quantity::number::Mark;
use super::text::trim;
use crate::error::{Error, Result};
use crate::spelling::Mention;

/// The warning for a feature that the program which saved it does not show.
#[cfg(feature = "gis")]
pub(super) const HIDDEN: &str =
    "hidden in the file, by a filter or a switch, and read all the same";

/// Longitude and latitude, or easting and northing.
pub(super) type Point = [f64; 2];

/// A point and its third coordinate, which is NaN if it has none.
pub(super) type Place = [f64; 3];

/// What third coordinates are measured from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "gis"), allow(dead_code))]
pub(super) enum VerticalDatum {
    /// The sea, or whatever the file's system has for it.
    #[default]
    Sea,
    Launch,
    Ground,
    Ellipsoid,
    /// Nothing: the format says to ignore them.
    Ignored,
}

/// What one point's height counts from, where terrain is to tell the ground.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "gis"), allow(dead_code))]
pub(super) enum Base {
    #[default]
    Sea,
    /// The ground under it.
    Ground,
    /// The ground under it, which the leg to it follows.
    Followed,
    /// The ground at the launch point.
    GroundAt(Point),
}

/// Parts, and the third coordinate of each of their points in order.
#[derive(Default)]
pub(super) struct Geometry {
    pub(super) parts: Vec<Part>,
    pub(super) heights: Vec<f64>,
}

impl From<Vec<Part>> for Geometry {
    fn from(parts: Vec<Part>) -> Self {
        Self { parts, heights: Vec::new() }
    }
}

impl Geometry {
    pub(super) fn add_point(&mut self, [x, y, z]: Place) {
        self.heights.push(z);
        self.parts.push(Part::Point([x, y]));
    }

    pub(super) fn add_line(&mut self, places: &[Place]) {
        let line = self.flatten(places);
        self.parts.push(Part::Line(line));
    }

    pub(super) fn add_polygon(&mut self, rings: &[Vec<Place>]) {
        let rings = rings.iter().map(|ring| self.flatten(ring)).collect();
        self.parts.push(Part::Polygon(rings));
    }

    fn flatten(&mut self, places: &[Place]) -> Vec<Point> {
        self.heights.extend(places.iter().map(|place| place[2]));
        places.iter().map(|&[x, y, _]| [x, y]).collect()
    }
}

/// A feature's attributes, each with the index of its column.
pub(super) type Cells = Vec<(usize, Value)>;

/// One piece of a feature's geometry.
#[derive(Clone, Debug)]
pub(super) enum Part {
    Point(Point),
    Line(Vec<Point>),
    /// Outer rings and holes alike.
    Polygon(Vec<Vec<Point>>),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Feature {
    /// Its line, row or position in the file, counted from 1.
    pub(super) number: usize,
    /// The id that the format keeps apart from the attributes, if any.
    pub(super) id: Option<String>,
    pub(super) parts: Vec<Part>,
    /// The third coordinate of each point of its parts, or nothing if none has one.
    pub(super) heights: Vec<f64>,
    pub(super) datum: VerticalDatum,
    /// The base of each of those heights, or nothing if the datum is that of all.
    pub(super) bases: Vec<Base>,
    pub(super) cells: Cells,
    /// Its cells as the file has them, if objects among them were unfolded.
    pub(super) written: Option<Box<[(usize, Value)]>>,
    /// The folders that it lies in, from the outermost in.
    pub(super) folders: Vec<Arc<str>>,
    /// Why it could not be read. That matters only if it is wanted.
    pub(super) fault: Option<Box<Error>>,
    /// Whether its cells are not in their columns, so that no filter can judge it.
    pub(super) slipped: bool,
    /// What the user should know if it is used. It follows "3 of the sites are".
    pub(super) warning: Option<Arc<str>>,
    /// Whether a filter removed it. A site that is removed can still be the end of a route.
    pub(super) removed: bool,
}

/// What a file says about its coordinates.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "gis"), allow(dead_code))]
pub(super) enum Stated {
    /// A code, WKT or a PROJ string.
    Crs(String),
    /// The format or the column names imply longitude and latitude.
    Degrees,
    /// Nothing, in a WKT column, where longitude and latitude are the custom.
    Wkt,
    /// Nothing, in columns x and y.
    Axes,
    #[default]
    Nothing,
}

/// Features that share their columns and their coordinate system.
#[derive(Clone, Debug, Default)]
pub(super) struct Layer {
    pub(super) file: PathBuf,
    /// Its name, in a format that can hold several layers.
    pub(super) name: Option<String>,
    /// What the features' numbers count, such as "line".
    pub(super) counts: &'static str,
    pub(super) stated: Stated,
    /// Whether the format fixes the unit of heights.
    pub(super) in_metres: bool,
    /// Whether its points are places in the air, whose altitudes say nothing of the ground.
    pub(super) is_aloft: bool,
    /// Whether its format is one of airspace. Features of one number are then the volumes of one zone.
    pub(super) holds_zones: bool,
    /// A mission's launch point, if it has a height above the sea from which altitudes count.
    pub(super) launch: Option<Place>,
    pub(super) columns: Vec<String>,
    /// How many of the last columns were unfolded from objects.
    pub(super) unfolded: usize,
    /// The units that a row under the header gives, each with its column.
    pub(super) units: Vec<(usize, String)>,
    pub(super) features: Vec<Feature>,
    /// The columns that name a route's two ends by their sites, in a table without coordinates.
    pub(super) ends: Option<[usize; 2]>,
    /// The decimal mark to go by if no cell shows one.
    pub(super) mark: Option<Mark>,
    pub(super) notes: Vec<String>,
    pub(super) hints: Vec<String>,
    /// The options that only some files call for, and that were used on this one.
    pub(super) used_options: Vec<Mention>,
    /// Why it could not be read. That matters only if it may be the layer that is wanted.
    pub(super) fault: Option<Error>,
    column_indices: HashMap<String, usize>,
}

impl Layer {
    pub(super) fn new(counts: &'static str, stated: Stated) -> Self {
        Self { counts, stated, ..Self::default() }
    }

    /// For a format of longitudes, latitudes and metres.
    #[cfg(feature = "gis")]
    pub(super) fn metric(counts: &'static str) -> Self {
        Self { in_metres: true, ..Self::new(counts, Stated::Degrees) }
    }

    /// The index of the column with this name, which is added if it is new.
    pub(super) fn column(&mut self, name: &str) -> usize {
        self.column_indices.get(name).copied().unwrap_or_else(|| {
            self.column_indices.insert(name.to_owned(), self.columns.len());
            self.columns.push(name.to_owned());
            self.columns.len() - 1
        })
    }

    /// The columns that the file has.
    pub(super) fn written_columns(&self) -> &[String] {
        &self.columns[..self.columns.len() - self.unfolded]
    }

    pub(super) fn is_unfolded(&self, column: usize) -> bool {
        column >= self.written_columns().len()
    }

    /// A column's name, with its unit in brackets if a row under the header gives one.
    pub(super) fn name_with_unit(&self, column: usize) -> String {
        let name = &self.columns[column];
        match self.units.iter().find(|unit| unit.0 == column && unit.1 != "-") {
            Some((_, unit)) if !name.contains(['(', '[']) => format!("{name} ({unit})"),
            _ => name.clone(),
        }
    }

    /// The file and layer, as notes name them.
    pub(super) fn title(&self) -> String {
        match &self.name {
            Some(name) => format!("{}, layer {name:?}", self.file.display()),
            None => self.file.display().to_string(),
        }
    }

    pub(super) fn place(&self, feature: &Feature) -> String {
        format!("{} {}", self.counts, feature.number)
    }

    /// The places of the first few of these features.
    pub(super) fn places<'a>(&self, features: impl IntoIterator<Item = &'a Feature>) -> String {
        const NAMED: usize = 5;
        let mut features = features.into_iter();
        let named: Vec<String> = features.by_ref().take(NAMED).map(|f| self.place(f)).collect();
        named.join(", ") + if features.next().is_some() { ", …" } else { "" }
    }

    /// Adds the file and layer to an error.
    pub(super) fn blame(&self, error: Error) -> Error {
        match &self.name {
            Some(name) => error.at(format_args!("layer {name:?}")).in_file(&self.file),
            None => error.in_file(&self.file),
        }
    }

    /// Adds the file, layer and feature to an error.
    pub(super) fn blame_feature(&self, feature: &Feature, error: Error) -> Error {
        match &self.name {
            Some(name) => error.at(format_args!("layer {name:?}, {}", self.place(feature))),
            None => error.at(self.place(feature)),
        }
        .in_file(&self.file)
    }

    /// The decimal mark for a column: the one it shows, else the one the whole layer shows.
    pub(super) fn mark_of(&self, column: usize, given: Option<Mark>) -> Mark {
        let own = || self.features.iter().filter_map(|feature| feature.value(column)?.as_str());
        let all = self.features.iter().flat_map(|feature| &feature.cells);
        let shown = given.or_else(|| Mark::shown_by(own()));
        if shown.is_none() && !own().any(|text| text.contains(['.', ','])) {
            return Mark::Point;
        }
        let shown = shown.or_else(|| Mark::shown_by(all.filter_map(|cell| cell.1.as_str())));
        let commas = || own().any(|text| text.contains(','));
        shown.or(self.mark).unwrap_or_else(|| if commas() { Mark::Open } else { Mark::Point })
    }
}

impl Part {
    pub(super) fn points(&self) -> impl Iterator<Item = &Point> {
        let (points, rings): (&[Point], &[Vec<Point>]) = match self {
            Self::Point(point) => (std::slice::from_ref(point), &[]),
            Self::Line(points) => (points, &[]),
            Self::Polygon(rings) => (&[], rings),
        };
        points.iter().chain(rings.iter().flatten())
    }
}

impl Feature {
    /// Gives it its geometry, or the reason why it has none.
    pub(super) fn set_parts(&mut self, geometry: Result<impl Into<Geometry>>) {
        match geometry.map(Into::into) {
            Ok(Geometry { parts, heights }) => {
                let has_heights = heights.iter().any(|height| !height.is_nan());
                self.parts = parts;
                self.heights = if has_heights { heights } else { Vec::new() };
            }
            Err(error) => self.refuse(error),
        }
    }

    /// Takes its geometry away, for this reason.
    pub(super) fn refuse(&mut self, error: Error) {
        self.parts = Vec::new();
        self.heights = Vec::new();
        self.bases = Vec::new();
        self.fault = Some(error.into());
    }

    /// Each part with the third coordinates of its points, or with none.
    pub(super) fn parts_with_heights(&self) -> impl Iterator<Item = (&Part, &[f64])> {
        self.parts.iter().zip(self.by_part(&self.heights))
    }

    /// The bases of each part's points, or none.
    pub(super) fn bases_by_part(&self) -> impl Iterator<Item = &[Base]> {
        self.by_part(&self.bases)
    }

    fn by_part<'a, T>(&'a self, of_points: &'a [T]) -> impl Iterator<Item = &'a [T]> {
        self.parts.iter().scan(0, |next, part| {
            let first = std::mem::replace(next, *next + part.points().count());
            Some(of_points.get(first..*next).unwrap_or_default())
        })
    }

    /// Each of its lone points with its height, if it has one, and the base of that.
    pub(super) fn lone_points(&self) -> impl Iterator<Item = (Point, Option<f64>, Base)> {
        self.parts_with_heights().zip(self.bases_by_part()).filter_map(
            |((part, heights), bases)| {
                let Part::Point(point) = part else { return None };
                Some((*point, heights.first().copied(), bases.first().copied().unwrap_or_default()))
            },
        )
    }

    pub(super) fn has_line(&self) -> bool {
        self.lines().next().is_some()
    }

    pub(super) fn has_polygon(&self) -> bool {
        self.polygons().next().is_some()
    }

    pub(super) fn value(&self, column: usize) -> Option<&Value> {
        self.cells.iter().find(|cell| cell.0 == column).map(|cell| &cell.1)
    }

    /// A cell as text, unless it is empty.
    pub(super) fn text(&self, column: usize) -> Option<Cow<'_, str>> {
        text_of(self.value(column)?)
    }

    /// A cell as text, and the decimal mark of that text, given the column's.
    pub(super) fn numeral(&self, column: usize, mark: Mark) -> Option<(Cow<'_, str>, Mark)> {
        let value = self.value(column)?;
        Some((text_of(value)?, if value.is_number() { Mark::Point } else { mark }))
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = &[Point]> {
        self.parts.iter().filter_map(|part| match part {
            Part::Line(points) if !points.is_empty() => Some(points.as_slice()),
            _ => None,
        })
    }

    /// The rings of each polygon that has any.
    pub(super) fn polygons(&self) -> impl Iterator<Item = &[Vec<Point>]> {
        self.parts.iter().filter_map(|part| match part {
            Part::Polygon(rings) if part.points().next().is_some() => Some(rings.as_slice()),
            _ => None,
        })
    }

    /// Whether it has a point or a polygon.
    pub(super) fn is_site(&self) -> bool {
        let mut others = self.parts.iter().filter(|part| !matches!(part, Part::Line(_)));
        others.any(|part| part.points().next().is_some())
    }
}

/// A value as text without spaces around it, unless it is empty. A whole number has no `.0`.
pub(super) fn text_of(value: &Value) -> Option<Cow<'_, str>> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(trim(text)).filter(|text| !text.is_empty()).map(Cow::from),
        Value::Number(number) if number.is_f64() => number.as_f64().map(|x| x.to_string().into()),
        other => Some(other.to_string().into()),
    }
}
