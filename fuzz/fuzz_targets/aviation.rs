//! SeeYou files, Garmin flight plans and DJI waylines. The seeds are in `seeds/aviation`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| routecover_fuzz::read_features(data));
