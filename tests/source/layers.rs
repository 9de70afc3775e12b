//! A module imports only from the layers that docs/method/architecture.md lists before it, and from its own.

use std::collections::HashMap;
use std::fs;

use crate::{Source, root, sources, split_name};

/// The modules of one folder, in the order of its table.
struct Layers {
    /// The folder's path from the crate's root.
    folder: Vec<String>,
    /// Each module's row.
    rows: HashMap<String, usize>,
    /// The module that has each item which the folder re-exports.
    homes: HashMap<String, String>,
}

impl Layers {
    /// The table that is headed "In `src/{folder}`", and the re-exports of the folder's `parent` file.
    fn read(folder: &str, parent: &str, sources: &[Source]) -> Self {
        let page = fs::read_to_string(root().join("docs/method/architecture.md")).unwrap();
        let table =
            page.lines().skip_while(|line| !line.starts_with(&format!("| In `src/{folder}` |")));
        let mut rows = HashMap::new();
        for (row, line) in table.skip(2).take_while(|line| line.starts_with('|')).enumerate() {
            let names = line.split('|').nth(1).unwrap().split('`').skip(1).step_by(2);
            rows.extend(names.map(|name| (name.trim_end_matches('/').to_owned(), row)));
        }
        let parent = sources.iter().find(|source| source.name == parent).unwrap();
        let exports = parent.code.split("pub use ").skip(1).flat_map(|tree| expand(tree).0);
        let homes = exports.map(|path| (path[path.len() - 1].clone(), path[0].clone())).collect();
        Self { folder: folder.split_terminator('/').map(String::from).collect(), rows, homes }
    }

    /// The module of this folder that a path leads into.
    fn module<'a>(&'a self, path: &'a [String]) -> Option<&'a String> {
        let name = path.strip_prefix(&self.folder[..])?.first()?;
        Some(self.homes.get(name).filter(|_| !self.rows.contains_key(name)).unwrap_or(name))
    }

    /// What a file does against the order.
    fn faults(&self, source: &Source) -> Vec<String> {
        let own = module_path(source);
        let Some(module) = self.module(&own) else { return Vec::new() };
        let Some(row) = self.rows.get(module) else {
            return vec![format!("{} is in no layer", source.name)];
        };
        let is_against = |path: &Vec<String>| {
            self.module(path)
                .is_some_and(|other| self.rows.get(other).is_none_or(|other| other > row))
        };
        let against = imports(source).into_iter().filter(is_against);
        against.map(|path| format!("{} imports {}", source.name, path.join("::"))).collect()
    }
}

fn module_path(source: &Source) -> Vec<String> {
    source
        .name
        .split('/')
        .filter(|part| !matches!(*part, "mod" | "lib"))
        .map(String::from)
        .collect()
}

/// Every path in a file that starts with `crate` or `super`, from the crate's root.
fn imports(source: &Source) -> Vec<Vec<String>> {
    let code = &source.code;
    let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
    let is_first = |&(at, _): &(usize, &str)| !code[..at].ends_with("super::");
    let paths = starts.filter(is_first).flat_map(|(at, _)| expand(&code[at..]).0);
    let from_the_root = |path: Vec<String>| {
        let mut whole = module_path(source);
        for name in path {
            match name.as_str() {
                "crate" => whole.clear(),
                "super" => whole.truncate(whole.len().saturating_sub(1)),
                _ => whole.push(name),
            }
        }
        whole
    };
    paths.map(from_the_root).collect()
}

/// The paths of the tree at the start of a text, such as `a::{b, c::d}`, and the text that follows.
fn expand(text: &str) -> (Vec<Vec<String>>, &str) {
    if let Some(mut rest) = text.trim_start().strip_prefix('{') {
        let mut paths = Vec::new();
        loop {
            let (branch, after) = expand(rest);
            paths.extend(branch);
            let end = after.find([',', '}']).unwrap();
            rest = &after[end + 1..];
            if after[end..].starts_with('}') {
                return (paths, rest);
            }
        }
    }
    let (name, rest) = split_name(text.trim_start());
    let (mut paths, rest) = match rest.strip_prefix("::") {
        _ if name.is_empty() => return (Vec::new(), rest),
        Some(tail) => expand(tail),
        None => (Vec::new(), rest),
    };
    if paths.is_empty() {
        paths.push(Vec::new());
    }
    paths.iter_mut().for_each(|path| path.insert(0, name.to_owned()));
    (paths, rest)
}

fn tables(sources: &[Source]) -> [Layers; 2] {
    [Layers::read("", "lib", sources), Layers::read("io/", "io/mod", sources)]
}

#[test]
fn no_import_goes_against_the_order() {
    let sources = sources();
    let mut faults = Vec::new();
    for layers in tables(&sources) {
        faults.extend(sources.iter().flat_map(|source| layers.faults(source)));
    }
    assert!(faults.is_empty(), "see docs/method/architecture.md:\n{}", faults.join("\n"));
}

#[test]
fn every_module_of_the_tables_exists() {
    let sources = sources();
    let paths: Vec<Vec<String>> = sources.iter().map(module_path).collect();
    for layers in tables(&sources) {
        for name in layers.rows.keys() {
            assert!(paths.iter().any(|path| layers.module(path) == Some(name)), "{name}");
        }
    }
}

#[test]
fn an_import_against_the_order_is_found_however_it_is_written() {
    let tables = tables(&sources());
    for (name, code, count) in [
        ("verify/mod", "use crate::model::Site;", 0),
        ("verify/mod", "use crate::{model::Site, solver::{a, b as c,},};", 2),
        ("verify/mod", "use super::solver::*;", 1),
        ("verify/space/earth", "let x = super::super::super::geometry::f();", 1),
        ("verify/space/earth", "use super::super::rows;", 0),
        ("model/site", "crate::solve(instance)", 1),
        ("io/table/cost", "use crate::io::{Loaded, ReadOptions};", 1),
        ("io/layer", "use super::read::parse;", 1),
        ("io/unlisted", "", 1),
    ] {
        let source = Source { name: name.into(), code: code.into() };
        let faults: Vec<String> = tables.iter().flat_map(|layers| layers.faults(&source)).collect();
        assert_eq!(faults.len(), count, "{code}: {faults:?}");
    }
}
