//! Limits on what an instance may hold, far above real use. They keep indices within `u32`,
//! squares within `f64`, and a false header from claiming all memory.

use crate::error::{Error, ErrorKind, Result};

/// Coordinates a point.
pub(crate) const DIMENSION: usize = 1_000;
/// Vertices, edges, sites, rows or columns.
pub(crate) const COUNT: usize = 50_000_000;
/// Winds that one plan must hold in.
pub(crate) const WINDS: usize = 1_000;
/// Ones in a matrix.
pub(crate) const ENTRIES: usize = 1_000_000_000;
/// The size of a coordinate, a length or a cost.
pub(crate) const LARGEST: f64 = 1e100;
/// The size of a length or a cost that is not zero.
pub(crate) const SMALLEST: f64 = 1e-100;

/// Refuses `count` of `what` if that is more than `limit`.
pub(crate) fn check(what: &str, count: usize, limit: usize) -> Result<()> {
    if count <= limit {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Limit, format!("{count} {what} are more than the limit of {limit}")))
}
