//! Where to go from each stretch of each route.
//!
//! A row ends where either of its two sites changes. Of two that are equally good the earlier in the input comes
//! first, and a gap is a row however short it is.

use rayon::prelude::*;

use super::mileposts::Mileposts;
use super::passage::{Passage, farthest};
use super::ranking::Ranked;
use crate::geometry::{Locator, way};
use crate::model::{Id, Routes, SiteId};

/// Of two points that are as far from a site but for this share, the earlier is named.
const AS_FAR: f64 = 1e-7;

/// A stretch of one route in one wind, all along which the same two sites are the best in reach.
///
/// The best is the nearest, or in a glide the one with most height on arrival. A *mark* is a length along the
/// route from its start. Lengths are metres on the Earth, and coordinate units otherwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Diversion {
    route: Option<String>,
    part: usize,
    legs: [usize; 2],
    wind: Option<usize>,
    marks: [f64; 2],
    ends: [Vec<f64>; 2],
    landings: [Option<Landing>; 2],
}

/// The way to a site that is in reach from all of a [`Diversion`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Landing {
    site: usize,
    distance: f64,
    mark: f64,
    bearing: Option<f64>,
    arrival: Option<f64>,
}

impl Diversion {
    /// The route's name. Routes that share one count as one, and so do all without.
    pub fn route(&self) -> Option<&str> {
        self.route.as_deref()
    }

    /// The unbroken line of the route that it lies on, from 1. Marks run on from one to the next.
    pub fn part(&self) -> usize {
        self.part
    }

    /// Its first and last leg. Those are the route's edges, counted from 1.
    pub fn legs(&self) -> [usize; 2] {
        self.legs
    }

    /// Its [wind](crate::Instance::winds), by index. `None` in still air.
    pub fn wind(&self) -> Option<usize> {
        self.wind
    }

    /// The marks at which it starts and ends.
    pub fn marks(&self) -> [f64; 2] {
        self.marks
    }

    /// The coordinates of its first point.
    pub fn start(&self) -> &[f64] {
        &self.ends[0]
    }

    /// The coordinates of its last point.
    pub fn end(&self) -> &[f64] {
        &self.ends[1]
    }

    /// The site to go to. `None` for a gap.
    pub fn best(&self) -> Option<Landing> {
        self.landings[0]
    }

    /// The next best, if another is in reach.
    pub fn next_best(&self) -> Option<Landing> {
        self.landings[1]
    }

    /// Takes in the next row of its route and wind, if that goes on with the same sites.
    fn extend(&mut self, next: &Self) -> bool {
        let sites = |row: &Self| row.landings.map(|landing| landing.map(|landing| landing.site));
        if self.part != next.part || sites(self) != sites(next) {
            return false;
        }
        self.legs[1] = next.legs[1];
        self.marks[1] = next.marks[1];
        self.ends[1].clone_from(&next.ends[1]);
        for (own, next) in self.landings.iter_mut().zip(next.landings) {
            *own = own.zip(next).map(|(own, next)| own.followed_by(next));
        }
        true
    }
}

impl Landing {
    /// The site, as an index into the instance.
    pub fn site(&self) -> usize {
        self.site
    }

    /// The greatest distance to it over the ground.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The mark at which it is that far.
    pub fn mark(&self) -> f64 {
        self.mark
    }

    /// The bearing to it from there, in degrees clockwise from true north. In the plane, north is where y
    /// grows. `None` at no distance, and in any dimension but 2.
    pub fn bearing(&self) -> Option<f64> {
        self.bearing
    }

    /// For a glide, the least height over it on arrival. That includes the margin.
    pub fn arrival(&self) -> Option<f64> {
        self.arrival
    }

    fn followed_by(self, next: Self) -> Self {
        let further = if next.distance > self.distance * (1.0 + AS_FAR) { next } else { self };
        let arrival = self.arrival.zip(next.arrival).map(|(own, next)| own.min(next));
        Self { distance: self.distance.max(next.distance), arrival, ..further }
    }
}

/// By route, wind and mark.
pub(super) fn find(routes: &Routes, sites: &[usize]) -> Vec<Diversion> {
    let locator = Locator::new(routes, sites.iter().map(|&site| SiteId::new(site)));
    let posts = Mileposts::new(&routes.network);
    let group = |leg: usize| {
        let (wind, segment) = routes.leg(leg);
        (posts.0[segment].route, wind)
    };
    let mut legs: Vec<usize> = (0..routes.leg_count()).collect();
    legs.sort_by_key(|&leg| group(leg));
    let on_leg = |&leg: &usize| {
        let passage = Passage::new(routes, leg);
        let pieces = passage.ranked(&locator.spans_of(leg, |_| true));
        let wind = Some(routes.leg(leg).0).filter(|_| !routes.flight.winds.is_empty());
        let rows = pieces.into_iter().map(|piece| row(&passage, &posts, wind, piece));
        rows.map(|row| (group(leg), row)).collect::<Vec<_>>()
    };
    let mut rows: Vec<_> = legs.par_iter().flat_map_iter(on_leg).collect();
    rows.dedup_by(|next, last| last.0 == next.0 && last.1.extend(&next.1));
    rows.into_iter().map(|(_, row)| row).collect()
}

fn row(passage: &Passage, posts: &Mileposts, wind: Option<usize>, piece: Ranked) -> Diversion {
    let Passage { routes, segment, .. } = *passage;
    let network = &routes.network;
    let landing = |id: SiteId| {
        let site = &routes.sites[id];
        let from = |at: f64| {
            let point = passage.position(at);
            let distance = crate::geometry::distance(network, &point, site.center());
            let has_bearing = network.dimension() == 2 && distance > 0.0;
            Landing {
                site: id.index(),
                distance,
                mark: posts.at(segment, at),
                bearing: has_bearing
                    .then(|| (way(network, &point, site.center()).1 + 360.0) % 360.0),
                arrival: passage.arrival(site, at),
            }
        };
        // The height on arrival is concave along a segment, and so least at an end.
        let at_ends = from(piece.range[0]).followed_by(from(piece.range[1]));
        match farthest(network, (segment, piece.range), site.center()) {
            (at, _) if piece.range.contains(&at) => at_ends,
            (at, _) => at_ends.followed_by(from(at)),
        }
    };
    Diversion {
        route: network.route_name(segment).map(str::to_owned),
        part: posts.0[segment].part,
        legs: [posts.0[segment].leg; 2],
        wind,
        marks: piece.range.map(|at| posts.at(segment, at)),
        ends: piece.range.map(|at| passage.position(at)),
        landings: piece.sites.map(|site| site.map(landing)),
    }
}
