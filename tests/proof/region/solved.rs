//! What the solver answers for a region verifies, and stops doing so without any one of its sites.

use routecover::{Question, Settings, Status, Wind, questions};

use super::*;
use crate::random::Dice;

/// On a lattice most borders are tied with others.
fn random_instance(dice: &mut Dice, has_tiles: bool) -> Instance {
    let world = dice.pick(&WORLDS);
    let is_lattice = dice.below(2) == 0;
    let number = |dice: &mut Dice, low: f64, high: f64| match dice.between(low, high) {
        x if is_lattice => (4.0 * x).round() / 4.0,
        x => x,
    };
    let place = |x: f64, y: f64| match world.earth {
        Some(_) => world.at(x.atan2(y).to_degrees(), x.hypot(y)),
        None => [world.origin[0] + x * world.unit, world.origin[1] + y * world.unit],
    };
    let point = |dice: &mut Dice| place(number(dice, -1.0, 1.0), number(dice, -1.0, 1.0));
    let notched = [(-1.0, -1.0), (1.0, -1.0), (1.0, 0.0), (0.0, 0.0), (0.0, 1.0), (-1.0, 1.0)];
    let notched = notched.map(|(x, y)| place(x, y));
    let lake = [(-0.75, -0.75), (0.5, -0.5), (-0.5, 0.0)].map(|(x, y)| place(x, y));
    let network = match dice.below(4) {
        0 => world.area(&[&notched, &lake]),
        1 => world.area(&[&lake]).with_buffer(number(dice, 0.0, 0.5) * world.unit).unwrap(),
        _ => {
            let path: Vec<Point> = (0..1 + dice.below(4)).map(|_| point(dice)).collect();
            world.corridor(&path, number(dice, 0.15, 0.6))
        }
    };
    let mut sites = Vec::new();
    for _ in 0..6 + dice.below(16) {
        let center = point(dice);
        sites.push(world.disc(center, number(dice, 0.5, 1.4)));
        if has_tiles && dice.below(2) == 0 {
            let [x, y] = [0; 2].map(|_| number(dice, -1.5, 0.5));
            let ring = [(x, y), (x + 1.5, y), (x + 1.5, y + 1.0), (x, y + 1.5)];
            let ring = ring.map(|(x, y)| place(x, y));
            let is_cut =
                |at: &Point| world.earth.is_some() && at[0] < 0.0 && world.origin[0].abs() > 170.0;
            sites
                .push(tile(&ring.map(|at| [at[0] + if is_cut(&at) { 360.0 } else { 0.0 }, at[1]])));
        }
    }
    instance(network, sites)
}

fn confirm(seed: u64) -> Status {
    let dice = &mut Dice::new(seed);
    let question = dice.pick(&[0, 0, 0, 1, 2, 9]);
    let question =
        if question == 9 { Question::LeastRadius(3.0) } else { Question::Backup(question) };
    let is_radius = matches!(question, Question::LeastRadius(_));
    let kind = dice.below(4);
    let mut instance = random_instance(dice, kind == 0 && !is_radius);
    if kind == 1 {
        let winds = [0.0, 125.0].map(|from| Wind::new(from, 2.5).unwrap());
        instance = instance.with_winds(10.0, winds).unwrap();
    }
    let settings = Settings::default().threads(1).allow_gaps(!is_radius && dice.below(2) == 0);
    let report = questions::answer(&instance, question, &settings).unwrap();
    let certificate = to_value(report.certificate());
    let verdict =
        answer(&instance, certificate.clone()).unwrap_or_else(|why| panic!("{seed}: {why}"));
    assert_eq!(verdict.status(), report.status(), "{seed}");
    assert_ne!(verdict.status(), Status::Feasible, "{seed}");
    for cover in ["/claim/cover", "/claim/backup/claim/cover"] {
        let Some(Value::Array(sites)) = certificate.pointer(&format!("{cover}/sites")) else {
            continue;
        };
        for dropped in 0..sites.len() {
            let fewer = json!([&sites[..dropped], &sites[dropped + 1..]].concat());
            let forged = with(certificate.clone(), &format!("{cover}/sites"), fewer);
            let forged = with(forged, &format!("{cover}/cost"), json!(sites.len() - 1));
            assert_rejected(answer(&instance, forged), Check::Cover, "reach");
        }
    }
    verdict.status()
}

#[test]
fn every_answer_verifies_and_needs_each_of_its_sites() {
    // The last has a hole of a few metres at the least radius that covers its border.
    let statuses: Vec<Status> = (0..150).chain([2635]).map(confirm).collect();
    assert!(statuses.contains(&Status::Optimal) && statuses.contains(&Status::Infeasible));
}
