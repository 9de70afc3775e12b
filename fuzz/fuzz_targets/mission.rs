//! QGroundControl plans, Mission Planner's missions and rally points. The seeds are in `seeds/mission`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| routecover_fuzz::read_features(data));
