//! Instance JSON.

use routecover::io::{self, ReadOptions};
use routecover::{Earth, Instance, Network, Reach, SetCover, Site};

use crate::{assert_refused, assert_says, json, read, with_radius};

const PLAIN: &str = r#"{"format": "routecover-instance", "version": 1,
 "vertices": [[0, 0], [4, 0]],
 "edges": [[0, 1]],
 "sites": [{"id": "depot", "center": [2, 1], "radius": 2.5, "cost": 3}]}"#;

fn flight() -> Instance {
    let network =
        Network::on_earth(Earth::Sphere, [[-22.6, 64.0], [2.55, 49.0]], [[0, 1]]).unwrap();
    let network = network.with_routes(vec!["\"north\"\n".into()], &[0]).unwrap();
    Instance::new(network, [Site::new("é", [0.1 + 0.2, 50.0], 1e6).unwrap()]).unwrap()
}

#[test]
fn every_kind_of_instance_reads_back_the_same() {
    let reaches = [
        Reach::ball(1.0 / 3.0),
        Reach::l1(2.0),
        Reach::l_infinity(3.0),
        Reach::ellipse([3.0, 2.0], [1.0, 1.0], [-1.0, 0.0]),
        Reach::polygon([[0.0, 0.0], [0.0, 1.0], [1.0, 0.0]]),
    ];
    let sites = (0..)
        .zip(reaches)
        .map(|(n, reach)| Site::with_reach(format!("{n}"), [0.1, 1e-300], reach.unwrap()).unwrap());
    let shapes =
        Instance::new(Network::new([[0.0, 0.0], [1.0, 2.0], [5.0, 5.0]], [[0, 1]]).unwrap(), sites);
    let matrix = Instance::from(SetCover::new([vec![0, 2], vec![]], [0.0, 1e-12, 3.0]).unwrap());
    let matrix = matrix.exclude(["1"]).unwrap().require(["3"]);
    for instance in [shapes.unwrap().require(["1"]).unwrap(), flight(), matrix.unwrap()] {
        let again = read(json(&instance)).unwrap().into_instance();
        assert_eq!(format!("{again:?}"), format!("{instance:?}"));
    }
}

#[test]
fn id_and_cost_have_defaults_and_keys_any_order() {
    let text = r#"{"sites": [{"center": [0], "radius": 1}, {"radius": 1, "id": 7, "center": [1]}],
        "edges": [], "vertices": [[0]], "version": 1, "format": "routecover-instance"}"#;
    let instance = read(format!("\u{feff}{text}")).unwrap().into_instance();
    assert_eq!(instance.ids().zip(instance.costs()).collect::<Vec<_>>(), [("1", 1.0), ("7", 1.0)]);
}

#[test]
fn faults_are_named_with_their_place() {
    let faults = [
        ("2.5", "NaN", "line 4, column 56: NaN is not a finite number"),
        ("2.5", "-Infinity", "Infinity is not a finite number"),
        ("2.5", "1e999", "too large"),
        ("2.5", "-1", "site \"depot\": the radius is -1"),
        ("\"cost\": 3", "\"cost\": -3", "site \"depot\": the cost is -3"),
        ("\"cost\"", "\"price\"", "unknown key `price`"),
        ("\"edges\"", "\"arcs\"", "unknown key `arcs`"),
        ("\"cost\"", "\"radius\"", "duplicate key `radius`"),
        ("\"cost\": 3", "\"polygon\": [[0, 0], [1, 0], [0, 1]]", "exactly one of"),
        ("\"center\": [2, 1],", "", "no \"center\""),
        ("[[0, 1]]", "[[0, 2]]", "edge 0: vertex 2 is out of range"),
        ("[[0, 1]]", "[[0, -1]]", "an index from 0"),
        ("[4, 0]", "[4, 0, 0]", "vertex 1: it has 3 coordinates"),
        ("[[0, 0], [4, 0]]", "[]", "the network is empty"),
        ("\"version\": 1", "\"wind\": 2, \"version\": 5", "version 5 of the format is newer"),
        ("-instance", "-certificate", "the format is \"routecover-certificate\""),
        ("\"edges\"", "\"rows\": [], \"edges\"", "plain matrix"),
        ("3}]}", "3}", "truncated"),
    ];
    for (good, bad, words) in faults {
        assert_refused(read(PLAIN.replace(good, bad)), words);
    }
    let wide = format!("[[{}0]]", "0,".repeat(1000));
    assert_refused(read(PLAIN.replace("[[0, 0], [4, 0]]", &wide)), "limit of 1000");
}

#[test]
fn options_apply_or_are_refused() {
    let resized = io::read_bytes(PLAIN.as_bytes(), &with_radius("7")).unwrap().into_instance();
    assert_eq!(json(&resized), json(read(PLAIN.replace("2.5", "7")).unwrap().instance()));
    let options = with_radius("2km").earth(Earth::Wgs84);
    let moved = io::read_bytes(json(&flight()).as_bytes(), &options).unwrap().into_instance();
    assert_eq!(json(&moved), json(&flight()).replace("sphere", "wgs84").replace("1000000", "2000"));

    let plain = |options: ReadOptions| io::read_bytes(PLAIN.as_bytes(), &options);
    assert_refused(plain(with_radius("7km")), "has a unit");
    assert_refused(plain(ReadOptions::default().earth(Earth::Sphere)), "--earth does not apply");
    assert_refused(plain(ReadOptions::default().sites("sites.csv")), "--sites does not apply");
    assert_refused(plain(ReadOptions::default().require(["Depot"])), "no site has this id");
}

#[test]
fn a_side_that_goes_the_long_way_round_keeps_its_meaning_and_gets_a_hint() {
    let with_area = |west: f64, east: f64| {
        let area = [[[[west, -1.0], [east, -1.0], [east, 1.0], [west, 1.0]]]];
        let instance = serde_json::json!({
            "format": "routecover-instance", "version": 2, "earth": "wgs84",
            "vertices": [[10, 0], [11, 0]], "edges": [[0, 1]],
            "sites": [{"id": "strip", "center": [180, 0], "area": area}],
        });
        let loaded = read(instance.to_string()).unwrap();
        let report = routecover::solve(loaded.instance(), &Default::default()).unwrap();
        (report.cost(), loaded.hints().to_vec())
    };
    let (cost, hints) = with_area(179.0, -179.0);
    assert_eq!(cost, Some(1.0));
    assert_says(&hints, "\"strip\" has a side that goes the long way round");
    assert_eq!(with_area(179.0, 181.0), (None, vec![]));
    assert_eq!(with_area(-180.0, 180.0), (Some(1.0), vec![]));
}

#[test]
fn areas_and_buffers_take_version_3_and_read_back_the_same() {
    let text = std::fs::read_to_string(crate::fixture("v5/region.instance.json")).unwrap();
    let instance = read(&text).unwrap().into_instance();
    let network = instance.network().unwrap();
    assert_eq!((network.areas().len(), network.buffers().unwrap().len()), (1, 9));
    assert_eq!(json(&instance), text);
    let changed = |old, new| read(text.replace(old, new));
    assert_refused(changed("\"version\": 3", "\"version\": 2"), "need \"version\": 3");
    assert_refused(changed("[0,1,2,3,4,5,6]", "[0,1,2]"), "area 0: a ring is not closed");
    assert_refused(changed(",1.0,0.5]", ",1.0]"), "one value for each segment");
    assert_refused(read(PLAIN.replace("\"edges", "\"areas\": [], \"edges")), "\"version\": 3");
}

#[test]
fn an_instance_takes_a_buffer_and_a_matrix_does_not() {
    let options = ReadOptions::default().buffer("0.5".parse().unwrap());
    let loaded = io::read_bytes(PLAIN.as_bytes(), &options).unwrap();
    assert_eq!(loaded.instance().network().unwrap().buffers(), Some(&[0.5][..]));
    assert_says(loaded.notes(), "0.5 to each side");
    assert_refused(io::read_bytes(b"p hs 1 1\n1\n", &options), "--buffer does not apply");
    let areas = ReadOptions::default().cover_areas(true);
    assert_refused(io::read_bytes(PLAIN.as_bytes(), &areas), "an instance without areas");
}
