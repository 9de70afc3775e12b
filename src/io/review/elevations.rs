//! Elevations of zero that probably stand for "unknown". A glide to such a site is far too long.

use super::{in_space, reaching, squared_distance};
use crate::io::text::list;
use crate::model::Routes;
use crate::spelling::option;

/// A site is compared with so many of its nearest neighbours.
const NEIGHBOURS: usize = 5;
/// In metres. Among fields that lie lower than this, zero may well be the coast.
const HIGH: f64 = 30.0;
/// Where more distances than this would have to be measured, a sample of neighbours serves.
const DISTANCES: usize = 20_000_000;

/// A site's place in space, and its elevation.
type Field = ([f64; 3], f64);

pub(super) fn hint(routes: &Routes, metres_a_unit: Option<f64>) -> Option<String> {
    routes.flight.glide?;
    let Routes { network, sites, .. } = routes;
    let known = sites.iter().filter_map(|site| {
        let elevation = site.elevation().filter(|&elevation| elevation != 0.0)?;
        Some((in_space(network, site.center()), elevation))
    });
    let known: Vec<Field> = known.collect();
    if known.is_empty() {
        return None;
    }
    let zeros = (0..sites.len()).filter(|&site| sites[site].elevation() == Some(0.0));
    let mut zeros = reaching(routes, zeros);
    let stride = zeros.len().saturating_mul(known.len()).div_ceil(DISTANCES).max(1);
    let known: Vec<Field> = known.into_iter().step_by(stride).collect();
    let high = HIGH / metres_a_unit.unwrap_or(1.0);
    zeros.retain(|&site| ground_near(in_space(network, sites[site].center()), &known) >= high);
    (!zeros.is_empty()).then(|| {
        format!(
            "the elevation of {} is 0, far below that of the sites nearby; if it means unknown, the \
             glide there is too long, so correct it or give {}", list(zeros.iter().map(|&site| sites[site].id())), option!(exclude))
    })
}

/// The median elevation of the nearest fields, of which there must be some.
fn ground_near(place: [f64; 3], fields: &[Field]) -> f64 {
    let mut nearest: Vec<[f64; 2]> =
        fields.iter().map(|field| [squared_distance(&place, &field.0), field.1]).collect();
    let count = NEIGHBOURS.min(nearest.len());
    nearest.select_nth_unstable_by(count - 1, |a, b| a[0].total_cmp(&b[0]));
    nearest.truncate(count);
    nearest.sort_by(|a, b| a[1].total_cmp(&b[1]));
    nearest[count / 2][1]
}
