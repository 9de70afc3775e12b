//! The wind that an aircraft meets, how it glides, and what is in its way.

use std::fmt;
use std::sync::Arc;

use super::{Terrain, Zones, check_height, check_length};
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
/// within the site's radius if that is less. The ground between the two is checked only
/// [over terrain](crate::Instance::with_glide_over).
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
    pub(crate) clearance: Option<f64>,
}

impl Glide {
    /// A glide that goes `ratio` forward for each unit down, with no margin.
    pub fn new(ratio: f64) -> Result<Self> {
        Ok(Self { ratio: check_length("glide ratio", ratio)?, margin: 0.0, clearance: None })
    }

    /// Sets the height to have left over the site, in the network's unit of length.
    pub fn with_margin(self, margin: f64) -> Result<Self> {
        Ok(Self { margin: check_spare_height("margin", margin)?, ..self })
    }

    /// Sets the height to keep above terrain all the way. By default that is the margin.
    pub fn with_clearance(self, clearance: f64) -> Result<Self> {
        Ok(Self { clearance: Some(check_spare_height("clearance", clearance)?), ..self })
    }

    /// The distance forward for each unit down.
    pub fn ratio(&self) -> f64 {
        self.ratio
    }

    /// The height to have left over the site.
    pub fn margin(&self) -> f64 {
        self.margin
    }

    /// The height to keep above terrain.
    pub fn clearance(&self) -> f64 {
        self.clearance.unwrap_or(self.margin)
    }

    /// The glide that reaches from the routes what this one does from so much higher.
    pub(crate) fn raised(self, climb: f64) -> Self {
        Self { margin: self.margin - climb, clearance: Some(self.clearance() - climb), ..self }
    }

    /// The range from an altitude to an elevation. It is negative from too low.
    pub(crate) fn range(&self, altitude: f64, elevation: f64) -> f64 {
        self.ratio * (altitude - elevation - self.margin)
    }
}

fn check_spare_height(what: &str, height: f64) -> Result<f64> {
    if check_height(what, height)? < 0.0 {
        return Err(Error::input(format!("the {what} is {height}; it must be at least zero")));
    }
    Ok(height)
}

/// The conditions of a flight. By default the air is still, altitude plays no part, and nothing is in the way.
#[derive(Clone, Debug, Default)]
pub(crate) struct Flight {
    pub(crate) winds: Vec<Wind>,
    /// In metres a second. It matters only if there are winds.
    pub(crate) airspeed: f64,
    pub(crate) glide: Option<Glide>,
    /// Only with a glide.
    pub(crate) terrain: Option<Terrain>,
    pub(crate) zones: Option<Arc<Zones>>,
}

impl Flight {
    /// Whether every reach is just as its site gives it.
    pub(crate) fn is_plain(&self) -> bool {
        self.winds.is_empty() && self.glide.is_none() && self.zones.is_none()
    }

    /// Whether terrain or a zone may block the way to a site.
    pub(crate) fn has_obstacles(&self) -> bool {
        self.terrain.is_some() || self.zones.is_some()
    }

    /// The greatest speed of a wind, over the airspeed.
    pub(crate) fn strongest(&self) -> f64 {
        self.winds.iter().map(|wind| wind.speed / self.airspeed).fold(0.0, f64::max)
    }
}
