//! What shows only in the finished instance: sites listed twice, and numbers that look wrong.

mod elevations;
mod merged;
mod obstacles;
mod sides;
mod twins;
mod zones;

pub(super) use merged::Merged;

use std::collections::HashSet;

use super::borders::Border;
use super::options::ReadOptions;
use super::remarks::Remarks;
use crate::error::Result;
use crate::geometry::{Locator, cartesian};
use crate::model::{Demand, Id, Instance, Network, Routes, Site, SiteId};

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
    remarks.hints.extend(obstacles::hints(routes));
    if is_whole {
        remarks.hints.extend(sides::hint(routes));
    }
    let twins = twins::settle(routes, is_whole, metres_a_unit, options, remarks)?;
    Ok(Merged::take(&mut routes.sites, &twins))
}

/// Those of these sites that may reach some of what must be covered, in the same order. Where there
/// is a region, a few that do not can be among them.
fn reaching(routes: &Routes, sites: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let network = &routes.network;
    if !network.has_region() {
        return reaching_lines(routes, sites);
    }
    let widest = network.buffers().unwrap_or_default().iter().copied().fold(0.0, f64::max);
    let enlarged = |site: &Site| {
        let radius = site.reach().radius()? * (1.0 + routes.flight.strongest()) + widest;
        Site::new("", site.center(), radius).ok()
    };
    let mut sites: Vec<usize> = sites.into_iter().collect();
    let (tested, discs): (Vec<usize>, Vec<Site>) =
        sites.iter().filter_map(|&site| Some((site, enlarged(&routes.sites[site])?))).unzip();
    let near = reaching_lines(&Routes::plain(network.clone(), discs), 0..tested.len());
    let borders = Border::all(network);
    let is_inside = |site: usize| {
        borders.iter().any(|border| border.holds(network, routes.sites[site].center()))
    };
    let far = tested.iter().enumerate().filter(|(at, _)| near.binary_search(at).is_err());
    let idle: HashSet<usize> = far.map(|far| *far.1).filter(|&site| !is_inside(site)).collect();
    sites.retain(|site| !idle.contains(site));
    sites
}

/// Those of these sites that reach some point of a segment, in the same order.
pub(super) fn reaching_lines(
    routes: &Routes,
    sites: impl IntoIterator<Item = usize>,
) -> Vec<usize> {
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
