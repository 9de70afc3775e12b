//! A PROJ string's projection.

use proj_core::Ellipsoid;

use super::super::methods::{self, Build};
use super::super::node::Quantity;
use super::super::parameters::{Key, Parameters};
use super::super::{Axes, Map, datum, unknown};
use super::words::{self, Words};
use crate::error::{Error, Result};

const OFFSETS: [(&str, Key); 4] =
    [("x_0", Key::Easting), ("y_0", Key::Northing), ("k_0", Key::Scale), ("k", Key::Scale)];
const ORIGIN: [(&str, Key); 2] = [("lon_0", Key::Longitude), ("lat_0", Key::Latitude)];
const PARALLELS: &[(&str, Key)] = &[("lat_1", Key::FirstParallel), ("lat_2", Key::SecondParallel)];
const TRUE_SCALE: &[(&str, Key)] = &[("lat_ts", Key::FirstParallel)];
const OBLIQUE: &[(&str, Key)] =
    &[("lonc", Key::Longitude), ("alpha", Key::Azimuth), ("gamma", Key::Skew)];
const KROVAK: &[(&str, Key)] = &[("alpha", Key::Azimuth), ("lat_ts", Key::FirstParallel)];

/// What PROJ assumes for parameters that a string leaves out.
const DEFAULTS: &[(Key, f64)] = &[(Key::Longitude, 0.0), (Key::Latitude, 0.0)];
const ALBERS_DEFAULTS: &[(Key, f64)] =
    &[(Key::Longitude, 0.0), (Key::Latitude, 0.0), (Key::SecondParallel, 0.0)];
const KROVAK_DEFAULTS: &[(Key, f64)] = &[
    (Key::Longitude, 24.0 + 50.0 / 60.0),
    (Key::Latitude, 49.5),
    (Key::Azimuth, 30.288_139_752_777_8),
    (Key::FirstParallel, 78.5),
    (Key::Scale, 0.9999),
];

pub(super) fn take(name: &str, words: &mut Words, figure: Ellipsoid) -> Result<(Map, Axes)> {
    let mut given = Parameters::default();
    given.axes = words.parsed("axis", axes)?;
    if name == "utm" {
        take_zone(words, &mut given)?;
    }
    let (build, own) = method(name, words)?;
    for &(word, key) in OFFSETS.iter().chain(&ORIGIN).chain(own) {
        let parse = if key.quantity() == Quantity::Angle { words::angle } else { words::number };
        // This projection takes its longitude from `lonc` alone.
        if (name, word) != ("omerc", "lon_0")
            && let Some(value) = words.parsed(word, parse)?
        {
            given.add(key, &format!("+{word}"), value)?;
        }
    }
    if name == "lcc" {
        check_one_parallel(&given)?;
    }
    let defaults = match name {
        "krovak" | "mod_krovak" => KROVAK_DEFAULTS,
        "aea" => ALBERS_DEFAULTS,
        _ => DEFAULTS,
    };
    for &(key, value) in defaults {
        if given.peek(key).is_none() {
            given.add(key, "its default", value)?;
        }
    }
    let figure = if words.flag("R_A") { of_equal_area(figure)? } else { figure };
    methods::apply(build, given, figure)
}

/// The method, and the keys that it has beyond those that all share.
fn method(name: &str, words: &mut Words) -> Result<(Build, &'static [(&'static str, Key)])> {
    Ok(match name {
        "tmerc" | "etmerc" | "utm" => (methods::transverse_mercator, &[]),
        "merc" => (methods::mercator, TRUE_SCALE),
        "webmerc" => (methods::web_mercator, &[]),
        "omerc" if words.flag("no_uoff") | words.flag("no_off") => {
            (methods::hotine_from_natural_origin, OBLIQUE)
        }
        "omerc" => (methods::hotine_from_centre, OBLIQUE),
        "somerc" => (methods::swiss, &[]),
        "labrd" => (methods::laborde, &[("azi", Key::Azimuth)]),
        "cass" => (methods::cassini, &[]),
        "eqc" => (methods::equidistant_cylindrical, TRUE_SCALE),
        "eqearth" => (methods::equal_earth, &[]),
        "lcc" => (methods::lambert, PARALLELS),
        "aea" => (methods::albers, PARALLELS),
        "poly" => (methods::polyconic, &[]),
        "krovak" => (methods::krovak, KROVAK),
        "mod_krovak" => (methods::modified_krovak, KROVAK),
        "stere" => (methods::stereographic, TRUE_SCALE),
        "sterea" => (methods::double_stereographic, &[]),
        "laea" => (methods::azimuthal_equal_area, &[]),
        "aeqd" if words.flag("guam") => (methods::guam, &[]),
        "aeqd" => (methods::azimuthal_equidistant, &[]),
        "col_urban" => (methods::colombia_urban, &[("h_0", Key::Height)]),
        _ => return Err(unknown("projection", name)),
    })
}

fn take_zone(words: &mut Words, given: &mut Parameters) -> Result<()> {
    let zone =
        words.parsed("zone", |zone| zone.parse().ok().filter(|zone| (1..=60).contains(zone)));
    let zone: u8 = zone?.ok_or_else(|| Error::input("+proj=utm lacks its +zone"))?;
    let is_south = !words.flag("north") && words.flag("south");
    let implied = [
        (Key::Longitude, 6.0 * f64::from(zone) - 183.0),
        (Key::Latitude, 0.0),
        (Key::Scale, 0.9996),
        (Key::Easting, 500_000.0),
        (Key::Northing, if is_south { 10_000_000.0 } else { 0.0 }),
    ];
    implied.into_iter().try_for_each(|(key, value)| given.add(key, "+zone", value))
}

/// Without `+lat_2`, some of PROJ's programs take the first parallel for it and some the equator.
/// They agree where the origin is on the first parallel, or is given with a scale.
fn check_one_parallel(given: &Parameters) -> Result<()> {
    let [origin, first, second, scale] =
        [Key::Latitude, Key::FirstParallel, Key::SecondParallel, Key::Scale].map(|k| given.peek(k));
    if first.is_some() && (second.is_some() || origin == first || origin.and(scale).is_some()) {
        return Ok(());
    }
    Err(Error::input("+proj=lcc needs +lat_1 and +lat_2, or +lat_1 and an equal +lat_0"))
}

fn axes(letters: &str) -> Option<Axes> {
    match letters {
        "enu" | "neu" => Some(Axes::EastNorth),
        "wsu" => Some(Axes::WestSouth),
        "swu" => Some(Axes::SouthWest),
        _ => None,
    }
}

/// The sphere with an ellipsoid's area.
fn of_equal_area(figure: Ellipsoid) -> Result<Ellipsoid> {
    let e = figure.e();
    let share = if e == 0.0 { 1.0 } else { (1.0 + (1.0 - e * e) * e.atanh() / e) / 2.0 };
    datum::ellipsoid(figure.semi_major_axis() * share.sqrt(), 0.0)
}
