//! Ids that name a candidate's place, and so mean the same whatever else is placed.
//!
//! They hold no comma, which separates ids in a list, and nothing that a shell would expand.
//!
//! Where an id is required at a place that has no candidate, one is added. `candidate-7` stands for the seventh
//! of this run, and gets a hint, because that is another place at another radius.

use crate::model::Network;

const ON_EARTH: &str = "candidate-";
const IN_PLANE: &str = "candidate-at-";
/// So many decimals of a degree tell places apart that are a metre from each other.
const DEGREE_DECIMALS: usize = 5;
/// In the plane, coordinates are rounded to so many digits below the size of the network.
const PLANE_DIGITS: f64 = 6.0;

/// `candidate-50.01234N-10.05000E` on the Earth, and `candidate-at-1.5_-2` in the plane.
pub(super) fn of(network: &Network, place: &[f64]) -> String {
    if network.earth().is_some() {
        let longitude = place[0] - 360.0 * ((place[0] - 180.0) / 360.0).ceil();
        return format!("{ON_EARTH}{}-{}", angle(place[1], 'N', 'S'), angle(longitude, 'E', 'W'));
    }
    let size = if network.diameter() > 0.0 { network.diameter() } else { 1.0 };
    let decimals = (PLANE_DIGITS - size.log10().floor()).max(1.0) as usize;
    let numbers: Vec<String> = place.iter().map(|&x| rounded(x, decimals)).collect();
    format!("{IN_PLANE}{}", numbers.join("_"))
}

/// The place that an id names, if it is such an id.
pub(super) fn place(network: &Network, id: &str) -> Option<Vec<f64>> {
    if network.earth().is_none() {
        let numbers = id.strip_prefix(IN_PLANE)?.split('_');
        return numbers.map(|number| number.parse().ok()).collect();
    }
    let (latitude, longitude) = id.strip_prefix(ON_EARTH)?.split_once('-')?;
    let place = vec![signed(longitude, 'E', 'W')?, signed(latitude, 'N', 'S')?];
    // An id that has lost a digit must not pass for another place.
    (of(network, &place) == id).then_some(place)
}

fn angle(degrees: f64, positive: char, negative: char) -> String {
    let is_negative = rounded(degrees, DEGREE_DECIMALS).starts_with('-');
    let side = if is_negative { negative } else { positive };
    format!("{:.DEGREE_DECIMALS$}{side}", degrees.abs())
}

fn signed(angle: &str, positive: char, negative: char) -> Option<f64> {
    let degrees: f64 = angle.strip_suffix([positive, negative])?.parse().ok()?;
    Some(if angle.ends_with(negative) { -degrees } else { degrees })
}

/// Without zeros at the end, or a sign on zero. There must be at least one decimal.
fn rounded(number: f64, decimals: usize) -> String {
    let text = format!("{number:.decimals$}");
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".into(),
        short => short.into(),
    }
}
