//! What servers and agencies hand out: Esri JSON, Overpass JSON, lists of records and GTFS.

use routecover::io;

use crate::saved::{
    FIELDS, assert_proved, centers, load, longitudes, paths, routes, sites, usual, zipped,
};
use crate::{assert_near, assert_refused, assert_says, ids, with_radius};

#[test]
fn esri_json_is_read_in_its_own_system() {
    let lines = r#"{"features": [{"attributes": {"OBJECTID": 1}, "geometry": {"hasZ": true, "paths": [[[1113194.9, 6446275.8, 3], [1146590.8, 6446275.8, 3]]]}}],
        "geometryType": "esriGeometryPolyline", "spatialReference": {"wkid": 102100}}"#;
    let loaded = routes(lines).unwrap();
    assert_near(&paths(&loaded)[0][1], [10.3, 50.0], 1e-6);
    assert_proved(&loaded, 3.0);
    let places = r#"{"displayFieldName": "NAME", "spatialReference": {"wkid": 4326}, "exceededTransferLimit": true, "features": [
        {"attributes": {"NAME": "a"}, "geometry": {"x": 10, "y": 50}}, {"attributes": {"NAME": "none"}, "geometry": {"x": "NaN", "y": "NaN"}},
        {"attributes": {"NAME": "b"}, "geometry": {"rings": [[[10, 50], [10, 52], [12, 52], [12, 50], [10, 50]]]}}]}"#;
    let loaded = sites(places).unwrap();
    assert_eq!(
        (ids(&loaded), centers(&loaded)),
        (vec!["a", "b"], vec![[10.0, 50.0], [11.0, 51.0]])
    );
    assert_says(loaded.hints(), "only some of the features");
    assert_refused(routes(lines.replace("\"paths", "\"curvePaths")), "curves are not read");
    assert_refused(routes(lines.replace("\"wkid\": 102100", "")), "states no CRS");
}

#[test]
fn overpass_json_has_lines_points_and_areas() {
    let answer = r#"{"version": 0.6, "generator": "Overpass API", "osm3s": {}, "elements": [
        {"type": "way", "id": 1, "nodes": [1, 2, 3, 1], "tags": {"highway": "primary", "name": "Ring"}},
        {"type": "way", "id": 2, "nodes": [1, 2, 3, 1], "tags": {"aeroway": "helipad"}},
        {"type": "way", "id": 3, "center": {"lat": 50, "lon": 11}, "nodes": [7, 8], "tags": {"amenity": "hospital"}},
        {"type": "node", "id": 9, "lat": 50, "lon": 12, "tags": {"name": "Pad"}},
        {"type": "node", "id": 1, "lat": 50, "lon": 10}, {"type": "node", "id": 2, "lat": 50, "lon": 10.02},
        {"type": "node", "id": 3, "lat": 50.02, "lon": 10.01}, {"type": "node", "id": 9, "lat": 50, "lon": 12}]}"#;
    let loaded = io::read_bytes(answer.as_bytes(), &usual()).unwrap();
    assert_eq!(longitudes(&loaded), [[10.0, 10.02, 10.01, 10.0]]);
    assert_eq!(ids(&loaded), ["way/2", "way/3", "Pad"]);
    assert_proved(&loaded, 1.0);
    assert_refused(routes(answer.replacen("\"way\"", "\"Way\"", 1)), "not node, way or relation");
    assert_refused(routes(answer.replace("\"id\": 3, \"lat", "\"id\": 4, \"lat")), "out geom");
    assert_refused(
        routes(answer.replace("\"osm3s\": {}", "\"remark\": \"runtime error: Query timed out\"")),
        "did not finish",
    );
}

#[test]
fn a_closed_way_is_a_line_unless_a_tag_makes_it_an_area() {
    let answer = |tags: &str| {
        let [a, b, c] =
            [(10, 50), (11, 50), (11, 51)].map(|(x, y)| format!(r#"{{"lat": {y}, "lon": {x}}}"#));
        format!(
            r#"{{"elements": [{{"type": "way", "id": 1, "tags": {{{tags}}}, "geometry": [{a}, {b}, {c}, {a}]}},
            {{"type": "way", "id": 2, "tags": {{"highway": "path"}}, "geometry": [{b}, {c}]}}]}}"#
        )
    };
    for (tags, is_line, is_area) in [
        (r#""piste:type": "nordic""#, true, false),
        (r#""name": "Loop", "mtb:scale": "2""#, true, false),
        (r#""leisure": "track""#, true, false),
        (r#""natural": "cliff""#, true, false),
        (r#""highway": "service", "emergency": "yes", "building": "no""#, true, false),
        (r#""leisure": "park", "area": "no""#, true, false),
        (r#""landuse": "meadow", "barrier": "fence""#, true, true),
        (r#""emergency": "landing_site""#, false, true),
        (r#""highway": "rest_area""#, false, true),
        (r#""piste:type": "downhill", "area": "yes""#, false, true),
    ] {
        let loaded = routes(answer(tags)).unwrap();
        assert_eq!(longitudes(&loaded)[0] == [10.0, 11.0, 11.0, 10.0], is_line, "{tags}");
        assert_eq!(sites(answer(tags)).is_ok(), is_area, "{tags}");
        let is_named =
            loaded.hints().iter().any(|hint| hint.contains("not covered as routes: element 1"));
        assert_eq!(is_named, !is_line, "{tags}");
    }
}

#[test]
fn an_overpass_relation_is_its_ways() {
    let way = |role: &str, points: &[(u8, u8)]| {
        let points: Vec<String> =
            points.iter().map(|(x, y)| format!(r#"{{"lat": {y}, "lon": {x}}}"#)).collect();
        format!(
            r#"{{"type": "way", "ref": 1, "role": "{role}", "geometry": [{}]}}"#,
            points.join(",")
        )
    };
    let relation = |kind: &str, a: String, b: String| {
        format!(
            r#"{{"elements": [{{"type": "relation", "id": 5, "members": [{a}, {b}], "tags": {{"type": "{kind}"}}}}]}}"#
        )
    };
    let bus = relation("route", way("", &[(1, 1), (2, 1)]), way("platform", &[(5, 5), (6, 6)]));
    assert_eq!(longitudes(&routes(&bus).unwrap()), [[1.0, 2.0]]);
    assert_says(
        routes(bus.replacen("[{\"lat", "[null, {\"lat", 1)).unwrap().hints(),
        "cuts off part of 1 way",
    );
    let field = relation(
        "multipolygon",
        way("outer", &[(0, 0), (2, 0), (2, 2)]),
        way("outer", &[(0, 0), (0, 2), (2, 2)]),
    );
    assert_eq!(centers(&sites(field).unwrap()), [[1.0, 1.0]]);
}

#[test]
fn a_json_list_of_records_is_a_table() {
    let record = r#"{"name": "a", "type": "strip", "lat": 50.01, "lon": "10.15"}"#;
    for file in [
        format!("[{record}]"),
        format!(r#"{{"count": 1, "sites": [{record}]}}"#),
        format!("{record}\n{{}}\n"),
        r#"[{"name": "a", "location": {"latitude": 50.01, "longitude": 10.15}}]"#.into(),
        r#"[{"type": "Feature", "id": "a", "geometry": {"type": "Point", "coordinates": [10.15, 50.01]}}]"#.into(),
    ] {
        let loaded = load(crate::saved::ROUTE, &[&file], with_radius("11km")).unwrap();
        assert_eq!((ids(&loaded), centers(&loaded)), (vec!["a"], vec![[10.15, 50.01]]), "{file}");
        assert_proved(&loaded, 1.0);
    }
    assert_eq!(longitudes(&routes(r#"[{"from": "a", "to": "c"}]"#).unwrap()), [[10.04, 10.26]]);
    assert_refused(sites(r#"[{"name": "a"}]"#), "their keys are \"name\"");
}

const FEED: [(&str, &str); 5] = [
    (
        "feed/routes.txt",
        "\u{feff}route_id,route_short_name,route_long_name,route_type\r\nr1,7,,3\r\nr2,,\"Ferry, slow\",4\r\n",
    ),
    (
        "feed/trips.txt",
        "route_id,service_id,trip_id,shape_id\nr1,d,t1,s1\nr1,d,t2,s1\nr2,d,t3,\nr2,d,t4,\n",
    ),
    (
        "feed/shapes.txt",
        "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\ns1,50,10.3,10\ns1,50,10,1\nold,1,1,1\ns1,50,10.1,2\n",
    ),
    (
        "feed/stops.txt",
        "stop_id,stop_name,stop_lat,stop_lon\nA,Quay,50.01,10.04\nB,Quay,50.01,10.15\nC,End,50.01,10.26\n",
    ),
    (
        "feed/stop_times.txt",
        "trip_id,stop_id,stop_sequence\nt3,B,2\nt3,A,1\nt4,A,1\nt4,B,2\nt1,C,1\n",
    ),
];

#[test]
fn a_gtfs_feed_has_its_shapes_or_else_its_stops_in_order() {
    let loaded = io::read_bytes(&zipped(&FEED), &usual()).unwrap();
    assert_eq!(longitudes(&loaded), [vec![10.0, 10.1, 10.3], vec![10.04, 10.15]]);
    let network = loaded.instance().network().unwrap();
    assert_eq!([0, 2].map(|edge| network.route_name(edge)), [Some("7"), Some("Ferry, slow")]);
    assert_eq!(ids(&loaded), ["A", "B", "C"]);
    assert_says(loaded.hints(), "2 trips without a shape");
    assert_says(loaded.notes(), "skipped 1 shape");
    assert_proved(&loaded, 3.0);
    let buses =
        load(zipped(&FEED), &[FIELDS], usual().routes_where("route_type = 3".parse().unwrap()));
    assert_eq!(longitudes(&buses.unwrap()).len(), 1);
    assert_refused(routes(zipped(&FEED[..4])), "\"t3\" has neither a shape nor stops");
}
