//! SeeYou files and Garmin flight plans.

use routecover::io;

use crate::saved::{FIELDS, assert_proved, centers, load, longitudes, routes, sites, usual};
use crate::{assert_refused, assert_says, ids, with_radius};

const CUP: &str = r#"name,code,country,lat,lon,elev,style,rwdir,rwlen,freq,desc
"West","W",DE,5000.000N,01000.000E,300.0m,5,090,1130.0m,123.500,"Home, sweet"
* the others
"Meadow",M,DE,5000.600N,01009.000E,980ft,3,,250m,,,"a cell more than the header has"
"Mast",,DE,5000.000N,01018.000E,600m,8,,,,
-----Related Tasks-----
"Out","???","West","Mast","???"
Options,NoStart=12:34:56,TaskTime=01:45:12
ObsZone=0,Style=2,R1=400m,A1=180,Line=1
,"West","Extra","Meadow",
Point=1,"Extra",X,,5000.000N,01003.000E,0.0m,1,,,,
"#;

#[test]
fn a_cup_files_waypoints_are_sites_and_its_tasks_routes() {
    let read =
        |text: &str, options| io::read_bytes(text.replace('\n', "\r\n").as_bytes(), &options);
    let loaded = read(CUP, with_radius("11km")).unwrap();
    assert_eq!(ids(&loaded), ["West", "Meadow", "Mast"]);
    assert_eq!(centers(&loaded)[1], [10.15, 50.01]);
    assert_eq!(longitudes(&loaded), [vec![10.0, 10.3], vec![10.0, 10.05, 10.15]]);
    assert_says(loaded.hints(), "1 of the sites (line 5) is no place to land");
    assert_proved(&loaded, 1.0);
    let long =
        read(CUP, usual().sites_where("rwlen >= 1000 ft".parse().unwrap()).routes_layer("Out"))
            .unwrap();
    assert_eq!((ids(&long), longitudes(&long).len(), long.hints()), (vec!["West"], 1, &[][..]));
    assert_eq!(ids(&read(CUP.split_once('\n').unwrap().1, usual()).unwrap()), ids(&loaded));
}

#[test]
fn a_broken_task_matters_only_as_a_route() {
    let broken = CUP.replace("\"West\",\"Mast\"", "\"West\",\"Tower\"");
    assert_refused(
        routes(&broken),
        "line 7: the task's point \"Tower\" is the name of no waypoint",
    );
    assert_eq!(ids(&sites(&broken).unwrap()).len(), 3);
}

fn fpl(route: &[(&str, &str, &str)]) -> Vec<u8> {
    let table = [
        ("XAAA", "AIRPORT", "ED", 10.0),
        ("ABC", "VOR", "ED", 10.1),
        ("ABC", "VOR", "LF", 2.0),
        ("ABC", "NDB", "ED", 11.0),
        ("XBBB", "AIRPORT", "ED", 10.3),
    ];
    let table = table.map(|(id, kind, country, x)| {
        format!("<waypoint><identifier>{id}</identifier><type>{kind}</type><country-code>{country}</country-code><lat>50</lat><lon>{x}</lon><comment/></waypoint>\n")
    });
    let points = route.iter().map(|(id, kind, country)| {
        format!("<route-point><waypoint-identifier>{id}</waypoint-identifier><waypoint-type>{kind}</waypoint-type><waypoint-country-code>{country}</waypoint-country-code></route-point>\n")
    });
    let text = format!(
        "\u{feff}<?xml version='1.0' encoding='utf-16'?><flight-plan xmlns='http://www8.garmin.com/xmlschemas/FlightPlan/v1'>\
         <waypoint-table>{}</waypoint-table><route><route-name>XAAA XBBB</route-name>{}</route></flight-plan>",
        table.concat(),
        points.collect::<String>()
    );
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn a_flight_plan_finds_its_points_by_identifier_type_and_country() {
    let plan = fpl(&[("XBBB", "AIRPORT", ""), ("ABC", "VOR", "ED"), ("XAAA", "AIRPORT", "ED")]);
    let loaded = load(&plan, &[FIELDS], usual()).unwrap();
    assert_eq!(longitudes(&loaded), [[10.3, 10.1, 10.0]]);
    assert_eq!(loaded.instance().network().unwrap().route_name(0), Some("XAAA XBBB"));
    assert_proved(&loaded, 3.0);
    assert_eq!(ids(&io::read_bytes(&plan, &usual()).unwrap()), ["XAAA", "XBBB"]);
    assert_refused(routes(fpl(&[("ABC", "VOR", "")])), "in several places");
    assert_refused(
        routes(fpl(&[("XAAA", "", ""), ("XYZ", "INT", "ED")])),
        "\"XYZ\" on line 7 is not in",
    );
}
