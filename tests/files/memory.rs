//! What cannot fit under a cap on memory is refused with exit code 2, and does not abort.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output};

use zip::write::{SimpleFileOptions, ZipWriter};

const ROUTE: &str = r#"{"type": "LineString", "coordinates": [[10, 50], [10.1, 50]]}"#;

/// Runs the command in a folder, with 150 MB of address space.
fn capped(folder: &Path, arguments: &str) -> Output {
    std::fs::write(folder.join("route.geojson"), ROUTE).unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-c", r#"ulimit -v 150000 && exec "$0" "$@""#, env!("CARGO_BIN_EXE_routecover")]);
    shell.args(arguments.split(' ')).args(["-o", "out.json"]).current_dir(folder).output().unwrap()
}

#[track_caller]
fn assert_too_large(files: &[(&str, &[u8])], arguments: &str) {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let output = capped(folder.path(), arguments);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{arguments}: {message}");
    assert!(message.contains("not enough memory"), "{arguments}: {message}");
}

fn zipped(name: &str, content: &str) -> Vec<u8> {
    let mut archive = ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file(name, SimpleFileOptions::default()).unwrap();
    archive.write_all(content.as_bytes()).unwrap();
    archive.finish().unwrap().into_inner()
}

#[test]
fn what_fits_is_not_refused() {
    let folder = tempfile::tempdir().unwrap();
    for arguments in
        ["generate --family grid -n 30000", "convert route.geojson --radius 1km --candidates 30000"]
    {
        assert!(capped(folder.path(), arguments).status.success(), "{arguments}");
    }
}

#[test]
fn too_many_generated_sites_are_refused() {
    for family in ["noisy", "area", "grid", "path", "tree"] {
        assert_too_large(&[], &format!("generate --family {family} -n 49000000"));
    }
}

#[test]
fn too_many_candidates_are_refused() {
    for how in ["4000000", "0.002m", "grid:4000000", "grid:2m"] {
        assert_too_large(&[], &format!("convert route.geojson --radius 1km --candidates {how}"));
    }
}

#[test]
fn straight_edges_of_too_many_parts_are_refused() {
    let zigzag = ROUTE.replace("[10, 50], ", &"[-80, 50], [80, 50], ".repeat(200));
    let arguments = "convert zigzag --radius 1km --candidates 1 --edges straight";
    assert_too_large(&[("zigzag", zigzag.as_bytes())], arguments);
}

#[test]
fn a_matrix_header_that_claims_too_much_is_refused() {
    let matrix = format!("p hs 2900000 1\n1\nc {}", "x".repeat(2_000_000));
    assert_too_large(&[("matrix", matrix.as_bytes())], "convert matrix");
}

#[test]
fn sites_that_would_swell_past_the_cap_are_refused() {
    let table = format!("lon,lat\n{}", "1,1\n".repeat(300_000));
    let point = r#"{"type":"Point","coordinates":[1,1]}"#;
    let points =
        format!(r#"{{"type":"MultiPoint","coordinates":[{}[1,1]]}}"#, "[1,1],".repeat(4e5 as _));
    let mark = "<Placemark><Point><coordinates>1,1</coordinates></Point></Placemark>";
    let kml = format!("<kml>{}</kml>", mark.repeat(200_000));
    let (archive, features) = (zipped("sites.csv", &table), point.repeat(300_000));
    for sites in
        [table.as_bytes(), &archive, features.as_bytes(), points.as_bytes(), kml.as_bytes()]
    {
        assert_too_large(&[("sites", sites)], "convert route.geojson --radius 1km --sites sites");
    }
}

/// The exit code, the solution and standard error of a capped run on one thread.
fn solved(arguments: &str) -> (Option<i32>, serde_json::Value, String) {
    let folder = tempfile::tempdir().unwrap();
    let output = capped(folder.path(), &format!("solve route.geojson --threads 1 {arguments}"));
    let errors = String::from_utf8_lossy(&output.stderr).into_owned();
    let solution = std::fs::read(folder.path().join("out.json")).expect(&errors);
    (output.status.code(), serde_json::from_slice(&solution).unwrap(), errors)
}

#[test]
fn many_winds_do_not_multiply_the_sites_in_memory() {
    let winds: Vec<String> = (0..360).map(|from| format!("--wind {from}/20kt")).collect();
    let flight = format!("--airspeed 90kt {}", winds.join(" "));
    let (code, solution, _) =
        solved(&format!("--radius 1km --candidates 20000 --time-limit 0 {flight}"));
    // The route is 7.2 km long, and in every wind a site reaches 1.95 km of it or more.
    assert_eq!(code, Some(4));
    // How many spare sites are then dropped depends on the time that that takes.
    assert!((4.0..100.0).contains(&solution["cost"].as_f64().unwrap()), "{solution}");
}

#[test]
fn under_a_time_limit_rows_that_do_not_fit_leave_a_greedy_plan() {
    let (code, solution, errors) =
        solved("--radius 1km --candidates 20000 --no-structure --fixing full --time-limit 600");
    assert_eq!((code, solution["cost"].as_f64()), (Some(4), Some(4.0)));
    assert!(
        errors.contains("only a greedy one") && errors.contains("not enough memory"),
        "{errors}"
    );
}

#[test]
fn those_rows_are_not_needed_by_default() {
    let (code, solution, errors) = solved("--radius 1km --candidates 20000 --no-structure");
    assert_eq!((code, solution["status"].as_str()), (Some(0), Some("optimal")), "{errors}");
}
