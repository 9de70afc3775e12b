//! What a page says of its inputs and of its proof.

use super::Solution;
use super::page::paragraph;
use crate::model::{Question, Routes};
use crate::render::answer;
use crate::render::text::{number, xml};
use crate::render::wording::{self, count};
use crate::report::Status;

/// How a result was asked for, and how to check it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Provenance {
    pub(crate) files: Vec<String>,
    /// Each as its user spells it.
    pub(crate) options: Vec<String>,
    /// A sentence, and the lines to run.
    pub(crate) check: Option<(&'static str, Vec<String>)>,
}

pub(super) fn inputs(solution: &Solution, routes: &Routes) -> String {
    let Provenance { files, options, .. } = &solution.provenance;
    let network = &routes.network;
    let noun = if network.is_points() { "point" } else { "segment" };
    let size = [count(network.segment_count(), noun), count(routes.sites.len(), "site")];
    let source = solution.source.iter();
    let notes = source.clone().flat_map(|source| source.notes()).cloned().collect();
    let hints = source.flat_map(|source| source.hints()).cloned().collect();
    let entries: [(&str, Vec<String>); 7] = [
        ("Files", files.clone()),
        ("Options", options.clone()),
        ("Size", vec![size.join(" and ")]),
        ("Conditions", wording::conditions(routes)),
        ("How it was read", notes),
        ("Hints", hints),
        ("Program", vec![concat!("routecover ", env!("CARGO_PKG_VERSION")).to_owned()]),
    ];
    let entry = |(name, lines): &(&str, Vec<String>)| {
        let lines: Vec<String> = lines.iter().map(|line| xml(line)).collect();
        format!("<dt>{name}</dt><dd>{}</dd>\n", lines.join("<br>"))
    };
    let entries: String = entries.iter().filter(|entry| !entry.1.is_empty()).map(entry).collect();
    format!("<h2>Inputs</h2>\n<dl>\n{entries}</dl>\n")
}

pub(super) fn proof(solution: &Solution) -> String {
    let claims = [Some(coverage(solution)), bound(solution), unproved(solution)];
    let claims = paragraph(&claims.into_iter().flatten().collect::<Vec<_>>().join(" "));
    let check = solution.provenance.check.as_ref().map(|(sentence, lines)| {
        paragraph(sentence) + &lines.iter().map(|line| code(line)).collect::<String>()
    });
    format!("<section>\n<h2>Proof</h2>\n{claims}{}</section>\n", check.unwrap_or_default())
}

/// A line to run, which wraps only between its words.
fn code(line: &str) -> String {
    let words: Vec<String> =
        line.split(' ').map(|word| format!("<span>{}</span>", xml(word))).collect();
    format!("<code>{}</code>\n", words.join(" "))
}

fn coverage(solution: &Solution) -> String {
    let report = solution.report;
    if let Question::Share(share) = report.question() {
        let who = match report.status() {
            Status::Infeasible => "all sites together cover less than",
            _ => "these sites cover at least",
        };
        let (share, whole) = (number(100.0 * share), answer::measured(solution.instance));
        return format!("The certificate proves that {who} {share}% of {whole}.");
    }
    let has_gaps = !report.uncovered().is_empty() || !report.holes().is_empty();
    let claim = match (report.status(), report.coverage()) {
        (Status::Infeasible, _) if has_gaps => "that some point has too few sites in reach".into(),
        (Status::Infeasible, _) => "that no plan is within the budget".into(),
        (_, Some(coverage)) => {
            format!(
                "that these sites cover {}",
                answer::amount(solution.instance, coverage.covered)
            )
        }
        _ if has_gaps => "that these sites cover every point that any site reaches".into(),
        _ => "that these sites cover every point, and not only samples".to_owned(),
    };
    format!("The certificate proves {claim}.")
}

/// What is proved of the other plans.
fn bound(solution: &Solution) -> Option<String> {
    let report = solution.report;
    let network = solution.instance.network()?;
    let (claim, [proved, found]) = match (report.coverage(), report.least_radius()) {
        (Some(coverage), _) => (
            "no plan within the budget covers more than",
            [coverage.proved_bound, coverage.bound].map(|x| answer::amount(solution.instance, x)),
        ),
        (_, Some(least)) => (
            "no plan within the budget does so at a radius below",
            [least.proved_bound, least.bound].map(|x| wording::length(network, x)),
        ),
        _ => (
            "no such plan costs less than",
            [report.proved_bound()?, report.lower_bound()?].map(number),
        ),
    };
    let more = (proved != found).then(|| {
        format!(" The solver's own bound is {found}, of which this run kept no full proof.")
    });
    Some(format!("It also proves that {claim} {proved}.{}", more.unwrap_or_default()))
}

fn unproved(solution: &Solution) -> Option<String> {
    let report = solution.report;
    let figures = match report.audit() {
        Some(_) => {
            "It says nothing of the cost. The share, the worst point, the fewest sites and the tables"
        }
        None => report.cost().map(|_| "The tables")?,
    };
    let searched = [
        solution.changes.map(|_| " Nor is it proved that no other plan keeps more old sites."),
        solution.importance.map(|_| " Nor is the importance of the sites proved."),
    ];
    let searched: String = searched.into_iter().flatten().collect();
    Some(format!(
        "{figures} are computed from the same geometry, and are not part of it.{searched}"
    ))
}
