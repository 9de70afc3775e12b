//! Areas, buffers and their holes, in words.

use super::text::significant;
use super::wording::{self, count};
use crate::io::size_of_areas;
use crate::model::{Hole, Network, Routes};
use crate::plan::{RoutePart, Section};
use crate::report::Report;

/// Digits of an area, which is only approximate for a hole.
const DIGITS: usize = 4;

pub(super) fn size(network: &Network, size: f64) -> String {
    match network.earth() {
        Some(_) if size >= 1e5 => format!("{} km²", significant(size / 1e6, DIGITS)),
        Some(_) => format!("{} m²", significant(size, DIGITS)),
        None => format!("{} square units", significant(size, DIGITS)),
    }
}

/// For each segment, whether it is a side of an area.
pub(super) fn borders(network: &Network) -> Vec<bool> {
    let mut is_border = vec![false; network.segment_count()];
    network.areas().flatten().for_each(|&edge| is_border[edge] = true);
    is_border
}

/// A sentence on what must be covered, if that is a region.
pub(super) fn describe(network: &Network) -> Option<String> {
    network.has_region().then_some(())?;
    let is_border = borders(network);
    let has_others = |is_point: bool| {
        let others = (0..network.segment_count()).filter(|&segment| !is_border[segment]);
        others.map(|segment| network.segment(segment)).any(|[a, b]| (a == b) == is_point)
    };
    let mut parts = Vec::new();
    if let areas @ 1.. = network.areas().len() {
        let all = if areas > 1 { " in all" } else { "" };
        let size = size(network, size_of_areas(network));
        parts.push(format!("{} of {size}{all}", count(areas, "area")));
    }
    parts.extend(has_others(false).then(|| "the routes".to_owned()));
    parts.extend(has_others(true).then(|| "the points".to_owned()));
    let within = network.buffers().map(|buffers| {
        let [least, most] =
            [f64::min, f64::max].map(|pick| buffers.iter().copied().fold(buffers[0], pick));
        let from = (least < most).then(|| format!("{} to ", wording::length(network, least)));
        format!(
            "everything within {}{} of ",
            from.unwrap_or_default(),
            wording::length(network, most)
        )
    });
    let last = parts.pop()?;
    let others = if parts.is_empty() { String::new() } else { parts.join(", ") + " and " };
    Some(format!("The region is {}{others}{last}.", within.unwrap_or_default()))
}

/// The size and place of a hole, with the winds in which it opens and the sites that reach it all the same.
pub(super) fn hole(routes: &Routes, hole: &Hole) -> String {
    format!(
        "{} at {}{}{}",
        size(&routes.network, hole.area()),
        wording::place(&routes.network, &hole.point()),
        wording::causes(routes, hole.winds(), hole.reached_by()),
        super::audit::nearest(routes, hole.nearest(), false)
    )
}

/// Tells which uncovered segments are more than the rim or the middle of a hole.
pub(super) fn is_beside_holes<'a>(
    network: &'a Network,
    report: &'a Report,
) -> impl Fn(usize) -> bool + 'a {
    let is_border = borders(network);
    move |segment| {
        report.holes().is_empty() || !(is_border[segment] || network.buffer(segment) > 0.0)
    }
}

/// The gaps that the holes do not show already.
pub(super) fn other_gaps(network: &Network, report: &Report, gaps: &[RoutePart]) -> Vec<RoutePart> {
    let is_beside = is_beside_holes(network, report);
    let shows = |part: &&RoutePart| {
        part.sections().iter().flat_map(Section::stretches).any(|gap| is_beside(gap.segment()))
    };
    gaps.iter().filter(shows).cloned().collect()
}
