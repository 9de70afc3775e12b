//! Tests that keep some features and remove the others.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// A test of one attribute: `COLUMN OP VALUE`, with `=`, `!=`, `<`, `<=`, `>`, `>=`, or `in` and a
/// list with commas. Case is ignored, numbers and lengths compare as such, and an empty cell passes
/// only `!=`.
///
/// ```
/// use routecover::io::ReadOptions;
///
/// let options = ReadOptions::default()
///     .sites_where("type in small_airport, medium_airport".parse()?)
///     .sites_where("runway_ft >= 600 m".parse()?);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Filter {
    text: String,
    pub(in crate::io) column: String,
    /// How a cell may compare with a value.
    pub(in crate::io) passing: &'static [Ordering],
    pub(in crate::io) values: Vec<String>,
}

const EQUAL: &[Ordering] = &[Ordering::Equal];
pub(in crate::io) const UNEQUAL: &[Ordering] = &[Ordering::Less, Ordering::Greater];
/// Where two start at the same place, the first wins.
const OPERATORS: [(&str, &[Ordering]); 8] = [
    ("!=", UNEQUAL),
    ("<>", UNEQUAL),
    ("<=", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("==", EQUAL),
    ("=", EQUAL),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
];

impl Filter {
    /// The values that are tested for equality.
    pub(in crate::io) fn sought(&self) -> &[String] {
        if self.orders() { &[] } else { &self.values }
    }

    pub(in crate::io) fn orders(&self) -> bool {
        self.passing != EQUAL && self.passing != UNEQUAL
    }
}

impl FromStr for Filter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found =
            OPERATORS.iter().filter_map(|&(sign, passing)| Some((text.find(sign)?, sign, passing)));
        let listed = || Some((text.to_ascii_lowercase().find(" in ")?, " in ", EQUAL));
        let parsed =
            found.min_by_key(|found| found.0).or_else(listed).and_then(|(at, sign, passing)| {
                let column = unquoted(&text[..at]);
                let rest = text[at + sign.len()..].trim();
                let values = if sign == " in " { items(rest) } else { vec![rest] };
                let is_whole =
                    !column.is_empty() && !rest.is_empty() && !rest.starts_with(['<', '>', '=']);
                let values =
                    values.into_iter().map(|value| unquoted(value).to_lowercase()).collect();
                is_whole.then(|| Self {
                    text: text.trim().into(),
                    column: column.into(),
                    passing,
                    values,
                })
            });
        parsed.ok_or_else(|| {
            Error::input(format!(
                "{text:?} is not a test; write a column, one of =, !=, <, <=, >, >= and in, and a \
                 value, as in \"type != closed\""
            ))
        })
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

fn unquoted(text: &str) -> &str {
    let text = text.trim();
    ['"', '\'']
        .into_iter()
        .find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
        .unwrap_or(text)
}

/// A list's items. It may stand in brackets, and an item with a comma in double quotes.
fn items(list: &str) -> Vec<&str> {
    let list = list.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(list);
    let mut quoted = false;
    let items = list.split(|c: char| {
        quoted ^= c == '"';
        c == ',' && !quoted
    });
    items.collect()
}
