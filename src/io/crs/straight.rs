//! Lines that are straight in a file's own coordinates, as chains of short geodesics.
//!
//! An edge is halved in the file's coordinates until each part is within the tolerance of the
//! geodesic between its ends. Halving gives the same points from either end, so routes that share
//! an edge still share it.

use super::Frame;
use crate::error::{Error, Result};
use crate::io::layer::{Place, Point};
use crate::model::{Earth, Network};
use crate::spelling::option;
use crate::{limits, memory};

/// In metres, how far the chain may be from the straight line.
pub(super) const TOLERANCE: f64 = 0.1;
/// A part passes at this share of the tolerance. Between three probes a parabola or an S strays at
/// most 3% further than at them, and the plane that stands for the geodesic adds a millimetre.
const PROBED: f64 = 0.9;
/// In metres of the file's own. No line this short strays by more than a centimetre or two.
const SHORT: f64 = 500.0;
/// Longer parts are halved unseen: three probes say too little about them.
const LONG: f64 = 50_000.0;
/// The most metres in a degree.
const DEGREE: f64 = 111_700.0;
/// The memory that a part takes while the network is built.
const BYTES_A_PART: u64 = 250;

/// Follows lines that are straight in a frame.
#[derive(Clone)]
pub(in crate::io) struct Tracer {
    pub(super) frame: Frame,
    pub(super) earth: Earth,
}

/// How a straight line compares with the geodesic between its ends.
#[derive(Clone, Copy, Default)]
pub(super) struct Bend {
    /// About the most metres between them.
    pub(super) metres: f64,
    /// Whether the line goes the other way round the Earth.
    pub(super) is_long_way: bool,
    /// About how many geodesics it takes to follow it.
    pub(super) parts: f64,
}

type Vector = [f64; 3];

impl Tracer {
    pub(in crate::io) fn new(frame: Frame, earth: Earth) -> Self {
        Self { frame, earth }
    }

    /// A line's points in degrees, with as many between them as it takes.
    pub(in crate::io) fn trace(&self, line: &[Place]) -> Result<Vec<Place>> {
        let mut places = Vec::with_capacity(line.len());
        for (index, &place) in line.iter().enumerate() {
            let converted = self.frame.convert_place(place)?;
            if index > 0 {
                self.add_between([line[index - 1], place], &mut places)?;
            }
            places.push(converted);
        }
        Ok(places)
    }

    fn add_between(&self, [a, b]: [Place; 2], places: &mut Vec<Place>) -> Result<()> {
        let edge = [a, b].map(|[x, y, _]| [x, y]);
        if self.bend(edge)?.metres > PROBED * TOLERANCE || self.length(edge) > LONG {
            let middle = [0, 1, 2].map(|k| a[k].midpoint(b[k]));
            self.add_between([a, middle], places)?;
            places.push(self.frame.convert_place(middle)?);
            self.add_between([middle, b], places)?;
        }
        Ok(())
    }

    /// Refuses edges whose parts cannot fit, and otherwise gives a hint if one goes the long way.
    pub(in crate::io) fn survey(
        &self,
        edges: impl Iterator<Item = [Point; 2]>,
    ) -> Result<Option<String>> {
        let mut parts = 0.0;
        let mut long_way = None;
        for edge in edges {
            // An edge that cannot be converted is refused later, with its place.
            let bend = self.bend(edge).unwrap_or_default();
            parts += bend.parts.max(1.0);
            long_way = long_way.or(bend.is_long_way.then_some(edge));
        }
        let what = "geodesics to follow the straight lines";
        limits::check(what, parts as usize, limits::COUNT)?;
        memory::check(format_args!("the {parts:.0} {what}"), parts as u64 * BYTES_A_PART)?;
        Ok(long_way.map(|[a, b]| {
            format!(
                "the straight line from {a:?} to {b:?} goes the long way round the Earth; to cross \
                 the antimeridian, cut the line there"
            )
        }))
    }

    /// A network with each edge followed. `source` gives a vertex's place in the frame.
    pub(in crate::io) fn retrace(
        &self,
        network: &Network,
        source: impl Fn(&[f64]) -> Option<Point>,
        hints: &mut Vec<String>,
    ) -> Result<Network> {
        let places: Option<Vec<Point>> = network.vertices().map(source).collect();
        let places = places.ok_or_else(|| {
            Error::input(format!(
                "{} needs the ends of all routes in one file of sites",
                option!(edges = "straight")
            ))
        })?;
        hints.extend(self.survey(network.edges().map(|edge| edge.map(|vertex| places[vertex])))?);
        let altitude = |vertex: usize| network.altitudes().map_or(0.0, |all| all[vertex]);
        let vertices =
            network.vertices().enumerate().map(|(index, v)| [v[0], v[1], altitude(index)]);
        let mut vertices: Vec<Place> = vertices.collect();
        let mut weights = Vec::new();
        let (names, old_routes) = network.routes();
        let mut edges = Vec::new();
        let mut routes = Vec::new();
        // For each edge its first part, and for each part its edge's buffer.
        let mut firsts = vec![0];
        let mut buffers = Vec::new();
        for (index, [start, end]) in network.edges().enumerate() {
            let first = vertices.len();
            let mut last = start;
            let ends =
                [start, end].map(|vertex| [places[vertex][0], places[vertex][1], altitude(vertex)]);
            self.add_between(ends, &mut vertices)?;
            for vertex in (first..vertices.len()).chain([end]) {
                edges.push([std::mem::replace(&mut last, vertex), vertex]);
                routes.extend(old_routes.get(index).map(|&route| route as usize));
                weights.extend(network.weights().map(|all| all[index]));
                buffers.extend(network.buffers().map(|all| all[index]));
            }
            firsts.push(edges.len());
        }
        let mut traced =
            Network::on_earth(self.earth, vertices.iter().map(|place| &place[..2]), edges)?;
        if network.altitudes().is_some() {
            traced = traced.with_altitudes(vertices.iter().map(|place| place[2]))?;
        }
        if !weights.is_empty() {
            traced = traced.with_weights(weights)?;
        }
        if let Some(all) = network.buffers() {
            buffers.extend(&all[network.edges().len()..]);
            traced = traced.with_buffers(buffers)?;
        }
        let parts = |&edge: &usize| firsts[edge]..firsts[edge + 1];
        traced = traced.with_areas(network.areas().map(|edges| edges.iter().flat_map(parts)))?;
        if names.is_empty() { Ok(traced) } else { traced.with_routes(names.to_vec(), &routes) }
    }

    /// Measures at three points how far a line is from the upright plane through its ends.
    pub(super) fn bend(&self, [a, b]: [Point; 2]) -> Result<Bend> {
        let length = self.length([a, b]);
        if length < SHORT {
            return Ok(Bend::default());
        }
        let middle = halfway(a, b);
        let start = self.in_space(a)?;
        let end = self.in_space(b)?;
        let chord = minus(end, start);
        let squash = (1.0 - self.earth.ellipsoid().1).powi(2);
        let up = [start[0] + end[0], start[1] + end[1], (start[2] + end[2]) / squash];
        let side = cross(chord, up);
        let mut bend = Bend::default();
        let mut last = start;
        let mut turned = 0.0;
        for probe in [halfway(a, middle), middle, halfway(middle, b)] {
            let probe = self.in_space(probe)?;
            turned += turn(std::mem::replace(&mut last, probe), probe);
            let offset = minus(probe, start);
            // Ends that coincide, as at a pole, span no plane.
            let off =
                if norm(chord) < 1e-3 { norm(offset) } else { dot(offset, side) / norm(side) };
            bend.metres = bend.metres.max(off.abs());
        }
        bend.is_long_way = (turned + turn(last, end)).abs() > 180.001;
        // Halving a parabola quarters its height, and stops on average half as late again as needed.
        bend.parts = 1.5 * (bend.metres / TOLERANCE).sqrt().max(length / LONG);
        Ok(bend)
    }

    /// About the metres that an edge has in the file.
    fn length(&self, [a, b]: [Point; 2]) -> f64 {
        (a[0] - b[0]).hypot(a[1] - b[1]) * self.frame.metres_a_unit().unwrap_or(DEGREE)
    }

    pub(super) fn in_space(&self, point: Point) -> Result<Vector> {
        Ok(crate::geometry::cartesian(self.earth, &self.frame.convert(point)?))
    }
}

fn halfway(a: Point, b: Point) -> Point {
    [a[0].midpoint(b[0]), a[1].midpoint(b[1])]
}

/// The degrees of longitude from one point to another, the short way.
fn turn(a: Vector, b: Vector) -> f64 {
    cross(a, b)[2].atan2(a[0] * b[0] + a[1] * b[1]).to_degrees()
}

pub(super) fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn dot(a: Vector, b: Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn norm(a: Vector) -> f64 {
    dot(a, a).sqrt()
}
