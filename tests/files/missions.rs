//! Drone missions and their rally points.

use routecover::Result;
use routecover::io::{self, Loaded};
use serde_json::{Value, json};

use crate::saved::{
    FIELDS, assert_proved, centers, load, longitudes, paths, routes, sites, usual, zipped,
};
use crate::{assert_near, assert_refused, assert_says, ids};

/// A command, its first three parameters, and its longitude on 50° N, or 0 for no position.
pub type Item = (u32, [f64; 3], f64);

pub const fn to(longitude: f64) -> Item {
    (16, [0.0; 3], longitude)
}

pub const fn jump(target: f64, count: f64) -> Item {
    (177, [target, count, 0.0], 0.0)
}

pub const RETURN: Item = (20, [0.0; 3], 0.0);

fn latitude(longitude: f64) -> f64 {
    if longitude == 0.0 { 0.0 } else { 50.0 }
}

pub fn simple(items: &[Item]) -> Vec<Value> {
    let item = |(id, &(command, [a, b, c], x)): (u32, &Item)| json!({"autoContinue": true, "command": command, "doJumpId": id, "frame": 3, "params": [a, b, c, null, latitude(x), x, 40], "type": "SimpleItem"});
    (1..).zip(items).map(item).collect()
}

pub fn plan(items: Vec<Value>) -> Value {
    json!({"fileType": "Plan", "geoFence": {"circles": [], "polygons": []}, "groundStation": "QGroundControl",
        "mission": {"firmwareType": 12, "items": items, "plannedHomePosition": [50, 10, 300], "vehicleType": 1, "version": 2},
        "rallyPoints": {"points": [], "version": 2}, "version": 1})
}

pub fn text(home: f64, items: &[Item]) -> String {
    let line = |(index, &(command, [a, b, c], x)): (usize, &Item)| {
        format!(
            "{index}\t0\t3\t{command}\t{a:.8}\t{b:.8}\t{c:.8}\t0.00000000\t{:.8}\t{x:.8}\t40.000000\t1\r\n",
            latitude(x)
        )
    };
    format!(
        "QGC WPL 110\r\n{}",
        [to(home)].iter().chain(items).enumerate().map(line).collect::<String>()
    )
}

/// The mission from a home at 10° E, as a plane with PX4 flies it.
#[track_caller]
fn fly(items: &[Item]) -> Loaded {
    let mut plan = plan(simple(items));
    let loaded = routes(plan.to_string()).unwrap();
    // A text mission names no vehicle, and is flown as a plan that names none.
    plan["mission"]["firmwareType"] = 0.into();
    plan["mission"]["vehicleType"] = 0.into();
    assert_eq!(
        paths(&routes(plan.to_string()).unwrap()),
        paths(&routes(text(10.0, items)).unwrap())
    );
    loaded
}

fn complex(item: Value) -> Result<Loaded> {
    routes(plan(vec![item]).to_string())
}

#[test]
fn a_mission_runs_from_home_through_the_commands_that_move_it() {
    let (take_off, camera, speed, land) = (
        (22, [15.0, 0.0, 0.0], 0.0),
        (195, [0.0; 3], 12.0),
        (178, [1.0, 12.0, 0.0], 0.0),
        (21, [0.0; 3], 0.0),
    );
    let loaded = fly(&[take_off, to(10.1), camera, speed, to(0.0), to(10.3), land]);
    assert_eq!(longitudes(&loaded), [[10.0, 10.1, 10.3]]);
    assert_says(loaded.notes(), "do not change the path: 178, 195");
    assert_proved(&loaded, 3.0);
    assert_proved(&routes(plan(simple(&[to(10.3)])).to_string()).unwrap(), 3.0);
    let decimal = plan(simple(&[to(10.3)])).to_string().replace(":16,", ":16.0,");
    assert_eq!(longitudes(&routes(decimal).unwrap()), [[10.0, 10.3]]);
    let german = text(10.0, &[to(10.3), land]).replace('.', ",");
    assert_eq!(longitudes(&routes(german).unwrap()), [[10.0, 10.3]]);
}

#[test]
fn a_text_mission_may_have_a_title_small_letters_and_empty_rows() {
    let file = text(10.0, &[to(10.1), to(10.3), RETURN]);
    let spreadsheet = file.replace('\t', ";").replace("\n2;", "\n;;;;\r\n2;");
    for saved in [format!("North field\n\n{file}"), file.to_lowercase(), spreadsheet] {
        assert_eq!(longitudes(&routes(saved).unwrap()), [[10.0, 10.1, 10.3, 10.0]]);
    }
}

#[test]
fn a_return_goes_to_the_home_that_is_set() {
    assert_eq!(longitudes(&fly(&[to(10.1), to(10.3), RETURN])), [[10.0, 10.1, 10.3, 10.0]]);
    assert_eq!(longitudes(&fly(&[(179, [0.0; 3], 10.2), to(10.3), RETURN])), [[10.0, 10.3, 10.2]]);
    assert_says(
        fly(&[to(10.1), RETURN, to(10.3)]).hints(),
        "item 3: the mission never comes to this",
    );
    let landing = fly(&[to(10.1), RETURN, (189, [0.0; 3], 0.0), to(10.3), (21, [0.0; 3], 10.2)]);
    assert_eq!(longitudes(&landing), [[10.0, 10.1, 10.0], [10.1, 10.3, 10.2]]);
    assert_refused(routes(text(0.0, &[to(10.1), to(10.3), RETURN])), "no home position");
    assert_eq!(
        longitudes(&routes(text(0.0, &[(22, [0.0; 3], 10.1), to(10.3), RETURN])).unwrap()),
        [[10.1, 10.3, 10.1]]
    );
}

#[test]
fn jumps_add_the_legs_that_they_fly() {
    let (a, b, c) = (to(10.1), to(10.2), to(10.3));
    assert_eq!(
        longitudes(&fly(&[a, b, jump(1.0, 3.0), c])),
        [vec![10.0, 10.1, 10.2, 10.1], vec![10.2, 10.3]]
    );
    assert_eq!(longitudes(&fly(&[a, b, jump(1.0, 0.0), c])), [[10.0, 10.1, 10.2, 10.3]]);
    assert_eq!(longitudes(&fly(&[a, b, jump(1.0, -1.0), c])), [[10.0, 10.1, 10.2, 10.1]]);
    assert_eq!(longitudes(&fly(&[a, jump(4.0, 1.0), b, c])), [[10.0, 10.1, 10.3]]);
    assert_eq!(
        longitudes(&fly(&[(600, [7.0, 0.0, 0.0], 0.0), a, b, (601, [7.0, -1.0, 0.0], 0.0)])),
        [[10.0, 10.1, 10.2, 10.1]]
    );
    assert_eq!(longitudes(&fly(&[a, jump(2.0, -1.0)])), [[10.0, 10.1]]);
    assert_refused(
        routes(text(10.0, &[a, jump(9.0, 1.0)])),
        "line 4: it jumps to an item that does not exist",
    );
}

#[test]
fn a_loiter_is_a_circle_for_what_cannot_hover() {
    let loiter = [(19, [30.0, 0.0, -1000.0], 10.1)];
    let circle = &paths(&fly(&loiter))[1];
    assert_eq!((circle.len(), circle[0]), (73, circle[72]));
    assert_near(&circle[0], [10.1, 50.008_990], 1e-6);
    let mut copter = plan(simple(&loiter));
    copter["mission"]["vehicleType"] = 2.into();
    assert_eq!(longitudes(&routes(copter.to_string()).unwrap()), [[10.0, 10.1]]);
    assert_says(fly(&[(17, [0.0; 3], 10.1)]).hints(), "only the centre");
    assert_says(fly(&[(82, [0.0; 3], 10.1)]).hints(), "curved");
}

#[test]
fn surveys_scans_and_landing_patterns_are_followed() {
    let transects = json!({"Items": simple(&[to(10.1), (206, [25.0, 0.0, 1.0], 0.0), to(10.2)]), "VisualTransectPoints": [[50, 10.1], [50, 10.3]]});
    let mut survey = json!({"type": "ComplexItem", "complexItemType": "survey", "TransectStyleComplexItem": transects});
    assert_eq!(longitudes(&complex(survey.clone()).unwrap()), [[10.0, 10.1, 10.2]]);
    survey["TransectStyleComplexItem"]["Items"] = json!([]);
    assert_eq!(longitudes(&complex(survey).unwrap()), [[10.0, 10.1, 10.3]]);
    assert_refused(
        complex(json!({"type": "ComplexItem", "complexItemType": "survey"})),
        "item 1: the file does not hold the path",
    );

    let landing = json!({"complexItemType": "fwLandingPattern", "landingApproachCoordinate": [50, 10.1, 40], "landCoordinate": [50, 10.2, 0], "loiterRadius": 75, "useLoiterToAlt": false});
    assert_eq!(longitudes(&complex(landing).unwrap()), [[10.0, 10.1, 10.2]]);
    // 100 m are 0.000899° of latitude and 0.001395° of longitude.
    let clockwise = json!([[50, 10.1], [50.003, 10.1], [50.003, 10.104], [50, 10.104]]);
    let anticlockwise = json!([[50, 10.1], [50, 10.104], [50.003, 10.104], [50.003, 10.1]]);
    for (corners, first, is_inside) in [
        (clockwise, [10.098_605, 49.999_101], false),
        (anticlockwise, [10.101_395, 50.000_899], true),
    ] {
        let scan = json!({"complexItemType": "StructureScan", "polygon": corners, "CameraCalc": {"DistanceToSurface": 100}});
        let scan = complex(scan).unwrap();
        let path = &paths(&scan)[0];
        assert_eq!((path.len(), path[1]), (6, path[5]));
        assert_near(&path[1], first, 1e-6);
        assert_eq!(scan.hints().iter().any(|hint| hint.contains("inside")), is_inside);
    }
}

#[test]
fn an_item_without_a_path_is_refused_or_listed() {
    let follow = text(10.0, &[to(10.1), (25, [0.0; 3], 0.0), to(10.3)]);
    assert_refused(routes(&follow), "line 4: command 25 follows a moving target");
    assert_says(load(&follow, &[FIELDS], usual().skip_invalid(true)).unwrap().hints(), "line 4");
    assert_refused(
        routes(text(10.0, &[to(10.1), to(10.3)]).replace("2\t0\t3", "2\t0\t1")),
        "local frame",
    );
    assert_refused(routes(text(10.0, &[to(10.1)]) + "2\t0\t3\t16"), "twelve numbers");
}

#[test]
fn rally_points_are_sites() {
    let mut both = plan(simple(&[to(10.05)]));
    both["rallyPoints"]["points"] = json!([[50.01, 10.02, 30], [50, 11, 30]]);
    assert_proved(&io::read_bytes(both.to_string().as_bytes(), &usual()).unwrap(), 1.0);
    for file in [
        both.to_string().as_str(),
        "#saved by Mission Planner 1.3\r\nRALLY\t50.01\t10.02\t30\t0\t0\t0\r\nRALLY\t50\t11\t30\t0\t0\t0\r\n",
        "RALLY 50.010000\t10.020000\t30.000000\t0\nRALLY 50.000000\t11.000000\t30.000000\t0\n",
        "QGC WPL 110\n0\t0\t3\t5100\t0\t0\t0\t0\t50.01\t10.02\t30\t1\n1\t0\t3\t5100\t0\t0\t0\t0\t50\t11\t30\t1\n",
    ] {
        let loaded = sites(file).unwrap();
        assert_eq!(
            (ids(&loaded), centers(&loaded)),
            (vec!["rally-1", "rally-2"], vec![[10.02, 50.01], [11.0, 50.0]])
        );
        assert_proved(&load(text(10.0, &[to(10.05)]), &[file], usual()).unwrap(), 1.0);
    }
}

fn wpml(config: &str, folder: &str, longitudes: [f64; 2]) -> String {
    let point = |index: usize| {
        format!(
            "<Placemark><Point><coordinates>\n {},50\n</coordinates></Point><wpml:index>{index}</wpml:index></Placemark>",
            longitudes[index]
        )
    };
    format!(
        "<?xml version='1.0' encoding='UTF-8'?><kml xmlns='http://www.opengis.net/kml/2.2' xmlns:wpml='http://www.dji.com/wpmz/1.0.6'>\
         <Document><wpml:missionConfig>{config}</wpml:missionConfig><Folder>{folder}{}{}</Folder></Document></kml>",
        point(1),
        point(0)
    )
}

#[test]
fn a_dji_mission_follows_its_waylines_and_its_finish() {
    let kmz = |finish: &str, take_off: &str| {
        let template =
            wpml(take_off, "<wpml:templateType>mapping2d</wpml:templateType>", [1.0, 2.0]);
        let waylines =
            wpml(&format!("<wpml:finishAction>{finish}</wpml:finishAction>"), "", [10.1, 10.3]);
        routes(zipped(&[("wpmz/template.kml", template), ("wpmz/waylines.wpml", waylines)]))
            .unwrap()
    };
    let home = kmz("goHome", "<wpml:takeOffRefPoint>50,10,300</wpml:takeOffRefPoint>");
    assert_eq!(longitudes(&home), [[10.0, 10.1, 10.3, 10.0]]);
    assert_proved(&home, 3.0);
    assert_eq!(longitudes(&kmz("gotoFirstWaypoint", "")), [[10.1, 10.3, 10.1]]);
    assert_says(kmz("goHome", "").hints(), "the return home");
    let alone = |kind: &str| {
        routes(zipped(&[(
            "wpmz/template.kml",
            wpml("", &format!("<wpml:templateType>{kind}</wpml:templateType>"), [1.0, 2.0]),
        )]))
    };
    assert_eq!(longitudes(&alone("waypoint").unwrap()), [[1.0, 2.0]]);
    assert_refused(alone("mapping2d"), "only waylines.wpml holds the path");
}

#[test]
fn dji_flies_from_each_wayline_to_the_next() {
    let two = |finish: &str, ids: [u8; 2]| {
        let config = format!("<wpml:finishAction>{finish}</wpml:finishAction>");
        let id = |at: usize| format!("<wpml:waylineId>{}</wpml:waylineId>", ids[at]);
        let second = wpml("", &id(1), [10.25, 10.3]);
        let second = &second[second.find("<Folder>").unwrap()..];
        wpml(&config, &id(0), [10.0, 10.1]).replace("</Document></kml>", second)
    };
    let loaded = routes(two("noAction", [0, 1])).unwrap();
    assert_eq!(longitudes(&loaded), [[10.0, 10.1], [10.25, 10.3], [10.1, 10.25]]);
    assert_proved(&loaded, 3.0);
    for file in [two("gotoFirstWaypoint", [0, 1]), two("noAction", [1, 0])] {
        assert!(
            longitudes(&routes(file).unwrap()).ends_with(&[vec![10.1, 10.25], vec![10.3, 10.0]])
        );
    }
    let first = load(two("noAction", [0, 1]), &[FIELDS], usual().routes_layer("wayline 1"));
    assert_eq!(longitudes(&first.unwrap()), [[10.0, 10.1]]);
    let file = two("noAction", [0, 1]);
    let both = zipped(&[("a/waylines.wpml", &file), ("b/waylines.wpml", &file)]);
    assert_refused(routes(both), "several DJI missions");
}

#[test]
fn dji_fly_has_a_namespace_of_its_own() {
    let file = wpml("", "", [10.1, 10.3]).replace("dji.com", "uav.com");
    let archives = ["wpmz/waylines.wpml", "wpmz/template.kml"].map(|name| zipped(&[(name, &file)]));
    for content in archives.into_iter().chain([file.into_bytes()]) {
        assert_eq!(longitudes(&routes(content).unwrap()), [[10.1, 10.3]]);
    }
}
