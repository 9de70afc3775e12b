//! The members of a GTFS feed or a DJI mission, zipped here so that no checksum stops a change. Form
//! feeds part the members, and each starts with its name on a line. The seeds are in `seeds/archive`.

#![no_main]

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for member in data.split(|&byte| byte == 0x0c) {
        let Some(end) = member.iter().position(|&byte| byte == b'\n') else { continue };
        if archive.start_file(String::from_utf8_lossy(&member[..end]), stored).is_ok() {
            archive.write_all(&member[end + 1..]).unwrap();
        }
    }
    routecover_fuzz::read_features(&archive.finish().unwrap().into_inner());
});
