//! Altitudes and elevations, in each format's own unit and datum.

use routecover::Result;
use routecover::io::{Loaded, ReadOptions};
use serde_json::json;

use crate::saved::{ROUTE, assert_proved, load};
use crate::{assert_refused, assert_says};

const FIELDS: &str =
    "id,lon,lat,elevation_m\na,10.04,50.01,100\nb,10.15,50.01,0\nc,10.26,50.01,200\n";

fn gliding() -> ReadOptions {
    ReadOptions::default().glide_ratio(10.0)
}

fn altitudes(routes: impl AsRef<[u8]>, options: ReadOptions) -> Result<Vec<f64>> {
    let loaded = load(routes, &[FIELDS], options)?;
    Ok(loaded
        .instance()
        .network()
        .unwrap()
        .altitudes()
        .unwrap()
        .iter()
        .map(|z| z.round())
        .collect())
}

fn with_sites(sites: &str, options: ReadOptions) -> Result<Loaded> {
    load(ROUTE, &[sites], options.altitude("1500m".parse().unwrap()))
}

fn kml(mode: &str) -> String {
    format!(
        "<kml><Placemark><LineString>{mode}<coordinates>10,50,1000 10.3,50,1200</coordinates></LineString></Placemark></kml>"
    )
}

fn mission(frame: u32, home: f64) -> String {
    let item = |(id, x): (u32, f64)| json!({"command": 16, "doJumpId": id, "frame": frame, "params": [0, 0, 0, null, 50, x, 900], "type": "SimpleItem"});
    let mission = json!({"firmwareType": 12, "items": ([(1, 10.1), (2, 10.2)].map(item)), "plannedHomePosition": [50, 10, home], "version": 2});
    json!({"fileType": "Plan", "mission": mission, "version": 1}).to_string()
}

#[test]
fn every_format_gives_metres_above_the_sea() {
    let files = [
        r#"{"type": "LineString", "coordinates": [[10, 50, 1000], [10.3, 50, 1200]]}"#,
        &kml("<altitudeMode>absolute</altitudeMode>"),
        r#"<gpx><trk><trkseg><trkpt lat="50" lon="10"><ele>1000</ele></trkpt><trkpt lat="50" lon="10.3"><ele>1200</ele></trkpt></trkseg></trk></gpx>"#,
        "name,wkt\nr,\"LINESTRING Z (10 50 1000, 10.3 50 1200)\"\n",
        "name,wkt\nr,\"LINESTRING ZM (10 50 1000 7, 10.3 50 1200 8)\"\n",
        r#"{"hasZ": true, "spatialReference": {"wkid": 4326}, "features": [{"attributes": {}, "geometry": {"paths": [[[10, 50, 1000], [10.3, 50, 1200]]]}}]}"#,
    ];
    for file in files {
        assert_eq!(altitudes(file, gliding()), Ok(vec![1000.0, 1200.0]), "{file}");
        assert_proved(&load(file, &[FIELDS], gliding()).unwrap(), 2.0);
    }
    let waypoints = "lon,lat,altitude (ft)\n10,50,3281\n10.3,50,3937\n";
    assert_eq!(altitudes(waypoints, gliding().waypoints(true)), Ok(vec![1000.0, 1200.0]));
    assert_eq!(altitudes(files[0], gliding().height_unit("ft")), Ok(vec![305.0, 366.0]));
}

#[test]
fn a_height_that_is_not_above_the_sea_is_refused_unless_it_can_be_converted() {
    let refused = [
        (kml("<altitudeMode>relativeToGround</altitudeMode>"), "above the ground"),
        (kml(""), "on the ground"),
        (mission(10, 300.0), "above the ground"),
        (mission(3, 0.0), "--launch-elevation"),
        (
            "name,altitude_agl,wkt\nr,120,\"LINESTRING (10 50, 10.3 50)\"\n".into(),
            "above the ground",
        ),
        ("name,wkt\nr,\"LINESTRING M (10 50 1000, 10.3 50 1200)\"\n".into(), "needs altitudes"),
        (
            r#"{"type": "LineString", "coordinates": [[10, 50, 0], [10.3, 50, 0]]}"#.into(),
            "needs altitudes",
        ),
        (
            r#"{"type": "LineString", "coordinates": [[10, 50, 900], [10.3, 50]]}"#.into(),
            "point 2 has no altitude",
        ),
    ];
    for (file, words) in refused {
        assert_refused(altitudes(&file, gliding()), words);
        let level = altitudes(&file, gliding().altitude("700m".parse().unwrap())).unwrap();
        assert!(level.iter().all(|&altitude| altitude == 700.0), "{file}");
    }
    assert_eq!(altitudes(mission(3, 300.0), gliding()), Ok(vec![300.0, 1200.0, 1200.0]));
    assert_eq!(altitudes(mission(0, 300.0), gliding()), Ok(vec![300.0, 900.0, 900.0]));
    let launch = gliding().launch_elevation("50m".parse().unwrap());
    assert_eq!(altitudes(mission(3, 0.0), launch), Ok(vec![50.0, 950.0, 950.0]));
}

#[test]
fn third_coordinates_in_a_system_of_feet_need_their_unit() {
    let route = "name,wkt\nr,\"LINESTRING Z (980000 200000 3000, 990000 200000 3000)\"\n";
    assert_refused(altitudes(route, gliding().routes_crs("EPSG:2263")), "--height-unit");
    assert_eq!(
        altitudes(route, gliding().routes_crs("EPSG:2263").height_unit("ft")),
        Ok(vec![914.0; 2])
    );
}

#[test]
fn an_elevation_comes_from_a_column_or_the_third_coordinate() {
    let elevation =
        |loaded: Loaded| loaded.instance().sites().unwrap()[0].elevation().map(f64::round);
    let files = [
        "lon,lat,elevation_ft\n10.1,50,1000\n",
        "lon,lat,elev\n10.1,50,1000 ft\n",
        r#"{"type": "Point", "coordinates": [10.1, 50, 305]}"#,
        r#"<gpx><wpt lat="50" lon="10.1"><ele>305</ele></wpt></gpx>"#,
    ];
    for file in files {
        assert_eq!(with_sites(file, gliding()).map(elevation), Ok(Some(305.0)), "{file}");
    }
    let bare = with_sites("lon,lat,elevation\n10.1,50,-3\n", gliding()).unwrap();
    assert_says(bare.hints(), "names no unit");
    assert_eq!(elevation(bare), Some(-3.0));
    assert_refused(with_sites("lon,lat\n10.1,50\n", gliding()), "needs elevations");
    assert_refused(
        with_sites("lon,lat,elevation_m\n10.1,50,3\n10.2,50,\n", gliding()),
        "no elevation",
    );
}

#[test]
fn heights_are_left_alone_without_a_glide() {
    let loaded = load(
        kml("<altitudeMode>relativeToGround</altitudeMode>"),
        &[FIELDS],
        crate::saved::usual(),
    )
    .unwrap();
    assert!(crate::json(loaded.instance()).contains("\"version\": 1"));
    assert_refused(with_sites(FIELDS, crate::saved::usual()), "--glide-ratio");
}

#[test]
fn a_unit_for_the_files_changes_no_format_that_fixes_its_own_and_no_flag() {
    let feet = || gliding().height_unit("ft");
    assert_eq!(
        altitudes(kml("<altitudeMode>absolute</altitudeMode>"), feet()),
        Ok(vec![1000.0, 1200.0])
    );
    assert_eq!(altitudes(mission(3, 300.0), feet()), Ok(vec![300.0, 1200.0, 1200.0]));
    let gpx = r#"<gpx><wpt lat="50" lon="10.1"><ele>305</ele></wpt><rte><rtept lat="50" lon="10"><ele>900</ele></rtept><rtept lat="50" lon="10.1"><ele>900</ele></rtept></rte></gpx>"#;
    assert_eq!(altitudes(gpx, feet()), Ok(vec![900.0; 2]));
    assert_eq!(
        with_sites(gpx, feet()).unwrap().instance().sites().unwrap()[0].elevation(),
        Some(305.0)
    );
    assert_refused(
        altitudes(ROUTE, feet().altitude("8000".parse().unwrap())),
        "needs its own unit",
    );
}

#[test]
fn what_is_no_elevation_is_refused() {
    for cell in ["-9999", "-32768"] {
        assert_refused(
            with_sites(&format!("lon,lat,elevation_ft\n10.1,50,{cell}\n"), gliding()),
            "no data",
        );
    }
    let rally = r#"{"fileType": "Plan", "mission": {"items": [], "version": 2}, "rallyPoints": {"points": [[50, 10.1, 50]], "version": 2}, "version": 1}"#;
    assert_refused(with_sites(rally, gliding().elevation_column("altitude")), "where to wait");
}
