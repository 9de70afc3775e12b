//! Seeded rough ground with zones on it, and what sampling each glide densely says of it.

use std::f64::consts::TAU;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use routecover::{Earth, Glide, Instance, Network, Reach, Site, Terrain, Wind, Zone};

use crate::random::{Dice, bits};
use crate::scene::surrounds;

type Point = [f64; 2];

/// Posts along a side, probes on an edge, and samples of a glide.
const POSTS: usize = 24;
const PROBES: u32 = 40;
const SAMPLES: u32 = 400;

/// Between its samples a glide's height over this ground changes by less than so many metres. In the plane the
/// unit is a metre too.
const DOUBT: f64 = 12.0;

const RATIO: f64 = 12.0;
const MARGIN: f64 = 40.0;
const AIRSPEED: f64 = 30.0;

#[derive(Clone)]
pub struct Landscape {
    earth: Option<Geodesic>,
    origin: Point,
    spacing: Point,
    /// Without them there is no glide, and each reach is a radius.
    posts: Option<Vec<f64>>,
    clearance: f64,
    zones: Vec<Vec<Point>>,
    /// Places with altitudes.
    vertices: Vec<(Point, f64)>,
    /// Places with costs and radii.
    pub fields: Vec<(Point, f64, f64)>,
    /// Where each blows from, and its speed over the airspeed.
    winds: Vec<[f64; 2]>,
}

/// A point of a route in one wind, and as bits the sites that reach it.
#[derive(Debug)]
pub struct Probe {
    pub edge: usize,
    pub at: f64,
    pub wind: usize,
    pub surely: u32,
    pub possibly: u32,
}

impl Landscape {
    pub fn new(dice: &mut Dice) -> Self {
        let on_earth = dice.below(2) == 0;
        let origin = dice.pick(&[[6.0, 44.0], [179.97, -61.0], [-70.0, 0.02]]);
        let spacing = if on_earth { [0.004, -0.003] } else { [300.0, -350.0] };
        let [has_terrain, has_zones] =
            dice.pick(&[[true, false], [true, false], [true, true], [false, true]]);
        let voids = dice.pick(&[0.0, 0.0, 0.01]);
        let post = |dice: &mut Dice| match dice.between(0.0, 1.0) {
            chance if chance < voids => f64::NAN,
            chance => (100.0 + 300.0 * chance * dice.between(0.0, 1.0).powi(2)).round(),
        };
        let posts = has_terrain.then(|| (0..POSTS * POSTS).map(|_| post(dice)).collect());
        let point = |dice: &mut Dice| {
            [0, 1].map(|k| origin[k] + spacing[k] * dice.between(0.0, POSTS as f64 - 1.0))
        };
        let star = |dice: &mut Dice| {
            let (center, corners) = (point(dice), 3 + dice.below(20));
            let corner = |index: usize| {
                let (turn, size) =
                    ((TAU * index as f64 / corners as f64).sin_cos(), dice.between(0.3, 2.5));
                [center[0] + size * spacing[0] * turn.0, center[1] + size * spacing[1] * turn.1]
            };
            (0..corners).map(corner).collect()
        };
        let zones =
            (0..if has_zones { 1 + dice.below(3) } else { 0 }).map(|_| star(dice)).collect();
        let vertex = |dice: &mut Dice| (point(dice), dice.pick(&[330.0, 500.0, 500.0, 700.0]));
        let mut vertices: Vec<_> = (0..2 + dice.below(2)).map(|_| vertex(dice)).collect();
        // A vertical climb.
        vertices.extend((dice.below(4) == 0).then_some((vertices[vertices.len() - 1].0, 250.0)));
        let field = |dice: &mut Dice| {
            (point(dice), dice.pick(&[1.0, 1.0, 2.0]), dice.pick(&[4e3, 6e3, 2e4]))
        };
        let fields = (0..3 + dice.below(4)).map(|_| field(dice)).collect();
        let winds = (0..dice.pick(&[0, 0, 1, 2]))
            .map(|_| [dice.between(0.0, 360.0), dice.between(0.0, 0.6)])
            .collect();
        let clearance = dice.pick(&[0.0, MARGIN, 70.0]);
        Self {
            earth: on_earth.then(Geodesic::wgs84),
            origin,
            spacing,
            posts,
            clearance,
            zones,
            vertices,
            fields,
            winds,
        }
    }

    pub fn raised(&self, climb: f64) -> Self {
        let vertices =
            self.vertices.iter().map(|&(place, altitude)| (place, altitude + climb)).collect();
        Self { vertices, ..self.clone() }
    }

    pub fn instance(&self) -> Instance {
        let places = self.vertices.iter().map(|vertex| vertex.0);
        let edges = (1..self.vertices.len()).map(|vertex| [vertex - 1, vertex]);
        let network = match self.earth {
            Some(_) => Network::on_earth(Earth::Wgs84, places, edges),
            None => Network::new(places, edges),
        };
        let network =
            network.unwrap().with_altitudes(self.vertices.iter().map(|vertex| vertex.1)).unwrap();
        let sites = self.fields.iter().enumerate().map(|(id, &(center, cost, radius))| {
            let site =
                Site::with_reach(id.to_string(), center, Reach::ball(radius).unwrap()).unwrap();
            let site = site.with_cost(cost).unwrap();
            if self.ground(center).is_nan() { site.with_elevation(0.0).unwrap() } else { site }
        });
        let mut instance = Instance::new(network, sites).unwrap();
        if let Some(posts) = self.posts.clone() {
            let build = if self.earth.is_some() { Terrain::on_earth } else { Terrain::new };
            let glide = Glide::new(RATIO)
                .unwrap()
                .with_margin(MARGIN)
                .unwrap()
                .with_clearance(self.clearance)
                .unwrap();
            instance = instance
                .with_glide_over(glide, build(self.origin, self.spacing, POSTS, posts).unwrap())
                .unwrap();
        }
        if !self.winds.is_empty() {
            let winds =
                self.winds.iter().map(|&[from, share]| Wind::new(from, share * AIRSPEED).unwrap());
            instance = instance.with_winds(AIRSPEED, winds).unwrap();
        }
        instance
            .with_zones(
                self.zones.iter().map(|ring| Zone::new("zone", [vec![ring.clone()]]).unwrap()),
            )
            .unwrap()
    }

    pub fn cost(&self, chosen: u32) -> f64 {
        self.fields
            .iter()
            .enumerate()
            .filter(|(site, _)| chosen >> site & 1 == 1)
            .map(|(_, field)| field.1)
            .sum()
    }

    /// Those of the edges.
    pub fn lengths(&self) -> Vec<f64> {
        self.vertices.windows(2).map(|ends| self.course(ends[0].0, ends[1].0).0).collect()
    }

    pub fn probes(&self) -> Vec<Probe> {
        let mut probes = Vec::new();
        for (edge, ends) in self.vertices.windows(2).enumerate() {
            let (length, bearing) = self.course(ends[0].0, ends[1].0);
            for at in (0..PROBES).map(|step| (f64::from(step) + 0.5) / f64::from(PROBES)) {
                let place = self.moved(ends[0].0, bearing, at * length);
                let altitude = ends[0].1 + at * (ends[1].1 - ends[0].1);
                let ways: Vec<_> =
                    self.fields.iter().map(|field| self.way(field.0, place)).collect();
                for wind in 0..self.winds.len().max(1) {
                    let spare = |site: usize| self.spare(site, &ways[site], altitude, wind);
                    let spares: Vec<[f64; 2]> = (0..self.fields.len()).map(spare).collect();
                    let [surely, possibly] = [0, 1]
                        .map(|k| bits((0..spares.len()).filter(|&site| spares[site][k] > 0.0)));
                    probes.push(Probe { edge, at, wind, surely, possibly });
                }
            }
        }
        probes
    }

    /// Evenly spaced points from a site out to a place. Between every tenth they are straight in the coordinates.
    fn way(&self, site: Point, place: Point) -> Vec<Point> {
        let (length, bearing) = self.course(site, place);
        let marks: Vec<Point> = (0..=SAMPLES / 10 + 1)
            .map(|mark| {
                self.moved(site, bearing, length * f64::from(10 * mark) / f64::from(SAMPLES))
            })
            .collect();
        let sample = |step: usize| {
            [0, 1].map(|k| {
                marks[step / 10][k]
                    + (step % 10) as f64 / 10.0 * (marks[step / 10 + 1][k] - marks[step / 10][k])
            })
        };
        (0..=SAMPLES as usize).map(sample).collect()
    }

    /// Two figures, of which the first is positive only if the site is reached, and the second if it is.
    fn spare(&self, site: usize, way: &[Point], altitude: f64, wind: usize) -> [f64; 2] {
        let (center, _, radius) = self.fields[site];
        let (length, bearing) = self.course(center, way[way.len() - 1]);
        let [from, share] = self.winds.get(wind).copied().unwrap_or([0.0; 2]);
        let (across, along) = (bearing - from).to_radians().sin_cos();
        let flown = length / (share * along + (1.0 - (share * across).powi(2)).sqrt());
        let mut spare = [radius - flown - 1.0, radius - flown + 1.0];
        let mut note = |low: f64, high: f64| spare = [spare[0].min(low), spare[1].min(high)];
        if self.posts.is_some() {
            let over_the_site = altitude - flown / RATIO - self.ground(center).max(0.0) - MARGIN;
            note(over_the_site - 0.1, over_the_site + 0.1);
        }
        for (step, &point) in (0..).zip(way) {
            let height = altitude - flown / RATIO * (1.0 - f64::from(step) / f64::from(SAMPLES));
            let above = height - self.ground(point) - self.clearance;
            let near = |size: f64| {
                [[-size, -size], [-size, size], [size, -size], [size, size]]
                    .map(|by| [0, 1].map(|k| point[k] + by[k] * self.spacing[k]))
            };
            if self.posts.is_some() {
                note(above - DOUBT, above + 0.1);
                note(
                    sign(near(0.05).iter().all(|&at| !self.ground(at).is_nan())),
                    sign(near(0.01).iter().any(|&at| !self.ground(at).is_nan())),
                );
            }
        }
        // A way and a side are straight in the coordinates to within a few metres.
        let cells = |point: Point| [0, 1].map(|k| (point[k] - self.origin[k]) / self.spacing[k]);
        let ends = [way[0], way[way.len() - 1]].map(cells);
        for ring in &self.zones {
            for side in
                ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| [a, b].map(cells))
            {
                let apart = beside(ends, side).max(beside(side, ends));
                note(apart - 0.02, apart + 0.02);
            }
            note(sign(!surrounds(ring, center)), sign(!surrounds(ring, center)));
        }
        spare
    }

    /// Not a number where it is unknown.
    fn ground(&self, point: Point) -> f64 {
        let Some(posts) = &self.posts else { return 0.0 };
        let [x, y] = [0, 1].map(|k| (point[k] - self.origin[k]) / self.spacing[k]);
        if x.min(y) < 0.0 || x.max(y) >= POSTS as f64 - 1.0 {
            return f64::NAN;
        }
        let post =
            |right: usize, down: usize| posts[(y as usize + down) * POSTS + x as usize + right];
        let row = |down: usize| post(0, down) + x.fract() * (post(1, down) - post(0, down));
        row(0) + y.fract() * (row(1) - row(0))
    }

    /// The distance and the bearing.
    fn course(&self, a: Point, b: Point) -> (f64, f64) {
        let [east, north] = [b[0] - a[0], b[1] - a[1]];
        self.earth.as_ref().map_or((east.hypot(north), east.atan2(north).to_degrees()), |earth| {
            let (length, bearing, _, _) = earth.inverse(a[1], a[0], b[1], b[0]);
            (length, bearing)
        })
    }

    fn moved(&self, from: Point, bearing: f64, length: f64) -> Point {
        let (sine, cosine) = bearing.to_radians().sin_cos();
        self.earth.as_ref().map_or([from[0] + length * sine, from[1] + length * cosine], |earth| {
            let (north, east): (f64, f64) = earth.direct(from[1], 0.0, bearing, length);
            [from[0] + east, north]
        })
    }
}

fn sign(holds: bool) -> f64 {
    if holds { 1.0 } else { -1.0 }
}

/// How far both ends of a segment are to one side of another's line. It is negative if they are on either side.
fn beside(segment: [Point; 2], [a, b]: [Point; 2]) -> f64 {
    let length = (b[0] - a[0]).hypot(b[1] - a[1]);
    let [p, q] = segment
        .map(|at| ((b[0] - a[0]) * (at[1] - a[1]) - (b[1] - a[1]) * (at[0] - a[0])) / length);
    p.min(q).max(-p.max(q))
}
