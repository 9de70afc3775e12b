//! Segments cut into the pieces on which the same sites are in reach.

use std::collections::BTreeSet;

use super::{Reading, Space, Span};
use crate::model::Lists;

/// A piece of a segment.
pub(in crate::verify) struct Piece<'a> {
    pub(in crate::verify) sites: &'a BTreeSet<u32>,
    range: [f64; 2],
}

/// Visits the pieces of a segment from its start to its end. Ends of spans that are no more than
/// `resolution` apart count as one.
pub(in crate::verify) fn cut(spans: &[Span], resolution: f64, mut visit: impl FnMut(Piece)) {
    let mut events: Vec<(f64, bool, u32)> = spans
        .iter()
        .filter(|span| span.to - span.from > resolution)
        .flat_map(|span| [(span.from, true, span.site), (span.to, false, span.site)])
        .collect();
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let mut sites = BTreeSet::new();
    let mut from = 0.0;
    for cluster in events.chunk_by(|a, b| b.0 - a.0 <= resolution) {
        if cluster[0].0 > resolution {
            visit(Piece { sites: &sites, range: [from, cluster[0].0] });
        }
        for &(at, enters, site) in cluster {
            if enters {
                sites.insert(site);
            } else {
                sites.remove(&site);
            }
            from = at;
        }
    }
    // Pieces that no site reaches are visited too, up to the very end.
    if from < 1.0 - resolution {
        visit(Piece { sites: &sites, range: [from, 1.0] });
    }
}

/// Rows, each ascending, among which are all the undominated ones.
pub(in crate::verify) fn local_minima(space: &Space, reading: Reading) -> Lists {
    let mut rows = Lists::default();
    // The last piece, which is kept unless the next one has only sites that it has too.
    let mut last: Option<Vec<u32>> = None;
    for segment in 0..space.routes.leg_count() {
        let leg = space.leg(segment, reading.reach);
        let cores = reading.core.map(|core| leg.within(core).spans());
        cut(&leg.spans(), reading.resolution, |Piece { sites, range }| {
            let meets = |core: &Span| core.from.max(range[0]) < core.to.min(range[1]);
            if sites.is_empty() || cores.as_ref().is_some_and(|cores| !cores.iter().any(meets)) {
                return;
            }
            if last.as_ref().is_some_and(|last| last.iter().all(|site| sites.contains(site))) {
                return;
            }
            let before = last.replace(sites.iter().copied().collect());
            let lacks =
                |before: &Vec<u32>| sites.iter().any(|site| before.binary_search(site).is_err());
            before.filter(lacks).into_iter().for_each(|row| rows.push(row));
        });
    }
    last.into_iter().for_each(|row| rows.push(row));
    rows
}
