//! What shows only in the finished instance: sites listed twice, and numbers that look wrong.

mod elevations;
mod merged;
mod sides;
mod twins;

pub(super) use merged::Merged;

use super::options::ReadOptions;
use super::remarks::Remarks;
use crate::error::Result;
use crate::geometry::{Locator, cartesian};
use crate::model::{Demand, Id, Instance, Network, Routes, SiteId};

/// Adds hints, and leaves twins out if the options ask. `is_whole` says that the instance was given
/// as one, and not put together from features.
pub(super) fn apply(
    instance: &mut Instance,
    is_whole: bool,
    metres_a_unit: Option<f64>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Merged> {
    let Demand::Routes(routes) = &mut instance.demand else { return Ok(Merged::default()) };
    remarks.hints.extend(elevations::hint(routes, metres_a_unit));
    if is_whole {
        remarks.hints.extend(sides::hint(routes));
    }
    let twins = twins::settle(routes, is_whole, metres_a_unit, options, remarks)?;
    Ok(Merged::take(&mut routes.sites, &twins))
}

/// Those of these sites that reach some point of a route, in the same order.
pub(super) fn reaching(routes: &Routes, sites: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut sites: Vec<usize> = sites.into_iter().collect();
    if sites.is_empty() {
        return sites;
    }
    let locator = Locator::new(routes, sites.iter().map(|&site| SiteId::new(site)));
    let mut reaches = vec![false; routes.sites.len()];
    let mut open = sites.len();
    for leg in 0..routes.leg_count() {
        for span in locator.spans_of(leg, |site| !reaches[site]) {
            open -= usize::from(!reaches[span.site]);
            reaches[span.site] = true;
        }
        if open == 0 {
            break;
        }
    }
    sites.retain(|&site| reaches[site]);
    sites
}

/// A place in three dimensions: from the Earth's centre in metres, or its first coordinates.
fn in_space(network: &Network, place: &[f64]) -> [f64; 3] {
    match network.earth() {
        Some(earth) => cartesian(earth, place),
        None => [0, 1, 2].map(|axis| place.get(axis).copied().unwrap_or(0.0)),
    }
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum()
}
