//! Finding the elevation files among those given, in folders and in archives.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

#[cfg(feature = "gis")]
use super::geotiff;
use super::grid::Grid;
use super::stored::Stored;
use super::{ascii, srtm};
use crate::error::{Error, Result};
use crate::io::path::{extension, is_standard_input};
use crate::io::remarks::Remarks;
use crate::io::source::unreadable;
use crate::io::table::header::is_among;
use crate::io::text::{HEAD, list};
use crate::spelling::option;

/// The extensions of the files that are read in a folder.
const READ: &str = "tif tiff hgt asc zip";
/// Those of elevation models in other formats.
const UNREAD: &str = "adf bil dem dt0 dt1 dt2 flt gz img jp2 nc vrt xyz";
/// How the names end of the rasters that come with the tiles of Copernicus, ASTER and ALOS, and that
/// hold no heights.
const COMPANIONS: &str = "edm flm hem wbm num msk stk";
/// Levels of folders that are searched.
const DEPTH: usize = 4;

const CONVERT: &str = "convert it, as in `gdal_translate -of COG FILE terrain.tif`";

/// The headers of all files, each file once.
pub(super) fn read(paths: &[PathBuf], remarks: &mut Remarks) -> Result<Vec<Grid>> {
    let mut grids = Vec::new();
    for path in paths {
        let found = if path.is_dir() { of_folder(path, remarks) } else { of_file(path) };
        let found = found.map_err(|error| error.in_file(path))?;
        if found.is_empty() {
            let cause = "it holds no GeoTIFF, SRTM .hgt file or Esri ASCII grid";
            return Err(Error::input(cause).in_file(path));
        }
        grids.extend(found);
    }
    grids.sort_by(|a, b| a.name.cmp(&b.name));
    grids.dedup_by(|a, b| a.name == b.name);
    Ok(grids)
}

/// The files of a folder that are read as terrain.
pub(in crate::io) fn tiles_in(folder: &Path) -> Vec<PathBuf> {
    all_in(folder, DEPTH).unwrap_or_default().into_iter().filter(|path| is_tile(path)).collect()
}

fn is_tile(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_companion = stem.rsplit_once('_').is_some_and(|(_, end)| is_among(COMPANIONS, end));
    is_among(READ, &extension(path)) && !is_companion
}

fn all_in(folder: &Path, depth: usize) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let blame = |error| unreadable(error).in_file(folder);
    for entry in fs::read_dir(folder).map_err(blame)? {
        let entry = entry.map_err(blame)?;
        let path = entry.path();
        if entry.file_name().as_encoded_bytes().starts_with(b".") {
            continue;
        } else if !path.is_dir() {
            files.push(path);
        } else if depth > 1 {
            files.extend(all_in(&path, depth - 1)?);
        }
    }
    files.sort();
    Ok(files)
}

fn of_folder(folder: &Path, remarks: &mut Remarks) -> Result<Vec<Grid>> {
    let mut grids = Vec::new();
    let [mut idle, mut unread] = [Vec::new(), Vec::new()];
    for path in all_in(folder, DEPTH)? {
        let before = grids.len();
        if is_tile(&path) {
            grids.extend(of_file(&path).map_err(|error| error.in_file(&path))?);
        }
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        if is_among(UNREAD, &extension(&path)) {
            unread.push(name);
        } else if is_among(READ, &extension(&path)) && grids.len() == before {
            idle.push(name);
        }
    }
    let title = folder.display();
    if !idle.is_empty() {
        remarks.notes.push(format!("{title}: skipped {}, for want of heights", list(idle)));
    }
    if !unread.is_empty() {
        let cause = format!("the format of {} is not read; {CONVERT}", list(unread));
        if grids.is_empty() {
            return Err(Error::input(cause));
        }
        remarks.hints.push(format!("{title}: {cause}"));
    }
    Ok(grids)
}

/// The content tells the format, except that an SRTM tile has nothing but heights.
fn of_file(path: &Path) -> Result<Vec<Grid>> {
    if is_standard_input(path) || fs::metadata(path).is_ok_and(|file| !file.is_file()) {
        let cause = format!("{} takes a file or a folder, and no pipe", option!(terrain));
        return Err(Error::input(cause));
    }
    let file = File::open(path).map_err(unreadable)?;
    let stored = Stored::file(path, file.metadata().map_err(unreadable)?.len());
    if extension(path) == "hgt" {
        return Ok(vec![srtm::read(stored)?]);
    }
    let mut head = Vec::new();
    file.take(HEAD as u64).read_to_end(&mut head).map_err(unreadable)?;
    match head.as_slice() {
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => of_geotiff(&stored),
        [b'P', b'K', 3, 4, ..] => of_archive(path),
        [0x1f, 0x8b, ..] => Err(Error::input("this is packed with gzip; unpack it first")),
        _ if ascii::is_grid(&head) => Ok(vec![ascii::read(stored, &head)?]),
        [] => Err(Error::input("the file is empty")),
        _ => Err(Error::input(format!(
            "this is no GeoTIFF, SRTM .hgt file or Esri ASCII grid; if it is an elevation model, \
             {CONVERT}"
        ))),
    }
}

#[cfg(feature = "gis")]
fn of_geotiff(stored: &Stored) -> Result<Vec<Grid>> {
    Ok(vec![crate::io::guard::guarded(|| geotiff::read(stored))?])
}

#[cfg(feature = "gis")]
fn of_archive(path: &Path) -> Result<Vec<Grid>> {
    let mut grids = Vec::new();
    for member in Stored::members(path)? {
        let name = member.name.clone();
        let grid = match extension(&name).as_str() {
            "hgt" => srtm::read(member),
            "asc" => member.part(0, HEAD).and_then(|head| ascii::read(member, &head)),
            "tif" | "tiff" => Err(Error::input("a GeoTIFF is not read in an archive; unpack it")),
            _ => continue,
        };
        grids.push(grid.map_err(|error| error.in_file(name))?);
    }
    Ok(grids)
}

#[cfg(not(feature = "gis"))]
fn of_geotiff(_: &Stored) -> Result<Vec<Grid>> {
    crate::io::limits::left_out("a GeoTIFF")
}

#[cfg(not(feature = "gis"))]
fn of_archive(_: &Path) -> Result<Vec<Grid>> {
    crate::io::limits::left_out("a zip archive")
}
