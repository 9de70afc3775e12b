//! Delimited text as people save it.

use routecover::Result;
use routecover::io::{self, Loaded, ReadOptions};

use crate::{assert_near, assert_refused, assert_says, fixture, ids, json, with_radius};

const CLEAN: &str =
    "name,lon,lat,radius_km,cost\nÉglise,30.02,0.5,2.6,1500\nMarché,30.07,-0.25,3.2,2.5\n";

fn sites_with(content: impl AsRef<[u8]>, options: ReadOptions) -> Result<Loaded> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sites.csv");
    std::fs::write(&path, content).unwrap();
    io::read(fixture("messy/corridor.geojson"), &options.sites(path))
}

fn sites(content: impl AsRef<[u8]>) -> Result<Loaded> {
    sites_with(content, ReadOptions::default())
}

fn routes(content: &str) -> Result<Loaded> {
    io::read_bytes(content.as_bytes(), &ReadOptions::default().sites(fixture("messy/sites.csv")))
}

#[track_caller]
fn assert_clean(content: impl AsRef<[u8]>) {
    assert_eq!(json(sites(content).unwrap().instance()), json(sites(CLEAN).unwrap().instance()));
}

#[test]
fn encodings_give_the_same_sites() {
    assert_clean(format!("\u{feff}{CLEAN}"));
    assert_clean(CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_clean(
        format!("\u{feff}{CLEAN}").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(),
    );
    assert_clean([CLEAN.as_bytes(), b"# caf\xe9"].concat());
    let western = encoding_rs::WINDOWS_1252.encode(CLEAN).0;
    assert_clean(&western);
    assert_says(sites(&western).unwrap().hints(), "--encoding");
    let cyrillic = sites_with(&western, ReadOptions::default().encoding("cp1251")).unwrap();
    assert_eq!(ids(&cyrillic), ["Йglise", "Marchй"]);
}

#[test]
fn layouts_give_the_same_sites() {
    assert_clean(CLEAN.replace(',', "\t").replace('\n', "\r"));
    assert_clean(CLEAN.replace(',', "  "));
    assert_clean(format!("sep=|\r\n{}", CLEAN.replace(',', " | ")));
    assert_clean(CLEAN.replace(',', ";").replace('.', ",").replace("1500", "1.500"));
    assert_clean(format!("Sites, 2026\n\n{CLEAN},,,,\nTotal,60.09,0.25,5.8,1502.5\n"));
    assert_clean(format!("{CLEAN}name,lon,lat,radius_km,cost\nSource: our survey\n"));
    assert_clean(
        CLEAN
            .replace("1500", "\"$1,500\"")
            .replace("2.6", "2600 m")
            .replace("Église", " \"Église\"\0"),
    );
    assert_clean(
        "Site Name;Latitude (deg);LONG;Glide radius [km];Coût (€)\n\
         Église;0°30'N;30,02 E;2,6;1 500 €\nMarché;S 0 15 00;30,07;3,2;2,5 EUR",
    );
    assert_clean(
        "WKT,name,RadiusKm,annual_cost\nPOINT Z (30.02 0.5 9),Église,2.6,1500\npoint(30.07 -0.25),Marché,3.2,2.5",
    );
}

#[test]
fn a_site_called_total_is_a_site() {
    assert_eq!(
        ids(&sites(format!("{CLEAN}Total,30.03,0,1,1")).unwrap()),
        ["Église", "Marché", "Total"]
    );
}

#[test]
fn flags_override_the_usual_names() {
    let table = "id,code,e,n,radius,far_ft,cost,rent,built\n1,A,30,1,5,1000,7,9,x";
    let options = ReadOptions::default()
        .id_column("CODE")
        .coordinate_columns("e", "n")
        .radius_column("far_ft");
    let loaded = sites_with(table, options.cost_column("rent").required_column("built")).unwrap();
    let site = &loaded.instance().sites().unwrap()[0];
    assert_eq!((site.id(), site.center(), site.cost()), ("A", &[30.0, 1.0][..], 9.0));
    assert_eq!((site.reach().radius(), site.is_required()), (Some(304.8), true));
    assert_says(loaded.notes(), "radius from column \"far_ft\" in ft");
    assert_says(loaded.notes(), "assumed");
    assert_refused(
        sites_with(CLEAN, ReadOptions::default().cost_column("rent")),
        "no column \"rent\"",
    );
}

#[test]
fn what_is_ambiguous_or_broken_is_refused_with_its_cause() {
    let faults = [
        ("1500", "", "line 2 (site \"Église\"): the cost in column \"cost\" is empty"),
        ("2.6", "2,6", "line 2: it has 6 cells, but the header has 5"),
        ("2.6", "2.6 furlongs", "its unit must be"),
        ("radius_km", "radius (furlongs)", "unit is \"furlongs\""),
        ("Église", "\"Église", "line 2: a quotation mark is opened"),
        ("-0.25", "NaN", "line 3: the latitude is \"NaN\""),
        ("-0.25", "30 E", "look swapped"),
        (",-0.25,3.2,2.5\n", "", "line 3: the latitude in column \"lat\" is empty"),
        ("name", "Cost", "choose one with --cost-column"),
        ("name", "longitude", "--x-column"),
        ("name", "required", "it must be yes, no or empty"),
        ("name,lon,lat,radius_km,cost\n", "", "header"),
    ];
    for (good, bad, words) in faults {
        assert_refused(sites(CLEAN.replace(good, bad)), words);
    }
    let open = "lon;lat;radius\n30;0;1.500";
    assert_refused(sites(open), "could be 1.5 or 1500");
    let comma = sites_with(open, ReadOptions::default().decimal_comma(true)).unwrap();
    assert_eq!(comma.instance().sites().unwrap()[0].reach().radius(), Some(1500.0));
}

#[test]
fn routes_come_as_ends_wkt_waypoints_or_site_ids() {
    for table in [
        "from,to,from_lat,from_lon,to_lat,to_lon\nA,B,0.001,30.02,-0.001,30.07",
        "Lon1;Lat1;Lon2;Lat2\n30,02;0,001;30,07;-0,001",
        "startx,starty,endx,endy\n30.02,0.001,30.07,-0.001",
        "geometry\nMULTILINESTRING ((30.02 0.001, 30.07 -0.001))",
        "route,seq,lon,lat\nr,2,30.07,-0.001\nr,1,30.02,0.001",
        "Origin,Destination\nÉglise,Marché",
    ] {
        let instance = routes(table).unwrap().into_instance();
        let network = instance.network().unwrap();
        assert_eq!(network.edges().collect::<Vec<_>>(), [[0, 1]], "{table}");
        assert_near(network.vertices().next().unwrap(), [30.02, 0.001], 0.0);
        assert_near(network.vertices().last().unwrap(), [30.07, -0.001], 0.0);
    }
    assert_refused(
        routes("from,to\nÉglise,Gare"),
        "line 2: the route has no coordinates, and its end \"Gare\"",
    );
    assert_refused(routes("wkt\nLINESTRING (0 0, 1 1) LINESTRING (2 2, 3 3)"), "goes on");
    assert_refused(routes(&format!("wkt\n{}", "GEOMETRYCOLLECTION(".repeat(10_000))), "nesting");
    assert_refused(io::read_bytes(CLEAN.as_bytes(), &with_radius("1")), "no lines");
}
