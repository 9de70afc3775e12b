//! The column of the routes' buffers, whose unit is found as a radius's is.

use super::cut_short;
use super::header::Header;
use super::radius::{unit_column, unit_in, unknown};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::options::ReadOptions;
use crate::io::quantity::number::Mark;
use crate::io::quantity::units::{Distance, Unit};
use crate::io::text::clip;

pub(in crate::io) struct BufferColumn {
    pub(in crate::io) column: usize,
    /// Where each buffer has its unit in a column of its own.
    pub(in crate::io) units: Option<usize>,
    mark: Mark,
    /// The unit in the column's name.
    unit: Option<Unit>,
}

impl BufferColumn {
    pub(in crate::io) fn new(layer: &Layer, column: usize, options: &ReadOptions) -> Result<Self> {
        let (unit, _) = unit_in("buffer", &layer.name_with_unit(column))?;
        let cells = |column| layer.features.iter().filter_map(move |feature| feature.text(column));
        let units = unit_column("buffer", &layer.columns, cells, column, unit.is_some())?;
        let has_unit = unit.is_some() || units.is_some();
        if !has_unit && cells(column).any(|text| !text.ends_with(char::is_alphabetic)) {
            cut_short::check(&layer.columns[column], "write the unit in its cells".into())?;
        }
        Ok(Self { column, units, mark: layer.mark_of(column, options.decimal), unit })
    }

    /// None for an empty cell.
    pub(in crate::io) fn of(&self, feature: &Feature) -> Result<Option<Distance>> {
        let Some((text, mark)) = feature.numeral(self.column, self.mark) else { return Ok(None) };
        let Some(cell) = self.units.and_then(|column| feature.text(column)) else {
            return Distance::parse(&text, mark, self.unit).map(Some);
        };
        let own = Unit::named(&cell).ok_or_else(|| unknown("buffer", &cell))?;
        let buffer = Distance::parse(&text, mark, self.unit.or(Some(own)))?;
        if buffer.0.unit != Some(own) {
            return Err(Error::input(format!(
                "the buffer is {buffer}, but its unit column says {:?}",
                clip(&cell)
            )));
        }
        Ok(Some(buffer))
    }

    /// A number without a unit is in the `bare` one.
    pub(in crate::io) fn describe(&self, names: &[String], bare: &str) -> String {
        let how = match (self.units, self.unit) {
            (Some(units), _) => format!(", in the unit of column {:?}", names[units]),
            (_, Some(unit)) => format!(" in {}", unit.symbol),
            _ => format!(", in {bare} unless a cell says otherwise"),
        };
        format!("column {:?}{how}{}", names[self.column], self.mark.describe())
    }

    /// Hints on a name that may mean something else.
    pub(in crate::io) fn hints(&self, names: &[String]) -> impl Iterator<Item = String> {
        let name = &names[self.column];
        let words = Header::new(name).words.concat();
        let width = (words.contains("width") && !words.contains("half")).then(|| {
            format!(
                "column {name:?} was read as the distance to each side; if it is the whole width, \
                 halve it"
            )
        });
        cut_short::hint(name).into_iter().chain(width)
    }
}
