//! The sentence of a map's heading that says how far its sites reach.

use super::projection::range;
use crate::model::{Routes, Shape, Site};
use crate::render::text::significant;
use crate::render::wording;

/// Of the chosen sites, or of all where none is chosen.
pub(super) fn sentence(routes: &Routes, chosen: &[usize]) -> Option<String> {
    let sites: Vec<&Site> = match chosen {
        [] => routes.sites.iter().collect(),
        _ => chosen.iter().filter_map(|&site| routes.sites.get(site)).collect(),
    };
    let kinds = glide(routes, &sites).map_or_else(|| shapes(routes, &sites), |glide| vec![glide]);
    let air = (!routes.flight.winds.is_empty()).then(|| {
        format!(" in still air, at an airspeed of {} m/s", significant(routes.flight.airspeed, 3))
    });
    let is_of_all =
        routes.flight.glide.is_some() || kinds == shapes(routes, &Vec::from_iter(&routes.sites));
    let whose = if is_of_all { "" } else { " of the chosen sites" };
    (!sites.is_empty())
        .then(|| format!("Reach{whose}: {}{}.", kinds.join(", or "), air.unwrap_or_default()))
}

/// The longest glide that there is from the highest point of the routes.
fn glide(routes: &Routes, sites: &[&Site]) -> Option<String> {
    let (glide, network) = (routes.flight.glide?, &routes.network);
    let [_, altitude] = network.altitude_range();
    let reach =
        |site: &&Site| Some(glide.range(altitude, site.elevation()?).min(site.reach().extent()));
    let longest = wording::length(network, sites.iter().filter_map(reach).fold(0.0, f64::max));
    let altitude = wording::height(network, altitude);
    Some(format!("a glide of up to {longest}, from an altitude of {altitude}"))
}

/// A phrase for each kind of reach that some of the sites have.
fn shapes(routes: &Routes, sites: &[&Site]) -> Vec<String> {
    // The words before and after its size, if it has one.
    let kind = |site: &Site| match &site.reach().0 {
        Shape::Ball(radius) => (["", ""], Some(*radius)),
        Shape::L1(radius) => (["", " in the L1 norm"], Some(*radius)),
        Shape::LInfinity(radius) => (["", " in the L∞ norm"], Some(*radius)),
        Shape::Ellipse(ellipse) => {
            let [a, b] = ellipse.semi_axes;
            (["an ellipse ", " long"], Some(2.0 * a.max(b)))
        }
        Shape::Polygon(_) | Shape::Area(_) => (["the site's own polygon", ""], None),
        Shape::Custom(_) => (["the site's own shape", ""], None),
        Shape::Unlimited => (["unlimited", ""], None),
    };
    let mut kinds: Vec<[&str; 2]> = Vec::new();
    for (words, _) in sites.iter().map(|site| kind(site)) {
        kinds.extend((!kinds.contains(&words)).then_some(words));
    }
    let phrase = |words: [&str; 2]| {
        let sizes = sites.iter().map(|site| kind(site)).filter(|own| own.0 == words);
        let ends = range(sizes.filter_map(|own| own.1)).into_iter().filter(|size| size.is_finite());
        let mut ends: Vec<String> =
            ends.map(|size| wording::length(&routes.network, size)).collect();
        ends.dedup();
        format!("{}{}{}", words[0], ends.join(" to "), words[1])
    };
    kinds.into_iter().map(phrase).collect()
}
