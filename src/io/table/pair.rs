//! The columns of one point, whose angles may be split into degrees, minutes, seconds and a
//! hemisphere.

use super::axis::{Axis, Piece};
use super::coordinate::Coordinate;
use super::pieces::{check_pieces, find_hemispheres};
use super::rows::Row;
use crate::error::Result;
use crate::io::layer::Point;
use crate::io::quantity::number::{self, Mark};

/// Longitude or easting, then latitude or northing.
#[derive(Clone)]
pub(super) struct Pair(pub(super) [Coordinate; 2]);

/// A table's columns and rows, and the columns that are named for an axis.
pub(super) struct Sheet<'a> {
    pub(super) names: &'a [String],
    pub(super) rows: &'a [Row],
    pub(super) axes: Vec<Axis>,
}

impl Sheet<'_> {
    pub(super) fn is_free(&self, column: usize) -> bool {
        column < self.names.len() && self.axes.iter().all(|axis| axis.column != column)
    }

    pub(super) fn piece_at(&self, column: usize, piece: Piece) -> Option<usize> {
        (self.is_free(column) && Piece::named(&self.names[column]) == Some(piece)).then_some(column)
    }

    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = std::borrow::Cow<'_, str>> {
        self.rows.iter().filter_map(move |row| row.text(column))
    }

    /// The column that is named for the same point and axis, and holds this piece.
    pub(super) fn piece_of(&self, main: &Axis, piece: Piece) -> Option<usize> {
        let fits = |axis: &&Axis| {
            (axis.piece, axis.index, &axis.qualifier) == (piece, main.index, &main.qualifier)
        };
        self.axes.iter().find(fits).filter(|_| main.degrees).map(|axis| axis.column)
    }
}

impl Pair {
    /// Finds the other pieces of the coordinates in these columns. If the user `chose` them, a
    /// column that only might be their hemisphere is left alone.
    pub(super) fn new(mains: [Axis; 2], sheet: &Sheet, chose: bool) -> Result<Self> {
        // A lone column "minutes" is more likely a time.
        let bare = mains.each_ref().map(|main| sheet.piece_at(main.column + 1, Piece::Minutes));
        let are_bare = bare.iter().all(Option::is_some);
        let mut both = mains.map(|axis| {
            let named = |piece| sheet.piece_of(&axis, piece);
            // Of `lat` and `lat_deg`, only the second goes on in `lat_min`.
            let is_whole = !axis.says_degrees
                && sheet.axes.iter().any(|other| {
                    other.says_degrees
                        && (other.index, &other.qualifier) == (axis.index, &axis.qualifier)
                });
            let minutes = named(Piece::Minutes).filter(|_| !is_whole);
            let minutes = minutes.or(are_bare.then_some(axis.column + 1));
            let seconds = minutes.and_then(|minutes| {
                named(Piece::Seconds).or_else(|| sheet.piece_at(minutes + 1, Piece::Seconds))
            });
            Coordinate { minutes, seconds, hemisphere: named(Piece::Hemisphere), axis }
        });
        find_hemispheres(&mut both, sheet, chose)?;
        if !chose {
            check_pieces(&both, sheet)?;
        }
        both.iter().try_for_each(|coordinate| coordinate.check_name(sheet))?;
        Ok(Self(both))
    }

    pub(super) fn is_degrees(&self) -> bool {
        self.0.iter().all(|coordinate| coordinate.axis.degrees)
    }

    pub(super) fn main_columns(&self) -> [usize; 2] {
        self.0.each_ref().map(|coordinate| coordinate.axis.column)
    }

    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        let all = |c: &Coordinate| [Some(c.axis.column), c.minutes, c.seconds, c.hemisphere];
        self.0.iter().flat_map(all).flatten()
    }

    /// What may have been misread.
    pub(super) fn warnings(&self, sheet: &Sheet) -> Vec<String> {
        let mut warnings = Vec::new();
        for Coordinate { axis, .. } in &self.0 {
            let name = &sheet.names[axis.column];
            if !axis.spare.is_empty() {
                let taken = if axis.degrees { "degrees" } else { "coordinates" };
                let spare = axis.spare.join(" ");
                warnings.push(format!(
                    "column {name:?} was read as plain {taken}, without regard to {spare:?}"
                ));
            }
            if axis.negative && sheet.cells(axis.column).any(|text| text.starts_with('-')) {
                let side = ["west", "south"][axis.index];
                warnings
                    .push(format!("the negative numbers in column {name:?} were read as {side}"));
            }
        }
        let goes_on = |coordinate: &Coordinate| {
            let column = coordinate.axis.column;
            let next = coordinate.axis.column + 1;
            let is_sixtieth = |text: &str| {
                number::parse("", text, Mark::Point).is_ok_and(|x| (0.0..60.0).contains(&x))
            };
            coordinate.minutes.is_none()
                && sheet.is_free(next)
                && sheet.cells(column).all(|text| text.parse::<i16>().is_ok())
                && sheet.cells(next).next().is_some()
                && sheet.cells(next).all(|text| is_sixtieth(&text))
        };
        if self.is_degrees() && self.0.iter().all(goes_on) {
            warnings.push(
                "the coordinates are whole degrees; if the next columns are their minutes, name them \
                 lat_min and lon_min"
                    .into(),
            );
        }
        warnings
    }

    pub(super) fn read(&self, row: &Row, marks: [Mark; 2], names: &[String]) -> Result<Point> {
        let read = |index: usize| self.0[index].read(row, self.is_degrees(), marks[index], names);
        Ok([read(0)?, read(1)?])
    }
}
