//! Units that a Shapefile's ten letters have cut short.

use routecover::io::{Loaded, ReadOptions};
use routecover::{Result, Site};

use crate::saved::{ROUTE, load};
use crate::{assert_refused, assert_says};

fn with_column(name: &str, options: ReadOptions) -> Result<Loaded> {
    load(ROUTE, &[format!("id,lon,lat,{name}\na,10.1,50,100\n")], options)
}

fn site(loaded: &Loaded) -> &Site {
    &loaded.instance().sites().unwrap()[0]
}

#[test]
fn a_radius_keeps_its_unit() {
    let names = [
        ("radius_mil", 160_934.4),
        ("RADIUS_KIL", 100_000.0),
        ("radius_met", 100.0),
        ("radius_fee", 30.48),
        ("radius_yar", 91.44),
        ("range_naut", 185_200.0),
        ("radiuskilo", 100_000.0),
        ("Radius (mi", 160_934.4),
        ("radius(nau", 185_200.0),
    ];
    for (name, metres) in names {
        let radius = site(&with_column(name, ReadOptions::default()).unwrap()).reach().radius();
        assert!((radius.unwrap() - metres).abs() < 1e-6, "{name}: {radius:?}");
    }
    assert_says(with_column("radius_mil", ReadOptions::default()).unwrap().hints(), "read in mi");
    assert_says(with_column("range_in_m", ReadOptions::default()).unwrap().hints(), "of miles");
    let beside =
        load(ROUTE, &["lon,lat,radius,radius_uni\n10.1,50,2,km\n"], ReadOptions::default());
    assert_eq!(site(&beside.unwrap()).reach().radius(), Some(2000.0));
}

#[test]
fn a_height_and_a_filter_keep_theirs() {
    let gliding = || ReadOptions::default().glide_ratio(10.0).altitude("1km".parse().unwrap());
    for name in ["altitude_f", "ELEVATIONF", "elevationft", "altitude(f"] {
        assert_eq!(site(&with_column(name, gliding()).unwrap()).elevation(), Some(30.48), "{name}");
    }
    assert_refused(with_column("elevation_", gliding()), "--height-unit");
    let told = with_column("elevation_", gliding().height_unit("ft")).unwrap();
    assert_eq!(site(&told).elevation(), Some(30.48));
    let long = crate::saved::usual().sites_where("length_fee > 50 m".parse().unwrap());
    assert_refused(with_column("length_fee", long), "leaves none");
}

#[test]
fn a_unit_that_is_left_open_is_refused() {
    for name in ["radius_sta", "radius_sea", "radius_cen", "my_radius_"] {
        assert_refused(with_column(name, ReadOptions::default()), "cut short");
    }
    let longest = with_column("radius_max", ReadOptions::default()).unwrap();
    assert_eq!(site(&longest).reach().radius(), Some(100.0));
}
