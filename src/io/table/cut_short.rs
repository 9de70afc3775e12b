//! Names of lengths whose unit a Shapefile has cut short, as in `radius_mil`.
//!
//! Such a name outlives its Shapefile when that is converted, so the format plays no part here.

use super::header::{Header, is_among, words_of};
use crate::error::{Error, Result};
use crate::io::quantity::units::Unit;

/// Bytes in the longest name that a Shapefile can hold.
const LONGEST: usize = 10;
/// Words for a length. Of two that start alike the longer comes first.
pub(super) const LENGTHS: &str = "radius range reach elevation elev altitude alt height length len \
    width distance dist runway buffer corridor";
/// Units, each with the fewest letters that tell it.
const UNITS: [(&str, usize); 9] = [
    ("metres", 2),
    ("meters", 2),
    ("kilometres", 2),
    ("kilometers", 2),
    ("feet", 1),
    ("foot", 2),
    ("yards", 2),
    ("miles", 2),
    ("nauticalmiles", 2),
];
/// Words that would change what a length means, and whose first letters could as well start another.
const DOUBTFUL: &str = "statutemiles seamiles nmi yd km centimetres centimeters inches degrees \
    furlongs agl relative";

/// The words of a name, with its unit in full, if that unit was cut short.
pub(super) fn completed(name: &str) -> Option<Vec<String>> {
    let (mut words, stub) = split(name)?;
    let fits = |&&(unit, least): &&(&str, usize)| stub.len() >= least && unit.starts_with(&stub);
    let (unit, _) = UNITS.iter().find(fits).filter(|_| Unit::named(&stub).is_none())?;
    words.push((*unit).to_owned());
    Some(words)
}

/// A hint if the unit in this name is a guess.
pub(in crate::io) fn hint(name: &str) -> Option<String> {
    let unit = Header::new(name).unit()?.symbol;
    if completed(name).is_some() {
        return Some(format!(
            "column {name:?} looks cut short by a Shapefile, and was read in {unit}"
        ));
    }
    // No height is in miles.
    let (words, stub) = split(name)?;
    let is_radius = words.iter().any(|word| is_among("radius range reach", word));
    (stub == "m" && is_radius).then(|| {
        format!("column {name:?} was read in m; if a Shapefile cut it short of miles, rename it")
    })
}

/// Refuses a name without a unit, if it seems to have lost one.
pub(in crate::io) fn check(name: &str, remedy: String) -> Result<()> {
    match split(name) {
        Some((_, stub)) if DOUBTFUL.split_whitespace().any(|word| word.starts_with(&stub)) => {
            Err(Error::input(format!(
                "column {name:?} looks cut short by a Shapefile's ten letters, which leaves its \
                 unit open; rename it, or {remedy}"
            )))
        }
        _ => Ok(()),
    }
}

/// For a length's name of full size, the words before the cut and what is left of the last one. That
/// is empty if the cut came right after a separator.
fn split(name: &str) -> Option<(Vec<String>, String)> {
    if name.len() != LONGEST || name.ends_with([')', ']']) {
        return None;
    }
    let mut words = words_of(name);
    let mut stub = if name.ends_with(char::is_alphanumeric) { words.pop()? } else { String::new() };
    if words.iter().any(|word| is_among(LENGTHS, word)) {
        return Some((words, stub));
    }
    let length = LENGTHS.split(' ').find(|length| stub.starts_with(length))?;
    words.push(stub.drain(..length.len()).collect());
    (!stub.is_empty()).then_some((words, stub))
}
