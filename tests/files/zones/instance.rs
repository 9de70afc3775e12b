//! Instance JSON of version 4.

use routecover::io::{self, ReadOptions};
use routecover::{Earth, Glide, Instance, Network, Reach, Site, Terrain};

use super::{avoiding, avoiding_in, names, sample};
use crate::{assert_refused, assert_says, ids, json, read, with_radius};

#[test]
fn zones_take_version_4_and_read_back_the_same() {
    let text = sample("v6/zones.instance.json");
    let loaded = read(&text).unwrap();
    assert_eq!(names(&loaded), ["mast", "ring and island"]);
    assert_eq!(json(loaded.instance()), text);
    assert_eq!(json(&io::parse_instance(&text).unwrap()), text);
    let on_earth = avoiding(&sample("zones/airspace.txt")).unwrap().into_instance();
    assert_eq!(read(json(&on_earth)).unwrap().instance().zones(), on_earth.zones());

    let changed = |old, new| read(text.replace(old, new));
    assert_refused(changed("\"version\": 4", "\"version\": 3"), "need \"version\": 4");
    assert_refused(changed(",[5.0,2.1]", ""), "zone \"mast\": each ring");
    assert_refused(changed("\"name\"", "\"title\""), "unknown key `title`");
    let matrix =
        r#"{"format": "routecover-instance", "version": 4, "rows": [], "sites": [], "zones": []}"#;
    assert_refused(read(matrix), "plain matrix");
}

#[test]
fn an_instance_keeps_its_zones_whatever_the_options_add() {
    let text = sample("v6/zones.instance.json");
    let pond = "name,x,y,radius\npond,5,-4,1\n";
    let more = avoiding_in(&text, &[pond], ReadOptions::default()).unwrap();
    assert_eq!(names(&more), ["mast", "ring and island", "pond"]);
    assert_eq!(ids(&more), ["north", "in the hole"]);

    let gridded = with_radius("30").candidates("grid:every:1".parse().unwrap()).cost(2.0);
    let gridded = io::read_bytes(text.as_bytes(), &gridded).unwrap();
    assert_eq!(names(&gridded).len(), 2);
    assert_says(gridded.notes(), "candidate sites for lying in a zone");
    let buffered = ReadOptions::default().buffer("1".parse().unwrap());
    assert_refused(io::read_bytes(text.as_bytes(), &buffered), "does not combine");
}

#[test]
fn a_glide_over_terrain_is_marked_and_does_not_open_without_it() {
    let text = sample("v6/over-terrain.instance.json");
    assert_refused(read(&text), "give that again with --terrain");
    assert_refused(io::parse_instance(&text), "over terrain");
    let unmarked = text.replace(",\"terrain\":true", "");
    let instance = io::parse_instance(&unmarked).unwrap();
    assert_eq!((instance.glide().unwrap().clearance(), json(&instance)), (20.0, unmarked));

    let network = Network::on_earth(Earth::Wgs84, [[10.0, 50.0], [10.01, 50.0]], [[0, 1]]).unwrap();
    let field = Site::with_reach("field", [10.005, 50.01], Reach::unlimited()).unwrap();
    let instance = Instance::new(network.with_altitudes([900.0, 800.0]).unwrap(), [field]).unwrap();
    let glide = Glide::new(10.0).unwrap().with_margin(50.0).unwrap().with_clearance(20.0).unwrap();
    let ground = Terrain::on_earth([9.0, 49.0], [2.0, 2.0], 2, vec![300.0; 4]).unwrap();
    assert_eq!(json(&instance.with_glide_over(glide, ground).unwrap()), text);
}
