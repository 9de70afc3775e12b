//! The legs that each firmware and airframe flies for the same items.

use std::collections::BTreeSet;

use routecover::io::Loaded;
use serde_json::{Value, json};

use crate::missions::{Item, RETURN, jump, plan, simple, text, to};
use crate::saved::{assert_proved, longitudes, paths, routes};
use crate::{assert_refused, assert_says};

/// A `MAV_AUTOPILOT` and a `MAV_TYPE`.
type Vehicle = (u32, u32);

const ARDUPLANE: Vehicle = (3, 1);
const ARDUCOPTER: Vehicle = (3, 2);
const QUADPLANE: Vehicle = (3, 20);
const PX4_PLANE: Vehicle = (12, 1);
const PX4_COPTER: Vehicle = (12, 2);
const UNNAMED: Vehicle = (0, 0);

const LANDING_STARTS: Item = (189, [0.0; 3], 0.0);

const fn land(longitude: f64) -> Item {
    (21, [0.0; 3], longitude)
}

fn fly_json((firmware, kind): Vehicle, items: Vec<Value>) -> Loaded {
    let mut plan = plan(items);
    plan["mission"]["firmwareType"] = firmware.into();
    plan["mission"]["vehicleType"] = kind.into();
    routes(plan.to_string()).unwrap()
}

fn fly(vehicle: Vehicle, items: &[Item]) -> Loaded {
    fly_json(vehicle, simple(items))
}

/// Where the legs to a point on 50° N start: metres east and north of 10.1° E, to the nearest ten.
fn starts(loaded: &Loaded, longitude: f64) -> Vec<[i32; 2]> {
    let metres = |[x, y]: [f64; 2]| [(x - 10.1) * 71_696.0, (y - 50.0) * 111_229.0];
    let paths = paths(loaded);
    let legs = paths.iter().flat_map(|path| path.windows(2));
    let starts = legs.filter(|leg| leg[1] == [longitude, 50.0]).map(|leg| metres(leg[0]));
    let rounded = starts.map(|start| start.map(|metres| (metres / 10.0).round() as i32 * 10));
    rounded.collect::<BTreeSet<_>>().into_iter().collect()
}

/// The next point is 7170 m east of a circle of 1000 m, so a tangent starts 1000² / 7170 m east.
const NORTH: [i32; 2] = [140, 990];
const SOUTH: [i32; 2] = [140, -990];
const CENTER: [i32; 2] = [0, 0];

#[test]
fn ardupilot_climbs_where_it_stands_and_px4_flies_to_the_take_off() {
    for command in [22, 84] {
        let items = [(command, [0.0; 3], 10.1), land(10.3)];
        for vehicle in [ARDUPLANE, ARDUCOPTER, QUADPLANE] {
            assert_eq!(longitudes(&fly(vehicle, &items)), [[10.0, 10.3]]);
        }
        assert_eq!(longitudes(&fly(PX4_COPTER, &items)), [[10.0, 10.1, 10.3]]);
        for either in
            [fly(UNNAMED, &items), fly((0, 2), &items), routes(text(10.0, &items)).unwrap()]
        {
            assert_eq!(longitudes(&either), [vec![10.0, 10.3], vec![10.0, 10.1, 10.3]]);
            assert_says(either.notes(), "the legs of each that could fly it");
            assert_proved(&either, 3.0);
        }
    }
    let items = [(22, [0.0; 3], 10.1), land(10.3)];
    assert_says(fly(ARDUPLANE, &items).hints(), "item 1: a plane flies straight on");
    assert_eq!(fly(ARDUCOPTER, &items).hints(), [""; 0]);
}

#[test]
fn only_arduplane_flies_home_from_a_mission_that_ends_in_the_air() {
    let items = [to(10.1), to(10.3), (178, [0.0; 3], 0.0)];
    let unnamed = [fly(UNNAMED, &items), fly((3, 0), &items), routes(text(10.0, &items)).unwrap()];
    for loaded in [fly(ARDUPLANE, &items), fly(QUADPLANE, &items)].iter().chain(&unnamed) {
        assert_eq!(longitudes(loaded), [[10.0, 10.1, 10.3, 10.0]]);
        assert_says(loaded.hints(), "ArduPlane flies home");
    }
    for vehicle in [ARDUCOPTER, PX4_PLANE, PX4_COPTER, (3, 10), (0, 2)] {
        assert_eq!(longitudes(&fly(vehicle, &items)), [[10.0, 10.1, 10.3]]);
    }
    assert_says(fly(PX4_PLANE, &items).hints(), "item 2: a plane circles there");
    for end in [land(0.0), (85, [0.0; 3], 0.0), (17, [0.0; 3], 0.0), jump(1.0, -1.0)] {
        assert_eq!(longitudes(&fly(ARDUPLANE, &[to(10.3), end])), [[10.0, 10.3]]);
    }
    assert_says(routes(text(0.0, &items)).unwrap().hints(), "that leg is not covered");
}

#[test]
fn a_flight_goes_on_after_a_landing_and_a_return_may_turn_to_any() {
    let hop = [land(10.1), (22, [0.0; 3], 0.0), to(10.3)];
    assert_eq!(longitudes(&fly(ARDUCOPTER, &hop)), [[10.0, 10.1, 10.3]]);
    assert_eq!(longitudes(&fly(QUADPLANE, &hop)), [[10.0, 10.1, 10.3, 10.0]]);

    let two = [to(10.1), LANDING_STARTS, land(10.2), LANDING_STARTS, land(10.3)];
    assert_eq!(longitudes(&fly(ARDUPLANE, &two)), [vec![10.0, 10.1, 10.2], vec![10.1, 10.3]]);
    let returning = [&[to(10.1), RETURN], &two[1..]].concat();
    let home = [-7170, 0];
    for longitude in [10.2, 10.3] {
        assert_eq!(starts(&fly(ARDUPLANE, &returning), longitude), [home, CENTER]);
        assert!(starts(&fly(PX4_PLANE, &returning), longitude).contains(&CENTER));
    }
}

#[test]
fn a_plane_leaves_a_circle_on_its_tangent() {
    let leave = |vehicle, command: u32, radius: f64, tracks_tangent: u8| {
        let params = if command == 31 { [1.0, radius, 0.0] } else { [1.0, 0.0, radius] };
        let mut items = simple(&[(command, params, 10.1), (178, [0.0; 3], 0.0), land(10.2)]);
        items[0]["params"][3] = tracks_tangent.into();
        starts(&fly_json(vehicle, items), 10.2)
    };
    for command in [18, 19, 31] {
        for plane in [ARDUPLANE, PX4_PLANE] {
            assert_eq!(leave(plane, command, 1000.0, 1), [NORTH]);
            assert_eq!(leave(plane, command, -1000.0, 1), [SOUTH]);
            assert_eq!(leave(plane, command, 1000.0, 0), [CENTER, NORTH]);
        }
        assert_eq!(leave(QUADPLANE, command, -1000.0, 1), [CENTER, SOUTH]);
    }
    assert_eq!(leave(ARDUCOPTER, 31, 1000.0, 1), [CENTER]);
    assert_eq!(leave(ARDUPLANE, 17, 1000.0, 1), [CENTER, SOUTH, NORTH]);
    // A point inside the circle has no tangent.
    assert_eq!(leave(PX4_PLANE, 31, 8000.0, 1)[0][0], 8000);

    let last = fly(ARDUPLANE, &[(19, [9.0, 0.0, 1000.0], 10.1)]);
    assert_eq!(starts(&last, 10.0), [[-140, -990], [-140, 990], CENTER]);
    assert_says(last.hints(), "may leave this circle anywhere");
    assert_says(last.hints(), "WP_LOITER_RAD");
}

#[test]
fn a_rotorcraft_leaves_a_circle_where_its_turns_end() {
    let leave = |turns: f64, radius: f64| {
        starts(&fly(ARDUCOPTER, &[(18, [turns, 0.0, radius], 10.1), land(10.2)]), 10.2)
    };
    assert_eq!(leave(2.0, 1000.0), [[-1000, 0]]);
    assert_eq!(leave(0.25, 1000.0), [[0, 1000]]);
    assert_eq!(leave(0.25, -1000.0), [[0, -1000]]);
}

#[test]
fn a_landing_pattern_runs_from_its_tangent() {
    for (kind, vehicle) in [("fwLandingPattern", ARDUPLANE), ("vtolLandingPattern", QUADPLANE)] {
        for (is_clockwise, start) in [(true, NORTH), (false, SOUTH)] {
            let pattern = json!({"complexItemType": kind, "landingApproachCoordinate": [50, 10.1, 40], "landCoordinate": [50, 10.2, 0],
                "loiterRadius": 1000, "loiterClockwise": is_clockwise, "useLoiterToAlt": true});
            let loaded = fly_json(vehicle, vec![pattern]);
            assert_eq!((starts(&loaded, 10.2), starts(&loaded, 10.0)), (vec![start], vec![]));
        }
    }
}

#[test]
fn arduplane_overshoots_a_waypoint_by_its_pass_distance() {
    let items = [(16, [0.0, 0.0, 200.0], 10.1), land(10.05)];
    let beyond = longitudes(&fly(ARDUPLANE, &items))[0][2];
    assert!(((beyond - 10.1) * 71_696.0 - 200.0).abs() < 0.1, "{beyond}");
    assert_eq!(longitudes(&fly(ARDUCOPTER, &items)), [[10.0, 10.1, 10.05]]);
}

#[test]
fn gates_off_their_leg_are_covered_as_well_as_the_leg() {
    let gate = |longitude| (4501, [0.0; 3], longitude);
    let off = fly(PX4_COPTER, &[to(10.1), gate(10.3), gate(10.25), land(10.2)]);
    assert_eq!(longitudes(&off), [vec![10.0, 10.1, 10.2], vec![10.1, 10.3, 10.25, 10.2]]);
    assert_says(off.hints(), "4501");
    let on = fly(PX4_COPTER, &[to(10.1), gate(10.101), land(10.11)]);
    assert_eq!((longitudes(&on), on.hints()), (vec![vec![10.0, 10.1, 10.11]], &[][..]));
    assert_eq!(longitudes(&fly(PX4_COPTER, &[to(10.1), gate(10.3)])), [[10.0, 10.1, 10.3]]);
}

#[test]
fn no_command_with_a_position_is_skipped_in_silence() {
    let with = |command: u32| [to(10.1), (command, [0.0; 3], 10.3), land(10.2)];
    for command in [30002, 43210, 176, 224] {
        let words = format!("item 2: command {command} may move the vehicle");
        assert_says(fly(PX4_COPTER, &with(command)).hints(), &words);
    }
    for command in [81, 252, 4001, 30001, 31000] {
        assert_refused(routes(text(10.0, &with(command))), &format!("command {command}"));
    }
    for command in [80, 195, 201, 5001] {
        let loaded = fly(PX4_COPTER, &with(command));
        assert_eq!((longitudes(&loaded), loaded.hints()), (vec![vec![10.0, 10.1, 10.2]], &[][..]));
        assert_says(loaded.notes(), &format!("do not change the path: {command}"));
    }
}

const LOOP: [Item; 5] = [to(10.1), to(10.2), to(10.3), jump(2.0, 1.0), land(0.0)];
const FLOWN: [[f64; 5]; 1] = [[10.0, 10.1, 10.2, 10.3, 10.2]];

#[test]
fn a_jump_in_a_text_mission_counts_lines() {
    let file = text(10.0, &LOOP);
    let swapped =
        file.replace("\n1\t", "\nx\t").replace("\n2\t", "\n1\t").replace("\nx\t", "\n# a\n\n2\t");
    let loaded = routes(swapped).unwrap();
    assert_eq!(longitudes(&loaded), FLOWN);
    assert_says(loaded.hints(), "found by counting");
    assert_refused(
        routes(file.replace("\n0\t", "\n1\t")),
        "line 6: the first item's index is not 0",
    );
    // Version 120 has no home, so its first line is a waypoint to which nothing returns.
    assert_eq!(longitudes(&routes(file.replace("WPL 110", "WPL 120")).unwrap()), FLOWN);
    let returning = text(10.0, &[to(10.1), RETURN]).replace("WPL 110", "WPL 120");
    assert_refused(routes(returning), "no home position");
}

#[test]
fn a_jump_in_a_plan_finds_the_id_of_a_simple_item() {
    let mut items = simple(&LOOP);
    items[1]["doJumpId"] = 7.into();
    items[3]["params"][0] = 7.into();
    let mut inner = simple(&[to(10.1)]);
    inner[0]["doJumpId"] = 7.into();
    items[0] = json!({"complexItemType": "survey", "TransectStyleComplexItem": {"Items": inner}});
    assert_eq!(longitudes(&fly_json(PX4_COPTER, items)), FLOWN);
}

#[test]
fn mission_planners_json_and_the_oldest_missions_count_their_items() {
    let item = |&(command, [a, b, c], x): &Item| {
        let coordinate = [if x == 0.0 { 0.0 } else { 50.0 }, x, 40.0];
        json!({"command": command, "frame": 3, "doJumpId": 0, "complexItemType": null, "coordinate": coordinate, "params": [a, b, c, 0]})
    };
    let items: Vec<Value> = LOOP.iter().map(item).collect();
    let planner = json!({"fileType": null, "geoFence": null, "groundStation": "MissionPlanner", "rallyPoints": null,
        "mission": {"firmwareType": 0, "vehicleType": 0, "items": items, "plannedHomePosition": [50, 10, 0]}});
    let mut oldest = json!({"MAV_AUTOPILOT": 3, "complexItems": [], "items": items, "plannedHomePosition": {"coordinate": [50, 10, 0]}, "version": "1.0"});
    for file in [&planner, &oldest] {
        assert_eq!(longitudes(&routes(file.to_string()).unwrap()), FLOWN);
    }
    oldest["complexItems"] = json!([{"id": 2, "type": "survey", "polygon": []}]);
    assert_refused(routes(oldest.to_string()), "does not hold the path of the \"survey\"");
    assert_refused(routes(r#"{"fileType": null}"#), "its fileType is null");
}
