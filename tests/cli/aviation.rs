//! The files for pilots and drone operators that `solve -o` writes.

#![cfg(feature = "gis")]

use serde_json::{Value, json};

use crate::{Desk, THREE_SITES, assert_has};

const ROUTE: &str = r#"{"type": "Feature", "properties": {"name": "Coast"},
    "geometry": {"type": "LineString", "coordinates": [[-70.2, -33.0], [-69.8, -33.0]]}}"#;

/// The first and the last are the cheapest cover.
const FIELDS: &str = "\
ident,name,lon,lat,elevation_ft,iso_country,remark,radius_km,cost
W,\"Campo <\"\"Ñ\"\">, & co\",-70.1,-32.9999999,1000,CL,,12,2
M,Middle,-70.0,-33.0,,CL,closed,30,9
E,=East,-69.9,-33.01,,Chile,,12,3
";

const SOLVE: &str = "solve route.geojson --sites fields.csv";

fn desk() -> Desk {
    Desk::new().with("route.geojson", ROUTE).with("fields.csv", FIELDS)
}

#[test]
fn a_cup_file_has_its_fixed_widths_and_only_what_is_known() {
    let desk = desk();
    desk.run(&format!("{SOLVE} --id-column ident -o a.cup"), 0);
    let cup = desk.read("a.cup");
    let [header, west, east] = cup.lines().collect::<Vec<_>>()[..] else { panic!("{cup}") };
    assert_eq!(header, "name,code,country,lat,lon,elev,style,rwdir,rwlen,rwwidth,freq,desc");
    assert_has(west, &[r#""W","W",CL,3300.000S,07006.000W,304.8m,1,,,,,"Campo <""Ñ"">, & co. "#]);
    assert_has(east, &[r#""E","E",,3300.600S,06954.000W,,1,,,,,"=East. Cost 3, reach 12 km"#]);
}

#[test]
fn kml_and_gpx_escape_names_and_keep_facts() {
    let desk = desk();
    desk.run(&format!("{SOLVE} --exclude Middle --radius 9km --allow-gaps -o a.kml -o a.gpx"), 0);
    let (kml, gpx) = (desk.read("a.kml"), desk.read("a.gpx"));
    let name = "<name>Campo &lt;&quot;Ñ&quot;&gt;, &amp; co</name>";
    assert_has(&kml, &[name, "<name>Reaches</name>", "<name>Gap on Coast</name>", "source_name"]);
    assert_has(&gpx, &[&format!(r#"<wpt lat="-32.9999999" lon="-70.1"><ele>304.8</ele>{name}"#)]);
    assert_eq!(gpx.matches("<ele>").count(), 1);
}

#[test]
fn rally_points_have_an_altitude_and_say_when_it_was_assumed() {
    let desk = desk();
    let (_, hints) = desk.run(&format!("{SOLVE} -o a.plan -o a.ral"), 0);
    assert_has(&hints, &["has no mission"]);
    assert_eq!(hints.matches("50 m above home").count(), 1, "{hints}");
    let plan: Value = serde_json::from_str(&desk.read("a.plan")).unwrap();
    let points = json!([[-32.9999999, -70.1, 50.0], [-33.01, -69.9, 50.0]]);
    assert_eq!(plan["rallyPoints"], json!({"version": 2, "points": points}));
    assert_eq!((&plan["fileType"], &plan["mission"]["items"]), (&json!("Plan"), &json!([])));

    let (_, hints) =
        desk.run(&format!("{SOLVE} --rally-altitude 300ft -o a.ral -o a.waypoints"), 0);
    assert!(!hints.contains("above home"), "{hints}");
    assert!(desk.read("a.ral").ends_with("\r\nRALLY\t-33.01\t-69.9\t92\t0\t0\t0\r\n"));
    let first = "QGC WPL 110\r\n1\t0\t3\t5100\t0\t0\t0\t0\t-32.9999999\t-70.1\t92\t1\r\n2\t";
    assert!(desk.read("a.waypoints").starts_with(first));
    for altitude in ["0", "-5m", "40km"] {
        desk.run(&format!("{SOLVE} --rally-altitude {altitude} -o b.ral"), 2);
    }
}

#[test]
fn plain_coordinates_are_refused_before_the_solve() {
    let desk = Desk::with_sites(&THREE_SITES);
    for extension in ["kml", "gpx", "cup", "plan", "waypoints", "ral"] {
        let (out, errors) = desk.run(&format!("solve in.json -o a.{extension}"), 2);
        assert!(out.is_empty() && errors.contains("longitudes and latitudes"), "{errors}");
    }
}
