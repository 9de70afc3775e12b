//! Delimited text, with its encodings, numbers and WKT. The seeds in `seeds/table` lead there.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| routecover_fuzz::read_features(data));
