//! The greatest flow and its minimum cut.

use crate::explain::page::{Page, number};
use crate::explain::solver::Priced;
use crate::explain::subject::Subject;

pub(super) fn on_edges(page: &mut Page, subject: &Subject, flows: &[(Priced, f64)]) {
    let rule = "Let each edge carry a flow, from its end of one colour to its end of the other. A \
                vertex passes at most as much as its cheapest site costs, or any amount if it has \
                no site.";
    show(page, subject, rule, ["edge", "Midpoint"], flows);
}

pub(super) fn on_rows(page: &mut Page, subject: &Subject, flows: &[(Priced, f64)]) {
    let has_rows_of = |sites: usize| subject.matrix.rows.iter().any(|row| row.len() == sites);
    let mut rule = "Let each row carry a flow through its sites, with no site passing more in all \
                    than it costs."
        .to_owned();
    if has_rows_of(2) {
        rule += " In a row of two sites it runs from one side to the other.";
    }
    if has_rows_of(1) {
        rule += " In a row of one site, that site alone limits it.";
    }
    show(page, subject, &rule, ["row", "Row"], flows);
}

fn show(
    page: &mut Page,
    subject: &Subject,
    rule: &str,
    [noun, heading]: [&str; 2],
    flows: &[(Priced, f64)],
) {
    if flows.is_empty() {
        page.paragraph(&format!(
            "{rule} Here nothing can flow, as no {noun} is without a free site. So the least cost \
             is {}.",
            subject.total(0.0)
        ));
        return;
    }
    page.paragraph(&format!("{rule} In a greatest flow, these {noun}s carry any:"));
    let lines = flows.iter().map(|&(priced, flow)| {
        vec![subject.name(priced), subject.few_sites(subject.sites_at(priced)), number(flow)]
    });
    page.listing(&[heading, "Sites", "Flow"], lines, flows.len());
    let total = flows.iter().map(|flow| flow.1).sum();
    page.paragraph(&format!(
        "The total is {}. All of it passes through the sites of any cover, so no cover costs less. \
         These sites block every {noun}, and each passes all that it may: {}. They are a minimum \
         cut, and cost {}.",
        number(total),
        subject.sites(subject.report.sites().iter().copied()),
        subject.total(total),
    ));
}
