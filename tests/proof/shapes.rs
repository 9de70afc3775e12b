//! Reaches other than discs, and other dimensions.

use routecover::verify::Check;
use routecover::{ConvexSet, Instance, Network, Reach, Site};
use serde_json::json;

use crate::support::*;

fn reaches(reach: &Reach, point: &[f64]) -> bool {
    let site = Site::with_reach("s", vec![0.0; point.len()], reach.clone()).unwrap();
    let instance = Instance::new(Network::new([point], []).unwrap(), [site]).unwrap();
    let covered = check(&instance, &claim_all(&instance)).is_ok();
    assert_ne!(covered, check(&instance, &infeasible(&instance, json!([0, 0.0]))).is_ok());
    covered
}

/// Every length is a multiple of 1e9, so that points of the enlarged rim are whole numbers.
#[test]
fn every_rim_is_decided_to_the_last_bit_at_every_scale() {
    const R: f64 = 1e9;
    const E: f64 = R + 1.0;
    for scale in [2f64.powi(-330), 1.0, 2f64.powi(290)] {
        let r = R * scale;
        let e = E * scale;
        let ellipse = Reach::ellipse([10.0 * r, 5.0 * r], [3.0 * scale, 4.0 * scale], [r, 0.0]);
        let triangle = Reach::polygon([[r, 0.0], [7.0 * r, 0.0], [r, 3.0 * r]]);
        let rims: [(_, &[f64]); 8] = [
            (Reach::ball(5.0 * r), &[3.0 * e, 4.0 * e]),
            (Reach::ball(r), &[e]),
            (Reach::ball(2.0 * r), &[e, e, e, 0.0, e]),
            (Reach::l1(6.0 * r), &[e, -2.0 * e, 3.0 * e]),
            (Reach::l_infinity(r), &[e, -e, e, e]),
            (ellipse.clone(), &[r + 6.0 * e, 8.0 * e]),
            (ellipse, &[r - 4.0 * e, 3.0 * e]),
            (triangle, &[3.0 * r - 2.0 * e, r + 2.0 * e]),
        ];
        for (reach, point) in rims {
            let reach = reach.unwrap();
            let mut point = point.to_vec();
            assert!(reaches(&reach, &point), "{reach:?} misses {point:?}");
            let last = point.last_mut().unwrap();
            *last = last.next_up();
            assert!(!reaches(&reach, &point), "{reach:?} reaches {point:?}");
        }
    }
}

#[test]
fn a_custom_reach_cannot_be_checked() {
    #[derive(Debug)]
    struct Dot;

    impl ConvexSet for Dot {
        fn extent(&self) -> f64 {
            1.0
        }

        fn intersect(&self, _: &[f64], _: &[f64]) -> Option<[f64; 2]> {
            Some([0.0, 1.0])
        }
    }

    let site = Site::with_reach("own", [0.0], Reach::custom(Dot).unwrap()).unwrap();
    let instance = Instance::new(Network::new([[0.0]], []).unwrap(), [site]).unwrap();
    let outcome = check(&instance, &claim_all(&instance));
    assert_rejected(outcome, Check::Unsupported, "cannot check: site \"own\" has a custom reach");
}
