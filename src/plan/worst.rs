//! The points that are farthest from every site.
//!
//! No point of a piece is further from its nearest site than the piece's far end is from any one site. The piece
//! with the highest such bound is halved, until no bound is above the worst point found.

use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::nearest::Nearest;
use super::passage::{CONVEX_RADIUS, farthest};
use crate::geometry::region::{Place, Region};
use crate::geometry::{negligible_radius, position};
use crate::model::{Hole, Routes, Spot, Stretch};

/// The share of the distance to which the worst point is found, on lines and in a region.
const ON_LINES: f64 = 1e-9;
const IN_A_REGION: f64 = 1e-6;

/// The worst point of all. Each gap gets its own, and each hole the site that is nearest to its point.
pub(crate) fn worst(routes: &Routes, gaps: &mut [Stretch], holes: &mut [Hole]) -> Option<Spot> {
    let search = Search { routes, nearest: Nearest::by_distance(routes)? };
    gaps.par_iter_mut().for_each(|gap| {
        gap.worst = search.on_lines([(gap.segment, gap.range)]).map(Box::new);
    });
    holes.iter_mut().for_each(|hole| hole.nearest = Some(search.spot(hole.point.into())));
    let segments = (0..routes.network.segment_count()).map(|segment| (segment, [0.0, 1.0]));
    let on_lines = search.on_lines(segments)?;
    let inside = Region::of(&routes.network).and_then(|region| search.inside(&region, &on_lines));
    Some(inside.unwrap_or(on_lines))
}

struct Search<'a> {
    routes: &'a Routes,
    nearest: Nearest<'a>,
}

impl Search<'_> {
    fn spot(&self, place: Vec<f64>) -> Spot {
        let (site, distance) = self.nearest.best(&place);
        Spot { place, site, distance, on: None }
    }

    fn on_lines(&self, ranges: impl IntoIterator<Item = (usize, [f64; 2])>) -> Option<Spot> {
        let network = &self.routes.network;
        let spot = |segment, at| Spot {
            on: Some((segment, at)),
            ..self.spot(position(network, segment, at))
        };
        let enough = |worst: &Spot| worst.distance * (1.0 + ON_LINES) + negligible_radius(network);
        let mut ranges = ranges.into_iter().peekable();
        let mut worst = ranges.peek().map(|&(segment, range)| spot(segment, range[0]))?;
        // Bound, segment and range. Floats that are not negative order as their bits do.
        let mut pieces = BinaryHeap::new();
        let mut waiting = Vec::new();
        loop {
            while let Some((segment, range)) = waiting.pop().or_else(|| ranges.next()) {
                let middle = spot(segment, range[0].midpoint(range[1]));
                let site = self.routes.sites[middle.site].center();
                let (at, bound) = farthest(network, (segment, range), site);
                if bound > worst.distance {
                    worst = worst.or_further(middle).or_further(spot(segment, at));
                    pieces.push((bound.to_bits(), segment, range.map(f64::to_bits)));
                }
            }
            let next = pieces.pop().filter(|piece| f64::from_bits(piece.0) > enough(&worst));
            let Some((_, segment, range)) = next else { return Some(worst) };
            let [from, to] = range.map(f64::from_bits);
            let middle = from.midpoint(to);
            if from < middle && middle < to {
                waiting.extend([(segment, [middle, to]), (segment, [from, middle])]);
            }
        }
    }

    /// The worst point of a region, if that is worse than one that is known.
    fn inside(&self, region: &Region, known: &Spot) -> Option<Spot> {
        let network = &self.routes.network;
        let nearest = |place: Place| {
            let (site, distance) = self.nearest.best(&place);
            (self.routes.sites[site].center(), distance)
        };
        let convex_up_to = network.earth().map_or(f64::INFINITY, |_| CONVEX_RADIUS);
        let slack = negligible_radius(network);
        let enough = |worst: f64| worst * (1.0 + IN_A_REGION) + slack;
        let place = region.farthest(nearest, known.distance, enough, convex_up_to)?;
        Some(self.spot(place.into()))
    }
}
