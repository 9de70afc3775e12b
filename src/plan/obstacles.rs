//! What terrain and zones have to do with the gaps, and where the routes themselves run into them.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::flown::OpenLegs;
use super::section::{RoutePart, by_route};
use crate::control::Stop;
use crate::geometry::{Locator, stretch};
use crate::model::{Routes, Stretch, Zone};

/// Gives each gap its causes, and then its climb, as far as there is time. `locator` has all sites.
pub(crate) fn diagnose(locator: &Locator, gaps: &mut [Stretch], need: usize, stop: &Stop) {
    let routes = locator.routes;
    if !routes.flight.has_obstacles() {
        return;
    }
    gaps.par_iter_mut().filter(|_| !stop.is_due()).for_each(|gap| {
        let winds = if gap.winds.is_empty() { &[0] } else { &gap.winds[..] };
        let legs = winds.iter().map(|wind| wind * routes.network.segment_count() + gap.segment);
        let causes = legs.flat_map(|leg| locator.leg(leg).causes(gap.range, need));
        gap.causes = causes.collect::<BTreeSet<_>>().into_iter().collect();
    });
    gaps.par_iter_mut().filter(|_| !stop.is_due()).for_each(|gap| {
        let open = OpenLegs::new(routes, std::slice::from_ref(gap), need, stop);
        gap.climb = routes.flight.glide.and_then(|glide| open.climb(glide));
    });
}

/// Where the routes are themselves below the clearance, and the zones that they enter.
pub(crate) fn trespasses(routes: &Routes) -> (Vec<RoutePart>, Vec<&Zone>) {
    if !routes.flight.has_obstacles() {
        return Default::default();
    }
    let network = &routes.network;
    let locator = Locator::new(routes, []);
    let segments = || 0..network.segment_count();
    let low = |segment: usize| {
        let parts = locator.leg(segment).low_parts().into_iter();
        parts.map(move |range| stretch(network, segment, range))
    };
    let entered = routes.flight.zones.as_deref().map(|zones| {
        let crossed = segments().flat_map(|segment| locator.leg(segment).zones_met());
        let around = zones
            .fences
            .iter()
            .filter(|fence| network.vertices().any(|at| fence.holds([at[0], at[1]])));
        let entered: BTreeSet<usize> = crossed.chain(around.map(|fence| fence.zone)).collect();
        entered.into_iter().map(|zone| &zones.list[zone]).collect()
    });
    (by_route(network, segments().flat_map(low).collect()), entered.unwrap_or_default())
}
