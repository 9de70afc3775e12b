//! Esri JSON, Overpass JSON and lists of records. The seeds are in `seeds/services`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| routecover_fuzz::read_features(data));
