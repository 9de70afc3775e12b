//! Esri's ASCII grid: a header of keys and values, and then the heights from north to south.

use std::collections::HashMap;

use super::grid::{Grid, Placement};
use super::raster::{Chunk, Raster};
use super::stored::Stored;
use super::vertical::Vertical;
use crate::error::{Error, Result};
use crate::io::table::header::is_among;
use crate::io::text::{self, clip};
use crate::memory;

const KEYS: &str =
    "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodata_value";

/// Whether a file starts as a grid does.
pub(super) fn is_grid(head: &[u8]) -> bool {
    text::decode(head, None).is_ok_and(|(head, _)| words(&head).next().is_some_and(is_key))
}

/// `head` is the start of the file.
pub(super) fn read(stored: Stored, head: &[u8]) -> Result<Grid> {
    let header = Header::parse(&text::decode(head, None)?.0)?;
    let size @ [columns, rows] = [header.count("ncols")?, header.count("nrows")?];
    // A height and a space take two bytes at least.
    if columns as f64 * rows as f64 > stored.size as f64 / 2.0 {
        return Err(Error::input(format!(
            "the grid is damaged or truncated: it is too short for {rows} rows of {columns} heights"
        )));
    }
    let spacing = match header.0.contains_key("cellsize") || !header.0.contains_key("dx") {
        true => [header.length("cellsize")?; 2],
        false => [header.length("dx")?, header.length("dy")?],
    };
    let ([inset_x, x], [inset_y, y]) = (header.start('x')?, header.start('y')?);
    let placement = Placement::north_up([-inset_x, rows as f64 - 1.0 + inset_y], [x, y], spacing);
    let mark = header.0.get("nodata_value").and_then(|mark| number(mark));
    let (name, prj) = (stored.name.clone(), stored.text_beside("prj")?);
    let raster = Raster::new(size, size, move |_| heights(&stored, &header, size));
    let mut grid = Grid::new(name, raster, placement);
    grid.coding.marks.extend(mark.map(|mark| mark as f32));
    grid.vertical = prj.as_deref().map(Vertical::in_definition).unwrap_or_default();
    grid.crs = Ok(prj);
    Ok(grid)
}

/// The value of each key, which is in lower case.
struct Header(HashMap<String, String>);

impl Header {
    fn parse(head: &str) -> Result<Self> {
        let mut values = HashMap::new();
        let mut words = words(head);
        while let Some(key) = words.next().filter(|word| is_key(word)) {
            let value = words.next().filter(|word| !is_key(word));
            let value = value.ok_or_else(|| Error::input(format!("its {key} has no value")))?;
            if values.insert(key.to_lowercase(), value.to_owned()).is_some() {
                return Err(Error::input(format!("its header has {key} twice")));
            }
        }
        Ok(Self(values))
    }

    fn value(&self, key: &str, wanted: &str, fits: fn(f64) -> bool) -> Result<f64> {
        let text =
            self.0.get(key).ok_or_else(|| Error::input(format!("its header lacks {key}")))?;
        number(text).filter(|&value| value.is_finite() && fits(value)).ok_or_else(|| {
            Error::input(format!("its {key} is {:?}; it must be {wanted}", clip(text)))
        })
    }

    fn count(&self, key: &str) -> Result<usize> {
        let is_count = |count: f64| count >= 1.0 && count.fract() == 0.0;
        Ok(self.value(key, "a whole number above zero", is_count)? as usize)
    }

    fn length(&self, key: &str) -> Result<f64> {
        self.value(key, "a number above zero", |length| length > 0.0)
    }

    /// How many cells the first post lies from the lowest coordinate, and that coordinate.
    fn start(&self, axis: char) -> Result<[f64; 2]> {
        let [corner, center] = ["corner", "center"].map(|end| format!("{axis}ll{end}"));
        let (key, inset) = match [&corner, &center].map(|key| self.0.contains_key(key)) {
            [true, true] => {
                return Err(Error::input(format!("its header has both {corner} and {center}")));
            }
            [false, true] => (center, 0.0),
            _ => (corner, 0.5),
        };
        Ok([inset, self.value(&key, "a number", |_| true)?])
    }
}

/// Lines may break anywhere, so only the count of the heights shows that one is missing.
fn heights(stored: &Stored, header: &Header, [columns, rows]: [usize; 2]) -> Result<Chunk> {
    let count = columns * rows;
    memory::check("the grid", (2 * stored.size).saturating_add(6 * count as u64))?;
    let text = stored.text()?;
    let mark = header.0.get("nodata_value").map(String::as_str);
    let mut heights = Vec::with_capacity(count);
    let mut words = words(&text).skip(2 * header.0.len());
    for word in words.by_ref().take(count) {
        let height = number(word).or_else(|| (Some(word) == mark).then_some(f64::NAN));
        heights.push(height.ok_or_else(|| {
            let line = text::line_at(&text, word.as_ptr().addr() - text.as_ptr().addr());
            Error::input(format!("{:?} is not a height", clip(word)))
                .at(format_args!("line {line}"))
        })? as f32);
    }
    match heights.len() + words.count() {
        found if found == count => Ok(Chunk::compact(heights)),
        found => Err(Error::input(format!(
            "the grid is damaged or truncated: it has {found} heights, and its header says {rows} \
             rows of {columns}"
        ))),
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    text.split_whitespace()
}

fn is_key(word: &str) -> bool {
    is_among(KEYS, &word.to_lowercase())
}

/// ArcGIS writes the decimal mark of its user's language, and never groups digits.
fn number(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.replacen(',', ".", 1).parse()).ok()
}
