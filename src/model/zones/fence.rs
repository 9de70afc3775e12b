//! A line just inside a zone's border. A way that only touches the border stays clear of it, however the
//! roundings fall, and one that enters the zone crosses it.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use super::Point;
use crate::error::{Error, Result};
use crate::model::{Earth, sides};

/// Sides move inwards by so many steps, and a sharp corner by at most so many times as far.
const INSET: f64 = 20.0;
const MITRE: f64 = 4.0;

/// The fence of one polygon.
#[derive(Debug)]
pub(crate) struct Fence {
    /// Its zone's index.
    pub(crate) zone: usize,
    /// The last corner of each is joined to its first. On the Earth no side spans more than 180 degrees, and all
    /// rings lie in one turn of longitude.
    pub(crate) rings: Vec<Vec<Point>>,
    /// The lowest and the highest corner of a box that holds it.
    bounds: [Point; 2],
    surface: Option<Box<Geodesic>>,
}

impl Fence {
    pub(super) fn new(
        zone: usize,
        rings: &[Vec<Point>],
        earth: Option<Earth>,
        step: f64,
    ) -> Result<Self> {
        let surface = earth.map(Earth::ellipsoid).map(|(a, f)| Box::new(Geodesic::new(a, f)));
        let rings = if earth.is_some() { unwrapped(rings)? } else { rings.to_vec() };
        let mut fence = Self { zone, rings, bounds: [[f64::MAX; 2], [f64::MIN; 2]], surface };
        fence.rings = (0..fence.rings.len()).map(|ring| fence.inset(ring, INSET * step)).collect();
        for side in fence.rings.iter().flat_map(|ring| sides(ring)) {
            let ([low, high], [south, north]) = (fence.bounds, fence.latitudes(side));
            fence.bounds = [
                [low[0].min(side[0][0]), low[1].min(south)],
                [high[0].max(side[0][0]), high[1].max(north)],
            ];
        }
        Ok(fence)
    }

    /// Whether a point is inside an odd number of its rings.
    pub(crate) fn holds(&self, [mut x, y]: Point) -> bool {
        let [low, high] = self.bounds;
        if self.surface.is_some() {
            x += 360.0 * ((low[0].midpoint(high[0]) - x) / 360.0).round();
        }
        (low[0]..=high[0]).contains(&x)
            && (low[1]..=high[1]).contains(&y)
            && self.rings.iter().filter(|ring| self.is_inside(ring, [x, y])).count() % 2 == 1
    }

    /// By the sides that pass north of the point.
    fn is_inside(&self, ring: &[Point], point: Point) -> bool {
        let is_north = |&[a, b]: &[Point; 2]| {
            let [south, north] = self.latitudes([a, b]);
            let is_left = || (self.headings([a, point])[0] - self.headings([a, b])[0]).sin() < 0.0;
            point[1] < south || (point[1] < north && is_left() == (b[0] < a[0]))
        };
        let passing = sides(ring).filter(|[a, b]| (a[0] <= point[0]) != (b[0] <= point[0]));
        passing.filter(is_north).count() % 2 == 1
    }

    /// Bounds on a side's second coordinate. A geodesic bulges towards the pole by no more than a great circle
    /// between two points of its higher latitude would, but for the flattening.
    fn latitudes(&self, [a, b]: [Point; 2]) -> [f64; 2] {
        let [low, high] = [a[1].min(b[1]), a[1].max(b[1])];
        if self.surface.is_none() {
            return [low, high];
        }
        let squeeze = (0.505 * (a[0] - b[0]).abs()).min(90.0).to_radians().cos();
        let bulged = |latitude: f64| (latitude.to_radians().tan() / squeeze).atan().to_degrees();
        [low.min(bulged(low)), high.max(bulged(high))]
    }

    /// The directions in which a side starts and ends, in radians clockwise from north.
    fn headings(&self, [a, b]: [Point; 2]) -> [f64; 2] {
        let Some(surface) = &self.surface else { return [(b[0] - a[0]).atan2(b[1] - a[1]); 2] };
        let (start, end, _): (f64, f64, f64) = surface.inverse(a[1], a[0], b[1], b[0]);
        [start, end].map(f64::to_radians)
    }

    /// A ring with each corner moved along its bisector, towards what the polygon holds.
    fn inset(&self, index: usize, inset: f64) -> Vec<Point> {
        let ring = &self.rings[index];
        let from_first = |point: Point| [point[0] - ring[0][0], point[1] - ring[0][1]];
        let area =
            sides(ring).map(|side| side.map(from_first)).map(|[a, b]| a[0] * b[1] - a[1] * b[0]);
        // Rings may touch, so three corners vote on whether this is a hole.
        let others = || self.rings.iter().enumerate().filter(|other| other.0 != index);
        let is_held = |at: Point| others().filter(|other| self.is_inside(other.1, at)).count() % 2;
        let is_hole = (0..3).map(|third| is_held(ring[third * ring.len() / 3])).sum::<usize>() > 1;
        let inwards = if (area.sum::<f64>() > 0.0) == is_hole { 1.0 } else { -1.0 };
        let headings: Vec<[f64; 2]> = sides(ring).map(|side| self.headings(side)).collect();
        let moved = |(at, &[x, y]): (usize, &Point)| {
            let before = headings[(at + ring.len() - 1) % ring.len()][1];
            let (sin, cos) = (headings[at][0] - before).sin_cos();
            let half_turn = sin.atan2(cos) / 2.0;
            let heading = before + half_turn + inwards * std::f64::consts::FRAC_PI_2;
            let distance = inset * half_turn.cos().recip().min(MITRE);
            let Some(surface) = &self.surface else {
                return [x + distance * heading.sin(), y + distance * heading.cos()];
            };
            let (latitude, east): (f64, f64) =
                surface.direct(y, 0.0, heading.to_degrees(), distance);
            [x + east, latitude]
        };
        ring.iter().enumerate().map(moved).collect()
    }
}

/// The rings with each longitude nearest to the one before, and each ring nearest to the middle of the widest.
fn unwrapped(rings: &[Vec<Point>]) -> Result<Vec<Vec<Point>>> {
    let turn = |from: f64, to: f64| 360.0 * ((to - from) / 360.0).round();
    let mut rings = rings.to_vec();
    for ring in &mut rings {
        (1..ring.len()).for_each(|at| ring[at][0] += turn(ring[at][0], ring[at - 1][0]));
        if sides(ring).any(|[a, b]| (a[0] - b[0]).abs() >= 180.0 || a[1].abs() == 90.0) {
            return Err(Error::input("a ring goes around a pole, or through one; keep it clear"));
        }
    }
    let range = |ring: &Vec<Point>| {
        [f64::min, f64::max].map(|pick| ring.iter().map(|at| at[0]).fold(ring[0][0], pick))
    };
    let widest = rings.iter().map(range).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    let middle = widest.map_or(0.0, |[west, east]| west.midpoint(east));
    for ring in &mut rings {
        let turn = turn(ring[0][0], middle);
        ring.iter_mut().for_each(|corner| corner[0] += turn);
    }
    Ok(rings)
}
