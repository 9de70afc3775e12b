//! OR-Library and PACE matrices. The seeds in `seeds/matrix` lead there.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| routecover_fuzz::read(data, &Default::default()));
