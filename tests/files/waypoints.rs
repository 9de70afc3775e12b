//! Lists of points as routes.

use routecover::io::ReadOptions;

use crate::saved::{FIELDS, assert_proved, load, longitudes, routes, usual};
use crate::{assert_refused, assert_says};

/// Four points that run east, with these cells beside them.
fn flight(header: &str, cells: [&str; 4]) -> String {
    let rows = [10.0, 10.1, 10.2, 10.3]
        .into_iter()
        .zip(cells)
        .map(|(x, cells)| format!("{x},50,{cells}\n"));
    format!("lon,lat,{header}\n{}", rows.collect::<String>())
}

const WHOLE: [[f64; 4]; 1] = [[10.0, 10.1, 10.2, 10.3]];
const HALVES: [[f64; 2]; 2] = [[10.0, 10.1], [10.2, 10.3]];

#[test]
fn a_heading_called_track_does_not_cut_a_flight() {
    let named = flight("flight_id,track", ["F1,90", "F1,90", "F1,91", "F1,91"]);
    assert_eq!(longitudes(&routes(named).unwrap()), WHOLE);
    assert_refused(routes(flight("track", ["90", "90", "91.5", "91.5"])), "may hold headings");
    assert_refused(
        routes("lon,lat,track\n10,50,0\n10,51,0\n10,52,1\n10,53,1"),
        "may hold headings",
    );
    for headings in
        [["n/a", "90", "90", "91"], ["", "90", "90", "90"], ["090T", "090T", "091T", "091T"]]
    {
        assert_refused(routes(flight("track", headings)), "may hold headings");
    }
    for ids in [["1", "1", "2", "2"], ["A", "A", "B", "B"], ["4711", "4711", "4790", "4790"]] {
        assert_eq!(longitudes(&routes(flight("track", ids)).unwrap()), HALVES);
    }
}

#[test]
fn a_guess_that_leaves_points_unjoined_or_their_order_open_is_refused() {
    assert_refused(routes(flight("line", ["1", "2", "3", "4"])), "leaves 4 waypoints alone");
    assert_says(
        routes(flight("route", ["A", "A", "A", "a"])).unwrap().hints(),
        "1 waypoint alone (line 5)",
    );
    assert_refused(
        routes(flight("route,seq", ["A,1", "A,2", "A,1", "A,2"])),
        "same sequence number",
    );
    assert_says(
        routes(flight("route,flight", ["A,x", "A,x", "A,y", "A,y"])).unwrap().hints(),
        "\"flight\" changes within a route",
    );
    assert_says(
        routes(flight("route,wp", ["A,2", "A,1", "A,3", "A,4"])).unwrap().hints(),
        "order of column \"wp\"",
    );
    assert_refused(routes(flight("altitude", ["1"; 4])), "--waypoints");
}

#[test]
fn options_say_what_joins_the_points() {
    let joined = |table: &str, options: ReadOptions| load(table, &[FIELDS], options);
    let table = flight("track,sortie", ["90,x", "90,x", "91,y", "91,y"]);
    let all = joined(&table, usual().waypoints(true)).unwrap();
    assert_eq!(longitudes(&all), WHOLE);
    assert_proved(&all, 3.0);
    assert_eq!(longitudes(&joined(&table, usual().route_column("Sortie")).unwrap()), HALVES);
    let one = usual().waypoints(true).routes_where("sortie = y".parse().unwrap());
    assert_eq!(longitudes(&joined(&table, one).unwrap()), [[10.2, 10.3]]);
    assert_refused(joined(&table, usual().route_column("leg")), "no column \"leg\"");
    let gpx = r#"<gpx><wpt lat="50" lon="10"/><wpt lat="50" lon="10.3"/></gpx>"#;
    assert_eq!(longitudes(&joined(gpx, usual().waypoints(true)).unwrap()), [[10.0, 10.3]]);
    assert_refused(load(gpx, &[""; 0], usual().waypoints(true)), "--sites");
}

#[test]
fn timestamps_order_the_points_but_durations_do_not() {
    let order = |header, cells| {
        longitudes(&load(flight(header, cells), &[FIELDS], usual().waypoints(true)).unwrap())
    };
    let shuffled = [[10.1, 10.0, 10.3, 10.2]];
    assert_eq!(order("timestamp", ["20", "10", "40", "30"]), shuffled);
    let times = [
        "2024-05-01T10:00:02Z",
        "2024-05-01T10:00:01.5Z",
        "2024-05-02T00:00:00Z",
        "2024-05-01T23:59:59Z",
    ];
    assert_eq!(order("time", times), shuffled);
    assert_eq!(order("time", ["20", "10", "40", "30"]), WHOLE);
}

#[test]
fn a_waypoint_that_cannot_be_read_is_skipped_only_on_request() {
    let table = "route,lon,lat\nA,10,50\nA,,\nA,ten,50\nA,10.3,50";
    assert_refused(routes(table), "line 3: the waypoint has no coordinates; --skip-invalid");
    let loaded = load(table, &[FIELDS], usual().skip_invalid(true)).unwrap();
    assert_eq!(longitudes(&loaded), [[10.0, 10.3]]);
    assert_says(loaded.hints(), "line 4: the longitude is \"ten\"");
}

#[test]
fn a_failed_formula_in_the_first_column_is_no_comment() {
    let table = "lat,lon,route\n50,10,a\n#DIV/0!,10.1,a\n50,10.3,a\n";
    assert_refused(routes(table), "line 3");
}
