//! The run of points that each site reaches on a loop.

use super::tour::Tour;
use crate::certificate::Witness;
use crate::control::Stop;
use crate::geometry::{Span, Spans, stretch};
use crate::model::{Id, SiteId, Stretch};
use crate::structure::forest::reaches;
use crate::structure::pieces::Pieces;
use crate::structure::{Obstruction, is_due_at};

/// So many points from the `start`, which may go on past the last to the first.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arc {
    pub(super) start: u32,
    pub(super) length: u32,
}

/// The points to cover in order, and the arc of each site.
pub(super) type Arcs = (Vec<Witness>, Vec<Arc>);

/// Refuses a site that meets the loop in more than one piece. Each piece begins with a span that does
/// not go on from the edge before. `None` if stopped.
pub(super) fn find(tour: &Tour, spans: &Spans, stop: &Stop) -> Option<Result<Arcs, Obstruction>> {
    let count = spans.locator.routes.sites.len();
    let mut points = Vec::new();
    let mut arcs = vec![Arc::default(); count];
    let mut has_begun = vec![false; count];
    // The step at whose start each site was last seen to arrive.
    let mut arrivals = vec![usize::MAX; count];
    let &(last, forward) = tour.steps.last()?;
    spans.of(last).iter().filter(|s| reaches(s, forward)).for_each(|s| arrivals[s.site] = 0);
    for (step, &(edge, forward)) in tour.steps.iter().enumerate() {
        if is_due_at(step, stop) {
            return None;
        }
        let here = spans.of(edge);
        let pieces = Pieces::new(&here, edge, forward);
        for span in here.iter() {
            let within = pieces.within(span);
            arcs[span.site].length += within.len() as u32;
            if arrivals[span.site] != step || !reaches(span, !forward) {
                if std::mem::replace(&mut has_begun[span.site], true) {
                    let pieces = pieces_of(span.site, tour, spans);
                    return Some(Err(Obstruction::SplitReach { site: span.site.index(), pieces }));
                }
                arcs[span.site].start = (points.len() + within.start) as u32;
            }
        }
        here.iter().filter(|s| reaches(s, forward)).for_each(|s| arrivals[s.site] = step + 1);
        points.extend(pieces.points());
    }
    arcs.iter_mut().for_each(|arc| arc.start %= points.len().max(1) as u32);
    Some(Ok((points, arcs)))
}

fn pieces_of(site: SiteId, tour: &Tour, spans: &Spans) -> Vec<Vec<Stretch>> {
    let network = &spans.locator.routes.network;
    // The first is the end of the last, and is empty unless the site reaches across the start.
    let mut pieces = vec![Vec::new()];
    let on = |&(edge, forward): &(usize, bool)| {
        let mut here = spans.locator.spans_of(edge, |other| other == site);
        here.sort_by(
            |a, b| if forward { a.from.total_cmp(&b.from) } else { b.from.total_cmp(&a.from) },
        );
        here
    };
    let arrives = |here: &[Span], forward| here.iter().any(|span| reaches(span, forward));
    let mut has_arrived = tour.steps.last().is_some_and(|last| arrives(&on(last), last.1));
    for step @ &(edge, forward) in &tour.steps {
        let here = on(step);
        for span in &here {
            if !has_arrived || !reaches(span, !forward) {
                pieces.push(Vec::new());
            }
            let latest = pieces.len() - 1;
            pieces[latest].push(stretch(network, edge, [span.from, span.to]));
        }
        has_arrived = arrives(&here, forward);
    }
    let across = pieces.remove(0);
    pieces.last_mut().into_iter().for_each(|last| last.extend(across.iter().cloned()));
    pieces
}
