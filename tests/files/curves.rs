//! Curve types that hold only straight lines.

use routecover::io::{self, Data, ReadOptions, Table};

use crate::saved::{FIELDS, ROUTE, load, routes, usual};
use crate::{assert_refused, json};

fn table(wkt: &str) -> String {
    format!("id;wkt\na;{wkt}\n")
}

fn area(wkt: &str) -> String {
    json(load(ROUTE, &[table(wkt)], ReadOptions::default().polygon_reach(true)).unwrap().instance())
}

const SQUARE: &str = "POLYGON ((9 49, 11 49, 11 51, 9 51, 9 49))";

#[test]
fn text_reads_as_its_straight_type() {
    let line = "LINESTRING (10 50, 10.1 50, 10.3 50)";
    let two = "MULTILINESTRING ((10 50, 10.1 50), (10.2 50, 10.3 50))";
    let pairs = [
        ("COMPOUNDCURVE ((10 50, 10.1 50), (10.1 50, 10.3 50))", line),
        ("MultiCurve (CompoundCurve ((10 50, 10.1 50),(10.1 50, 10.3 50)))", line),
        ("GEOMETRYCOLLECTION (COMPOUNDCURVE (LINESTRING (10 50, 10.1 50, 10.3 50)))", line),
        ("MULTICURVE ((10 50, 10.1 50), LINESTRING (10.2 50, 10.3 50))", two),
    ];
    for (curved, straight) in pairs {
        let [curved, straight] =
            [curved, straight].map(|wkt| json(routes(table(wkt)).unwrap().instance()));
        assert_eq!(curved, straight);
    }
    let ring = "COMPOUNDCURVE ((9 49, 11 49, 11 51), (11 51, 9 51, 9 49))";
    assert_eq!(area(&format!("MULTISURFACE (CURVEPOLYGON ({ring}))")), area(SQUARE));
    assert_eq!(area(&format!("MULTISURFACE ({SQUARE})")), area(SQUARE));

    let gliding = usual().glide_ratio(10.0).elevation("0m".parse().unwrap());
    let high = table("MultiCurveZ (CompoundCurveZ ((10 50 900, 10.3 50 800)))");
    let loaded = load(high, &[FIELDS], gliding).unwrap();
    assert_eq!(loaded.instance().network().unwrap().altitudes().unwrap(), [900.0, 800.0]);
    let arc = table("MULTICURVE (CIRCULARSTRING (10 50, 10.1 50.1, 10.2 50))");
    assert_refused(routes(arc), "circular arcs are not read");
}

#[test]
fn a_binary_ring_of_several_stretches_is_one_ring() {
    let head =
        |kind: u32, count: u32| [&[1][..], &kind.to_le_bytes(), &count.to_le_bytes()].concat();
    let line = |points: &[[f64; 2]]| {
        let numbers = points.as_flattened().iter().flat_map(|x| x.to_le_bytes());
        head(2, points.len() as u32).into_iter().chain(numbers).collect::<Vec<u8>>()
    };
    let halves =
        [[[9.0, 49.0], [11.0, 49.0], [11.0, 51.0]], [[11.0, 51.0], [9.0, 51.0], [9.0, 49.0]]];
    let polygon = [head(10, 1), head(9, 2), line(&halves[0]), line(&halves[1])].concat();
    let data = |bytes: Vec<u8>| -> Data {
        let table = Table::from_wkb("table", [Some(bytes)]).with_crs("EPSG:4326");
        table.with_ids(["a".into()]).unwrap().into()
    };
    let route = data(line(&[[10.0, 50.0], [10.3, 50.0]]));
    let options = ReadOptions::default().polygon_reach(true);
    let loaded = io::read_data(route, [data(polygon)], &options).unwrap();
    let sites = |instance: &str| instance.split_once("\"sites\"").unwrap().1.to_owned();
    assert_eq!(sites(&json(loaded.instance())), sites(&area(SQUARE)));
}
