//! No unit, cost or piece of a route is lost without a word.

use std::fs;

use routecover::Result;
use routecover::io::{self, Loaded, ReadOptions};

use crate::saved::{FIELDS, ROUTE, costs, load, longitudes, paths, routes, sites, usual, zipped};
use crate::{assert_refused, assert_says, fixture, ids};

fn with_columns(header: &str, row: &str) -> Result<Loaded> {
    load(ROUTE, &[format!("lon,lat,{header}\n10,50,{row}")], ReadOptions::default())
}

fn radius(loaded: &Loaded) -> f64 {
    loaded.instance().sites().unwrap()[0].reach().radius().unwrap()
}

#[test]
fn a_radius_has_its_own_unit() {
    for (header, row, metres) in [
        ("elevation,unit,radius_km", "900,ft,15", 15_000.0),
        ("elevation,unit,radius,unit", "900,ft,15,km", 15_000.0),
        ("elevation,elevation_unit,range,range_unit", "900,ft,2,NM", 3704.0),
        ("radius,unit", "2 km,km", 2000.0),
        ("radius,distance_unit", "2,km", 2000.0),
        ("radius_sm", "10", 16_093.44),
        ("Radius (statute miles)", "10", 16_093.44),
        ("radius_nautical_mi", "1", 1852.0),
        ("radius_km_max", "2", 2000.0),
        ("km_radius", "2", 2000.0),
        ("Glide radius in km", "2", 2000.0),
        ("radius\ndeg,deg,km", "2", 2000.0),
        ("radius\n,,[NM]", "2", 3704.0),
        ("radius\n#geo+lon,#geo +lat,#indicator", "2", 2.0),
    ] {
        let loaded = with_columns(header, row).unwrap_or_else(|error| panic!("{header}: {error}"));
        assert_eq!((radius(&loaded), loaded.hints()), (metres, &[][..]), "{header}");
    }
    for (header, row, words) in [
        ("radius,elevation,unit", "15,900,ft", "could give the unit"),
        ("radius_km,radius_unit", "15,mi", "its unit column says"),
        ("radius,radius_unit", "15,furlong", "furlong"),
        ("radius,unit", "15,min", "min"),
        ("radius_m (km)", "15", "two units"),
        ("radius_k", "15", "\"k\""),
        ("radius\ndeg,deg,min", "15", "\"min\""),
    ] {
        assert_refused(with_columns(header, row), words);
    }
    assert_says(with_columns("RADIUS_EST", "15").unwrap().hints(), "without regard to \"est\"");
    assert_says(with_columns("radius_100m", "15").unwrap().hints(), "\"100\"");
}

#[test]
fn costs_that_are_guessed_or_unread_are_remarked_on() {
    for (header, row, words) in [
        ("weight", "5700", "give --cost 1"),
        ("cost_per_km", "3", "names a rate"),
        ("cost", "", "is empty, so every site costs 1"),
        ("landing_fee", "30", "--cost-column"),
        ("description", "Cost: 7", "a column of their own"),
    ] {
        assert_says(
            with_columns(&format!("radius,{header}"), &format!("5,{row}")).unwrap().hints(),
            words,
        );
    }
    assert_refused(with_columns("radius,cost,currency", "5,3,EUR\n10,50,5,3,JPY"), "one currency");
    assert_refused(with_columns("radius,cost", "5,=B2*3"), "formula");
}

#[test]
fn kml_data_in_any_namespace_is_read() {
    for data in [
        "<c:cost>7</c:cost>",
        "<c:site><c:cost>7</c:cost></c:site>",
        "<k:Data name='cost'><k:displayName>Rent</k:displayName><k:value>7</k:value></k:Data>",
        "<SchemaData><SimpleData name='cost'>7</SimpleData></SchemaData>",
    ] {
        let kml = format!(
            "<kml><Placemark><ExtendedData>{data}</ExtendedData><Point><coordinates>10,50</coordinates></Point></Placemark></kml>"
        );
        assert_eq!(costs(&sites(kml).unwrap()), [7.0], "{data}");
    }
}

#[test]
fn garmins_shaping_points_lie_between_their_route_points() {
    let gpx = r#"<gpx><rte><rtept lat="50" lon="10"><extensions><gpxx:RoutePointExtension>
        <gpxx:rpt lat="50.1" lon="10.1"><gpxx:Subclass>00</gpxx:Subclass></gpxx:rpt><gpxx:rpt lat="50.2" lon="10.2"/>
        </gpxx:RoutePointExtension></extensions></rtept><rtept lat="50" lon="10.3"/></rte></gpx>"#;
    assert_eq!(longitudes(&routes(gpx).unwrap()), [[10.0, 10.1, 10.2, 10.3]]);
    assert_says(routes(gpx.replace("gpxx:rpt", "x:via")).unwrap().hints(), "<via>");
}

#[test]
fn the_parts_of_a_track_are_joined_only_where_the_file_says() {
    let track = |from: u8| {
        format!(
            "<gx:Track><gx:coord>{from} 50 0</gx:coord><gx:coord>{} 50 0</gx:coord></gx:Track>",
            from + 1
        )
    };
    let kml = |joined: u8| {
        format!(
            "<kml><Placemark><gx:MultiTrack><gx:interpolate>{joined}</gx:interpolate>{}{}</gx:MultiTrack></Placemark></kml>",
            track(1),
            track(3)
        )
    };
    assert_eq!(longitudes(&routes(kml(1)).unwrap()), [[1.0, 2.0, 3.0, 4.0]]);
    assert_eq!(longitudes(&routes(kml(0)).unwrap()), [[1.0, 2.0], [3.0, 4.0]]);
    let segment = r#"<trkseg><trkpt lat="50" lon="10"/><trkpt lat="50" lon="11"/></trkseg>"#;
    assert_says(
        routes(format!("<gpx><trk>{segment}{segment}</trk></gpx>")).unwrap().notes(),
        "1 break",
    );
}

#[test]
fn shapes_stored_out_of_order_are_all_read() {
    let read = |parts: &[&str]| {
        let part = |part: &&str| {
            (
                format!("r.{part}"),
                fs::read(fixture("formats/out-of-order/ed").with_extension(part)).unwrap(),
            )
        };
        routes(zipped(&parts.iter().map(part).collect::<Vec<_>>()))
    };
    let whole = read(&["shp", "shx", "dbf", "prj"]).unwrap();
    assert_says(whole.notes(), "3 routes");
    assert_eq!(paths(&read(&["shp", "shx", "prj"]).unwrap()), paths(&whole));
    assert_refused(read(&["shp", "dbf", "prj"]), "only its .shx file can tell");
}

#[test]
fn geometry_that_a_table_leaves_unread_is_named() {
    assert_refused(routes("lon1,lat1,lon2,lat2,lon3,lat3\n10,50,11,50,12,50"), "third point");
    assert_refused(routes("from,via,to\na,b,c"), "third point");
    let encoded = routes("from_lon,from_lat,to_lon,to_lat,polyline\n10,50,11,50,_p~iF~ps");
    assert_says(encoded.unwrap().hints(), "more geometry in \"polyline\"");
    assert_says(
        sites("lon,lat,end_lon,end_lat\n10,50,11,50").unwrap().hints(),
        "\"end_lon\", \"end_lat\"",
    );
    let both = zipped(&[
        (
            "a.kml",
            "<kml><Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></kml>",
        ),
        ("b.geojson", ROUTE),
    ]);
    assert_says(routes(both).unwrap().hints(), "skipped \"b.geojson\"");
    assert_eq!(ids(&sites(zipped(&[("data/fields.csv", FIELDS)])).unwrap()), ["a", "b", "c"]);
}

#[test]
fn wkt_needs_no_tag_for_its_heights() {
    for wkt in [
        "LINESTRING (2 48 1,3 48 1)",
        "MULTILINESTRING((2 48 1 7, 3 48 1 8))",
        "LINESTRINGZ(2 48 1,3 48 1)",
        "LINESTRING M (2 48 1,3 48 1)",
    ] {
        assert_eq!(
            paths(&routes(format!("WKT\n\"{wkt}\"")).unwrap()),
            [[[2.0, 48.0], [3.0, 48.0]]],
            "{wkt}"
        );
    }
    for wkt in ["LINESTRING (2 48 3 48)", "LINESTRING (2 48 3 48, 4 48)"] {
        assert_refused(routes(format!("WKT\n\"{wkt}\"")), "not valid WKT");
    }
}

#[test]
fn dos_and_thai_code_pages_are_read() {
    let table = |name: &[u8]| [b"name,lon,lat\n", name, b",10,50"].concat();
    for (page, bytes, name) in [
        ("cp850", &b"K\x94ln"[..], "Köln"),
        ("IBM437", b"\x90vry", "Évry"),
        ("852", b"\x9d\xa2d\xab", "Łódź"),
        ("TIS-620", b"\xb5\xd2\xa1", "ตาก"),
    ] {
        assert_eq!(ids(&load(ROUTE, &[table(bytes)], usual().encoding(page)).unwrap()), [name]);
    }
    // A Shapefile names its page in the .cpg file, or by a number in the .dbf file's header.
    let part = |part: &str| fs::read(fixture("formats/sites").with_extension(part)).unwrap();
    for (page, driver, name) in
        [("OEM 850", 0, "╔glise"), ("", 0x02, "╔glise"), ("", 0x7c, "ษglise")]
    {
        let mut table = part("dbf");
        table[29] = driver;
        let members = [
            ("s.shp", part("shp")),
            ("s.prj", part("prj")),
            ("s.dbf", table),
            ("s.cpg", page.into()),
        ];
        assert_eq!(ids(&sites(zipped(&members)).unwrap())[0], name);
    }
}

#[test]
fn a_format_that_is_not_read_is_named_with_its_converter() {
    for (content, words) in [
        (&br#"{"arcs": [], "type": "Topology", "objects": {}}"#[..], "TopoJSON"),
        (b"PAR1\x15\x04", "GeoParquet"),
        (b"<?xml version='1.0'?><!-- <kml> --><ogr:FeatureCollection/>", "GML"),
        (b"<Roads xmlns:gml='http://www.opengis.net/gml/3.2'/>", "GML"),
        (
            b"AXCS123\r\nHFDTE160701\r\nB1101355206343N00006198WA0058700558",
            "IGC flight log, which is not read; convert it with `gpsbabel",
        ),
        (
            &zipped(&[("x.gdb/a00000001.gdbtable", "")]),
            "FileGDB), which is not read; convert it with `ogr2ogr",
        ),
    ] {
        assert_refused(routes(content), words);
    }
    let folder = tempfile::Builder::new().suffix(".gdb").tempdir().unwrap();
    assert_refused(io::read(folder.path(), &usual()), "FileGDB");
}
