//! CSV and its kin.

use std::cmp::Reverse;

use super::Input;
use crate::error::{Error, Result};
use crate::io::layer::{Layer, Stated};
use crate::io::options::ReadOptions;
use crate::io::quantity::number::Mark;
use crate::io::source::definition_in;
use crate::io::table::rows::{PREAMBLE, Row, fill, find_header, no_header};
use crate::io::text::trim;

/// Where several give as many columns, the earlier wins: WKT has commas, but no tabs.
const DELIMITERS: [u8; 4] = *b"\t;,|";

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let Input { source, text, options } = *input;
    let (header, delimiter) = dialect(text, options)
        .ok_or_else(|| no_header(text.trim_start().lines().next().unwrap_or_default()))?;
    let mut layer = Layer::new("line", Stated::Nothing);
    // Semicolons separate the cells where commas are decimal marks, but not only there.
    layer.mark = (delimiter == b';').then_some(Mark::Open);
    fill(&mut layer, checked_rows(text, delimiter, header)?, header, options)?;
    if let (Stated::Wkt | Stated::Axes, Some(definition)) =
        (&layer.stated, definition_in(source.beside("prj")?)?)
    {
        layer.stated = Stated::Crs(definition);
    }
    Ok(vec![layer])
}

/// The index of the header among the rows, and the delimiter that splits it into the most columns.
pub(super) fn dialect(text: &str, options: &ReadOptions) -> Option<(usize, u8)> {
    let header_with = |delimiter: u8| {
        let start: Vec<Row> = rows(text, delimiter).take(PREAMBLE).map(|(row, _)| row).collect();
        find_header(&start, options).map(|at| (Reverse(start[at].cells.len()), at, delimiter))
    };
    let in_text = DELIMITERS.into_iter().filter(|&delimiter| text.contains(char::from(delimiter)));
    let best = in_text.filter_map(header_with).min_by_key(|found| found.0);
    // A table of one column is split at tabs, of which it has none.
    let best = best
        .filter(|found| found.0.0 > 1)
        .or_else(|| header_with(b'\t'))
        .or(best)
        .or_else(|| header_with(b' '));
    best.map(|(_, header, delimiter)| (header, delimiter))
}

/// How a row was written.
pub(super) struct Raw<'a> {
    text: &'a str,
    fields: usize,
}

/// All rows. One below the header whose cells have slipped out of their columns has that fault.
fn checked_rows(text: &str, delimiter: u8, header: usize) -> Result<Vec<Row>> {
    let mut all = Vec::new();
    let mut width = 0;
    for (index, (mut row, raw)) in rows(text, delimiter).enumerate() {
        let used = row.cells.last().map_or(0, |cell| cell.0 + 1);
        if index == header {
            width = raw.fields;
        } else if index > header {
            raw.check_quotes(&row)?;
            if used > width && !raw.text.trim_start().starts_with('#') {
                row.refuse(Error::input(format!(
                    "it has {used} cells, but the header has {width}; a cell that holds {:?} must be in \
                     quotation marks",
                    char::from(delimiter)
                )));
                row.slipped = true;
            }
        }
        all.push(row);
    }
    Ok(all)
}

impl Raw<'_> {
    /// Refuses a row that has swallowed the lines after it.
    pub(super) fn check_quotes(&self, row: &Row) -> Result<()> {
        if self.text.trim().contains(['\n', '\r']) && self.text.matches('"').count() % 2 == 1 {
            let error = Error::input("a quotation mark is opened and never closed");
            return Err(error.at(format_args!("line {}", row.number)));
        }
        Ok(())
    }
}

/// The rows that have content.
pub(super) fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = (Row, Raw<'_>)> {
    let mut builder = csv::ReaderBuilder::new();
    let mut reader =
        builder.delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let mut start = 0;
    let mut line = 1;
    let ending = if text.contains('\n') { b'\n' } else { b'\r' };
    let breaks = move |text: &str| text.bytes().filter(|&byte| byte == ending).count();
    let records = std::iter::from_fn(move || {
        // Reading text from memory, with any number of fields a record, cannot fail.
        reader.read_record(&mut record).ok().filter(|&more| more)?;
        let end = reader.position().byte() as usize;
        let raw = text.get(start..end).unwrap_or_default();
        let number = line + breaks(&raw[..raw.len() - raw.trim_start_matches(['\r', '\n']).len()]);
        start = end;
        line += breaks(raw);
        // Spaces line columns up, so there a run of them is one delimiter.
        let fields = record.iter().filter(|field| delimiter != b' ' || !field.is_empty());
        let cells = fields.map(tidy).enumerate().filter(|cell| !cell.1.is_empty());
        let cells = cells.map(|(column, text)| (column, text.into())).collect();
        Some((Row { number, cells, ..Row::default() }, Raw { text: raw, fields: record.len() }))
    });
    records.filter(|(row, _)| !row.cells.is_empty())
}

/// Drops what cannot be seen around a cell, and quotation marks that a space hid from the parser.
fn tidy(field: &str) -> &str {
    let trimmed = trim(field);
    let quoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    quoted.filter(|_| field.starts_with(' ')).map_or(trimmed, str::trim)
}
