//! Small seeded instances, many of them degenerate, and their optima by brute force.

use proptest::test_runner::{Config, RngSeed};
use routecover::{Earth, Instance, Network, Reach, SetCover, Site};

pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() }
}

/// SplitMix64.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % count as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.below(1 << 40) as f64 / (1u64 << 40) as f64
    }

    /// Equal, whole with zeros, decimal, real, or spread over many orders of magnitude.
    fn costs(&mut self, count: usize) -> Vec<f64> {
        let kind = self.below(5);
        let cost = |_| match kind {
            0 => 1.0,
            1 => self.below(6) as f64,
            2 => (10 + self.below(10)) as f64 / 10.0,
            3 => self.between(1.0, 1.5),
            _ => 10f64.powf(self.between(-6.0, 6.0)),
        };
        (0..count).map(cost).collect()
    }
}

/// An instance in a form that is easy to change.
#[derive(Clone, Debug)]
pub struct Sample {
    pub demand: Demand,
    pub costs: Vec<f64>,
    pub required: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum Demand {
    Matrix(Vec<Vec<usize>>),
    Routes { vertices: Vec<[f64; 2]>, edges: Vec<[usize; 2]>, discs: Vec<([f64; 2], f64)> },
}

impl Sample {
    pub fn new(dice: &mut Dice) -> Self {
        let count = 3 + dice.below(9);
        let (demand, count) = match dice.below(5) {
            0 | 1 => (random_matrix(dice, count), count),
            2 => (random_grid(dice), 6),
            _ => (random_routes(dice, count), count),
        };
        let required = (0..count).filter(|_| dice.below(20) == 0).collect();
        Self { demand, costs: dice.costs(count), required }
    }

    pub fn instance(&self) -> Instance {
        self.build(None, |radius| Reach::ball(radius).unwrap(), |point| point)
    }

    /// The same layout on the Earth, or with reaches of every shape.
    pub fn variant(&self, dice: &mut Dice) -> Instance {
        if dice.below(2) == 0 {
            let (degrees, east, north) = dice.pick(&[
                (1e-3, 8.0, 47.0),
                (1.0, 179.0, 80.0),
                (20.0, 0.0, -40.0),
                (70.0, -100.0, -80.0),
            ]);
            let place =
                |[x, y]: [f64; 2]| [east + x * degrees, (north + y * degrees).clamp(-90.0, 90.0)];
            let earth = dice.pick(&[Earth::Wgs84, Earth::Sphere]);
            return self.build(Some(earth), |r| Reach::ball(r * degrees * 1e5).unwrap(), place);
        }
        let reach = |r: f64| {
            let reach = match dice.below(4) {
                0 => Reach::l1(1.5 * r),
                1 => Reach::l_infinity(r),
                2 => Reach::ellipse([1.5 * r, r], [1.0, dice.below(3) as f64], [0.25, 0.0]),
                _ => Reach::polygon([[-r, -r], [2.0 * r, -r], [r, r], [-r, 2.0 * r]]),
            };
            reach.unwrap()
        };
        self.build(None, reach, |point| point)
    }

    fn build(
        &self,
        earth: Option<Earth>,
        mut reach: impl FnMut(f64) -> Reach,
        place: impl Fn([f64; 2]) -> [f64; 2],
    ) -> Instance {
        let instance = match &self.demand {
            Demand::Matrix(rows) => SetCover::new(rows.clone(), self.costs.clone()).unwrap().into(),
            Demand::Routes { vertices, edges, discs } => {
                let vertices = vertices.iter().map(|&vertex| place(vertex));
                let network = match earth {
                    Some(earth) => Network::on_earth(earth, vertices, edges.clone()),
                    None => Network::new(vertices, edges.clone()),
                };
                let sites = (1..).zip(discs).zip(&self.costs).map(|((id, disc), &cost)| {
                    let site = Site::with_reach(format!("{id}"), place(disc.0), reach(disc.1));
                    site.unwrap().with_cost(cost).unwrap()
                });
                Instance::new(network.unwrap(), sites).unwrap()
            }
        };
        instance.require(self.required.iter().map(|site| (site + 1).to_string())).unwrap()
    }

    /// The sites of each row, or of each piece of the routes, as bits.
    pub fn rows(&self) -> Vec<u32> {
        match &self.demand {
            Demand::Matrix(rows) => rows.iter().map(|row| bits(row.iter().copied())).collect(),
            Demand::Routes { vertices, edges, discs } => {
                let points = (0..vertices.len()).map(|vertex| [vertex; 2]);
                let segments = edges.iter().copied().chain(points);
                segments
                    .flat_map(|ends| pieces(ends.map(|end| vertices[end]), discs))
                    .map(|piece| piece.0)
                    .collect()
            }
        }
    }

    /// The same with each piece's length. A row of a matrix counts as one.
    #[allow(dead_code)]
    pub fn weighed(&self) -> Vec<(u32, f64)> {
        match &self.demand {
            Demand::Matrix(_) => self.rows().into_iter().map(|row| (row, 1.0)).collect(),
            Demand::Routes { vertices, edges, discs } => {
                edges.iter().flat_map(|ends| pieces(ends.map(|end| vertices[end]), discs)).collect()
            }
        }
    }

    pub fn cost(&self, chosen: u32) -> f64 {
        (0..self.costs.len())
            .filter(|site| chosen >> site & 1 == 1)
            .map(|site| self.costs[site])
            .sum()
    }

    /// Every cover, as bits.
    pub fn covers(&self, allow_gaps: bool) -> Vec<u32> {
        let mut rows = self.rows();
        rows.retain(|&row| row != 0 || !allow_gaps);
        rows.extend(self.required.iter().map(|site| 1 << site));
        rows.sort_by_key(|&row| (row.count_ones(), row));
        rows.dedup();
        (0..1 << self.costs.len()).filter(|set| rows.iter().all(|row| row & set != 0)).collect()
    }

    pub fn optimum(&self, allow_gaps: bool) -> Option<f64> {
        self.covers(allow_gaps).into_iter().map(|cover| self.cost(cover)).reduce(f64::min)
    }
}

pub fn bits(sites: impl Iterator<Item = usize>) -> u32 {
    sites.fold(0, |set, site| set | 1 << site)
}

fn pieces([a, b]: [[f64; 2]; 2], discs: &[([f64; 2], f64)]) -> Vec<(u32, f64)> {
    let step = [b[0] - a[0], b[1] - a[1]];
    let length = step[0].hypot(step[1]);
    let mut cuts = vec![0.0, 1.0];
    for &(center, radius) in discs {
        let [x, y] = [center[0] - a[0], center[1] - a[1]];
        let (along, across) = (x * step[0] + y * step[1], x * step[1] - y * step[0]);
        let half = ((radius * (1.0 + 1e-9) * length).powi(2) - across * across).sqrt();
        cuts.extend([along - half, along + half].map(|cut| cut / (length * length)));
    }
    cuts.retain(|cut| (0.0..=1.0).contains(cut));
    cuts.sort_by(f64::total_cmp);
    let reached = |at: f64| {
        let distance = |c: [f64; 2]| (a[0] + at * step[0] - c[0]).hypot(a[1] + at * step[1] - c[1]);
        bits((0..discs.len()).filter(|&j| distance(discs[j].0) <= discs[j].1 * (1.0 + 1e-9)))
    };
    cuts.windows(2)
        .filter(|w| w[1] - w[0] > 1e-11)
        .map(|w| (reached(w[0].midpoint(w[1])), (w[1] - w[0]) * length))
        .collect()
}

/// In one block or two, so that some split.
fn random_matrix(dice: &mut Dice, count: usize) -> Demand {
    let blocks = if count >= 6 { 1 + dice.below(2) } else { 1 };
    let rows = (0..count + dice.below(2 * count)).map(|row| {
        let (size, ones) =
            (count / blocks, if dice.below(200) == 0 { 0 } else { 2 + dice.below(2) });
        let first = dice.below(size);
        let others = (1..ones).map(|_| (first + 1 + dice.below(size - 1)) % size);
        [first]
            .into_iter()
            .chain(others)
            .take(ones)
            .map(|site| site + row % blocks * size)
            .collect()
    });
    Demand::Matrix(rows.collect())
}

fn random_grid(dice: &mut Dice) -> Demand {
    let vertices: Vec<[f64; 2]> = (0..6).map(|v| [f64::from(v % 3), f64::from(v / 3)]).collect();
    let all = [[0, 1], [1, 2], [3, 4], [4, 5], [0, 3], [1, 4], [2, 5]];
    let edges = all.into_iter().filter(|_| dice.below(6) != 0).collect();
    let discs =
        vertices.iter().map(|&v| (v, dice.pick(&[1.0, 1.0, 1.0, 1.1, 1.1, 1.12]))).collect();
    Demand::Routes { vertices, edges, discs }
}

/// A path, a tree or any graph, on a half-integer lattice or off it.
fn random_routes(dice: &mut Dice, count: usize) -> Demand {
    let on_lattice = dice.below(2) == 0;
    let number = |dice: &mut Dice, low: f64, high: f64| match dice.between(low, high) {
        x if on_lattice => (2.0 * x).round() / 2.0,
        x => x,
    };
    let point = |dice: &mut Dice| [number(dice, 0.0, 3.0), number(dice, 0.0, 3.0)];
    let (size, shape) = (2 + dice.below(5), dice.below(3));
    let vertices = (0..size).map(|_| point(dice)).collect();
    let mut edges: Vec<[usize; 2]> =
        (1..size).map(|v| [v, if shape == 0 { v - 1 } else { dice.below(v) }]).collect();
    if shape == 2 {
        edges.extend((0..3).map(|_| [dice.below(size), dice.below(size)]));
    }
    let discs = (0..count).map(|_| (point(dice), number(dice, 0.8, 2.1))).collect();
    Demand::Routes { vertices, edges, discs }
}
