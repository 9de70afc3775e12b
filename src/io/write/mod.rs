//! Writing files.

pub(super) mod atomic;
mod instance;
mod lp;
mod model;
mod mps;
mod or_library;
pub(super) mod overwrite;

pub use atomic::write_atomically;
pub use instance::write_instance;
pub use model::{Format, write_model};
pub use overwrite::check_not_input;
