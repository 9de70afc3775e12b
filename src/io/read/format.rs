//! Telling formats apart. Content decides, so standard input and misnamed files read alike.

use std::path::Path;

use super::{json, matrix};
use crate::error::{Error, Result};

/// A format that is not text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) enum Binary {
    /// A spreadsheet, a KMZ file or a zipped Shapefile.
    Zip,
    Shapefile,
    GeoPackage,
}

/// A format that is text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) enum Text {
    Instance,
    Matrix,
    GeoJson,
    /// GPX or KML.
    Xml,
    Table,
}

/// The extension in lower case, or nothing.
pub(in crate::io) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The binary format, or `None` for what may be text.
pub(in crate::io) fn binary(bytes: &[u8], name: &Path) -> Result<Option<Binary>> {
    let advice = match (bytes, extension(name).as_str()) {
        (_, "dbf" | "shx" | "prj" | "cpg") => "this is a part of a Shapefile; give the .shp file",
        ([b'P', b'K', 3, 4, ..], _) => return Ok(Some(Binary::Zip)),
        ([0, 0, 0x27, 0x0a, ..], _) => return Ok(Some(Binary::Shapefile)),
        _ if bytes.starts_with(b"SQLite format 3\0") => return Ok(Some(Binary::GeoPackage)),
        ([], _) => "the file is empty",
        ([0x1f, 0x8b, ..] | [0xfd, b'7', b'z', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..], _) => {
            "the file is compressed; unpack it first"
        }
        ([0xd0, 0xcf, 0x11, 0xe0, ..], _) => {
            "this is an .xls or a password-protected workbook; save it as .xlsx or .csv"
        }
        (_, "shp" | "gpkg" | "xlsx" | "kmz" | "zip") => {
            "the file does not start as its extension says it should; it may be damaged"
        }
        _ => return Ok(None),
    };
    Err(Error::input(advice))
}

/// The text format. The extension only settles which reader explains a fault.
pub(in crate::io) fn text(text: &str, name: &Path) -> Result<Text> {
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{1e}');
    let extension = extension(name);
    let tabular = matches!(extension.as_str(), "csv" | "tsv");
    Ok(match start.bytes().next() {
        None => return Err(Error::input("the file is empty")),
        Some(b'<') if !tabular => Text::Xml,
        Some(b'{') if json::is_geojson(start).unwrap_or(extension == "geojson") => Text::GeoJson,
        Some(b'{') => Text::Instance,
        _ if extension == "geojson" => Text::GeoJson,
        _ if extension == "json" => Text::Instance,
        _ if matches!(extension.as_str(), "hgr" | "scp") => Text::Matrix,
        _ if matches!(extension.as_str(), "mps" | "lp") => {
            return Err(Error::input("MPS and LP files are written, but not read"));
        }
        _ if !tabular && matrix::is_matrix(start) => Text::Matrix,
        _ if is_unprintable(start) => {
            return Err(Error::input("this is not a format that routecover reads"));
        }
        _ => Text::Table,
    })
}

/// Whether the start has more control characters than stray padding would explain.
fn is_unprintable(text: &str) -> bool {
    let head = text.bytes().take(crate::io::text::HEAD);
    let controls =
        head.clone().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
    16 * controls.count() > head.len()
}
