//! Longitudes and latitudes as people write them: `-3.5`, `3,5 W`, `3°30'00"W`, `003-30-00W`,
//! `0033000W` and `00330.000W`.

use crate::error::{Error, Result};
use crate::io::layer::Point;
use crate::io::quantity::number::{self, Mark};
use crate::io::text::clip;

/// For each axis, the letters of its positive and its negative side.
const HEMISPHERES: [[char; 2]; 2] = [['E', 'W'], ['N', 'S']];

/// East or north, or west or south.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Positive,
    Negative,
}

impl Side {
    /// The side of this axis that a word or letter names. `O` is east in German and west in French.
    pub(super) fn named(word: &str, axis: usize) -> Option<Self> {
        match (axis, word.to_lowercase().as_str()) {
            (0, "e" | "east" | "eastern" | "est" | "este" | "ost")
            | (1, "n" | "north" | "northern" | "nord" | "norte") => Some(Self::Positive),
            (0, "w" | "west" | "western" | "ouest" | "oeste" | "ovest")
            | (1, "s" | "south" | "southern" | "sud" | "süd" | "sur" | "sul") => {
                Some(Self::Negative)
            }
            _ => None,
        }
    }

    /// The side that an angle shows by its letter or its minus sign.
    pub(super) fn shown_by(text: &str, axis: usize) -> Option<Self> {
        let minus = text.starts_with(['-', '\u{2212}', '\u{2013}']).then_some(Self::Negative);
        lettered(&text.to_uppercase(), axis).map(|found| found.0).or(minus)
    }

    pub(super) fn letter(self, axis: usize) -> char {
        HEMISPHERES[axis][usize::from(self == Self::Negative)]
    }
}

/// Reads a longitude, on axis 0, or a latitude, on axis 1.
pub(in crate::io) fn parse(what: &str, text: &str, axis: usize) -> Result<f64> {
    if let Some(plain) = text.parse().ok().filter(|value: &f64| value.is_finite()) {
        return Ok(plain);
    }
    let upper = text.to_uppercase();
    if with_letter(&upper, 1 - axis).is_some() {
        return Err(Error::input(format!(
            "the {what} is {:?}; latitude and longitude look swapped",
            clip(text)
        )));
    }
    with_letter(&upper, axis)
        .or_else(|| degrees(text))
        .ok_or_else(|| number::not_a_number(what, text))
}

/// Both angles in one cell.
pub(super) enum Both {
    /// Their letters tell which is which.
    Lettered(Point),
    /// In the order of the cell.
    Bare([f64; 2]),
}

pub(super) fn parse_both(text: &str) -> Option<Both> {
    /// No position is longer, and trying every cut of a long text would be slow.
    const LONGEST: usize = 80;
    let text = text.trim_matches(|c: char| "()[] ".contains(c)).to_uppercase();
    if text.len() > LONGEST {
        return None;
    }
    let tidy = |half: &'_ str| {
        half.trim_matches(|c: char| c.is_whitespace() || ",;/".contains(c)).to_owned()
    };
    let lettered = (1..text.len()).filter_map(|at| text.split_at_checked(at)).find_map(|(a, b)| {
        let a = tidy(a);
        let b = tidy(b);
        let leads = |half: &str| half.starts_with(char::is_alphabetic);
        let point = |x: &str, y: &str| Some([with_letter(x, 0)?, with_letter(y, 1)?]);
        point(&b, &a).or_else(|| point(&a, &b)).filter(|_| leads(&a) == leads(&b))
    });
    let bare = || {
        [";", "/", ", ", ",", " "].into_iter().find_map(|separator| {
            let halves = text.split(separator).map(str::trim).filter(|half| !half.is_empty());
            let [a, b] = halves.collect::<Vec<_>>()[..] else {
                return None;
            };
            // `50,01 10` has a decimal comma, and is not 50 and 1°10'.
            let is_unclear = separator == "," && text.contains(' ') && !text.contains('°');
            Some([degrees(a)?, degrees(b)?]).filter(|_| !is_unclear)
        })
    };
    lettered.map(Both::Lettered).or_else(|| bare().map(Both::Bare))
}

/// An angle has no thousands, so any point or comma in one is the decimal mark.
pub(super) fn mark_shown_by<'a>(angles: impl Iterator<Item = &'a str>) -> Option<Mark> {
    angles.filter(|text| text.contains(['.', ','])).map(mark_in).next()
}

fn mark_in(text: &str) -> Mark {
    if text.contains(',') { Mark::Comma } else { Mark::Point }
}

/// The side that a letter at either end gives, and the rest.
fn lettered(upper: &str, axis: usize) -> Option<(Side, &str)> {
    [Side::Positive, Side::Negative].into_iter().find_map(|side| {
        let letter = side.letter(axis);
        Some((side, upper.strip_suffix(letter).or(upper.strip_prefix(letter))?.trim()))
    })
}

fn with_letter(upper: &str, axis: usize) -> Option<f64> {
    let (side, rest) = lettered(upper, axis)?;
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    let value = if digits > 3 { packed(rest, digits, axis) } else { degrees(rest) };
    let value = value.filter(|value| value.is_sign_positive())?;
    Some(if side == Side::Negative { -value } else { value })
}

/// Degrees, two digits of minutes and perhaps two of seconds, run together.
fn packed(text: &str, digits: usize, axis: usize) -> Option<f64> {
    let spaced = match (digits, axis) {
        (4, _) | (5, 0) => format!("{} {}", &text[..digits - 2], &text[digits - 2..]),
        (6, _) | (7, 0) => {
            format!(
                "{} {} {}",
                &text[..digits - 4],
                &text[digits - 4..digits - 2],
                &text[digits - 2..]
            )
        }
        _ => return None,
    };
    degrees(&spaced).filter(|&value| value <= [180.0, 90.0][axis])
}

/// Degrees, and perhaps minutes and seconds, of which only the last may have a fraction.
fn degrees(text: &str) -> Option<f64> {
    let mut previous = ' ';
    let fields = text.split(|c: char| {
        let is_dash = c == '-' && previous.is_ascii_digit();
        previous = c;
        is_dash || c.is_whitespace() || "°º˚:'′’\"″”".contains(c)
    });
    let numbers = fields
        .filter(|field| !field.is_empty())
        .map(|field| number::parse("", field, mark_in(field)).ok());
    let numbers: Vec<f64> = numbers.collect::<Option<_>>()?;
    let (&whole, sixtieths) = numbers.split_first()?;
    // A spreadsheet's date is no angle, and neither is one with seconds but no minutes.
    let lacks_minutes = sixtieths.len() == 1 && text.ends_with(['"', '″', '”']);
    let is_valid = sixtieths.len() <= 2
        && (sixtieths.is_empty() || whole.abs() <= 360.0)
        && !lacks_minutes
        && !text.ends_with('-')
        && sixtieths.iter().all(|part| (0.0..60.0).contains(part))
        && numbers.iter().rev().skip(1).all(|number| number.fract() == 0.0);
    let fraction = sixtieths.iter().rev().fold(0.0, |smaller, part| (part + smaller) / 60.0);
    is_valid.then(|| (whole.abs() + fraction).copysign(whole))
}
