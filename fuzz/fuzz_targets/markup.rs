//! GPX and KML. The seeds in `seeds/markup` lead there.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| routecover_fuzz::read_features(data));
