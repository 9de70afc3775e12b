//! What reading takes in memory, estimated from counts that are cheap to get and checked first.
//!
//! The rates are peaks of address space, measured just after the vectors have doubled.

use crate::error::Result;
use crate::memory;

/// Bytes for a feature with one part, and for each of its cells.
const FEATURE: u64 = 450;
const CELL: u64 = 175;
/// Bytes that a site, and a point of a route, take on the way from a layer to the instance.
const SITE: u64 = 500;
const VERTEX: u64 = 200;

/// Bytes for each occurrence of a token in a text.
type Rates = &'static [(&'static str, u64)];

const INSTANCE: Rates = &[("{", 200), ("[", 50), (",", 16)];
const JSON: Rates = &[("{", 350), ("\":", 135), ("[", 50)];
const XML: Rates = &[("<Placemark", 900), ("<wpt", 900), ("Data ", CELL), ("<", 12), (",", 16)];

/// Refuses a file of so many bytes, read or decoded, if they cannot fit.
pub(super) fn for_bytes(bytes: u64) -> Result<()> {
    memory::check("the file's content", bytes)
}

/// Refuses a text that holds a whole instance or matrix, if it cannot be parsed in the memory left.
pub(super) fn for_instance(text: &str) -> Result<()> {
    for_bytes(weigh(text, INSTANCE).max(4 * text.len() as u64))
}

/// The same for a text that holds features.
pub(super) fn for_text(text: &str) -> Result<()> {
    let parsed = match text.trim_start().chars().next() {
        Some('{' | '[' | '\u{1e}') => weigh(text, JSON),
        Some('<') => weigh(text, XML),
        _ => weigh_table(text),
    };
    for_bytes(parsed + text.len() as u64)
}

/// Refuses so many features with so many cells each, and `bytes` of geometry and text in all.
#[cfg(feature = "gis")]
pub(super) fn for_features(count: usize, cells: usize, bytes: usize) -> Result<()> {
    let each = FEATURE + CELL * cells as u64;
    let needed = (count as u64).saturating_mul(each).saturating_add(2 * bytes as u64);
    memory::check(format_args!("{count} features"), needed)
}

/// Refuses so many sites and points of routes, if they cannot become an instance.
pub(super) fn for_assembly(sites: usize, vertices: usize) -> Result<()> {
    let bytes = VERTEX * vertices as u64 + SITE * sites as u64;
    memory::check(format_args!("{sites} sites and about {vertices} points of routes"), bytes)
}

fn weigh(text: &str, rates: Rates) -> u64 {
    let count = |token: &str| match *token.as_bytes() {
        // Sums of one byte each are taken many at a time.
        [one] => text
            .as_bytes()
            .chunks(u8::MAX.into())
            .map(|chunk| usize::from(chunk.iter().map(|&byte| u8::from(byte == one)).sum::<u8>()))
            .sum(),
        _ => text.matches(token).count(),
    };
    rates.iter().map(|&(token, bytes)| count(token) as u64 * bytes).sum()
}

/// Empty lines and cells take nothing. Spaces part the cells only where nothing else does.
fn weigh_table(text: &str) -> u64 {
    let has_delimiters = text.contains([',', ';', '\t', '|']);
    let rate = |byte: u8| match byte {
        b'\n' | b'\r' => FEATURE + CELL,
        b',' | b';' | b'\t' | b'|' => CELL,
        b' ' if !has_delimiters => CELL,
        _ => 0,
    };
    text.as_bytes().windows(2).filter(|two| rate(two[0]) == 0).map(|two| rate(two[1])).sum()
}
