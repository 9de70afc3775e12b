//! `routecover convert`.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Output};

use routecover::io::{self, ReadOptions};

use crate::{fixture, json};

fn convert_standard_input(input: &Path, output: &Path) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_routecover"));
    command
        .args(["convert", "-", "-o"])
        .arg(output)
        .stdin(File::open(input).unwrap())
        .output()
        .unwrap()
}

#[test]
fn standard_input_is_converted_by_its_content() {
    let folder = tempfile::tempdir().unwrap();
    let (input, output) = (fixture("traps/chord.json"), folder.path().join("out.json"));
    assert!(convert_standard_input(&input, &output).status.success());
    let expected = json(io::read(input, &ReadOptions::default()).unwrap().instance());
    assert_eq!(fs::read_to_string(output).unwrap(), expected);
}

#[cfg(target_os = "linux")]
#[test]
fn the_file_behind_standard_input_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("matrix.txt");
    fs::write(&path, "p hs 1 1\n1\n").unwrap();
    assert_eq!(convert_standard_input(&path, &path).status.code(), Some(2));
    assert_eq!(fs::read_to_string(path).unwrap(), "p hs 1 1\n1\n");
}
