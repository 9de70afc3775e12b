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
    let has_no_radius = instance.glide().is_some() && matches!(question, LeastRadius(_));
    let question = if has_no_radius { Cheapest } else { question };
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
    let statuses: Vec<Status> = (0..60).map(confirm).collect();
    let count = |wanted| statuses.iter().filter(|&&status| status == wanted).count();
    assert!(count(Status::Optimal) > 25 && count(Status::Infeasible) > 3, "{statuses:?}");
}

#[test]
#[ignore]
fn tmp_soak() {
    let n: Vec<u64> =
        std::env::var("SEEDS").unwrap().split(' ').map(|x| x.parse().unwrap()).collect();
    for seed in n[0]..n[1] {
        let t = std::time::Instant::now();
        let _ = std::panic::catch_unwind(|| confirm(seed));
        if t.elapsed().as_secs_f64() > 1.5 {
            eprintln!("slow {seed} {:?}", t.elapsed());
        }
    }
}

#[test]
#[ignore]
fn tmp_big() {
    let world = WORLDS[1];
    let dice = &mut Dice::new(1);
    let waves: Vec<[f64; 4]> = (0..14)
        .map(|i| {
            let l = 900.0 * 0.68f64.powi(i);
            let a = dice.between(0.0, 6.3);
            [
                a.sin() * 6.3 / l,
                a.cos() * 6.3 / l,
                dice.between(0.0, 6.3),
                0.35 * l.powf(0.75) * 6.0,
            ]
        })
        .collect();
    let tab = |k: usize, p: f64| -> Vec<Vec<(f64, f64)>> {
        (-2000..=2000)
            .map(|x| waves.iter().map(|w| (w[k] * f64::from(x) + p * w[2]).sin_cos()).collect())
            .collect()
    };
    let (tx, ty) = (tab(0, 1.0), tab(1, 0.0));
    let h = |[x, y]: [i32; 2]| {
        let (a, b) = (&tx[(x + 2000) as usize], &ty[(y + 2000) as usize]);
        let mut s = 1300.0;
        let mut i = 0;
        while i < 14 {
            s += waves[i][3] * (a[i].0 * b[i].1 + a[i].1 * b[i].0);
            i += 1;
        }
        s
    };
    let terrain = world.terrain(2000, 30.0, h);
    let mut fields = vec![];
    while fields.len() < 500 {
        let at = [0; 2].map(|_| dice.between(-59000.0, 59000.0));
        if terrain.height(world.at(at)).unwrap().unwrap() < 1000.0 {
            fields.push(
                Site::with_reach(fields.len().to_string(), world.at(at), Reach::unlimited())
                    .unwrap()
                    .with_cost(dice.between(1.0, 2.0).round())
                    .unwrap(),
            );
        }
    }
    let network = world
        .network(&[[-45e3, -35e3], [50e3, -40e3], [5e3, 50e3]], vec![[0, 1], [1, 2], [2, 0]])
        .with_altitudes([2050.0; 3])
        .unwrap();
    let instance = Instance::new(network, fields)
        .unwrap()
        .with_glide_over(Glide::new(35.0).unwrap().with_margin(150.0).unwrap(), terrain)
        .unwrap();
    let t = std::time::Instant::now();
    let report =
        routecover::solve(&instance, &Settings::default().allow_gaps(true).threads(1)).unwrap();
    eprintln!("solve {:?} sites {}", t.elapsed(), report.ids().len());
    let v = crate::support::to_value(report.certificate());
    eprintln!(
        "rows {} case {}",
        v["claim"]["cover"]["proof"]["rows"].as_array().unwrap().len(),
        v["case"]
    );
    let t = std::time::Instant::now();
    let verdict = verify_answer(&instance, Question::Cheapest, report.certificate());
    eprintln!("verify {:?} {}", t.elapsed(), verdict.unwrap());
}
