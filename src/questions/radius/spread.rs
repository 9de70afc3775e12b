//! A first plan for a least radius: each site serves the point that is furthest from those before
//! (Gonzalez, 1985). With equal costs its radius is within a small factor of the least.

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::geometry::place;
use crate::geometry::region::Region;
use crate::model::{Network, Routes, sum};

type Point = [f64; 3];

/// About so many points stand for the routes, and at most so many for one segment.
const POINTS: usize = 8192;
const POINTS_A_SEGMENT: usize = 64;

/// A region gets one point for each cell, of which about so many go across it.
const CELLS_ACROSS: f64 = 50.0;

/// A point gets the cheapest of its nearest sites, of those that leave it this share of its distance.
const NEAREST: usize = 32;
const DISTANCE_SHARE: f64 = 0.3;

/// Sites that cost at most `limit`, with the required ones, and about the radius that they need. Some
/// site must be within the limit.
pub(super) fn spread(routes: &Routes, limit: f64) -> (Vec<usize>, f64) {
    let sites = &routes.sites;
    let key = |site: usize| place(&routes.network, sites[site].center());
    let mut chosen: Vec<usize> =
        (0..sites.len()).filter(|&site| sites[site].is_required()).collect();
    let mut spent = sum(chosen.iter().map(|&site| sites[site].cost()));
    let fits = |site: usize, spent: f64| spent + sites[site].cost() <= limit;
    let others = (0..sites.len()).filter(|&site| !sites[site].is_required() && fits(site, spent));
    let mut tree =
        RTree::bulk_load(others.map(|site| GeomWithData::new(key(site), site)).collect());
    let mut points: Vec<(Point, f64)> =
        sample(&routes.network).into_iter().map(|point| (point, f64::INFINITY)).collect();
    let serve = |points: &mut [(Point, f64)], site: Point| {
        for (point, square) in points {
            *square = square.min((0..3).map(|axis| (point[axis] - site[axis]).powi(2)).sum());
        }
    };
    chosen.iter().for_each(|&site| serve(&mut points, key(site)));
    let furthest =
        |points: &[(Point, f64)]| points.iter().copied().max_by(|a, b| a.1.total_cmp(&b.1));
    while let Some((point, square)) = furthest(&points) {
        // The first site goes to the middle.
        let (point, near) = match chosen.is_empty() {
            true => (mean(&points), 0.0),
            false => (point, DISTANCE_SHARE.powi(2) * square),
        };
        let mut nearest = tree.nearest_neighbor_iter_with_distance_2(point).take(NEAREST);
        let Some(first) = nearest.find(|(entry, _)| fits(entry.data, spent)) else { break };
        if first.1 >= square {
            break;
        }
        let cost = |entry: &GeomWithData<Point, usize>| sites[entry.data].cost();
        let nearest = nearest.take_while(|(_, square)| *square <= near).map(|(entry, _)| entry);
        let best = *nearest
            .fold(first.0, |best, entry| if cost(entry) < cost(best) { entry } else { best });
        tree.remove(&best);
        spent += cost(&best);
        chosen.push(best.data);
        serve(&mut points, *best.geom());
    }
    if chosen.is_empty() {
        chosen
            .extend((0..sites.len()).min_by(|&a, &b| sites[a].cost().total_cmp(&sites[b].cost())));
    }
    chosen.sort_unstable();
    let radius = furthest(&points).map(|(_, square)| square.sqrt());
    (chosen, radius.filter(|radius| radius.is_finite()).unwrap_or(0.0))
}

/// Points along the chords of the segments, and in the region.
fn sample(network: &Network) -> Vec<Point> {
    let count = network.segment_count();
    let each = (POINTS / count.max(1)).clamp(2, POINTS_A_SEGMENT);
    let along = |segment: usize| {
        let [start, end] = network.segment_ends(segment).map(|end| place(network, end));
        let steps = if start == end { 1 } else { each };
        (0..steps).map(move |step| {
            let at = step as f64 / (each - 1) as f64;
            std::array::from_fn(|axis| start[axis] + at * (end[axis] - start[axis]))
        })
    };
    let inside = Region::of(network).into_iter().flat_map(|region| {
        let middles = region.cells(region.size() / CELLS_ACROSS).into_iter().map(|cell| cell.0);
        middles.filter(move |&point| region.holds(point)).map(|point| place(network, &point))
    });
    (0..count).step_by(count.div_ceil(POINTS).max(1)).flat_map(along).chain(inside).collect()
}

fn mean(points: &[(Point, f64)]) -> Point {
    std::array::from_fn(|axis| {
        points.iter().map(|(point, _)| point[axis] / points.len() as f64).sum()
    })
}
