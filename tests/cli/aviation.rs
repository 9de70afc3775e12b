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
    assert_has(west, &[r#""W","W",CL,3300.000S,07006.000W,304.8m,3,,,,,"Campo <""Ñ"">, & co. "#]);
    assert_has(east, &[r#""E","E",,3300.600S,06954.000W,,3,,,,,"_=East. Cost 3, reach 12 km"#]);
}

#[test]
fn a_cup_file_holds_only_valid_cells_and_marks_where_to_land() {
    let rows = [
        ("*a,small_airport,,,09/27,800,30m,122.8", r#""_*a","_*a""#, "2,090,,30.0m,122.800"),
        ("=b,large_airport,ASP,,27L,2000 ft,,tower", r#""_=b","_=b""#, "5,270,609.6m,,"),
        ("c,heliport,,,400,0.5nm,,", r#""c","c""#, "1,,926.0m,,"),
        ("d,,,4,35,,,=1+1", r#""d","d""#, "4,035,,,"),
        ("e,meadow,,,09,,,", r#""e","e""#, "3,,,,"),
    ];
    let mut fields = "id,type,surface,style,rwdir,rwlen,rwwidth,freq,lon,lat,required\n".to_owned();
    for (count, row) in rows.iter().enumerate() {
        fields += &format!("{},-70.0{count},-33,yes\n", row.0);
    }
    let desk = desk().with("fields.csv", &fields);
    let (_, hints) = desk.run(&format!("{SOLVE} --radius 30km -o a.cup"), 0);
    let cup = desk.read("a.cup");
    assert_eq!(cup.lines().count(), 1 + rows.len());
    for (line, (_, start, cells)) in cup.lines().skip(1).zip(rows) {
        assert!(line.starts_with(start) && line.contains(&format!("W,,{cells},\"")), "{line}");
    }
    assert_has(
        &hints,
        &["rwlen that is not valid or has no unit, for 1 site", "formula, for 2 sites"],
    );
    // A place that was only proposed is no field that anyone has seen.
    desk.run("solve route.geojson --candidates 3 --radius 30km -o b.cup", 0);
    assert_has(&desk.read("b.cup"), &["W,,1,"]);
}

#[test]
fn a_run_without_sites_leaves_the_files_of_devices_alone() {
    let names = ["a.plan", "a.waypoints", "a.ral", "a.cup", "a.gpx"];
    let desk = names.iter().fold(desk(), |desk, name| desk.with(name, "earlier"));
    let outputs = names.map(|name| format!(" -o {name}")).concat();
    let (_, hints) = desk.run(&format!("{SOLVE} --radius 1km{outputs} -o b.plan -o gaps.kml"), 3);
    for name in names {
        assert_eq!(desk.read(name), "earlier");
        assert_has(
            &hints,
            &[&format!("{name} is not written; the file of that name is an earlier")],
        );
    }
    assert!(!desk.path().join("b.plan").exists());
    assert_has(&desk.read("gaps.kml"), &["<LineString>"]);
}

#[test]
fn the_profile_of_a_closed_task_has_the_home_field_at_both_ends() {
    let task =
        r#"{"type": "LineString", "coordinates": [[10, 50], [10.5, 50], [10.3, 50.3], [10, 50]]}"#;
    let fields = "id,lon,lat,elevation_m\nhome,10,50,300\n";
    let desk = Desk::new().with("route.geojson", task).with("fields.csv", fields);
    desk.run(&format!("{SOLVE} --glide-ratio 40 --altitude 2000m -o a.svg"), 0);
    let svg = desk.read("a.svg");
    let across = |path: &str| -> Vec<f64> {
        let data = path.split(" d=\"").nth(1).unwrap().split('"').next().unwrap();
        let numbers = data.split(['M', 'L', ' ', ',']).filter_map(|number| number.parse().ok());
        numbers.step_by(2).collect()
    };
    let feet = svg.lines().filter(|line| line.contains("<title>home, at 300"));
    let feet: Vec<f64> = feet.map(|dot| across(dot)[0]).collect();
    let flown = across(svg.lines().rfind(|line| line.contains("<title>home</title>")).unwrap());
    assert_eq!(feet, [flown[0], flown[flown.len() - 1]]);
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
    assert_has(&hints, &["has no mission", "for MAVProxy write .waypoints"]);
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
fn every_plan_reads_back_as_its_sites() {
    let desk = desk();
    let extensions = ["geojson", "kml", "csv", "gpx", "cup", "plan", "waypoints", "ral"];
    let outputs = extensions.map(|extension| format!(" -o a.{extension}")).concat();
    let flags = "--exclude Middle --radius 9km --allow-gaps";
    let first = desk.json(&format!("{SOLVE} {flags}{outputs}"), 0);
    let gap = |json: &Value| json["uncovered_length"].as_f64().unwrap();
    assert!(gap(&first) > 1e3);
    for (rank, extension) in extensions.into_iter().enumerate() {
        let radius = if rank < 4 { "" } else { "--radius 9km" };
        let line = format!("solve route.geojson --sites a.{extension} --allow-gaps {radius}");
        let again = desk.json(&format!("{line} -o b.csv"), 0);
        assert_eq!(again["input"]["sites"], 2, "{extension}");
        assert!((gap(&again) - gap(&first)).abs() < 1.0, "{extension}");
        let sites = again["sites"].to_string().replace("_=East", "=East");
        let sites: Value = serde_json::from_str(&sites).unwrap();
        assert_eq!(sites == first["sites"], rank < 5, "{extension}: {sites}");
        assert_eq!(again["cost"] == first["cost"], rank < 4, "{extension}");
        // A plan of a plan has two sets of columns.
        let third = desk.json("solve route.geojson --sites b.csv --allow-gaps", 0);
        assert_eq!([&third["sites"], &third["cost"]], [&again["sites"], &again["cost"]]);
        assert!((gap(&third) - gap(&again)).abs() < 1e-6, "{extension}");
    }
}

#[test]
fn the_table_keeps_every_original_column_in_order() {
    let desk = desk();
    desk.run(&format!("{SOLVE} -o a.csv"), 0);
    let originals = "ident,name,lon,lat,elevation_ft,iso_country,remark,radius_km,source_cost\r\n";
    assert_has(
        &desk.read("a.csv"),
        &[&format!("sole_length_m,{originals}"), "-33.01,,Chile,,12,3"],
    );
}

#[test]
fn the_guides_mission_keeps_its_items_and_gains_rally_points() {
    let mission = include_str!("../../examples/data/mission.plan");
    let sites = include_str!("../../examples/data/landing-sites.csv");
    let desk = Desk::new().with("mission.plan", mission).with("sites.csv", sites);
    let flags = "--sites sites.csv --radius 8km --where type!=closed --where type!=seaplane_base";
    let chosen = desk.json(&format!("solve mission.plan {flags} -o a.plan"), 0);
    let [mut before, after]: [Value; 2] =
        [mission, &desk.read("a.plan")].map(|text| serde_json::from_str(text).unwrap());
    let points = &after["rallyPoints"]["points"];
    assert_eq!(points.as_array().unwrap().len(), chosen["sites"].as_array().unwrap().len());
    before["rallyPoints"]["points"] = points.clone();
    assert_eq!(before, after);
    assert_eq!(desk.json("solve a.plan --radius 8km", 0)["cost"], chosen["cost"]);
}

#[test]
fn a_bare_number_gives_way_to_the_name_on_maps() {
    let desk = desk().with("fields.csv", "id,name,lon,lat\n17,Los Andes,-70,-33\n");
    desk.run(&format!("{SOLVE} --radius 30km -o a.svg -o a.kml"), 0);
    assert_has(&desk.read("a.svg"), &[">Los Andes</text>", "<title>17 (Los Andes)"]);
    assert_has(&desk.read("a.kml"), &["<name>Los Andes</name>"]);
}

#[test]
fn plain_coordinates_are_refused_before_the_solve() {
    let desk = Desk::with_sites(&THREE_SITES);
    for extension in ["kml", "gpx", "cup", "plan", "waypoints", "ral"] {
        let (out, errors) = desk.run(&format!("solve in.json -o a.{extension}"), 2);
        assert!(out.is_empty() && errors.contains("longitudes and latitudes"), "{errors}");
    }
}
