//! Closed routes.

use std::f64::consts::TAU;

use proptest::prelude::*;
use routecover::generate::{Family, Generator};
use routecover::structure::{self, Balanced, Cycle};
use routecover::{Case, Engine, Glide, Instance, Network, Reach, Report, Settings, Site, Status};

use crate::oracle::{assert_is_path, assert_optimal, check, outcome, proved_case};
use crate::random::Dice;
use crate::routes::Plane;

fn around(distance: f64, turn: f64) -> [f64; 2] {
    [distance * (TAU * turn).cos(), distance * (TAU * turn).sin()]
}

/// A polygon with its edges in any order and direction, and `count` sites spread round it.
fn polygon(dice: &mut Dice, count: usize, radii: [f64; 2]) -> Plane {
    let corners = 3 + dice.below(6);
    let vertices = (0..corners).map(|k| around(1.0, k as f64 / corners as f64)).collect();
    let mut edges = Vec::new();
    for from in 0..corners {
        let to = (from + 1) % corners;
        edges.insert(dice.below(from + 1), dice.pick(&[[from, to], [to, from]]));
    }
    let costs = dice.pick(&[&[1.0][..], &[2.0, 3.0, 4.0], &[0.0, 1e-6, 0.7, 1.1, 1.3, 1e6]]);
    let site = |k| {
        let turn = (k as f64 + dice.between(0.0, 1.0)) / count as f64;
        let center = around(dice.between(1.0, 1.1), turn);
        (center, dice.between(radii[0], radii[1]), dice.pick(costs))
    };
    let sites = (0..count).map(site).collect();
    Plane { vertices, edges, sites, required: dice.below(4 * count) }
}

/// Solves, and has the checker confirm it.
fn proved(instance: &Instance, settings: Settings) -> Report {
    let report = routecover::solve(instance, &settings.engine(Engine::Search).threads(1)).unwrap();
    let verdict = routecover::verify::verify(instance, report.certificate()).unwrap();
    assert_eq!(verdict.status(), report.status());
    report
}

/// Also asserts that the search finds the same cost.
fn agreed(instance: &Instance) -> Report {
    let [ours, searched] =
        [true, false].map(|easy| proved(instance, Settings::default().use_structure(easy)));
    let [cost, optimum] = [&ours, &searched].map(|report| report.cost().unwrap_or(0.0));
    assert!(ours.status() == searched.status() && (cost - optimum).abs() <= 1e-9 * optimum);
    ours
}

fn text(report: &Report) -> String {
    let mut json = Vec::new();
    report.certificate().write_json(&mut json).unwrap();
    String::from_utf8(json).unwrap()
}

fn built_the_matrix(report: &Report) -> bool {
    report.stages().iter().any(|stage| stage.name == "model")
}

#[test]
fn cycle_follows_its_definition() {
    let outcomes = ["yes", "Junction", "LooseEnd", "Disconnected", "SplitReach"];
    check(1500, &outcomes, any::<u64>(), |seed| {
        let dice = &mut Dice::new(seed);
        let (count, most) = (1 + dice.below(10), dice.pick(&[1.2, 1.2, 2.3]));
        let mut plane = polygon(dice, count, [0.7, most]);
        match dice.below(12) {
            0 => _ = plane.edges.pop(),
            1 => plane.edges.push([dice.below(3), dice.below(3)]),
            2 => plane.vertices.push([0.1, 0.2]),
            _ => {}
        }
        let (instance, graph) = (plane.instance(), plane.subdivision());
        let holds = graph.parts(|_| true) == 1
            && (0..plane.vertices.len()).all(|vertex| graph.degree(vertex) == 2)
            && (0..count).all(|site| graph.pieces(site) <= 1);
        let verdict = Cycle::recognize(&instance);
        assert_eq!(verdict.is_ok(), holds);
        match &verdict {
            Ok(cycle) => {
                assert_eq!(cycle.vertices().len(), plane.vertices.len());
                assert_is_path(cycle.vertices(), &plane.edges);
                let (rows, costs) = plane.problem();
                assert_optimal(cycle.solve(), &rows, &costs);
            }
            Err(obstruction) => plane.assert_obstructs(&graph, obstruction),
        }
        outcome(&verdict)
    });
}

#[test]
fn a_loop_is_proved_and_keeps_any_earlier_case() {
    let outcomes = ["one dual", "branches", "after the matrix", "bipartite", "consecutive-ones"];
    check(700, &outcomes, any::<u64>(), |seed| {
        let dice = &mut Dice::new(seed);
        let (count, least) = (5 + dice.below(25), dice.between(0.5, 1.0));
        let spread = dice.pick(&[0.01, 0.3, 0.8]);
        let instance = polygon(dice, count, [least, least + spread]).instance();
        let report = agreed(&instance);
        if report.case() != Case::Cycle {
            let is_open = report.case() == Case::General && report.cost().is_some();
            assert!(!is_open || Cycle::recognize(&instance).is_err());
            return report.case().to_string();
        }
        // The other two cases of the matrix are balanced as well.
        let rows = structure::undominated_rows(&instance).unwrap();
        assert!(!matches!(Balanced::recognize(&rows), Some(Ok(_))));
        let kind = if text(&report).contains("branch") { "branches" } else { "one dual" };
        if built_the_matrix(&report) { "after the matrix" } else { kind }.to_owned()
    });
}

#[test]
fn a_mission_may_repeat_its_first_point_and_land_vertically() {
    check(300, &["cycle"], any::<u64>(), |seed| {
        let dice = &mut Dice::new(seed);
        // It climbs at home, may set down at one corner, and comes home at another height.
        let stop = dice.below(16);
        let mut flown = vec![(0, 0.3), (0, 1.0)];
        for corner in 1..8 {
            flown.push((corner, 1.0));
            flown.extend([(corner, 0.4), (corner, 1.0)].into_iter().filter(|_| corner == stop));
        }
        flown.extend([(0, dice.pick(&[0.9, 1.0])), (0, 0.3)]);
        let places = flown.iter().map(|&(corner, _)| around(1.0, corner as f64 / 8.0));
        let network = Network::new(places, (1..flown.len()).map(|to| [to - 1, to])).unwrap();
        let network = network.with_altitudes(flown.iter().map(|point| point.1)).unwrap();
        let sites = (0..24).map(|k| {
            let center = around(1.05, (f64::from(k) + dice.between(0.0, 0.8)) / 24.0);
            let site = Site::with_reach(format!("s{k}"), center, Reach::unlimited()).unwrap();
            site.with_elevation(0.0).unwrap().with_cost(1.0 + dice.below(9) as f64).unwrap()
        });
        let instance = Instance::new(network, sites).unwrap();
        agreed(&instance.with_glide(Glide::new(1.0).unwrap()).unwrap()).case().to_string()
    });
}

#[test]
fn a_long_loop_needs_no_matrix_and_no_branch() {
    let report =
        proved(&Generator::new(Family::Cycle, 5_000).generate().unwrap(), Settings::default());
    assert_eq!((report.case(), report.status()), (Case::Cycle, Status::Optimal));
    assert!(!built_the_matrix(&report) && !text(&report).contains("branch"));
}

#[test]
fn many_sites_at_each_point_make_few_branches() {
    let instance = Generator::new(Family::Cycle, 20_000).radii(700.0, 700.0).generate().unwrap();
    let equal = instance.sites().unwrap().iter().map(|site| site.clone().with_cost(1.0).unwrap());
    let equal = Instance::new(instance.network().unwrap().clone(), equal).unwrap();
    for instance in [instance, equal] {
        let report = proved(&instance, Settings::default());
        assert_eq!((report.case(), report.status()), (Case::Cycle, Status::Optimal));
        assert!(text(&report).matches("branch").count() < 50);
    }
}

#[test]
fn a_proof_without_memory_leaves_the_bound_unproved() {
    let instance = routecover::explain::example("cycle").unwrap();
    let report = routecover::solve(&instance, &Settings::default().proof_memory(1)).unwrap();
    assert_eq!(
        (report.case(), report.status(), report.cost()),
        (Case::Cycle, Status::Optimal, Some(10.0))
    );
    let verdict = routecover::verify::verify(&instance, report.certificate()).unwrap();
    assert_eq!(verdict.status(), Status::Feasible);
}

#[test]
fn the_papers_square_is_a_cycle() {
    assert_eq!(proved_case(&routecover::explain::example("figure-4").unwrap()), Case::Cycle);
}
