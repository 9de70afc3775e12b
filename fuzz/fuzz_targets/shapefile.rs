//! A Shapefile with one of its three parts replaced. `tests/fixtures/formats` holds the seeds.

#![no_main]

use std::path::Path;

use routecover::io::{self, ReadOptions};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let replaced = match data.first() {
        Some(0) => "shp",
        Some(byte) if byte.is_ascii_alphabetic() => "prj",
        _ => "dbf",
    };
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/formats");
    let scratch = std::env::temp_dir().join("routecover-fuzz-sites.shp");
    for part in ["shp", "prj", "dbf"] {
        let original = std::fs::read(fixtures.join("sites").with_extension(part)).unwrap();
        let bytes = if part == replaced { data } else { &original };
        std::fs::write(scratch.with_extension(part), bytes).unwrap();
    }
    let _ = io::read(fixtures.join("corridor.shp"), &ReadOptions::default().sites(scratch));
});
