//! Lines just inside the borders of a network's buffers, along which the sweep finds strong rows.

use geographiclib_rs::DirectGeodesic;

use super::Place;
use crate::geometry::{surface, way};
use crate::model::Network;

/// They lie this share of the buffer inside it, which also covers how a geodesic of up to so many metres bows.
const INSET: f64 = 1e-5;
const LONGEST: f64 = 5e4;

/// A round end turns by at most so many degrees from one line to the next.
const TURN: f64 = 3.0;

/// Both sides of each buffer, and its round ends where no other segment goes on. `None` if there is no buffer.
pub(crate) fn buffer_borders(network: &Network) -> Option<Network> {
    let mut lines: Vec<Vec<Place>> = Vec::new();
    // For each vertex, the buffer and the bearing of each segment that leaves it.
    let mut leaving = vec![Vec::new(); network.vertices().len()];
    for segment in (0..network.segment_count()).filter(|&segment| network.buffer(segment) > 0.0) {
        let width = network.buffer(segment) * (1.0 - INSET);
        let [start, end] = network.segment_ends(segment).map(|end| [end[0], end[1]]);
        let (length, bearing) = way(network, &start, &end);
        let count = network.earth().map_or(1.0, |_| (length / LONGEST).ceil().max(1.0));
        let stations: Vec<_> = (0..=count as usize)
            .map(|at| moved(network, start, bearing, length * at as f64 / count))
            .collect();
        for side in [-90.0, 90.0].into_iter().filter(|_| length > 0.0) {
            lines.push(
                stations
                    .iter()
                    .map(|&(place, bearing)| moved(network, place, bearing + side, width).0)
                    .collect(),
            );
        }
        let back = stations[stations.len() - 1].1 + 180.0;
        for (vertex, bearing) in network.segment(segment).into_iter().zip([bearing, back]) {
            leaving[vertex].push((width, (length > 0.0).then_some(bearing.rem_euclid(360.0))));
        }
    }
    for (vertex, leaving) in network.vertices().zip(leaving).filter(|entry| !entry.1.is_empty()) {
        let width = leaving.iter().map(|way| way.0).fold(0.0, f64::max);
        let mut bearings: Vec<f64> =
            leaving.iter().filter(|way| way.0 == width).filter_map(|way| way.1).collect();
        bearings.sort_unstable_by(f64::total_cmp);
        let next =
            bearings.iter().skip(1).copied().chain(bearings.first().map(|first| first + 360.0));
        let widest = bearings
            .iter()
            .zip(next)
            .map(|(from, to)| [from + 90.0, to - 90.0])
            .find(|[from, to]| from < to);
        if let Some([from, to]) = widest.or(bearings.is_empty().then_some([0.0, 360.0])) {
            let count = ((to - from) / TURN).ceil();
            let corner = |at: usize| {
                moved(
                    network,
                    [vertex[0], vertex[1]],
                    from + (to - from) * at as f64 / count,
                    width,
                )
                .0
            };
            lines.push((0..=count as usize).map(corner).collect());
        }
    }
    let mut count = 0;
    let mut edges = Vec::new();
    for line in &lines {
        edges.extend((count + 1..count + line.len()).map(|end| [end - 1, end]));
        count += line.len();
    }
    let vertices = lines.iter().flatten();
    network
        .earth()
        .map_or_else(
            || Network::new(vertices.clone(), edges.clone()),
            |earth| Network::on_earth(earth, vertices.clone(), edges.clone()),
        )
        .ok()
}

/// Where a bearing leads in a distance, and the bearing there.
fn moved(network: &Network, [x, y]: Place, bearing: f64, distance: f64) -> (Place, f64) {
    let Some(earth) = network.earth() else {
        let (sin, cos) = bearing.to_radians().sin_cos();
        return ([x + distance * sin, y + distance * cos], bearing);
    };
    let (y, x, bearing) = surface(earth).direct(y, x, bearing, distance);
    ([x, y], bearing)
}
