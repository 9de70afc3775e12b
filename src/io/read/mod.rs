//! The readers, one file a format. [`format`] has the table that tells them apart.

mod airspace;
#[cfg(feature = "gis")]
mod archive;
#[cfg(feature = "gis")]
mod cup;
#[cfg(feature = "gis")]
mod dbf;
#[cfg(feature = "gis")]
mod delimited;
mod detect;
#[cfg(feature = "gis")]
mod dji;
#[cfg(feature = "gis")]
mod ed269;
mod ed318;
#[cfg(feature = "gis")]
mod esri;
#[cfg(feature = "gis")]
mod flatgeobuf;
mod format;
#[cfg(feature = "gis")]
mod fpl;
mod geojson;
#[cfg(feature = "gis")]
mod geopackage;
#[cfg(feature = "gis")]
mod gpx;
#[cfg(feature = "gis")]
mod gtfs;
pub(super) mod instance;
mod json;
#[cfg(feature = "gis")]
mod kml;
mod matrix;
#[cfg(feature = "gis")]
mod mission;
#[cfg(feature = "gis")]
mod openair;
#[cfg(feature = "gis")]
mod overpass;
#[cfg(feature = "gis")]
mod records;
#[cfg(feature = "gis")]
mod shapefile;
pub(super) mod unread;
#[cfg(feature = "gis")]
mod workbook;
#[cfg(feature = "gis")]
pub(super) mod xml;

use super::layer::Layer;
use super::options::ReadOptions;
use super::source::Source;
use super::table::drawings;
use super::text::{Decoded, counted, list};
use crate::error::{Error, Result};
use crate::model::Instance;

/// What a file holds.
#[expect(clippy::large_enum_variant, reason = "there is one for each file")]
pub(super) enum Content {
    /// With how it was decoded.
    Instance(Instance, Decoded),
    /// There is at least one.
    Layers(Vec<Layer>),
}

/// What a reader is given.
#[cfg_attr(not(feature = "gis"), allow(dead_code))]
struct Input<'a> {
    source: &'a Source<'a>,
    /// The content decoded. It is empty for a format that is not text.
    text: &'a str,
    options: &'a ReadOptions,
}

/// Reads a file in whatever format it has.
pub(super) fn parse(source: &Source, options: &ReadOptions) -> Result<Content> {
    let mut content = format::read(source, options).map_err(|error| error.in_file(&source.name))?;
    if let Content::Layers(layers) = &mut content {
        if layers.is_empty() {
            return Err(Error::input("the file holds no layer of features").in_file(&source.name));
        }
        for layer in layers {
            drawings::skip(layer);
            layer.file.clone_from(&source.name);
            let count = counted(layer.features.len(), "feature");
            log::debug!("{}: {count}, with the columns {}", layer.title(), list(&layer.columns));
        }
    }
    Ok(content)
}
