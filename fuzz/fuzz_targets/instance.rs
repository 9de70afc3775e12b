//! Instance JSON. The seeds in `seeds/instance` lead there.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| routecover_fuzz::read(data, &Default::default()));
