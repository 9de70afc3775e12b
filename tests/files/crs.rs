//! Coordinate reference systems. Projected coordinates are those that GDAL's `gdaltransform` gives.

use routecover::Result;
use routecover::io::{self, Loaded, ReadOptions};

use crate::{assert_near, assert_refused, assert_says, fixture, with_radius};

/// About a metre, in degrees.
pub const METRE: f64 = 1e-5;

pub fn site_at([x, y]: [f64; 2], options: ReadOptions) -> Result<Loaded> {
    let table = format!("x1,y1,x2,y2\n{x},{y},{x},{y}");
    io::read_bytes(table.as_bytes(), &options.radius("1".parse()?).candidates("1".parse()?))
}

pub fn center(loaded: &Loaded) -> &[f64] {
    loaded.instance().sites().unwrap()[0].center()
}

#[test]
fn positions_agree_with_gdal() {
    for line in std::fs::read_to_string(fixture("formats/crs.tsv")).unwrap().lines() {
        let (numbers, crs) = line.split_once('\t').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        let loaded = site_at([numbers[2], numbers[3]], ReadOptions::default().crs(crs)).unwrap();
        assert_near(center(&loaded), [numbers[0], numbers[1]], 2.0 * METRE);
        assert!(loaded.hints().is_empty(), "{crs}: {:?}", loaded.hints());
    }
}

#[test]
fn an_unknown_or_missing_system_asks_for_one() {
    assert_refused(site_at([5e5, 4e6], ReadOptions::default()), "--crs EPSG:32618");
    let with = |crs: &str| site_at([6e5, 2.2e6], ReadOptions::default().crs(crs));
    assert_refused(with("EPSG:999999"), "unknown");
    assert_refused(with("EPSG:4978"), "neither geographic nor projected");
}

#[test]
fn numbers_that_look_like_degrees_never_get_a_projected_system() {
    let (point, options) = ([-73.9, 40.7], ReadOptions::default);
    let message = site_at(point, options()).unwrap_err().to_string();
    assert!(message.contains("--crs EPSG:4326") && !message.contains("32618"), "{message}");
    assert_refused(site_at(point, options().crs("EPSG:32618")), "look like degrees");
    assert_refused(site_at(point, options().routes_crs("EPSG:32618")), "look like degrees");
    let stated = "WKT\n\"SRID=32618;LINESTRING (-73.9 40.7,-73.9 40.7)\"";
    let load = |options: ReadOptions| {
        io::read_bytes(stated.as_bytes(), &options.radius("1".parse()?).candidates("1".parse()?))
    };
    assert_refused(load(options()), "look like degrees");
    assert_near(center(&load(options().crs("EPSG:4326")).unwrap()), point, 0.0);
}

#[test]
fn two_files_on_one_datum_share_its_shift() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sites.csv");
    std::fs::write(&path, "x,y\n-100,35\n-80,40").unwrap();
    let options = with_radius("1").routes_crs("EPSG:4267").sites(path);
    let options = options.sites_crs("+proj=longlat +datum=NAD27");
    let loaded = io::read_bytes(b"x1,y1,x2,y2\n-80,40,-100,35", &options).unwrap();
    assert_eq!(loaded.instance().network().unwrap().vertices().nth(1), Some(center(&loaded)));
    assert_ne!(center(&loaded), [-100.0, 35.0]);
}

#[test]
fn a_crs_member_is_heeded_with_the_easting_first() {
    let collection = |crs: &str, point: &str| {
        format!(
            r#"{{"type": "GeometryCollection", "crs": {{"type": "name", "properties": {{"name": "{crs}"}}}},
            "geometries": [{{"type": "Point", "coordinates": {point}}}, {{"type": "LineString", "coordinates": [{point}]}}]}}"#
        )
    };
    let load = |crs, point, options| io::read_bytes(collection(crs, point).as_bytes(), &options);
    for (crs, point) in [
        ("urn:ogc:def:crs:EPSG::4326", "[10, 52]"),
        ("urn:ogc:def:crs:EPSG::4258", "[10, 52]"),
        ("urn:ogc:def:crs:EPSG::3035", "[4321000, 3210000]"),
    ] {
        assert_near(center(&load(crs, point, with_radius("1")).unwrap()), [10.0, 52.0], METRE);
    }
    assert_refused(load("local", "[4321000, 3210000]", with_radius("1")), "--crs");
    for options in [with_radius("1").crs("EPSG:3035"), with_radius("1").routes_crs("3035")] {
        assert_near(
            center(&load("local", "[4321000, 3210000]", options).unwrap()),
            [10.0, 52.0],
            METRE,
        );
    }
    let feet = load("EPSG:2263", "[1e6, 2e5]", with_radius("1200m").planar(true)).unwrap();
    assert!((feet.instance().sites().unwrap()[0].reach().radius().unwrap() - 3937.0).abs() < 1e-6);
}

#[test]
fn crs_applies_to_the_file_that_lacks_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sites.csv");
    let load = |table: &str| {
        std::fs::write(&path, table).unwrap();
        io::read(
            fixture("messy/corridor.geojson"),
            &with_radius("1km").crs("EPSG:3857").sites(&path),
        )
        .unwrap()
    };
    let loaded = load("Easting,Northing\n3339584.72,0");
    assert_near(center(&loaded), [30.0, 0.0], METRE);
    assert_near(loaded.instance().network().unwrap().vertices().next().unwrap(), [30.0, 0.0], 0.0);
    assert_says(load("Northing,Easting\n3339584.72,0").hints(), "swapped");
    assert_says(load("lon,lat\n30,0").hints(), "--crs was not used");
}
