//! A file reads the same inside a zip as outside.

use routecover::io::ReadOptions;

use crate::missions::{plan, simple, text, to};
use crate::saved::{FIELDS, ROUTE, centers, load, routes, sites, usual, zipped};
use crate::{assert_near, assert_refused, assert_says, json};

const RALLY: &str = "RALLY\t50.01\t10.02\t30\t0\t0\t0\n";

fn with_rally_points() -> String {
    let mut plan = plan(simple(&[to(10.3)]));
    plan["rallyPoints"]["points"] = serde_json::json!([[50.01, 10.02, 30]]);
    plan.to_string()
}

#[test]
fn every_name_of_a_file_is_read() {
    let mission = text(10.0, &[to(10.3)]);
    let plan = with_rally_points();
    for (name, content) in
        [("a.txt", mission.as_str()), ("a.mission", &plan), ("a.json", ROUTE), ("in/a", ROUTE)]
    {
        let [inside, outside] = [routes(zipped(&[(name, content)])), routes(content)];
        assert_eq!(json(inside.unwrap().instance()), json(outside.unwrap().instance()), "{name}");
    }
    let loaded = sites(zipped(&[("a.ral", RALLY), ("README.txt", "Rally points")])).unwrap();
    assert_eq!(centers(&loaded), [[10.02, 50.01]]);
    let both = sites(zipped(&[("a.csv", FIELDS), ("b.ral", RALLY)])).unwrap();
    assert_says(both.hints(), "skipped \"b.ral\"");
}

#[test]
fn a_rally_points_altitude_is_no_elevation() {
    let gliding = ReadOptions::default().glide_ratio(10.0).altitude("900m".parse().unwrap());
    for (name, content) in [("a.plan", with_rally_points().as_str()), ("a.ral", RALLY)] {
        let archive = zipped(&[(name, content)]);
        assert_refused(load(ROUTE, &[archive], gliding.clone()), "where to wait");
    }
}

#[test]
fn a_layer_keeps_its_own_name() {
    let archive = zipped(&[("a.plan", with_rally_points())]);
    for name in ["rally points", "a/rally points"] {
        let loaded = load(ROUTE, &[&archive], usual().sites_layer(name)).unwrap();
        assert_eq!(centers(&loaded), [[10.02, 50.01]]);
    }
}

#[test]
fn a_table_has_the_system_of_the_prj_file_beside_it() {
    let members = [("a.csv", "id,x,y\na,1113194.9,6446275.8\n"), ("a.PRJ", "EPSG:3857")];
    assert_near(&centers(&sites(zipped(&members)).unwrap())[0], [10.0, 50.0], 1e-6);
}
