//! Formats that are recognised and not read, each with the command that converts it.

use std::path::Path;

use super::Input;
use super::detect::Signature::{self, *};
use super::detect::{Probe, root};
use crate::error::{Error, Result};
use crate::io::layer::Layer;
use crate::io::path::extension;
use crate::io::text::clip;

/// In a command, `FILE` stands for the file.
const OGR: &str = "ogr2ogr converted.gpkg FILE";
const GEODATABASE: &str = "a file geodatabase (FileGDB)";

#[rustfmt::skip]
const UNREAD: &[(&[Signature], &str, &str)] = &[
    (&[Type("Topology")], "TopoJSON", OGR),
    (&[Bytes(b"PAR1")], "GeoParquet", OGR),
    (&[Root("FeatureCollection featureCollection"), Extension("gml")], "GML", OGR),
    (&[Root("osm"), Extension("pbf")], "an OpenStreetMap extract", OGR),
    (&[Extension("dxf")], "DXF", OGR),
    (&[FirstLine("!table"), Extension("mif")], "a MapInfo table", OGR),
    (&[Line("HFDTE"), Extension("igc")], "an IGC flight log", "gpsbabel -i igc -f FILE -o gpx -F converted.gpx"),
    (&[Root("TrainingCenterDatabase")], "TCX", "gpsbabel -i gtrnctr -f FILE -o gpx -F converted.gpx"),
    (&[Extension("fit")], "a FIT track", "gpsbabel -i garmin_fit -f FILE -o gpx -F converted.gpx"),
    (&[Extension("xlsb fods numbers"), Root("Workbook")], "a kind of workbook", "soffice --convert-to xlsx FILE"),
];

pub(super) fn check(probe: &Probe, file: &Path) -> Result<()> {
    if probe.shows(&[Extension("gdbtable gdbtablx")]) {
        return Err(geodatabase(file.parent().unwrap_or(file)));
    }
    match UNREAD.iter().find(|format| probe.shows(format.0)) {
        Some((_, name, command)) => Err(refusal(name, command, file)),
        None => Ok(()),
    }
}

/// Refuses the folder of a geodatabase, which has no content to be told by.
pub(in crate::io) fn check_folder(path: &Path) -> Result<()> {
    if path.is_dir() && extension(path) == "gdb" {
        return Err(geodatabase(path).in_file(path));
    }
    Ok(())
}

/// The error for a `.gdb` folder, or an archive of one.
pub(super) fn geodatabase(file: &Path) -> Error {
    refusal(GEODATABASE, OGR, file)
}

/// XML that no reader claims.
pub(super) fn xml(input: &Input) -> Result<Vec<Layer>> {
    Err(match root(input.text) {
        _ if input.text.contains("opengis.net/gml") => refusal("GML", OGR, &input.source.name),
        Some(root) => Error::input(format!(
            "this is XML of <{}>, not GPX, KML or a Garmin flight plan",
            clip(root)
        )),
        None => Error::input("the XML ends too early; the file may be truncated"),
    })
}

fn refusal(name: &str, command: &str, file: &Path) -> Error {
    let file = file.display().to_string();
    let file = if file.contains(' ') { format!("\"{file}\"") } else { file };
    Error::input(format!(
        "this is {name}, which is not read; convert it with `{}`",
        command.replace("FILE", &file)
    ))
}
