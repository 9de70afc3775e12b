//! Excel's old `.xls`.

use std::io::{Cursor, Read};
use std::ops::Range;

use calamine::{Reader, Xls, XlsError};

use super::{PLACE_BYTES, check_area, layers, unreadable};
use crate::error::{Error, Result};
use crate::io::layer::Layer;
use crate::io::memory_estimate;
use crate::io::read::Input;

const SHEET: u16 = 0x0085;
const ROW: u16 = 0x0208;
const END: u16 = 0x000a;
const PASSWORD: u16 = 0x002f;
/// The records that hold a cell, and start with its row and column.
const CELLS: [u16; 8] = [0x0006, 0x00bd, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];
/// The flag of a row that is not shown.
const HIDDEN: u16 = 0x20;

pub(in crate::io::read) fn read(input: &Input) -> Result<Vec<Layer>> {
    let hidden = survey(&stream(&input.source.bytes)?)?;
    let book = Xls::new(Cursor::new(&*input.source.bytes)).map_err(|error| match error {
        XlsError::Password => locked(),
        error => unreadable(error),
    })?;
    layers(book, input.options, |book, index, name, sheet| {
        sheet.hidden_rows = hidden.get(index).cloned().unwrap_or_default();
        // A program that cannot compute stores empty text for every formula.
        sheet.add_whole(book, name, |_, are_all_blank| are_all_blank)
    })
}

fn locked() -> Error {
    Error::input("the workbook is password-protected; save it without the password")
}

/// The workbook's records, out of the container that holds them.
fn stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(unreadable)?;
    if file.exists("EncryptedPackage") {
        return Err(locked());
    }
    let name = if file.exists("Workbook") { "Workbook" } else { "Book" };
    let mut records = Vec::new();
    let stream = file
        .open_stream(name)
        .map_err(|_| Error::input("this is an Office file, but no workbook"))?;
    stream.take(bytes.len() as u64).read_to_end(&mut records).map_err(unreadable)?;
    Ok(records)
}

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// Each record's type and content, up to the end of this part of the stream.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let kind = word(stream, 0).filter(|&kind| kind != END)?;
        let size = word(stream, 2)?;
        Some((kind, &stream.split_off(..4 + usize::from(size))?[4..]))
    })
}

/// The hidden rows of each sheet, which the crate that reads the cells does not tell.
fn survey(stream: &[u8]) -> Result<Vec<Vec<Range<usize>>>> {
    let mut sheets = Vec::new();
    let mut area = 0;
    let mut seen = 0;
    for (kind, content) in records(stream) {
        if kind == PASSWORD {
            return Err(locked());
        }
        let Some(start) = content.first_chunk().filter(|_| kind == SHEET) else { continue };
        let mut hidden = Vec::new();
        let mut height = 0;
        let mut width = 0;
        for (kind, content) in
            records(stream.get(u32::from_le_bytes(*start) as usize..).unwrap_or_default())
        {
            let [row, column] = [0, 2].map(|at| usize::from(word(content, at).unwrap_or(0)));
            if kind == ROW && word(content, 12).is_some_and(|flags| flags & HIDDEN != 0) {
                hidden.push(row..row + 1);
            } else if CELLS.contains(&kind) {
                height = height.max(row + 1);
                width = width.max(column + 1);
            }
            seen += 4 + content.len();
        }
        if seen > stream.len() {
            return Err(unreadable("its sheets overlap"));
        }
        area += height * width;
        check_area(area)?;
        hidden.sort_by_key(|rows| rows.start);
        sheets.push(hidden);
    }
    memory_estimate::for_bytes(PLACE_BYTES * area as u64)?;
    Ok(sheets)
}
