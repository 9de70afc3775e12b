//! From the network's space to a plane, whose unit is the network's unit of length and whose y is up.

use std::f64::consts::PI;

use crate::geometry::distance;
use crate::model::{Network, Shape, Site};
use crate::plan::unit_vector;
use crate::render::Point;
use crate::render::earth::{Globe, normalized, split_line};
use crate::render::outline::{self, Axes};

/// The Earth's mean radius in metres. A map needs no more than a sphere.
pub(super) const RADIUS: f64 = 6_371_008.8;

/// Routes further than this angle from their middle are better seen on a map of the whole Earth.
const REGION: f64 = 70.0 * PI / 180.0;

/// A view of three axes in which no two points of a small lattice hide each other.
const OBLIQUE: [[f64; 3]; 2] = [[12.0 / 13.0, 5.0 / 13.0, 0.0], [-1.4 / 13.0, 3.36 / 13.0, 0.96]];

/// Up to this many segments or reaches are drawn finely enough for a close look.
const FEW: usize = 1_000;

pub(super) enum Figure {
    Dot(Point),
    Circle(Point, f64),
    Lines(Vec<Vec<Point>>),
    /// Filled where an odd number of them overlap.
    Rings(Vec<Vec<Point>>),
}

pub(super) enum Kind {
    Flat {
        axes: Axes,
    },
    /// Azimuthal equidistant. The frame is east, north and up at `center`.
    Region {
        globe: Globe,
        center: Point,
        frame: [[f64; 3]; 3],
    },
    /// Equal Earth (Šavrič, Patterson and Jenny, 2018), about a meridian.
    World {
        globe: Globe,
        meridian: f64,
    },
}

pub(super) struct Projection<'a> {
    network: &'a Network,
    pub(super) kind: Kind,
    /// Metres between the points of a geodesic.
    step: f64,
}

impl<'a> Projection<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        let Some(earth) = network.earth() else {
            return Self { network, kind: Kind::Flat { axes: flat_axes(network) }, step: 0.0 };
        };
        let globe = Globe::new(earth);
        let (center, angle) = middle(network);
        let [longitude, latitude] = center;
        let frame = [[longitude + 90.0, 0.0], [longitude, latitude + 90.0], center];
        let kind = if angle <= REGION {
            Kind::Region { globe, center, frame: frame.map(|point| unit_vector(&point)) }
        } else {
            Kind::World { globe, meridian: central_meridian(network) }
        };
        Self { network, kind, step: if network.segment_count() <= FEW { 5e4 } else { 5e5 } }
    }

    pub(super) fn point(&self, point: &[f64]) -> Point {
        match &self.kind {
            Kind::Flat { axes } => {
                let offsets = || point.iter().zip(self.network.vertex(0)).map(|(x, zero)| x - zero);
                [0, 1].map(|k| offsets().zip(&axes[k]).map(|(x, share)| x * share).sum())
            }
            Kind::Region { frame, .. } => {
                let [east, north, up] = frame.map(|axis| dot(axis, unit_vector(point)));
                let bearing = north.atan2(east);
                let angle = east.hypot(north).atan2(up);
                [bearing.cos(), bearing.sin()].map(|x| x * angle * RADIUS)
            }
            Kind::World { meridian, .. } => equal_earth(turned(point, *meridian)),
        }
    }

    /// The coordinates that a point of the plane stands for, in two dimensions. `None` on a map of the whole Earth.
    pub(super) fn place(&self, [x, y]: Point) -> Option<Point> {
        match &self.kind {
            Kind::Flat { .. } => {
                Some([x + self.network.vertex(0)[0], y + self.network.vertex(0)[1]])
            }
            Kind::Region { frame: [east, north, up], .. } => {
                let distance = x.hypot(y).max(f64::MIN_POSITIVE);
                let (sin, cos) = (distance / RADIUS).sin_cos();
                let [a, b, c] =
                    [0, 1, 2].map(|k| sin * (x * east[k] + y * north[k]) / distance + cos * up[k]);
                Some([b.atan2(a), c.atan2(a.hypot(b))].map(f64::to_degrees))
            }
            Kind::World { .. } => None,
        }
    }

    /// The straight line or geodesic between two points.
    pub(super) fn line(&self, start: &[f64], end: &[f64]) -> Vec<Vec<Point>> {
        match &self.kind {
            _ if start == end => vec![vec![self.point(start); 2]],
            Kind::Flat { .. } => vec![vec![self.point(start), self.point(end)]],
            Kind::Region { globe, .. } => vec![self.points(&globe.line(start, end, self.step))],
            Kind::World { globe, meridian } => {
                let [start, end] = [start, end].map(|point| turned(point, *meridian));
                let parts = split_line(&globe.line(&start, &end, self.step)).into_iter();
                parts.map(|part| part.into_iter().map(equal_earth).collect()).collect()
            }
        }
    }

    /// The reach in still air of one of `count` sites that are drawn. Its figures may overlap.
    pub(super) fn reaches(&self, site: &Site, count: usize) -> Vec<Figure> {
        match &site.reach().0 {
            Shape::Area(area) => {
                area.polygons.iter().map(|polygon| self.polygon(&polygon.rings)).collect()
            }
            _ => vec![self.reach(site, count)],
        }
    }

    /// Rings whose sides are straight in the network's coordinates. None may be empty.
    pub(super) fn polygon(&self, rings: &[Vec<Point>]) -> Figure {
        let longitudes = range(rings.iter().flatten().map(|corner| corner[0]));
        let rings = rings.iter().map(|ring| [&ring[..], &ring[..1]].concat());
        Figure::Rings(match self.kind {
            Kind::Flat { .. } => rings.map(|ring| self.points(&ring)).collect(),
            Kind::Region { .. } => rings.map(|ring| self.points(&by_degrees(&ring))).collect(),
            // A copy for each turn, with what is off the map pressed against its edge.
            Kind::World { meridian, .. } => {
                let [west, east] = longitudes.map(|longitude| (longitude - meridian) / 360.0);
                let copy = |ring: &[Point], turn: i32| {
                    let moved =
                        |x: f64| (x - meridian - 360.0 * f64::from(turn)).clamp(-180.0, 180.0);
                    ring.iter().map(|&[x, y]| equal_earth([moved(x), y])).collect()
                };
                let turns = west.round() as i32..=east.round() as i32;
                let rings = rings.map(|ring| by_degrees(&ring));
                rings.flat_map(|ring| turns.clone().map(move |turn| copy(&ring, turn))).collect()
            }
        })
    }

    fn reach(&self, site: &Site, count: usize) -> Figure {
        let center = self.point(site.center());
        let radius = site.reach().extent();
        let corners = if count <= FEW { 180 } else { 40 };
        Figure::Rings(match (&self.kind, &site.reach().0) {
            (Kind::Flat { .. }, Shape::Ball(_)) => return Figure::Circle(center, radius),
            (Kind::Flat { axes }, shape) => {
                let corners = outline::corners(shape, axes).into_iter();
                vec![corners.map(|[x, y]| [center[0] + x, center[1] + y]).collect()]
            }
            (Kind::Region { globe, center: [longitude, latitude], .. }, _) => {
                let mut rings = vec![self.points(&globe.rim(site.center(), radius, corners))];
                // The point opposite the middle is the map's outer edge.
                if distance(self.network, site.center(), &[longitude + 180.0, -latitude]) < radius {
                    let corners = [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]];
                    rings.push(corners.map(|corner| corner.map(|x| x * PI * RADIUS)).to_vec());
                }
                rings
            }
            (Kind::World { globe, meridian }, _) => {
                let polygons = globe.disc(&turned(site.center(), *meridian), radius, corners);
                let rings = polygons.iter().flatten();
                rings.map(|ring| with_curved_meridians(ring).map(equal_earth).collect()).collect()
            }
        })
    }

    fn points(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|point| self.point(point)).collect()
    }

    /// Units of the plane for each unit of length, where the scale bar holds, and where that is.
    pub(super) fn scale(&self) -> (f64, &'static str) {
        match self.kind {
            Kind::World { .. } => (equal_earth([180.0, 0.0])[0] / (PI * RADIUS), " on the equator"),
            _ => (1.0, ""),
        }
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// The middle of the vertices' bounding box in space, and the greatest angle from there to a vertex.
fn middle(network: &Network) -> (Point, f64) {
    let vectors: Vec<[f64; 3]> = network.vertices().map(unit_vector).collect();
    let [x, y, z] = [0, 1, 2].map(|axis| {
        let [low, high] = range(vectors.iter().map(|vector| vector[axis]));
        low.midpoint(high)
    });
    let center = [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()];
    let up = unit_vector(&center);
    (center, vectors.iter().map(|&vector| dot(vector, up)).fold(1.0, f64::min).max(-1.0).acos())
}

/// The least and the greatest.
pub(super) fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}

/// The plane of the routes if they keep to two axes, or else a view of the three they spread most on.
fn flat_axes(network: &Network) -> Axes {
    let spread = |axis: usize| {
        let [low, high] = range(network.vertices().map(|vertex| vertex[axis]));
        (axis, high - low)
    };
    let mut widest: Vec<(usize, f64)> = (0..network.dimension()).map(spread).collect();
    widest.sort_by(|a, b| b.1.total_cmp(&a.1));
    let is_solid = widest.get(2).is_some_and(|third| third.1 > 0.0);
    widest.truncate(if is_solid { 3 } else { 2 });
    widest.sort_by_key(|&(axis, _)| axis);
    let view = if is_solid { OBLIQUE } else { [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]] };
    view.map(|shares| {
        let mut vector = vec![0.0; network.dimension()];
        widest.iter().zip(shares).for_each(|(&(axis, _), share)| vector[axis] = share);
        vector
    })
}

/// The multiple of 30 degrees at whose far side the map's edge cuts the fewest routes. Greenwich is
/// kept unless another is clearly better.
fn central_meridian(network: &Network) -> f64 {
    let cuts = |meridian: f64| {
        let east = |segment| network.segment_ends(segment).map(|end| turned(end, meridian)[0]);
        let cut = (0..network.segment_count()).map(east).filter(|[a, b]| (a - b).abs() > 180.0);
        cut.count() * if meridian == 0.0 { 1 } else { 2 }
    };
    let meridians = (0..12).map(|step| normalized(&[30.0 * f64::from(step), 0.0])[0]);
    meridians.min_by_key(|&meridian| cuts(meridian)).unwrap_or(0.0)
}

/// A place with its longitude counted from `meridian`.
fn turned(point: &[f64], meridian: f64) -> Point {
    normalized(&[point[0] - meridian, point[1]])
}

fn equal_earth([longitude, latitude]: Point) -> Point {
    const TERMS: [(f64, i32); 4] = [(1.340264, 1), (-0.081106, 3), (0.000893, 7), (0.003796, 9)];
    let squeeze = 3f64.sqrt() / 2.0;
    let angle = (squeeze * latitude.to_radians().sin()).asin();
    let height: f64 = TERMS.iter().map(|&(a, power)| a * angle.powi(power)).sum();
    let slope: f64 = TERMS.iter().map(|&(a, n)| a * f64::from(n) * angle.powi(n - 1)).sum();
    [longitude.to_radians() * angle.cos() / (squeeze * slope), height].map(|x| x * RADIUS)
}

/// A closed ring with a point for each quarter of a degree of its sides.
fn by_degrees(ring: &[Point]) -> Vec<Point> {
    let side = |side: &[Point]| {
        let a = side[0];
        let b = side[1];
        let steps = (4.0 * (a[0] - b[0]).hypot(a[1] - b[1])).ceil().max(1.0);
        (0..steps as usize)
            .map(move |step| [0, 1].map(|k| a[k] + (b[k] - a[k]) * step as f64 / steps))
    };
    ring.windows(2).flat_map(side).collect()
}

/// Adds a point for each degree to the sides that follow the antimeridian, which the map bends.
fn with_curved_meridians(ring: &[Point]) -> impl Iterator<Item = Point> {
    let side = |side: &[Point]| {
        let [x, from] = side[0];
        let [next_x, to] = side[1];
        let steps = if x == next_x { (to - from).abs().ceil().max(1.0) } else { 1.0 };
        (0..steps as usize).map(move |step| [x, from + (to - from) * step as f64 / steps])
    };
    ring.windows(2).flat_map(side)
}
