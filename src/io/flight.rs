//! The options for wind and glide, and how they apply to an instance.

use super::loaded::Remarks;
use super::table::units::Unit;
use super::{Height, ReadOptions, Speed};
use crate::error::{Error, Result};
use crate::model::{Demand, Glide, Instance, Routes, Wind};

#[derive(Clone, Debug, Default)]
pub(super) struct FlightOptions {
    winds: Vec<Wind>,
    airspeed: Option<Speed>,
    glide_ratio: Option<f64>,
    margin: Option<Height>,
    pub(super) altitude: Option<Height>,
    pub(super) altitude_column: Option<String>,
    pub(super) elevation: Option<Height>,
    pub(super) elevation_column: Option<String>,
    launch_elevation: Option<Height>,
    height_unit: Option<String>,
}

impl ReadOptions {
    /// Asks for a plan that holds in this wind, and in each given before. It needs an
    /// [`airspeed`](Self::airspeed).
    pub fn wind(mut self, wind: Wind) -> Self {
        self.flight.winds.push(wind);
        self
    }

    /// The speed at which the aircraft flies to a site.
    pub fn airspeed(mut self, airspeed: Speed) -> Self {
        self.flight.airspeed = Some(airspeed);
        self
    }

    /// Lets each reach follow from a [`Glide`] of this ratio. The routes' altitudes and the sites'
    /// elevations are then read too, and a radius is an upper limit.
    pub fn glide_ratio(mut self, ratio: f64) -> Self {
        self.flight.glide_ratio = Some(ratio);
        self
    }

    /// The height that a glide must have left over its site.
    pub fn margin(mut self, margin: Height) -> Self {
        self.flight.margin = Some(margin);
        self
    }

    /// Gives all routes this altitude above the sea, whatever their file says.
    pub fn altitude(mut self, altitude: Height) -> Self {
        self.flight.altitude = Some(altitude);
        self
    }

    /// The column of the routes' or the waypoints' altitudes.
    pub fn altitude_column(mut self, name: impl Into<String>) -> Self {
        self.flight.altitude_column = Some(name.into());
        self
    }

    /// Gives every site this elevation, whatever its file says.
    pub fn elevation(mut self, elevation: Height) -> Self {
        self.flight.elevation = Some(elevation);
        self
    }

    /// The column of the sites' elevations.
    pub fn elevation_column(mut self, name: impl Into<String>) -> Self {
        self.flight.elevation_column = Some(name.into());
        self
    }

    /// The launch point's height above the sea, for a mission whose altitudes count from there.
    pub fn launch_elevation(mut self, elevation: Height) -> Self {
        self.flight.launch_elevation = Some(elevation);
        self
    }

    /// The unit, such as `ft`, of third coordinates and of columns of heights that name none.
    pub fn height_unit(mut self, unit: impl Into<String>) -> Self {
        self.flight.height_unit = Some(unit.into());
        self
    }
}

impl FlightOptions {
    pub(super) fn has_glide(&self) -> bool {
        self.glide_ratio.is_some()
    }

    /// Whether the routes' file must give its altitudes.
    pub(super) fn needs_altitudes(&self) -> bool {
        self.has_glide() && self.altitude.is_none()
    }

    /// Whether the sites' files must give their elevations.
    pub(super) fn needs_elevations(&self) -> bool {
        self.has_glide() && self.elevation.is_none()
    }

    pub(super) fn launch_metres(&self) -> Option<f64> {
        self.launch_elevation.map(Height::in_metres)
    }

    pub(super) fn height_unit(&self) -> Result<Option<Unit>> {
        let unit = |name: &String| {
            Unit::named(name)
                .ok_or_else(|| Error::input(format!("--height-unit is {name:?}; give m or ft")))
        };
        self.height_unit.as_ref().map(unit).transpose()
    }

    /// The first option that is given and says how to read heights from a GIS file.
    pub(super) fn reading_flag(&self) -> Option<&'static str> {
        first_given([
            ("--altitude-column", self.altitude_column.is_some()),
            ("--elevation-column", self.elevation_column.is_some()),
            ("--launch-elevation", self.launch_elevation.is_some()),
            ("--height-unit", self.height_unit.is_some()),
        ])
    }

    /// Gives an instance the winds and the glide, in place of any that it has.
    pub(super) fn apply(
        &self,
        mut instance: Instance,
        metres_a_unit: Option<f64>,
        remarks: &mut Remarks,
    ) -> Result<Instance> {
        let old = instance.glide();
        let is_bare = |height: Option<Height>| height.is_some_and(Height::is_bare);
        let bare = first_given([
            ("--altitude", is_bare(self.altitude)),
            ("--elevation", is_bare(self.elevation)),
            ("--margin", is_bare(self.margin)),
            ("--launch-elevation", is_bare(self.launch_elevation)),
        ]);
        let is_open =
            metres_a_unit.is_some() && self.height_unit()?.is_some_and(|unit| unit.metres != 1.0);
        if let Some(flag) = bare.filter(|_| is_open) {
            return Err(Error::input(format!(
                "--height-unit is for the files alone, so {flag} needs its own unit, as in 500ft or 150m"
            )));
        }
        if let Some(ratio) = self.glide_ratio.or(old.map(|glide| glide.ratio())) {
            let margin = self.margin.map(|margin| margin.in_units(metres_a_unit)).transpose()?;
            let margin = margin.or(old.map(|glide| glide.margin())).unwrap_or(0.0);
            instance = self.with_heights(instance, metres_a_unit, remarks)?;
            instance = instance.with_glide(Glide::new(ratio)?.with_margin(margin)?)?;
        } else if let Some(flag) = self.reading_flag().or(first_given([
            ("--margin", self.margin.is_some()),
            ("--altitude", self.altitude.is_some()),
            ("--elevation", self.elevation.is_some()),
        ])) {
            return Err(Error::input(format!("{flag} is for a glide; give --glide-ratio too")));
        }
        let winds = if self.winds.is_empty() { instance.winds() } else { &self.winds }.to_vec();
        match (self.airspeed.map(Speed::metres_a_second).or(instance.airspeed()), winds.is_empty())
        {
            (None, true) => Ok(instance),
            (None, false) => Err(Error::input("--wind needs --airspeed, as in --airspeed 60kt")),
            (Some(_), true) => Err(Error::input("--airspeed is for a wind; give --wind too")),
            (Some(airspeed), false) => {
                let strong = winds.iter().filter(|wind| wind.speed() >= airspeed);
                remarks.hints.extend(strong.map(|wind| {
                    format!("the wind {wind} is not below the airspeed, so a site is reached only from upwind")
                }));
                instance.with_winds(airspeed, winds)
            }
        }
    }

    /// Applies the heights that are the same for all.
    fn with_heights(
        &self,
        instance: Instance,
        metres_a_unit: Option<f64>,
        remarks: &mut Remarks,
    ) -> Result<Instance> {
        let Demand::Routes(Routes { mut network, mut sites, flight }) = instance.demand else {
            return Ok(instance);
        };
        if let Some(altitude) = self.altitude {
            let all = vec![altitude.in_units(metres_a_unit)?; network.vertices().len()];
            network = network.with_altitudes(all)?;
            remarks.notes.push(format!("every route's altitude is {altitude}, as --altitude says"));
        }
        if let Some(elevation) = self.elevation {
            let height = elevation.in_units(metres_a_unit)?;
            sites =
                sites.into_iter().map(|site| site.with_elevation(height)).collect::<Result<_>>()?;
            remarks
                .notes
                .push(format!("every site's elevation is {elevation}, as --elevation says"));
        }
        Ok(Instance { demand: Demand::Routes(Routes { network, sites, flight }) })
    }
}

/// The first flag that is marked as given.
pub(super) fn first_given<const N: usize>(
    flags: [(&'static str, bool); N],
) -> Option<&'static str> {
    flags.into_iter().find(|flag| flag.1).map(|flag| flag.0)
}
