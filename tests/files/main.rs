//! Reading files as people save them, and writing models.

#[cfg(feature = "gis")]
mod angles;
#[cfg(feature = "gis")]
mod archives;
#[cfg(feature = "gis")]
mod areas;
#[cfg(feature = "gis")]
mod aviation;
mod candidates;
#[cfg(feature = "gis")]
mod choosing;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "gis")]
mod crs;
#[cfg(feature = "gis")]
mod curves;
#[cfg(feature = "gis")]
mod cut_short;
#[cfg(feature = "gis")]
mod definitions;
mod edges;
#[cfg(feature = "gis")]
mod fixes;
#[cfg(feature = "gis")]
mod flown;
#[cfg(feature = "gis")]
mod formats;
mod geojson;
#[cfg(feature = "gis")]
mod ground;
#[cfg(feature = "gis")]
mod heights;
#[cfg(feature = "gis")]
mod in_memory;
mod instance;
#[cfg(feature = "gis")]
mod kinds;
#[cfg(feature = "gis")]
mod kml;
mod matrix;
#[cfg(all(target_os = "linux", feature = "cli", feature = "gis"))]
mod memory;
#[cfg(feature = "gis")]
mod misreads;
#[cfg(feature = "gis")]
mod missions;
#[cfg(feature = "gis")]
mod nested;
mod output;
#[cfg(feature = "gis")]
mod saved;
#[cfg(feature = "gis")]
mod services;
#[cfg(feature = "gis")]
mod tables;
mod terrain;
#[cfg(feature = "gis")]
mod tiles;
#[cfg(feature = "gis")]
mod twins;
#[cfg(feature = "gis")]
mod warnings;
#[cfg(feature = "gis")]
mod waypoints;
#[cfg(feature = "gis")]
mod workbooks;
#[cfg(feature = "gis")]
mod zones;

use std::fmt::Debug;

use proptest::test_runner::{Config, RngSeed};
use routecover::io::{self, Loaded, ReadOptions};
use routecover::{Instance, Result};

fn fixture(name: &str) -> std::path::PathBuf {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() }
}

fn read(content: impl AsRef<[u8]>) -> Result<Loaded> {
    io::read_bytes(content.as_ref(), &ReadOptions::default())
}

fn with_radius(radius: &str) -> ReadOptions {
    ReadOptions::default().radius(radius.parse().unwrap())
}

fn ids(loaded: &Loaded) -> Vec<&str> {
    loaded.instance().ids().collect()
}

/// The instance in full, for comparing.
fn json(instance: &Instance) -> String {
    let mut bytes = Vec::new();
    io::write_instance(instance, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "no {words:?} in: {message}");
}

#[track_caller]
fn assert_says(lines: &[String], words: &str) {
    assert!(lines.iter().any(|line| line.contains(words)), "no {words:?} in: {lines:#?}");
}

#[track_caller]
fn assert_near(point: &[f64], expected: [f64; 2], tolerance: f64) {
    let is_near = point.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "{point:?} is not {expected:?}");
}
