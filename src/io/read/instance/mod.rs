//! Instance JSON, the crate's own format. It holds any instance but one with a caller's own reach.

mod read;
mod site;

pub use read::parse_instance;
pub(in crate::io) use site::Record;

pub(in crate::io) const FORMAT: &str = "routecover-instance";
pub(in crate::io) const VERSION: u64 = 1;
