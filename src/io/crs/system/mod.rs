//! What a definition says, whichever notation it is in.
//!
//! Each notation is read by consuming it: a reader takes the parts that it understands, and
//! whatever is left is an error. Nothing that could move a point is skipped or given a default that
//! its notation does not give it.
//!
//! Also refused is a definition on which programs disagree, such as the equidistant cylindrical projection of an
//! ellipsoid (EPSG:4087), which PROJ computed on a sphere before version 9.8. A grid for an unknown datum is
//! refused too.

mod bound;
mod code;
mod datum;
mod geodetic;
mod inverse;
mod methods;
mod node;
mod parameters;
mod proj_string;
mod projected;
mod projjson;
mod shift;
mod wkt;

use proj_core::{Ellipsoid, ProjectionMethod};

pub(in crate::io) use code::{datum_in_wkt, is_known};
pub(super) use datum::Datum;
pub(super) use inverse::Inverse;
pub(super) use shift::Shift;

use crate::error::{Error, Result};
use crate::io::layer::Point;
use crate::io::text::clip;

/// A horizontal coordinate reference system.
#[derive(Clone, Debug)]
pub(super) struct System {
    /// Empty if the definition gives none.
    pub(super) name: String,
    /// The code that the definition is, or that it claims to spell out.
    pub(super) code: Option<String>,
    pub(super) datum: Datum,
    /// None for longitude and latitude.
    pub(super) map: Option<Map>,
    /// The unit of the coordinates: in metres on a map, and otherwise in degrees.
    pub(super) unit: f64,
    pub(super) axes: Axes,
}

/// A projection, and the figure that its formulas apply to. That is the datum's ellipsoid, except
/// in methods such as Web Mercator that put its latitudes on a sphere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Map {
    pub(super) method: ProjectionMethod,
    pub(super) figure: Ellipsoid,
    /// If the figure's latitudes are the conformal ones of an ellipsoid, its eccentricity.
    pub(super) conformal: Option<f64>,
}

/// Where a file's first and second coordinates point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Axes {
    EastNorth,
    WestSouth,
    SouthWest,
}

impl System {
    /// Reads a code, WKT, PROJJSON or a PROJ string.
    pub(super) fn parse(definition: &str) -> Result<Self> {
        let definition = definition.trim();
        if definition.starts_with('{') {
            projected::system(projjson::parse(definition)?)
        } else if wkt::is_wkt(definition) {
            projected::system(wkt::parse(definition)?)
        } else if definition.contains('=') {
            proj_string::parse(definition)
        } else {
            code::parse(definition)
        }
    }
}

impl Axes {
    /// From the directions that a definition lists. GIS files put the easting first even where
    /// their system lists the northing first, and leave other orders as they are.
    fn pointing(first: &str, second: &str) -> Result<Self> {
        match (first, second) {
            ("east", "north") | ("north", "east") => Ok(Self::EastNorth),
            ("west", "south") => Ok(Self::WestSouth),
            ("south", "west") => Ok(Self::SouthWest),
            _ => Err(unsupported(format_args!("axes that point {first} and {second}"))),
        }
    }

    pub(super) fn east_and_north(self, [first, second]: Point) -> Point {
        match self {
            Self::EastNorth => [first, second],
            Self::WestSouth => [-first, -second],
            Self::SouthWest => [-second, -first],
        }
    }
}

/// The name that WKT gives itself, even if it cannot be read, or else the whole definition.
pub(super) fn title(definition: &str) -> &str {
    let name = definition.split('"').nth(1).filter(|_| wkt::is_wkt(definition.trim()));
    name.unwrap_or(definition).trim()
}

/// A name without its case, spaces and punctuation, which vary from writer to writer. The plus
/// stays, for it tells CH1903+ from CH1903.
fn plain(name: &str) -> String {
    let kept = name.chars().filter(|&letter| letter.is_ascii_alphanumeric() || letter == '+');
    kept.map(|letter| letter.to_ascii_lowercase()).collect()
}

/// Whether one of the words of `list` is `word`.
fn is_among(word: &str, list: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == word)
}

fn unsupported(what: impl std::fmt::Display) -> Error {
    Error::input(format!("there is no support for {what}"))
}

fn unknown(what: &str, name: &str) -> Error {
    unsupported(format_args!("the {what} {:?}", clip(name)))
}

fn not_horizontal() -> Error {
    Error::input("it is neither geographic nor projected")
}

/// The cells after the first, in each row of a table of the registry that starts with `key`.
fn rows(table: &'static str, key: &str) -> impl Iterator<Item = Vec<&'static str>> {
    let rest = table.lines().filter_map(move |line| line.strip_prefix(key)?.strip_prefix('\t'));
    rest.map(|rest| rest.split('\t').collect())
}
