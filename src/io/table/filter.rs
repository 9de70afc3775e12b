//! Whether a feature passes a filter.

use std::cmp::Ordering;

use super::cost::split_currency;
use super::header::{Header, position};
use crate::error::Result;
use crate::io::layer::{Feature, Layer};
use crate::io::options::filter::{Filter, UNEQUAL};
use crate::io::quantity::number::{self, Mark};
use crate::io::quantity::units::Unit;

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
    /// Whether the layer has the column, and the feature nothing in it.
    pub(in crate::io) fn is_blank(&self, feature: &Feature) -> bool {
        self.column.is_some_and(|column| feature.text(column).is_none())
    }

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
