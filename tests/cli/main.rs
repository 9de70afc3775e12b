//! The command, run as a user runs it.

#![cfg(feature = "cli")]

#[cfg(feature = "gis")]
mod areas;
#[cfg(feature = "gis")]
mod audit;
mod aviation;
mod commands;
mod job_file;
#[cfg(feature = "gis")]
mod manual;
#[cfg(feature = "gis")]
mod maps;
mod outputs;
#[cfg(feature = "gis")]
mod planning;
mod snapshots;
mod solve;
mod stopping;
#[cfg(feature = "gis")]
mod unused;

use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};

/// An empty folder to run the command in.
struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder whose `in.json` has a route 10 long, and sites given as id, x and radius.
    fn with_sites(sites: &[(&str, f64, f64)]) -> Self {
        let site = |&(id, x, radius)| json!({"id": id, "center": [x, 0], "radius": radius});
        let sites: Vec<Value> = sites.iter().map(site).collect();
        Self::with_instance(
            json!({"vertices": [[0, 0], [10, 0]], "edges": [[0, 1]], "sites": sites}),
        )
    }

    fn with_instance(mut instance: Value) -> Self {
        instance["format"] = "routecover-instance".into();
        instance["version"] = 1.into();
        Self::new().with("in.json", &instance.to_string())
    }

    fn with(self, name: &str, content: &str) -> Self {
        std::fs::write(self.path().join(name), content).unwrap();
        self
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_routecover"));
        command.current_dir(self.path()).args(line.split_whitespace());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    /// Standard output and standard error of a run that must exit with `code`.
    fn run(&self, line: &str, code: i32) -> (String, String) {
        ended_with(self.command(line).output().unwrap(), code)
    }

    fn json(&self, line: &str, code: i32) -> Value {
        serde_json::from_str(&self.run(&format!("{line} --json"), code).0).unwrap()
    }
}

fn ended_with(output: Output, code: i32) -> (String, String) {
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(code), "{out}{errors}");
    (out, errors)
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in:\n{text}");
    }
}

/// The first and the last are the cheapest cover.
const THREE_SITES: [(&str, f64, f64); 3] =
    [("west", 2.0, 4.0), ("mid", 5.0, 1.0), ("east", 8.0, 3.0)];

/// A triangle of three rows and three columns.
const MATRIX: &str = "3 3\n1 2 4\n2 1 2\n2 2 3\n2 1 3\n";
