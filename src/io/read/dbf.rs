//! A Shapefile's attribute table.
//!
//! The `dbase` crate would not do: it passes over deleted records, which gives every later shape
//! its neighbour's attributes, and it rounds fields of type `F` to single precision.

use serde_json::Value;

use crate::error::Result;
use crate::io::guard::damaged;
use crate::io::layer::{Cells, Layer};
use crate::io::memory_estimate;
use crate::io::text::{self, Encoding};

/// Bytes in the header, and in each field's description after it.
const BLOCK: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;
const DELETED: u8 = b'*';

pub(super) struct Records {
    /// `None` for a deleted record.
    pub(super) records: Vec<Option<Cells>>,
    pub(super) guessed_encoding: bool,
}

struct Field {
    column: usize,
    kind: u8,
    width: usize,
}

/// Reads the records, and adds their columns to the layer.
pub(super) fn read(bytes: &[u8], encoding: Option<Encoding>, layer: &mut Layer) -> Result<Records> {
    let short = || damaged(".dbf file", "it is shorter than its header says");
    let head: &[u8; BLOCK] = bytes.first_chunk().ok_or_else(short)?;
    let count = u32::from_le_bytes([head[4], head[5], head[6], head[7]]) as usize;
    let [start, size] = [8, 10].map(|at| usize::from(u16::from_le_bytes([head[at], head[at + 1]])));
    let body = bytes
        .get(start..)
        .and_then(|body| body.get(..count.checked_mul(size)?))
        .ok_or_else(short)?;
    let mut decoder = Decoder { encoding: encoding.or(language(head[29])), guessed: false };

    let descriptions = bytes.get(BLOCK..start).unwrap_or_default().chunks_exact(BLOCK);
    let fields = descriptions.take_while(|field| field[0] != END_OF_FIELDS).map(|field| Field {
        column: layer.column(&decoder.text(&field[..11])),
        kind: field[11],
        width: field[16].into(),
    });
    let fields: Vec<Field> = fields.collect();
    let widths = || fields.iter().map(|field| field.width);
    if widths().sum::<usize>() >= size || widths().any(|width| width == 0) {
        return Err(damaged(".dbf file", "its fields do not fit its records"));
    }
    memory_estimate::for_features(count, fields.len(), 0)?;
    let records = body
        .chunks_exact(size)
        .map(|record| (record[0] != DELETED).then(|| decoder.cells(&record[1..], &fields)));
    Ok(Records { records: records.collect(), guessed_encoding: decoder.guessed })
}

/// The code page that a language driver's number stands for.
fn language(driver: u8) -> Option<Encoding> {
    text::encoding(match driver {
        0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => "437",
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => "850",
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => "852",
        0x6a | 0x86 => "737",
        0x6b | 0x88 => "857",
        0x24 => "860",
        0x67 => "861",
        0x1c | 0x6c => "863",
        0x08 | 0x17 | 0x66 => "865",
        0x50 | 0x7c => "874",
        0x7d => "1255",
        0x7e => "1256",
        0x03 | 0x58 | 0x59 => "1252",
        0x13 | 0x7b => "932",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x26 | 0x65 => "866",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => return None,
    })
}

struct Decoder {
    encoding: Option<Encoding>,
    guessed: bool,
}

impl Decoder {
    fn cells(&mut self, mut record: &[u8], fields: &[Field]) -> Cells {
        let cell = |field: &Field| {
            let bytes = record.split_off(..field.width).unwrap_or_default();
            (field.column, self.value(field.kind, bytes))
        };
        fields.iter().map(cell).collect()
    }

    fn value(&mut self, kind: u8, bytes: &[u8]) -> Value {
        // FoxPro stores integers, doubles and money in binary.
        match (kind, <[u8; 4]>::try_from(bytes), <[u8; 8]>::try_from(bytes)) {
            (b'I', Ok(bytes), _) => return i32::from_le_bytes(bytes).into(),
            (b'B', _, Ok(bytes)) => return f64::from_le_bytes(bytes).into(),
            (b'Y', _, Ok(bytes)) => return (i64::from_le_bytes(bytes) as f64 / 1e4).into(),
            (b'C' | b'N' | b'F' | b'L' | b'D', ..) => {}
            _ => return Value::Null,
        }
        let text = self.text(bytes);
        match (kind, text.as_str()) {
            (_, "") | (b'L', "?") => Value::Null,
            (b'N' | b'F', _) if text.starts_with('*') => Value::Null,
            (b'N' | b'F', _) => match (text.parse::<i64>(), text.parse::<f64>()) {
                (Ok(whole), _) => whole.into(),
                (_, Ok(number)) if number.is_finite() => number.into(),
                _ => text.into(),
            },
            (b'L', _) => text.starts_with(['T', 't', 'Y', 'y', '1']).into(),
            _ => text.into(),
        }
    }

    /// A writer may have cut the last character short, so faults are replaced and not refused.
    fn text(&mut self, padded: &[u8]) -> String {
        let bytes = padded.split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii();
        let encoding = self.encoding.unwrap_or_else(|| {
            let is_utf8 = std::str::from_utf8(bytes).is_ok();
            self.guessed |= !is_utf8;
            Encoding::Web(if is_utf8 { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 })
        });
        encoding.decode(bytes).0.into_owned()
    }
}
