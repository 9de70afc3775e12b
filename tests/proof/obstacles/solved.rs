//! What the solver answers among random obstacles verifies.

use routecover::verify::verify_answer;
use routecover::{Question, Settings, Status, Wind, questions};

use super::*;
use crate::random::Dice;

/// On a lattice many ways run along borders, edges and lines of posts.
fn random_instance(dice: &mut Dice) -> Instance {
    let world = dice.pick(&WORLDS);
    let is_lattice = dice.below(2) == 0;
    let number = |dice: &mut Dice, low: f64, high: f64, unit: f64| match dice.between(low, high) {
        x if is_lattice => (x / unit).round() * unit,
        x => x,
    };
    let point = |dice: &mut Dice| [0; 2].map(|_| number(dice, -1000.0, 1000.0, 250.0));
    let vertices: Vec<Point> = (0..2 + dice.below(3)).map(|_| point(dice)).collect();
    let is_path = dice.below(2) == 0;
    let edges = (1..vertices.len()).map(|v| [if is_path { v - 1 } else { dice.below(v) }, v]);
    let network = world.network(&vertices, edges.collect());
    let altitudes: Vec<f64> = vertices.iter().map(|_| number(dice, 150.0, 400.0, 50.0)).collect();
    let [has_terrain, has_zones] = dice.pick(&[[true, false], [false, true], [true, true]]);
    let has_wind = dice.below(3) == 0;
    let has_norms = world.earth.is_none() && !has_terrain && !has_wind;
    let field = |index: usize| {
        let radius = number(dice, 700.0, 2200.0, 250.0);
        let reach = match dice.below(if has_norms { 5 } else { 3 }) {
            0 => Reach::unlimited(),
            3 => Reach::l1(radius).unwrap(),
            4 => Reach::l_infinity(radius).unwrap(),
            _ => Reach::ball(radius).unwrap(),
        };
        world.field(&index.to_string(), point(dice), reach, 1.0 + dice.below(3) as f64)
    };
    let fields: Vec<Site> = (0..7).map(field).collect();
    let mut instance = Instance::new(network.with_altitudes(altitudes).unwrap(), fields).unwrap();
    if has_wind {
        let winds = [0.0, 125.0].map(|from| Wind::new(from, 3.0).unwrap());
        instance = instance.with_winds(10.0, winds).unwrap();
    }
    if has_terrain {
        let height = |_| match dice.below(200) {
            0 => f64::NAN,
            1..8 => number(dice, 100.0, 350.0, 50.0),
            _ => number(dice, 0.0, 60.0, 50.0),
        };
        let terrain = world.terrain(8, 125.0, height);
        let glide = Glide::new(10.0).unwrap().with_margin(50.0).unwrap();
        instance = instance.with_glide_over(glide, terrain).unwrap();
    }
    let zone = |_| {
        let [x, y] = point(dice);
        let [wide, high] = [0; 2].map(|_| number(dice, 130.0, 400.0, 250.0));
        world.zone(&[[x, y], [x + wide, y], [x + wide, y + high], [x, y + high]][dice.below(2)..])
    };
    let zones: Vec<Zone> = (0..if has_zones { 3 } else { 0 }).map(zone).collect();
    instance.with_zones(zones).unwrap()
}

fn confirm(seed: u64) -> Status {
    use Question::{Backup, Budget, Cheapest, LeastRadius};
    let dice = &mut Dice::new(seed);
    let question =
        dice.pick(&[Cheapest, Cheapest, Cheapest, Backup(1), Budget(3.0), LeastRadius(5.0)]);
    let allow_gaps = matches!(question, Cheapest | Backup(_)) && dice.below(3) > 0;
    let instance = random_instance(dice);
    let settings = Settings::default();
    let has_radius =
        || instance.glide().is_none() && questions::answer(&instance, question, &settings).is_ok();
    let question =
        if matches!(question, LeastRadius(_)) && !has_radius() { Cheapest } else { question };
    let report =
        questions::answer(&instance, question, &Settings::default().allow_gaps(allow_gaps));
    let report = report.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    let verdict = verify_answer(&instance, question, report.certificate());
    let status = verdict.unwrap_or_else(|rejection| panic!("seed {seed}: {rejection}")).status();
    assert_eq!(status, report.status(), "seed {seed}");
    status
}

#[test]
fn every_answer_verifies() {
    let statuses: Vec<Status> = (0..18).map(confirm).collect();
    let count = |wanted| statuses.iter().filter(|&&status| status == wanted).count();
    assert!(count(Status::Optimal) > 7 && count(Status::Infeasible) > 0, "{statuses:?}");
}

#[test]
fn a_route_may_start_on_any_outer_edge() {
    let mut failures = Vec::new();
    for world in WORLDS {
        for start in [[1000.0, 250.0], [250.0, 1000.0], [-1000.0, 250.0], [250.0, -1000.0]] {
            let network = world.network(&[start, [0.0; 2]], vec![[0, 1]]);
            let field = world.field("field", [100.0, -100.0], Reach::unlimited(), 1.0);
            let instance = Instance::new(network.with_altitudes([500.0; 2]).unwrap(), [field]);
            let flat = world.terrain(8, 125.0, |_| 0.0);
            let instance =
                instance.unwrap().with_glide_over(Glide::new(10.0).unwrap(), flat).unwrap();
            let report = routecover::solve(&instance, &Settings::default()).unwrap();
            let verdict = verify_answer(&instance, Question::Cheapest, report.certificate());
            let status = verdict.map(|verdict| verdict.status());
            if status != Ok(Status::Optimal) {
                failures.push(format!("{world:?} from {start:?}: {status:?}"));
            }
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
