//! Places, numbers and limits as OpenAir files spell them.

use crate::error::{Error, Result};
use crate::io::layer::Point;
use crate::io::quantity::units::Unit;
use crate::io::read::airspace::{Level, Limit};
use crate::io::table::angle;
use crate::io::table::header::is_among;
use crate::io::text::clip;

/// The words after a height, and what each counts from. Where one ends another, the longer comes first.
const REFERENCES: [(&str, &str); 9] = [
    ("AMSL", "AMSL"),
    ("MSL", "AMSL"),
    ("ALT", "AMSL"),
    ("AGL", "AGL"),
    ("AGND", "AGL"),
    ("GND", "AGL"),
    ("ASFC", "AGL"),
    ("SFC", "AGL"),
    ("STD", "STD"),
];

/// So many places. Each angle has its letter, and all have it at the same end.
pub(super) fn points<const N: usize>(text: &str) -> Result<[Point; N]> {
    let upper = text.trim().to_uppercase();
    let is_letter = |c: char| matches!(c, 'N' | 'S' | 'E' | 'W');
    let letters = upper.matches(is_letter);
    let mut numbers: Vec<&str> = upper
        .split(is_letter)
        .map(|n| n.trim_matches(|c: char| c.is_whitespace() || c == ','))
        .collect();
    let spare =
        if upper.starts_with(is_letter) { numbers.remove(0) } else { numbers.pop().unwrap_or("") };
    let angles = letters.zip(numbers).map(|(letter, number)| signed(number, letter));
    let point = |pair: &[(usize, f64)]| match *pair {
        [(1, y), (0, x)] | [(0, x), (1, y)] => Some([x, y]),
        _ => None,
    };
    let angles = angles.collect::<Option<Vec<_>>>().filter(|_| spare.is_empty());
    let points = angles.and_then(|angles| angles.chunks(2).map(point).collect::<Option<Vec<_>>>());
    points.and_then(|points| points.try_into().ok()).ok_or_else(|| {
        let what = if N == 1 { "a place" } else { "two places" };
        Error::input(format!(
            "{:?} is not {what} such as 48:47:27 N 016:53:33 E",
            clip(text.trim())
        ))
    })
}

/// An angle's axis and its degrees.
fn signed(number: &str, letter: &str) -> Option<(usize, f64)> {
    let axis = usize::from(matches!(letter, "N" | "S"));
    let size = match number.contains(':') {
        true => sexagesimal(number),
        false => angle::parse("", &format!("{number}{letter}"), axis).ok().map(f64::abs),
    };
    let size = size.filter(|&size| size <= [180.0, 90.0][axis])?;
    Some((axis, if matches!(letter, "S" | "W") { -size } else { size }))
}

/// Unlike a table, it may have 60 seconds, which careless rounding leaves in many published files.
fn sexagesimal(text: &str) -> Option<f64> {
    let fields: Vec<f64> =
        text.split(':').map(|field| field.trim().parse().ok()).collect::<Option<_>>()?;
    let is_valid = fields.len() <= 3
        && fields[0].is_sign_positive()
        && fields[1..].iter().all(|part| (0.0..=60.0).contains(part))
        && fields.iter().rev().skip(1).all(|field| field.fract() == 0.0);
    is_valid.then(|| fields.iter().rev().fold(0.0, |smaller, part| part + smaller / 60.0))
}

/// So many numbers with commas between them. The first is a radius, which may say that it is in nautical miles.
pub(super) fn numbers<const N: usize>(text: &str, what: &str) -> Result<[f64; N]> {
    let upper = text.to_uppercase().replacen("NM", "", 1);
    let number = |field: &str| field.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let numbers: Option<Vec<f64>> = upper.split(',').map(number).collect();
    let numbers = numbers.and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or_else(|| Error::input(format!("{:?} is not {what}", clip(text.trim()))))
}

/// A number without a unit is feet, and one without a reference is above the sea.
pub(super) fn level(text: &str) -> Option<Level> {
    let text: String = text.to_uppercase().split_whitespace().collect();
    if is_among("GND SFC GROUND SURFACE 0", &text) {
        return Some(Limit::open(0));
    } else if text.starts_with("UNL") {
        return Some(Limit::open(1));
    } else if let Some(hundreds) = text.strip_prefix("FL").or(text.strip_suffix("FL")) {
        return Some((100.0 * hundreds.parse::<f64>().ok()? * Unit::FOOT.metres, "STD".into()));
    }
    let referred = REFERENCES.iter().find_map(|(word, to)| Some((text.strip_suffix(word)?, *to)));
    let (height, reference) = referred.unwrap_or((&text, "AMSL"));
    let digits = height.trim_end_matches(char::is_alphabetic);
    let unit = match &height[digits.len()..] {
        "" | "F" => Unit::FOOT,
        name => Unit::named(name)?,
    };
    let number = if height.is_empty() && referred.is_some() { 0.0 } else { digits.parse().ok()? };
    Some((number * unit.metres, reference.into()))
}
