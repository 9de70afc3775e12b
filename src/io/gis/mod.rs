//! Planners' files, and coordinate reference systems.

mod archive;
mod dbf;
mod dialect;
mod geopackage;
mod gpx;
mod kml;
mod projection;
mod shapefile;
mod table;
mod well_known;
mod xml;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub(super) use projection::Projection;
pub(super) use table::delimited;

use super::ReadOptions;
use super::format::Binary;
use super::layer::Layer;
use super::limits::NESTING;
use super::loaded::Remarks;
use super::source::Source;
use super::text::{self, clip};
use crate::error::{Error, ErrorKind, Result};

/// The layers of a file that is not text. There is at least one.
pub(super) fn binary(
    format: Binary,
    source: &Source,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Layer>> {
    let layers = guarded(|| match format {
        Binary::Zip => archive::read(source, options, remarks),
        Binary::GeoPackage => geopackage::read(source, remarks),
        Binary::Shapefile => {
            let beside = |extension: &str| beside(source, extension);
            Ok(vec![shapefile::read(source, beside, options, remarks)?])
        }
    })?;
    if layers.is_empty() {
        return Err(Error::input("the file holds no layer of features"));
    }
    Ok(layers)
}

/// GPX or KML, by the root element.
pub(super) fn xml(text: &str) -> Result<Layer> {
    match xml::root(text)?.as_str() {
        "gpx" => gpx::read(text),
        "kml" | "Document" | "Folder" | "Placemark" => kml::read(text),
        other => Err(Error::input(format!("this is XML of <{}>, not GPX or KML", clip(other)))),
    }
}

/// The content of the file that differs from this one in its extension, if there is one.
fn beside(source: &Source, extension: &str) -> Result<Option<Vec<u8>>> {
    let paths =
        [extension.to_owned(), extension.to_uppercase()].map(|e| source.name.with_extension(e));
    let path = paths.iter().find(|path| source.on_disk && path.is_file());
    path.map(|path| Ok(Source::open(path)?.bytes.into_owned())).transpose()
}

/// The definition in a `.prj` file, unless that is missing or blank.
fn definition_in(prj: Option<Vec<u8>>) -> Result<Option<String>> {
    let Some(bytes) = prj else { return Ok(None) };
    let (text, _) = text::decode(&bytes, None)?;
    Ok(Some(text::trim(&text).to_owned()).filter(|text| !text.is_empty()))
}

/// Other crates do not promise never to panic on a damaged file.
fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(Error::input("the input is damaged")))
}

fn damaged(what: &str, cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the {what} is damaged or truncated: {cause}"))
}

fn too_deep() -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("the nesting is deeper than the limit of {NESTING} levels"),
    )
}

/// Refuses brackets so deep that a recursive parser could overflow the stack.
fn check_brackets(text: &str) -> Result<()> {
    let mut depth = 0usize;
    for byte in text.bytes() {
        match byte {
            b'(' | b'[' if depth == NESTING => return Err(too_deep()),
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
