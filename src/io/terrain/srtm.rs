//! SRTM's `.hgt`: one degree of big-endian heights from north to south. Its name has its place.

use super::grid::{Grid, Placement};
use super::raster::{Chunk, Raster};
use super::stored::Stored;
use super::vertical::Vertical;
use crate::error::{Error, Result};
use crate::io::layer::Point;

/// The columns and rows at 3, 1 and half an arc second, and far north at 2 by 1.
const SIZES: [[usize; 2]; 4] = [[1201, 1201], [3601, 3601], [7201, 7201], [1801, 3601]];
/// The rows that are read at once.
const BAND: usize = 64;

pub(super) fn read(stored: Stored) -> Result<Grid> {
    let name = stored.name.clone();
    let file_name = name.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
    let [west, south] = file_name.as_bytes().windows(7).find_map(corner).ok_or_else(|| {
        Error::input(
            "an SRTM tile's place is in its name, and this has none; name it after its south-west \
             corner, as in N43E006.hgt",
        )
    })?;
    let size = SIZES.into_iter().find(|[columns, rows]| (2 * columns * rows) as u64 == stored.size);
    let size @ [columns, rows] = size.ok_or_else(|| {
        Error::input(format!(
            "the tile is damaged or truncated: its {} bytes are not 1201 or 3601 heights a side",
            stored.size
        ))
    })?;
    let band = if stored.is_packed() { rows } else { BAND };
    let raster = Raster::new(size, [columns, band], move |[_, index]| {
        let count = 2 * columns * band;
        let bytes = stored.part((index * count) as u64, count)?;
        Ok(Chunk::Whole(bytes.as_chunks().0.iter().map(|&pair| i16::from_be_bytes(pair)).collect()))
    });
    let spacing = size.map(|count| 1.0 / (count - 1) as f64);
    Ok(Grid {
        crs: Ok(Some("EPSG:4326".into())),
        vertical: Vertical { units: vec![1.0], datum: Some("EGM96".into()), ..Vertical::default() },
        is_fixed: true,
        ..Grid::new(name, raster, Placement::north_up([0.0; 2], [west, south + 1.0], spacing))
    })
}

/// The longitude and latitude in a name such as `N43E006`.
fn corner(name: &[u8]) -> Option<Point> {
    let angle = |text: &[u8], letters: &[u8; 2], limit: f64| {
        let sign = [1.0, -1.0][letters.iter().position(|&letter| letter == text[0])?];
        let digit = |sum: u32, &digit: &u8| Some(10 * sum + char::from(digit).to_digit(10)?);
        let degrees = sign * f64::from(text[1..].iter().try_fold(0, digit)?);
        (-limit..limit).contains(&degrees).then_some(degrees)
    };
    Some([angle(&name[3..], b"EW", 180.0)?, angle(&name[..3], b"NS", 90.0)?])
}
