//! `cycle`: the edges that lead from one place to another form one loop, and each site meets them in
//! one piece or not at all.

use std::collections::{HashMap, HashSet};

use crate::model::Network;
use crate::verify::rejection::{Checked, ensure};
use crate::verify::rows::Subject;
use crate::verify::space::Reading;

pub(super) fn check(subject: &Subject, vertices: &[u32], reading: Reading) -> Checked {
    let space = super::space(subject)?;
    let steps = steps(space.network(), vertices)?;
    // A site's pieces number its spans, less one for each place at which it reaches both edges.
    let mut pieces = vec![0i64; subject.site_count()];
    let mut arriving = HashSet::new();
    for (turn, &(edge, is_forward)) in steps.iter().chain(&steps[..1]).enumerate() {
        let mut leaving = HashSet::new();
        for span in space.leg(edge, reading.reach).spans() {
            let ends = [span.from == 0.0, span.to == 1.0];
            let joins = ends[usize::from(!is_forward)] && arriving.contains(&span.site);
            pieces[span.site as usize] += i64::from(turn < steps.len()) - i64::from(joins);
            leaving.extend(ends[usize::from(is_forward)].then_some(span.site));
        }
        arriving = leaving;
    }
    match (0..).zip(pieces).find(|&(_, pieces)| pieces > 1) {
        Some((site, pieces)) => Err(format!("{} meets it in {pieces} pieces", subject.name(site))),
        None => Ok(()),
    }
}

/// The edge from each listed place to the next, and whether it points that way.
fn steps(network: &Network, vertices: &[u32]) -> Checked<Vec<(usize, bool)>> {
    let count = vertices.len();
    ensure!(count >= 2, "it lists fewer than 2 vertices");
    let place = |point: &[f64]| point.iter().map(|x| (x + 0.0).to_bits()).collect::<Vec<_>>();
    let places: Vec<_> = network.vertices().map(place).collect();
    let mut listed = HashMap::new();
    for (position, &vertex) in vertices.iter().enumerate() {
        let is_new = |place| listed.insert(place, position).is_none();
        ensure!(
            places.get(vertex as usize).is_some_and(is_new),
            "vertex {vertex} is unknown, or its place is listed twice"
        );
    }
    let position = |(vertex, place)| {
        listed.get(place).copied().ok_or_else(|| format!("vertex {vertex} is at no listed place"))
    };
    let positions = places.iter().enumerate().map(position).collect::<Checked<Vec<usize>>>()?;
    let mut steps = vec![None; count];
    for (edge, ends) in network.edges().enumerate() {
        let [a, b] = ends.map(|vertex| positions[vertex]);
        let is_open = |from: usize, to| (from + 1) % count == to && steps[from].is_none();
        if is_open(a, b) {
            steps[a] = Some((edge, true));
        } else if is_open(b, a) {
            steps[b] = Some((edge, false));
        } else {
            ensure!(a == b, "edge {edge} is not a step of the loop");
        }
    }
    let lacking = |vertex| format!("no edge leads on from vertex {vertex}");
    steps
        .into_iter()
        .zip(vertices)
        .map(|(step, vertex)| step.ok_or_else(|| lacking(vertex)))
        .collect()
}
