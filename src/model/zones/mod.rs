//! Polygons that the way to a site may not enter.

mod fence;

pub(crate) use fence::Fence;

use super::fingerprint::digest;
use super::{Network, check_coordinates};
use crate::error::{Error, Result};
use crate::limits;

type Point = [f64; 2];

/// A step in metres on the Earth, and as a share of the largest coordinate in the plane.
const EARTH_STEP: f64 = 1e-3;
const PLANE_STEP: f64 = 1e-10;

/// On the Earth a digest takes corners to this share of a degree, so that a projection's last digits do not matter.
const DIGEST_SCALE: f64 = 1e7;

/// Ground that the straight way to a site may not enter, at any height. It may touch the border.
///
/// ```
/// let runway = vec![[0.0, 0.0], [9.0, 0.0], [9.0, 1.0], [0.0, 1.0]];
/// assert_eq!(routecover::Zone::new("runway", [vec![runway]])?.name(), "runway");
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Zone {
    name: String,
    polygons: Vec<Vec<Vec<Point>>>,
}

impl Zone {
    /// Any polygons, in the network's own coordinates. Each is a list of rings, and holds what is inside an odd
    /// number of them. On the Earth the sides are geodesics, and no ring may go around a pole.
    pub fn new(
        name: impl Into<String>,
        polygons: impl IntoIterator<Item = Vec<Vec<[f64; 2]>>>,
    ) -> Result<Self> {
        let mut zone = Self { name: name.into(), polygons: polygons.into_iter().collect() };
        for ring in zone.polygons.iter_mut().flatten() {
            ring.dedup();
            ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
            // Going round twice would hold nothing.
            let repeats = |&lap: &usize| {
                ring.len().is_multiple_of(lap) && ring[lap..] == ring[..ring.len() - lap]
            };
            ring.truncate((3..=ring.len() / 2).find(repeats).unwrap_or(ring.len()));
        }
        let check = |ring: &Vec<Point>| match ring.len() {
            3.. => check_coordinates(ring.as_flattened()),
            _ => Err(Error::input("each ring of a polygon needs three or more corners")),
        };
        match zone.rings().next() {
            Some(_) => zone.rings().try_for_each(check),
            None => Err(Error::input("it has no polygon")),
        }
        .map_err(|error| zone.locate(error))?;
        Ok(zone)
    }

    /// What results call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The rings of each polygon. A ring does not repeat its first corner.
    pub fn polygons(&self) -> &[Vec<Vec<[f64; 2]>>] {
        &self.polygons
    }

    fn rings(&self) -> impl Iterator<Item = &Vec<Point>> {
        self.polygons.iter().flatten()
    }

    fn locate(&self, error: Error) -> Error {
        error.at(format_args!("zone {:?}", self.name))
    }
}

/// The zones of a network.
#[derive(Debug)]
pub(crate) struct Zones {
    pub(crate) list: Vec<Zone>,
    /// One for each polygon, in order.
    pub(crate) fences: Vec<Fence>,
    /// A length well above all rounding.
    pub(crate) step: f64,
    pub(crate) digest: String,
}

impl Zones {
    pub(super) fn new(network: &Network, list: Vec<Zone>) -> Result<Self> {
        let corners = || list.iter().flat_map(Zone::rings).flatten();
        limits::check("corners of zones", corners().count(), limits::COUNT)?;
        let coordinates = network.vertices().flatten().chain(corners().flatten());
        let size = coordinates.fold(limits::SMALLEST, |size, x| x.abs().max(size));
        let step = match network.earth() {
            Some(_) => EARTH_STEP,
            None => PLANE_STEP * size,
        };
        let mut fences = Vec::new();
        for (index, zone) in list.iter().enumerate() {
            let located = |error| zone.locate(error);
            zone.rings().flatten().try_for_each(|at| network.check_point(at)).map_err(located)?;
            for rings in &zone.polygons {
                fences.push(Fence::new(index, rings, network.earth(), step).map_err(located)?);
            }
        }
        let digest = digest_of(&list, network.earth().is_some());
        Ok(Self { list, fences, step, digest })
    }

    /// The first zone that a point lies in.
    pub(crate) fn around(&self, point: Point) -> Option<&Zone> {
        self.fences.iter().find(|fence| fence.holds(point)).map(|fence| &self.list[fence.zone])
    }
}

/// That of the sorted digests of the rings, so the order of the files does not matter.
fn digest_of(zones: &[Zone], is_on_earth: bool) -> String {
    let rounded = |&x: &f64| if is_on_earth { (x * DIGEST_SCALE).round() } else { x } + 0.0;
    let of_ring = |ring: &Vec<Point>| {
        let bytes = ring.as_flattened().iter().map(rounded).flat_map(f64::to_le_bytes);
        digest(&bytes.collect::<Vec<u8>>())
    };
    let mut digests: Vec<String> = zones.iter().flat_map(Zone::rings).map(of_ring).collect();
    digests.sort_unstable();
    digest(digests.concat().as_bytes())
}
