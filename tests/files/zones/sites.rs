//! The sites that zones leave out, and those that stay.

use routecover::Result;
use routecover::io::{Loaded, ReadOptions};

use super::{avoiding_in, placing};
use crate::saved::ROUTE;
use crate::{assert_refused, assert_says, ids, with_radius};

/// Its western side runs along 10.1 degrees, across the route.
const ZONE: &str =
    "name,wkt\nrange,\"POLYGON((10.1 49.99, 10.2 49.99, 10.2 50.02, 10.1 50.02))\"\n";

fn among(rows: &str, options: ReadOptions) -> Result<Loaded> {
    let sites = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&sites, format!("id,lon,lat,owner\n{rows}")).unwrap();
    avoiding_in(ROUTE, &[ZONE], options.sites(sites.path()).radius("20km".parse().unwrap()))
}

#[test]
fn the_sites_after_one_that_is_left_out_keep_their_rows() {
    let rows = "in,10.15,50.01,army\nborder,10.1,50.01,town\nout,10.25,50.01,club\n";
    let loaded = among(rows, ReadOptions::default()).unwrap();
    assert_eq!(ids(&loaded), ["border", "out"]);
    assert_says(loaded.notes(), "left out 1 site for lying in a zone: \"in\"");
    assert_eq!(loaded.origin("out"), Some([0, 3]));
    assert_eq!(loaded.properties("out").unwrap()["owner"], "club");
    assert_refused(
        among(rows, ReadOptions::default().require(["in"])),
        "lies in the zone \"range\"",
    );
    assert_eq!(
        ids(&among(rows, ReadOptions::default().exclude(["in", "out"])).unwrap()),
        ["border"]
    );
}

#[test]
fn candidates_keep_their_numbers() {
    let options = || with_radius("20km").candidates("5".parse().unwrap()).require(["candidate-5"]);
    let [all, outside] =
        [&[][..], &[ZONE]].map(|zones| avoiding_in(ROUTE, zones, options()).unwrap());
    assert_says(outside.notes(), "left out 1 candidate site for lying in a zone");
    assert_eq!(ids(&outside), [0, 1, 3, 4].map(|site| ids(&all)[site]));
    assert_eq!(Vec::from_iter(outside.instance().required()), [3]);
}

#[test]
fn twins_are_merged_only_where_zones_treat_them_alike() {
    let merged = |rows| among(rows, ReadOptions::default().merge_twins(true));
    assert_eq!(ids(&merged("in,10.1001,50.01,\nout,10.0999,50.01,\n").unwrap()), ["out"]);
    assert_eq!(ids(&merged("a,10.0999,50.01,\nb,10.0999,50.01,\n").unwrap()), ["a"]);
    assert_eq!(ids(&merged("a,10.05,50.01,\nb,10.0501,50.01,\n").unwrap()), ["a"]);
    assert_refused(merged("a,10.0999,50.01,\nb,10.0998,50.01,\n"), "a zone beside them");
}

#[test]
fn among_zones_a_slight_bend_of_an_edge_gets_its_hint() {
    let loaded = avoiding_in(ROUTE, &[ZONE], placing()).unwrap();
    assert_says(loaded.hints(), "edges are taken as geodesics");
}
