//! A sweep along one segment.
//!
//! The ends of the spans cut a segment into open pieces, on each of which the same sites are
//! active. Reaches are closed, so covering the pieces covers the cut points too. A piece whose
//! left end only adds sites, or whose right end only removes them, has all the sites of a neighbour
//! and more; the other pieces are *locally minimal*, and only they become rows.

use super::{Span, outside};
use crate::model::SiteId;

pub(crate) enum Event {
    Enter(SiteId),
    Leave(SiteId),
    /// A locally minimal piece, on which exactly the sites that entered and did not leave are active.
    Piece([f64; 2]),
}

/// Reports the events from 0 to 1. Every site that enters also leaves.
pub(crate) fn sweep(spans: &[Span], mut visit: impl FnMut(Event)) {
    // Non-negative floats order as their bits do.
    let mut entries = Vec::new();
    let mut exits = Vec::new();
    let mut active = 0;
    let proper = || spans.iter().filter(|span| span.from < span.to);
    for span in proper() {
        if span.from > 0.0 {
            entries.push((span.from.to_bits(), span.site));
        } else {
            visit(Event::Enter(span.site));
            active += 1;
        }
        if span.to < 1.0 {
            exits.push((span.to.to_bits(), span.site));
        }
    }
    entries.sort_unstable_by_key(|event| event.0);
    exits.sort_unstable_by_key(|event| event.0);
    let mut entries = entries.iter().copied().peekable();
    let mut exits = exits.iter().copied().peekable();
    let end = 1f64.to_bits();
    let mut here = 0;
    let mut shrank = true;
    while here < end {
        let next_entry = entries.peek().map_or(end, |event| event.0);
        let next = exits.peek().map_or(end, |event| event.0).min(next_entry);
        let empties = exits.clone().take_while(|event| event.0 == next).count() == active;
        if shrank && (next == next_entry || empties) {
            visit(Event::Piece([here, next].map(f64::from_bits)));
        }
        here = next;
        shrank = active == 0;
        while let Some((_, site)) = exits.next_if(|event| event.0 == here) {
            visit(Event::Leave(site));
            shrank = true;
            active -= 1;
        }
        while let Some((_, site)) = entries.next_if(|event| event.0 == here) {
            visit(Event::Enter(site));
            active += 1;
        }
    }
    proper().filter(|span| span.to >= 1.0).for_each(|span| visit(Event::Leave(span.site)));
}

/// The maximal ranges that the spans leave uncovered, in order. A span of one point covers nothing.
pub(crate) fn gaps<'a>(spans: impl IntoIterator<Item = &'a Span>) -> Vec<[f64; 2]> {
    let mut ranges = Vec::new();
    for span in spans.into_iter().filter(|span| span.from < span.to) {
        if span.from <= 0.0 && span.to >= 1.0 {
            return Vec::new();
        }
        ranges.push([span.from, span.to]);
    }
    ranges.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let mut gaps = Vec::new();
    let mut covered = 0.0;
    for [from, to] in ranges.into_iter().chain([[1.0, 1.0]]) {
        if from > covered {
            gaps.push([covered, from]);
        }
        covered = to.max(covered);
    }
    gaps
}

/// A range of a leg that has fewer sites than it needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shortfall {
    pub(crate) range: [f64; 2],
    /// The sites that it has.
    pub(crate) depth: usize,
}

/// The maximal ranges that the same number of spans hold, if that is below `need`, in order.
pub(crate) fn shortfalls<'a>(
    spans: impl IntoIterator<Item = &'a Span>,
    need: usize,
) -> Vec<Shortfall> {
    if need == 1 {
        return gaps(spans).into_iter().map(|range| Shortfall { range, depth: 0 }).collect();
    }
    let mut depth = 0isize;
    let mut ends = vec![(1.0, 0)];
    for span in spans {
        if span.from <= 0.0 && span.to >= 1.0 {
            depth += 1;
        } else {
            ends.extend([(span.from, 1), (span.to, -1)]);
        }
        if depth as usize == need {
            return Vec::new();
        }
    }
    ends.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut found = Vec::<Shortfall>::new();
    let mut here = 0.0;
    for (at, change) in ends {
        match found.last_mut() {
            _ if at == here || depth as usize >= need => {}
            Some(last) if last.range[1] == here && last.depth == depth as usize => {
                last.range[1] = at
            }
            _ => found.push(Shortfall { range: [here, at], depth: depth as usize }),
        }
        here = at;
        depth += change;
    }
    found
}

/// What is left of the spans outside some ranges, which must be in order.
pub(crate) fn clip(spans: &[Span], ranges: &[[f64; 2]]) -> Vec<Span> {
    let left = |&Span { site, from, to }| {
        outside([from, to], ranges).map(move |[from, to]| Span { site, from, to })
    };
    spans.iter().flat_map(left).collect()
}

/// Makes spans that begin, or end, within `tolerance` of each other do so together. No end moves
/// past one of the other kind, so away from gaps the locally minimal pieces keep their sites.
pub(crate) fn align_ends(spans: &mut [Span], tolerance: f64) {
    let ends = (0..)
        .zip(&*spans)
        .flat_map(|(index, span)| [(span.from, false, index), (span.to, true, index)]);
    let mut ends: Vec<(f64, bool, usize)> = ends.filter(|end| 0.0 < end.0 && end.0 < 1.0).collect();
    // Exits come first, as in the sweep.
    ends.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
    for run in ends.chunk_by(|a, b| a.1 == b.1) {
        let mut place = f64::NEG_INFINITY;
        for &(at, exits, index) in run {
            place = if at - place <= tolerance { place } else { at };
            if exits {
                spans[index].to = place;
            } else {
                spans[index].from = place;
            }
        }
    }
}

/// A leg from end to end, as ranges that each have one site to turn to, or none. The site `in_charge`
/// stays so while it is in reach, and then hands over to the one that lasts longest.
pub(crate) fn assignments(
    spans: &[Span],
    mut in_charge: Option<SiteId>,
) -> Vec<(Option<SiteId>, [f64; 2])> {
    let mut assignments = Vec::new();
    let mut here = 0.0;
    while here < 1.0 {
        let holding = spans.iter().filter(|span| span.from <= here && here < span.to);
        let best = holding.max_by_key(|span| (Some(span.site) == in_charge, span.to.to_bits()));
        let next_start =
            || spans.iter().map(|span| span.from).filter(|&from| from > here).fold(1.0, f64::min);
        let end = best.map_or_else(next_start, |span| span.to);
        in_charge = best.map(|span| span.site);
        assignments.push((in_charge, [here, end]));
        here = end;
    }
    assignments
}
