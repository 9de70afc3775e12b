//! OpenDocument's `.ods`.

use std::io::Cursor;
use std::mem::take;
use std::ops::Range;

use calamine::{Data, Ods, Reader};

use super::{PLACE_BYTES, check_area, layers, unreadable};
use crate::error::Result;
use crate::io::layer::Layer;
use crate::io::limits::{UNPACKED_BYTES, check_bytes};
use crate::io::memory_estimate;
use crate::io::read::Input;
use crate::io::read::archive::Archive;
use crate::io::read::xml::{Element, walk};

pub(in crate::io::read) fn read(archive: &mut Archive, input: &Input) -> Result<Vec<Layer>> {
    let mut hidden = survey(&archive.text("content.xml")?.unwrap_or_default())?;
    let book = Ods::new(Cursor::new(&*input.source.bytes)).map_err(unreadable)?;
    layers(book, input.options, |book, index, name, sheet| {
        sheet.hidden_rows = hidden.get_mut(index).map(take).unwrap_or_default();
        sheet.add_whole(book, name, |value, _| *value == Data::Empty)
    })
}

/// The hidden rows of each sheet. A cell or a row can stand for a million like it, so their size is
/// checked here, before they are repeated.
fn survey(content: &str) -> Result<Vec<Vec<Range<usize>>>> {
    let count = |element: &Element, name: &str| {
        element.attribute(name).and_then(|count| count.parse::<u32>().ok()).unwrap_or(1) as usize
    };
    let mut sheets = Vec::new();
    let mut hidden = Vec::new();
    let mut row = 0usize;
    let mut column = 0usize;
    let mut width = 0;
    let mut area = 0;
    let mut in_cell = 0usize;
    let mut in_row = 0usize;
    let mut in_all = 0usize;
    let mut height = 0usize;
    walk(content, |element, around| {
        match element.name.as_str() {
            "table-cell" | "covered-table-cell" => {
                let repeats = count(element, "number-columns-repeated");
                let values = ["value-type", "value", "string-value", "formula"]
                    .map(|name| element.attribute(name));
                let bytes = take(&mut in_cell)
                    + values.iter().flatten().map(|text| text.len() + 1).sum::<usize>();
                column += repeats;
                if bytes > 0 {
                    width = width.max(column);
                    in_row = in_row.saturating_add(bytes.saturating_mul(repeats));
                }
            }
            "table-row" => {
                let repeats = count(element, "number-rows-repeated");
                if element.attribute("visibility").is_some_and(|state| state != "visible") {
                    hidden.push(row..row + repeats);
                }
                row += repeats;
                column = 0;
                height = if in_row > 0 { row } else { height };
                in_all = in_all.saturating_add(take(&mut in_row).saturating_mul(repeats));
                check_bytes("the text of the workbook's cells", in_all as u64, UNPACKED_BYTES)?;
                check_area(height.saturating_mul(width).saturating_add(area))?;
            }
            "table" if around.last().is_some_and(|outer| outer.name == "spreadsheet") => {
                area += take(&mut height) * take(&mut width);
                row = 0;
                sheets.push(take(&mut hidden));
            }
            "s" => in_cell += count(element, "c"),
            "p" | "span" | "a" => in_cell += element.text.len(),
            _ => {}
        }
        Ok(())
    })?;
    memory_estimate::for_bytes(PLACE_BYTES * area as u64 + 2 * in_all as u64)?;
    Ok(sheets)
}
