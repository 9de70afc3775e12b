//! An elevation file, on the Earth and in the plane. The seeds are in `tests/fixtures/terrain`.

#![no_main]

use routecover::io::{self, ReadOptions};

/// Each lies over the seeds.
const ON_EARTH: &str = r#"{"type": "LineString", "coordinates": [[9.001, 45.149], [9.008, 45.152]]}"#;
const PLANAR: &str =
    r#"{"type": "LineString", "coordinates": [[500100, 4999500], [500700, 4999900]]}"#;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let path = std::env::temp_dir().join(format!("routecover-fuzz-{}", std::process::id()));
    std::fs::write(&path, data).unwrap();
    let options = ReadOptions::default().glide_ratio(10.0).altitude("3000".parse().unwrap());
    // The candidates take the ground's elevations, which makes the heights be read.
    let options = options.terrain(&path).candidates(io::Candidates::AlongRoutes(5));
    for (route, planar) in [(ON_EARTH, false), (PLANAR, true)] {
        let _ = io::read_bytes(route.as_bytes(), &options.clone().planar(planar));
    }
    std::fs::remove_file(path).unwrap();
});
