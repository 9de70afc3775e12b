//! Where rounding could let a false claim pass, or a true one fail.

use routecover::verify::{Check, verify_answer};
use routecover::{
    Certificate, Earth, Engine, Glide, Instance, Network, Question, Reach, Site, Status,
};
use serde_json::{Value, json};

use crate::confirmed;

/// The status that the checker gives a claim, or the check that it fails.
fn judged(
    instance: &Instance,
    (case, witness): (&str, Value),
    claim: Value,
) -> Result<Status, Check> {
    let file = json!({"format": "routecover-certificate", "version": 3, "case": case, "witness": witness, "claim": claim});
    let certificate = Certificate::from_json(file.to_string().as_bytes()).unwrap();
    verify_answer(instance, certificate.question(), &certificate)
        .map(|verdict| verdict.status())
        .map_err(|why| why.check())
}

fn general() -> (&'static str, Value) {
    ("general", json!("general"))
}

fn site(id: usize, x: f64, cost: f64) -> Site {
    Site::new(id.to_string(), [x, 0.0], 1.0).unwrap().with_cost(cost).unwrap()
}

fn points(xs: &[f64]) -> Network {
    Network::of_points(None, xs.iter().map(|&x| [x, 0.0])).unwrap()
}

fn by_one_row(row: f64, cost: f64) -> Value {
    json!({"unit": null, "bound": cost, "rows": [[0, row]], "steps": [{"bound": {"dual": {"rows": [0], "values": [cost]}}}]})
}

#[test]
fn many_small_costs_do_not_add_up_to_more_than_they_are() {
    let required = (0..60_000).map(|id| site(id, 0.0, 0.1).with_required(true));
    let instance =
        Instance::new(points(&[0.0, 9.0]), required.chain([site(60_000, 9.0, 0.0)])).unwrap();
    assert_eq!(
        judged(
            &instance,
            general(),
            json!({"unaffordable": {"budget": 6000, "least_radius": false}})
        ),
        Err(Check::Infeasibility)
    );
    let claim = json!({"budget": 6000, "sites": Vec::from_iter(0..60_000), "cost": 6000, "covered": 1, "unproved_bound": null, "unit": null, "places": [], "steps": ["close"]});
    assert_eq!(judged(&instance, general(), json!({"budget": claim})), Ok(Status::Feasible));
}

#[test]
fn a_great_weight_beyond_the_budget_hides_no_small_one() {
    let network = points(&[0.0, 10.0, 20.0]).with_weights([1e20, 1.0, 2.0]).unwrap();
    let instance =
        Instance::new(network, [site(0, 10.0, 1.0), site(1, 20.0, 1.0), site(2, 0.0, 5.0)])
            .unwrap();
    let steps =
        json!([{"price": {"from": [0], "prices": [1], "rate": 0, "zero": [], "one": []}}, "close"]);
    let claim = json!({"budget": 1, "sites": [], "cost": 0, "covered": 0, "unproved_bound": null, "unit": null, "places": [[0, 0]], "steps": steps});
    assert_eq!(judged(&instance, general(), json!({"budget": claim})), Ok(Status::Feasible));
    assert_eq!(confirmed(&instance, Question::Budget(1.0), Engine::Search, false).ids(), ["1"]);
}

#[test]
fn a_cost_a_hair_over_the_budget_is_not_both_within_it_and_over_it() {
    let cost = 1.0 + 8e-13;
    let instance = Instance::new(points(&[0.5]), [site(0, 0.0, cost)]).unwrap();
    for radius in [100, 1000] {
        let below = json!({"dearer": {"radius": radius, "proof": by_one_row(0.0, cost)}});
        let claim = json!({"budget": 1, "radius": 100, "sites": [0], "cost": 1, "unproved_bound": null, "below": below});
        assert_eq!(judged(&instance, general(), json!({"least-radius": claim})), Err(Check::Bound));
    }
}

#[test]
fn an_area_with_a_slit_makes_no_unit_grid() {
    let block = |from: f64, to: f64| vec![vec![[from, -0.1], [to, -0.1], [to, 0.1], [from, 0.1]]];
    let slit = Site::with_reach(
        "slit",
        [0.0, 0.0],
        Reach::area([block(-0.1, 0.2), block(0.3, 1.1)]).unwrap(),
    );
    let network = Network::new([[0.0, 0.0], [1.0, 0.0]], [[0, 1]]).unwrap();
    let instance = Instance::new(network, [slit.unwrap(), site(1, 1.0, 5.0)]).unwrap();
    let claim = json!({"cover": {"sites": [1], "cost": 5, "allow_gaps": false, "unproved_bound": null, "proof": by_one_row(0.25, 5.0)}});
    assert_eq!(judged(&instance, general(), claim.clone()), Ok(Status::Optimal));
    assert_eq!(
        judged(&instance, ("unit-grid", json!({"unit-grid": {"odd": [1]}})), claim),
        Err(Check::Case)
    );
}

#[test]
fn a_vertical_take_off_is_confirmed() {
    for east in [0.0, 1e-8, 1e-5] {
        let network =
            Network::on_earth(Earth::Wgs84, [[0.01, 0.01], [0.01 + east, 0.01]], [[0, 1]]).unwrap();
        let field = Site::new("field", [0.01, 0.03], 3336.0).unwrap().with_elevation(0.0).unwrap();
        let instance =
            Instance::new(network.with_altitudes([0.0, 556.0]).unwrap(), [field]).unwrap();
        let instance = instance.with_glide(Glide::new(10.0).unwrap()).unwrap();
        for question in [Question::Cheapest, Question::Backup(1)] {
            assert_eq!(confirmed(&instance, question, Engine::Auto, true).cost(), Some(1.0));
        }
    }
}

#[test]
fn what_a_tangent_disc_covers_is_accepted() {
    let network = Network::new([[2.0, 0.0], [4.0, 0.0]], [[0, 1]]).unwrap();
    let instance =
        Instance::new(network, [Site::new("tangent", [3.5, 1.0], 1.0).unwrap()]).unwrap();
    let report = routecover::questions::budget(&instance, 1.0, &Default::default()).unwrap();
    let verdict = verify_answer(&instance, Question::Budget(1.0), report.certificate()).unwrap();
    assert!(crate::is_close(verdict.coverage().unwrap().covered, 2.0 * 2e-9f64.sqrt(), 1e-6));
}
