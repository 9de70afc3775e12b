//! The `+key=value` words of a PROJ string, read by taking them away.

use super::super::{is_among, unknown, unsupported};
use crate::error::{Error, Result};
use crate::io::text::clip;

/// Keys about heights, about how longitudes are written, or about PROJ's own workings.
const WITHOUT_EFFECT: &str =
    "no_defs wktext title vunits vto_meter geoidgrids geoid_crs over lon_wrap approx algo";

/// Keys in lower case, but for the radii `R_…`, whose case matters. A flag's value is empty.
pub(super) struct Words<'a>(Vec<(String, &'a str)>);

impl<'a> Words<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let words = text.split_whitespace().map(|word| {
            let word = word.strip_prefix('+').unwrap_or(word);
            let (key, value) = word.split_once('=').unwrap_or((word, ""));
            (if key.starts_with("R_") { key.into() } else { key.to_lowercase() }, value)
        });
        let has_effect = |(key, value): &(String, &str)| {
            !is_among(key, WITHOUT_EFFECT) && (key.as_str(), *value) != ("type", "crs")
        };
        Self(words.filter(has_effect).collect())
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.0.iter().any(|word| word.0 == key)
    }

    /// Takes a key's value, and its exact repeats.
    pub(super) fn take(&mut self, key: &str) -> Option<&'a str> {
        let value = self.0.iter().find(|word| word.0 == key)?.1;
        self.0.retain(|word| word.0 != key || word.1 != value);
        Some(value)
    }

    pub(super) fn flag(&mut self, key: &str) -> bool {
        let before = self.0.len();
        self.0.retain(|word| word.0 != key || !word.1.is_empty());
        self.0.len() < before
    }

    pub(super) fn number(&mut self, key: &str) -> Result<Option<f64>> {
        self.parsed(key, number)
    }

    pub(super) fn parsed<T>(
        &mut self,
        key: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let unread = |value: &str| unknown("value", &format!("+{key}={value}"));
        self.take(key).map(|value| parse(value).ok_or_else(|| unread(value))).transpose()
    }

    pub(super) fn finish(&self) -> Result<()> {
        match self.0.first() {
            None => Ok(()),
            Some((key, "")) => Err(unsupported(format_args!("+{} here", clip(key)))),
            Some((key, value)) => Err(Error::input(format!(
                "+{}={} is unknown, repeated or out of place",
                clip(key),
                clip(value)
            ))),
        }
    }
}

pub(super) fn named<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Degrees, from a number or from a text such as `46d57'8.66"N`.
pub(super) fn angle(text: &str) -> Option<f64> {
    let (mut rest, sign) = match (text.strip_suffix(['W', 'w', 'S', 's']), text.strip_prefix('-')) {
        (Some(rest), None) | (None, Some(rest)) => (rest, -1.0),
        (None, None) => (text.strip_suffix(['E', 'e', 'N', 'n']).unwrap_or(text), 1.0),
        (Some(_), Some(_)) => return None,
    };
    let mut degrees = 0.0;
    for (marks, parts) in [(&['d', 'D', '°'][..], 1.0), (&['\''], 60.0), (&['"'], 3600.0)] {
        let (digits, after) = rest.split_once(marks).unwrap_or((rest, ""));
        degrees += number(digits).filter(|&value| value >= 0.0)? / parts;
        rest = after;
        if rest.is_empty() {
            return Some(sign * degrees);
        }
    }
    None
}
