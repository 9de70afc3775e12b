//! Zones in GIS files and tables.

use routecover::io::{self, Data, ReadOptions, Table};

use super::{
    assert_holds_circle, avoiding, avoiding_in, filtered, names, placing, ring, seen_from,
};
use crate::saved::ROUTE;
use crate::{assert_near, assert_refused, assert_says, with_radius};

const TRIANGLE: &str = "10.1 50.1, 10.11 50.1, 10.1 50.11, 10.1 50.1";

fn table(rows: &[(&str, &str)]) -> String {
    let rows = rows.iter().map(|(name, shape)| format!("{name},\"{shape}\"\n"));
    format!("name,wkt\n{}", rows.collect::<String>())
}

fn polygon(corners: &str) -> String {
    table(&[("a", &format!("POLYGON(({corners}))"))])
}

#[test]
fn a_side_along_a_parallel_is_followed_to_10_cm() {
    let loaded = avoiding(&polygon("10 51, 13 51, 13 52, 10 52, 10 51")).unwrap();
    let from_pole = |ring| seen_from([0.0, 90.0], ring).into_iter().map(|seen| seen.0);
    let parallel = from_pole(&[[10.0, 51.0]]).next().unwrap();
    let strays = from_pole(ring(&loaded, 0)).map(|distance| (distance - parallel).abs());
    let near: Vec<f64> = strays.filter(|&stray| stray < 2000.0).collect();
    assert!(near.len() > 100 && near.iter().all(|&stray| stray < 0.1));
}

#[test]
fn a_zone_crosses_the_antimeridian_the_short_way_or_is_refused() {
    let loaded =
        avoiding(&polygon("179.9 10, -179.9 10, -179.9 10.1, 179.9 10.1, 179.9 10")).unwrap();
    assert!(ring(&loaded, 0).iter().all(|corner| (corner[0] - 180.0).abs() < 0.11));
    assert_refused(avoiding(&polygon("100 10, -100 10, -100 11, 100 10")), "either way round");
    assert_refused(avoiding(&polygon("180 10, -180 10, -179 11, 180 10")), "either way round");
}

#[test]
fn each_file_has_its_own_coordinate_system() {
    let corners = "500000 5550000, 500100 5550000, 500000 5550100, 500000 5550000";
    let stated = table(&[("a", &format!("SRID=32632;POLYGON(({corners}))"))]);
    let bare = polygon(corners);
    for (text, options) in [
        (&stated, placing()),
        (&bare, placing().crs("EPSG:32632")),
        (&stated.replace("32632", "32633"), placing().avoid_crs("EPSG:32632")),
    ] {
        let loaded = avoiding_in(ROUTE, &[text], options).unwrap();
        assert_near(&ring(&loaded, 0)[0], [9.0, 50.1023], 1e-4);
        assert!(!loaded.hints().concat().contains("--crs was not used"));
    }
    assert_refused(avoiding(&bare), "--avoid-crs gives the system of the zones");
    let swapped = avoiding(&polygon("50.1 10.1, 50.1 10.11, 50.11 10.1, 50.1 10.1")).unwrap();
    assert_says(swapped.hints(), "all away from the routes");
    assert!(!avoiding(&polygon(TRIANGLE)).unwrap().hints().concat().contains("all away"));
}

#[test]
fn a_point_with_a_radius_is_a_circle_and_a_closed_line_a_ring() {
    let masts = avoiding("id,lat,lon,radius_ft\n7,50.1,10.1,1000\n").unwrap();
    assert_eq!(names(&masts), ["zone 7"]);
    assert_holds_circle(ring(&masts, 0), [10.1, 50.1], 304.8);
    assert_says(masts.notes(), "radius from column \"radius_ft\"");

    let fence = avoiding(&table(&[("fence", &format!("LINESTRING({TRIANGLE})"))])).unwrap();
    assert_eq!(ring(&fence, 0), ring(&avoiding(&polygon(TRIANGLE)).unwrap(), 0));
    assert_says(fence.notes(), "1 closed line taken for the border");

    let labelled = |at: &str| {
        avoiding(&table(&[(
            "a",
            &format!("GEOMETRYCOLLECTION(POINT({at}), POLYGON(({TRIANGLE})))"),
        )]))
    };
    assert_says(labelled("10.102 50.102").unwrap().notes(), "skipped 1 point without a radius");
    assert_refused(labelled("10.2 50.2"), "a point without a radius");
}

#[test]
fn no_zone_is_dropped_in_silence() {
    let sound = format!("POLYGON(({TRIANGLE}))");
    for (shape, words) in [
        ("POINT(10 50)", "line 3 (zone \"bad\"): it is a point without a radius"),
        ("LINESTRING(10 50, 11 50, 11 51)", "a line that is not closed"),
        ("POLYGON((10 50, 11 50, 10 50))", "three or more corners"),
        ("POLYGON((10 50, 11 50", "no zone is skipped"),
        ("", "it has no geometry"),
    ] {
        let text = table(&[("good", &sound), ("bad", shape)]);
        assert_refused(avoiding_in(ROUTE, &[&text], placing().skip_invalid(true)), words);
        assert_eq!(names(&filtered(&text, &["name != bad"]).unwrap()), ["good"]);
    }
    assert_refused(avoiding(""), "the file is empty");
    assert_refused(avoiding(r#"{"type": "FeatureCollection", "features": []}"#), "no zones in it");
    assert_refused(avoiding("p hs 1 1\n1\n"), "--avoid takes a GIS file");
    let crossed = avoiding(&polygon("10 51, 10.01 51.01, 10.01 51, 10 51.01, 10 51")).unwrap();
    assert_says(crossed.hints(), "crosses itself");

    let text = table(&[("a", &sound), ("", &sound)]);
    assert_eq!(names(&avoiding(&text).unwrap()), ["a", "line 3 of zones0"]);
    assert_says(filtered(&text, &["name = a"]).unwrap().hints(), "1 zone with an empty cell");
    let none = filtered(&text, &["name = b"]).unwrap();
    assert!(names(&none).is_empty());
    assert_says(none.hints(), "which leaves none; the column holds \"a\"");
}

#[test]
fn a_filter_keeps_the_zones_of_a_file_that_lacks_its_column() {
    let airspace = "AC R\nAN range\nV X=50:06:00 N 010:06:00 E\nDC 1\n";
    let own = format!("name,wkt\nmast,\"POLYGON (({TRIANGLE}))\"\n");
    let options = placing().avoid_where("class = P".parse().unwrap());
    let loaded = avoiding_in(ROUTE, &[airspace, &own], options).unwrap();
    assert_eq!(names(&loaded), ["mast"]);
    assert!(loaded.hints().concat().contains("removes none of its zones"));
}

#[test]
fn a_ring_that_is_listed_twice_counts_once() {
    let twice = format!("name,wkt\nmast,\"POLYGON (({TRIANGLE}, {TRIANGLE}))\"\n");
    let once = twice.replace(&format!(", {TRIANGLE}"), "");
    assert_eq!(ring(&avoiding(&twice).unwrap(), 0), ring(&avoiding(&once).unwrap(), 0));
}

#[test]
fn an_empty_outline_of_the_background_hides_no_airspace() {
    let circle = "V X=50:06:00 N 010:06:00 E\nDC 1\n";
    let loaded = avoiding(&format!("AC R\nAN a\n{circle}TO lake\nAN b\n{circle}")).unwrap();
    assert_eq!(names(&loaded), ["a", "b"]);
}

#[test]
fn all_layers_are_read_unless_some_are_named() {
    let ring = "<LinearRing><coordinates>10.1,50.1 10.11,50.1 10.1,50.11 10.1,50.1</coordinates></LinearRing>";
    let folder = |name: &str| {
        format!(
            "<Folder><name>{name}</name><Placemark><name>{name} 1</name>\
             <Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon></Placemark></Folder>"
        )
    };
    let text = format!(
        "<kml><Document>{}</Document></kml>",
        ["parks", "jails", "ports"].map(folder).concat()
    );
    assert_eq!(names(&avoiding(&text).unwrap()), ["parks 1", "jails 1", "ports 1"]);
    let files = [&text[..], &polygon(TRIANGLE)];
    let chosen = avoiding_in(ROUTE, &files, placing().avoid_layer("Parks").avoid_layer("ports"));
    assert_eq!(names(&chosen.unwrap()), ["parks 1", "ports 1", "a"]);
    assert_refused(
        avoiding_in(ROUTE, &files, placing().avoid_layer("zoos")),
        "there is no layer \"zoos\"",
    );
}

#[test]
fn options_that_do_not_combine_are_refused_by_name() {
    let zones = polygon(TRIANGLE);
    for (options, words) in [
        (placing().cover_areas(true), "--avoid does not combine with --cover areas"),
        (placing().buffer("5m".parse().unwrap()), "--avoid does not combine with --buffer"),
        (placing().polygon_reach(true), "--avoid does not combine with --reach polygon"),
        (
            placing().planar(true).radius("1".parse().unwrap()).avoid_crs("4326"),
            "--avoid-crs does not apply",
        ),
    ] {
        assert_refused(avoiding_in(ROUTE, &[&zones], options), words);
    }
    let matrix = avoiding_in("p hs 1 1\n1\n", &[&zones], ReadOptions::default());
    assert_refused(matrix, "a matrix, to which --avoid does not apply");
    let alone = avoiding_in(ROUTE, &[], placing().avoid_where("a = b".parse().unwrap()));
    assert_refused(alone, "--avoid-where is for files of zones; give --avoid too");
    assert_refused(
        io::read("-", &with_radius("1km").avoid("-")),
        "standard input can hold only one",
    );
}

#[test]
fn zones_may_be_in_memory() {
    let point = [&[1, 1, 0, 0, 0][..], &10.1f64.to_le_bytes(), &50.1f64.to_le_bytes()].concat();
    let masts = Table::from_wkb("masts", [Some(point)]).with_crs("EPSG:4326");
    let masts = masts.with_column("radius", [80.into()]).unwrap();
    let routes = Data::File(crate::fixture("messy/corridor.geojson"));
    let loaded = io::read_data_with_zones(routes, [], [masts.into()], &placing()).unwrap();
    assert_holds_circle(ring(&loaded, 0), [10.1, 50.1], 80.0);
}

#[cfg(feature = "cli")]
#[test]
fn a_file_of_zones_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) = (folder.path().join("zones.json"), super::sample("zones/ed318.json"));
    std::fs::write(&path, &text).unwrap();
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_routecover"));
    command.arg("convert").arg(crate::fixture("messy/corridor.geojson"));
    command
        .args(["--radius", "9km", "--candidates", "3", "--avoid"])
        .arg(&path)
        .arg("-o")
        .arg(&path);
    assert!(
        String::from_utf8(command.output().unwrap().stderr).unwrap().contains("would overwrite")
    );
    assert_eq!(std::fs::read_to_string(path).unwrap(), text);
}
