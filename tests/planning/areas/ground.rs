//! Small seeded regions, and points of them that are made without the product's geometry.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use routecover::{Earth, Instance, Network, Reach, Site, Wind};

use crate::random::Dice;

pub type Place = [f64; 2];

/// The plane or the Earth, with a patch of it on which a scene is drawn from 0 to 10.
#[derive(Clone, Copy, Debug)]
pub struct Ground {
    pub earth: Option<Earth>,
    origin: Place,
    step: f64,
}

/// A star with perhaps a hole, a corridor, or both, and sites around them.
#[derive(Debug)]
pub struct Scene {
    pub ground: Ground,
    /// The outer ring, and the corners of the hole or else the centre, one for each of its corners.
    star: Option<[Vec<Place>; 2]>,
    line: Vec<Place>,
    buffer: f64,
    pub sites: Vec<Site>,
    /// For each site that is a box, its corners.
    boxes: Vec<Option<[Place; 2]>>,
    /// The bearing of each, at a fifth of the airspeed.
    winds: Vec<f64>,
}

impl Ground {
    pub const PLANE: Self = Self { earth: None, origin: [0.0; 2], step: 1.0 };

    pub fn on_earth(origin: Place, step: f64) -> Self {
        Self { earth: Some(Earth::Wgs84), origin, step }
    }

    fn any(dice: &mut Dice) -> Self {
        let origin = dice.pick(&[[8.0, -30.0], [179.9, 61.0], [-0.01, -0.01], [-97.3, 40.0]]);
        let round = Self::on_earth(origin, dice.pick(&[1e-3, 0.03, 0.9]));
        dice.pick(&[
            Self::PLANE,
            Self { earth: None, origin: [4e5, 5e6], step: 900.0 },
            round,
            round,
        ])
    }

    pub fn place(&self, x: f64, y: f64) -> Place {
        [self.origin[0] + x * self.step, self.origin[1] + y * self.step]
    }

    /// About the length of one step.
    pub fn unit(&self) -> f64 {
        self.earth.map_or(self.step, |_| self.step * 1e5)
    }

    /// The distance and the bearing.
    pub fn way(&self, a: Place, b: Place) -> (f64, f64) {
        if self.earth.is_none() {
            return (
                (b[0] - a[0]).hypot(b[1] - a[1]),
                (b[0] - a[0]).atan2(b[1] - a[1]).to_degrees(),
            );
        }
        let (length, bearing, _, _) = wgs84().inverse(a[1], a[0], b[1], b[0]);
        (length, bearing)
    }

    pub fn moved(&self, [x, y]: Place, bearing: f64, length: f64) -> Place {
        if self.earth.is_none() {
            return [
                x + length * bearing.to_radians().sin(),
                y + length * bearing.to_radians().cos(),
            ];
        }
        let (north, east): (f64, f64) = wgs84().direct(y, x, bearing, length);
        [east + 360.0 * ((x - east) / 360.0).round(), north]
    }

    fn between(&self, a: Place, b: Place, share: f64) -> Place {
        let (length, bearing) = self.way(a, b);
        self.moved(a, bearing, share * length)
    }

    pub fn network(&self, vertices: Vec<Place>, edges: Vec<[usize; 2]>) -> Network {
        match self.earth {
            Some(earth) => Network::on_earth(earth, vertices, edges).unwrap(),
            None => Network::new(vertices, edges).unwrap(),
        }
    }
}

fn wgs84() -> &'static Geodesic {
    static EARTH: std::sync::LazyLock<Geodesic> = std::sync::LazyLock::new(Geodesic::wgs84);
    &EARTH
}

impl Scene {
    /// Half of the scenes lie on a lattice, where rims touch, meet in threes and pass through corners.
    pub fn new(dice: &mut Dice, count: usize, has_boxes: bool) -> Self {
        let ground = Ground::any(dice);
        let is_lattice = dice.below(2) == 0;
        let number = |dice: &mut Dice, low: f64, high: f64| {
            let x = dice.between(low, high);
            if is_lattice { x.round() } else { x }
        };
        let kind = dice.below(4);
        let star = (kind > 0).then(|| {
            let hole = dice.pick(&[0.0, 0.25]);
            let ways = [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]];
            let lengths = ways.map(|_| number(dice, 1.0, 4.0));
            [1.0, hole].map(|share| {
                let corner = |([x, y], length): (Place, f64)| {
                    ground.place(5.0 + share * length * x, 5.0 + share * length * y)
                };
                ways.into_iter().zip(lengths).map(corner).collect()
            })
        });
        let corners = if kind < 2 { 1 + dice.below(4) } else { 0 };
        let line = (0..corners)
            .map(|_| ground.place(number(dice, 2.0, 8.0), number(dice, 2.0, 8.0)))
            .collect();
        let buffer = if kind < 3 { dice.pick(&[0.05, 0.5, 1.0]) * ground.unit() } else { 0.0 };
        let winds = if has_boxes {
            Vec::new()
        } else {
            (0..dice.pick(&[0, 0, 0, 1, 2])).map(|_| dice.between(0.0, 360.0)).collect()
        };
        let (mut sites, mut boxes) = (Vec::new(), Vec::new());
        for id in 0..count {
            let [x, y] = [(); 2].map(|()| number(dice, 1.0, 9.0));
            let size = dice.pick(&[2.0, 8f64.sqrt(), 3.0, 4.0, 5.0]);
            let corners = [ground.place(x - size, y - size), ground.place(x + size, y + size)];
            let [[west, south], [east, north]] = corners;
            boxes.push((has_boxes && dice.below(3) > 0).then_some(corners));
            let reach = match boxes[id] {
                Some(_) => Reach::area([vec![vec![
                    [west, south],
                    [east, south],
                    [east, north],
                    [west, north],
                ]]]),
                None => Reach::ball(size * ground.unit()),
            };
            let site =
                Site::with_reach(id.to_string(), ground.place(x, y), reach.unwrap()).unwrap();
            sites.push(
                site.with_cost(size.round() + dice.below(3) as f64)
                    .unwrap()
                    .with_required(dice.below(40) == 0),
            );
        }
        Self { ground, star, line, buffer, sites, boxes, winds }
    }

    /// The rings, and the line.
    fn paths(&self) -> Vec<Vec<Place>> {
        let rings = self.star.iter().flatten().filter(|ring| ring[0] != ring[1]);
        rings.cloned().chain(Some(self.line.clone()).filter(|line| !line.is_empty())).collect()
    }

    pub fn instance(&self, sites: impl IntoIterator<Item = usize>) -> Instance {
        let paths = self.paths();
        let (mut edges, mut border, mut first) = (Vec::new(), 0, 0);
        for (number, path) in paths.iter().enumerate() {
            let is_ring = self.line.is_empty() || number + 1 < paths.len();
            let count = path.len() - usize::from(!is_ring);
            edges.extend((0..count).map(|at| [first + at, first + (at + 1) % path.len()]));
            border = if is_ring { edges.len() } else { border };
            first += path.len();
        }
        let network = self.ground.network(paths.concat(), edges);
        let network = network
            .with_areas(self.star.iter().map(|_| 0..border))
            .unwrap()
            .with_buffer(self.buffer)
            .unwrap();
        let instance =
            Instance::new(network, sites.into_iter().map(|site| self.sites[site].clone())).unwrap();
        match self.winds.is_empty() {
            true => instance,
            false => instance
                .with_winds(10.0, self.winds.iter().map(|&from| Wind::new(from, 2.0).unwrap()))
                .unwrap(),
        }
    }

    /// A point of the region, often near its border.
    fn point(&self, dice: &mut Dice) -> Place {
        let share = |dice: &mut Dice| dice.between(-0.2, 1.2).clamp(1e-4, 1.0 - 1e-4);
        let point = match &self.star {
            Some(rings) if self.line.is_empty() || dice.below(3) > 0 => {
                let (side, along) = (dice.below(rings[0].len()), share(dice));
                let [outer, inner] = rings.each_ref().map(|ring| {
                    self.ground.between(ring[side], ring[(side + 1) % ring.len()], along)
                });
                self.ground.between(inner, outer, share(dice).sqrt())
            }
            _ => {
                let first = dice.below(self.line.len());
                self.ground.between(
                    self.line[first],
                    self.line[(first + 1).min(self.line.len() - 1)],
                    share(dice),
                )
            }
        };
        self.ground.moved(point, dice.between(0.0, 360.0), self.buffer * share(dice).sqrt())
    }

    /// The sites that reach a point in a wind, as bits.
    pub fn row(&self, point: Place, wind: usize) -> u32 {
        let reaches = |(site, corners): (&Site, &Option<[Place; 2]>)| {
            let center = [site.center()[0], site.center()[1]];
            let Some(radius) = site.reach().radius() else {
                let turns =
                    self.ground.earth.map_or(0.0, |_| ((center[0] - point[0]) / 360.0).round());
                let point = [point[0] + 360.0 * turns, point[1]];
                return corners.is_some_and(|[low, high]| {
                    (0..2).all(|k| low[k] <= point[k] && point[k] <= high[k])
                });
            };
            let center = self
                .winds
                .get(wind)
                .map_or(center, |&from| self.ground.moved(center, from, radius / 5.0));
            self.ground.way(center, point).0 <= radius * (1.0 + 1e-9)
        };
        crate::random::bits(
            self.sites
                .iter()
                .zip(&self.boxes)
                .enumerate()
                .filter(|site| reaches(site.1))
                .map(|site| site.0),
        )
    }

    /// The distinct rows of so many points.
    pub fn sampled_rows(&self, dice: &mut Dice, count: usize) -> Vec<u32> {
        let mut rows: Vec<u32> =
            (0..count).map(|at| self.row(self.point(dice), at % self.winds.len().max(1))).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    }
}
