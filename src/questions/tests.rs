//! Every question has the same answer with rows on demand as with the whole matrix.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::answer;
use crate::model::{Earth, Glide, Instance, Network, Question, Reach, Site, Terrain, Wind, Zone};
use crate::random::{Random, seeded};
use crate::report::{Report, Status};
use crate::settings::{Engine, Fixing, Settings};
use crate::verify::verify_answer;

/// What a scene may have.
#[derive(Clone, Copy)]
struct Variety {
    sites: usize,
    /// Reaches without a radius, glides, terrain and zones.
    odd_reaches: bool,
}

/// A few routes that cross, in the plane or on the Earth. The sites are strewn or on a grid, where many rims
/// pass through one point.
fn scene(random: &mut Random, variety: Variety) -> Instance {
    let is_round = random.below(2) == 0;
    let is_grid = random.below(3) == 0;
    let [costs, flight] = [random.below(4), random.below(6)];
    let side = (variety.sites as f64).sqrt().floor();
    let snapped = |x: f64| if is_grid { (x * side).floor() / side } else { x };
    let vertices: Vec<[f64; 2]> =
        (0..7).map(|_| [snapped(random.fraction()), 40.0 + snapped(random.fraction())]).collect();
    let edges = [[0, 1], [1, 2], [2, 0], [2, 3], [3, 4], [5, 6]];
    let network = match is_round {
        true => Network::on_earth(Earth::Wgs84, vertices, edges),
        false => Network::new(vertices, edges),
    };
    let radius =
        [0.5, 1.0, 2.0, 2.5, 3.0][random.below(5)] / side * if is_round { 1e5 } else { 1.0 };
    let glides = variety.odd_reaches && flight == 0;
    let mut network = network.unwrap();
    if glides {
        network = network
            .with_altitudes((0..7).map(|_| radius * (0.7 + random.fraction()) / 10.0))
            .unwrap();
    }
    let varies = random.below(3) == 0;
    let mut site = |id: usize| {
        let [x, y] = match is_grid {
            true => [id as f64 % side / side, (id as f64 / side).floor() / side],
            false => [random.fraction(), random.fraction()],
        };
        let size = radius * if varies { 0.6 + 0.8 * random.fraction() } else { 1.0 };
        let reach = match variety.odd_reaches && flight == 1 && !is_round {
            true => Reach::ellipse([size * 1.3, size * 0.8], [1.0, random.fraction()], [0.0; 2]),
            false => Reach::ball(size),
        };
        let cost = match costs {
            0 => 1.0 + random.fraction(),
            1 => random.below(30) as f64,
            2 if random.below(20) == 0 => 0.5 * random.below(2) as f64,
            _ => 1.0,
        };
        let site = Site::with_reach(id.to_string(), [x, 40.0 + y], reach.unwrap()).unwrap();
        site.with_cost(cost)
            .unwrap()
            .with_elevation(0.0)
            .unwrap()
            .with_required(random.below(150) == 0)
    };
    let mut instance =
        Instance::new(network, (0..variety.sites).map(&mut site).collect::<Vec<_>>()).unwrap();
    if glides {
        let glide = Glide::new(10.0).unwrap();
        let height =
            |_| if random.below(30) == 0 { radius * random.fraction() / 10.0 } else { 0.0 };
        let heights: Vec<f64> = (0..15 * 15).map(height).collect();
        let lay = if is_round { Terrain::on_earth } else { Terrain::new };
        let terrain = lay([-0.2, 39.8], [0.1; 2], 15, heights).unwrap();
        instance = match random.below(3) {
            0 => instance.with_glide_over(glide, terrain).unwrap(),
            _ => instance.with_glide(glide).unwrap(),
        };
    }
    if variety.odd_reaches && flight == 3 && random.below(2) == 0 {
        let [x, y] = [random.fraction(), 40.0 + random.fraction()];
        let ring = vec![[x, y], [x + 0.2, y], [x, y + 0.1]];
        instance = instance.with_zones([Zone::new("zone", [vec![ring]]).unwrap()]).unwrap();
    }
    if flight == 2 {
        let winds =
            (0..1 + random.below(5)).map(|_| Wind::new(360.0 * random.fraction(), 2.0).unwrap());
        instance = instance.with_winds(10.0, winds.collect::<Vec<_>>()).unwrap();
    }
    instance
}

/// The answers on demand and from the whole matrix. The checker must find of the first what it claims.
fn both_ways(instance: &Instance, question: Question, settings: Settings) -> [Report; 2] {
    let settings = settings.engine(Engine::Search).threads(1);
    let reports = [true, false].map(|on_demand| {
        answer(instance, question, &Settings { on_demand: Some(on_demand), ..settings.clone() })
            .unwrap()
    });
    let verdict = verify_answer(instance, question, reports[0].certificate()).unwrap();
    assert_eq!([verdict.status(), reports[0].status()], [reports[1].status(); 2]);
    reports
}

fn is_close(a: f64, b: f64, share: f64) -> bool {
    (a - b).abs() <= share * b
}

fn check(cases: u32, trial: impl Fn(&mut Random)) {
    let trial = |seed| {
        trial(&mut Random::new(seed));
        Ok(())
    };
    TestRunner::new(seeded(cases)).run(&any::<u64>(), trial).unwrap();
}

#[test]
fn the_cheapest_cover_and_a_backup_cost_the_same() {
    let searched = Cell::new(0);
    check(300, |random| {
        let instance = scene(random, Variety { sites: 100, odd_reaches: true });
        let question = random.pick(&[
            Question::Cheapest,
            Question::Cheapest,
            Question::Backup(1),
            Question::Backup(2),
        ]);
        let fixing = random.pick(&[Fixing::Auto, Fixing::Auto, Fixing::None]);
        let mut settings = Settings::default().allow_gaps(random.below(4) > 0).fixing(fixing);
        if random.below(5) == 0 {
            settings = settings.upper_bound(20.0 * random.fraction());
        }
        let [found, expected] = both_ways(&instance, question, settings);
        assert_ne!(found.status(), Status::Feasible);
        assert!(is_close(found.cost().unwrap_or(0.0), expected.cost().unwrap_or(0.0), 2e-9));
        assert_eq!(found.uncovered().len(), expected.uncovered().len());
        searched.update(|count| {
            count + usize::from(found.stages().iter().any(|stage| stage.name == "presolve"))
        });
    });
    assert!((30..270).contains(&searched.get()), "{searched:?}");
}

#[test]
fn a_budget_covers_as_much() {
    check(100, |random| {
        let instance = scene(random, Variety { sites: 400, odd_reaches: true });
        let question = Question::Budget(random.pick(&[0.0, 1.0, 2.5, 4.0, 7.0]));
        let reports = both_ways(&instance, question, Settings::default());
        let [found, expected] =
            reports.map(|report| report.coverage().map_or(0.0, |coverage| coverage.covered));
        assert!(is_close(found, expected, 2e-9), "{found} for {expected}");
    });
}

#[test]
fn the_least_radius_is_the_same() {
    check(25, |random| {
        let instance = scene(random, Variety { sites: 100, odd_reaches: false });
        let question = Question::LeastRadius(random.pick(&[2.0, 5.0, 9.0, 200.0]));
        let reports = both_ways(&instance, question, Settings::default());
        let [found, expected] =
            reports.map(|report| report.least_radius().map_or(0.0, |least| least.radius));
        assert!(is_close(found, expected, 3e-6), "{found} for {expected}");
    });
}
