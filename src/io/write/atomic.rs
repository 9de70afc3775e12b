//! Writing a file whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::error::{Error, ErrorKind, Result};

/// Writes a file so that a failure, a full disk or a kill leaves its earlier content whole.
///
/// The content goes to a new file in the same folder, which then takes the old one's name and
/// permissions. A symbolic link is followed. A device or a pipe is written directly.
///
/// ```
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("plan.txt");
/// routecover::io::write_atomically(&path, |out| writeln!(out, "depot"))?;
/// assert_eq!(std::fs::read_to_string(&path).unwrap(), "depot\n");
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn write_atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let path = path.as_ref();
    log::info!("writing {}", path.display());
    replace(path, write).map_err(|error| output_error(&error).in_file(path))
}

pub(in crate::io) fn output_error(error: &io::Error) -> Error {
    Error::new(ErrorKind::Output, format!("cannot write: {error}"))
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return buffered(&fs::File::options().write(true).open(path)?, write);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other(format!("there is no folder {}", folder.display())));
    }
    // Opened like any new file, so that it gets the usual permissions and not a private file's.
    let draft = tempfile::Builder::new()
        .prefix(".routecover-")
        .make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    buffered(draft.as_file(), write)?;
    draft.as_file().sync_all()?;
    let with_cause = |error| check_closed(path).err().unwrap_or(error);
    draft.persist(target).map(drop).map_err(|failure| with_cause(failure.error))
}

/// Windows replaces no file that another program holds, as Excel does a table.
pub(crate) fn check_closed(path: &Path) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let open = || fs::File::options().write(true).open(path);
    if cfg!(windows) && open().is_err_and(|error| error.raw_os_error() == Some(SHARING_VIOLATION)) {
        return Err(io::Error::other("another program has it open; close it there"));
    }
    Ok(())
}

fn buffered(
    file: &fs::File,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    out.flush()
}
