//! One corridor and three sites in every GIS format.

use std::fs;
use std::io::{Cursor, Write};
use std::path::PathBuf;

use routecover::io::{self, Loaded, ReadOptions};
use routecover::{ErrorKind, Result, Settings};
use tempfile::TempDir;
use zip::write::SimpleFileOptions;

use crate::{assert_near, assert_refused, assert_says, fixture, ids, read};

const GPX: &str = r#"<?xml version="1.0"?>
<gpx xmlns:x="urn:x"><metadata><name>plan</name><time>yesterday</time></metadata>
<wpt lat="47.001" lon="8.02"><name>&#201;glise</name><extensions><x:radius>2.6 km</x:radius><x:cost>1.5</x:cost></extensions></wpt>
<wpt lat="46.999" lon="8.07"><name><![CDATA[Marché]]></name><extensions><x:radius>3200</x:radius><x:cost>1.5</x:cost></extensions></wpt>
<wpt lat="47" lon="8.045"><name>Hôpital</name><extensions><x:radius>5200</x:radius><x:cost>4</x:cost></extensions></wpt>
<trk><name>main</name><trkseg/><trkseg><trkpt lat="47" lon="8"><name>start</name></trkpt><trkpt lat="47" lon="8.09"/></trkseg></trk>
</gpx>"#;

fn load(routes: &str, sites: Option<&str>) -> Result<Loaded> {
    let path = |name: &str| fixture("formats").join(name);
    io::read(
        path(routes),
        &sites.into_iter().fold(ReadOptions::default(), |all, name| all.sites(path(name))),
    )
}

fn all() -> Vec<Loaded> {
    let files = [
        ("corridor.shp", Some("sites.shp")),
        ("corridor.shp", Some("sites.zip")),
        ("both.gpkg", Some("sites.xlsx")),
        ("both.gpkg", Some("sites.xls")),
        ("both.gpkg", Some("sites.ods")),
        ("corridor.fgb", Some("sites.fgb")),
        ("both.gpkg", None),
        ("both.kmz", None),
    ];
    let files = files.into_iter().map(|(routes, sites)| load(routes, sites));
    files.chain([read(GPX)]).collect::<Result<_>>().unwrap()
}

/// A copy of the Shapefile of sites, with one of its parts changed.
fn changed_shapefile(part: &str, change: impl Fn(&mut Vec<u8>)) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    for extension in ["shp", "shx", "dbf", "prj", "cpg"] {
        let mut bytes = fs::read(fixture("formats/sites").with_extension(extension)).unwrap();
        if extension == part {
            change(&mut bytes);
        }
        fs::write(folder.path().join("SITES").with_extension(extension.to_uppercase()), bytes)
            .unwrap();
    }
    let path = folder.path().join("SITES.SHP");
    (folder, path)
}

fn load_changed(part: &str, change: impl Fn(&mut Vec<u8>)) -> Result<Loaded> {
    let (_folder, path) = changed_shapefile(part, change);
    load("corridor.shp", path.to_str())
}

#[test]
fn every_format_gives_the_same_instance() {
    for loaded in all() {
        assert_eq!(ids(&loaded), ["Église", "Marché", "Hôpital"]);
        let expected = [
            ([8.02, 47.001], 2600.0, 1.5),
            ([8.07, 46.999], 3200.0, 1.5),
            ([8.045, 47.0], 5200.0, 4.0),
        ];
        for (site, (center, radius, cost)) in
            loaded.instance().sites().unwrap().iter().zip(expected)
        {
            assert_near(site.center(), center, 2e-5);
            assert_eq!((site.reach().radius(), site.cost()), (Some(radius), cost));
        }
        let network = loaded.instance().network().unwrap();
        assert_eq!((network.edges().len(), network.route_name(0)), (1, Some("main")));
        assert_near(network.vertices().last().unwrap(), [8.09, 47.0], 2e-5);
        assert_eq!(loaded.hints(), [""; 0]);
    }
}

#[test]
fn a_certificate_verifies_for_every_format() {
    let messy = |routes: &str, sites: &str| {
        io::read(
            fixture("messy").join(routes),
            &ReadOptions::default().sites(fixture("messy").join(sites)),
        )
    };
    let text = [
        messy("corridor.geojson", "sites-excel.csv"),
        messy("corridor-wkt.csv", "sites-utf16.txt"),
        messy("corridor.kml", "sites.csv"),
        read("2 3\n1.5 4 1.5\n2 1 2\n2 2 3\n"),
        read("2 3\n1.5 1 1\n4 2 1 2\n1.5 1 2\n"),
        read("p hs 4 3\n1\n2 4\n3\n"),
        io::read(fixture("figures/figure-4.json"), &ReadOptions::default()),
    ];
    for loaded in all().into_iter().chain(text.map(Result::unwrap)) {
        let report = routecover::solve(loaded.instance(), &Settings::default()).unwrap();
        assert_eq!(report.cost(), Some(3.0));
        routecover::verify::verify(loaded.instance(), report.certificate()).unwrap();
    }
}

#[test]
fn a_deleted_record_takes_its_shape_with_it() {
    let loaded = load_changed("dbf", |table| {
        let first = usize::from(u16::from_le_bytes([table[8], table[9]]));
        table[first] = b'*';
    });
    let loaded = loaded.unwrap();
    assert_eq!(ids(&loaded), ["Marché", "Hôpital"]);
    assert_near(loaded.instance().sites().unwrap()[0].center(), [8.07, 46.999], 2e-5);
    assert_says(loaded.notes(), "1 deleted record");
}

#[test]
fn a_shapefile_whose_parts_disagree_is_refused() {
    assert_refused(load_changed("prj", Vec::clear), "--crs");
    assert_refused(load_changed("dbf", |table| table[4] = 2), "3 shapes, but its .dbf file has 2");
    assert_refused(
        load_changed("dbf", |table| table[4..8].fill(0xff)),
        "shorter than its header says",
    );
    assert_refused(load_changed("shp", |shapes| shapes.truncate(150)), "truncated");
    assert_refused(load("corridor.shp", Some("sites.dbf")), "give the .shp file");
}

#[test]
fn a_truncated_file_is_refused_and_a_damaged_one_never_panics() {
    for name in [
        "corridor.shp",
        "both.gpkg",
        "both.kmz",
        "sites.xlsx",
        "sites.zip",
        "sites.xls",
        "sites.ods",
        "corridor.fgb",
    ] {
        let bytes = fs::read(fixture("formats").join(name)).unwrap();
        assert_refused(read(&bytes[..bytes.len() * 3 / 4]), "truncated");
        for at in (0..bytes.len() - 4).step_by(bytes.len() / 60) {
            let mut damaged = bytes.clone();
            damaged[at..at + 4].copy_from_slice(&[0xff, 0xff, 0xff, 0x7f]);
            assert!(read(damaged).err().is_none_or(|error| error.kind() != ErrorKind::Internal));
        }
    }
    assert_refused(read(&GPX[..GPX.len() - 6]), "truncated");
    assert_refused(
        read(GPX.replace("\"8.07\"", "\"NaN\"")),
        "line 4 (site \"Marché\"): the point (NaN, 46.999)",
    );
    assert_refused(read("<kml>".repeat(10_000)), "nesting");
}

#[test]
fn an_archive_that_claims_too_much_is_refused() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("doc.kml", SimpleFileOptions::default()).unwrap();
    archive.write_all(b"<kml/>").unwrap();
    let mut bytes = archive.finish().unwrap().into_inner();
    let entry = bytes.windows(4).position(|magic| magic == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(1u32 << 31).to_le_bytes());
    assert_refused(read(bytes), "unpacked size");
}

#[test]
fn kml_geometries_of_every_kind_are_read() {
    let kml = "<kml:kml><Placemark id='p'><MultiGeometry>\
        <Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 2,0 2,2 0,2</coordinates></LinearRing></outerBoundaryIs></Polygon>\
        <gx:Track><gx:coord>0 0 5</gx:coord><gx:coord>1 1 5</gx:coord></gx:Track>\
        <LineString><coordinates>1, 1, 0\n2 ,3</coordinates></LineString></MultiGeometry>\
        <ExtendedData><Data name='radius'><value>5</value></Data></ExtendedData></Placemark><NetworkLink/></kml:kml>";
    let loaded = read(kml).unwrap();
    assert_eq!(loaded.instance().network().unwrap().edges().collect::<Vec<_>>(), [[0, 1], [1, 2]]);
    assert_eq!(ids(&loaded), ["p"]);
    assert_near(loaded.instance().sites().unwrap()[0].center(), [1.0, 1.0], 0.0);
    assert_says(loaded.notes(), "skipped 1 link");
}

#[test]
fn one_of_several_layers_must_be_chosen() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("more.gpkg");
    fs::write(&path, fs::read(fixture("formats/both.gpkg")).unwrap()).unwrap();
    let more = "PRAGMA foreign_keys = OFF; PRAGMA journal_mode = WAL;
        CREATE TABLE few AS SELECT * FROM sites LIMIT 1;
        INSERT INTO gpkg_geometry_columns VALUES ('few', 'geom', 'POINT', 3035, 0, 0);";
    rusqlite::Connection::open(&path).unwrap().execute_batch(more).unwrap();
    let options = ReadOptions::default;
    assert_refused(
        io::read(&path, &options()),
        "\"few\", \"sites\"; choose one with --sites-layer",
    );
    assert_refused(io::read(&path, &options().sites_layer("many")), "no layer \"many\"");
    assert_eq!(ids(&io::read(&path, &options().sites_layer("Few")).unwrap()), ["Église"]);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
