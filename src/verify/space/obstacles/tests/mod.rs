//! What is found clear, against ways that are measured one at a time.

mod ground;
mod ties;
mod zones;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use crate::model::{Earth, Instance, Network, Reach, Site};
use crate::verify::space::flat::Point;
use crate::verify::space::{Rim, Space};

/// Xorshift.
struct Dice(u64);

impl Dice {
    fn new(seed: u64) -> Self {
        Self((seed + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        low + (high - low) * (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }

    fn point(&mut self, size: f64) -> Point {
        [(); 2].map(|()| self.between(-size, size))
    }
}

/// The plane, or the Earth around some point.
#[derive(Clone, Copy)]
struct World {
    earth: Option<Geodesic>,
    origin: Point,
}

impl World {
    const PLANE: Self = Self { earth: None, origin: [0.0; 2] };

    fn earth(origin: Point) -> Self {
        Self { earth: Some(Geodesic::wgs84()), origin }
    }

    fn of_seed(seed: u64) -> Self {
        match seed % 4 {
            0 => Self::PLANE,
            1 => Self::earth([7.0, 46.0]),
            2 => Self::earth([180.0, -72.0]),
            _ => Self { earth: None, origin: [6e5, 5e6] },
        }
    }

    /// About a metre in each coordinate.
    fn metre(&self) -> Point {
        self.earth.map_or([1.0; 2], |_| [9e-6 / self.origin[1].to_radians().cos(), 9e-6])
    }

    /// The point about so many metres from the origin.
    fn at(&self, metres: Point) -> Point {
        let [x, y] = [0, 1].map(|k| self.origin[k] + metres[k] * self.metre()[k]);
        [if self.earth.is_some() && x > 180.0 { x - 360.0 } else { x }, y]
    }

    /// The distance, and the azimuth at the start in radians.
    fn course(&self, from: Point, to: Point) -> (f64, f64) {
        let [east, north] = [to[0] - from[0], to[1] - from[1]];
        let Some(earth) = &self.earth else { return (east.hypot(north), east.atan2(north)) };
        let (length, azimuth, _, _): (f64, f64, f64, f64) =
            earth.inverse(from[1], from[0], to[1], to[0]);
        (length, azimuth.to_radians())
    }

    /// Where that leads, and the azimuth there.
    fn travel(&self, from: Point, (length, azimuth): (f64, f64)) -> (Point, f64) {
        let Some(earth) = &self.earth else {
            return ([from[0] + length * azimuth.sin(), from[1] + length * azimuth.cos()], azimuth);
        };
        let (y, x, last): (f64, f64, f64) =
            earth.direct(from[1], from[0], azimuth.to_degrees(), length);
        ([x, y], last.to_radians())
    }

    fn along(&self, [from, to]: [Point; 2], share: f64) -> Point {
        let (length, azimuth) = self.course(from, to);
        self.travel(from, (share * length, azimuth)).0
    }

    /// One leg and one site, whose range is no limit.
    fn instance(&self, ends: [Point; 2], altitudes: [f64; 2], site: Point) -> Instance {
        let network = match self.earth {
            Some(_) => Network::on_earth(Earth::Wgs84, ends, [[0, 1]]),
            None => Network::new(ends, [[0, 1]]),
        };
        let site = Site::with_reach("site", site, Reach::unlimited()).unwrap();
        let network = network.unwrap().with_altitudes(altitudes).unwrap();
        Instance::new(network, [site.with_elevation(-900.0).unwrap()]).unwrap()
    }
}

/// Compares the clear ranges of the only leg, and its single ways, with the least outline under which each of some
/// ways is clear. Among those are the ways on both sides of every edge. Returns the number of edges.
fn compare(instance: &Instance, rim: Rim, needed: impl Fn(f64) -> f64, case: u64) -> usize {
    let space = Space::new(instance.routes().unwrap());
    let leg = space.leg(0, rim);
    let ranges = leg.clear_ranges(0, [0.0, 1.0]);
    assert_eq!(space.check_decided(), Ok(()), "case {case}");
    let edges = Vec::from_iter(ranges.as_flattened().iter().filter(|&&at| 0.0 < at && at < 1.0));
    let beside = edges.iter().flat_map(|at| [at.next_down(), at.next_up()]);
    for at in (0..=12).map(|index| f64::from(index) / 12.0).chain(beside) {
        let is_found = ranges.iter().any(|&[from, to]| from <= at && at <= to);
        let (is_clear, excess) = (leg.is_clear(0, at), needed(at) - rim.steps());
        assert!(is_clear || !is_found, "case {case} at {at}");
        for answer in [is_found, is_clear] {
            let is_right = if answer { excess <= 0.25 } else { excess > -0.25 };
            assert!(is_right, "case {case} at {at}: {answer}, with {excess} steps too many");
        }
    }
    assert!(ranges.iter().all(|&range| leg.is_clear_between(0, range)), "case {case}");
    assert_eq!(leg.is_clear_between(0, [0.0, 1.0]), ranges == [[0.0, 1.0]], "case {case}");
    edges.len()
}

fn rim_of_seed(seed: u64) -> Rim {
    [Rim::COVERED, Rim::POSSIBLE, Rim::DEMANDED][seed as usize % 3]
}
