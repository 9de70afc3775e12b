//! Files of zones, and what they do to an instance.

mod airspace;
mod features;
mod instance;
mod sites;

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use routecover::io::{self, Loaded, ReadOptions};
use routecover::{Result, Zone};

use crate::saved::ROUTE;
use crate::{fixture, with_radius};

/// Reads a main file with each of these texts as a file of zones.
fn avoiding_in(main: &str, zones: &[&str], mut options: ReadOptions) -> Result<Loaded> {
    let folder = tempfile::tempdir().unwrap();
    for (index, text) in zones.iter().enumerate() {
        let path = folder.path().join(format!("zones{index}"));
        std::fs::write(&path, text).unwrap();
        options = options.avoid(path);
    }
    io::read_bytes(main.as_bytes(), &options)
}

fn placing() -> ReadOptions {
    with_radius("20km").candidates("2".parse().unwrap())
}

fn avoiding(zones: &str) -> Result<Loaded> {
    avoiding_in(ROUTE, &[zones], placing())
}

fn filtered(zones: &str, tests: &[&str]) -> Result<Loaded> {
    let tests = tests.iter().map(|test| test.parse().unwrap());
    avoiding_in(ROUTE, &[zones], tests.fold(placing(), ReadOptions::avoid_where))
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(fixture(name)).unwrap()
}

fn names(loaded: &Loaded) -> Vec<&str> {
    loaded.instance().zones().iter().map(Zone::name).collect()
}

/// The first ring of the first zone's polygon.
fn ring(loaded: &Loaded, polygon: usize) -> &[[f64; 2]] {
    &loaded.instance().zones()[0].polygons()[polygon][0]
}

/// The distance and the bearing from a centre of a ring's corners, and of points along its sides.
fn seen_from([x, y]: [f64; 2], ring: &[[f64; 2]]) -> Vec<(f64, f64)> {
    let earth = Geodesic::wgs84();
    let mut seen = Vec::new();
    for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let (length, heading, _, _): (f64, f64, f64, f64) = earth.inverse(a[1], a[0], b[1], b[0]);
        for share in [0.0, 0.25, 0.5, 0.75] {
            let (north, east): (f64, f64) = earth.direct(a[1], a[0], heading, share * length);
            let (distance, bearing, _, _): (f64, f64, f64, f64) = earth.inverse(y, x, north, east);
            seen.push((distance, bearing));
        }
    }
    seen
}

#[track_caller]
fn assert_holds_circle(ring: &[[f64; 2]], center: [f64; 2], radius: f64) {
    for (distance, _) in seen_from(center, ring) {
        assert!((radius..radius + 0.1).contains(&distance), "{distance} is not just over {radius}");
    }
}
