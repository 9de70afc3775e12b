//! Hints on where the routes themselves run into the terrain or a zone.

use crate::io::text::{clip, counted, list};
use crate::model::Routes;
use crate::plan::{RoutePart, Section, trespasses};

pub(super) fn hints(routes: &Routes) -> Vec<String> {
    let (low, zones) = trespasses(routes);
    let mut hints = Vec::from_iter(below_clearance(routes, &low));
    if !zones.is_empty() {
        hints.push(format!(
            "the routes themselves enter {}, from within which no site is reached: {}",
            counted(zones.len(), "zone"),
            list(zones.iter().map(|zone| zone.name()))
        ));
    }
    hints
}

fn below_clearance(routes: &Routes, parts: &[RoutePart]) -> Option<String> {
    let sections =
        || parts.iter().flat_map(|part| part.sections().iter().map(move |one| (part, one)));
    let (part, longest): (_, &Section) =
        sections().max_by(|a, b| a.1.length().total_cmp(&b.1.length()))?;
    let is_on_earth = routes.network.earth().is_some();
    let length = |length: f64| {
        if is_on_earth { format!("{length:.0} m") } else { format!("{}", length as f32) }
    };
    let [start, end] = [longest.start(), longest.end()].map(|at| match is_on_earth {
        true => format!("longitude {:.5}, latitude {:.5}", at[0], at[1]),
        false => format!("({}, {})", at[0] as f32, at[1] as f32),
    });
    let route = part.route().map(|name| format!(" on {:?}", clip(name))).unwrap_or_default();
    Some(format!(
        "the routes themselves are below the clearance over the terrain in {}, {} in all, from where no glide \
         is clear; the longest is{route} from {start} to {end}",
        counted(sections().count(), "place"),
        length(parts.iter().map(RoutePart::length).sum()),
    ))
}
