//! Geodesic edges and discs.

use routecover::verify::Check;
use routecover::{Earth, Instance, Network};
use serde_json::json;

use crate::support::*;

/// Metres in a degree of the WGS 84 equator.
const DEGREE: f64 = 6_378_137.0 * std::f64::consts::PI / 180.0;

fn equator([west, east]: [f64; 2], sites: &[([f64; 2], f64)]) -> Instance {
    discs(Network::on_earth(Earth::Wgs84, [[west, 0.0], [east, 0.0]], [[0, 1]]).unwrap(), sites)
}

/// The radius whose enlargement is this distance.
fn reaching(metres: f64) -> f64 {
    metres / (1.0 + 1e-9)
}

#[test]
fn a_gap_of_microns_is_found_across_the_antimeridian() {
    let pair =
        |radius| equator([179.0, -179.0], &[([179.0, 0.0], radius), ([-179.0, 0.0], radius)]);
    let touching = pair(reaching(DEGREE));
    let apart = pair(reaching(DEGREE - 1e-6));
    assert!(check(&touching, &claim_all(&touching)).unwrap().to_string().contains("1e-7 m"));
    assert_rejected(check(&apart, &claim_all(&apart)), Check::Cover, "no chosen site");
    assert_accepted(check(&apart, &infeasible(&apart, json!([0, 0.5]))));
}

#[test]
fn a_borderline_site_counts_against_a_claim() {
    let instance = equator([0.0, 1.0], &[([0.0, 0.0], reaching(DEGREE - 3e-8))]);
    let outcome = check(&instance, &infeasible(&instance, json!([0, 1.0])));
    assert_rejected(outcome, Check::Infeasibility, "reaches");
    // With gaps allowed, a point that is only perhaps in reach is only perhaps to be covered.
    let proof =
        with_proof(claim_all(&instance), 1.0, json!([[0, 1.0]]), json!([bound(&[(0, 1.0)])]));
    assert_accepted(check(&instance, &proof));
    assert_rejected(check(&instance, &with_gaps(proof)), Check::Bound, "no site reaches");
}

#[test]
fn a_vast_disc_can_hold_both_ends_and_miss_the_middle() {
    let vast = ([0.0, 0.0], 150.0 * DEGREE);
    let instance = equator([140.0, -140.0], &[vast, ([180.0, 0.0], 31.0 * DEGREE)]);
    assert_rejected(check(&instance, &claim(&instance, &[0])), Check::Cover, "no chosen site");
    assert_accepted(check(&instance, &claim_all(&instance)));
}

#[test]
fn an_edge_along_the_rim_of_a_hemisphere_is_covered() {
    const QUARTER_MERIDIAN: f64 = 10_001_965.729_313;
    let instance = equator([0.0, 170.0], &[([0.0, 90.0], QUARTER_MERIDIAN)]);
    assert_accepted(check(&instance, &claim_all(&instance)));
}
