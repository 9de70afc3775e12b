//! Saving texts as files and reading them, and looking at the result.

use std::io::{Cursor, Read, Write};

use routecover::io::{self, Loaded, ReadOptions};
use routecover::{Result, Settings};

use crate::with_radius;

/// From 10° E to 10.3° E along 50° N.
pub const ROUTE: &str = r#"{"type": "LineString", "coordinates": [[10, 50], [10.3, 50]]}"#;
/// At a radius of 5 km the route needs all three.
pub const FIELDS: &str = "id,lon,lat\na,10.04,50.01\nb,10.15,50.01\nc,10.26,50.01\n";

/// The files have no extension, so their content alone tells their format.
pub fn load(
    routes: impl AsRef<[u8]>,
    sites: &[impl AsRef<[u8]>],
    mut options: ReadOptions,
) -> Result<Loaded> {
    let folder = tempfile::tempdir().unwrap();
    for (number, content) in sites.iter().enumerate() {
        let path = folder.path().join(format!("sites-{number}"));
        std::fs::write(&path, content).unwrap();
        options = options.more_sites(path);
    }
    io::read_bytes(routes.as_ref(), &options)
}

pub fn usual() -> ReadOptions {
    with_radius("5km")
}

pub fn sites(content: impl AsRef<[u8]>) -> Result<Loaded> {
    load(ROUTE, &[content], usual())
}

pub fn routes(content: impl AsRef<[u8]>) -> Result<Loaded> {
    load(content, &[FIELDS], usual())
}

fn rounded(point: &[f64]) -> [f64; 2] {
    [point[0], point[1]].map(|x| (x * 1e7).round() / 1e7)
}

pub fn centers(loaded: &Loaded) -> Vec<[f64; 2]> {
    loaded.instance().sites().unwrap().iter().map(|site| rounded(site.center())).collect()
}

pub fn costs(loaded: &Loaded) -> Vec<f64> {
    loaded.instance().costs().collect()
}

/// The network as runs of edges that each start where the last one ends.
pub fn paths(loaded: &Loaded) -> Vec<Vec<[f64; 2]>> {
    let network = loaded.instance().network().unwrap();
    let vertices: Vec<[f64; 2]> = network.vertices().map(rounded).collect();
    let edges: Vec<[usize; 2]> = network.edges().collect();
    let path = |run: &[[usize; 2]]| {
        [run[0][0]]
            .into_iter()
            .chain(run.iter().map(|edge| edge[1]))
            .map(|at| vertices[at])
            .collect()
    };
    edges.chunk_by(|a, b| a[1] == b[0]).map(path).collect()
}

/// The longitudes along each path.
pub fn longitudes(loaded: &Loaded) -> Vec<Vec<f64>> {
    paths(loaded).iter().map(|path| path.iter().map(|point| point[0]).collect()).collect()
}

#[track_caller]
pub fn assert_proved(loaded: &Loaded, cost: f64) {
    let report = routecover::solve(loaded.instance(), &Settings::default()).unwrap();
    assert_eq!(report.cost(), Some(cost));
    routecover::verify::verify(loaded.instance(), report.certificate()).unwrap();
}

pub fn zipped(members: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(name.as_ref(), zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An archive with each of its texts changed.
pub fn rezipped(bytes: Vec<u8>, change: impl Fn(String) -> String) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let members = (0..archive.len()).map(|index| {
        let (mut member, mut text) = (archive.by_index(index).unwrap(), String::new());
        member.read_to_string(&mut text).unwrap();
        (String::from_utf8_lossy(member.name_raw()).into_owned(), change(text))
    });
    zipped(&members.collect::<Vec<_>>())
}
