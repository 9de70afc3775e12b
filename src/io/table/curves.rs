//! The curve types of well-known text. QGIS exports them even where every side is straight.

use std::borrow::Cow;

use crate::error::{Error, Result};

/// Each type, and the straight one that holds the same.
const STRAIGHT: [(&str, &str); 4] = [
    (COMPOUND, "LINESTRING"),
    ("MULTICURVE", "MULTILINESTRING"),
    ("CURVEPOLYGON", "POLYGON"),
    ("MULTISURFACE", "MULTIPOLYGON"),
];
const COMPOUND: &str = "COMPOUNDCURVE";
const ARC: &str = "CIRCULARSTRING";

pub(super) fn arcs() -> Error {
    Error::input(
        "circular arcs are not read; turn them into lines, as ogr2ogr -nlt CONVERT_TO_LINEAR does",
    )
}

/// What a bracket holds.
#[derive(Clone, Copy, PartialEq)]
enum Inside {
    /// What it would hold in a straight type.
    Plain,
    /// Curves or surfaces, which lose their tags.
    Members,
    /// The stretches of one line, which lose their brackets too.
    Stretches,
    /// The points of such a stretch.
    Stretch,
}

/// The same geometry in straight types. An arc is an error.
pub(super) fn straightened(text: &str) -> Result<Cow<'_, str>> {
    let upper = text.to_ascii_uppercase();
    if upper.contains(ARC) {
        return Err(arcs());
    }
    if !STRAIGHT.iter().any(|(curved, _)| upper.contains(curved)) {
        return Ok(text.into());
    }
    let mut straight = String::new();
    let mut open = Vec::new();
    for piece in upper.split_inclusive(['(', ')', ',']).map(str::trim_start) {
        let around = open.last().copied().unwrap_or(Inside::Plain);
        let curved = STRAIGHT.iter().find(|(curved, _)| piece.starts_with(curved));
        let renamed =
            curved.map_or(piece.into(), |(curved, plain)| piece.replacen(curved, plain, 1));
        if piece.ends_with('(') {
            open.push(match curved {
                _ if around == Inside::Stretches => Inside::Stretch,
                Some(&(COMPOUND, _)) => Inside::Stretches,
                Some(_) => Inside::Members,
                None => Inside::Plain,
            });
            straight += match around {
                Inside::Stretches => "",
                Inside::Members => "(",
                _ => &renamed,
            };
        } else if piece.ends_with(')') && open.pop() == Some(Inside::Stretch) {
            straight += piece.trim_end_matches(')');
        } else {
            straight += &renamed;
        }
    }
    Ok(straight.into())
}
