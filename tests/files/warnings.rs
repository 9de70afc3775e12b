//! Input that could be misread is read rightly, refused, or remarked on.

use routecover::Result;
use routecover::io::{self, Loaded, ReadOptions};

use crate::{assert_refused, assert_says, fixture, ids, read};

fn with_sites(table: &str, options: ReadOptions) -> Result<Loaded> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sites.csv");
    std::fs::write(&path, table).unwrap();
    io::read(fixture("messy/corridor.geojson"), &options.sites(path))
}

fn sites(table: &str) -> Result<Loaded> {
    with_sites(table, ReadOptions::default())
}

fn radii(loaded: &Loaded) -> Vec<f64> {
    loaded.instance().sites().unwrap().iter().filter_map(|site| site.reach().radius()).collect()
}

#[test]
fn a_unit_that_is_not_known_is_never_taken_for_metres() {
    for unit in ["cm", "min", "deg"] {
        assert_refused(sites(&format!("id,lon,lat,radius_{unit}\na,30,0,5\n")), unit);
    }
}

#[test]
fn a_column_of_units_is_honoured() {
    let loaded = sites("id,lon,lat,radius,unit\na,30,0,5,km\nb,30,0,100,ft\nc,30,0,7,\n").unwrap();
    assert_eq!(radii(&loaded), [5000.0, 30.48, 7.0]);
    assert_refused(sites("id,lon,lat,radius,unit\na,30,0,5,km\nb,30,0,5,cm\n"), "cm");
    assert_eq!(radii(&sites("id,lon,lat,radius,unit\na,30,0,5,Engine 4\n").unwrap()), [5.0]);
}

#[test]
fn a_row_that_is_commented_out_is_no_site() {
    let loaded = sites("id,lon,lat,radius\n#1,30,0,5\n# b,30,0,5\nc,30,0,5\n").unwrap();
    assert_eq!(ids(&loaded), ["#1", "c"]);
    assert_says(loaded.notes(), "skipped 1");
}

#[test]
fn only_comparable_costs_are_costs() {
    assert_refused(sites("id,lon,lat,radius,cost\na,30,0,5,€100\nb,30,0,5,¥900\n"), "one currency");
    let loaded = sites("id,lon,lat,radius,cost_center\na,30,0,5,4100\n").unwrap();
    assert_eq!(loaded.instance().costs().collect::<Vec<_>>(), [1.0]);
}

#[test]
fn candidates_can_have_a_reach_of_their_own() {
    let options = ReadOptions::default()
        .candidates("2".parse().unwrap())
        .candidate_radius("1km".parse().unwrap());
    assert_eq!(
        radii(&with_sites("id,lon,lat,radius_km\na,30,0,6\n", options).unwrap()),
        [6000.0, 1000.0, 1000.0]
    );
}

#[test]
fn an_edge_between_opposite_points_gets_a_hint() {
    let hints = |end: &str| {
        let text = format!(
            r#"{{"format": "routecover-instance", "version": 1, "earth": "wgs84", "vertices": [[0, 10], {end}], "edges": [[0, 1]], "sites": []}}"#
        );
        read(text).unwrap().hints().to_vec()
    };
    assert_says(&hints("[180, -10]"), "opposite sides");
    assert!(hints("[178, -10]").is_empty());
}
