//! What each chosen site alone covers, in one wind or more.

use super::section::{RoutePart, by_route};
use crate::geometry::{Locator, Span, append, stretch};
use crate::model::{Id, Routes, SiteId};

/// `chosen` is ascending.
pub(super) fn find(routes: &Routes, chosen: &[usize]) -> Vec<Vec<RoutePart>> {
    let locator = Locator::new(routes, chosen.iter().map(|&site| SiteId::new(site)));
    let mut stretches = vec![Vec::new(); chosen.len()];
    let count = routes.network.segment_count();
    for segment in 0..count {
        let legs = (segment..routes.leg_count()).step_by(count);
        let mut once: Vec<_> =
            legs.flat_map(|leg| covered_once(&locator.spans_of(leg, |_| true))).collect();
        once.sort_by_key(|&(site, [from, _])| (site, from.to_bits()));
        for own in once.chunk_by(|a, b| a.0 == b.0) {
            let place = chosen.partition_point(|&other| other < own[0].0.index());
            let mut ranges = Vec::new();
            own.iter().for_each(|&(_, range)| append(&mut ranges, range));
            stretches[place]
                .extend(ranges.into_iter().map(|range| stretch(&routes.network, segment, range)));
        }
    }
    stretches.into_iter().map(|stretches| by_route(&routes.network, stretches)).collect()
}

/// The ranges that lie in exactly one span, with its site.
fn covered_once(spans: &[Span]) -> Vec<(SiteId, [f64; 2])> {
    let mut events: Vec<(f64, i32, SiteId)> = (spans.iter().filter(|span| span.from < span.to))
        .flat_map(|span| [(span.from, 1, span.site), (span.to, -1, span.site)])
        .collect();
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    // The exclusive or of the active sites is the site, when there is only one.
    let mut here = 0.0;
    let mut active = 0;
    let mut sites = 0;
    let mut ranges = Vec::new();
    for (at, change, site) in events {
        if active == 1 && at > here {
            ranges.push((SiteId::new(sites), [here, at]));
        }
        here = at;
        active += change;
        sites ^= site.index();
    }
    ranges
}
