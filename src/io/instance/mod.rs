//! Instance JSON, the crate's own format. It holds any instance but one with a caller's own reach.

mod read;
mod site;
mod write;

pub use read::parse_instance;
pub use write::write_instance;
pub(super) use write::{check_writable, write_json};

const FORMAT: &str = "routecover-instance";
const VERSION: u64 = 1;
