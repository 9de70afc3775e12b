//! FlatGeobuf and workbooks. `tests/fixtures/formats` holds the seeds.

#![no_main]

libfuzzer_sys::fuzz_target!(
    // The readers turn a panic in another crate into an error, so only one that escapes is a fault.
    init: std::panic::set_hook(Box::new(|_| {})),
    |data: &[u8]| routecover_fuzz::read_features(data)
);
