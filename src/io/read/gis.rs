//! Planners' files.

pub(in crate::io) use super::delimited::delimited;
use super::format::Binary;
use super::{archive, geopackage, gpx, kml, shapefile, xml};
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::guard::guarded;
use crate::io::layer::Layer;
use crate::io::loaded::Remarks;
use crate::io::source::Source;
use crate::io::text::{self, clip};

/// The layers of a file that is not text. There is at least one.
pub(in crate::io) fn binary(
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
pub(in crate::io) fn xml(text: &str) -> Result<Layer> {
    match xml::root(text)?.as_str() {
        "gpx" => gpx::read(text),
        "kml" | "Document" | "Folder" | "Placemark" => kml::read(text),
        other => Err(Error::input(format!("this is XML of <{}>, not GPX or KML", clip(other)))),
    }
}

/// The content of the file that differs from this one in its extension, if there is one.
pub(super) fn beside(source: &Source, extension: &str) -> Result<Option<Vec<u8>>> {
    let paths =
        [extension.to_owned(), extension.to_uppercase()].map(|e| source.name.with_extension(e));
    let path = paths.iter().find(|path| source.on_disk && path.is_file());
    path.map(|path| Ok(Source::open(path)?.bytes.into_owned())).transpose()
}

/// The definition in a `.prj` file, unless that is missing or blank.
pub(super) fn definition_in(prj: Option<Vec<u8>>) -> Result<Option<String>> {
    let Some(bytes) = prj else { return Ok(None) };
    let (text, _) = text::decode(&bytes, None)?;
    Ok(Some(text::trim(&text).to_owned()).filter(|text| !text.is_empty()))
}
