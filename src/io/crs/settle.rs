//! Choosing a layer's coordinate system from what it states, what the options say, and its numbers.

use std::rc::Rc;

use super::frame::{Frame, ask, fits_degrees};
use super::projection::Projection;
use crate::error::{Error, Result};
use crate::io::layer::{Layer, Point, Stated};
use crate::io::options::ReadOptions;
use crate::io::remarks::Remarks;
use crate::spelling::option;

/// In metres. A system with so large a unit counts the cells of a coarse grid, as EMEP's does, and
/// all its numbers are small.
const CELL: f64 = 10_000.0;

pub(super) struct Settler<'a> {
    options: &'a ReadOptions,
    remarks: &'a mut Remarks,
    /// Whether some file says where on the Earth it is.
    pub(super) anchored: bool,
    /// The projection of the layer that was settled last.
    pub(super) earlier: Option<Rc<Projection>>,
}

impl<'a> Settler<'a> {
    pub(super) fn new<'l>(
        layers: impl IntoIterator<Item = &'l Layer>,
        options: &'a ReadOptions,
        remarks: &'a mut Remarks,
    ) -> Self {
        let anchored = layers.into_iter().any(|layer| match layer.stated {
            Stated::Crs(_) => true,
            Stated::Degrees => first_point(layer).is_some(),
            _ => false,
        });
        Self { options, remarks, anchored, earlier: None }
    }

    /// A layer's frame, which is noted. The definition `overrule` replaces what the layer states.
    pub(super) fn frame(&mut self, layer: &Layer, overrule: Option<&str>) -> Result<Frame> {
        let (frame, source) = self.choose(layer, overrule).map_err(|error| layer.blame(error))?;
        let title = layer.title();
        let warnings = frame.warnings().iter();
        self.remarks.hints.extend(warnings.map(|warning| format!("{title}: {warning}")));
        if let Frame::Other(projection) = &frame {
            self.earlier = Some(projection.clone());
        }
        self.remarks.notes.push(format!("{title}: CRS {}{source}", frame.describe()));
        Ok(frame)
    }

    /// The frame, and words on where it came from. Numbers that look like degrees never get a
    /// projected one, which would put them all within a few hundred metres of its origin.
    fn choose(&mut self, layer: &Layer, overrule: Option<&str>) -> Result<(Frame, String)> {
        let fits = looks_like_degrees(layer);
        let suits = |frame: &Frame| {
            let is_projected = frame.metres_a_unit().is_some_and(|metres| metres < CELL);
            !(is_projected && fits && first_point(layer).is_some())
        };
        if let Some(definition) = overrule {
            let frame = self.define(definition, layer)?;
            return if suits(&frame) {
                Ok((frame, ", as given".into()))
            } else {
                Err(not_projected())
            };
        }
        let mut fault = None;
        if let Stated::Crs(definition) = &layer.stated {
            match self.define(definition, layer) {
                Ok(frame) if !suits(&frame) => fault = Some(not_projected()),
                // A file that says degrees and holds none leaves it to --crs.
                Ok(frame) if frame.is_degrees() && !fits && self.options.crs.is_some() => {}
                Ok(frame) => return Ok((frame, String::new())),
                Err(error) => fault = Some(error),
            }
        }
        if let Some(definition) = &self.options.crs {
            let frame = self.define(definition, layer)?;
            // Otherwise it may be meant for the other file.
            if suits(&frame) {
                self.remarks.used_options.push(option!(crs));
                return Ok((frame, format!(", as {} says", option!(crs))));
            }
            fault = fault.or(Some(not_projected()));
        }
        let assumed = || {
            format!(
                ", assumed because the file states none; {} or {} says otherwise",
                option!(crs),
                option!(planar = true)
            )
        };
        match &layer.stated {
            Stated::Degrees => Ok((Frame::Degrees, String::new())),
            Stated::Wkt if fits => Ok((Frame::Degrees, assumed())),
            Stated::Axes if fits && self.anchored => Ok((Frame::Degrees, assumed())),
            _ => Err(fault.unwrap_or_else(|| unstated(fits))),
        }
    }

    fn define(&self, definition: &str, layer: &Layer) -> Result<Frame> {
        Frame::define(definition, first_point(layer), self.earlier.as_deref()).map_err(|error| {
            error.advise(format!(
                "give its EPSG code with {}, or reproject the file first, as in \
                 `ogr2ogr -t_srs EPSG:4326 reprojected.gpkg FILE`",
                option!(crs)
            ))
        })
    }
}

fn unstated(looks_like_degrees: bool) -> Error {
    Error::input(match looks_like_degrees {
        true => {
            format!(
                "the file states no CRS; its numbers look like degrees, so give {} if \
                 they are longitude and latitude, or take them as they are with {}",
                option!(crs = "EPSG:4326"),
                option!(planar = true)
            )
        }
        false => format!("the file states no CRS; {}", ask()),
    })
}

fn not_projected() -> Error {
    Error::input(format!(
        "the coordinates look like degrees, but the CRS is projected; if they are longitude and \
         latitude, give EPSG:4326 with {} or {}, and otherwise take them as they \
         are with {}",
        option!(routes_crs),
        option!(sites_crs),
        option!(planar = true)
    ))
}

/// The usual names of longitude and latitude on WGS 84, which need no database.
pub(super) fn is_wgs84(definition: &str) -> bool {
    let name = definition.trim().to_uppercase();
    let code = name.rsplit([':', '/', '#']).next().unwrap_or_default();
    let by_epsg = name.contains("EPSG") || name == code;
    matches!(code, "CRS84" | "CRS84H" | "WGS84" | "WGS 84")
        || (by_epsg && matches!(code, "4326" | "4979"))
}

fn points(layer: &Layer) -> impl Iterator<Item = &Point> {
    layer.features.iter().flat_map(|feature| &feature.parts).flat_map(|part| part.points())
}

fn first_point(layer: &Layer) -> Option<Point> {
    points(layer).next().copied()
}

/// Swapped degrees count too, so that they get their own message.
pub(super) fn looks_like_degrees(layer: &Layer) -> bool {
    points(layer).all(|&[x, y]| fits_degrees(&[x, y]) || fits_degrees(&[y, x]))
}
