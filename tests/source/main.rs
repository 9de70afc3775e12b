//! Rules that the library's source keeps.

mod layers;
mod options;

use std::fs;
use std::path::{Path, PathBuf};

/// A file of `src/` without its comments and its unit tests.
struct Source {
    /// From `src/`, with `/` between folders and without `.rs`.
    name: String,
    code: String,
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn sources() -> Vec<Source> {
    let folder = root().join("src");
    let read = |path: PathBuf| {
        let name = path.strip_prefix(&folder).unwrap().with_extension("");
        let text = fs::read_to_string(&path).unwrap().replace('\r', "");
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
        Source {
            name: name.to_string_lossy().replace('\\', "/"),
            code: lines.collect::<Vec<_>>().join("\n"),
        }
    };
    let is_test = |source: &Source| source.name.split('/').any(|part| part == "tests");
    let sources: Vec<Source> =
        rust_files(&folder).into_iter().map(read).filter(|source| !is_test(source)).collect();
    assert!(sources.len() > 100);
    sources
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// The name at the start of a text, and what follows it.
fn split_name(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}
