//! Small seeded instances on the Earth, on a lattice of degrees and mostly with gaps, and what plain
//! geodesic distances say about them.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use routecover::{Earth, Instance, Network, Site};

use crate::random::{Demand, Dice, Sample, bits};

/// Rims that cross a segment less than this many metres apart do so together.
const HAIRLINE: f64 = 1e-6;

#[derive(Debug)]
pub struct Globe {
    pub vertices: Vec<[f64; 2]>,
    pub edges: Vec<[usize; 2]>,
    pub discs: Vec<([f64; 2], f64)>,
    pub costs: Vec<f64>,
}

impl Globe {
    /// Many edges follow a meridian, and many sites mirror each other in one, so rims end together.
    pub fn new(dice: &mut Dice) -> Self {
        let step = dice.pick(&[1e-4, 1.0 / 512.0, 0.005, 0.1, 1.0]);
        let [east, north] = dice.pick(&[[8.0, -30.0], [151.2, -33.9], [179.0, 61.0], [-97.3, 0.0]]);
        let place =
            |x: usize, y: usize| [east + (x as f64 - 3.0) * step, north + (y as f64 - 3.0) * step];
        let size = 2 + dice.below(4);
        let vertices: Vec<_> =
            (0..size).map(|_| place(dice.pick(&[3, 3, 3, 0, 6, 2]), dice.below(7))).collect();
        let mut edges: Vec<_> = (1..size).map(|v| [v, dice.below(v)]).collect();
        edges.extend((0..dice.below(2)).map(|_| [dice.below(size), dice.below(size)]));
        let mut discs = Vec::new();
        for _ in 0..2 + dice.below(4) {
            let (x, y, radius) = (dice.below(7), dice.below(7), dice.pick(&[0.9, 1.7, 2.6, 4.1]));
            let mirrors = &[x, 6 - x][..1 + dice.below(2)];
            discs.extend(mirrors.iter().map(|&x| (place(x, y), (radius * step * 1e5).round())));
        }
        let costs = discs.iter().map(|_| dice.pick(&[1.0, 1.0, 2.0, 3.0])).collect();
        Self { vertices, edges, discs, costs }
    }

    pub fn instance(&self) -> Instance {
        let network = Network::on_earth(Earth::Wgs84, self.vertices.clone(), self.edges.clone());
        let sites = (1..).zip(&self.discs).zip(&self.costs).map(|((id, disc), &cost)| {
            Site::new(format!("{id}"), disc.0, disc.1).unwrap().with_cost(cost).unwrap()
        });
        Instance::new(network.unwrap(), sites).unwrap()
    }

    /// Calls `visit` for each edge with its length, and with how far beyond a site's reach the point
    /// at some metres along it is.
    fn each_edge(&self, mut visit: impl FnMut(f64, &dyn Fn(usize, f64) -> f64)) {
        let earth = Geodesic::wgs84();
        for [a, b] in self.edges.iter().map(|ends| ends.map(|end| self.vertices[end])) {
            let (length, azimuth, _, _) = earth.inverse(a[1], a[0], b[1], b[0]);
            visit(length, &|site, metres| {
                let (north, east) = earth.direct(a[1], a[0], azimuth, metres);
                let (center, radius) = self.discs[site];
                let distance: f64 = earth.inverse(center[1], center[0], north, east);
                distance - radius * (1.0 + 1e-9)
            });
        }
    }

    /// The same problem as a matrix, with a row for each piece between two rims.
    pub fn as_matrix(&self) -> Sample {
        let (mut rows, sites) = (Vec::new(), 0..self.discs.len());
        self.each_edge(|length, excess| {
            let mut cuts = vec![0.0, length];
            for site in sites.clone() {
                let rises = |at: f64| excess(site, at + 1e-5 * length) > excess(site, at);
                let nearest = boundary(0.0, length, 20, rises);
                let outside = |at: f64| excess(site, at) > 0.0;
                let ends =
                    [0.0, length].into_iter().filter(|&end| outside(end) && !outside(nearest));
                cuts.extend(ends.map(|end| boundary(nearest, end, 48, outside)));
            }
            cuts.sort_by(f64::total_cmp);
            let pieces = cuts.windows(2).filter(|w| w[1] - w[0] > HAIRLINE || length == 0.0);
            rows.extend(pieces.map(|w| {
                sites.clone().filter(|&site| excess(site, w[0].midpoint(w[1])) <= 0.0).collect()
            }));
        });
        Sample { demand: Demand::Matrix(rows), costs: self.costs.clone(), required: Vec::new() }
    }

    /// The sites that reach each of many evenly spaced points, as bits.
    pub fn sampled(&self, count: u32) -> Vec<u32> {
        let mut rows = Vec::new();
        self.each_edge(|length, excess| {
            let points = (0..=count).map(|step| length * f64::from(step) / f64::from(count));
            rows.extend(
                points.map(|at| bits((0..self.discs.len()).filter(|&j| excess(j, at) <= 0.0))),
            );
        });
        rows
    }
}

/// Where a test turns true on the way from one place to another.
fn boundary(mut from: f64, mut to: f64, steps: u32, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..steps {
        let middle = from.midpoint(to);
        *(if holds(middle) { &mut to } else { &mut from }) = middle;
    }
    from
}
