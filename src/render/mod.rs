//! Results as maps and tables.

mod map;
mod text;

pub use map::{Highlight, Map};
pub use text::plain;
