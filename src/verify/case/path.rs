//! `path`: the graph is one simple path, and each site meets it in one piece or not at all.

use crate::model::Network;
use crate::verify::rejection::{Checked, ensure};
use crate::verify::rows::Subject;
use crate::verify::space::{Reading, Space};

pub(super) fn check(subject: &Subject, vertices: &[u32], reading: Reading) -> Checked {
    let space = super::space(subject)?;
    check_order(space.network(), vertices)?;
    check_connected(subject, space, reading)
}

fn check_order(network: &Network, vertices: &[u32]) -> Checked {
    let count = network.vertices().len();
    ensure!(vertices.len() == count, "it lists {} of {count} vertices", vertices.len());
    let mut positions = vec![usize::MAX; count];
    for (position, &vertex) in vertices.iter().enumerate() {
        let slot = positions.get_mut(vertex as usize).filter(|slot| **slot == usize::MAX);
        *slot.ok_or_else(|| format!("vertex {vertex} is unknown or listed twice"))? = position;
    }
    let mut joined = vec![false; count - 1];
    for (edge, ends) in network.edges().enumerate().filter(|(_, [a, b])| a != b) {
        let [a, b] = ends.map(|vertex| positions[vertex]);
        let is_next = a.abs_diff(b) == 1 && !std::mem::replace(&mut joined[a.min(b)], true);
        ensure!(is_next, "edge {edge} is not a step of the path");
    }
    match joined.iter().position(|&joined| !joined) {
        Some(i) => Err(format!("no edge joins vertices {} and {}", vertices[i], vertices[i + 1])),
        None => Ok(()),
    }
}

/// A site's pieces number its spans, less one for each time a span meets a vertex that
/// an earlier edge has met.
fn check_connected(subject: &Subject, space: &Space, reading: Reading) -> Checked {
    let network = space.network();
    let mut met = vec![false; network.vertices().len()];
    let mut pieces = vec![0i64; subject.site_count()];
    for segment in 0..network.segment_count() {
        let ends = network.segment(segment);
        let again = ends.map(|vertex| std::mem::replace(&mut met[vertex], true));
        for span in space.leg(segment, reading.reach).spans() {
            let joins = [again[0] && span.from == 0.0, again[1] && span.to == 1.0];
            let joins = i64::from(joins[0]) + i64::from(joins[1] && ends[0] != ends[1]);
            pieces[span.site as usize] += 1 - joins;
        }
    }
    match (0..).zip(pieces).find(|&(_, pieces)| pieces > 1) {
        Some((site, pieces)) => Err(format!("{} meets it in {pieces} pieces", subject.name(site))),
        None => Ok(()),
    }
}
