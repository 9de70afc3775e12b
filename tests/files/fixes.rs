//! Points at 0,0: lost fixes, and routes that do go there.

use routecover::io::ReadOptions;
use serde_json::json;

use crate::saved::{FIELDS, load, longitudes, routes, usual};
use crate::{assert_refused, assert_says};

const LOST: [f64; 2] = [0.0, 0.0];

/// A track in each format, with the options that read it.
fn formats(points: &[[f64; 2]]) -> Vec<(String, ReadOptions)> {
    let each = |write: fn(f64, f64) -> String| {
        points.iter().map(|&[x, y]| write(x, y)).collect::<String>()
    };
    let gpx = each(|x, y| format!(r#"<trkpt lat="{y}" lon="{x}"/>"#));
    let kml = each(|x, y| format!("<gx:coord>{x} {y} 0</gx:coord>"));
    let wkt = each(|x, y| format!("{x} {y},"));
    vec![
        (format!("<gpx><trk><trkseg>{gpx}</trkseg></trk></gpx>"), usual()),
        (format!("<kml><Placemark><gx:Track>{kml}</gx:Track></Placemark></kml>"), usual()),
        (json!({"type": "LineString", "coordinates": points}).to_string(), usual()),
        (format!("id;wkt\na;LINESTRING({})\n", wkt.trim_end_matches(',')), usual()),
        (format!("lon,lat\n{}", each(|x, y| format!("{x},{y}\n"))), usual().waypoints(true)),
    ]
}

#[test]
fn a_lost_fix_is_left_out_wherever_it_stands() {
    let [a, b] = [[10.0, 50.0], [10.3, 50.0]];
    for track in [&[LOST, LOST, a, b][..], &[a, LOST, b], &[a, b, LOST], &[LOST, a, LOST, b, LOST]]
    {
        for (file, options) in formats(track) {
            let loaded = load(&file, &[FIELDS], options).unwrap();
            assert_eq!(longitudes(&loaded), [[10.0, 10.3]], "{file}");
            assert_says(loaded.hints(), "as a lost fix");
        }
    }
    let (at_sea, options) = formats(&[[1.0, 1.0], LOST, [1.0001, 1.0]]).remove(0);
    assert_eq!(longitudes(&load(at_sea, &[FIELDS], options).unwrap()), [[1.0, 1.0001]]);
}

#[test]
fn a_lost_fix_needs_no_altitude_and_may_fill_a_segment() {
    let gliding = usual().glide_ratio(10.0).elevation("0m".parse().unwrap());
    let gpx = r#"<gpx><trk><trkseg><trkpt lat="0" lon="0"/></trkseg><trkseg>
        <trkpt lat="50" lon="10"><ele>900</ele></trkpt><trkpt lat="0" lon="0"/>
        <trkpt lat="50" lon="10.3"><ele>800</ele></trkpt></trkseg></trk></gpx>"#;
    let table = "route,lon,lat,alt_m\na,10,50,900\na,0,0,-9999\na,10.3,50,800\n";
    for file in [gpx, table] {
        let loaded = load(file, &[FIELDS], gliding.clone()).unwrap();
        assert_eq!(loaded.instance().network().unwrap().altitudes().unwrap(), [900.0, 800.0]);
    }
    let flown = "route,lon,lat,alt_m\na,0,0,\na,0.1,0.1,800\n";
    assert_refused(load(flown, &[FIELDS], gliding), "at 0,0 has no altitude");
}

#[test]
fn a_route_that_goes_there_stays() {
    let tracks = [
        ([[-0.1, -0.1], LOST, [0.1, 0.1]], false),
        ([LOST, [0.5, 0.5], [0.51, 0.5]], false),
        ([LOST, [10.0, 0.0], [10.0, 0.1]], false),
        ([[-20.0, -10.0], LOST, [20.0, 10.0]], true),
    ];
    for (track, is_doubted) in tracks {
        let loaded =
            routes(json!({"type": "LineString", "coordinates": track}).to_string()).unwrap();
        assert_eq!(longitudes(&loaded), [track.map(|point| point[0])]);
        assert_eq!(loaded.hints().iter().any(|hint| hint.contains("lost fix")), is_doubted);
    }
    let planar = load(
        "lon,lat\n0,0\n10,50\n10.3,50\n",
        &[FIELDS],
        crate::with_radius("1").planar(true).waypoints(true),
    );
    assert_eq!(longitudes(&planar.unwrap()), [[0.0, 10.0, 10.3]]);
}

#[test]
fn a_lone_leg_to_a_lost_fix_is_refused() {
    let legs = "from_lon,from_lat,to_lon,to_lat\n10,50,10.1,50\n10.1,50,0,0\n0,0,10.3,50\n";
    assert_refused(routes(legs), "line 3: its point at 0,0 looks like a lost fix");
}
