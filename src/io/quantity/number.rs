//! Numbers as people write them.
//!
//! `1,5` and `1.234,5` show their decimal mark, but `1,234` does not. Such a number is read by the
//! mark that its neighbours show, and is refused if they show none.

use crate::error::{Error, Result};
use crate::io::text::clip;
use crate::spelling::option;

/// A decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    Point,
    Comma,
    /// Either may be meant.
    Open,
}

impl Mark {
    /// What a note says of it.
    pub(in crate::io) fn describe(self) -> &'static str {
        if self == Self::Comma { " with decimal commas" } else { "" }
    }

    /// The mark shown by the cells that can be read in only one way: `None` if there are no such
    /// cells, and `Open` if they disagree.
    pub(in crate::io) fn shown_by<'a>(cells: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let numeric = cells.into_iter().filter(|cell| !cell.starts_with(char::is_alphabetic));
        let marks = numeric.filter_map(|cell| {
            let digits = cell.trim_matches(|c: char| !c.is_ascii_digit());
            match readings(digits) {
                [Some(_), None] => Some(Self::Point),
                [None, Some(_)] => Some(Self::Comma),
                _ => None,
            }
        });
        marks.reduce(|a, b| if a == b { a } else { Self::Open })
    }
}

/// Reads the `what` of something as a finite number.
pub(in crate::io) fn parse(what: &str, text: &str, mark: Mark) -> Result<f64> {
    match (readings(text), mark) {
        ([Some(point), Some(comma)], Mark::Open) if point != comma => Err(Error::input(format!(
            "the {what} {text:?} could be {point} or {comma}; say which decimal mark is meant \
             with {} or {}",
            option!(decimal = "point"),
            option!(decimal = "comma")
        ))),
        ([_, Some(value)], Mark::Comma) | ([Some(value), _] | [_, Some(value)], _) => Ok(value),
        ([None, None], _) => Err(not_a_number(what, text)),
    }
}

pub(in crate::io) fn not_a_number(what: &str, text: &str) -> Error {
    uncomputed(what, text).unwrap_or_else(|| {
        Error::input(format!("the {what} is {:?}; it must be a finite number", clip(text)))
    })
}

/// An error if the cell holds a formula in place of its value.
pub(in crate::io) fn uncomputed(what: &str, text: &str) -> Option<Error> {
    text.starts_with('=').then(|| {
        Error::input(format!(
            "the {what} is the formula {:?}, whose value is not stored; open the file in a \
             spreadsheet and save it again",
            clip(text)
        ))
    })
}

/// The value with a decimal point, and with a decimal comma.
fn readings(text: &str) -> [Option<f64>; 2] {
    let text = text.trim();
    let (sign, digits) = match text.strip_prefix(['-', '\u{2212}', '\u{2013}']) {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    [('.', ','), (',', '.')].map(|(mark, other)| Some(sign * unsigned(digits, mark, other)?))
}

fn unsigned(text: &str, mark: char, other: char) -> Option<f64> {
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    if !text.starts_with(|c: char| c.is_ascii_digit() || c == mark) || fraction.contains(other) {
        return None;
    }
    let separates = |c: char| c == other || c.is_whitespace() || matches!(c, '\'' | '’');
    let value = if whole.contains(separates) {
        let groups: Vec<&str> = whole.split(separates).collect();
        are_thousands(&groups).then(|| format!("{}.{fraction}", groups.concat()))?.parse()
    } else if mark == '.' || whole.len() == text.len() {
        text.parse()
    } else {
        text.replacen(mark, ".", 1).parse()
    };
    value.ok().filter(|value: &f64| value.is_finite())
}

/// Whether digits are grouped in threes, or in the Indian way in twos before the last three.
fn are_thousands(groups: &[&str]) -> bool {
    let [first, middle @ .., last] = groups else { return false };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
        && last.len() == 3
        && groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_that_show_their_mark_need_no_context() {
        let cases = [
            ("1,5", 1.5),
            ("0,001", 0.001),
            ("1.234,5", 1234.5),
            ("1,234.5", 1234.5),
            ("1 234,5", 1234.5),
            ("1'234'567", 1_234_567.0),
            ("12,34,567", 1_234_567.0),
            ("\u{2212}2.5e3", -2500.0),
            (",5", 0.5),
        ];
        for (text, value) in cases {
            assert_eq!(parse("cost", text, Mark::Open), Ok(value), "{text}");
        }
    }

    #[test]
    fn an_ambiguous_number_follows_its_neighbours_or_is_refused() {
        assert_eq!(Mark::shown_by(["1,234", "2,5 km"]), Some(Mark::Comma));
        assert_eq!(Mark::shown_by(["1,234", "7"]), None);
        assert_eq!(Mark::shown_by(["1.5", "2,5"]), Some(Mark::Open));
        assert_eq!(parse("cost", "1,234", Mark::Comma), Ok(1.234));
        assert_eq!(parse("cost", "1,234", Mark::Point), Ok(1234.0));
        assert!(parse("cost", "1,234", Mark::Open).unwrap_err().message().contains("--decimal"));
    }

    #[test]
    fn other_text_is_no_number() {
        for text in ["", "NaN", "inf", "1e999", "--1", "1,2,3", "1.2.3", "1 2", "."] {
            assert!(parse("cost", text, Mark::Point).is_err(), "{text}");
        }
    }
}
