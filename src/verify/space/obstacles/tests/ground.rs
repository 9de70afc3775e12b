//! Rough random ground.

use super::{Dice, Point, World, compare, rim_of_seed};
use crate::error::{Error, Result};
use crate::model::{BLOCK, Chart, Glide, Instance, Posts, Sheet, Terrain, UNKNOWN, Wind};
use crate::verify::space::{Measures, Space};

pub(super) const RATIO: f64 = 20.0;
pub(super) const CLEARANCE: f64 = 30.0;

/// A square of posts.
#[derive(Clone)]
pub(super) struct Grid {
    chart: Chart,
    first: [i64; 2],
    side: i64,
    heights: Vec<f32>,
    bounds: [Point; 2],
}

impl Grid {
    /// With so many cells each way from its centre, and so many metres to its sides.
    pub(super) fn new(
        world: &World,
        center: Point,
        (cells, metres): (i64, f64),
        mut height: impl FnMut([i64; 2]) -> f32,
    ) -> Self {
        let side = 2 * cells + 1;
        let center = world.at(center);
        let half = world.metre().map(|metre| metre * metres);
        // Four blocks meet near the centre.
        let chart = Chart::upright(center, [2.0, 253.0], half.map(|half| half / cells as f64));
        let posts =
            (0..side * side).map(|index| height([index % side - cells, index / side - cells]));
        let bounds = [-1.0, 1.0].map(|sign| [0, 1].map(|k| center[k] + sign * half[k]));
        Self { chart, first: [2 - cells, 253 - cells], side, heights: posts.collect(), bounds }
    }

    /// Turned and bent, as by a map projection.
    fn curved(mut self, dice: &mut Dice) -> Self {
        let size = 0.75 * self.side as f64;
        let mut bend = || dice.point(0.03 * size);
        self.chart.scale = self.chart.scale.map(|scale| scale / size);
        self.chart.terms = vec![
            vec![self.chart.terms[0][0], [0.1 * size, -size], bend(), bend()],
            vec![[size, 0.1 * size], bend(), bend()],
            vec![bend(), bend()],
            vec![bend()],
        ];
        let Chart { center, scale, .. } = self.chart;
        self.bounds = [-1.0, 1.0].map(|sign| [0, 1].map(|k| center[k] + sign / scale[k]));
        self
    }

    fn post(&self, at: [i64; 2]) -> f32 {
        let [x, y] = [0, 1].map(|k| at[k] - self.first[k]);
        let is_inside = (0..self.side).contains(&x) && (0..self.side).contains(&y);
        if is_inside { self.heights[(y * self.side + x) as usize] } else { UNKNOWN }
    }

    /// The height and the doubt.
    fn ground(&self, world: &World, [x, y]: Point) -> [f64; 2] {
        let turn = world.earth.map_or(0.0, |_| self.chart.turn(x));
        let Some(place) = self.chart.place([x + turn, y]) else { return [-1000.0, 1.0] };
        let mut sums = [0.0; 2];
        for corner in [[0, 0], [0, 1], [1, 0], [1, 1]] {
            let at = [0, 1].map(|k| place[k].floor() as i64 + corner[k]);
            let weight: f64 = (0..2).map(|k| 1.0 - (place[k] - at[k] as f64).abs()).product();
            sums[0] += weight * f64::from(self.post(at));
            sums[1] += weight * f64::from(self.post(at) == UNKNOWN);
        }
        sums
    }

    fn sheet(&self, source: impl Posts + 'static) -> Sheet {
        let posts = [self.first, self.first.map(|first| first + self.side - 1)];
        Sheet::new(self.chart.clone(), posts, self.bounds, source).unwrap()
    }
}

impl Posts for Grid {
    fn read(&self, first: [i64; 2], posts: &mut [f32]) -> Result<()> {
        let within = |k: usize| {
            self.first[k].max(first[k])
                ..(self.first[k] + self.side).min(first[k] + BLOCK as i64 + 1)
        };
        for at in within(1).flat_map(|y| within(0).map(move |x| [x, y])) {
            posts[(at[1] - first[1]) as usize * (BLOCK + 1) + (at[0] - first[0]) as usize] =
                self.post(at);
        }
        Ok(())
    }
}

pub(super) fn over(instance: Instance, world: &World, grids: &[Grid]) -> Instance {
    let sheets = grids.iter().map(|grid| grid.sheet(grid.clone())).collect();
    let glide = Glide::new(RATIO).unwrap().with_clearance(CLEARANCE).unwrap();
    instance.with_glide_over(glide, Terrain::of_sheets(sheets, world.earth.is_some())).unwrap()
}

/// The greatest value of a function, from samples and a search around each peak among them.
fn greatest(value: impl Fn(f64) -> f64) -> f64 {
    const COUNT: usize = 400;
    let share = |index: usize| index.min(COUNT) as f64 / COUNT as f64;
    let samples = Vec::from_iter((0..=COUNT).map(|index| value(share(index))));
    let is_peak = |&at: &usize| {
        (at == 0 || samples[at] > samples[at - 1])
            && (at == COUNT || samples[at] >= samples[at + 1])
    };
    let summit = |index: usize| {
        let (mut best, mut stride) = ((samples[index], share(index)), share(1));
        for _ in 0..30 {
            for at in [best.1 - stride, best.1 + stride].map(|at| at.clamp(0.0, 1.0)) {
                let own = value(at);
                best = if own > best.0 { (own, at) } else { best };
            }
            stride /= 2.0;
        }
        best.0
    };
    let mut peaks = Vec::from_iter((0..=COUNT).filter(is_peak));
    peaks.sort_by(|&a, &b| samples[b].total_cmp(&samples[a]));
    peaks.into_iter().take(5).map(summit).fold(f64::NEG_INFINITY, f64::max)
}

/// Returns the number of edges of shadows.
fn compare_over(seed: u64, dice: &mut Dice, grids: &[Grid]) -> usize {
    let world = World::of_seed(seed);
    let [start, mut end, mut site] = [(); 3].map(|()| world.at(dice.point(1400.0)));
    let mut altitudes = [(); 2].map(|()| dice.between(170.0, 280.0));
    match seed % 7 {
        0 => (end, altitudes) = (start, [60.0, 400.0]),
        1 => site = world.along([start, end], 1.1),
        2 => site = world.along([start, end], 0.4),
        _ => {}
    }
    let (from, speed) = (dice.between(0.0, 360.0), if seed % 5 < 2 { 0.6 } else { 0.0 });
    let instance = world.instance([start, end], altitudes, site);
    let instance = instance.with_winds(1.0, [Wind::new(from, speed).unwrap()]).unwrap();
    let instance = over(instance, &world, grids);
    let step = Measures::of(instance.routes().unwrap()).height_step(&instance.glide().unwrap());
    let needed = |at: f64| {
        let (length, azimuth) = world.course(site, world.along([start, end], at));
        let helped = speed * (azimuth - from.to_radians()).cos();
        let through_air = length / (helped + (1.0 - speed * speed + helped * helped).sqrt());
        let altitude = altitudes[0] + at * (altitudes[1] - altitudes[0]);
        let grounds = |share: f64| {
            let point = world.travel(site, ((1.0 - share) * length, azimuth)).0;
            grids.iter().map(move |grid| grid.ground(&world, point))
        };
        let below = greatest(|share| {
            let height = grounds(share).map(|own| own[0]).fold(-1000.0, f64::max);
            height + CLEARANCE - (altitude - share * through_air / RATIO)
        });
        let doubt = greatest(|share| grounds(share).map(|own| own[1]).fold(1.0, f64::min));
        (below / step).max(doubt / 1e-5) - 4.0
    };
    let edges = compare(&instance, rim_of_seed(seed), needed, seed);
    if seed % 7 == 3 {
        let point = over(world.instance([start; 2], [altitudes[0]; 2], site), &world, grids);
        let space = Space::new(point.routes().unwrap());
        let leg = space.leg(0, rim_of_seed(seed));
        let whole = Vec::from_iter(leg.is_clear(0, 0.0).then_some([0.0, 1.0]));
        assert_eq!(leg.clear_ranges(0, [0.0, 1.0]), whole, "case {seed}");
    }
    edges
}

/// Low ground with some peaks.
fn rough(dice: &mut Dice) -> f32 {
    (dice.between(0.0, 40.0) + 260.0 * dice.between(0.0, 1.0).powi(14)) as f32
}

#[test]
fn shadows_on_one_sheet_are_those_of_single_ways() {
    let edges = (0..28).map(|seed| {
        let dice = &mut Dice::new(seed);
        let grid = Grid::new(&World::of_seed(seed), [0.0; 2], (12, 2000.0), |_| rough(dice));
        compare_over(seed, dice, &[grid])
    });
    assert!(edges.sum::<usize>() > 20);
}

#[test]
fn so_are_those_on_a_curved_chart() {
    let edges = (100..114).map(|seed| {
        let dice = &mut Dice::new(seed);
        let grid = Grid::new(&World::of_seed(seed), [0.0; 2], (12, 2000.0), |_| rough(dice));
        let grid = grid.curved(dice);
        compare_over(seed, dice, &[grid])
    });
    assert!(edges.sum::<usize>() > 10);
}

#[test]
fn so_are_those_of_several_sheets_with_voids() {
    let edges = (200..214).map(|seed| {
        let (dice, world) = (&mut Dice::new(seed), World::of_seed(seed));
        let mut grid = |center, size| {
            let height =
                |_| if dice.between(0.0, 1.0) < 0.015 { UNKNOWN } else { 0.7 * rough(dice) };
            Grid::new(&world, center, size, height)
        };
        let grids = [grid([-1500.0, 0.0], (9, 1700.0)), grid([1400.0, 300.0], (8, 1500.0))];
        let small = grid([0.0, -500.0], (4, 500.0)).curved(dice);
        compare_over(seed, dice, &[&grids[..], &[small]].concat())
    });
    assert!(edges.sum::<usize>() > 4);
}

struct Broken;

impl Posts for Broken {
    fn read(&self, _: [i64; 2], _: &mut [f32]) -> Result<()> {
        Err(Error::input("the tile is cut short"))
    }
}

#[test]
fn ground_that_cannot_be_read_proves_no_infeasibility() {
    let world = World::PLANE;
    let sheet = Grid::new(&world, [0.0; 2], (2, 100.0), |_| 0.0).sheet(Broken);
    let instance = world.instance([[0.0; 2], [9.0, 0.0]], [50.0; 2], [0.0, 9.0]);
    let terrain = Terrain::of_sheets(vec![sheet], false);
    let instance = instance.with_glide_over(Glide::new(RATIO).unwrap(), terrain).unwrap();
    let json = br#"{"format": "routecover-certificate", "version": 6, "case": "general", "witness": "general",
        "obstacles": {"terrain": [], "zones": null}, "claim": {"infeasible": [0, 0.5]}}"#;
    let outcome = crate::verify::verify(&instance, &crate::Certificate::from_json(json).unwrap());
    let expected = "cannot check: the terrain cannot be read: the tile is cut short";
    assert_eq!(outcome.unwrap_err().to_string(), expected);
}
