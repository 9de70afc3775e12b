//! The checks of the cover, and of infeasibility.

use routecover::verify::Check;
use routecover::{Instance, Status};
use serde_json::json;

use crate::support::*;

fn line(length: f64, sites: &[([f64; 2], f64)]) -> Instance {
    plane(&[[0.0, 0.0], [length, 0.0]], &[[0, 1]], sites)
}

#[test]
fn the_sites_and_their_cost_are_checked() {
    let instance = matrix(&[&[0, 1], &[1, 2]], &[1.0, 3.0, 1.0]);
    let run = |sites: &[usize]| check(&instance, &claim(&instance, sites));
    assert_eq!(run(&[0, 2]).unwrap().cost(), Some(2.0));
    assert_rejected(run(&[0]), Check::Cover, "row 1");
    assert_rejected(run(&[1, 1]), Check::Cover, "twice");
    assert_rejected(run(&[1, 3]), Check::Cover, "no site with index 3");
    let understated = with(claim(&instance, &[1]), "/claim/cover/cost", json!(2.999_999));
    assert_rejected(check(&instance, &understated), Check::Cover, "cost 3.0");
    let required = instance.clone().require(["1"]).unwrap();
    assert_rejected(check(&required, &claim(&required, &[1])), Check::Cover, "required site \"1\"");
}

#[test]
fn a_cover_that_costs_nothing_is_optimal() {
    let instance = matrix(&[&[0]], &[0.0]);
    assert_eq!(assert_accepted(check(&instance, &claim_all(&instance))), Status::Optimal);
}

#[test]
fn a_gap_is_found_anywhere_on_an_edge() {
    let instance = line(6.0, &[([1.0, 0.0], 1.0), ([3.0, 0.0], 1.0), ([5.0, 0.0], 1.0)]);
    assert_accepted(check(&instance, &claim_all(&instance)));
    for sites in [&[1, 2][..], &[0, 2], &[0, 1], &[]] {
        assert_rejected(check(&instance, &claim(&instance, sites)), Check::Cover, "segment 0");
    }
}

#[test]
fn isolated_vertices_need_covering() {
    let instance = plane(&[[0.0, 0.0], [9.0, 9.0]], &[[0, 0]], &[([0.0, 1.0], 1.0)]);
    assert_rejected(check(&instance, &claim_all(&instance)), Check::Cover, "segment 1");
}

#[test]
fn the_tolerance_is_exactly_one_part_in_a_billion() {
    // A radius of 1e9 reaches 1e9 + 1, and not the next number.
    let radius = 1e9;
    let rim = 1e9f64 + 1.0;
    let alone = |length| line(length, &[([0.0, 0.0], radius)]);
    assert_accepted(check(&alone(rim), &claim_all(&alone(rim))));
    let longer = alone(rim.next_up());
    assert_rejected(check(&longer, &claim_all(&longer)), Check::Cover, "no chosen site");
    assert_eq!(
        assert_accepted(check(&longer, &infeasible(&longer, json!([0, 1.0])))),
        Status::Infeasible
    );
    let false_claim = infeasible(&longer, json!([0, 1.0]));
    assert_rejected(check(&alone(rim), &false_claim), Check::Infeasibility, "site \"0\" reaches");

    let pair = |length| line(length, &[([0.0, 0.0], radius), ([length, 0.0], radius)]);
    assert_accepted(check(&pair(2.0 * rim), &claim_all(&pair(2.0 * rim))));
    let apart = pair((2.0 * rim).next_up());
    assert_rejected(check(&apart, &claim_all(&apart)), Check::Cover, "no chosen site");
}

#[test]
fn allowed_gaps_are_only_those_that_no_site_reaches() {
    let sites = [([2.0, 0.0], 1.0), ([2.5, 0.0], 1.0), ([7.0, 1.0], 1.0), ([2.0, 0.0], 1.0)];
    let instance = line(9.0, &sites);
    let run = |sites: &[usize]| check(&instance, &with_gaps(claim(&instance, sites)));
    assert!(run(&[0, 1, 2]).unwrap().allows_gaps());
    for sites in [&[0, 2][..], &[1, 2], &[0, 1], &[]] {
        assert_rejected(run(sites), Check::Cover, "only unchosen sites reach");
    }
    let gappy = matrix(&[&[0], &[]], &[1.0]);
    assert_accepted(check(&gappy, &with_gaps(claim(&gappy, &[0]))));
    assert_rejected(check(&gappy, &with_gaps(claim(&gappy, &[]))), Check::Cover, "row 0");
    assert_rejected(check(&gappy, &claim(&gappy, &[0])), Check::Cover, "row 1");
    assert_accepted(check(&gappy, &infeasible(&gappy, json!(1))));
    assert_rejected(check(&gappy, &infeasible(&gappy, json!(0))), Check::Infeasibility, "reaches");
}
