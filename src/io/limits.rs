//! Limits on files, far above real use. They keep a false header or a small archive from claiming
//! all memory, and deep nesting from overflowing the stack.

use crate::error::{Error, ErrorKind, Result};

/// Bytes in a file. An instance of a million sites has about 130 million.
pub(super) const FILE_BYTES: usize = 2 << 30;
/// Bytes that an archive unpacks to.
#[cfg(feature = "gis")]
pub(super) const UNPACKED_BYTES: usize = 1 << 29;
/// Bytes in one tile or strip of a GeoTIFF, which is decoded whole.
#[cfg(feature = "gis")]
pub(super) const CHUNK_BYTES: usize = 1 << 28;
/// Cells in the rectangles around the content of an `.xls` or `.ods` workbook's sheets.
#[cfg(feature = "gis")]
pub(super) const SHEET_CELLS: usize = 10_000_000;
/// Levels of nested elements or geometries. `serde_json` holds JSON to the same number.
#[cfg(feature = "gis")]
pub(super) const NESTING: usize = 128;
/// Corners that a file's circles and arcs become. A circle of 5 km takes about 500.
pub(super) const ARC_CORNERS: usize = 20_000_000;
/// Rows or columns that a matrix's header may claim beyond one for each byte of the file. They are
/// empty, so nothing but the header speaks for them.
pub(super) const UNLISTED: usize = 1_000_000;

/// Refuses more than `limit` bytes of `what`.
pub(super) fn check_bytes(what: &str, bytes: u64, limit: usize) -> Result<()> {
    if bytes <= limit as u64 {
        return Ok(());
    }
    let cause = format!("{what} is more than the limit of {} MiB", limit >> 20);
    Err(Error::new(ErrorKind::Limit, cause))
}

/// Refuses what this build cannot read.
#[cfg(not(feature = "gis"))]
pub(super) fn left_out<T>(what: &str) -> Result<T> {
    Err(Error::input(format!("{what} needs the `gis` feature, which this build leaves out")))
}
