//! Columns that may be pieces of an angle, although they are not named for its axis.

use super::angle::Side;
use super::axis::{Axis, Piece, holds_letters};
use super::coordinate::Coordinate;
use super::header::{Header, is_among};
use super::pair::Sheet;
use crate::error::{Error, Result};
use crate::spelling::option;

/// Columns of N and S, and of E and W, that are not named for their axis. Such letters may as well
/// be a direction of travel, so they count only if their name or their place speaks for them.
pub(super) fn find_hemispheres(
    both: &mut [Coordinate; 2],
    sheet: &Sheet,
    chose: bool,
) -> Result<()> {
    let is_named = |column: usize| sheet.piece_at(column, Piece::Hemisphere).is_some();
    // Sites may be called West and East.
    let is_label = |column: usize| {
        Header::new(&sheet.names[column])
            .words
            .iter()
            .any(|word| is_among("id name site label code", word))
    };
    let found = both.each_ref().map(|coordinate| {
        let is_side = |text: &str| Side::named(text, coordinate.axis.index).is_some();
        let holds_sides = |&column: &usize| {
            sheet.is_free(column)
                && holds_letters(sheet.rows, column)
                && match is_named(column) {
                    true => sheet.cells(column).any(|text| is_side(&text)),
                    false => !is_label(column) && sheet.cells(column).all(|text| is_side(&text)),
                }
        };
        let main = coordinate.axis.column;
        let last = coordinate.seconds.or(coordinate.minutes).unwrap_or(main);
        let is_next = |column: usize| column == last + 1 || column + 1 == main;
        let candidates = (0..sheet.names.len()).filter(holds_sides);
        candidates.map(|at| (is_named(at), is_next(at), at)).max()
    });
    let are_both = found.iter().all(Option::is_some);
    let are_next = found.iter().all(|found| found.is_some_and(|(_, next, _)| next));
    for (coordinate, found) in both.iter_mut().zip(found) {
        let Axis { column: main, index, degrees, .. } = coordinate.axis;
        // A UTM northing has a hemisphere too, which is not its sign.
        let wanted = coordinate.hemisphere.is_none() && (degrees || are_both);
        let Some((named, next, column)) = found.filter(|_| wanted) else { continue };
        let is_signed = || sheet.cells(main).any(|text| Side::shown_by(&text, index).is_some());
        let matters =
            || sheet.cells(column).any(|text| Side::named(&text, index) == Some(Side::Negative));
        if named || (are_next && degrees && !is_signed()) {
            coordinate.hemisphere = Some(column);
        } else if degrees
            && ((next && column > main) || are_both)
            && !chose
            && matters()
            && !is_signed()
        {
            return Err(Error::input(format!(
                "column {:?} may be the hemisphere of column {:?}; if so name it {}, and if not \
                 confirm the coordinates with {} and {}",
                sheet.names[column],
                sheet.names[main],
                ["ew", "ns"][index],
                option!(x_column),
                option!(y_column)
            )));
        }
    }
    Ok(())
}

/// Refuses to read angles without a column that looks like a piece of them.
pub(super) fn check_pieces(both: &[Coordinate; 2], sheet: &Sheet) -> Result<()> {
    let is_bare = |Coordinate { axis, hemisphere, .. }: &Coordinate| {
        axis.degrees
            && hemisphere.is_none()
            && sheet.cells(axis.column).all(|text| Side::shown_by(&text, axis.index).is_none())
    };
    let is_hemisphere = |&column: &usize| {
        let is_understood =
            |text: &str| [0, 1].iter().any(|&axis| Side::named(text, axis).is_some());
        sheet.piece_at(column, Piece::Hemisphere).is_some()
            && sheet.cells(column).next().is_some()
            && !sheet.cells(column).any(|text| is_understood(&text))
    };
    let hemisphere =
        (0..sheet.names.len()).find(is_hemisphere).filter(|_| both.iter().any(is_bare));
    let is_cut_short = |Coordinate { axis, minutes, .. }: &&Coordinate| {
        axis.says_degrees
            && minutes.is_none()
            && sheet.cells(axis.column).all(|text| text.parse::<i16>().is_ok())
    };
    let minutes = both.iter().filter(is_cut_short).find_map(|Coordinate { axis, .. }| {
        let is_next = |next: &&Axis| {
            (next.column, next.index, next.degrees) == (axis.column + 1, axis.index, true)
        };
        sheet
            .axes
            .iter()
            .find(is_next)
            .filter(|next| !next.says_degrees && next.piece != Piece::Hemisphere)
            .map(|next| next.column)
    });
    let Some(column) = hemisphere.or(minutes) else { return Ok(()) };
    Err(Error::input(format!(
        "column {:?} looks like a piece of the coordinates, but was not understood; use the names \
         lat_min, lat_sec and ns with N or S, and the like for longitude with E or W, or confirm the \
         coordinates with {} and {}",
        sheet.names[column],
        option!(x_column),
        option!(y_column)
    )))
}
