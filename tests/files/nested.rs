//! Attributes inside objects, and JSON records in their several shapes.

use routecover::Result;
use routecover::io::ReadOptions;
use serde_json::{Value, json};

use crate::saved::{ROUTE, centers, costs, load, longitudes, routes, sites, usual};
use crate::{assert_refused, assert_says, ids};

fn point(longitude: f64) -> Value {
    json!({"type": "Point", "coordinates": [longitude, 50]})
}

fn feature(properties: Value) -> String {
    json!({"type": "Feature", "id": "own", "properties": properties, "geometry": point(10.1)})
        .to_string()
}

fn elevation(file: &str) -> Result<f64> {
    let loaded =
        load(ROUTE, &[file], ReadOptions::default().glide_ratio(10.0).altitude("2km".parse()?))?;
    Ok(loaded.instance().sites().unwrap()[0].elevation().unwrap())
}

#[test]
fn a_value_is_read_in_the_unit_beside_it() {
    let heights = [
        (json!({"value": 300, "unit": 0, "referenceDatum": 1}), 300.0),
        (json!({"value": 2500, "unit": 1, "referenceDatum": 1}), 762.0),
        (json!({"value": 2500, "unit": "FT"}), 762.0),
        (json!({"value": 1.125, "units": "km"}), 1125.0),
    ];
    for (height, metres) in heights {
        let geoid = json!({"hae": 348, "geoidHeight": 48});
        let files = [
            feature(json!({"elevation": height, "elevationGeoid": geoid, "width": "1,5"})),
            feature(json!({"elevation": height.to_string()})),
            json!({"items": [{"geometry": point(10.1), "elevation": height}]}).to_string(),
            json!([{"lon": 10.1, "lat": 50, "elevation": height}]).to_string(),
        ];
        for file in files {
            assert_eq!(elevation(&file), Ok(metres), "{file}");
        }
    }
    let coded = |unit: u8, datum: u8| {
        elevation(&feature(
            json!({"elevation": {"value": 30, "unit": unit, "referenceDatum": datum}}),
        ))
    };
    assert_refused(coded(6, 1), "(unit 6)");
    assert_refused(coded(0, 2), "(datum 2)");
    assert_refused(coded(0, 0), "above the ground");
}

#[test]
fn members_are_columns_and_are_handed_back_as_written() {
    let properties = json!({
        "radius": {"value": 2, "unit": "km"},
        "fees": {"cost": 7},
        "owner": {"name": "Club", "kind": "private"},
    });
    let options = ReadOptions::default().sites_where("owner.kind = private".parse().unwrap());
    let loaded = load(ROUTE, &[feature(properties.clone())], options).unwrap();
    assert_eq!((ids(&loaded), costs(&loaded)), (vec!["own"], vec![7.0]));
    assert_eq!(loaded.instance().sites().unwrap()[0].reach().radius(), Some(2000.0));
    assert_eq!(loaded.properties("own"), properties.as_object());

    let both = sites(feature(json!({"total_cost": 3, "fees": {"cost": 7}}))).unwrap();
    assert_eq!(costs(&both), [3.0]);
    let coded = feature(json!({"radius": {"value": 2, "unit": 1}}));
    assert!(load(ROUTE, &[coded], ReadOptions::default()).is_err());
}

#[test]
fn records_may_have_a_geometry_or_be_keyed_by_their_code() {
    let [a, b] = [10.1, 10.2].map(|lon| json!({"name": "Field", "lat": 50, "lon": lon}));
    let place = |lon: f64| json!({"location": {"lat": 50, "lon": lon}});
    let typed = |id: &str, lon: f64| json!({"type": "airfield", "id": id, "geometry": point(lon)});
    let files = [
        json!({"A": a, "B": b}).to_string(),
        json!({"about": {"version": 2}, "airports": {"A": a, "B": b}}).to_string(),
        json!({"A": place(10.1), "B": place(10.2)}).to_string(),
        json!({"A": point(10.1), "B": point(10.2)}).to_string(),
        json!({"A": {"geometry": point(10.1)}, "B": {"geometry": point(10.2)}}).to_string(),
        json!([{"id": "A", "location": point(10.1)}, {"id": "B", "location": point(10.2)}])
            .to_string(),
        format!("{}\n{}\n", typed("A", 10.1), typed("B", 10.2)),
    ];
    for file in files {
        let loaded = sites(&file).unwrap_or_else(|error| panic!("{file}: {error}"));
        assert_eq!(ids(&loaded), ["A", "B"], "{file}");
        assert_eq!(centers(&loaded), [[10.1, 50.0], [10.2, 50.0]], "{file}");
    }
    let line: Value = serde_json::from_str(ROUTE).unwrap();
    let legs = json!([{"from": "a", "to": "c", "lon": 10.15, "lat": 50, "geometry": line}]);
    assert_eq!(longitudes(&routes(legs.to_string()).unwrap()), [[10.0, 10.3]]);

    assert_refused(sites(format!(r#"{{"A": {a}, "A": {b}}}"#)), r#"two records have the key "A""#);
    assert_refused(sites(format!(r#"{{"A": {a}, "B": {b},}}"#)), "trailing comma");
    let broken = json!([{"geometry": point(10.1)}, {"geometry": [10.2, 50]}]);
    assert_refused(sites(broken.to_string()), "record 2: it has no GeoJSON geometry");
}

#[test]
fn the_words_required_and_candidate() {
    let table = "id,lon,lat,status\na,10.04,50,candidate\nb,10.15,50,Required\nc,10.26,50,\n";
    let loaded = load(ROUTE, &[table], usual().required_column("status")).unwrap();
    assert_eq!(loaded.instance().required().collect::<Vec<_>>(), [1]);
    assert_says(sites(table).unwrap().hints(), "give it as --required-column");
}
