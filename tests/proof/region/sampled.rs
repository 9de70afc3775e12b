//! Random regions: no sample of an accepted cover is bare, and the point that a rejection names is.

use super::*;
use crate::random::Dice;

/// Points that are this many units from a border count either way.
const BAND: f64 = 1e-7;

struct Scene {
    world: World,
    /// A ring around the origin, on which a straight walk from there ends.
    ring: Vec<Point>,
    path: Vec<Point>,
    buffer: f64,
    centers: Vec<(Point, f64)>,
    chosen: usize,
    need: usize,
    allow_gaps: bool,
}

impl Scene {
    fn new(dice: &mut Dice) -> Self {
        let world = dice.pick(&WORLDS);
        let corner =
            |i| world.at(45.0 * f64::from(i) + dice.between(0.0, 40.0), dice.between(0.3, 1.0));
        let ring: Vec<Point> = (0..8).map(corner).collect();
        let mut point =
            |far: f64| world.at(dice.between(0.0, 360.0), far * dice.between(0.0, 1.0).sqrt());
        let path: Vec<Point> = (0..4).map(|_| point(0.8)).collect();
        let centers: Vec<Point> = (0..14).map(|_| point(1.2)).collect();
        let is_area = dice.below(2) == 0;
        Self {
            world,
            ring: if is_area { ring } else { Vec::new() },
            path,
            buffer: dice.between(0.02, 0.4),
            centers: centers.into_iter().map(|center| (center, dice.between(0.7, 1.3))).collect(),
            chosen: 12,
            need: dice.pick(&[1, 1, 2, 3]),
            allow_gaps: dice.below(3) == 0,
        }
    }

    /// The chosen sites grow with the scale.
    fn radius(&self, site: usize, scale: f64) -> f64 {
        self.centers[site].1 * if site < self.chosen { scale } else { 0.4 }
    }

    fn fault(&self, scale: f64) -> Option<String> {
        let network = match self.ring.is_empty() {
            true => self.world.corridor(&self.path, self.buffer),
            false => self.world.area(&[&self.ring]),
        };
        let disc = |site: usize| self.world.disc(self.centers[site].0, self.radius(site, scale));
        let instance = instance(network, (0..self.centers.len()).map(disc));
        fault(&instance, self.chosen, self.need, self.allow_gaps)
    }

    /// Whether the point is in the region, if that is made smaller by a margin.
    fn has(&self, point: Point, margin: f64) -> bool {
        let world = &self.world;
        if self.ring.is_empty() {
            return self.path.windows(2).any(|ends| {
                let (length, azimuth) = world.course(ends[0], ends[1]);
                let distance = |at| world.course(world.walk(ends[0], azimuth, at).0, point).0;
                let [mut low, mut high] = [0.0, length];
                for _ in 0..40 {
                    let [a, b] = [0.4, 0.6].map(|share| low + share * (high - low));
                    if distance(a) < distance(b) { high = b } else { low = a }
                }
                distance(low) <= self.buffer - margin
            });
        }
        let turn =
            |from, a, b| (world.course(from, b).1 - world.course(from, a).1).to_radians().sin();
        (0..self.ring.len()).any(|side| {
            let [a, b] = [side, (side + 1) % self.ring.len()].map(|corner| self.ring[corner]);
            turn(world.origin, a, point) >= 0.0
                && turn(world.origin, point, b) >= 0.0
                && turn(a, b, point) >= margin
        })
    }

    fn is_bare(&self, point: Point, scale: f64, margin: f64) -> bool {
        let excess = |site: usize| {
            self.world.course(self.centers[site].0, point).0 - self.radius(site, scale)
        };
        (0..self.chosen).filter(|&site| excess(site) <= margin).take(self.need).count() < self.need
            && (!self.allow_gaps
                || (self.chosen..self.centers.len()).any(|site| excess(site) < -margin))
            && self.has(point, margin)
    }
}

/// The scale is halved down to where the cover just holds, which leaves the least room for an error.
#[test]
fn the_checker_agrees_with_sampling_where_a_cover_just_holds() {
    let mut named = 0;
    for seed in 0..40 {
        let dice = &mut Dice::new(seed);
        let scene = Scene::new(dice);
        let [mut low, mut high] = [0.1, 3.0];
        let mut points = Vec::new();
        for _ in 0..16 {
            let scale = f64::midpoint(low, high);
            let Some(fault) = scene.fault(scale) else {
                high = scale;
                continue;
            };
            low = scale;
            if let Some(point) = named_point(&fault) {
                assert!(scene.is_bare(point, scale, -BAND), "{seed}: {fault}");
                points.push(point);
            }
        }
        named += points.len();
        let last = points.last().copied().unwrap_or(scene.world.origin);
        for sample in 0..1200 {
            let (from, far) = match sample % 6 {
                0..3 => (scene.world.origin, 1.3),
                power => (last, 0.03f64.powi(power - 2)),
            };
            let units = far * dice.between(0.0, 1.0).sqrt();
            let point = scene.world.walk(from, dice.between(0.0, 360.0), units).0;
            assert!(!scene.is_bare(point, high, BAND), "{seed}: {point:?}");
        }
    }
    assert!(named > 60, "{named}");
}
