//! The solver's stages, where no easy case gave the answer.

use std::collections::BTreeMap;

use super::table;
use crate::explain::Explanation;
use crate::explain::page::{Page, count, list, number};
use crate::report::{Component, Method, Report, Status};

pub(super) fn show(page: &mut Page, explanation: &Explanation) {
    let report = &explanation.subject.report;
    let bound = report.lp_bound().zip(report.cost()).map(|(bound, cost)| bound.min(cost));
    if let Some(bound) = bound.filter(|_| explanation.fractions.is_none()) {
        page.paragraph(&format!(
            "By allowing fractions of sites, the solver found that no cover costs less than {}.",
            number(bound)
        ));
    }
    let stages = report.stages();
    if stages.iter().any(|stage| matches!(stage.name, "reduced-cost" | "strong-fixing")) {
        page.paragraph(
            "If the bound from fractions, worked out again with a site put in, shows that no such \
             cover beats a known one, the site is fixed: left out of the search for a better cover.",
        );
    }
    page.paragraph(
        "These are the solver's stages, with what each left. Where the problem falls into parts, a \
         stage counts only the parts that went through it.",
    );
    let lines = stages.iter().map(|stage| {
        // The last stage leaves nothing to a later one, whether or not it has finished.
        let size = |size: usize| match stage.name {
            "search" | "heuristic" if stage.rows == 0 => "-".to_owned(),
            _ => size.to_string(),
        };
        vec![stage.name.into(), size(stage.rows), size(stage.columns), purpose(stage.name).into()]
    });
    table(page, &["Stage", "Rows", "Sites", "What it is for"], lines, stages.len());
    page.paragraph(&describe_components(report));
}

fn purpose(stage: &str) -> &'static str {
    match stage {
        "model" => "building the matrix",
        "dominated-rows" => "dropping rows that come free with another",
        "structure" => "the tests above",
        "heuristic" => "finding a good cover quickly",
        "search" => "solving what is left",
        "presolve" => "taking forced sites, dropping replaceable ones",
        "reduced-cost" => "fixing sites by one linear program",
        "cuts" => "adding rows that rule out fractions and no cover",
        "strong-fixing" => "fixing sites by trying them one by one",
        _ => "",
    }
}

fn describe_components(report: &Report) -> String {
    let mut kinds: BTreeMap<String, usize> = BTreeMap::new();
    for part in report.components() {
        *kinds.entry(format!("{} ({})", part.case, means(part, report))).or_default() += 1;
    }
    if kinds.is_empty() {
        return "Nothing was left to search.".to_owned();
    }
    let parts = match report.components().len() {
        1 => "1 part".to_owned(),
        parts => format!("{parts} independent parts"),
    };
    let kinds = list(kinds.iter().map(|(kind, number)| format!("{number} {kind}")));
    let search = match report.nodes() {
        0 => String::new(),
        nodes => format!(
            " The search took {}. At a node it proves that no cheaper cover lies there, or else \
             splits the choices in two.",
            count(nodes as usize, "node")
        ),
    };
    format!("The solver worked on {parts}: {kinds}.{search}")
}

fn means(part: &Component, report: &Report) -> String {
    match part.method {
        Method::Search if part.nodes == 0 && report.status() == Status::Optimal => {
            "settled before any search".to_owned()
        }
        method => format!("by {method}"),
    }
}
