//! Speeds and winds as text.

use std::str::FromStr;

use crate::error::{Error, Result};
use crate::model::Wind;

/// A speed. As text it is a number with `kt`, `km/h`, `m/s` or `mph`.
///
/// ```
/// use routecover::io::Speed;
///
/// assert_eq!("36 km/h".parse::<Speed>()?.metres_a_second(), 10.0);
/// assert!("60".parse::<Speed>().is_err());
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Speed(f64);

impl Speed {
    /// So many metres a second.
    pub fn new(metres_a_second: f64) -> Self {
        Self(metres_a_second)
    }

    /// The speed in metres a second.
    pub fn metres_a_second(self) -> f64 {
        self.0
    }
}

impl FromStr for Speed {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
        let metres_an_hour = match text[digits.len()..].trim().to_lowercase().as_str() {
            "kt" | "kts" | "kn" | "knot" | "knots" => Some(1852.0),
            "km/h" | "kmh" | "kph" => Some(1000.0),
            "m/s" | "mps" => Some(3600.0),
            "mph" => Some(1609.344),
            _ => None,
        };
        let value = digits.trim().parse::<f64>().ok().filter(|value| value.is_finite());
        value.zip(metres_an_hour).map(|(value, unit)| Self(value * unit / 3600.0)).ok_or_else(
            || {
                Error::input(format!(
                    "the speed is {text:?}; it must be a number with kt, km/h, m/s or mph"
                ))
            },
        )
    }
}

/// As in a forecast: `270/20kt` blows from the west. The text is the wind's name.
impl FromStr for Wind {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = text.split_once('/').and_then(|(from, speed)| {
            Some((from.trim().trim_end_matches('°').parse::<f64>().ok()?, speed))
        });
        let (direction, speed) = parts.ok_or_else(|| {
            Error::input(format!(
                "the wind is {text:?}; give the degrees that it blows from and its speed, as in 270/20kt"
            ))
        })?;
        Ok(Self::new(direction, speed.parse::<Speed>()?.0)?.with_name(text.trim()))
    }
}
