//! The shadows of the zones' fences.
//!
//! On the Earth, a site's ways are straight in the gnomonic projection about it. Other geodesics nearly are, so sides
//! and legs are halved until what is left of their bend does not matter.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeObject, SelectionFunction};

use super::ways::{Origin, PIECE, Pair, Track, between, in_space, norm};
use super::{SLACK, TOLERANCE, shadow};
use crate::geometry::Point;
use crate::geometry::geodesic::{Arc, LEAST_RADIUS, curvature_radii, dot, minus};
use crate::model::{Earth, Zones};

/// The sides that share a box.
const CHAIN: usize = 8;

/// A chain's box, with its zone and its corners.
type Chain = GeomWithData<Rectangle<Point>, (usize, Vec<Pair>)>;

pub(super) struct Fences {
    chains: RTree<Chain>,
    step: f64,
}

impl Fences {
    pub(super) fn new(zones: &Zones, earth: Option<Earth>) -> Self {
        let mut chains = Vec::new();
        for fence in &zones.fences {
            for corners in fence.rings.iter().map(|ring| closed(ring, earth)) {
                let places: Vec<Point> = corners.iter().map(|&at| in_space(earth, at)).collect();
                for first in (0..corners.len() - 1).step_by(CHAIN) {
                    let own = first..corners.len().min(first + CHAIN + 1);
                    let sides = places[own.clone()].windows(2);
                    let longest = sides.map(|side| apart(side[0], side[1])).fold(0.0, f64::max);
                    let margin = sag(earth, longest) + 2.0 * TOLERANCE * zones.step;
                    let bounds = AABB::from_points(&places[own.clone()]);
                    let [low, high] =
                        [bounds.lower().map(|x| x - margin), bounds.upper().map(|x| x + margin)];
                    let data = (fence.zone, corners[own].to_vec());
                    chains.push(Chain::new(Rectangle::from_corners(low, high), data));
                }
            }
        }
        Self { chains: RTree::bulk_load(chains), step: zones.step }
    }

    /// A distance from a place in the index within which no way from there is blocked.
    pub(super) fn clearing(&self, place: Point) -> f64 {
        let mut nearest = self.chains.nearest_neighbor_iter_with_distance_2(place);
        nearest.next().map_or(f64::INFINITY, |(_, square)| square.sqrt())
    }

    /// The parts of a range from which the way to the origin meets a fence, in any order.
    pub(super) fn shadows(
        &self,
        origin: &Origin,
        track: &Track,
        range: [f64; 2],
        steps: f64,
    ) -> Vec<[f64; 2]> {
        let mut near = self.near(origin, track, range).peekable();
        let mut shadows = Vec::new();
        if near.peek().is_some() {
            let view = View::new(origin, self.step, steps);
            let mut sides = Vec::new();
            near.for_each(|chain| view.add_chain(&chain.data.1, &mut sides));
            view.shade(
                track,
                range.map(|at| (at, view.project(track.place(at)))),
                &sides,
                &mut shadows,
            );
        }
        shadows
    }

    /// The zones whose fences the way from a point to the origin meets.
    pub(super) fn zones_met(&self, origin: &Origin, point: Pair, steps: f64) -> Vec<usize> {
        let view = View::new(origin, self.step, steps);
        let line = [view.project(point); 2];
        let is_met = |chain: &&Chain| {
            let mut sides = Vec::new();
            view.add_chain(&chain.data.1, &mut sides);
            sides.into_iter().any(|side| shadow::of_side(side, view.margin(side), line).is_some())
        };
        let near = self.near(origin, &Track::of_point(point, 0.0), [0.0; 2]);
        near.filter(is_met).map(|chain| chain.data.0).collect()
    }

    fn near(
        &self,
        origin: &Origin,
        track: &Track,
        range: [f64; 2],
    ) -> impl Iterator<Item = &Chain> + use<'_> {
        let place = |point| in_space(origin.earth, point);
        let [site, middle] = [origin.center, track.place(range[0].midpoint(range[1]))].map(place);
        let distances = range.map(|at| apart(site, place(track.place(at))));
        let longest = distances[0].max(distances[1]);
        let sag = sag(origin.earth, longest);
        let width = (range[1] - range[0]) * track.length / 2.0 + 2.0 * sag;
        self.chains.locate_with_selection_function(Around {
            site,
            middle,
            width,
            longest: longest + sag,
        })
    }
}

/// Holds a fan: all within `width` of its middle way, and no farther from the site than its `longest`.
struct Around {
    site: Point,
    middle: Point,
    width: f64,
    longest: f64,
}

impl SelectionFunction<Chain> for Around {
    fn should_unpack_parent(&self, bounds: &AABB<Point>) -> bool {
        let along = minus(self.middle, self.site);
        let center = bounds.center();
        let foot = dot(minus(center, self.site), along) / dot(along, along).max(f64::MIN_POSITIVE);
        let nearest = between([self.site, self.middle], foot.clamp(0.0, 1.0));
        bounds.distance_2(&self.site).sqrt() <= self.longest
            && apart(center, nearest) <= self.width + apart(center, bounds.upper())
    }

    fn should_unpack_leaf(&self, chain: &Chain) -> bool {
        self.should_unpack_parent(&chain.envelope())
    }
}

/// The plane about one site.
struct View<'a> {
    origin: &'a Origin,
    /// One over the Earth's radius there, and its flattening. Both are zero in the plane.
    curvature: f64,
    flattening: f64,
    /// A way is blocked within this distance of a fence, and a bend matters beyond that one.
    margin: f64,
    straight: f64,
}

impl<'a> View<'a> {
    fn new(origin: &'a Origin, step: f64, steps: f64) -> Self {
        let radii = |earth| curvature_radii(earth, origin.center[1].to_radians().sin());
        Self {
            origin,
            curvature: origin.earth.map(radii).map_or(0.0, |[a, b]| (a * b).sqrt().recip()),
            flattening: origin.earth.map_or(0.0, |earth| earth.ellipsoid().1),
            margin: (TOLERANCE - steps) * step,
            straight: SLACK * step / 2.0,
        }
    }

    fn project(&self, point: Pair) -> Pair {
        let offset = self.origin.way_to(point).0;
        let angle = norm(offset) * self.curvature;
        if angle > 0.0 { offset.map(|x| x * angle.tan() / angle) } else { offset }
    }

    /// The secant of the angle from the site to a projected point.
    fn secant(&self, point: Pair) -> f64 {
        (1.0 + (norm(point) * self.curvature).powi(2)).sqrt()
    }

    /// The projection enlarges by the secant across the ways, and by its square along them.
    fn margin(&self, side: [Pair; 2]) -> f64 {
        let secant = self.secant(side[0]);
        self.margin * secant * secant.sqrt()
    }

    /// How far the geodesic between two projected points may stray from the line.
    fn bend(&self, [a, b]: [Pair; 2]) -> f64 {
        let angles =
            [norm(super::ways::minus(a, b)), norm(a).max(norm(b))].map(|x| x * self.curvature);
        self.flattening * (angles[0] * angles[1]).powi(2) * LEAST_RADIUS
    }

    fn add_chain(&self, corners: &[Pair], sides: &mut Vec<[Pair; 2]>) {
        let projected: Vec<Pair> = corners.iter().map(|&corner| self.project(corner)).collect();
        for (corners, ends) in corners.windows(2).zip(projected.windows(2)) {
            let count = (self.bend([ends[0], ends[1]]) / self.straight).sqrt().ceil();
            let mut start = ends[0];
            if let Some(earth) = self.origin.earth.filter(|_| count > 1.0) {
                let arc = Arc::new(earth, &corners[0], &corners[1]);
                for piece in 1..count as usize {
                    let end = self.project(arc.degrees(piece as f64 / count));
                    sides.push([std::mem::replace(&mut start, end), end]);
                }
            }
            sides.push([start, ends[1]]);
        }
    }

    /// Adds the shadows of some sides between two shares of a track, each with its projected point.
    fn shade(
        &self,
        track: &Track,
        [(from, start), (to, end)]: [(f64, Pair); 2],
        sides: &[[Pair; 2]],
        shadows: &mut Vec<[f64; 2]>,
    ) {
        let line = [start, end];
        let bend = self.bend(line);
        let near = sides.iter().copied();
        let near = near.filter(|&side| shadow::may_meet(side, 2.0 * self.margin + bend, line));
        if bend > self.straight {
            let near: Vec<_> = near.collect();
            if !near.is_empty() {
                let middle = (from.midpoint(to), self.project(track.place(from.midpoint(to))));
                self.shade(track, [(from, start), middle], &near, shadows);
                self.shade(track, [middle, (to, end)], &near, shadows);
            }
            return;
        }
        let angle = (to - from) * track.length * self.curvature;
        let on_track = |share: f64| {
            let weights = [(1.0 - share) * self.secant(start), share * self.secant(end)];
            let turned = (weights[1] * angle.sin()).atan2(weights[0] + weights[1] * angle.cos());
            let along = if angle > 0.0 { turned / angle } else { share };
            if share == 1.0 { to } else { (from + along * (to - from)).min(to) }
        };
        let found = near.filter_map(|side| shadow::of_side(side, self.margin(side), line));
        shadows.extend(super::united(found.collect()).into_iter().map(|range| range.map(on_track)));
    }
}

/// A ring with its first corner again at the end, and on the Earth with more corners along its long sides.
fn closed(ring: &[Pair], earth: Option<Earth>) -> Vec<Pair> {
    let mut corners = vec![ring[ring.len() - 1]];
    for &corner in ring {
        let last = corners[corners.len() - 1];
        let may_be_long =
            norm(super::ways::minus(corner, last)).to_radians() * LEAST_RADIUS > PIECE;
        if let Some(arc) =
            earth.filter(|_| may_be_long).map(|earth| Arc::new(earth, &last, &corner))
        {
            let count = (arc.length / PIECE).ceil();
            corners.extend((1..count as usize).map(|piece| arc.degrees(piece as f64 / count)));
        }
        corners.push(corner);
    }
    corners
}

/// How far a geodesic may stray from a chord of this length.
fn sag(earth: Option<Earth>, chord: f64) -> f64 {
    earth.map_or(0.0, |_| chord * chord / (7.0 * LEAST_RADIUS))
}

fn apart(a: Point, b: Point) -> f64 {
    dot(minus(a, b), minus(a, b)).sqrt()
}
