//! Seeded scenes with each kind of reach, and what the plain formulas say of any point in them.

use std::f64::consts::TAU;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use routecover::{Earth, Glide, Instance, Network, Reach, Site, Wind};

use crate::random::{Dice, bits};

type Point = [f64; 2];

const AIRSPEED: f64 = 30.0;
const SAMPLES: u32 = 120;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Wind,
    Glide,
    GlideInWind,
    Polygon,
    Points,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub center: Point,
    pub radius: Option<f64>,
    pub elevation: f64,
    pub polygons: Vec<Vec<Vec<Point>>>,
    pub cost: f64,
}

#[derive(Clone, Debug)]
pub struct Scene {
    on_earth: bool,
    /// The length, in the network's unit, of about a quarter of the scene.
    pub scale: f64,
    vertices: Vec<Point>,
    pub altitudes: Vec<f64>,
    pub edges: Vec<[usize; 2]>,
    pub fields: Vec<Field>,
    /// Where each blows from, and its speed over the airspeed.
    pub winds: Vec<[f64; 2]>,
    /// The ratio and the margin.
    pub glide: Option<[f64; 2]>,
}

/// A point of a route in one wind.
#[derive(Debug)]
pub struct Probe {
    pub edge: usize,
    pub at: f64,
    pub wind: usize,
    /// The sites that reach it, as bits.
    pub sites: u32,
    /// The length that it stands for.
    pub length: f64,
}

impl Scene {
    pub fn new(kind: Kind, dice: &mut Dice) -> Self {
        let on_earth = dice.below(2) == 0;
        let step =
            if on_earth { dice.pick(&[0.002, 0.1, 2.0]) } else { dice.pick(&[1e-3, 1.0, 5e4]) };
        let origin = dice.pick(&[[8.0, -30.0], [-97.0, 0.0], [178.0, 55.0]]);
        let scale = if on_earth { step * 1e5 } else { step };
        let point = |dice: &mut Dice| origin.map(|start| start + step * dice.between(0.0, 3.0));
        let size = if kind == Kind::Points { 12 } else { 2 + dice.below(3) };
        let vertices: Vec<Point> = (0..size).map(|_| point(dice)).collect();
        let edges = match kind {
            Kind::Points => (0..size).map(|v| [v, v]).collect(),
            _ => (1..size).map(|v| [v, dice.below(v)]).collect(),
        };
        let glides = matches!(kind, Kind::Glide | Kind::GlideInWind);
        let field = |dice: &mut Dice| {
            let center = point(dice);
            let is_area = kind == Kind::Polygon || kind == Kind::Points && dice.below(3) == 0;
            let parts = if is_area { 1 + dice.below(2) } else { 0 };
            Field {
                center,
                radius: (!glides || dice.below(2) == 0).then(|| scale * dice.between(0.8, 2.4)),
                elevation: scale * dice.between(-0.02, 0.1),
                polygons: (0..parts).map(|_| star(point(dice), step, dice)).collect(),
                cost: dice.pick(&[1.0, 1.0, 2.0, 3.0]),
            }
        };
        let fields = (0..4 + dice.below(6)).map(|_| field(dice)).collect();
        let winds =
            if matches!(kind, Kind::Wind | Kind::GlideInWind) { 1 + dice.below(3) } else { 0 };
        Self {
            on_earth,
            scale,
            altitudes: vertices
                .iter()
                .map(|_| scale * dice.pick(&[0.03, 0.2, 0.2, 0.27, 0.35]))
                .collect(),
            vertices,
            edges,
            fields,
            winds: (0..winds)
                .map(|_| [dice.between(0.0, 360.0), dice.pick(&[0.0, 0.1, 0.2, 0.45, 1.0, 1.3])])
                .collect(),
            glide: glides.then(|| [dice.between(8.0, 12.0), scale * dice.pick(&[0.0, 0.01])]),
        }
    }

    pub fn instance(&self) -> Instance {
        let vertices = self.vertices.clone();
        let edges = self.edges.clone();
        let network = match self.on_earth {
            true => Network::on_earth(Earth::Wgs84, vertices, edges),
            false => Network::new(vertices, edges),
        };
        let sites = self.fields.iter().enumerate().map(|(id, field)| {
            let reach = match field.radius {
                _ if !field.polygons.is_empty() => Reach::area(field.polygons.clone()).unwrap(),
                Some(radius) => Reach::ball(radius).unwrap(),
                None => Reach::unlimited(),
            };
            let site = Site::with_reach(id.to_string(), field.center, reach).unwrap();
            site.with_cost(field.cost).unwrap().with_elevation(field.elevation).unwrap()
        });
        let network = network.unwrap().with_altitudes(self.altitudes.clone()).unwrap();
        let mut instance = Instance::new(network, sites).unwrap();
        if let Some([ratio, margin]) = self.glide {
            instance = instance
                .with_glide(Glide::new(ratio).unwrap().with_margin(margin).unwrap())
                .unwrap();
        }
        if !self.winds.is_empty() {
            let winds =
                self.winds.iter().map(|&[from, share]| Wind::new(from, share * AIRSPEED).unwrap());
            instance = instance.with_winds(AIRSPEED, winds).unwrap();
        }
        instance
    }

    /// Evenly spaced points, each in the middle of its share of an edge.
    pub fn probes(&self) -> Vec<Probe> {
        let mut probes = Vec::new();
        for (edge, &[from, to]) in self.edges.iter().enumerate() {
            let a = self.vertices[from];
            let b = self.vertices[to];
            let (length, bearing) = self.course(a, b);
            let count = if from == to { 1 } else { SAMPLES };
            for at in (0..count).map(|step| (f64::from(step) + 0.5) / f64::from(count)) {
                let place = self.moved(a, bearing, at * length);
                let altitude =
                    self.altitudes[from] + at * (self.altitudes[to] - self.altitudes[from]);
                for wind in 0..self.winds.len().max(1) {
                    let reaches =
                        |&site: &usize| self.reaches(&self.fields[site], place, altitude, wind);
                    let sites = bits((0..self.fields.len()).filter(reaches));
                    probes.push(Probe { edge, at, wind, sites, length: length / f64::from(count) });
                }
            }
        }
        probes
    }

    /// The same, with the vertices joined in order.
    pub fn in_one_line(self) -> Self {
        Self { edges: (1..self.vertices.len()).map(|v| [v - 1, v]).collect(), ..self }
    }

    /// The same, with sites between its sites, and a twin.
    pub fn crowded(mut self, dice: &mut Dice) -> Self {
        self.fields.push(self.fields[0].clone());
        while self.fields.len() < 30 {
            let [a, b] = [0; 2].map(|_| self.fields[dice.below(self.fields.len())].clone());
            let center =
                [0, 1].map(|k| a.center[k] + dice.between(0.0, 1.0) * (b.center[k] - a.center[k]));
            self.fields.push(Field { center, ..a });
        }
        self
    }

    pub fn is_points(&self) -> bool {
        self.edges.iter().all(|[from, to]| from == to)
    }

    pub fn place(&self, edge: usize, at: f64) -> Point {
        let [a, b] = self.edges[edge].map(|vertex| self.vertices[vertex]);
        let (length, bearing) = self.course(a, b);
        self.moved(a, bearing, at * length)
    }

    pub fn altitude(&self, edge: usize, at: f64) -> f64 {
        let [from, to] = self.edges[edge].map(|vertex| self.altitudes[vertex]);
        from + at * (to - from)
    }

    /// The sites that reach the point at a share of an edge.
    pub fn in_reach(&self, edge: usize, at: f64, wind: usize) -> Vec<usize> {
        let (place, altitude) = (self.place(edge, at), self.altitude(edge, at));
        let reaches = |&site: &usize| self.reaches(&self.fields[site], place, altitude, wind);
        (0..self.fields.len()).filter(reaches).collect()
    }

    pub fn cost(&self, chosen: u32) -> f64 {
        self.fields
            .iter()
            .enumerate()
            .filter(|(site, _)| chosen >> site & 1 == 1)
            .map(|(_, field)| field.cost)
            .sum()
    }

    fn reaches(&self, field: &Field, place: Point, altitude: f64, wind: usize) -> bool {
        if !field.polygons.is_empty() {
            return field
                .polygons
                .iter()
                .any(|rings| rings.iter().filter(|ring| surrounds(ring, place)).count() % 2 == 1);
        }
        let range = self
            .glide
            .map_or(f64::INFINITY, |[ratio, margin]| ratio * (altitude - field.elevation - margin));
        let range = range.min(field.radius.unwrap_or(f64::INFINITY));
        let [from, share] = self.winds.get(wind).copied().unwrap_or([0.0; 2]);
        range >= 0.0 && self.course(self.moved(field.center, from, range * share), place).0 <= range
    }

    /// The distance and the bearing.
    pub fn course(&self, a: Point, b: Point) -> (f64, f64) {
        if self.on_earth {
            let (length, bearing, _, _) = Geodesic::wgs84().inverse(a[1], a[0], b[1], b[0]);
            return (length, bearing);
        }
        let [east, north] = [b[0] - a[0], b[1] - a[1]];
        (east.hypot(north), east.atan2(north).to_degrees())
    }

    fn moved(&self, from: Point, bearing: f64, length: f64) -> Point {
        if self.on_earth {
            let (north, east): (f64, f64) =
                Geodesic::wgs84().direct(from[1], from[0], bearing, length);
            return [from[0] + (east - from[0] + 180.0).rem_euclid(360.0) - 180.0, north];
        }
        let (sine, cosine) = bearing.to_radians().sin_cos();
        [from[0] + length * sine, from[1] + length * cosine]
    }
}

/// A spiky ring, often with a hole.
fn star(center: Point, step: f64, dice: &mut Dice) -> Vec<Vec<Point>> {
    let corners = 8 + dice.below(10);
    let holes = dice.below(2);
    let mut ring = |low: f64, high: f64| {
        let corner = |k: usize| {
            let angle = TAU * k as f64 / corners as f64;
            let radius = step * dice.between(low, high);
            [center[0] + radius * angle.cos(), center[1] + radius * angle.sin()]
        };
        (0..corners).map(corner).collect()
    };
    [(0.6, 2.6), (0.1, 0.5)][..=holes].iter().map(|&(low, high)| ring(low, high)).collect()
}

pub fn surrounds(ring: &[Point], [x, y]: Point) -> bool {
    let sides = ring.iter().zip(ring.iter().cycle().skip(1));
    let crosses = |(a, b): &(&Point, &Point)| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    sides.filter(crosses).count() % 2 == 1
}
