//! What a site reaches as it serves the routes.

use crate::geometry::{Drift, Locator, drifted};
use crate::model::{Id, Reach, Routes, Site, SiteId};

/// For each of some sites, sites that in still air reach just what it does: one for each wind.
///
/// A glide reaches further from higher up. It is taken from the highest point of the routes at which
/// the site is in reach, or else from the highest of all.
pub(crate) fn footprints(routes: &Routes, sites: &[usize]) -> Vec<Vec<Site>> {
    let network = &routes.network;
    let altitudes =
        routes.flight.glide.filter(|_| !sites.is_empty()).map(|_| highest_in_reach(routes, sites));
    let still = |index: usize| {
        let mut site = routes.sites[index].clone();
        if let Some((glide, altitudes)) = routes.flight.glide.zip(altitudes.as_ref()) {
            let altitude = altitudes[index].unwrap_or(network.altitude_range()[1]);
            site.reach =
                Reach::ball(glide.range(altitude, site.elevation()?).min(site.reach.extent()))
                    .ok()?;
        }
        Some(site).filter(|site| !matches!(site.reach.0, crate::model::Shape::Unlimited))
    };
    let drifts = Drift::all(&routes.flight);
    let in_winds =
        |site: Site| drifts.iter().map(|&drift| drifted(network, &site, drift)).collect();
    sites.iter().map(|&index| still(index).map(in_winds).unwrap_or_default()).collect()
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
