//! Tests that keep some features and remove the others.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::cost::split_currency;
use super::header::{Header, position};
use super::number::{self, Mark};
use super::units::Unit;
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};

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
    passing: &'static [Ordering],
    values: Vec<String>,
}

const EQUAL: &[Ordering] = &[Ordering::Equal];
const UNEQUAL: &[Ordering] = &[Ordering::Less, Ordering::Greater];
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

/// A filter, bound to a layer's column.
pub(in crate::io) struct Test<'a> {
    filter: &'a Filter,
    column: Option<usize>,
    mark: Mark,
    /// The unit in the column's name.
    unit: Option<Unit>,
    /// Each value as a number.
    numbers: Vec<Option<f64>>,
    /// Which values some cell was equal to.
    pub(in crate::io) met: Vec<bool>,
    /// Cells that could not be compared with a number.
    pub(in crate::io) wordy: usize,
}

impl Filter {
    /// Whether the layer has the column. A feature's own id counts as the column `id`.
    pub(in crate::io) fn applies_to(&self, layer: &Layer) -> bool {
        position(&layer.columns, &self.column).is_some()
            || (self.column.eq_ignore_ascii_case("id")
                && layer.features.iter().any(|f| f.id.is_some()))
    }

    /// The values that are tested for equality.
    pub(in crate::io) fn sought(&self) -> &[String] {
        if self.orders() { &[] } else { &self.values }
    }

    fn orders(&self) -> bool {
        self.passing != EQUAL && self.passing != UNEQUAL
    }

    pub(in crate::io) fn bind(&self, layer: &Layer, given: Option<Mark>) -> Test<'_> {
        let column = position(&layer.columns, &self.column);
        let unit = column.and_then(|column| Header::new(&layer.name_with_unit(column)).unit());
        // An airfield's code may be 1E2.
        let is_code =
            |value: &str| !self.orders() && value.contains('e') && value.parse::<f64>().is_ok();
        let number = |value: &String| {
            amount(value, given.unwrap_or(Mark::Point), unit).ok().filter(|_| !is_code(value))
        };
        Test {
            filter: self,
            column,
            mark: column.map_or(Mark::Point, |column| layer.mark_of(column, given)),
            unit,
            numbers: self.values.iter().map(number).collect(),
            met: vec![false; self.values.len()],
            wordy: 0,
        }
    }
}

impl Test<'_> {
    pub(in crate::io) fn passes(&mut self, feature: &Feature) -> Result<bool> {
        let Filter { passing, values, column: name, .. } = self.filter;
        let cell = match self.column {
            Some(column) => feature.numeral(column, self.mark),
            None => feature
                .id
                .as_deref()
                .filter(|_| name.eq_ignore_ascii_case("id"))
                .map(|id| (id.into(), Mark::Point)),
        };
        let Some((text, mark)) = cell else { return Ok(*passing == UNEQUAL) };
        if let Some(error) = number::uncomputed(name, &text) {
            return Err(error);
        }
        let mut passes = false;
        for (at, (value, number)) in values.iter().zip(&self.numbers).enumerate() {
            let order = match number.map(|number| (amount(&text, mark, self.unit), number)) {
                Some((Ok(own), number)) => compare(own, number),
                Some((Err(error), _)) if amount(&text, Mark::Point, self.unit).is_ok() => {
                    return Err(error);
                }
                Some(_) if self.filter.orders() => {
                    self.wordy += 1;
                    return Ok(false);
                }
                _ => text.to_lowercase().cmp(value),
            };
            self.met[at] |= order.is_eq();
            passes |= passing.contains(&order);
        }
        Ok(passes)
    }
}

/// Converting a unit rounds, and must not part 1000 ft from 304.8 m.
fn compare(a: f64, b: f64) -> Ordering {
    let rounding = if a.fract() == 0.0 && b.fract() == 0.0 { 0.0 } else { 4.0 * f64::EPSILON };
    if (a - b).abs() <= rounding * a.abs() { Ordering::Equal } else { a.total_cmp(&b) }
}

/// A number, a cost or a length. A length is in the column's unit, or else in metres.
fn amount(text: &str, mark: Mark, column: Option<Unit>) -> Result<f64> {
    let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    match Unit::named(&text[digits.len()..]) {
        Some(unit) => Ok(number::parse("length", digits, mark)? * unit.metres
            / column.map_or(1.0, |unit| unit.metres)),
        None => number::parse("number", &split_currency(text).0, mark),
    }
}
