//! A network's areas as polygons with straight sides, for placing candidates and for drawing.

use geographiclib_rs::{DirectGeodesic, InverseGeodesic};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

use super::layer::Point;
use crate::geometry::surface;
use crate::model::{Earth, Network, sides};

/// Metres between the points of a geodesic. A straight side then strays by a metre at 60 degrees.
const STEP: f64 = 5e3;

/// The rings of one area, without their first corners again. On the Earth longitudes run on across
/// the antimeridian.
pub(crate) struct Border(pub(crate) Vec<Vec<Point>>);

impl Border {
    /// One for each area.
    pub(crate) fn all(network: &Network) -> Vec<Self> {
        let border = |edges| {
            // The network has checked them.
            let rings = network.rings(edges).unwrap_or_default();
            match network.earth() {
                Some(earth) => Self(rings.iter().map(|ring| followed(ring, earth)).collect()),
                None => Self(rings),
            }
        };
        network.areas().map(border).collect()
    }

    pub(super) fn sides(&self) -> impl Iterator<Item = [Point; 2]> {
        self.0.iter().flat_map(|ring| sides(ring))
    }

    pub(super) fn holds(&self, network: &Network, place: &[f64]) -> bool {
        let mut crossings: Vec<f64> =
            self.sides().filter_map(|side| crossing(side, place[1])).collect();
        crossings.sort_unstable_by(f64::total_cmp);
        crossings.chunks_exact(2).any(|ends| match network.earth() {
            Some(_) => (place[0] - ends[0]).rem_euclid(360.0) <= ends[1] - ends[0],
            None => (ends[0]..=ends[1]).contains(&place[0]),
        })
    }
}

/// Where a side crosses the level line at `y`. A ring does so an even number of times.
pub(super) fn crossing([a, b]: [Point; 2], y: f64) -> Option<f64> {
    ((a[1] > y) != (b[1] > y)).then(|| a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))
}

/// The size of the ground that the areas hold, in square metres on the Earth. Overlaps count once.
pub(crate) fn size_of_areas(network: &Network) -> f64 {
    let Some(origin) = network.areas().next().map(|edges| network.segment_ends(edges[0])[0]) else {
        return 0.0;
    };
    // Overlay takes numbers of moderate size.
    let unit = if network.earth().is_some() { 1.0 } else { network.diameter() };
    let mut rings = Vec::new();
    for Border(mut own) in Border::all(network) {
        let turns = ((own[0][0][0] - origin[0]) / 360.0).round();
        for [x, y] in own.iter_mut().flatten() {
            [*x, *y] = match network.earth() {
                Some(earth) => equal_area(earth, [*x - 360.0 * turns, *y]),
                None => [(*x - origin[0]) / unit, (*y - origin[1]) / unit],
            };
        }
        rings.extend(own.simplify_shape_as::<i64>(FillRule::EvenOdd).into_iter().flatten());
    }
    let union = rings.simplify_shape_as::<i64>(FillRule::NonZero);
    let area = |ring: &Vec<Point>| -> f64 {
        sides(ring).map(|[a, b]| (a[0] - b[0]) * (a[1].midpoint(b[1]) - ring[0][1])).sum()
    };
    union.iter().flatten().map(area).sum::<f64>().abs() * unit * unit
}

/// Lambert's cylindrical projection of the ellipsoid, in metres.
fn equal_area(earth: Earth, [longitude, latitude]: Point) -> Point {
    let (radius, flattening) = earth.ellipsoid();
    let squared = flattening * (2.0 - flattening);
    let sine = latitude.to_radians().sin();
    let term = squared * sine * sine;
    let height = (1.0 - squared) * sine * (1.0 + term * (2.0 / 3.0 + 0.6 * term));
    [longitude.to_radians(), height].map(|x| x * radius)
}

/// A ring with points along its geodesics.
fn followed(ring: &[Point], earth: Earth) -> Vec<Point> {
    let mut points = Vec::new();
    for [a, b] in sides(ring) {
        points.push(a);
        let (length, azimuth, _, _): (f64, f64, f64, f64) =
            surface(earth).inverse(a[1], a[0], b[1], b[0]);
        let steps = (length / STEP).ceil();
        points.extend((1..steps as usize).map(|step| {
            let (y, x): (f64, f64) =
                surface(earth).direct(a[1], a[0], azimuth, length * step as f64 / steps);
            [x + 360.0 * ((a[0] - x) / 360.0).round(), y]
        }));
    }
    points
}
