//! Zip archives: a workbook, a DJI mission, a GTFS feed, or files in any other format.

use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;

use zip::ZipArchive;

use super::{Content, Input, dji, format, gtfs, shapefile, unread, workbook};
use crate::error::{Error, Result};
use crate::io::guard::damaged;
use crate::io::layer::Layer;
use crate::io::limits::{UNPACKED_BYTES, check_bytes};
use crate::io::memory_estimate;
use crate::io::path::extension;
use crate::io::source::Source;
use crate::io::table::header::is_among;
use crate::io::text::{self, list};

/// The extensions of the members that are read: the first of these sets that the archive has any of.
const MEMBERS: [&str; 3] = [
    "kml shp",
    "geojson gpx gpkg fgb csv tsv cup fpl plan waypoints openair",
    "ral mission wpml json geojsonl geojsons jsonl ndjson xls",
];

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    /// What each member unpacks to, in bytes.
    sizes: Vec<u64>,
}

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let mut archive = Archive::open(&input.source.bytes)?;
    if archive.find("workbook.xml").is_some() {
        workbook::xlsx::read(&mut archive, input)
    } else if archive.find("content.xml").is_some() && archive.find("mimetype").is_some() {
        workbook::ods::read(&mut archive, input)
    } else if archive.all("waylines.wpml").count() > 1 {
        Err(Error::input("the archive holds several DJI missions; give each as a file of its own"))
    } else if archive.find("waylines.wpml").is_some() {
        dji::read_archive(&mut archive, input.options)
    } else if archive.find("stops.txt").or(archive.find("shapes.txt")).is_some() {
        gtfs::read(&mut archive)
    } else if archive.names.iter().any(|name| name.ends_with(".gdbtable")) {
        Err(unread::geodatabase(&input.source.name))
    } else {
        members(&mut archive, input)
    }
}

fn members(archive: &mut Archive, input: &Input) -> Result<Vec<Layer>> {
    let files = archive.names.iter().cloned().enumerate();
    let files: Vec<_> =
        files.filter(|(_, name)| is_content(name) && !name.ends_with('/')).collect();
    let with_extension = |extensions: &str| {
        let is_wanted = |name: &str| is_among(extensions, &extension(Path::new(name)));
        files.iter().filter(|(_, name)| is_wanted(name)).collect::<Vec<_>>()
    };
    let mut sets = MEMBERS.into_iter().map(with_extension).filter(|set| !set.is_empty());
    // A file that is alone is told by its content, as it would be outside.
    let wanted = sets.next().unwrap_or_else(|| files.iter().filter(|_| files.len() == 1).collect());
    let skipped: Vec<&String> = sets.flatten().map(|member| &member.1).collect();
    let mut layers = Vec::new();
    for (index, name) in wanted {
        let stem = Path::new(name).with_extension("").to_string_lossy().into_owned();
        for mut layer in member(archive, *index, name, input).map_err(|error| error.at(name))? {
            // As a folder, the layer's own name still chooses its features.
            if let Some(own) = layer.name.as_deref().map(Arc::<str>::from) {
                layer
                    .features
                    .iter_mut()
                    .for_each(|feature| feature.folders.insert(0, own.clone()));
            }
            layer.name = Some(layer.name.map_or(stem.clone(), |own| format!("{stem}/{own}")));
            if !skipped.is_empty() {
                let names = list(&skipped);
                layer.hints.push(format!("skipped {names} in the archive; unpack it to read them"));
            }
            layers.push(layer);
        }
    }
    if layers.is_empty() {
        return Err(Error::input(format!(
            "the archive is no workbook or GTFS feed, and holds no KML, Shapefile or other file of \
             features; it holds {}",
            list(&archive.names)
        )));
    }
    Ok(layers)
}

fn member(archive: &mut Archive, index: usize, name: &str, input: &Input) -> Result<Vec<Layer>> {
    let bytes = archive.unpack(index)?.into();
    let path = Path::new(name);
    let mut beside = |extension: &str| {
        let wanted = path.with_extension(extension);
        let found =
            archive.names.iter().position(|name| wanted.as_os_str().eq_ignore_ascii_case(name));
        found.map(|index| archive.unpack(index)).transpose()
    };
    let prj = beside("prj")?;
    let member = Source { name: input.source.name.join(name), on_disk: false, bytes, prj };
    if extension(path) == "shp" {
        return Ok(vec![shapefile::layer(&member.bytes, beside, input.options)?]);
    }
    // Archives within archives would multiply the limit on their size.
    if member.bytes.starts_with(b"PK\x03\x04") {
        return Err(Error::input("this is an archive within the archive; unpack it first"));
    }
    match format::read(&member, input.options)? {
        Content::Layers(layers) => Ok(layers),
        Content::Instance(..) => {
            Err(Error::input("this is an instance or a matrix; unpack it first"))
        }
    }
}

/// Whether a member is more than what macOS adds.
fn is_content(name: &str) -> bool {
    !name.starts_with("__MACOSX")
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    damaged("archive", error)
}

impl<'a> Archive<'a> {
    /// The members' size is held to the limit as the headers give it, which is quick, and then as it
    /// turns out, before anything is kept in memory.
    fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        let check = |bytes: u64| check_bytes("the archive's unpacked size", bytes, UNPACKED_BYTES);
        let mut claimed = 0u64;
        let mut unpacked = 0;
        let mut names = Vec::new();
        for index in 0..zip.len() {
            claimed = claimed.saturating_add(zip.by_index_raw(index).map_err(unreadable)?.size());
        }
        check(claimed)?;
        let mut sizes = Vec::new();
        for index in 0..zip.len() {
            let member = zip.by_index(index).map_err(unreadable)?;
            names.push(String::from_utf8_lossy(member.name_raw()).replace('\\', "/"));
            let mut content = member.take(UNPACKED_BYTES as u64 + 1 - unpacked);
            let size = io::copy(&mut content, &mut io::sink()).map_err(unreadable)?;
            sizes.push(size);
            unpacked += size;
            check(unpacked)?;
        }
        Ok(Self { zip, names, sizes })
    }

    /// The members with this name, in any folder.
    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = usize> {
        let is_it = move |own: &str| {
            is_content(own)
                && own.rsplit('/').next().is_some_and(|own| own.eq_ignore_ascii_case(name))
        };
        (0..self.names.len()).filter(move |&index| is_it(&self.names[index]))
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.all(name).next()
    }

    /// Refuses a member that cannot be held as bytes, as text, and as what is parsed from that.
    pub(super) fn check_room(&self, name: &str) -> Result<()> {
        memory_estimate::for_bytes(self.all(name).map(|index| 4 * self.sizes[index]).sum())
    }

    /// The text of the member with this name, in any folder.
    pub(super) fn text(&mut self, name: &str) -> Result<Option<String>> {
        let Some(index) = self.find(name) else { return Ok(None) };
        self.check_room(name)?;
        let bytes = self.unpack(index)?;
        Ok(Some(text::decode(&bytes, None).map_err(|error| error.at(name))?.0.into_owned()))
    }

    fn unpack(&mut self, index: usize) -> Result<Vec<u8>> {
        let size = self.sizes[index];
        memory_estimate::for_bytes(size)?;
        let mut bytes = Vec::with_capacity(size as usize);
        let mut member = self.zip.by_index(index).map_err(unreadable)?;
        member.read_to_end(&mut bytes).map_err(unreadable)?;
        Ok(bytes)
    }
}
