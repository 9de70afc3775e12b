//! The phrases that the text and the maps share.

use std::collections::HashMap;

use super::text::{number, plain, significant};
use crate::model::{Cause, Network, Routes, Shape, Site};
use crate::plan::{Remedy, RoutePart, Section};

/// Digits of a length. A remedy is rounded up to as many, so it prints exactly.
const LENGTH_DIGITS: usize = 4;

pub(super) fn count(amount: usize, noun: &str) -> String {
    let ending = match amount {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{amount} {noun}{ending}")
}

pub(super) fn length(network: &Network, length: f64) -> String {
    match network.earth() {
        Some(_) if length.abs() >= 1e3 => {
            format!("{} km", significant(length / 1e3, LENGTH_DIGITS))
        }
        Some(_) => format!("{} m", significant(length, LENGTH_DIGITS)),
        None => significant(length, LENGTH_DIGITS),
    }
}

/// An altitude or a margin, which nobody gives in kilometres.
pub(super) fn height(network: &Network, height: f64) -> String {
    format!("{}{}", significant(height, 6), if network.earth().is_some() { " m" } else { "" })
}

/// On the Earth the hemispheres are named, so that nobody has to guess the order.
pub(super) fn place(network: &Network, point: &[f64]) -> String {
    if network.earth().is_none() {
        let coordinates: Vec<String> = point.iter().map(|&x| coordinate(x)).collect();
        return format!("({})", coordinates.join(", "));
    }
    let [longitude, latitude] = super::earth::normalized(point);
    let east = if longitude < 0.0 { 'W' } else { 'E' };
    let north = if latitude < 0.0 { 'S' } else { 'N' };
    format!("{:.5}°{north} {:.5}°{east}", latitude.abs(), longitude.abs())
}

/// Six digits, or down to hundredths where that takes more.
fn coordinate(value: f64) -> String {
    significant(value, (value.abs().log10() + 3.0).clamp(6.0, 16.0) as usize)
}

pub(super) fn section(network: &Network, section: &Section) -> String {
    let [start, end] = [section.start(), section.end()].map(|point| place(network, point));
    match section.length() {
        0.0 => format!("the point {start}"),
        size => format!("{} from {start} to {end}", length(network, size)),
    }
}

/// A section of a gap, with the winds in which it opens and the sites that reach it all the same.
pub(super) fn gap(routes: &Routes, gap: &Section) -> String {
    let network = &routes.network;
    section(network, gap)
        + &causes(routes, gap.winds(), gap.reached_by())
        + &obstacles(network, gap)
        + &super::audit::nearest(routes, gap.worst(), gap.length() > 0.0)
}

/// Clauses on what is in the way from a gap, and on the climb that would close it.
fn obstacles(network: &Network, gap: &Section) -> String {
    let name = |cause: Cause| match cause {
        Cause::Range => "range",
        Cause::Zone => "a zone",
        Cause::Terrain => "terrain",
        Cause::UnknownGround => "unknown ground",
    };
    let names: Vec<&str> = gap.causes().into_iter().map(name).collect();
    let causes = (!names.is_empty()).then(|| format!(", caused by {}", names.join(" and ")));
    let climb =
        gap.climb().map(|climb| format!("; {} higher would close it", height(network, climb)));
    causes.into_iter().chain(climb).collect()
}

/// Clauses on the winds in which something is uncovered, and on the sites that reach it.
pub(super) fn causes(routes: &Routes, open_in: &[usize], reached_by: usize) -> String {
    let winds = winds(routes, open_in).map(|winds| format!(", in {winds}"));
    let sites = (reached_by > 0).then(|| format!(", reached by {}", count(reached_by, "site")));
    winds.into_iter().chain(sites).collect()
}

/// The names of some winds.
pub(super) fn wind_names(routes: &Routes, winds: &[usize]) -> Vec<String> {
    winds
        .iter()
        .filter_map(|&wind| routes.flight.winds.get(wind))
        .map(ToString::to_string)
        .collect()
}

fn winds(routes: &Routes, winds: &[usize]) -> Option<String> {
    let names = wind_names(routes, winds);
    let noun = if names.len() == 1 { "wind" } else { "winds" };
    (!names.is_empty()).then(|| format!("the {noun} {}", plain(&names.join(", "))))
}

/// The length and number of the sections, and the first routes they lie on.
pub(super) fn parts(network: &Network, parts: &[RoutePart]) -> String {
    const NAMED: usize = 2;
    if parts.is_empty() {
        return "nothing".to_owned();
    }
    let total = length(network, parts.iter().map(RoutePart::length).sum());
    let sections = parts.iter().map(|part| part.sections().len()).sum();
    let names: Vec<_> = parts.iter().filter_map(RoutePart::route).take(NAMED).map(plain).collect();
    let routes = match (names.len(), parts.len() - names.len()) {
        (0, _) => String::new(),
        (_, 0) if network.is_points() => format!(": {}", names.join(" and ")),
        (_, more) if network.is_points() => format!(": {} and {more} more", names.join(", ")),
        (_, 0) => format!(" of {}", names.join(" and ")),
        (_, more) => format!(" of {} and {more} more", names.join(", ")),
    };
    if network.is_points() {
        return count(parts.iter().map(RoutePart::count).sum(), "point") + &routes;
    }
    format!("{total} in {}{routes}", count(sections, "stretch"))
}

pub(super) fn reach(Routes { network, flight, .. }: &Routes, site: &Site) -> String {
    match &site.reach().0 {
        Shape::Ball(radius) if flight.glide.is_some() => {
            format!("glide to {}", length(network, *radius))
        }
        Shape::Unlimited => if flight.glide.is_some() { "glide" } else { "unlimited" }.to_owned(),
        Shape::Ball(radius) => length(network, *radius),
        Shape::L1(radius) => format!("{} (L1)", length(network, *radius)),
        Shape::LInfinity(radius) => format!("{} (L∞)", length(network, *radius)),
        Shape::Ellipse(_) => "ellipse".to_owned(),
        Shape::Polygon(_) | Shape::Area(_) => "polygon".to_owned(),
        Shape::Custom(_) => "custom".to_owned(),
    }
}

pub(super) fn remedy(network: &Network, remedy: Remedy) -> String {
    let change = match remedy {
        Remedy::Radius(radius) => format!("A radius of {}", length(network, radius)),
        Remedy::Factor(factor) => format!("Reaches {} times as large", number(factor)),
        Remedy::Glide { climb, ratio } => {
            let climb = climb.map(|climb| match network.altitude_range() {
                [low, high] if low == high => {
                    format!("An altitude of {}", height(network, rounded_up(low + climb, 6)))
                }
                _ => format!("Flying {} higher", height(network, climb)),
            });
            match (climb, ratio.map(|ratio| format!("glide ratio of {}", number(ratio)))) {
                (Some(climb), Some(ratio)) => format!("{climb}, or a {ratio},"),
                (climb, ratio) => {
                    climb.or(ratio.map(|ratio| format!("A {ratio}"))).unwrap_or_default()
                }
            }
        }
    };
    format!("{change} would close every gap.")
}

/// The least value of so many digits that is not below this one.
pub(super) fn rounded_up(value: f64, digits: usize) -> f64 {
    let unit = 10f64.powf(value.abs().max(f64::MIN_POSITIVE).log10().floor() + 1.0 - digits as f64);
    (value / unit - 1e-6).ceil() * unit
}

/// A line each on the winds, the glide and the zones.
pub(super) fn conditions(routes: &Routes) -> Vec<String> {
    let all: Vec<usize> = (0..routes.flight.winds.len()).collect();
    let winds = winds(routes, &all).map(|winds| format!("This holds in {winds}, and in no other."));
    let glide = routes.flight.glide.map(|glide| {
        let margin = height(&routes.network, glide.margin());
        format!("Glide ratio {}, margin {margin}. {}", number(glide.ratio()), terrain(routes))
    });
    winds.into_iter().chain(glide).chain(zones(routes)).collect()
}

/// A sentence on the ground under a glide.
pub(crate) fn terrain(routes: &Routes) -> String {
    match routes.flight.glide.filter(|_| routes.flight.terrain.is_some()) {
        Some(glide) => {
            let clearance = height(&routes.network, glide.clearance());
            format!("Each glide is straight, and stays {clearance} above the terrain.")
        }
        None => "Terrain between aircraft and site is not checked.".to_owned(),
    }
}

/// A sentence on the zones, if there are any.
pub(crate) fn zones(routes: &Routes) -> Option<String> {
    let zones = count(routes.flight.zones.as_ref()?.list.len(), "zone");
    Some(format!("The straight way to a site stays out of {zones}, at every height."))
}

/// Counts the placed candidates among some sites from 1. Their ids are too long for a map. They are
/// told by those ids, which last when a plan is read back.
pub(super) fn candidate_numbers(
    routes: &Routes,
    sites: impl Iterator<Item = usize>,
) -> HashMap<usize, usize> {
    let is_place = |rest: &str| rest.starts_with("at-") || rest.starts_with(char::is_numeric);
    let is_placed =
        |&site: &usize| routes.sites[site].id().strip_prefix("candidate-").is_some_and(is_place);
    let mut numbers = HashMap::new();
    for site in sites.filter(is_placed) {
        let next = numbers.len() + 1;
        numbers.entry(site).or_insert(next);
    }
    numbers
}
