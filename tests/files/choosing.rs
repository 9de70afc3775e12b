//! Filters, several files of sites, folders, skipped rows and names.

use routecover::io::{self, Filter, Loaded, ReadOptions};
use routecover::render::{Format, Solution};
use routecover::{Result, Settings};

use crate::saved::{FIELDS, ROUTE, assert_proved, centers, costs, load, longitudes, sites, usual};
use crate::{assert_refused, assert_says, ids, with_radius};

const AIRFIELDS: &str = "id,ident,name,type,runway_ft,lon,lat,cost
1,1E2,Shut,closed,6000,10.15,50.01,
2,100,Pad,heliport,,10.15,50.0,2
3,XAAA,Strip,small airport,900,10.15,50.02,3
4,XBBB,Field,Small Airport,\"2,400\",10.15,49.99,4
5,XCCC,Hub,large airport,unknown,10.15,49.98,5";

fn filtered(tests: &[&str]) -> ReadOptions {
    tests
        .iter()
        .fold(with_radius("15km"), |options, test| options.sites_where(test.parse().unwrap()))
}

fn airfields(options: ReadOptions) -> Result<Loaded> {
    load(ROUTE, &[AIRFIELDS], options)
}

#[test]
fn every_operator_keeps_the_right_sites() {
    for (test, kept) in [
        ("type != closed", "2345"),
        ("TYPE='small airport'", "34"),
        ("type in heliport, Large Airport", "25"),
        ("type IN (\"heliport\", \"a, b\")", "2"),
        ("runway_ft >= 900", "134"),
        ("runway_ft>900", "14"),
        ("runway_ft <= 900.0", "3"),
        ("runway_ft < 1 km", "34"),
        ("runway_ft = 274.32 m", "3"),
        ("runway_ft <> 900", "1245"),
        ("ident = 1E2", "1"),
        ("name < p", "45"),
    ] {
        assert_eq!(ids(&airfields(filtered(&[test]).cost(1.0)).unwrap()).concat(), kept, "{test}");
    }
    for text in ["type", "= x", "type =", "type => 3", "in a"] {
        assert_refused(text.parse::<Filter>(), "is not a test");
    }
}

#[test]
fn the_summary_says_what_each_filter_removed_and_names_the_sites() {
    let loaded = airfields(filtered(&["type != closed", "runway_ft >= 1000"])).unwrap();
    assert_says(loaded.hints(), "1 cell without a number");
    let report = routecover::solve(loaded.instance(), &Settings::default()).unwrap();
    let text = Solution::new(loaded.instance(), &report)
        .unwrap()
        .source(&loaded)
        .render(Format::Text)
        .unwrap();
    for words in [
        "\"type != closed\" removed 1 of 5 sites",
        "\"runway_ft >= 1000\" removed 3 of 4 sites",
        "4 (Field)",
    ] {
        assert!(text.contains(words), "{text}");
    }
}

#[test]
fn a_filter_that_cannot_be_meant_is_refused_or_remarked_on() {
    assert_refused(
        airfields(filtered(&["kind = x"])),
        "no column \"kind\"; the columns are \"id\"",
    );
    assert_refused(airfields(filtered(&["type = seaplane"])), "leaves none; the column holds");
    assert_says(
        airfields(filtered(&["type != closd"]).cost(1.0)).unwrap().hints(),
        "no site has \"closd\"",
    );
    assert_refused(airfields(filtered(&["type != closed"]).require(["1"])), "left out by --where");
    assert_eq!(
        ids(&airfields(filtered(&["type != closed"]).exclude(["1,2"])).unwrap()).concat(),
        "345"
    );
    assert_refused(
        io::read_bytes(
            b"p hs 1 1\n1\n",
            &ReadOptions::default().sites_where("a=1".parse().unwrap()),
        ),
        "--where does not apply",
    );
}

#[test]
fn routes_are_filtered_and_may_end_at_sites_that_are_not_kept() {
    let legs = "from,to,days\na,b,7\nb,c,1";
    let options =
        usual().routes_where("days > 1".parse().unwrap()).sites_where("id = c".parse().unwrap());
    let loaded = load(legs, &[FIELDS], options).unwrap();
    assert_eq!((longitudes(&loaded), ids(&loaded)), (vec![vec![10.04, 10.15]], vec!["c"]));
    assert_says(loaded.notes(), "removed 1 of 2 routes");
}

#[test]
fn each_file_of_sites_has_its_own_columns_and_system() {
    let existing = "id,lon,lat,radius_km,cost,required\nold,10.04,50.01,5,0,yes";
    let new = "name;WKT;range;rent\nold;\"SRID=3857;POINT (1129892.8 6448007.8)\";5000;2\neast;\"SRID=3857;POINT (1142138 6448007.8)\";5000;3";
    let loaded = load(ROUTE, &[existing, new], ReadOptions::default().cost_column("rent")).unwrap();
    assert_eq!((ids(&loaded), costs(&loaded)), (vec!["old", "old#2", "east"], vec![0.0, 2.0, 3.0]));
    crate::assert_near(&centers(&loaded)[2], [10.26, 50.01], 1e-4);
    assert_eq!(loaded.properties("east").unwrap()["rent"], "3");
    assert_proved(&loaded, 5.0);
    assert_says(
        load(ROUTE, &[existing, FIELDS], usual()).unwrap().hints(),
        "another file's have costs",
    );
    let lacking = load(ROUTE, &[existing, new], filtered(&["rent < 3"])).unwrap();
    assert_says(lacking.hints(), "no column \"rent\"");
    assert_says(lacking.hints(), "removed 1 required site");
    let projected = "x,y\n580000,5540000";
    let mixed = load(ROUTE, &[existing, projected], usual().crs("EPSG:32632")).unwrap();
    assert!(!mixed.hints().concat().contains("--crs was not used"));
}

#[test]
fn one_cost_overrules_columns_candidates_and_matrices() {
    let options = filtered(&[]).cost(2.5).candidates("1".parse().unwrap());
    assert_eq!(costs(&airfields(options).unwrap()), [2.5; 6]);
    assert_eq!(
        costs(&io::read_bytes(b"1 2\n3 4\n2 1 2\n", &ReadOptions::default().cost(1.0)).unwrap()),
        [1.0; 2]
    );
    assert_refused(airfields(usual().cost(-1.0)), "at least zero");
}

#[test]
fn kml_folders_are_merged_with_a_hint_or_chosen() {
    let point = |name: &str| {
        format!(
            "<Placemark><name>{name}</name><Point><coordinates>10,50</coordinates></Point></Placemark>"
        )
    };
    let kml = format!(
        "<kml><Document><name>Plan</name><Placemark><LineString><coordinates>10,50 10.3,50</coordinates></LineString></Placemark>\
         <Folder><name>Landing</name>{}<Folder>{}<name>Spare</name></Folder></Folder>\
         <Folder><name>No-fly</name><visibility>0</visibility>{}</Folder></Document></kml>",
        point("a"),
        point("b"),
        point("prison")
    );
    let read = |options: ReadOptions| io::read_bytes(kml.as_bytes(), &options);
    let merged = read(usual()).unwrap();
    assert_eq!(ids(&merged), ["a", "b", "prison"]);
    assert_says(merged.hints(), "\"Landing\", \"Landing/Spare\", \"No-fly\"; --sites-layer");
    assert_says(merged.hints(), "1 of the sites (line 1) is hidden");
    let landing = read(usual().sites_layer("landing")).unwrap();
    assert_eq!((ids(&landing), landing.hints()), (vec!["a", "b"], &[][..]));
    assert_eq!(ids(&read(usual().sites_layer("Landing/Spare")).unwrap()), ["b"]);
    assert_refused(read(usual().sites_layer("Land")), "the layers are \"Landing\"");
}

#[test]
fn a_gpx_files_tracks_and_routes_can_be_chosen() {
    let gpx = r#"<gpx><wpt lat="50" lon="10"/><rte><name>Planned</name><rtept lat="50" lon="1"/><rtept lat="50" lon="2"/></rte>
        <trk><trkseg><trkpt lat="50" lon="3"/><trkpt lat="50" lon="4"/></trkseg></trk></gpx>"#;
    let read = |options: ReadOptions| io::read_bytes(gpx.as_bytes(), &options).unwrap();
    assert_says(read(usual()).hints(), "\"routes/Planned\", \"tracks/track 2\"; --routes-layer");
    assert_eq!(longitudes(&read(usual().routes_layer("Planned"))), [[1.0, 2.0]]);
    assert_eq!(longitudes(&read(usual().routes_layer("tracks"))), [[3.0, 4.0]]);
}

#[test]
fn invalid_rows_are_skipped_and_listed_on_request() {
    let table = "id,lon,lat,cost,required\na,10,50,1,\nhalf,10,,1,\nfar,10,95,1,\nfree,10,50,none,\nx,y,10,50,1,no\n";
    assert_refused(sites(table), "line 3: the latitude in column \"lat\" is empty; --skip-invalid");
    let skipping = |table: &str| load(ROUTE, &[table], usual().skip_invalid(true));
    let loaded = skipping(table).unwrap();
    assert_eq!(ids(&loaded), ["a"]);
    (3..=6).for_each(|line| assert_says(loaded.hints(), &format!("line {line}")));
    assert_refused(skipping(&table.replace("none,", "none,yes")), "the site is required");
    assert_refused(skipping("id,lon,lat\na,10,north"), "the latitude is");
    assert_says(
        skipping(&format!("lon,lat\n10,50\n{}", "10,\n".repeat(22))).unwrap().hints(),
        "line 23, 24",
    );
    let broken = format!("{ROUTE}\n{}", ROUTE.replace("[10, 50]", "[[10, 50]]"));
    assert_refused(load(&broken, &[FIELDS], usual()), "feature 2");
    assert_says(load(&broken, &[FIELDS], usual().skip_invalid(true)).unwrap().hints(), "feature 2");
}

#[test]
fn an_id_that_stands_in_another_column_is_pointed_out() {
    let options = || filtered(&[]).cost(1.0);
    assert_refused(
        airfields(options().require(["XAAA"])),
        "column \"ident\" has it, so give --id-column",
    );
    assert_refused(airfields(options().exclude(["hub"])), "column \"name\" has it");
    assert_refused(load("from,to\nXAAA,XBBB", &[AIRFIELDS], options()), "--id-column \"ident\"");
    let repeated = sites("name,lon,lat,icao\nField,10,50,XAAA\nField,11,50,XBBB").unwrap();
    assert_eq!(ids(&repeated), ["Field", "Field#2"]);
    assert_says(repeated.hints(), "--id-column \"icao\"");
}
