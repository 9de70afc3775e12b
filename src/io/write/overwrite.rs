//! Keeping output away from input.

use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::error::{Error, Result};
use crate::io::path::{extension, is_standard_input, with_suffix};
use crate::io::terrain::tiles_in;

/// The files beside a `.shp` file that belong to it.
const SHAPEFILE_PARTS: [&str; 5] = ["shx", "dbf", "prj", "cpg", "qix"];

/// Refuses an `output` that is the `input`, a file that belongs to it, or a link to either. To a folder
/// belong its tiles of terrain.
///
/// ```
/// use routecover::io::check_not_input;
///
/// assert!(check_not_input("./Cargo.toml", "Cargo.toml").is_err());
/// assert!(check_not_input("roads.dbf", "roads.shp").is_err());
/// assert!(check_not_input("plan.csv", "Cargo.toml").is_ok());
/// ```
#[doc(hidden)]
pub fn check_not_input(output: impl AsRef<Path>, input: impl AsRef<Path>) -> Result<()> {
    let output = output.as_ref();
    let input = input.as_ref();
    let written = [output.to_owned(), with_suffix(output, ".ids")];
    let clashes = |part: &PathBuf| written.iter().any(|file| is_same_file(file, part));
    if !parts(input).iter().any(clashes) {
        return Ok(());
    }
    let cause =
        format!("writing it would overwrite the input {}; choose another name", input.display());
    Err(Error::input(cause).in_file(output))
}

fn parts(input: &Path) -> Vec<PathBuf> {
    if is_standard_input(input) {
        return vec![input.to_owned()];
    } else if input.is_dir() {
        return tiles_in(input).iter().flat_map(|tile| parts(tile)).collect();
    }
    let mut parts = vec![input.to_owned()];
    match extension(input).as_str() {
        "shp" => {
            let cases = SHAPEFILE_PARTS.iter().flat_map(|&part| [part.into(), part.to_uppercase()]);
            parts.extend(cases.map(|part: String| input.with_extension(part)));
        }
        "gpkg" => parts.extend(["-wal", "-shm"].map(|suffix| with_suffix(input, suffix))),
        "tif" | "tiff" => {
            parts.extend([".aux.xml", ".msk"].map(|suffix| with_suffix(input, suffix)));
            parts.extend(["prj", "tfw"].map(|part| input.with_extension(part)));
        }
        _ => parts.push(input.with_extension("prj")),
    }
    parts
}

fn is_same_file(output: &Path, input: &Path) -> bool {
    // Opening a pipe could wait for ever.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    // The shell may have opened any file as standard input.
    let read = || if is_standard_input(input) { Handle::stdin().ok() } else { open(input) };
    match output.exists() {
        true => open(output).is_some_and(|output| Some(output) == read()),
        false => is_same_name(output, input),
    }
}

/// Whether two paths that need not exist yet name one file. Windows and macOS usually ignore case.
pub(crate) fn is_same_name(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| {
        let whole = std::path::absolute(path).ok()?;
        let in_folder = || Some(whole.parent()?.canonicalize().ok()?.join(whole.file_name()?));
        let path = whole.canonicalize().ok().or_else(in_folder).unwrap_or(whole);
        let ignores_case = cfg!(any(windows, target_os = "macos"));
        Some(if ignores_case { path.to_string_lossy().to_lowercase().into() } else { path })
    };
    resolved(a).is_some_and(|a| Some(a) == resolved(b))
}
