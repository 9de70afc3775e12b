//! Longitudes and latitudes as people write them: `-3.5`, `3,5 W`, `3°30'00"W`.

use crate::error::{Error, Result};
use crate::io::table::number::{self, Mark};
use crate::io::text::clip;

/// For each axis, the letters of its positive and its negative side.
const HEMISPHERES: [[char; 2]; 2] = [['E', 'W'], ['N', 'S']];

/// Reads a longitude, on axis 0, or a latitude, on axis 1.
pub(super) fn parse(what: &str, text: &str, axis: usize) -> Result<f64> {
    if let Some(plain) = text.parse().ok().filter(|value: &f64| value.is_finite()) {
        return Ok(plain);
    }
    let upper = text.to_uppercase();
    let without = |letter: char| upper.strip_suffix(letter).or(upper.strip_prefix(letter));
    if HEMISPHERES[1 - axis]
        .into_iter()
        .any(|letter| without(letter).is_some_and(|rest| degrees(rest).is_some()))
    {
        return Err(Error::input(format!(
            "the {what} is {:?}; latitude and longitude look swapped",
            clip(text)
        )));
    }
    let unsigned = |rest: &str| degrees(rest).filter(|value| value.is_sign_positive());
    let value = match HEMISPHERES[axis].map(without) {
        [Some(rest), _] => unsigned(rest),
        [_, Some(rest)] => unsigned(rest).map(|value| -value),
        [None, None] => degrees(text),
    };
    value.ok_or_else(|| number::not_a_number(what, text))
}

/// An angle has no thousands, so any point or comma in one is the decimal mark.
pub(super) fn mark_shown_by<'a>(angles: impl Iterator<Item = &'a str>) -> Option<Mark> {
    angles.filter(|text| text.contains(['.', ','])).map(mark_in).next()
}

fn mark_in(text: &str) -> Mark {
    if text.contains(',') { Mark::Comma } else { Mark::Point }
}

/// Degrees, and perhaps minutes and seconds, of which only the last may have a fraction.
fn degrees(text: &str) -> Option<f64> {
    let fields = text.split(|c: char| c.is_whitespace() || "°º:'′’\"″”".contains(c));
    let numbers = fields
        .filter(|field| !field.is_empty())
        .map(|field| number::parse("", field, mark_in(field)).ok());
    let numbers: Vec<f64> = numbers.collect::<Option<_>>()?;
    let (&whole, sixtieths) = numbers.split_first()?;
    let is_valid = sixtieths.len() <= 2
        && sixtieths.iter().all(|part| (0.0..60.0).contains(part))
        && numbers.iter().rev().skip(1).all(|number| number.fract() == 0.0);
    let fraction = sixtieths.iter().rev().fold(0.0, |smaller, part| (part + smaller) / 60.0);
    is_valid.then(|| (whole.abs() + fraction).copysign(whole))
}
