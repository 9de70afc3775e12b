//! OpenAir, ED-269 and ED-318.

use geographiclib_rs::{DirectGeodesic, Geodesic};
use proptest::prelude::*;
use routecover::ErrorKind;
use routecover::io::{self, ReadOptions};

use super::{assert_holds_circle, avoiding, filtered, names, ring, sample, seen_from};
use crate::saved::{ROUTE, load};
use crate::{assert_near, assert_refused, assert_says, json, read, seeded, with_radius};

const CENTER: [f64; 2] = [10.1, 50.1];
const HEAD: &str = "AC R\nAN Test\nV X=50:06:00 N 010:06:00 E\n";

/// The place at a distance and a bearing from the centre.
fn place(distance: f64, bearing: f64) -> String {
    let (north, east): (f64, f64) =
        Geodesic::wgs84().direct(CENTER[1], CENTER[0], bearing, distance);
    format!("{north:.12} N {east:.12} E")
}

#[test]
fn openair_is_filtered_by_its_fields_in_either_version() {
    let text = sample("zones/airspace.txt");
    let loaded = avoiding(&text).unwrap();
    assert_eq!(names(&loaded), ["Dropzone", "Range", "Reactor", "Control zone"]);
    assert_says(loaded.notes(), "blocks at every height and at all times");
    for (test, kept) in [
        ("class in P,R", &["Range", "Reactor"][..]),
        ("type in P,R,CTR", &["Range", "Reactor", "Control zone"]),
        ("class = D", &["Control zone"]),
        ("lower_m < 1000ft", &["Dropzone", "Reactor"]),
        ("lower_m = 6500ft", &["Control zone"]),
        ("upper_m > 1524", &["Dropzone", "Control zone"]),
        ("upper_m = 900", &["Reactor"]),
        ("upper_ref = STD", &["Dropzone"]),
        ("lower_text = 1000ft AGL", &["Range"]),
        ("frequency = 119.655", &["Dropzone"]),
        ("id = 7f3a", &["Reactor"]),
    ] {
        assert_eq!(names(&filtered(&text, &[test]).unwrap()), kept, "{test}");
    }
}

#[test]
fn openair_reads_alike_however_it_is_saved() {
    let text = sample("zones/airspace.txt");
    let expected = json(avoiding(&text).unwrap().instance());
    for saved in [
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace("DP ", "  dp\t").replace("V X=", "V X = "),
        text.replace("AC R", "TO River\nDP 50:00:00 N 010:00:00 E\n\u{feff}AC R"),
        text.replace("AC R\n", ""),
        "* A long licence.\n".repeat(1000) + &text,
    ] {
        assert_eq!(json(avoiding(&saved).unwrap().instance()), expected);
    }
}

#[test]
fn places_and_limits_have_many_spellings() {
    for place in [
        "50:06:00 S 010:30:00 W",
        "50:06:00S 10:30:00W",
        "50:06.000S,010:30.000W",
        "50:05:60 s 010:29:60.0 w",
        "S50:06:00 W010:30:00",
        "50.1 S 10.5 W ; a remark",
        "500600S 0103000W",
        "50°06'00\"S 010°30'00\"W",
    ] {
        let text =
            format!("AC R\nDP {place}\nDP 50:06:10 S 010:30:00 W\nDP 50:06:00 S 010:30:10 W");
        assert_near(&ring(&avoiding(&text).unwrap(), 0)[0], [-10.5, -50.1], 1e-12);
    }
    for (limit, metres, reference) in [
        ("2500", "762", "AMSL"),
        ("2500ft MSL", "762", "AMSL"),
        ("2500 F GND", "762", "AGL"),
        ("2500MSL", "762", "AMSL"),
        ("762M MSL", "762", "AMSL"),
        ("762 m asfc", "762", "AGL"),
        ("FL025", "762", "STD"),
        ("by NOTAM", "0", "AGL"),
    ] {
        let tests = [&format!("lower_m = {metres}"), &format!("lower_ref = {reference}")];
        let loaded =
            filtered(&format!("{HEAD}AL {limit}\nDC 0.1"), &tests.map(String::as_str)).unwrap();
        assert_eq!(names(&loaded), ["Test"], "{limit}");
        assert_eq!(loaded.hints().concat().contains("a limit cannot be read"), metres == "0");
    }
}

#[test]
fn a_circle_of_any_size_is_held_to_10_cm() {
    for miles in [0.001, 0.5, 20.0, 400.0] {
        let loaded = avoiding(&format!("{HEAD}DC {miles}")).unwrap();
        assert_holds_circle(ring(&loaded, 0), CENTER, miles * 1852.0);
    }
    let across = avoiding("AC R\nV X=16:30:00 S 179:59:00 W\nDC 5").unwrap();
    assert_holds_circle(ring(&across, 0), [1.0 / 60.0 - 180.0, -16.5], 9260.0);
}

proptest! {
    #![proptest_config(seeded(40))]

    /// A band between two arcs, of which the inner one is concave. Either may be a spiral.
    #[test]
    fn arcs_err_outwards(
        inner in [500.0..3000.0, 500.0..3000.0],
        outer in [3100.0..9000.0, 3100.0..9000.0],
        from in -180.0..180.0,
        sweep in 3.0..340.0,
        is_clockwise: bool,
    ) {
        let (signs, sign) = if is_clockwise { (["+", "-"], 1.0) } else { (["-", "+"], -1.0) };
        let to: f64 = from + sign * sweep;
        let text = format!(
            "{HEAD}V D={}\nDB {}, {}\nV D={}\nDB {}, {}",
            signs[0], place(outer[0], from), place(outer[1], to),
            signs[1], place(inner[1], to), place(inner[0], from)
        );
        let mut counts = [0, 0];
        for (distance, bearing) in seen_from(CENTER, ring(&avoiding(&text).unwrap(), 0)) {
            let share = (sign * (bearing - from)).rem_euclid(360.0) / sweep;
            if (0.005..0.995).contains(&share) {
                let at = |[first, last]: [f64; 2]| first + share * (last - first);
                let is_outer = distance > 3050.0;
                let outside = if is_outer { distance - at(outer) } else { at(inner) - distance };
                prop_assert!((-1e-4..0.1).contains(&outside), "{outside} at {share}");
                counts[usize::from(is_outer)] += 1;
            }
        }
        prop_assert!(counts[0] > 2 && counts[1] > 2);
    }

    #[test]
    fn a_damaged_file_is_refused_or_gives_an_instance_that_reads_back(
        file in 0..3usize,
        cuts in prop::collection::vec((any::<prop::sample::Index>(), 0..4usize, "[-0-9:,NE\n]{0,2}"), 1..4),
    ) {
        let mut text = sample(["zones/airspace.txt", "zones/ed269.json", "zones/ed318.json"][file]);
        for (at, length, put) in cuts {
            let at = at.index(text.len() - 4);
            text.replace_range(at..at + length, &put);
        }
        match avoiding(&text).map(|loaded| json(loaded.instance())) {
            Ok(written) => prop_assert_eq!(json(&io::parse_instance(&written).unwrap()), written),
            Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Input),
        }
    }
}

#[test]
fn an_arc_between_bearings_goes_the_way_that_is_set() {
    let reaches_west = |direction: &str| {
        let text = format!("{HEAD}{direction}\nDA 1, 10, 170\n");
        ring(&avoiding(&text).unwrap(), 0).iter().any(|corner| corner[0] < CENTER[0])
    };
    assert_eq!(["", "V D=+", "V D=-"].map(reaches_west), [false, false, true]);
    let whole = avoiding(&format!("{HEAD}DA 1,0,360")).unwrap();
    assert!(seen_from(CENTER, ring(&whole, 0)).iter().all(|seen| (seen.0 - 1852.05).abs() < 0.051));
}

#[test]
fn a_fault_in_openair_is_named_and_only_a_filter_gets_past_it() {
    let corner = "DP 50:06:00 N 010:06:00 E";
    for (lines, words) in [
        ("V W=4\nDY 50:06:00 N 010:06:00 E", "DY on line 5)): airways are not read"),
        ("DP 50:61:00 N 010:06:00 E", "is not a place"),
        ("DP 50:06:00 N 010:06:00", "is not a place"),
        ("DB 50:06:00 N 010:07:00 E", "is not two places"),
        ("DC 2,5", "is not a radius in nautical miles"),
        ("DC 0", "it must be above 0"),
        ("DC 1e300", "up to 5,000 km"),
        ("DC 2500", "goes around a pole"),
        ("V D=0\nDC 1", "is none of X="),
        ("AL GND\nDC 1\nAL GND", "an AC line may be missing"),
        (&format!("{corner}\n{corner}\nDA 1,90,90"), "nothing or a whole circle"),
        (corner, "three or more corners"),
        ("AH FL95", "it has no geometry"),
    ] {
        let text = format!("{HEAD}{lines}\n{}", sample("zones/airspace.txt"));
        assert_refused(avoiding(&text), words);
        assert_eq!(names(&filtered(&text, &["name != Test"]).unwrap()).len(), 4);
    }
    assert_refused(avoiding(&format!("{HEAD}DC 1\nAC R\nDC 1")), "no V X= before it");
    assert_refused(
        filtered(&format!("{HEAD}DC 1\nDS 5"), &["name != Test"]),
        "line 5: \"DS 5\" is no",
    );
}

#[test]
fn drone_zones_have_volumes_that_a_filter_tells_apart() {
    for file in ["zones/ed269.json", "zones/ed318.json"] {
        let text = sample(file);
        let loaded = avoiding(&text).unwrap();
        assert_eq!(names(&loaded), ["Airfield", "Z2"]);
        assert_holds_circle(ring(&loaded, 0), CENTER, 500.0);
        assert_holds_circle(ring(&loaded, 1), CENTER, 1524.0);
        assert_says(loaded.notes(), "blocks at every height");
        assert_eq!(names(&filtered(&text, &["restriction = prohibited"]).unwrap()), ["Z2"]);

        let low = filtered(&text, &["lower_m < 200ft"]).unwrap();
        assert_eq!(names(&low), ["Airfield", "Z2"]);
        assert_eq!(low.instance().zones()[0].polygons().len(), 1);
        assert_says(low.notes(), "removed 1 of 3 volumes");
        assert_refused(avoiding(&text.replace(": 500}", ": -5}")), "the radius is -5 m");
        assert_refused(
            avoiding(&text.replace("\"radius\"", "\"r\"")),
            "no number for its \"radius\"",
        );
    }
    let older = sample("zones/ed269.json");
    assert_says(avoiding(&older).unwrap().hints(), "a radius in feet");
    assert_eq!(names(&avoiding(&older.replace("features", "UASZoneList")).unwrap()).len(), 2);
    assert_refused(avoiding(&older.replace("\"FT\"", "null")), "must be M or FT");
    let ellipse = sample("zones/ed318.json").replace("Circle", "Ellipse");
    assert_refused(avoiding(&ellipse), "and not a Circle");
}

#[test]
fn zones_in_place_of_routes_or_sites_are_pointed_to_their_option() {
    for file in ["zones/airspace.txt", "zones/ed269.json", "zones/ed318.json"] {
        let text = sample(file);
        assert_refused(read(&text), "give the routes first and this with --avoid");
        let as_sites = load(ROUTE, &[&text], with_radius("1km")).unwrap();
        assert_says(as_sites.hints(), "--avoid keeps clear of them");
    }
    let covering = with_radius("5km").candidates("grid:5km".parse().unwrap()).cover_areas(true);
    let loaded = io::read_bytes(sample("zones/airspace.txt").as_bytes(), &covering).unwrap();
    assert_eq!(loaded.instance().network().unwrap().areas().len(), 4);
}

#[test]
fn other_programs_members_called_layer_and_extent_make_no_zone() {
    let site = r#"{"type": "Feature", "layer": {"lower": 1}, "properties": {"radius": 5},
        "geometry": {"type": "Point", "coordinates": [10, 50], "extent": [10, 50, 10, 50], "layer": "pads"}}"#;
    let loaded = load(ROUTE, &[site], ReadOptions::default()).unwrap();
    assert_eq!(loaded.instance().sites().unwrap()[0].center(), [10.0, 50.0]);
    assert!(!loaded.hints().concat().contains("zones"));
}
