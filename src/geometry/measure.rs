//! Lengths and positions on a network.

use geographiclib_rs::{DirectGeodesic, InverseGeodesic};

use super::geodesic::surface;
use crate::model::{Network, Stretch};

/// The distance between two points of the network's space.
pub(crate) fn distance(network: &Network, a: &[f64], b: &[f64]) -> f64 {
    match network.earth() {
        Some(earth) => surface(earth).inverse(a[1], a[0], b[1], b[0]),
        None => a.iter().zip(b).map(|(x, y)| (x - y).powi(2)).sum::<f64>().sqrt(),
    }
}

/// The distance and the bearing from one point to another, in two dimensions.
pub(crate) fn way(network: &Network, from: &[f64], to: &[f64]) -> (f64, f64) {
    let Some(earth) = network.earth() else {
        let [east, north] = [0, 1].map(|axis| to[axis] - from[axis]);
        return (east.hypot(north), east.atan2(north).to_degrees());
    };
    let (length, bearing, _, _) = surface(earth).inverse(from[1], from[0], to[1], to[0]);
    (length, bearing)
}

pub(crate) fn length(network: &Network, segment: usize) -> f64 {
    let [start, end] = network.segment_ends(segment);
    distance(network, start, end)
}

/// The point a share `at` of the way along a segment.
pub(crate) fn position(network: &Network, segment: usize, at: f64) -> Vec<f64> {
    let [start, end] = network.segment_ends(segment);
    match network.earth() {
        _ if at <= 0.0 => start.to_vec(),
        _ if at >= 1.0 => end.to_vec(),
        None => start.iter().zip(end).map(|(a, b)| a + at * (b - a)).collect(),
        Some(earth) => {
            let (length, azimuth, _, _) =
                surface(earth).inverse(start[1], start[0], end[1], end[0]);
            let (latitude, longitude) =
                surface(earth).direct(start[1], start[0], azimuth, at * length);
            vec![longitude, latitude]
        }
    }
}

pub(crate) fn stretch(network: &Network, segment: usize, range: [f64; 2]) -> Stretch {
    Stretch {
        segment,
        range,
        ends: range.map(|at| position(network, segment, at)),
        length: (range[1] - range[0]) * length(network, segment),
        winds: Vec::new(),
        reached_by: 0,
        causes: Vec::new(),
        climb: None,
        worst: None,
    }
}

/// A radius so small that it is as good as none.
pub(crate) fn negligible_radius(network: &Network) -> f64 {
    match network.earth() {
        Some(_) => 1e-6,
        None => (1e-12 * network.diameter()).max(1e3 * crate::limits::SMALLEST),
    }
}
