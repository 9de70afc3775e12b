//! Sites at one place, which are no backup for each other.

use routecover::io::{self, Loaded, ReadOptions};
use routecover::verify::verify_answer;
use routecover::{Question, Result, Settings, questions};

use crate::saved::{ROUTE, load};
use crate::{assert_refused, assert_says, ids, json, with_radius};

/// `mid` reaches the whole route, and the two others one half each.
const SITES: &str =
    "id,lon,lat,cost,radius_km\nwest,10.07,50,1,7\neast,10.23,50,1,7\nmid,10.15,50,1,12\n";

fn merging() -> ReadOptions {
    ReadOptions::default().merge_twins(true)
}

fn with_row(row: &str, options: ReadOptions) -> Result<Loaded> {
    load(ROUTE, &[format!("{SITES}{row}\n")], options)
}

fn backup_cost(loaded: &Loaded) -> Option<f64> {
    let report = questions::backup(loaded.instance(), 1, &Settings::default()).unwrap();
    verify_answer(loaded.instance(), Question::Backup(1), report.certificate()).unwrap();
    report.cost()
}

#[test]
fn a_site_listed_twice_counts_once() {
    let twins = [
        ("mid,10.15,50,1,12", "mid#2"),
        ("again,10.15,50,1.5,11", "again"),
        ("rounded,10.15004,50.00005,1,12", "rounded"),
        ("turned,-349.85,50,1,12", "turned"),
        ("MID,10.1504,50.0005,1,12", "MID"),
    ];
    for (row, id) in twins {
        let loaded = with_row(row, merging()).unwrap();
        assert_eq!(ids(&loaded), ["west", "east", "mid"], "{row}");
        assert_says(loaded.hints(), &format!("{id:?} is left out for \"mid\""));
        assert_eq!(backup_cost(&loaded), Some(3.0));
    }
    let mercator = "id,wkt,cost,radius_m\nother,SRID=3857;POINT(1129893 6446276),1,12000\n";
    assert_eq!(backup_cost(&load(ROUTE, &[SITES, mercator], merging()).unwrap()), Some(3.0));
}

#[test]
fn neighbours_are_two_sites() {
    let loaded = with_row("next,10.1504,50.0005,1,12", merging()).unwrap();
    assert_eq!((backup_cost(&loaded), loaded.hints().len()), (Some(2.0), 0));
    let namesake = with_row("mid,10.155,50,1,12", merging()).unwrap();
    assert_says(namesake.hints(), r#""mid#2" is close to its namesake "mid""#);

    let options = with_radius("5").planar(true).merge_twins(true);
    let small = load(ROUTE, &["id,x,y\na,10,50\nb,10.1,50\nc,10.1,50\n"], options).unwrap();
    assert_eq!(ids(&small), ["a", "b"]);
}

#[test]
fn the_twin_that_serves_best_stays() {
    let kept = |row: &str, options| ids(&with_row(row, options).unwrap())[2..].join(" ");
    assert_eq!(kept("cheap,10.15,50,0.5,12", merging()), "cheap");
    assert_eq!(kept("wide,10.15,50,1,20", merging()), "wide");
    assert_eq!(kept("dear,10.15,50,9,12", merging().require(["dear"])), "dear");
    assert_eq!(kept("dear,10.15,50,9,20", merging().exclude(["mid"])), "dear");
}

#[test]
fn twins_that_each_have_a_merit_are_refused() {
    assert_refused(
        with_row("dear,10.15,50,9,20", merging()),
        r#""mid" and "dear" are at one place"#,
    );
    assert_refused(with_row("own,10.15,50,1,9", merging().require(["own"])), "first is required");
    let fields = "id,lon,lat,elevation_m\na,10.15,50,300\nb,10.15,50,0\n";
    let gliding = merging().glide_ratio(20.0).altitude("1km".parse().unwrap());
    assert_refused(load(ROUTE, &[fields], gliding), "their elevations differ");
}

#[test]
fn twins_that_reach_no_route_stay() {
    let loaded = with_row("far,20,50,1,5\nfar,20,50,2,9", merging()).unwrap();
    assert_eq!(ids(&loaded)[3..], ["far", "far#2"]);
}

#[test]
fn a_candidate_gives_way_to_a_listed_site() {
    let options = with_radius("30km").candidates("50km".parse().unwrap());
    let listed = load(ROUTE, &["id,lon,lat,cost\nhome,10,50,5\n"], with_radius("30km")).unwrap();
    let from_table =
        load(ROUTE, &["id,lon,lat,cost\nhome,10,50,5\n"], options.clone().merge_twins(true));
    let from_instance =
        io::read_bytes(json(listed.instance()).as_bytes(), &options.merge_twins(true));
    for loaded in [from_table, from_instance] {
        assert_eq!(ids(&loaded.unwrap()), ["home", "candidate-50.00000N-10.30000E"]);
    }
}

#[test]
fn an_instance_stays_as_it_is_written() {
    let converted = with_row("mid,10.15,50,1,12", ReadOptions::default()).unwrap();
    assert_says(converted.notes(), "merge_twins");
    let written = json(converted.instance());
    let loaded = io::read_bytes(written.as_bytes(), &merging()).unwrap();
    assert_eq!(json(loaded.instance()), written);
    assert_says(loaded.hints(), r#""mid#2" is at the place of "mid", and a backup counts both"#);
}

#[test]
fn a_certificate_that_counts_twins_holds_if_its_cover_uses_each_place_once() {
    for (row, holds) in [("again,10.07,50,2,7", true), ("again,10.15,50,0.5,12", false)] {
        // The twin comes first, so that leaving it out moves every other site.
        let table = SITES.replacen('\n', &format!("\n{row}\n"), 1);
        let [all, merged] = [ReadOptions::default(), merging()]
            .map(|options| load(ROUTE, &[&table], options).unwrap());
        let report = questions::backup(all.instance(), 1, &Settings::default()).unwrap();
        assert!(
            verify_answer(merged.instance(), Question::Backup(1), report.certificate()).is_err()
        );
        assert_eq!(
            merged.verify(Question::Backup(1), report.certificate()).is_ok(),
            holds,
            "{row}"
        );
    }
}
