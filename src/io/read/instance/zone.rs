//! A zone as instance JSON spells it.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::model::Zone;

type Rings = Vec<Vec<[f64; 2]>>;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a zone with name and polygons")]
pub(in crate::io) struct ZoneRecord<'a> {
    name: Cow<'a, str>,
    polygons: Cow<'a, [Rings]>,
}

impl<'a> ZoneRecord<'a> {
    pub(in crate::io) fn of(zone: &'a Zone) -> Self {
        Self { name: zone.name().into(), polygons: zone.polygons().into() }
    }

    pub(super) fn into_zone(self) -> Result<Zone> {
        Zone::new(self.name, self.polygons.into_owned())
    }
}
