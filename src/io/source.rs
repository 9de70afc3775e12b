//! The bytes of an input.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::limits::{FILE_BYTES, check_bytes};
use super::loaded::Remarks;
use super::{ReadOptions, text};
use crate::error::{Error, Result};

/// A file's content, under the name that messages use.
pub(super) struct Source<'a> {
    pub(super) name: PathBuf,
    /// Whether the name is a path, beside which other files may lie.
    #[cfg_attr(not(feature = "gis"), allow(dead_code))]
    pub(super) on_disk: bool,
    pub(super) bytes: Cow<'a, [u8]>,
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
        })
    }

    /// The content as text, without the end-of-file marks and padding that some programs add.
    pub(super) fn text(
        &self,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Cow<'_, str>> {
        let (text, guessed) = text::decode(&self.bytes, named_encoding(options)?)?;
        if guessed {
            remarks.hints.push(guessed_encoding(&self.name));
        }
        fn trimmed(text: &str) -> &str {
            text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}'])
        }
        Ok(match text {
            Cow::Borrowed(text) => trimmed(text).into(),
            Cow::Owned(text) => trimmed(&text).to_owned().into(),
        })
    }
}

pub(super) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn named_encoding(options: &ReadOptions) -> Result<Option<&'static Encoding>> {
    let Some(label) = &options.encoding else { return Ok(None) };
    text::encoding(label).map(Some).ok_or_else(|| {
        Error::input(format!("the encoding {label:?} is unknown; give one such as windows-1250"))
    })
}

pub(super) fn guessed_encoding(file: &Path) -> String {
    format!(
        "{}: the text is not Unicode and was read as Windows-1252; if names look wrong, give \
         --encoding",
        file.display()
    )
}

fn read_file(path: &Path) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_bytes("the file's size", size, FILE_BYTES)?;
    read_all(file, size as usize)
}

fn read_all(reader: impl Read, expected: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected).map_err(|error| unreadable(error.into()))?;
    reader.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    check_bytes("the file's size", bytes.len() as u64, FILE_BYTES)?;
    Ok(bytes)
}

fn unreadable(error: io::Error) -> Error {
    Error::input(format!("cannot read it: {error}"))
}
