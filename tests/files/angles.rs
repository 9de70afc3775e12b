//! Coordinates in every notation, and in any number of columns.

use crate::saved::{ROUTE, centers, load, paths, routes, sites, usual};
use crate::{assert_refused, assert_says};

#[track_caller]
fn assert_at(table: &str, expected: [f64; 2]) {
    let loaded = sites(table).unwrap_or_else(|error| panic!("{table}: {error}"));
    assert_eq!(centers(&loaded), [expected], "{table}");
    assert!(
        loaded.hints().iter().all(|hint| hint.contains("look swapped")),
        "{table}: {:?}",
        loaded.hints()
    );
}

#[test]
fn aviation_notations_are_read() {
    for (latitude, longitude) in [
        ("500036N", "0100900W"),
        ("500036.00N", "100900.00W"),
        ("5000.600N", "01009.000W"),
        ("N5000.6", "W01009"),
        ("50-00-36.0N", "010-09-00.0W"),
        ("50:00:36", "-10:09"),
        ("N50 00.600", "W010° 09'"),
    ] {
        assert_at(&format!("lat,lon\n{latitude},{longitude}"), [-10.15, 50.01]);
    }
    for latitude in ["506036N", "950000N", "50036N", "50-00-", "2024-01-02", "-5000.6N"] {
        assert_refused(sites(format!("lat,lon\n{latitude},10")), "the latitude is");
    }
    assert_refused(sites("lat,lon\n0100900E,500036N"), "look swapped");
}

#[test]
fn both_angles_may_share_a_cell() {
    for cell in [
        "500036N 0100900E",
        "500036N0100900E",
        "N50°00.6' E010°09'",
        "10.15E / 50.01N",
        "50,01 N; 10,15 E",
    ] {
        assert_at(&format!("name\tposition\na\t{cell}"), [10.15, 50.01]);
    }
    assert_at("name,Lat/Lon\na,\"50.01, 10.15\"", [10.15, 50.01]);
    assert_at("name;latlng\na;50,01 10,15", [10.15, 50.01]);
    assert_at("name;Coordinates (lon, lat)\na;(10.15,50.01)", [10.15, 50.01]);
    assert_at("name;location\na;-33.5 151.25", [151.25, -33.5]);
    let open = "name;position\na;50.01,10.15";
    assert_refused(sites(open), "whether latitude or longitude comes first");
    let told = load(ROUTE, &[open], usual().coordinate_columns("position", "position"));
    assert_eq!(centers(&told.unwrap()), [[10.15, 50.01]]);
}

#[test]
fn angles_split_over_columns_are_put_together() {
    for header in [
        "lat_degrees,lat_minutes,lat_seconds,lat_direction,long_degrees,long_minutes,long_seconds,long_direction",
        "LatD,LatM,LatS,NS,LonD,LonM,LonS,EW",
        "latd,latm,lats,latNS,longd,longm,longs,longEW",
        "Latitude (deg),Latitude (min),Latitude (sec),N/S,Longitude (deg),Longitude (min),Longitude (sec),E/W",
        "lat_dd,lat_mm,lat_ss,lat_h,lon_dd,lon_mm,lon_ss,lon_h",
        "lat,min,sec,dir,lon,min,sec,dir",
        "Lat °,Lat ',Lat ″,Hemisphere,Lon °,Lon ',Lon ″,Hemisphere",
        "Latitude,,,,Longitude,,,\ndeg,min,sec,N/S,deg,min,sec,E/W",
    ] {
        assert_at(&format!("{header}\n50,54,36,S,10,48,0,W"), [-10.8, -50.91]);
    }
    assert_at("lat_deg,lat_min,lon_deg,lon_min,lat_max_error\n50,30,10,6,1", [10.1, 50.5]);
    assert_at("lat_deg,lat_min,lon_deg,lon_min\n-0,30,-10,7.5", [-10.125, -0.5]);
    let faa = "LAT_DEG,LAT_MIN,LAT_SEC,LAT_HEMIS,LAT_DECIMAL,LONG_DEG,LONG_MIN,LONG_SEC,LONG_HEMIS,LONG_DECIMAL";
    assert_at(&format!("{faa}\n50,54,36,N,50.91,10,48,0,W,-10.8"), [-10.8, 50.91]);
    let legs = "from_lat_deg,from_lat_min,from_lon_deg,from_lon_min,to_lat_deg,to_lat_min,to_lon_deg,to_lon_min";
    assert_eq!(
        paths(&routes(format!("{legs}\n50,0,10,6,50,30,10,18")).unwrap()),
        [[[10.1, 50.0], [10.3, 50.5]]]
    );
    assert_refused(sites("lat_deg,lat_min,lon_deg,lon_min\n50.5,30,10,7"), "50.5 30");
    assert_refused(
        sites("lat_deg,lat_min,lon_deg,lon_min\n50,,10,7"),
        "minutes in column \"lat_min\" is empty",
    );
    assert_says(sites("lat,a,lon,b\n50,30,10,7").unwrap().hints(), "whole degrees");
}

#[test]
fn a_hemisphere_in_a_column_or_a_header_is_heeded() {
    for table in [
        "lat,ns,lon,ew\n50.01,N,10.15,W",
        "lat,lon,lat_hem,lon_hem\n50.01,10.15,North,West",
        "GPSLatitude,GPSLatitudeRef,GPSLongitude,GPSLongitudeRef\n50.01,N,-10.15,W",
        "lat,,lon,side\n5000.600,N,01009.000,W",
        "Latitude (N),Longitude (°W)\n50.01,10.15",
        "lat_n,lon_w\n50.01,10.15",
        "North Latitude,West Longitude\n50.01,10.15",
        "Latitude (N/S),Longitude (E/W)\n50.01N,10.15W",
        "lat,lon\ndegrees_north,degrees_west\n50.01,10.15",
    ] {
        assert_at(table, [-10.15, 50.01]);
    }
    assert_at("lat,lon,hemisphere\n50,10,Southern", [10.0, -50.0]);
    let chosen = load(ROUTE, &["North,West\n50,10"], usual().coordinate_columns("West", "North"));
    assert_eq!(centers(&chosen.unwrap()), [[-10.0, 50.0]]);
    for table in [
        "lat,lon,hemisphere\n50,10,SW",
        "lat,ns,lon,ew\n50,S,10,O",
        "lat_deg,lat_prime,lon_deg,lon_prime\n50,30,10,30",
    ] {
        assert_refused(sites(table), "looks like a piece of the coordinates");
    }
    assert_at("lat_s,lon_e\n50.01,10.15", [10.15, -50.01]);
    let signed = sites("lat,Longitude (W)\n50,-10").unwrap();
    assert_eq!(centers(&signed), [[-10.0, 50.0]]);
    assert_says(signed.hints(), "read as west");
    assert_refused(sites("lat,Longitude (W)\n50,-10\n50,10"), "both signs");
    assert_refused(sites("lat,ns,lon,ew\n50,N,-10,E"), "does not go with");
    assert_refused(sites("lat,ns,lon,ew\n50,N,10,W\n50,N,10,O"), "\"O\"");
    assert_refused(
        sites("lat,ns,lon,ew\n50,N,10,W\n50,N,10,"),
        "hemisphere in column \"ew\" is empty",
    );
}

#[test]
fn what_only_looks_like_a_piece_of_an_angle_is_none() {
    assert_at("id,lon,lat\nwest,10.15,50.01", [10.15, 50.01]);
    assert_at("name\tlon\tlat\nRALLY\t10\t50", [10.0, 50.0]);
    assert_at("lon,lat,mass\n-,-,kg\n10,50,12", [10.0, 50.0]);
    assert_at("lon,lat,minutes\n10,50,12", [10.0, 50.0]);
    assert_at("lat,lon,direction\n50,-10,E", [-10.0, 50.0]);
    let bounded = sites("lat,lon,lat_min,lat_max,lon_min,lon_max\n50,10,49,51,9,11").unwrap();
    assert_eq!(centers(&bounded), [[10.0, 50.0]]);
    let unclear = "lat,lon,direction\n50,10,W";
    assert_refused(sites(unclear), "may be the hemisphere");
    let confirmed = load(ROUTE, &[unclear], usual().coordinate_columns("lon", "lat"));
    assert_eq!(centers(&confirmed.unwrap()), [[10.0, 50.0]]);
}

#[test]
fn other_words_in_a_coordinates_name_are_heeded_or_named() {
    assert_at("lat_rad,lon_rad\n0.7853981633974483,0", [0.0, 45.0]);
    assert_at("stop_lat,stop_lon\n50,10", [10.0, 50.0]);
    assert_says(sites("lat_nad27,lon_nad27\n50,10").unwrap().hints(), "\"nad 27\"");
    assert_says(
        sites("lat,lon,datum\n50,10,ED50").unwrap().hints(),
        "does not set the coordinate system",
    );
    assert_refused(
        sites("lat (DD.MMSS),lon (DD.MMSS)\n50.0036,10.09"),
        "does not hold decimal degrees",
    );
    let zones = "easting,northing,utm_zone\n580000,5540000,32U\n300000,5540000,33U";
    assert_refused(load(ROUTE, &[zones], usual().crs("EPSG:32632")), "several coordinate systems");
}
