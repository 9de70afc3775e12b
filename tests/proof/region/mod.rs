//! Areas and buffers: the checker against constructions whose answer is known, and against sampling.

mod forged;
mod sampled;
mod solved;
mod ties;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use routecover::verify::{Check, verify_answer};
use routecover::{Certificate, Earth, Instance, Network, Reach, Site};
use serde_json::{Value, json};

use crate::support::*;

type Point = [f64; 2];

/// A place to build on, and the length that counts as 1 there.
#[derive(Clone, Copy, Debug)]
struct World {
    earth: Option<Earth>,
    origin: Point,
    unit: f64,
}

const PLANE: World = World { earth: None, origin: [0.0, 0.0], unit: 1.0 };
const TEXAS: World = World { earth: Some(Earth::Wgs84), origin: [-99.3, 31.2], unit: 5e4 };

const WORLDS: [World; 7] = [
    PLANE,
    World { earth: None, origin: [5e5, 4.2e6], unit: 3e3 },
    TEXAS,
    World { earth: Some(Earth::Wgs84), origin: [8.5, 47.4], unit: 300.0 },
    World { earth: Some(Earth::Wgs84), origin: [180.0, -17.0], unit: 9e5 },
    World { earth: Some(Earth::Sphere), origin: [-179.9, 71.0], unit: 1e5 },
    World { earth: Some(Earth::Wgs84), origin: [40.0, -88.5], unit: 2e4 },
];

/// Only a buffer may hold a pole.
const POLE: World = World { earth: Some(Earth::Wgs84), origin: [10.0, 90.0], unit: 5e4 };

impl World {
    fn geodesic(&self) -> Option<Geodesic> {
        self.earth.map(|earth| match earth {
            Earth::Sphere => Geodesic::new(6_371_008.8, 0.0),
            _ => Geodesic::wgs84(),
        })
    }

    /// Where a straight walk of so many units ends, and its azimuth there.
    fn walk(&self, [x, y]: Point, azimuth: f64, units: f64) -> (Point, f64) {
        let length = units * self.unit;
        let Some(geodesic) = self.geodesic() else {
            let (east, north) = azimuth.to_radians().sin_cos();
            return ([x + length * east, y + length * north], azimuth);
        };
        let (latitude, longitude, last) = geodesic.direct(y, x, azimuth, length);
        ([longitude, latitude], last)
    }

    fn at(&self, azimuth: f64, units: f64) -> Point {
        self.walk(self.origin, azimuth, units).0
    }

    /// The units between two points, and the azimuth at the first.
    fn course(&self, a: Point, b: Point) -> (f64, f64) {
        let (length, azimuth) = match self.geodesic() {
            Some(geodesic) => {
                let (length, azimuth, _, _) = geodesic.inverse(a[1], a[0], b[1], b[0]);
                (length, azimuth)
            }
            None => {
                ((b[0] - a[0]).hypot(b[1] - a[1]), (b[0] - a[0]).atan2(b[1] - a[1]).to_degrees())
            }
        };
        (length / self.unit, azimuth)
    }

    fn area(&self, rings: &[&[Point]]) -> Network {
        Network::of_areas(self.earth, [rings.iter().map(|ring| ring.to_vec()).collect()]).unwrap()
    }

    /// A path, or a single point, with a buffer of so many units.
    fn corridor(&self, path: &[Point], units: f64) -> Network {
        let edges = (1..path.len()).map(|vertex| [vertex - 1, vertex]);
        let network = match self.earth {
            Some(earth) => Network::on_earth(earth, path, edges),
            None => Network::new(path, edges),
        };
        network.unwrap().with_buffer(units * self.unit).unwrap()
    }

    fn disc(&self, center: Point, units: f64) -> (Point, Reach) {
        (center, Reach::ball(units * self.unit).unwrap())
    }

    /// Three discs, one unit from the origin. Below a radius of 1 they leave a hole there.
    fn trefoil(&self, radius: f64) -> Vec<(Point, Reach)> {
        [10.0, 135.0, 250.0].map(|azimuth| self.disc(self.at(azimuth, 1.0), radius)).into()
    }

    /// A square around the origin, which those discs cover but for that hole.
    fn square(&self) -> Network {
        self.area(&[&[20.0, 110.0, 200.0, 290.0].map(|azimuth| self.at(azimuth, 0.5))])
    }
}

fn tile(ring: &[Point]) -> (Point, Reach) {
    (ring[0], Reach::area([vec![ring.to_vec()]]).unwrap())
}

/// Sites of cost 1, named by their indices.
fn instance(network: Network, sites: impl IntoIterator<Item = (Point, Reach)>) -> Instance {
    let site = |(id, (center, reach)): (usize, _)| Site::with_reach(id.to_string(), center, reach);
    Instance::new(network, sites.into_iter().enumerate().map(site).map(Result::unwrap)).unwrap()
}

/// Checks a certificate of version 5, whatever its question.
fn answer(instance: &Instance, certificate: Value) -> Outcome {
    let json = with(certificate, "/version", json!(5)).to_string();
    let certificate = Certificate::from_json(json.as_bytes()).unwrap();
    verify_answer(instance, certificate.question(), &certificate)
}

fn as_backup(certificate: Value, spares: usize, short: Value) -> Value {
    let backup = json!({"spares": spares, "short": short, "claim": certificate["claim"]});
    with(certificate, "/claim", json!({"backup": backup}))
}

/// Why the first sites do not reach every point `need` times, if they do not.
fn fault(instance: &Instance, chosen: usize, need: usize, allow_gaps: bool) -> Option<String> {
    let cover = claim(instance, &Vec::from_iter(0..chosen));
    let cover = with(cover, "/claim/cover/allow_gaps", json!(allow_gaps));
    let cover = if need > 1 { as_backup(cover, need - 1, json!([])) } else { cover };
    let rejection = answer(instance, cover).err()?;
    assert!(
        rejection.check() == Check::Cover && !rejection.message().contains("limit of work"),
        "{rejection}"
    );
    Some(rejection.message().to_owned())
}

fn is_covered(instance: &Instance) -> bool {
    fault(instance, instance.ids().len(), 1, false).is_none()
}

/// The point of the region that a rejection names.
fn named_point(message: &str) -> Option<Point> {
    let (x, rest) = message.split_once("the point (")?.1.split_once(", ")?;
    Some([x, rest.split_once(')')?.0].map(|number| number.parse().unwrap()))
}
