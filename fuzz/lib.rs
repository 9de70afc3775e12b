//! What the readers' fuzz targets share.

use routecover::io::{self, ReadOptions};

/// Whatever is accepted must be written as instance JSON that reads back the same.
pub fn read(data: &[u8], options: &ReadOptions) {
    let Ok(loaded) = io::read_bytes(data, options) else { return };
    let written = json(loaded.instance());
    let again = io::parse_instance(&written).expect("what was written must be readable");
    assert_eq!(json(&again), written);
}

/// Reads features: as they are, in the plane, with a radius and candidates given, and as waypoints
/// with what is invalid skipped.
pub fn read_features(data: &[u8]) {
    let options = ReadOptions::default;
    let radius = "1km".parse().expect("a length");
    read(data, &options());
    read(data, &options().planar(true));
    let placing = options().radius(radius).candidates(io::Candidates::AlongRoutes(3));
    read(data, &placing);
    read(data, &placing.skip_invalid(true).waypoints(data.len() % 2 == 1));
}

fn json(instance: &routecover::Instance) -> String {
    let mut bytes = Vec::new();
    io::write_instance(instance, &mut bytes).expect("what was read must be writable");
    String::from_utf8(bytes).expect("JSON is UTF-8")
}
