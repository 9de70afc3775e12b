//! A square in the network's coordinates, and distances from within it.
//!
//! A point of a cell has *local* coordinates, from −1 to 1 along each side.

use geographiclib_rs::InverseGeodesic;

use super::Place;
use super::piece::Linear;
use crate::geometry::Point;
use crate::geometry::geodesic::{cartesian, curvature_radii, dot, minus, surface};
use crate::model::{Earth, Network};

/// In metres, the Earth's mean radius. An arc of that radius is as long as the geodesic over the same chord but
/// for this share of what it adds to the chord, up to the longest chord.
const MEAN_RADIUS: f64 = 6.371e6;
const ARC_ERROR: f64 = 0.05;
const LONGEST_CHORD: f64 = 1e7;

/// A point of a cell strays from the flat cell by at most this many metres for each square radian of its half width.
const SAG: f64 = 2.1 * MEAN_RADIUS;

/// A chord sets out in the direction of its geodesic but for so many radians, times the square of the arc's angle.
const BEARING_ERROR: f64 = 2e-3;

#[derive(Clone, Copy)]
pub(super) struct Cell {
    pub(super) middle: Place,
    pub(super) half: f64,
    pub(super) frame: Frame,
}

/// A cell in space: its middle, with unit vectors along its sides and the length of a local unit along each.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) point: Point,
    pub(super) axes: [Point; 2],
    lengths: [f64; 2],
    /// No point of the cell is further from its middle, or further from the flat cell.
    pub(super) radius: f64,
    pub(super) sag: f64,
    /// On the Earth, with its middle's longitude and latitude.
    earth: Option<(Earth, Place)>,
}

impl Cell {
    pub(super) fn new(network: &Network, middle: Place, half: f64) -> Self {
        let frame = network
            .earth()
            .map_or_else(|| Frame::flat(middle, half), |earth| Frame::round(earth, middle, half));
        Self { middle, half, frame }
    }

    /// Cells that hold all within a distance of the vertices. Halving them is exact, so neighbours share their sides.
    pub(super) fn roots(network: &Network, distance: f64) -> Vec<Self> {
        if network.earth().is_some() {
            return [-90.0, 90.0].map(|x| Self::new(network, [x, 0.0], 90.0)).into();
        }
        let half = 2f64.powf((network.diameter() + distance).log2().ceil() + 1.0);
        let middle = [0, 1].map(|axis| (network.vertex(0)[axis] / half).round() * half);
        vec![Self::new(network, middle, half)]
    }

    pub(super) fn quarters(&self, network: &Network) -> [Self; 4] {
        [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]
            .map(|at| Self::new(network, self.place(at), self.half / 2.0))
    }

    /// The point with these local coordinates.
    pub(super) fn place(&self, local: [f64; 2]) -> Place {
        [0, 1].map(|axis| self.middle[axis] + self.half * local[axis])
    }
}

impl Frame {
    /// That of a cell in the plane, or in longitude and latitude taken as a plane.
    pub(super) fn flat([x, y]: Place, half: f64) -> Self {
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
        Self {
            point: [x, y, 0.0],
            axes,
            lengths: [half; 2],
            radius: 1.5 * half,
            sag: 0.0,
            earth: None,
        }
    }

    fn round(earth: Earth, middle: Place, half: f64) -> Self {
        let (sin_longitude, cos_longitude) = middle[0].to_radians().sin_cos();
        let (sin_latitude, cos_latitude) = middle[1].to_radians().sin_cos();
        let east = [-sin_longitude, cos_longitude, 0.0];
        let north = [-sin_latitude * cos_longitude, -sin_latitude * sin_longitude, cos_latitude];
        let [along, across] = curvature_radii(earth, sin_latitude);
        let angle = half.to_radians();
        let lengths = [across * cos_latitude * angle, along * angle];
        let sag = SAG * angle * angle;
        let radius = (lengths[0].powi(2) + lengths[1].powi(2)).sqrt() + sag;
        Self {
            point: cartesian(earth, &middle),
            axes: [east, north],
            lengths,
            radius,
            sag,
            earth: Some((earth, middle)),
        }
    }

    pub(super) fn is_round(&self) -> bool {
        self.earth.is_some()
    }

    /// The unit vector that points away from the ground.
    pub(super) fn up(&self) -> Point {
        cross(self.axes[0], self.axes[1])
    }

    /// How much each local unit goes in a direction.
    pub(super) fn slope(&self, direction: Point) -> [f64; 2] {
        [0, 1].map(|axis| self.lengths[axis] * dot(self.axes[axis], direction))
    }

    /// By how much the distance from a convex set exceeds a `limit`, given the set's point that is nearest to the
    /// middle, and on the Earth its longitude and latitude.
    pub(super) fn excess(
        &self,
        nearest: Point,
        place: impl FnOnce() -> Place,
        limit: f64,
    ) -> Linear {
        let offset = minus(self.point, nearest);
        let level = self.axes.map(|axis| dot(axis, offset));
        let across = (level[0].powi(2) + level[1].powi(2)).sqrt();
        let slope =
            [0, 1].map(|axis| self.lengths[axis] * level[axis] / across.max(f64::MIN_POSITIVE));
        let bend = |distance: f64| match distance > 2.0 * self.radius {
            true => self.radius.powi(2) / (2.0 * (distance - self.radius)),
            false => 2.0 * self.radius,
        };
        let Some((earth, middle)) = self.earth else {
            return Linear { value: across - limit, slope, below: 0.0, above: bend(across) };
        };
        let chord = dot(offset, offset).sqrt();
        let mut distance = 2.0 * MEAN_RADIUS * (chord / (2.0 * MEAN_RADIUS)).min(1.0).asin();
        let mut error = ARC_ERROR * (distance - chord).abs();
        let harmless = (bend(distance) / 4.0).max((distance - limit).abs() / 2.0 - self.radius);
        if error > harmless || chord > LONGEST_CHORD {
            let [x, y] = place();
            distance = surface(earth).inverse(middle[1], middle[0], y, x);
            error = 0.0;
        }
        // Past a quarter of the way round, the distance bends the other way.
        let angle = distance / MEAN_RADIUS;
        let below = error
            + self.sag
            + BEARING_ERROR * angle * angle * self.radius
            + angle.min(1.0) * self.sag;
        Linear { value: distance - limit, slope, below, above: below + bend(distance) }
    }
}

pub(super) fn cross(a: Point, b: Point) -> Point {
    std::array::from_fn(|axis| {
        let [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
        a[next] * b[last] - a[last] * b[next]
    })
}
