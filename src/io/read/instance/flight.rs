//! A wind and a glide as instance JSON spells them.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::model::{Glide, Instance, Wind};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a wind with from and speed")]
pub(in crate::io) struct WindRecord {
    from: f64,
    speed: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
}

impl WindRecord {
    pub(in crate::io) fn of(wind: &Wind) -> Self {
        Self { from: wind.direction(), speed: wind.speed(), name: wind.name.clone() }
    }

    pub(super) fn into_wind(self) -> Result<Wind> {
        let wind = Wind::new(self.from, self.speed)?;
        Ok(self.name.into_iter().fold(wind, Wind::with_name))
    }
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a glide with ratio and margin")]
pub(in crate::io) struct GlideRecord {
    ratio: f64,
    #[serde(default)]
    margin: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    clearance: Option<f64>,
    /// Whether it is over terrain, which the file does not hold.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) terrain: bool,
}

impl GlideRecord {
    pub(in crate::io) fn of(instance: &Instance) -> Option<Self> {
        let Glide { ratio, margin, clearance } = instance.glide()?;
        Some(Self { ratio, margin, clearance, terrain: instance.terrain().is_some() })
    }

    pub(super) fn needs_version_4(&self) -> bool {
        self.terrain || self.clearance.is_some()
    }

    pub(super) fn into_glide(self) -> Result<Glide> {
        let glide = Glide::new(self.ratio)?.with_margin(self.margin)?;
        self.clearance.into_iter().try_fold(glide, Glide::with_clearance)
    }
}
