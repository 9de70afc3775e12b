//! GeoJSON, and how any file's features become routes and sites.

use routecover::io::{self, Loaded, ReadOptions};
use routecover::{ErrorKind, Result};
use serde_json::{Value, json};

use crate::{assert_near, assert_refused, assert_says, ids, read, with_radius};

fn feature(kind: &str, coordinates: Value, properties: Value) -> Value {
    let geometry = json!({"coordinates": coordinates, "type": kind});
    json!({"type": "Feature", "properties": properties, "geometry": geometry})
}

fn corridor() -> Value {
    feature("LineString", json!([[30, 0], [30.09, 0]]), Value::Null)
}

fn point(properties: Value) -> Value {
    feature("Point", json!([30.01, 0]), properties)
}

fn load(features: &[Value], options: &ReadOptions) -> Result<Loaded> {
    let text = json!({"features": features, "type": "FeatureCollection"}).to_string();
    io::read_bytes(text.as_bytes(), options)
}

#[test]
fn lines_that_share_points_form_one_network() {
    let features = [
        feature(
            "MultiLineString",
            json!([[[179, 0, 9], [179, 0, 7], [180, 0, 9]], []]),
            json!({"NAME": "west"}),
        ),
        feature("LineString", json!([[-179, 0], [-180, -0.0]]), json!([])),
        feature("LineString", json!([[5, 5], [5, 5]]), json!({})),
        json!({"type": "Feature", "geometry": null}),
        feature("Point", json!([]), Value::Null),
        point(Value::Null),
    ];
    let loaded = load(&features, &with_radius("1")).unwrap();
    let network = loaded.instance().network().unwrap();
    assert_eq!(network.edges().collect::<Vec<_>>(), [[0, 1], [2, 1], [3, 3]]);
    assert_eq!([network.route_name(0), network.route_name(1)], [Some("west"), Some("route 2")]);
    assert_says(loaded.notes(), "skipped 2 features without geometry (feature 4, feature 5)");
}

#[test]
fn ids_are_made_unique_and_id_wins_over_name() {
    let sites = [json!("a"), json!("a"), json!("a#2"), Value::Null, json!(7.0)];
    let mut features = sites.map(|id| point(json!({"Name": "same", "ID": id}))).to_vec();
    features
        .extend([corridor(), feature("MultiPoint", json!([[30, 0], [31, 0]]), json!({"ID": "m"}))]);
    let loaded = load(&features, &with_radius("1")).unwrap();
    assert_eq!(ids(&loaded), ["a", "a#3", "a#2", "site-4", "7", "m", "m#2"]);
    assert_says(loaded.notes(), "2 sites with a repeated id");
    assert_says(loaded.notes(), "1 site without an id");
    assert_eq!(loaded.properties("a#3").unwrap()["Name"], "same");
}

#[test]
fn a_polygon_stands_for_a_point_inside_it() {
    let ring =
        json!([[[0, 0], [5, 0], [5, 4], [0, 4], [0, 0]], [[1, 1], [3, 1], [3, 3], [1, 3], [1, 1]]]);
    let across = json!([[[[179, 0], [-179, 0], [-179, 2], [179, 2], [179, 0]]]]);
    let features = [
        corridor(),
        feature("Polygon", ring, Value::Null),
        feature("MultiPolygon", across, Value::Null),
    ];
    let loaded = load(&features, &with_radius("1")).unwrap();
    let sites = loaded.instance().sites().unwrap();
    assert_near(sites[0].center(), [4.0, 2.0], 0.0);
    assert_near(sites[1].center(), [180.0, 1.0], 0.0);
    assert_says(loaded.notes(), "2 polygons");
}

#[test]
fn a_plan_reads_back_as_its_sites() {
    let own = json!({"radius_km": 9, "routecover_id": "b", "routecover_radius": 500, "routecover_role": "site"});
    let reach =
        feature("Polygon", json!([[[0, 0], [1, 0], [0, 1]]]), json!({"routecover_role": "reach"}));
    let gap = feature("LineString", json!([[0, 0], [1, 0]]), json!({"routecover_role": "gap"}));
    let loaded = load(&[corridor(), reach, gap, point(own)], &ReadOptions::default()).unwrap();
    assert_eq!(ids(&loaded), ["b"]);
    assert_eq!(loaded.instance().sites().unwrap()[0].reach().radius(), Some(500.0));
    assert_eq!(loaded.instance().network().unwrap().edges().len(), 1);
}

#[test]
fn sites_are_required_and_excluded_by_id() {
    let mut features = ["a", "b", "c", "a,b"].map(|id| point(json!({"id": id}))).to_vec();
    features.push(corridor());
    let loaded = load(&features, &with_radius("1").require(["a,b"]).exclude(["a, c"])).unwrap();
    let sites =
        loaded.instance().sites().unwrap().iter().map(|site| (site.id(), site.is_required()));
    assert_eq!(sites.collect::<Vec<_>>(), [("b", false), ("a,b", true)]);
    assert_refused(load(&features, &with_radius("1").exclude(["d"])), "cannot exclude \"d\"");

    features.push(json!({"type": "Feature", "geometry": null, "properties": {"required": true}}));
    assert_refused(
        load(&features, &with_radius("1")),
        "feature 6: the site is required, but has no coordinates",
    );
}

#[test]
fn swapped_coordinates_get_a_hint_and_others_none() {
    let hints = |site: Value| {
        let features = [corridor(), feature("Point", site, Value::Null)];
        load(&features, &with_radius("1km")).unwrap().hints().to_vec()
    };
    assert_says(&hints(json!([0.01, 30.05])), "look swapped");
    assert!(hints(json!([30.05, 0.01])).is_empty() && hints(json!([50, 40])).is_empty());
    let features = [corridor(), feature("Point", json!([35, 139]), Value::Null)];
    assert_refused(load(&features, &with_radius("1km")), "look swapped");
}

#[test]
fn metres_are_not_taken_for_degrees_nor_degrees_for_metres() {
    let projected =
        [feature("LineString", json!([[5e5, 4e6], [6e5, 4e6]]), Value::Null), point(Value::Null)];
    assert_refused(load(&projected, &with_radius("1km")), "--crs");
    let planar = load(&projected, &with_radius("1km").planar(true)).unwrap().into_instance();
    assert_eq!(planar.network().unwrap().earth(), None);
    assert_eq!(planar.sites().unwrap()[0].reach().radius(), Some(1000.0));
    assert_refused(
        load(&[corridor(), point(Value::Null)], &with_radius("1km").planar(true)),
        "has a unit",
    );
}

#[test]
fn a_sequence_of_features_reads_like_a_collection() {
    let text =
        format!("\u{1e}{}\n\u{1e}{}\n", corridor(), point(json!({"id": "a", "radius": "2 nmi"})));
    assert_eq!(read(text).unwrap().instance().sites().unwrap()[0].reach().radius(), Some(3704.0));
}

#[test]
fn faults_are_named_with_their_place() {
    let faults = [
        (feature("Circle", json!([0, 0]), Value::Null), "feature 2: \"Circle\" is not"),
        (
            feature("Point", json!([[0, 0]]), Value::Null),
            "feature 2: the coordinates are not nested",
        ),
        (feature("Point", json!([0]), Value::Null), "two coordinates"),
        (point(json!({"id": "a"})), "--radius"),
        (
            point(json!({"id": "a", "radius": "1,500"})),
            "feature 2 (site \"a\"): the radius \"1,500\" could be",
        ),
        (corridor(), "--sites"),
    ];
    for (second, words) in faults {
        assert_refused(load(&[corridor(), second], &ReadOptions::default()), words);
    }
    assert_refused(load(&[point(Value::Null)], &with_radius("1")), "no lines");
    let deep = format!(r#"{{"type": "Point", "coordinates": {}"#, "[".repeat(100_000));
    assert_eq!(read(deep).unwrap_err().kind(), ErrorKind::Limit);
}
