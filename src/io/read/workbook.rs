//! Spreadsheets in xlsx. Each sheet with a header of coordinate columns is a layer.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, Xlsx, XlsxError};
use serde_json::Value;

use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::guard::damaged;
use crate::io::layer::{Layer, Stated, text_of};
use crate::io::limits::{UNPACKED_BYTES, check_bytes};
use crate::io::source::Source;
use crate::io::table::rows::{Row, fill, find_header, no_header};

/// The columns that a sheet can have.
const COLUMNS: usize = 16_384;

pub(super) fn workbook(source: &Source, options: &ReadOptions) -> Result<Vec<Layer>> {
    let mut book = Xlsx::new(Cursor::new(&*source.bytes)).map_err(unreadable)?;
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<String> = sheets.map(|sheet| sheet.name.clone()).collect();
    let (mut layers, mut first_row, mut bytes) = (Vec::new(), None, 0);
    for name in names {
        let rows = rows(&mut book, &name, &mut bytes)?;
        let Some(header) = find_header(&rows, options) else {
            let cells = |row: &Row| {
                row.cells.iter().filter_map(|cell| text_of(&cell.1)).collect::<Vec<_>>().join(", ")
            };
            first_row = first_row.or(rows.first().map(cells));
            continue;
        };
        let mut layer = Layer::new("row", Stated::Nothing);
        layer.fault = fill(&mut layer, rows, header, options).err();
        layer.name = Some(name);
        layers.push(layer);
    }
    if layers.is_empty() { Err(no_header(&first_row.unwrap_or_default())) } else { Ok(layers) }
}

fn unreadable(error: XlsxError) -> Error {
    damaged("workbook", error)
}

/// Reads cell by cell, for a rectangle around two far-off cells would fill the memory. So could one
/// long text that many cells share, which is why `bytes` counts them all.
fn rows(book: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, bytes: &mut u64) -> Result<Vec<Row>> {
    let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let mut rows: Vec<Row> = Vec::new();
    while let Some(cell) = reader.next_cell().map_err(unreadable)? {
        let (row, column) = cell.get_position();
        let (number, column, value) = (row as usize + 1, column as usize, json(cell.get_value()));
        let Some(text) = text_of(&value) else { continue };
        *bytes += text.len() as u64;
        check_bytes("the text of the workbook's cells", *bytes, UNPACKED_BYTES)?;
        let last = rows.last().and_then(|row| Some((row.number, row.cells.last()?.0)));
        if column >= COLUMNS || last >= Some((number, column)) {
            return Err(damaged(
                "workbook",
                format_args!("a cell of row {number} is out of place"),
            ));
        }
        match rows.last_mut() {
            Some(row) if row.number == number => row.cells.push((column, value)),
            _ => rows.push(Row { number, cells: vec![(column, value)], ..Row::default() }),
        }
    }
    Ok(rows)
}

fn json(cell: &DataRef) -> Value {
    match cell {
        DataRef::Int(number) => (*number).into(),
        DataRef::Float(number) if *number == f64::from(*number as i32) => (*number as i32).into(),
        DataRef::Float(number) => (*number).into(),
        DataRef::Bool(truth) => (*truth).into(),
        DataRef::SharedString(text) => text.trim().into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.trim().into()
        }
        // As text, a radius that the spreadsheet took for a date is refused and not misread.
        DataRef::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}").into()
        }
        DataRef::Error(error) => error.to_string().into(),
        DataRef::Empty => Value::Null,
    }
}
