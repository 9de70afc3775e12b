//! Candidates on the routes themselves.

use std::collections::HashSet;

use super::check_count;
use crate::error::Result;
use crate::geometry::{length, position};
use crate::model::Network;

/// A segment and its length.
type Measured = (usize, f64);

/// `count` points, one in the middle of each equal share of the routes laid end to end.
pub(super) fn evenly(network: &Network, count: usize) -> Result<Vec<Vec<f64>>> {
    check_count(count as f64, network.dimension())?;
    let segments = measured(network);
    let step = total(&segments) / count as f64;
    Ok(distinct(walk(network, &segments, (0..count).map(|index| (index as f64 + 0.5) * step))))
}

/// Both ends of each unbroken run of a route, and points at equal steps of at most `spacing` between.
pub(super) fn every(network: &Network, spacing: f64) -> Result<Vec<Vec<f64>>> {
    let segments = measured(network);
    let routes = network.routes().1;
    let continues = |a: &Measured, b: &Measured| {
        network.segment(a.0)[1] == network.segment(b.0)[0] && routes.get(a.0) == routes.get(b.0)
    };
    let ends = 2 * segments.chunk_by(continues).count();
    check_count(total(&segments) / spacing + ends as f64, network.dimension())?;
    let points = segments.chunk_by(continues).flat_map(|run| {
        let length = total(run);
        let steps = (length / spacing).ceil().max(1.0);
        let inner = (0..steps as usize).map(move |index| index as f64 * length / steps);
        walk(network, run, inner.chain([f64::INFINITY]))
    });
    Ok(distinct(points))
}

pub(super) fn total_length(network: &Network) -> f64 {
    total(&measured(network))
}

fn measured(network: &Network) -> Vec<Measured> {
    (0..network.segment_count()).map(|segment| (segment, length(network, segment))).collect()
}

fn total(segments: &[Measured]) -> f64 {
    segments.iter().map(|segment| segment.1).sum()
}

/// The points at ascending distances along some segments, which must not be none.
fn walk(
    network: &Network,
    segments: &[Measured],
    distances: impl Iterator<Item = f64>,
) -> impl Iterator<Item = Vec<f64>> {
    let mut current = 0;
    let mut passed = 0.0;
    distances.map(move |distance| {
        while current + 1 < segments.len() && distance > passed + segments[current].1 {
            passed += segments[current].1;
            current += 1;
        }
        let (segment, length) = segments[current];
        position(network, segment, if length > 0.0 { (distance - passed) / length } else { 0.0 })
    })
}

fn distinct(points: impl Iterator<Item = Vec<f64>>) -> Vec<Vec<f64>> {
    let mut seen = HashSet::new();
    points
        .filter(|point| seen.insert(point.iter().map(|x| x.to_bits()).collect::<Vec<_>>()))
        .collect()
}
