//! Instance JSON, the crate's own format. It holds any instance but one with a caller's own reach. Of terrain it
//! holds only a mark.

mod flight;
mod read;
mod site;
mod zone;

pub(in crate::io) use flight::{GlideRecord, WindRecord};
pub use read::parse_instance;
pub(in crate::io) use site::Record;
pub(in crate::io) use zone::ZoneRecord;

use super::Input;
use crate::error::Result;
use crate::model::{Instance, Network, Routes, Shape, Site};

pub(in crate::io) const FORMAT: &str = "routecover-instance";
/// The newest version.
const VERSION: u64 = 4;

pub(super) fn read(input: &Input) -> Result<Instance> {
    read::parse_given_terrain(input.text, input.options.has_terrain())
}

/// The oldest version that can hold an instance.
pub(in crate::io) fn version_of(instance: &Instance) -> u64 {
    let has_clearance = instance.glide().is_some_and(|glide| glide.clearance.is_some());
    if has_clearance || instance.routes().is_some_and(|routes| routes.flight.has_obstacles()) {
        return 4;
    }
    if instance.network().is_some_and(Network::has_region) {
        return 3;
    }
    let is_new = |site: &Site| {
        site.elevation().is_some() || matches!(site.reach().0, Shape::Area(_) | Shape::Unlimited)
    };
    let needs_more = instance.routes().is_some_and(|Routes { network, sites, flight }| {
        !flight.is_plain()
            || network.altitudes().or(network.weights()).is_some()
            || sites.iter().any(is_new)
    });
    1 + u64::from(needs_more)
}
