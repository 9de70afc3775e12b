//! Witness points, and certificates that misuse them.

use routecover::verify::veripb::Export;
use routecover::{Status, Wind};

use super::*;

/// The first site covers the middle of a corridor, the next two its north and its south, and the
/// last a little of its north.
fn corridor(world: &World, buffer: f64) -> Instance {
    let path = [world.at(90.0, 0.1), world.at(270.0, 0.1)];
    let sites = [(0.0, 0.0, 0.9), (0.0, 0.6, 1.3), (180.0, 0.6, 1.3), (0.0, 1.0, 0.3)];
    let sites = sites.map(|(azimuth, far, radius)| world.disc(world.at(azimuth, far), radius));
    instance(world.corridor(&path, buffer), sites)
}

fn place(point: Point) -> Value {
    json!([0, point[0], point[1]])
}

/// That two sites are needed, if the two rows have none in common.
fn two_rows(instance: &Instance, rows: [Point; 2]) -> Value {
    let steps = json!([bound(&[(0, 1.0), (1, 1.0)])]);
    with_proof(claim(instance, &[1, 2]), 2.0, json!(rows.map(place)), steps)
}

fn honest(world: &World) -> (Instance, Value) {
    let instance = corridor(world, 0.95);
    let certificate = two_rows(&instance, [world.at(0.0, 0.94), world.at(180.0, 0.94)]);
    (instance, certificate)
}

#[test]
fn witness_points_prove_a_bound_only_from_within_the_region_and_with_all_their_sites() {
    for world in WORLDS.into_iter().chain([POLE]) {
        let (instance, certificate) = honest(&world);
        let verdict = answer(&instance, certificate).unwrap();
        assert_eq!(verdict.status(), Status::Optimal);
        let text = verdict.to_string();
        assert!(text.contains("routes and their buffers") && text.contains("  region  "), "{text}");
        let south = world.at(180.0, 0.94);
        let moved = |units| answer(&instance, two_rows(&instance, [world.at(0.0, units), south]));
        assert_accepted(moved(0.95 - 1e-6));
        for outside in [0.95, 0.95 + 1e-6, 1.5] {
            assert_rejected(moved(outside), Check::Bound, "not inside an area or a buffer");
        }
        // The first site is in both rows once each point is within its reach.
        let both =
            |units| two_rows(&instance, [0.0, 180.0].map(|azimuth| world.at(azimuth, units)));
        assert_accepted(answer(&instance, both(0.9 + 1e-6)));
        assert_rejected(answer(&instance, both(0.9)), Check::Bound, "step 0");
    }
}

#[test]
fn a_witness_needs_a_region_a_wind_and_coordinates_that_exist() {
    for world in [PLANE, TEXAS] {
        let (instance, certificate) = honest(&world);
        let [x, y] = world.at(0.0, 0.94);
        for (row, words) in [
            (json!([1, x, y]), "no wind 1"),
            (json!([0, x, 180.0 - y]), "not inside"),
            (json!([0, 1e308, y]), "not inside"),
            (json!([0, x, -1e308]), "not inside"),
        ] {
            let forged = with(certificate.clone(), "/claim/cover/proof/rows/0", row);
            assert_rejected(answer(&instance, forged), Check::Bound, words);
        }
        assert_rejected(
            answer(&corridor(&world, 0.0), certificate),
            Check::Bound,
            "no area or buffer",
        );
    }
    let matrix = matrix(&[&[0]], &[1.0]);
    let forged = infeasible(&matrix, place([0.0, 0.0]));
    assert_rejected(answer(&matrix, forged), Check::Infeasibility, "the input is a matrix");
}

#[test]
fn a_witness_is_neither_in_a_hole_of_an_area_nor_on_its_border() {
    for world in WORLDS {
        let ring = |units| [0.0, 90.0, 180.0, 270.0].map(|azimuth| world.at(azimuth, units));
        let instance =
            instance(world.area(&[&ring(1.0), &ring(0.5)]), [world.disc(world.at(0.0, 3.0), 0.1)]);
        let claimed = |azimuth, units| {
            answer(&instance, infeasible(&instance, place(world.at(azimuth, units))))
        };
        for azimuth in [0.0, 90.0, 180.0, 270.0] {
            for units in [0.5 + 1e-6, 0.7, 1.0 - 1e-6] {
                assert_eq!(assert_accepted(claimed(azimuth, units)), Status::Infeasible);
            }
            for units in [0.0, 0.5 - 1e-6, 0.5, 1.0, 1.0 + 1e-6, 2.0] {
                assert_rejected(claimed(azimuth, units), Check::Infeasibility, "not inside");
            }
        }
    }
}

#[test]
fn the_certificate_of_the_centre_line_does_not_do_for_the_corridor() {
    for world in [PLANE, TEXAS] {
        let line = corridor(&world, 0.0);
        let proof =
            with_proof(claim(&line, &[0]), 1.0, json!([[0, 0.5]]), json!([bound(&[(0, 1.0)])]));
        assert_eq!(assert_accepted(check(&line, &proof)), Status::Optimal);
        assert_eq!(assert_accepted(check(&corridor(&world, 0.7), &proof)), Status::Optimal);
        assert_rejected(
            check(&corridor(&world, 0.85), &proof),
            Check::Cover,
            "reaches the point (",
        );
    }
}

#[test]
fn only_a_site_within_three_steps_is_borderline() {
    let (instance, _) = honest(&TEXAS);
    let listing = |metres: f64| {
        let north = TEXAS.at(0.0, 0.9 * (1.0 + 1e-9) + metres / TEXAS.unit);
        let mut certificate = two_rows(&instance, [north, TEXAS.at(180.0, 0.94)]);
        certificate["claim"]["cover"]["proof"]["borderline"] = json!([[0, 0]]);
        answer(&instance, certificate)
    };
    assert_accepted(listing(2.5e-6));
    assert_rejected(listing(3.5e-6), Check::Bound, "is not borderline");
}

#[test]
fn a_row_needs_no_more_sites_than_reach_its_point() {
    for world in [PLANE, TEXAS] {
        let (instance, _) = honest(&world);
        let south = json!([place(world.at(180.0, 0.94))]);
        let all = with_gaps(with_proof(
            claim_all(&instance),
            1.0,
            south.clone(),
            json!([bound(&[(0, 1.0)])]),
        ));
        assert_accepted(answer(&instance, as_backup(all.clone(), 1, json!([[0, 1]]))));
        assert_rejected(
            answer(&instance, as_backup(all.clone(), 1, json!([]))),
            Check::Bound,
            "too few",
        );
        assert_rejected(
            answer(&instance, as_backup(all, 2, json!([[0, 2]]))),
            Check::Bound,
            "too few",
        );
        let none =
            |row: Value| answer(&instance, as_backup(infeasible(&instance, row), 1, json!([])));
        assert_eq!(assert_accepted(none(south[0].clone())), Status::Infeasible);
        assert_rejected(
            none(place(world.at(0.0, 0.94))),
            Check::Infeasibility,
            "with enough others",
        );
    }
}

#[test]
fn a_point_on_a_rim_is_neither_unreached_nor_surely_reached() {
    let instance = instance(TEXAS.square(), [TEXAS.disc(TEXAS.origin, 0.1)]);
    let beyond = |metres: f64| place(TEXAS.at(30.0, 0.1 * (1.0 + 1e-9) + metres / TEXAS.unit));
    let unreached = |metres| answer(&instance, infeasible(&instance, beyond(metres)));
    assert_accepted(unreached(1.5e-6));
    assert_rejected(unreached(0.5e-6), Check::Infeasibility, "site \"0\" reaches");
    let row = |metres| {
        let steps = json!([bound(&[(0, 1.0)])]);
        answer(
            &instance,
            with_gaps(with_proof(claim_all(&instance), 1.0, json!([beyond(metres)]), steps)),
        )
    };
    assert_accepted(row(-1.5e-6));
    assert_rejected(row(-0.5e-6), Check::Bound, "no site reaches");
}

#[test]
fn a_row_is_that_of_its_own_wind() {
    let winds = [0.0, 180.0].map(|from| Wind::new(from, 5.0).unwrap());
    let instance = instance(PLANE.square(), [PLANE.disc([0.0, 0.0], 0.2)]);
    let instance = instance.with_winds(10.0, winds).unwrap();
    let unreached = |wind: u32| answer(&instance, infeasible(&instance, json!([wind, 0.0, 0.25])));
    assert_accepted(unreached(1));
    assert_rejected(unreached(0), Check::Infeasibility, "in the wind");
}

#[test]
fn a_least_radius_is_checked_at_both_radii() {
    for world in [PLANE, TEXAS] {
        let instance = instance(world.square(), world.trefoil(5.0));
        let least = |above: f64, below: f64| {
            let below =
                json!({"unreached": {"radius": below * world.unit, "row": place(world.origin)}});
            let radius = json!({"least-radius": {
                "budget": 3.0, "radius": above * world.unit, "sites": [0, 1, 2], "cost": 3.0,
                "unproved_bound": null, "below": below,
            }});
            answer(&instance, with(claim_all(&instance), "/claim", radius))
        };
        assert_eq!(assert_accepted(least(1.0, 1.0 - 1e-7)), Status::Optimal);
        assert_rejected(least(1.0 - 1e-7, 0.9), Check::Cover, "reaches the point (");
        assert_rejected(least(1.1, 1.0), Check::Bound, "reaches the point (");
    }
}

#[test]
fn a_region_has_no_case_and_no_budget() {
    let (instance, certificate) = honest(&PLANE);
    let balanced = with(certificate.clone(), "/case", json!("balanced"));
    let balanced = with(balanced, "/witness", json!("balanced"));
    assert_rejected(answer(&instance, balanced), Check::Case, "have no case");
    let budget = json!({"budget": {
        "budget": 1.0, "sites": [0], "cost": 1.0, "covered": 0.2, "unproved_bound": null,
        "unit": null, "places": [], "steps": ["close"],
    }});
    assert_rejected(
        answer(&instance, with(certificate, "/claim", budget)),
        Check::Unsupported,
        "budget",
    );
}

#[test]
fn witness_points_need_version_5_and_are_exported() {
    let (instance, certificate) = honest(&TEXAS);
    let certificate = with(certificate, "/claim/cover/proof/unit", json!(1.0));
    let read = |version: u32| {
        Certificate::from_json(
            with(certificate.clone(), "/version", json!(version)).to_string().as_bytes(),
        )
    };
    assert!(read(4).unwrap_err().message().contains("only version 5 has"));
    let certificate = read(5).unwrap();
    assert_eq!(to_value(&certificate)["version"], 5);
    let mut formula = Vec::new();
    Export::new(&instance, &certificate).unwrap().write_formula(&mut formula).unwrap();
    assert!(String::from_utf8(formula).unwrap().ends_with(";\n1 x2 1 x4 >= 1 ;\n1 x3 >= 1 ;\n"));
}
