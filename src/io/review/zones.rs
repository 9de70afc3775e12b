//! How near a place is to the zones.

use crate::geometry::distance;
use crate::model::Routes;

/// In metres, the least radius of curvature of the Earth.
const RADIUS: f64 = 6.33e6;

/// Whether some zone's border passes this close to a place. A side is measured as the base of a flat triangle.
pub(super) fn has_border_within(routes: &Routes, place: &[f64], limit: f64) -> bool {
    let Some(zones) = &routes.flight.zones else { return false };
    let network = &routes.network;
    let is_near = |[a, b]: [&[f64; 2]; 2]| {
        if !could_be_near(network.earth().is_some(), [a, b], place, limit) {
            return false;
        }
        let [to_a, to_b, length] =
            [(place, &a[..]), (place, b), (a, b)].map(|(from, to)| distance(network, from, to));
        let along = ((to_a.powi(2) - to_b.powi(2)) / length + length) / 2.0;
        let is_abreast = (0.0..=length).contains(&along);
        to_a.min(to_b) <= limit || (is_abreast && to_a.powi(2) - along.powi(2) <= limit.powi(2))
    };
    let mut rings = zones.fences.iter().flat_map(|fence| &fence.rings);
    rings.any(|ring| ring.iter().zip(ring.iter().cycle().skip(1)).any(|(a, b)| is_near([a, b])))
}

/// A quick test by the second coordinate. No point of a side is further from its start than its two coordinates
/// differ by together.
fn could_be_near(is_on_earth: bool, [a, b]: [&[f64; 2]; 2], place: &[f64], limit: f64) -> bool {
    let limit = if is_on_earth { (limit / RADIUS).to_degrees() } else { limit };
    (place[1] - a[1]).abs() <= 1.01 * ((a[0] - b[0]).abs() + (a[1] - b[1]).abs()) + limit
}
