//! Spreadsheets. Each sheet with a header of coordinate columns is a layer.

pub(super) mod ods;
pub(super) mod xls;
pub(super) mod xlsx;

use std::io::{Read, Seek};
use std::ops::Range;

use calamine::{Data, Reader, SheetType, SheetVisible};
use serde_json::Value;

use crate::error::{Error, ErrorKind, Result};
use crate::io::guard::damaged;
use crate::io::layer::{HIDDEN, Layer, Stated, text_of};
use crate::io::limits::{SHEET_CELLS, UNPACKED_BYTES, check_bytes};
use crate::io::memory_estimate;
use crate::io::options::ReadOptions;
use crate::io::table::rows::{Row, fill, find_header, no_header};
use crate::io::text::list;

/// The columns that a sheet can have.
const COLUMNS: usize = 16_384;
/// The memory that a cell takes on its way to a layer, and that a place in a whole sheet takes.
const CELL_BYTES: u64 = 500;
const PLACE_BYTES: u64 = 120;

/// What a format's reader finds in a sheet. Rows and columns count from 0.
#[derive(Default)]
struct Sheet {
    /// Of two for one place, the later counts.
    cells: Vec<(usize, usize, Value)>,
    /// In order.
    hidden_rows: Vec<Range<usize>>,
    /// One long text that many cells share could fill the memory, so all are counted.
    bytes: u64,
}

impl Sheet {
    fn add(&mut self, (row, column): (u32, u32), value: Value) -> Result<()> {
        let Some(text) = text_of(&value) else { return Ok(()) };
        self.bytes += text.len() as u64;
        check_bytes("the text of the workbook's cells", self.bytes, UNPACKED_BYTES)?;
        if column as usize >= COLUMNS {
            return Err(unreadable(format_args!(
                "a cell of row {} is out of place",
                u64::from(row) + 1
            )));
        }
        // Whenever the cells or their text have doubled, there must be room for as much again.
        let cells = self.cells.len();
        let before = self.bytes - text.len() as u64;
        if cells.is_power_of_two() || before.leading_zeros() != self.bytes.leading_zeros() {
            memory_estimate::for_bytes(CELL_BYTES * cells as u64 + self.bytes)?;
        }
        self.cells.push((row as usize, column as usize, value));
        Ok(())
    }

    /// Keeps a formula in place of the value that was not stored, for whatever uses it to refuse.
    fn add_uncomputed(&mut self, place: (u32, u32), formula: &str) -> Result<()> {
        self.add(
            place,
            format!("={}", formula.trim_start_matches("of:").trim_start_matches('=')).into(),
        )
    }

    /// Adds a sheet that its reader holds whole. Which formulas `lack` a value is the format's to say.
    fn add_whole<R: Read + Seek, B: Reader<R>>(
        &mut self,
        book: &mut B,
        name: &str,
        lack: impl Fn(&Data, bool) -> bool,
    ) -> Result<()> {
        let failed = |error: B::Error| unreadable(format_args!("{error:?}"));
        let values = book.worksheet_range(name).map_err(failed)?;
        let formulas = book.worksheet_formula(name).map_err(failed)?;
        let value = |place| values.get_value(place).unwrap_or(&Data::Empty);
        placed(&values).try_for_each(|(place, cell)| self.add(place, json(cell)))?;
        let are_blank = placed(&formulas).all(|(place, _)| text_of(&json(value(place))).is_none());
        let mut lacking = placed(&formulas).filter(|&(place, _)| lack(value(place), are_blank));
        lacking.try_for_each(|(place, formula)| self.add_uncomputed(place, formula))
    }

    fn into_rows(mut self) -> Vec<Row> {
        self.cells.reverse();
        self.cells.sort_by_key(|cell| (cell.0, cell.1));
        self.cells.dedup_by_key(|cell| (cell.0, cell.1));
        let mut rows: Vec<Row> = Vec::new();
        for (row, column, value) in self.cells {
            match rows.last_mut() {
                Some(last) if last.number == row + 1 => last.cells.push((column, value)),
                _ => {
                    let next = self.hidden_rows.partition_point(|hidden| hidden.end <= row);
                    let hidden =
                        self.hidden_rows.get(next).is_some_and(|hidden| hidden.contains(&row));
                    rows.push(Row {
                        number: row + 1,
                        cells: vec![(column, value)],
                        warning: hidden.then(|| HIDDEN.into()),
                        ..Row::default()
                    });
                }
            }
        }
        rows
    }
}

fn placed<T: calamine::CellType>(
    range: &calamine::Range<T>,
) -> impl Iterator<Item = ((u32, u32), &T)> {
    let (top, left) = range.start().unwrap_or_default();
    range
        .used_cells()
        .map(move |(row, column, cell)| ((top + row as u32, left + column as u32), cell))
}

/// The layers of a workbook whose sheets `read` reads, given their position and name.
fn layers<R: Read + Seek, B: Reader<R>>(
    mut book: B,
    options: &ReadOptions,
    mut read: impl FnMut(&mut B, usize, &str, &mut Sheet) -> Result<()>,
) -> Result<Vec<Layer>> {
    let mut layers = Vec::new();
    let mut skipped = Vec::new();
    let mut first_row = None;
    let mut bytes = 0;
    let sheets = book.sheets_metadata().to_vec().into_iter().enumerate();
    for (index, about) in sheets.filter(|sheet| sheet.1.typ == SheetType::WorkSheet) {
        let mut sheet = Sheet { bytes, ..Sheet::default() };
        read(&mut book, index, &about.name, &mut sheet)?;
        bytes = sheet.bytes;
        let rows = sheet.into_rows();
        let Some(header) = find_header(&rows, options) else {
            let cells = |row: &Row| {
                row.cells.iter().filter_map(|cell| text_of(&cell.1)).collect::<Vec<_>>().join(", ")
            };
            first_row = first_row.or(rows.first().map(cells));
            skipped.extend(rows.first().map(|_| about.name));
            continue;
        };
        let mut layer = Layer::new("row", Stated::Nothing);
        layer.fault = fill(&mut layer, rows, header, options).err();
        layer.name = Some(about.name);
        if about.visible != SheetVisible::Visible {
            layer
                .hints
                .push("the sheet is hidden in the workbook, and was read all the same".into());
        }
        layers.push(layer);
    }
    for layer in layers.iter_mut().filter(|_| !skipped.is_empty()) {
        layer
            .notes
            .push(format!("skipped the sheets without coordinate columns: {}", list(&skipped)));
    }
    if layers.is_empty() { Err(no_header(&first_row.unwrap_or_default())) } else { Ok(layers) }
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    damaged("workbook", error)
}

/// Refuses sheets that would fill the memory, where the rectangle around the cells is held whole.
fn check_area(cells: usize) -> Result<()> {
    if cells <= SHEET_CELLS {
        return Ok(());
    }
    let cause = format!(
        "the sheets span more than the limit of {SHEET_CELLS} cells; save the table as .xlsx or .csv"
    );
    Err(Error::new(ErrorKind::Limit, cause))
}

fn json(cell: &Data) -> Value {
    match cell {
        Data::Int(number) => (*number).into(),
        Data::Float(number) if *number == f64::from(*number as i32) => (*number as i32).into(),
        Data::Float(number) => (*number).into(),
        Data::Bool(truth) => (*truth).into(),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            text.trim().into()
        }
        // As text, a radius that the spreadsheet took for a date is refused and not misread.
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}").into()
        }
        Data::Error(error) => error.to_string().into(),
        Data::Empty => Value::Null,
    }
}
