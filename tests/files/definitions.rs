//! Definitions of coordinate systems: each is read as PROJ reads it, or is refused.

use proptest::prelude::*;
use routecover::io::ReadOptions;

use crate::crs::{METRE, center, site_at};
use crate::{assert_near, assert_refused, assert_says, fixture, seeded};

const UTM: &str = r#"PROJCS["UTM 32",GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],
    PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],
    PARAMETER["central_meridian",9],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],
    UNIT["metre",1]]"#;

/// A label, a longitude and latitude, that point in a system, and the system's definition.
fn positions() -> Vec<(String, [f64; 4], String)> {
    let table = std::fs::read_to_string(fixture("formats/proj.tsv")).unwrap();
    let row = |line: &str| {
        let [label, numbers, crs] = line.split('\t').collect::<Vec<_>>()[..] else { panic!() };
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        (label.to_owned(), numbers.try_into().unwrap(), crs.to_owned())
    };
    table.lines().map(row).collect()
}

fn with(crs: &str) -> routecover::Result<routecover::io::Loaded> {
    site_at([5e5, 5e6], ReadOptions::default().crs(crs))
}

#[test]
fn positions_agree_with_proj() {
    for (label, [longitude, latitude, x, y], crs) in positions() {
        let loaded = site_at([x, y], ReadOptions::default().crs(crs));
        let loaded = loaded.unwrap_or_else(|error| panic!("{label}: {error}"));
        let [east, north] = [center(&loaded)[0] - longitude, center(&loaded)[1] - latitude];
        let metres = (east * latitude.to_radians().cos()).hypot(north) / METRE;
        assert!(metres < 0.1, "{label} is {metres} m off");
    }
}

#[test]
fn whatever_wkt_leaves_unread_is_refused() {
    assert_near(center(&with(UTM).unwrap()), [9.0, 45.153_477], METRE);
    let unit = r#"UNIT["metre",1]"#;
    for (old, new, words) in [
        ("false_easting", "x_offset", "\"x_offset\""),
        ("false_easting", "standard_parallel_1", "no use for \"standard_parallel_1\""),
        ("scale_factor", "longitude_of_center", "contradict"),
        ("central_meridian", "latitude_of_origin", "lacks its central meridian"),
        ("Transverse_Mercator", "Robinson", "\"Robinson\""),
        ("Mercator\"", "Mercator\",ID[\"EPSG\",9803]", "the projection"),
        (",9]", ",9,LENGTHUNIT[\"metre\",1]]", "LENGTHUNIT"),
        (",9]", ",9.3,ANGLEUNIT[\"sexagesimal DMS\",0.01745]]", "sexagesimal"),
        (",9]", ",9,30]", "\"30\""),
        (",9]", ",nine]", "lacks a number"),
        ("6378137", "1737400", "not the Earth's"),
        ("563]", "563],TOWGS84[1,2]", "neither 3 nor 7"),
        (unit, r#"AXIS["x",EAST],AXIS["y",NORTH]"#, "lacks its UNIT"),
        (unit, r#"UNIT["metre",1],UNIT["foot",0.3048]"#, "\"foot\""),
        (unit, r#"UNIT["metre",1],AXIS["x",WEST],AXIS["y",NORTH]"#, "west and north"),
        (unit, r#"UNIT["metre",1],AFFINE["local",2]"#, "AFFINE"),
        (unit, r#"UNIT["metre",1]],UNIT["foot",0.3048"#, "after"),
        (unit, r#"UNIT["metre"#, "malformed"),
    ] {
        assert_refused(with(&UTM.replace(old, new)), words);
    }
    assert_refused(with(&r#"PROJCS["]","#.repeat(10_000)), "nesting");
    assert_refused(with(r#"{"type": "ProjectedCRS", "tilt": 3}"#), "\"tilt\"");
}

#[test]
fn wkt_that_programs_place_differently_is_refused() {
    let parameters = r#"PARAMETER["latitude_of_origin",90],PARAMETER["standard_parallel_1",70]"#;
    let text = UTM.replace(r#"PARAMETER["scale_factor",0.9996]"#, parameters);
    for method in ["Lambert_Conformal_Conic", "Polar_Stereographic", "Mercator_Auxiliary_Sphere"] {
        assert_refused(with(&text.replace("Transverse_Mercator", method)), "programs differ");
    }
}

#[test]
fn whatever_a_proj_string_leaves_unread_is_refused() {
    for (crs, words) in [
        ("+proj=tmerc +lon0=9", "+lon0=9"),
        ("+proj=tmerc +lon_0=9 +lon_0=15", "+lon_0=15"),
        ("+proj=tmerc +lon_0=9 +lat_ts=40", "+lat_ts=40"),
        ("+proj=tmerc +lon_0=0.2r", "+lon_0=0.2r"),
        ("+proj=tmerc +units=furlong", "furlong"),
        ("+proj=tmerc +units=m +to_meter=0.3048", "contradict"),
        ("+proj=tmerc +datum=NAD27 +ellps=intl", "another ellipsoid"),
        ("+proj=tmerc +ellps=bessel +nadgrids=local.gsb", "local.gsb"),
        ("+proj=tmerc +axis=wsu +x_0=100", "false origin"),
        ("+proj=utm +zone=32 +x_0=32500000", "contradict"),
        ("+proj=utm +zone=32 +south=false", "+south=false"),
        ("+proj=merc +lat_ts=40 +k=0.9", "no use for \"+k\""),
        ("+proj=merc +lat_0=40", "no use for \"+lat_0\""),
        ("+proj=merc +R=6378137 +towgs84=0,0,0", "EPSG:3857"),
        ("+proj=lcc +lat_1=40 +lon_0=3", "+lat_2"),
        ("+proj=omerc +lat_0=47 +lonc=9 +alpha=120", "programs differ"),
        ("+proj=omerc +lat_0=47 +lonc=9 +alpha=90 +no_uoff", "programs differ"),
        ("+proj=cass +lat_0=40 +x_0=-4000000", "outside the CRS"),
        ("+proj=cass +hyperbolic", "+hyperbolic"),
        ("+proj=eqc +datum=WGS84", "+R=6378137"),
        ("+init=epsg:32632 +lon_0=10", "+lon_0=10"),
    ] {
        assert_refused(with(crs), words);
    }
}

#[test]
fn a_system_that_is_not_read_says_how_to_reproject() {
    for crs in ["EPSG:27200", "ESRI:54030", "EPSG:31300", "IGNF:LAMB93", "+proj=moll"] {
        assert_refused(with(crs), "ogr2ogr -t_srs EPSG:4326");
    }
}

#[test]
fn the_text_counts_for_more_than_a_stale_code() {
    let coded = |code: u32| {
        with(&UTM.replace("1]]", &format!(r#"1],AUTHORITY["EPSG","{code}"]]"#))).unwrap()
    };
    assert_eq!(coded(32632).hints(), &[] as &[String]);
    assert_says(coded(32632).notes(), "EPSG:32632");
    assert_says(coded(32633).hints(), "carries the code EPSG:32633");
    assert_near(center(&coded(32633)), [9.0, 45.153_477], METRE);
}

#[test]
fn a_shift_that_is_missing_or_out_of_place_is_hinted_at() {
    assert_says(with("+proj=tmerc +lon_0=9 +ellps=bessel").unwrap().hints(), "no shift");
    assert_says(with(&UTM.replace("6378137", "6378388")).unwrap().hints(), "no shift");
    assert_says(with("+proj=utm +zone=32 +datum=OSGB36").unwrap().hints(), "for this place");
    let gridded = with("+proj=utm +zone=15 +datum=NAD27 +nadgrids=conus").unwrap();
    assert_says(gridded.hints(), "the grid \"conus\"");
    assert_says(gridded.notes(), "shifted to WGS 84 by EPSG:");
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_damaged_definition_is_read_or_refused_without_a_panic(
        row in any::<prop::sample::Index>(),
        place in any::<prop::sample::Index>(),
        cut in 0..12usize,
        insert in r#"[\[\]",=+0-9e. é-]{0,3}"#,
    ) {
        let (_, [.., x, y], crs) = row.get(&positions()).clone();
        let mut letters: Vec<char> = crs.chars().collect();
        let start = place.index(letters.len());
        letters.splice(start..letters.len().min(start + cut), insert.chars());
        if let Err(error) = site_at([x, y], ReadOptions::default().crs(String::from_iter(letters))) {
            // That is what a caught panic becomes.
            prop_assert!(!error.message().contains("the input is damaged"));
        }
    }
}

#[test]
fn a_shift_that_was_restated_is_not_attributed_to_epsg() {
    // EPSG gives the shift of Luxembourg's datum by Molodensky-Badekas.
    let options = crate::saved::usual().sites_crs("EPSG:4181");
    let loaded = crate::saved::load(crate::saved::ROUTE, &["id,x,y\na,6,49.7\n"], options).unwrap();
    assert_says(loaded.notes(), "by routecover's own approximation of EPSG:");
}
