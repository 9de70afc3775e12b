//! Reaches on a forest of routes, as subtrees.

use super::forks::Arm;
use super::recursion::Family;
use crate::certificate::Witness;
use crate::control::Stop;
use crate::geometry::{Span, Spans, align_ends, length};
use crate::model::{Lists, Network, Routes};
use crate::structure::forest::{Forest, reaches};
use crate::structure::is_due_at;
use crate::structure::pieces::Pieces;

/// Rims that cross an edge this near each other cross it together, as those of mirror-image sites
/// do but for rounding: in metres on the Earth, and otherwise as a share of the edge.
const EARTH_TIE: f64 = 1e-5;
const PLANE_TIE: f64 = 1e-11;

/// On an edge of almost no length, a tie is still no more than this share.
const WIDEST_TIE: f64 = 1e-4;

/// The arms of each site. Each site meets the forest in one piece.
pub(super) fn arms(routes: &Routes, spans: &Spans, forest: &Forest) -> Vec<Vec<Arm>> {
    let mut arms = vec![Vec::new(); routes.sites.len()];
    for (node, place) in (0..).zip(&forest.nodes) {
        let (segment, at_end) = forest.segment(&routes.network, node as usize);
        let tie = match routes.network.earth() {
            Some(_) => (EARTH_TIE / length(&routes.network, segment)).min(WIDEST_TIE),
            None => PLANE_TIE,
        };
        let mut spans = spans.of(segment).into_owned();
        align_ends(&mut spans, tie);
        for span in &spans {
            let arms = &mut arms[span.site];
            if reaches(span, at_end) {
                arms.push(Arm::whole(node, node));
            }
            let ends = [(node, place.parent, at_end), (place.parent, node, !at_end)];
            for (from, toward, at_end) in ends {
                if from != toward && span.from < span.to && reaches(span, at_end) {
                    arms.push(Arm { from, toward, depth: depth(span, at_end) });
                }
            }
        }
    }
    arms
}

/// The share of its segment that a span takes from one end: 1 only if it reaches the other.
fn depth(span: &Span, at_end: bool) -> f64 {
    if reaches(span, !at_end) { 1.0 } else { (span.to - span.from).min(1f64.next_down()) }
}

/// The forest of the vertices and the locally minimal pieces, and the point that names each node.
///
/// Leaving out the other pieces keeps each site connected and makes no fork, as they lie on chains.
/// `None` if stopped.
pub(super) fn family(
    network: &Network,
    spans: &Spans,
    forest: &Forest,
    stop: &Stop,
) -> Option<(Family, Vec<Witness>)> {
    let mut family = Family { parents: Vec::new(), sites: Lists::default() };
    let mut points = Vec::new();
    // Where each node of the forest went.
    let mut places = Vec::with_capacity(forest.nodes.len());
    for node in 0..forest.nodes.len() {
        if is_due_at(node, stop) {
            return None;
        }
        let (segment, at_end) = forest.segment(network, node);
        let spans = spans.of(segment);
        let mut above = family.parents.len() as u32;
        if !forest.is_root(node) {
            let pieces = Pieces::new(&spans, segment, at_end);
            above = places[forest.parent(node)];
            above = add_chain(&mut family, above, &pieces, &spans, stop)?;
            points.extend(pieces.points());
        }
        places.push(family.parents.len() as u32);
        family.parents.push(above);
        let here = spans.iter().filter(|span| reaches(span, at_end));
        family.sites.push(here.map(|span| span.site.into()));
        points.push(Witness::Point(segment as u32, f64::from(at_end)));
    }
    Some((family, points))
}

/// Hangs the pieces of an edge below the node `above`, and returns the last.
fn add_chain(
    family: &mut Family,
    mut above: u32,
    pieces: &Pieces,
    spans: &[Span],
    stop: &Stop,
) -> Option<u32> {
    let mut waiting: Vec<_> = spans.iter().map(|span| (pieces.within(span), span.site)).collect();
    waiting.sort_by_key(|(range, _)| range.start);
    let mut waiting = waiting.into_iter().peekable();
    let mut active = Vec::new();
    for piece in 0..pieces.len() {
        if is_due_at(piece + 1, stop) {
            return None;
        }
        active.extend(std::iter::from_fn(|| waiting.next_if(|(range, _)| range.start <= piece)));
        active.retain(|(range, _)| piece < range.end);
        family.sites.push(active.iter().map(|&(_, site)| site.into()));
        let node = family.parents.len() as u32;
        family.parents.push(std::mem::replace(&mut above, node));
    }
    Some(above)
}
