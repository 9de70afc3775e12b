//! Output files: the checks before any long work begins.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};

/// Accepts a path at which a file can be written.
pub fn writable() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| probe(&path).map(|()| path))
}

fn probe(path: &Path) -> Result<(), String> {
    if path == Path::new("-") {
        return Err("standard output is for the result; give a file's name".to_owned());
    }
    if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err("it is a folder; give a file's name".to_owned());
    }
    // A device or a pipe needs no new file beside it.
    if path.exists() && !path.is_file() {
        return Ok(());
    }
    crate::io::check_closed(path).map_err(|error| error.to_string())?;
    match tempfile::tempfile_in(folder(path)) {
        Ok(_) => Ok(()),
        Err(error) => Err(format!("cannot write in {}: {}", folder(path).display(), error.kind())),
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
