//! Lengths and their units.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::io::table::number::{self, Mark};

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) struct Unit {
    pub(in crate::io) symbol: &'static str,
    pub(in crate::io) metres: f64,
}

impl Unit {
    const METRE: Self = Self { symbol: "m", metres: 1.0 };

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
            "ft" | "foot" | "feet" => ("ft", 0.3048),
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
        Self::new(what, number::parse(what, digits, mark)?, unit.or(default))
    }

    /// The length in coordinate units of so many metres each, if that is known.
    pub(crate) fn in_units(self, metres_a_unit: Option<f64>) -> Result<f64> {
        match (self.unit, metres_a_unit) {
            (None, _) => Ok(self.value),
            (Some(unit), Some(metres)) => Ok(self.value * unit.metres / metres),
            (Some(_), None) => Err(Error::input(format!(
                "the length {self} has a unit, but the coordinates are not in a unit of length; \
                 give a bare number in coordinate units"
            ))),
        }
    }
}

impl FromStr for Length {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.contains(',') {
            let cause = format!("the length is {text:?}; write it without a comma, as in 2.5km");
            return Err(Error::input(cause));
        }
        Self::parse("length", text.trim(), Mark::Point, None)
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.unit {
            Some(unit) => write!(f, "{} {}", self.value, unit.symbol),
            None => write!(f, "{}", self.value),
        }
    }
}
