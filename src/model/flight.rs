//! The wind that an aircraft meets, and how it glides.

use std::fmt;

use super::{check_height, check_length};
use crate::error::{Error, Result};

/// A wind, as a forecast gives it.
///
/// An aircraft that flies for the time `r / a` at the airspeed `a` drifts by `w r / a` in a wind of
/// speed `w`. So a site of radius `r` is reached from the disc of that radius whose centre lies that
/// far upwind of it.
///
/// ```
/// use routecover::Wind;
///
/// let westerly: Wind = "270/20kt".parse()?;
/// assert_eq!((westerly.direction(), westerly.speed().round()), (270.0, 10.0));
/// assert_eq!(Wind::new(90.0, 7.5)?.to_string(), "90/7.5m/s");
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Wind {
    direction: f64,
    speed: f64,
    pub(crate) name: Option<String>,
}

impl Wind {
    /// A wind that blows from `direction`, in degrees clockwise from true north, at `speed` metres
    /// a second. In the plane, north is where y grows.
    pub fn new(direction: f64, speed: f64) -> Result<Self> {
        if !(0.0..=360.0).contains(&direction) {
            return Err(Error::input(format!(
                "the wind's direction is {direction}; it must be between 0 and 360 degrees"
            )));
        }
        let speed = match speed {
            0.0 => 0.0,
            ..0.0 => {
                let cause = format!("the wind's speed is {speed} m/s; it must be at least zero");
                return Err(Error::input(cause));
            }
            _ => check_length("wind's speed", speed)?,
        };
        Ok(Self { direction, speed, name: None })
    }

    /// Sets what results call it.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Where it blows from, in degrees.
    pub fn direction(&self) -> f64 {
        self.direction
    }

    /// Its speed, in metres a second.
    pub fn speed(&self) -> f64 {
        self.speed
    }
}

impl fmt::Display for Wind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => f.write_str(name),
            None => write!(f, "{}/{}m/s", self.direction, self.speed),
        }
    }
}

/// How far an aircraft glides.
///
/// From the altitude `z` it reaches a site of elevation `e` within `ratio × (z − e − margin)`, or
/// within the site's radius if that is less. Terrain between the two is not checked.
///
/// ```
/// let glide = routecover::Glide::new(12.0)?.with_margin(150.0)?;
/// assert_eq!((glide.ratio(), glide.margin()), (12.0, 150.0));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Glide {
    pub(crate) ratio: f64,
    pub(crate) margin: f64,
}

impl Glide {
    /// A glide that goes `ratio` forward for each unit down, with no margin.
    pub fn new(ratio: f64) -> Result<Self> {
        Ok(Self { ratio: check_length("glide ratio", ratio)?, margin: 0.0 })
    }

    /// Sets the height to have left over the site, in the network's unit of length.
    pub fn with_margin(self, margin: f64) -> Result<Self> {
        if check_height("margin", margin)? < 0.0 {
            return Err(Error::input(format!("the margin is {margin}; it must be at least zero")));
        }
        Ok(Self { margin, ..self })
    }

    /// The distance forward for each unit down.
    pub fn ratio(&self) -> f64 {
        self.ratio
    }

    /// The height to have left over the site.
    pub fn margin(&self) -> f64 {
        self.margin
    }

    /// The range from an altitude to an elevation. It is negative from too low.
    pub(crate) fn range(&self, altitude: f64, elevation: f64) -> f64 {
        self.ratio * (altitude - elevation - self.margin)
    }
}

/// The conditions of a flight. By default the air is still, and altitude plays no part.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flight {
    pub(crate) winds: Vec<Wind>,
    /// In metres a second. It matters only if there are winds.
    pub(crate) airspeed: f64,
    pub(crate) glide: Option<Glide>,
}

impl Flight {
    /// Whether every reach is just as its site gives it.
    pub(crate) fn is_plain(&self) -> bool {
        self.winds.is_empty() && self.glide.is_none()
    }

    /// The greatest speed of a wind, over the airspeed.
    pub(crate) fn strongest(&self) -> f64 {
        self.winds.iter().map(|wind| wind.speed / self.airspeed).fold(0.0, f64::max)
    }
}
