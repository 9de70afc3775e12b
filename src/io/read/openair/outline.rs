//! The commands that draw an airspace.

use super::values::{numbers, points};
use crate::error::{Error, Result};
use crate::io::arcs::{Arc, Compass, Piece};
use crate::io::layer::{Geometry, Part, Point};
use crate::io::text::clip;

/// In metres.
const NAUTICAL_MILE: f64 = 1852.0;
/// The radii at an arc's ends may differ by this share, or by these metres, before that looks like a mistake.
const UNEVEN_SHARE: f64 = 0.1;
const UNEVEN: f64 = 100.0;

/// One ring of points and arcs, and any circles. The centre and the direction hold until the airspace ends.
#[derive(Default)]
pub(super) struct Outline {
    pieces: Vec<Piece>,
    circles: Vec<Part>,
    center: Option<Point>,
    is_anticlockwise: bool,
    is_begun: bool,
    /// Whether some arc ends where it starts.
    has_closed_arc: bool,
    has_uneven_arc: bool,
}

impl Outline {
    /// Whether any command has drawn, or tried to.
    pub(super) fn is_begun(&self) -> bool {
        self.is_begun
    }

    pub(super) fn obey(&mut self, command: &str, value: &str, compass: &mut Compass) -> Result<()> {
        let value = value.split(';').next().unwrap_or_default();
        self.is_begun |= command != "V";
        match command {
            "V" => self.assign(value)?,
            "DP" => self.pieces.extend(points::<1>(value)?.map(Piece::Corner)),
            "DC" => {
                let [radius] = numbers(value, "a radius in nautical miles")?;
                let ring = compass.circle(self.center()?, radius * NAUTICAL_MILE)?;
                self.circles.push(Part::Polygon(vec![ring]));
            }
            "DA" => {
                let [radius, from, to] = numbers(value, "a radius and two bearings")?;
                self.has_closed_arc |= from == to;
                self.add_arc([radius * NAUTICAL_MILE; 2], [from, to])?;
            }
            "DB" => {
                let (center, ends) = (self.center()?, points::<2>(value)?);
                let [(first, from), (last, to)] = ends.map(|end| compass.measure(center, end));
                self.has_closed_arc |= from == to;
                self.has_uneven_arc |= (first - last).abs() > UNEVEN.max(UNEVEN_SHARE * first);
                self.pieces.push(Piece::Corner(ends[0]));
                self.add_arc([first, last], [from, to])?;
            }
            _ => return Err(Error::input("airways are not read; draw its outline with DP")),
        }
        Ok(())
    }

    /// What the user should know of it.
    pub(super) fn warning(&self) -> Option<std::sync::Arc<str>> {
        let warning =
            "drawn with an arc whose ends lie at very different distances from its centre";
        self.has_uneven_arc.then(|| warning.into())
    }

    pub(super) fn finish(self, compass: &mut Compass) -> Result<Geometry> {
        let mut parts = self.circles;
        if self.has_closed_arc && self.pieces.len() > 2 {
            return Err(Error::input(
                "an arc ends where it starts, and so could be nothing or a whole circle",
            ));
        }
        if !self.pieces.is_empty() {
            parts.push(Part::Polygon(vec![compass.ring(&self.pieces)?]));
        }
        Ok(parts.into())
    }

    /// The width is that of airways, and the zoom is for the screen.
    fn assign(&mut self, text: &str) -> Result<()> {
        let (name, value) = text.split_once('=').unwrap_or_default();
        match (name.trim().to_ascii_uppercase().as_str(), value.trim()) {
            ("X", place) => self.center = Some(points::<1>(place)?[0]),
            ("D", sign @ ("+" | "-")) => self.is_anticlockwise = sign == "-",
            ("W" | "Z", _) => {}
            _ => {
                return Err(Error::input(format!(
                    "{:?} is none of X=, D=+, D=-, W= and Z=",
                    clip(text)
                )));
            }
        }
        Ok(())
    }

    fn center(&self) -> Result<Point> {
        self.center.ok_or_else(|| Error::input("no V X= before it gives its centre"))
    }

    /// Between equal bearings it goes all the way round.
    fn add_arc(&mut self, radii: [f64; 2], [from, to]: [f64; 2]) -> Result<()> {
        if from.abs().max(to.abs()) > 360.0 {
            return Err(Error::input("a bearing is more than 360 degrees"));
        }
        let sign = if self.is_anticlockwise { -1.0 } else { 1.0 };
        let sweep = sign * (360.0 - (sign * (from - to)).rem_euclid(360.0));
        self.pieces.push(Piece::Arc(Arc { center: self.center()?, radii, from, sweep }));
        Ok(())
    }
}
