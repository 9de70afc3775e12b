//! Segments cut into the pieces on which the same sites are in reach.

use std::collections::BTreeSet;

use super::{RESOLUTION, Space, Span};
use crate::model::Lists;

/// A piece of a segment.
pub(in crate::verify) struct Piece<'a> {
    pub(in crate::verify) sites: &'a BTreeSet<u32>,
    /// A neighbouring piece has some of its sites, and no others.
    contains_neighbour: bool,
}

/// Visits the pieces of a segment from its start to its end.
pub(in crate::verify) fn cut(spans: &[Span], mut visit: impl FnMut(Piece)) {
    let mut events: Vec<(f64, bool, u32)> = spans
        .iter()
        .filter(|span| span.to - span.from > RESOLUTION)
        .flat_map(|span| [(span.from, true, span.site), (span.to, false, span.site)])
        .collect();
    // Pieces that no site reaches are visited too, up to the very end.
    let is_open_ended = events.iter().all(|event| event.0 < 1.0 - RESOLUTION);
    events.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let (mut sites, mut grew) = (BTreeSet::new(), false);
    for cluster in events.chunk_by(|a, b| b.0 - a.0 <= RESOLUTION) {
        let entries = cluster.iter().filter(|event| event.1).count();
        if cluster[0].0 > RESOLUTION {
            let shrinks = entries == 0 && cluster.len() < sites.len();
            visit(Piece { sites: &sites, contains_neighbour: grew || shrinks });
        }
        grew = entries == cluster.len() && !sites.is_empty();
        for &(_, enters, site) in cluster {
            let _ = if enters { sites.insert(site) } else { sites.remove(&site) };
        }
    }
    if is_open_ended {
        visit(Piece { sites: &sites, contains_neighbour: false });
    }
}

/// Rows, each ascending, among which are all the undominated ones.
pub(in crate::verify) fn local_minima(space: &Space) -> Lists {
    let mut rows = Lists::default();
    for segment in 0..space.network().segment_count() {
        cut(&space.leg(segment).spans([0.0, 1.0], |_| true), |piece| {
            if !piece.contains_neighbour {
                rows.push(piece.sites.iter().copied());
            }
        });
    }
    rows
}
