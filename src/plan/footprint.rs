//! What a site reaches as it serves the routes.

use rayon::prelude::*;

use crate::geometry::{Drift, Horizon, Locator, drifted};
use crate::model::{Area, Id, Reach, Routes, Shape, Site, SiteId};

/// For each of some sites, sites that in still air reach just what it does: one for each wind.
///
/// A glide reaches further from higher up. It is taken from the highest point of the routes at which
/// the site is in reach, or else from the highest of all. Where terrain or a zone takes a part of the disc away, the
/// reach is the outline of what is left.
pub(crate) fn footprints(routes: &Routes, sites: &[usize]) -> Vec<Vec<Site>> {
    let network = &routes.network;
    let altitudes =
        routes.flight.glide.filter(|_| !sites.is_empty()).map(|_| highest_in_reach(routes, sites));
    let altitude = |index: usize| {
        altitudes.as_ref().and_then(|all| all[index]).unwrap_or(network.altitude_range()[1])
    };
    let still = |index: usize| {
        let mut site = routes.sites[index].clone();
        if let Some(glide) = routes.flight.glide {
            let range = glide.range(altitude(index), site.elevation()?);
            site.reach = Reach::ball(range.min(site.reach.extent())).ok()?;
        }
        Some(site).filter(|site| !matches!(site.reach.0, Shape::Unlimited))
    };
    let horizon = Horizon::of(routes);
    let in_wind = |site: &Site, altitude: f64, drift: Drift| {
        let outline = horizon.as_ref().and_then(|horizon| horizon.outline(site, drift, altitude));
        let Some(outline) = outline else { return drifted(network, site, drift) };
        let mut site = site.clone();
        site.reach = Reach(Shape::Area(Area::of_outline(outline).into()));
        site
    };
    let drifts = Drift::all(&routes.flight);
    let of_site = |&index: &usize| {
        let Some(site) = still(index) else { return Vec::new() };
        drifts.iter().map(|&drift| in_wind(&site, altitude(index), drift)).collect()
    };
    sites.par_iter().map(of_site).collect()
}

fn highest_in_reach(routes: &Routes, sites: &[usize]) -> Vec<Option<f64>> {
    let locator = Locator::new(routes, sites.iter().map(|&site| SiteId::new(site)));
    let mut highest = vec![None::<f64>; routes.sites.len()];
    for leg in 0..routes.leg_count() {
        let [start, end] = routes.network.segment_altitudes(routes.leg(leg).1);
        for span in locator.spans_of(leg, |_| true) {
            let altitude = start + (end - start) * if end > start { span.to } else { span.from };
            let known = &mut highest[span.site];
            *known = Some(known.map_or(altitude, |known| known.max(altitude)));
        }
    }
    highest
}
