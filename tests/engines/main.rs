//! The engines, fixing and the limits, against brute force and against each other.

mod agreement;
#[allow(dead_code, reason = "shared with the tests of the checker, which use all of it")]
#[path = "../common/globe.rs"]
mod globe;
mod hard;
mod limits;
#[allow(dead_code, reason = "shared with the tests of the checker, which use all of it")]
#[path = "../common/random.rs"]
mod random;
mod reduce;

use routecover::verify::verify;
use routecover::{Engine, Fixing, Instance, Report, Settings, Status};

const FIXINGS: [Fixing; 4] = [Fixing::Auto, Fixing::Full, Fixing::ReducedCost, Fixing::None];

#[cfg(feature = "highs")]
const ENGINES: &[Engine] = &[Engine::Auto, Engine::Search, Engine::Highs];
#[cfg(not(feature = "highs"))]
const ENGINES: &[Engine] = &[Engine::Auto, Engine::Search];

/// Solves, and has the checker confirm the cover and the proved bound.
#[track_caller]
fn solve_and_verify(instance: &Instance, settings: &Settings) -> Report {
    let report = routecover::solve(instance, settings)
        .unwrap_or_else(|error| panic!("{error}: {instance:?}"));
    let verdict = verify(instance, report.certificate());
    let verdict =
        verdict.unwrap_or_else(|rejection| panic!("{rejection}: {settings:?} {instance:?}"));
    let (checked, cost) = (verdict.lower_bound().unwrap_or(0.0), report.cost().unwrap_or(0.0));
    assert!((checked - report.proved_bound().unwrap_or(0.0)).abs() <= 1e-10 * cost);
    assert_eq!(verdict.status() == Status::Infeasible, report.status() == Status::Infeasible);
    report
}

#[track_caller]
fn assert_optimal(report: &Report, optimum: f64) {
    assert_eq!(report.status(), Status::Optimal, "{report:?}");
    let cost = report.cost().unwrap();
    assert!((cost - optimum).abs() <= 1e-9 * optimum, "{cost} for {optimum}");
    assert!(report.lower_bound().unwrap() <= optimum * (1.0 + 1e-12));
}
