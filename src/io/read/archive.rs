//! Zip archives: a spreadsheet, a KMZ file, or Shapefiles.

use std::io::{self, Cursor, Read};
use std::path::Path;

use zip::ZipArchive;

use super::{gis, shapefile, workbook};
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::guard::damaged;
use crate::io::layer::Layer;
use crate::io::limits::{UNPACKED_BYTES, check_bytes};
use crate::io::loaded::Remarks;
use crate::io::read::format::extension;
use crate::io::source::Source;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn read(
    source: &Source,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Layer>> {
    let mut archive = ZipArchive::new(Cursor::new(&*source.bytes)).map_err(unreadable)?;
    let names = survey(&mut archive)?;
    if names.iter().any(|name| name.ends_with("workbook.xml")) {
        return workbook::workbook(source, options);
    }
    let mut layers = Vec::new();
    for (index, name) in names.iter().enumerate().filter(|entry| !entry.1.starts_with("__MACOSX")) {
        let path = Path::new(name);
        let format = extension(path);
        if format != "kml" && format != "shp" {
            continue;
        }
        let bytes = unpack(&mut archive, index)?.into();
        let member = Source { name: source.name.join(name), on_disk: false, bytes };
        let beside = |extension: &str| {
            let wanted = path.with_extension(extension);
            let found = names.iter().position(|name| wanted.as_os_str().eq_ignore_ascii_case(name));
            found.map(|index| unpack(&mut archive, index)).transpose()
        };
        let layer = match format.as_str() {
            "kml" => member.text(options, remarks).and_then(|text| gis::xml(&text)),
            _ => shapefile::read(&member, beside, options, remarks),
        };
        let mut layer = layer.map_err(|error| error.at(name))?;
        layer.name = Some(path.with_extension("").to_string_lossy().into_owned());
        layers.push(layer);
    }
    if layers.is_empty() {
        return Err(Error::input(
            "the archive is not an .xlsx workbook, and holds no KML or Shapefile",
        ));
    }
    Ok(layers)
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    damaged("archive", error)
}

/// The members' names. Their size is held to the limit as the headers give it, which is quick, and
/// then as it turns out, before anything is kept in memory.
fn survey(archive: &mut Archive) -> Result<Vec<String>> {
    let check = |bytes: u64| check_bytes("the archive's unpacked size", bytes, UNPACKED_BYTES);
    let (mut claimed, mut unpacked, mut names) = (0u64, 0, Vec::new());
    for index in 0..archive.len() {
        claimed = claimed.saturating_add(archive.by_index_raw(index).map_err(unreadable)?.size());
    }
    check(claimed)?;
    for index in 0..archive.len() {
        let member = archive.by_index(index).map_err(unreadable)?;
        names.push(String::from_utf8_lossy(member.name_raw()).into_owned());
        let mut content = member.take(UNPACKED_BYTES as u64 + 1 - unpacked);
        unpacked += io::copy(&mut content, &mut io::sink()).map_err(unreadable)?;
        check(unpacked)?;
    }
    Ok(names)
}

fn unpack(archive: &mut Archive, index: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    archive.by_index(index).map_err(unreadable)?.read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}
