//! The bytes of a file or of an archive's member, which stay on disk until they are needed.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
#[cfg(feature = "gis")]
use crate::io::guard::{damaged, guarded};
use crate::io::limits::{FILE_BYTES, check_bytes};
use crate::io::source::unreadable;
use crate::io::{memory_estimate, text};

pub(super) struct Stored {
    /// Its path. That of a member goes on from its archive's.
    pub(super) name: PathBuf,
    pub(super) size: u64,
    /// The archive, and its index there.
    member: Option<(PathBuf, usize)>,
}

impl Stored {
    pub(super) fn file(path: &Path, size: u64) -> Self {
        Self { name: path.into(), size, member: None }
    }

    pub(super) fn is_packed(&self) -> bool {
        self.member.is_some()
    }

    /// Up to `count` bytes. A member is read only from its start.
    pub(super) fn part(&self, start: u64, count: usize) -> Result<Vec<u8>> {
        let count = self.size.saturating_sub(start).min(count as u64);
        check_bytes("the file's size", count, FILE_BYTES)?;
        memory_estimate::for_bytes(count)?;
        let mut bytes = Vec::with_capacity(count as usize);
        match &self.member {
            #[cfg(feature = "gis")]
            Some((archive, index)) => guarded(|| {
                let mut archive = open_archive(archive)?;
                let member = archive.by_index(*index).map_err(bad_archive)?;
                // The checksum is tested on reading past the end.
                let limit = count + u64::from(count == self.size);
                member.take(limit).read_to_end(&mut bytes).map_err(bad_archive)
            })?,
            _ => {
                let mut file = File::open(&self.name).map_err(unreadable)?;
                file.seek(SeekFrom::Start(start)).map_err(unreadable)?;
                file.take(count).read_to_end(&mut bytes).map_err(unreadable)?
            }
        };
        match bytes.len() as u64 == count {
            true => Ok(bytes),
            false => Err(Error::input("the file is damaged, or changed while it was read")),
        }
    }

    pub(super) fn text(&self) -> Result<String> {
        Ok(text::decode(&self.part(0, usize::MAX)?, None)?.0.into_owned())
    }

    /// The file that has this extension in place of this one's, if there is one.
    pub(super) fn beside(&self, extension: &str) -> Result<Option<Self>> {
        let names =
            [extension.into(), extension.to_uppercase()].map(|e| self.name.with_extension(e));
        #[cfg(feature = "gis")]
        if let Some((archive, _)) = &self.member {
            return Ok(Self::members(archive)?
                .into_iter()
                .find(|other| names.contains(&other.name)));
        }
        Ok(names.iter().find_map(|name| {
            fs::metadata(name).ok().filter(|file| file.is_file()).map(|f| Self::file(name, f.len()))
        }))
    }

    /// The text of such a file, unless it is blank.
    pub(super) fn text_beside(&self, extension: &str) -> Result<Option<String>> {
        let Some(file) = self.beside(extension)? else { return Ok(None) };
        let text = file.text().map_err(|error| error.in_file(&file.name))?;
        Ok(Some(text::trim(&text).to_owned()).filter(|text| !text.is_empty()))
    }

    /// The members of an archive, without what macOS adds.
    #[cfg(feature = "gis")]
    pub(super) fn members(path: &Path) -> Result<Vec<Self>> {
        guarded(|| {
            let mut archive = open_archive(path)?;
            let mut members = Vec::new();
            for index in 0..archive.len() {
                let member = archive.by_index_raw(index).map_err(bad_archive)?;
                let name = String::from_utf8_lossy(member.name_raw()).replace('\\', "/");
                if !name.starts_with("__MACOSX") {
                    let (name, size) = (path.join(name.trim_start_matches('/')), member.size());
                    members.push(Self { name, size, member: Some((path.into(), index)) });
                }
            }
            Ok(members)
        })
    }
}

#[cfg(feature = "gis")]
fn open_archive(path: &Path) -> Result<zip::ZipArchive<std::io::BufReader<File>>> {
    let file = File::open(path).map_err(unreadable)?;
    zip::ZipArchive::new(std::io::BufReader::new(file)).map_err(bad_archive)
}

#[cfg(feature = "gis")]
fn bad_archive(error: impl std::fmt::Display) -> Error {
    damaged("archive", error)
}
