//! Heights in the tables of well-known programs and lists, and elevations that stand for none.

use routecover::Result;
use routecover::io::{Loaded, ReadOptions};

use crate::saved::{FIELDS, ROUTE, load, paths};
use crate::{assert_refused, assert_says};

const FLIGHTRADAR: &str = "Timestamp,UTC,Callsign,Position,Altitude,Speed,Direction\n\
    1700000000,2023-11-14T22:13:20Z,TEST1,\"50.0,10.0\",2500,90,90\n\
    1700000300,2023-11-14T22:18:20Z,TEST1,\"50.0,10.2\",2500,90,90\n";

fn gliding() -> ReadOptions {
    ReadOptions::default().glide_ratio(10.0)
}

fn flight(table: &str, options: ReadOptions) -> Result<Loaded> {
    load(table, &[FIELDS], options.waypoints(true).elevation("0m".parse()?))
}

fn altitude(loaded: &Loaded) -> f64 {
    loaded.instance().network().unwrap().altitudes().unwrap()[0]
}

fn fields(table: &str) -> Loaded {
    load(ROUTE, &[table], gliding().altitude("1km".parse().unwrap())).unwrap()
}

#[test]
fn flightradar_has_feet_and_latitude_first() {
    for table in [FLIGHTRADAR.to_owned(), format!("My flight\n\n{}", FLIGHTRADAR.to_uppercase())] {
        let loaded = flight(&table, gliding()).unwrap();
        assert_eq!(paths(&loaded), [[[10.0, 50.0], [10.2, 50.0]]]);
        assert_eq!(altitude(&loaded), 762.0);
        assert_says(loaded.hints(), "read in ft, as in Flightradar24");
    }
    let overruled = flight(FLIGHTRADAR, gliding().height_unit("m")).unwrap();
    assert_eq!(altitude(&overruled), 2500.0);
    assert_says(overruled.hints(), "in Flightradar24 it is in ft");
    let named = flight(&FLIGHTRADAR.replace("Altitude", "Altitude (m)"), gliding()).unwrap();
    assert_eq!(altitude(&named), 2500.0);
}

#[test]
fn other_logs_and_lists_in_feet() {
    let table = |start: &str, others: &str| {
        let empty = ",".repeat(others.split(',').count());
        format!("{start},{others}\n50,10,2500{empty}\n50,10.2,2500{empty}\n")
    };
    let logs = [
        table("Latitude,Longitude,Altitude", "Timestamp,Course,Speed,Bank,Pitch,Horizontal Error"),
        table("Latitude,Longitude,AltMSL", "Lcl Date,Lcl Time,UTCOfst,AltB"),
        table("latitude,longitude,altitude", "snapshot_id,heading,radar_id,speed,squawk"),
    ];
    for log in logs {
        assert_eq!(altitude(&flight(&log, gliding()).unwrap()), 762.0, "{log}");
    }
    let lists = [
        (table("Latitude,Longitude,Altitude", "Name,City,Country,IATA,ICAO,Timezone,DST"), 762.0),
        (table("lat,lon,elevation", "icao,iata,name,city,state,country,tz"), 762.0),
        (table("LAT_DECIMAL,LONG_DECIMAL,ELEV", "SITE_NO,ARPT_ID,CITY"), 762.0),
        (table("LATITUDE,LONGITUDE,ELEVATION", "IDENT,TYPE_CODE,SERVCITY"), 762.0),
        (table("lat,lon,elevation", "icao,iata,name"), 2500.0),
    ];
    for (list, metres) in lists {
        assert_eq!(
            fields(&list).instance().sites().unwrap()[0].elevation(),
            Some(metres),
            "{list}"
        );
    }
}

#[test]
fn litchi_counts_from_take_off() {
    let mission = |unit: &str, mode: Option<u8>| {
        let (column, cell) =
            mode.map_or(("", String::new()), |mode| (",altitudemode", format!(",{mode}")));
        format!(
            "latitude,longitude,altitude({unit}),curvesize({unit}),rotationdir,poi_altitude({unit}){column}\n\
             50,10,125,0,0,1{cell}\n50,10.2,125,0,0,1{cell}\n"
        )
    };
    let launched = || gliding().launch_elevation("450m".parse().unwrap());
    for mode in [Some(0), None] {
        assert_eq!(altitude(&flight(&mission("m", mode), launched()).unwrap()), 575.0);
        assert_eq!(altitude(&flight(&mission("ft", mode), launched()).unwrap()), 488.1);
        assert_refused(flight(&mission("m", mode), gliding()), "--launch-elevation");
    }
    assert_refused(flight(&mission("m", Some(1)), launched()), "above the ground");
    let curved = flight(&mission("m", None).replace("125,0,", "125,40,"), launched()).unwrap();
    assert_says(curved.hints(), "cut the corners");
}

#[test]
fn an_elevation_of_zero_among_high_fields_gets_a_hint() {
    let table = |others: u32| {
        format!(
            "id,lon,lat,elevation_m\na,10.04,50,{others}\nodd,10.15,50,0\nc,10.26,50,{others}\nfar,4,52,0\n"
        )
    };
    assert_says(fields(&table(300)).hints(), r#"the elevation of "odd" is 0"#);
    assert_eq!(fields(&table(4)).hints(), [""; 0]);
    assert_eq!(fields(&table(0)).hints(), [""; 0]);
}
