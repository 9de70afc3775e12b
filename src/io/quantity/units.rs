//! Lengths and their units.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::io::quantity::number::{self, Mark};

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) struct Unit {
    pub(in crate::io) symbol: &'static str,
    pub(in crate::io) metres: f64,
}

impl Unit {
    pub(in crate::io) const METRE: Self = Self { symbol: "m", metres: 1.0 };
    pub(in crate::io) const FOOT: Self = Self { symbol: "ft", metres: 0.3048 };

    /// The unit with this symbol or name, in any case.
    pub(in crate::io) fn named(name: &str) -> Option<Self> {
        let name = name.to_lowercase().replace([' ', '_', '-', '.'], "");
        let (symbol, metres) = match name.as_str() {
            "m" | "metre" | "metres" | "meter" | "meters" | "mètres" | "metros" | "metri" => {
                return Some(Self::METRE);
            }
            "km" | "kms" | "kilometre" | "kilometres" | "kilometer" | "kilometers" => {
                ("km", 1000.0)
            }
            "ft" | "foot" | "feet" => return Some(Self::FOOT),
            "yd" | "yard" | "yards" => ("yd", 0.9144),
            "mi" | "mile" | "miles" | "sm" | "statutemi" | "statutemile" | "statutemiles" => {
                ("mi", 1609.344)
            }
            "nmi" | "nm" | "nautmi" | "nautmiles" | "nauticalmi" | "seamiles" | "nauticalmile"
            | "nauticalmiles" => ("nmi", 1852.0),
            _ => return None,
        };
        Some(Self { symbol, metres })
    }
}

/// A length greater than zero. As text it is a number with `m`, `km`, `ft`, `yd`, `mi` or `nmi`.
/// A bare number is metres on the ground for georeferenced data, and coordinate units otherwise.
///
/// ```
/// use routecover::io::Length;
///
/// assert_eq!("2500 m".parse(), Length::metres(2500.0));
/// assert!("2 furlongs".parse::<Length>().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length {
    pub(in crate::io) value: f64,
    pub(in crate::io) unit: Option<Unit>,
}

impl Length {
    /// So many metres.
    pub fn metres(value: f64) -> Result<Self> {
        Self::new("length", value, Some(Unit::METRE))
    }

    /// A number without a unit.
    pub fn bare(value: f64) -> Result<Self> {
        Self::new("length", value, None)
    }

    fn new(what: &str, value: f64, unit: Option<Unit>) -> Result<Self> {
        let length = Self { value, unit };
        if value > 0.0 && value.is_finite() {
            return Ok(length);
        }
        let demand = if value.is_finite() { "greater than zero" } else { "a finite number" };
        Err(Error::input(format!("the {what} is {length}; it must be {demand}")))
    }

    /// Reads the `what` of something. A unit in the text wins over the `default` one.
    pub(in crate::io) fn parse(
        what: &str,
        text: &str,
        mark: Mark,
        default: Option<Unit>,
    ) -> Result<Self> {
        let Height { value, unit } = Height::parse(what, text, mark, default)?;
        Self::new(what, value, unit)
    }

    /// The length in coordinate units of so many metres each, if that is known.
    pub(crate) fn in_units(self, metres_a_unit: Option<f64>) -> Result<f64> {
        Height { value: self.value, unit: self.unit }.in_units(metres_a_unit)
    }
}

/// An altitude, an elevation or a margin. It is written like a [`Length`], but may be zero or less.
///
/// ```
/// use routecover::io::Height;
///
/// assert_eq!("-4 m".parse(), Height::metres(-4.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Height {
    pub(in crate::io) value: f64,
    pub(in crate::io) unit: Option<Unit>,
}

impl Height {
    /// Whether a unit would change it, and it has none.
    pub(in crate::io) fn is_bare(self) -> bool {
        self.unit.is_none() && self.value != 0.0
    }
    /// So many metres.
    pub fn metres(value: f64) -> Result<Self> {
        Ok(Self { unit: Some(Unit::METRE), ..Self::bare(value)? })
    }

    /// A number without a unit.
    pub fn bare(value: f64) -> Result<Self> {
        let error = || Error::input(format!("the height is {value}; it must be a finite number"));
        value.is_finite().then_some(Self { value, unit: None }).ok_or_else(error)
    }

    /// Reads the `what` of something. A unit in the text wins over the `default` one.
    pub(in crate::io) fn parse(
        what: &str,
        text: &str,
        mark: Mark,
        default: Option<Unit>,
    ) -> Result<Self> {
        let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
        let suffix = text[digits.len()..].trim_start_matches('.').trim();
        if digits.is_empty() || text.starts_with('=') {
            return Err(number::not_a_number(what, text));
        }
        let unit = Unit::named(suffix);
        if unit.is_none() && !suffix.is_empty() {
            return Err(Error::input(format!(
                "the {what} is {text:?}; its unit must be m, km, ft, yd, mi or nmi"
            )));
        }
        Ok(Self { value: number::parse(what, digits, mark)?, unit: unit.or(default) })
    }

    /// In metres, which a bare number is taken to be.
    pub(in crate::io) fn in_metres(self) -> f64 {
        self.value * self.unit.map_or(1.0, |unit| unit.metres)
    }

    /// In coordinate units of so many metres each, if that is known.
    pub(in crate::io) fn in_units(self, metres_a_unit: Option<f64>) -> Result<f64> {
        match (self.unit, metres_a_unit) {
            (None, _) => Ok(self.value),
            (Some(_), Some(metres)) => Ok(self.in_metres() / metres),
            (Some(_), None) => Err(Error::input(format!(
                "the length {self} has a unit, but the coordinates are not in a unit of length; \
                 give a bare number in coordinate units"
            ))),
        }
    }
}

impl FromStr for Height {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse("height", without_comma("height", text)?, Mark::Point, None)
    }
}

impl fmt::Display for Height {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.unit {
            Some(unit) => write!(f, "{} {}", self.value, unit.symbol),
            None => write!(f, "{}", self.value),
        }
    }
}

/// A buffer. It is written like a [`Length`], but may be zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Distance(pub(in crate::io) Height);

impl Distance {
    /// A unit in the text wins over the `default` one.
    pub(in crate::io) fn parse(text: &str, mark: Mark, default: Option<Unit>) -> Result<Self> {
        let distance = Height::parse("buffer", text, mark, default)?;
        if distance.value < 0.0 {
            return Err(Error::input(format!(
                "the buffer is {distance}; it must be at least zero"
            )));
        }
        Ok(Self(distance))
    }

    pub(in crate::io) fn is_zero(self) -> bool {
        self.0.value == 0.0
    }

    /// In coordinate units of so many metres each, if that is known.
    pub(in crate::io) fn in_units(self, metres_a_unit: Option<f64>) -> Result<f64> {
        self.0.in_units(metres_a_unit)
    }
}

impl From<Length> for Distance {
    fn from(Length { value, unit }: Length) -> Self {
        Self(Height { value, unit })
    }
}

impl FromStr for Distance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(without_comma("buffer", text)?, Mark::Point, None)
    }
}

impl fmt::Display for Distance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A value on the command line, in which a comma could be a decimal mark or could group digits.
fn without_comma<'a>(what: &str, text: &'a str) -> Result<&'a str> {
    if text.contains(',') {
        return Err(Error::input(format!(
            "the {what} is {text:?}; write it without a comma, as in 2.5km"
        )));
    }
    Ok(text.trim())
}

impl FromStr for Length {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse("length", without_comma("length", text)?, Mark::Point, None)
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Height { value: self.value, unit: self.unit }.fmt(f)
    }
}
