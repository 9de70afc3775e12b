//! Output files: the checks and preparations before any long work begins, and saving them.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use routecover::Report;
use routecover::io::{Length, write_atomically};
use routecover::render::{Format, Rally, Solution};

/// How to write rally points. A plan that is written from a plan keeps its mission.
pub fn rally(
    input: &Path,
    altitude: Option<Length>,
    formats: &[Format],
) -> routecover::Result<Rally> {
    let rally = altitude.into_iter().try_fold(Rally::default(), Rally::altitude)?;
    // What is no plan, or cannot be read twice, gives a file without a mission, and a hint.
    let text = (formats.contains(&Format::Plan) && input.is_file())
        .then(|| std::fs::read_to_string(input));
    let kept = text.and_then(|text| rally.clone().mission(&text.ok()?).ok());
    Ok(kept.unwrap_or(rally))
}

/// Writes a file, and returns the hints for whoever will load it. A device would load an empty list of
/// points in place of the one that it has, so without sites none is written.
pub fn save(
    solution: &Solution,
    report: &Report,
    path: &Path,
    format: Format,
) -> routecover::Result<Vec<String>> {
    let text = solution.render(format)?;
    let is_for_a_device = matches!(
        format,
        Format::Plan | Format::Waypoints | Format::Ral | Format::Cup | Format::Gpx
    );
    if is_for_a_device && report.sites().is_empty() {
        let earlier = if path.is_file() { "; the file of that name is an earlier one" } else { "" };
        return Ok(vec![format!(
            "no site is chosen, so {} is not written{earlier}",
            path.display()
        )]);
    }
    write_atomically(path, |out| out.write_all(text.as_bytes()))?;
    Ok(solution.hints(format))
}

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
    match tempfile::tempfile_in(folder(path)) {
        Ok(_) => Ok(()),
        Err(error) => Err(format!("cannot write in {}: {}", folder(path).display(), error.kind())),
    }
}

/// Whether two paths that need not exist yet name one file.
pub fn are_same(a: &Path, b: &Path) -> bool {
    let resolved = |path: &Path| {
        let in_folder = || Some(folder(path).canonicalize().ok()?.join(path.file_name()?));
        path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
    };
    resolved(a) == resolved(b)
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
