//! The bytes of an input.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::limits::{FILE_BYTES, check_bytes};
use super::memory_estimate;
use super::options::ReadOptions;
use super::path::is_standard_input;
use super::text::{self, Decoded, Encoding};
use crate::error::{Error, Result};
use crate::spelling::{Mention, option};

/// A file's content, under the name that messages use.
pub(super) struct Source<'a> {
    pub(super) name: PathBuf,
    /// Whether the name is a path, beside which other files may lie.
    #[cfg_attr(not(feature = "gis"), allow(dead_code))]
    pub(super) on_disk: bool,
    pub(super) bytes: Cow<'a, [u8]>,
    /// The `.prj` file that lies beside it in an archive.
    #[cfg_attr(not(feature = "gis"), allow(dead_code))]
    pub(super) prj: Option<Vec<u8>>,
}

impl Source<'_> {
    /// Reads a file, or standard input for `-`.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let piped = is_standard_input(path);
        let name = if piped { Path::new("standard input") } else { path };
        let bytes = if piped { read_all(io::stdin().lock(), 0) } else { read_file(path) };
        Ok(Self {
            bytes: bytes.map_err(|error| error.in_file(name))?.into(),
            name: name.into(),
            on_disk: !piped,
            prj: None,
        })
    }

    /// The content of the file that differs from this one in its extension, if there is one.
    #[cfg(feature = "gis")]
    pub(super) fn beside(&self, extension: &str) -> Result<Option<Vec<u8>>> {
        if extension == "prj" && self.prj.is_some() {
            return Ok(self.prj.clone());
        }
        let paths =
            [extension.to_owned(), extension.to_uppercase()].map(|e| self.name.with_extension(e));
        let path = paths.iter().find(|path| self.on_disk && path.is_file());
        path.map(|path| Ok(Source::open(path)?.bytes.into_owned())).transpose()
    }

    /// The content as text, without the end-of-file marks and padding that some programs add, and
    /// how its encoding was known.
    pub(super) fn text(&self, options: &ReadOptions) -> Result<(Cow<'_, str>, Decoded)> {
        let (text, decoded) = text::decode(&self.bytes, named_encoding(options)?)?;
        fn trimmed(text: &str) -> &str {
            text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}'])
        }
        let text = match text {
            Cow::Borrowed(text) => trimmed(text).into(),
            Cow::Owned(text) => trimmed(&text).to_owned().into(),
        };
        Ok((text, decoded))
    }
}

/// The text of a file that must be Unicode.
#[cfg(feature = "cli")]
pub(crate) fn read_unicode(path: &Path) -> Result<String> {
    match text::decode(&read_file(path)?, None)? {
        (_, Decoded::ByGuess) => Err(Error::input("it is not Unicode; save it as UTF-8")),
        (text, _) => Ok(text.into_owned()),
    }
}

pub(super) fn named_encoding(options: &ReadOptions) -> Result<Option<Encoding>> {
    let Some(label) = &options.encoding else { return Ok(None) };
    text::encoding(label).map(Some).ok_or_else(|| {
        Error::input(format!("the encoding {label:?} is unknown; give one such as windows-1250"))
    })
}

impl Decoded {
    pub(super) fn hint(self) -> Option<String> {
        (self == Self::ByGuess).then(guessed_encoding)
    }

    pub(super) fn used_option(self) -> Option<Mention> {
        (self == Self::AsNamed).then_some(option!(encoding))
    }
}

pub(super) fn guessed_encoding() -> String {
    format!(
        "the text is not Unicode and was read as Windows-1252; if names look wrong, give {}",
        option!(encoding)
    )
}

/// The definition in a `.prj` file, unless that is missing or blank.
#[cfg(feature = "gis")]
pub(super) fn definition_in(prj: Option<Vec<u8>>) -> Result<Option<String>> {
    let Some(bytes) = prj else { return Ok(None) };
    let (text, _) = text::decode(&bytes, None)?;
    Ok(Some(text::trim(&text).to_owned()).filter(|text| !text.is_empty()))
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    if path.is_dir() {
        return Err(Error::input(
            "cannot read it: it is a directory; give a file, or a GTFS feed as a zip",
        ));
    }
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_bytes("the file's size", size, FILE_BYTES)?;
    read_all(file, size as usize)
}

fn read_all(mut reader: impl Read, expected: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut more = expected + 1;
    // A pipe's length is unknown, so it is given twice the room whenever that is full.
    loop {
        memory_estimate::for_bytes(more as u64)?;
        bytes.try_reserve_exact(more).map_err(|error| unreadable(error.into()))?;
        let read = reader.by_ref().take(more as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        check_bytes("the file's size", bytes.len() as u64, FILE_BYTES)?;
        if read < more {
            return Ok(bytes);
        }
        more = bytes.len().min(FILE_BYTES + 1 - bytes.len());
    }
}

pub(super) fn unreadable(error: io::Error) -> Error {
    Error::input(format!("cannot read it: {error}"))
}
