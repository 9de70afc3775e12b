//! Choosing the cuts worth adding.

use super::Cut;
use crate::model::SiteId;
use crate::solver::tuning::cuts::*;

pub(super) struct Scored {
    cut: Cut,
    /// The weights on the sites above zero, scaled to a length of one.
    direction: Vec<(SiteId, f32)>,
    /// The distance from the point to the cut.
    depth: f64,
}

impl Scored {
    /// `None` unless the point violates the cut.
    pub(super) fn new(cut: Cut, point: &[f64]) -> Option<Self> {
        let mut violation = f64::from(cut.need);
        let mut square = 0.0;
        let mut direction = Vec::new();
        for (&site, &weight) in cut.sites.iter().zip(&cut.weights) {
            violation -= f64::from(weight) * point[site];
            square += f64::from(weight).powi(2);
            direction.extend((point[site] > SUPPORT).then_some((site, f32::from(weight))));
        }
        let length = direction.iter().map(|term| term.1 * term.1).sum::<f32>().sqrt();
        direction.iter_mut().for_each(|term| term.1 /= length);
        let depth = violation / square.sqrt();
        (violation > LEAST_VIOLATION).then_some(Self { cut, direction, depth })
    }
}

/// The deepest cuts, leaving out each that is nearly parallel to a deeper one.
pub(super) fn select(mut found: Vec<Scored>, width: usize, most: usize) -> Vec<Cut> {
    found.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    let mut kept = Vec::new();
    let mut by_site = vec![Vec::<(u32, f32)>::new(); width];
    let mut cosines = vec![0.0; most.min(found.len())];
    for Scored { cut, direction, .. } in found {
        if kept.len() == most {
            break;
        }
        let overlaps = direction.iter().flat_map(|&(site, own)| {
            by_site[site].iter().map(move |other| (other.0 as usize, own * other.1))
        });
        let mut largest = 0f32;
        overlaps.for_each(|(other, product)| {
            cosines[other] += product;
            largest = largest.max(cosines[other]);
        });
        cosines[..kept.len()].fill(0.0);
        if largest < MOST_PARALLEL {
            direction
                .iter()
                .for_each(|&(site, weight)| by_site[site].push((kept.len() as u32, weight)));
            kept.push(cut);
        }
    }
    kept
}
