//! One coordinate, read from its cell or from those of its degrees, minutes, seconds and hemisphere.

use super::angle::{self, Side};
use super::axis::Axis;
use super::pair::Sheet;
use super::rows::Row;
use crate::error::{Error, Result};
use crate::io::quantity::number::{self, Mark};
use crate::io::text::clip;

#[derive(Clone)]
pub(super) struct Coordinate {
    pub(super) axis: Axis,
    pub(super) minutes: Option<usize>,
    pub(super) seconds: Option<usize>,
    pub(super) hemisphere: Option<usize>,
}

impl Coordinate {
    /// Refuses a column whose name gives its numbers a meaning that they may or may not have.
    pub(super) fn check_name(&self, sheet: &Sheet) -> Result<()> {
        let Axis { column, index, negative, degrees, .. } = self.axis;
        let name = &sheet.names[column];
        let numbers =
            || sheet.cells(column).filter_map(|text| text.replace(',', ".").parse::<f64>().ok());
        let lower = name.to_lowercase();
        let is_packed = ["dms", "ddmm", "mmss", "dd.mm"].iter().any(|form| lower.contains(form));
        let is_gon =
            self.axis.spare.iter().any(|word| matches!(word.as_str(), "gon" | "grads" | "grades"));
        let is_unclear = |x: f64| x.fract() != 0.0 && x.abs() < 360.0;
        let cause = if negative && numbers().any(|x| x < 0.0) && numbers().any(|x| x > 0.0) {
            format!("says {}, but its numbers have both signs", ["west", "south"][index])
        } else if degrees && (is_gon || (is_packed && numbers().any(is_unclear))) {
            "does not hold decimal degrees, by its name".into()
        } else {
            return Ok(());
        };
        Err(Error::input(format!(
            "column {name:?} {cause}; write decimal degrees under the name {}, negative to the {}",
            ["lon", "lat"][index],
            ["west", "south"][index]
        )))
    }

    pub(super) fn read(
        &self,
        row: &Row,
        degrees: bool,
        mark: Mark,
        names: &[String],
    ) -> Result<f64> {
        let Axis { column, index, .. } = self.axis;
        let what = if degrees { ["longitude", "latitude"][index] } else { "coordinate" };
        let empty = |what: &str, column: usize| {
            Error::input(format!("the {what} in column {:?} is empty", names[column]))
        };
        let (mut text, mark) = row.numeral(column, mark).ok_or_else(|| empty(what, column))?;
        if self.axis.radians {
            let sign = if self.axis.negative { -1.0 } else { 1.0 };
            return Ok(sign * angle::parse(what, &text, index)?.to_degrees());
        }
        if let Some(minutes) = self.minutes {
            // A piece may be left out only after one that has a fraction.
            for (piece, column) in [("minutes", Some(minutes)), ("seconds", self.seconds)] {
                match column.map(|column| (column, row.text(column))) {
                    Some((_, Some(cell))) => text = format!("{text} {cell}").into(),
                    Some((column, None)) if !text.contains(['.', ',']) => {
                        return Err(empty(&format!("number of {piece}"), column));
                    }
                    _ => {}
                }
            }
        }
        let shown = || Side::shown_by(&text, index);
        let side = match self.hemisphere.map(|column| (column, row.text(column))) {
            None => self.axis.negative.then_some(Side::Negative).filter(|_| shown().is_none()),
            Some((_, None)) if shown().is_some() => None,
            Some((column, None)) => return Err(empty("hemisphere", column)),
            Some((_, Some(cell))) => side_to_add(&cell, shown(), index).ok_or_else(|| {
                Error::input(format!(
                    "the hemisphere {:?} does not go with the {what} {:?}",
                    clip(&cell),
                    clip(&text)
                ))
            })?,
        };
        match side {
            Some(side) => angle::parse(what, &format!("{text} {}", side.letter(index)), index),
            None if degrees || self.minutes.is_some() => angle::parse(what, &text, index),
            None => number::parse(what, &text, mark).or_else(|error| {
                let is_angle = text.contains(|c: char| c.is_alphabetic() || c == '°');
                angle::parse(what, &text, index).ok().filter(|_| is_angle).ok_or(error)
            }),
        }
    }
}

/// The side in a hemisphere's cell, or no side if the angle shows the same one. `None` if they clash.
fn side_to_add(cell: &str, shown: Option<Side>, axis: usize) -> Option<Option<Side>> {
    let side = match cell {
        "+" => Side::Positive,
        "-" => Side::Negative,
        word => Side::named(word, axis)?,
    };
    match shown {
        None => Some(Some(side)),
        Some(shown) => (shown == side).then_some(None),
    }
}
