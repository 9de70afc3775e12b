//! From files to an instance.

use std::path::Path;

use super::format::{self, Text};
use super::loaded::Remarks;
use super::source::Source;
use super::{Loaded, ReadOptions, matrix, parse_instance};
use crate::error::{Error, Result};

/// Reads a file.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded> {
    load(Source::open(path.as_ref())?, options)
}

/// Reads bytes.
pub fn read_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Loaded> {
    load(Source { name: "input".into(), bytes: bytes.into() }, options)
}

fn load(source: Source, options: &ReadOptions) -> Result<Loaded> {
    let mut remarks = Remarks::default();
    let text = source.text(options, &mut remarks)?;
    let instance = match format::text(&text, &source.name)? {
        Text::Instance => parse_instance(&text),
        Text::Matrix => matrix::parse(&text).map(Into::into),
        _ => Err(Error::input("this format is not read")),
    };
    let instance = instance.map_err(|error| error.in_file(&source.name))?;
    let instance = instance.require(&options.require)?.exclude(&options.exclude)?;
    Ok(Loaded { instance, remarks, properties: Default::default() })
}
