//! What an audit finds, in a few sentences.

use super::answer::{everything, measured, missed, percent, shared_gaps};
use super::text::plain;
use super::wording::{self, count};
use crate::model::{Instance, Question, Routes, Spot};
use crate::report::{Audit, Report};

pub(super) fn headline(instance: &Instance, report: &Report, audit: &Audit) -> Vec<String> {
    let sites = instance.site_count();
    let subject =
        format!("{} {}", count(sites, "site"), if sites == 1 { "covers" } else { "cover" });
    let (backup, short) = match report.question() {
        Question::Backup(spares) => {
            (format!(" with {spares} to spare"), format!("fewer than {} sites reach", spares + 1))
        }
        _ => (String::new(), "no site reaches".to_owned()),
    };
    let mut lines = match missed(instance, report) {
        None => vec![format!("Covered: {subject} {}{backup}.", everything(instance))],
        Some(missed) => {
            let share = percent(audit.covered_share().min(0.9999));
            let share = match report.holes() {
                [] => format!("{share} of {}", measured(instance)),
                _ => format!("about {share} of the region"),
            };
            vec![
                format!("Not covered: {subject} {share}{backup}."),
                format!("Gaps: {short} {missed}."),
            ]
        }
    };
    lines.extend(instance.network().and_then(|network| shared_gaps(network, report)));
    lines.extend(instance.routes().zip(audit.worst()).map(|(routes, spot)| worst(routes, spot)));
    lines.push(format!("Fewest sites in reach anywhere: {}.", audit.least_depth()));
    lines
}

fn worst(routes: &Routes, spot: &Spot) -> String {
    let network = &routes.network;
    let route = spot.on.and_then(|(segment, _)| network.route_name(segment));
    format!(
        "Worst point: {}{}, {} from {}.",
        wording::place(network, spot.place()),
        route.map(|name| format!(" ({})", plain(name))).unwrap_or_default(),
        wording::length(network, spot.distance()),
        plain(routes.sites[spot.site()].id()),
    )
}

/// A clause on the site that is nearest to a gap's worst point, or to a hole's point.
pub(super) fn nearest(routes: &Routes, spot: Option<&Spot>, is_greatest: bool) -> String {
    let clause = |spot: &Spot| {
        format!(
            "; nearest site {}, {}{} away",
            plain(routes.sites[spot.site()].id()),
            if is_greatest { "up to " } else { "" },
            wording::length(&routes.network, spot.distance()),
        )
    };
    spot.map(clause).unwrap_or_default()
}
