//! Geometry in well-known text and well-known binary.

use std::borrow::Cow;

use geozero::error::{GeozeroError, Result as Step};
use geozero::{CoordDimensions, GeomProcessor, GeozeroGeometry};

use super::curves::{arcs, straightened};
use crate::error::{Error, Result};
use crate::io::guard::{check_brackets, damaged, too_deep};
use crate::io::layer::{Geometry, Part};
use crate::io::limits::NESTING;
use crate::io::text::clip;

pub(in crate::io) fn from_text(text: &str) -> Result<Geometry> {
    check_brackets(text)?;
    let invalid = |cause: &dyn std::fmt::Display| {
        Error::input(format!("the geometry {:?} is not valid WKT: {cause}", clip(text)))
    };
    if goes_on_after_its_end(text) {
        return Err(invalid(&"it goes on after its last bracket"));
    }
    let mut parts = Parts::default();
    let straight = straightened(text)?;
    let (flat, heights) = flattened(&straight);
    geozero::wkt::Wkt(&*flat).process_geom(&mut parts).map_err(|error| invalid(&error))?;
    let heights = if heights.len() == parts.heights.len() { heights } else { parts.heights };
    Ok(Geometry { parts: parts.found, heights })
}

/// The text with two numbers to a point and no tag for more, and the points' heights. The parser wants `Z` before points of
/// three numbers, which PostGIS and others leave out. Points of more than four, or of different
/// sizes, lack a comma between them, and are left for the parser to refuse.
fn flattened(text: &str) -> (Cow<'_, str>, Vec<f64>) {
    let pieces = || text.split_inclusive(['(', ')', ',']);
    let is_point = |piece: &&str| {
        piece.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
    };
    let numbers = |piece: &'_ str| piece.trim_end_matches([')', ',']).split_whitespace().count();
    let size = pieces().find(is_point).map_or(0, numbers);
    // `LINESTRING (0 0 1 1)` is two points without their comma.
    let is_alone = size == 4 && !text.contains(',') && !text.to_uppercase().starts_with("POINT");
    if !(3..=4).contains(&size)
        || is_alone
        || pieces().filter(is_point).any(|piece| numbers(piece) != size)
    {
        return (text.into(), Vec::new());
    }
    // With the tag `M` alone, the third number is a measure.
    let is_measured = |piece: &str| piece.trim_end_matches(['(', ' ']).ends_with(['M', 'm']);
    let has_heights = size == 4 || !pieces().any(is_measured);
    let third =
        |piece: &str| piece.trim_end_matches([')', ',']).split_whitespace().nth(2)?.parse().ok();
    let heights = pieces()
        .filter(is_point)
        .map(|piece| third(piece).filter(|_| has_heights).unwrap_or(f64::NAN));
    let flat = pieces().map(|piece| {
        let body = piece.trim_end_matches(['(', ')', ',']);
        let words: Vec<&str> = match is_point(&piece) {
            true => body.split_whitespace().take(2).collect(),
            false => body
                .split_whitespace()
                .map(|word| word.trim_end_matches(['Z', 'M', 'z', 'm']))
                .collect(),
        };
        words.join(" ") + &piece[body.len()..]
    });
    (flat.collect::<String>().into(), heights.collect())
}

/// The parser stops at the end of the first geometry, and would drop a second unseen.
fn goes_on_after_its_end(text: &str) -> bool {
    let mut depth = 0;
    let end = text.bytes().position(|byte| {
        depth += i64::from(byte == b'(') - i64::from(byte == b')');
        byte == b')' && depth == 0
    });
    end.is_some_and(|end| !text[end + 1..].trim().is_empty())
}

pub(in crate::io) fn from_binary(mut bytes: &[u8]) -> Result<Geometry> {
    let geometry = collect(|parts| geozero::wkb::process_wkb_geom(&mut bytes, parts))?;
    if bytes.is_empty() {
        Ok(geometry)
    } else {
        Err(damaged("geometry", "it goes on after its end"))
    }
}

pub(in crate::io) fn from_geopackage(mut blob: &[u8]) -> Result<Geometry> {
    collect(|parts| geozero::wkb::process_gpkg_geom(&mut blob, parts))
}

/// The parts of the geometry that `process` walks through.
pub(in crate::io) fn collect(process: impl FnOnce(&mut Parts) -> Step<()>) -> Result<Geometry> {
    let mut parts = Parts::default();
    match process(&mut parts) {
        Ok(()) => Ok(Geometry { parts: parts.found, heights: parts.heights }),
        Err(error) => Err(parts.refusal.unwrap_or_else(|| damaged("geometry", error))),
    }
}

/// Collects parts point by point, so that a false count in the input reserves no memory.
#[derive(Default)]
pub(in crate::io) struct Parts {
    found: Vec<Part>,
    heights: Vec<f64>,
    open: Open,
    depth: usize,
    refusal: Option<Error>,
}

/// What the next point belongs to.
#[derive(Clone, Copy, Default, PartialEq)]
enum Open {
    #[default]
    Nothing,
    Line,
    Polygon,
    /// A ring of several stretches.
    Ring,
}

impl Parts {
    fn refuse(&mut self, error: Error) -> Step<()> {
        self.refusal = Some(error);
        Err(GeozeroError::GeometryFormat)
    }
}

impl GeomProcessor for Parts {
    fn dimensions(&self) -> CoordDimensions {
        CoordDimensions::xyz()
    }

    fn xy(&mut self, x: f64, y: f64, index: usize) -> Step<()> {
        self.coordinate(x, y, None, None, None, None, index)
    }

    fn coordinate(
        &mut self,
        x: f64,
        y: f64,
        z: Option<f64>,
        _: Option<f64>,
        _: Option<f64>,
        _: Option<u64>,
        _: usize,
    ) -> Step<()> {
        self.heights.push(z.unwrap_or(f64::NAN));
        match (self.open, self.found.last_mut()) {
            (Open::Line, Some(Part::Line(points))) => points.push([x, y]),
            (Open::Polygon | Open::Ring, Some(Part::Polygon(rings))) => {
                rings.last_mut().ok_or(GeozeroError::GeometryFormat)?.push([x, y]);
            }
            _ => self.found.push(Part::Point([x, y])),
        }
        Ok(())
    }

    fn empty_point(&mut self, _: usize) -> Step<()> {
        Ok(())
    }

    fn linestring_begin(&mut self, _: bool, _: usize, _: usize) -> Step<()> {
        if let (Open::Polygon, Some(Part::Polygon(rings))) = (self.open, self.found.last_mut()) {
            rings.push(Vec::new());
        } else if self.open != Open::Ring {
            self.open = Open::Line;
            self.found.push(Part::Line(Vec::new()));
        }
        Ok(())
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Step<()> {
        if self.open == Open::Line {
            self.open = Open::Nothing;
        }
        Ok(())
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Step<()> {
        self.open = Open::Polygon;
        self.found.push(Part::Polygon(Vec::new()));
        Ok(())
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Step<()> {
        self.open = Open::Nothing;
        Ok(())
    }

    fn compoundcurve_begin(&mut self, size: usize, index: usize) -> Step<()> {
        if self.open == Open::Polygon {
            self.linestring_begin(false, size, index)?;
            self.open = Open::Ring;
        }
        Ok(())
    }

    fn compoundcurve_end(&mut self, _: usize) -> Step<()> {
        if self.open == Open::Ring {
            self.open = Open::Polygon;
        }
        Ok(())
    }

    fn curvepolygon_begin(&mut self, size: usize, index: usize) -> Step<()> {
        self.polygon_begin(true, size, index)
    }

    fn curvepolygon_end(&mut self, index: usize) -> Step<()> {
        self.polygon_end(true, index)
    }

    fn triangle_begin(&mut self, tagged: bool, size: usize, index: usize) -> Step<()> {
        self.polygon_begin(tagged, size, index)
    }

    fn triangle_end(&mut self, tagged: bool, index: usize) -> Step<()> {
        self.polygon_end(tagged, index)
    }

    fn circularstring_begin(&mut self, _: usize, _: usize) -> Step<()> {
        self.refuse(arcs())
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Step<()> {
        self.depth += 1;
        if self.depth > NESTING { self.refuse(too_deep()) } else { Ok(()) }
    }

    fn geometrycollection_end(&mut self, _: usize) -> Step<()> {
        self.depth -= 1;
        Ok(())
    }
}
