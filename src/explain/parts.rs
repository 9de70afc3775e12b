//! The independent parts that presolve leaves, and the case of each.

use std::collections::BTreeMap;

use super::page::{Page, count, list};
use crate::report::{Case, Component, Report};

/// Whether the solver came as far as presolve.
pub(super) fn are_known(report: &Report) -> bool {
    report.stages().iter().any(|stage| stage.name == "presolve")
}

pub(super) fn tell(page: &mut Page, report: &Report) {
    let presolve = "Presolve takes each site that is the last in some row, drops each that another \
                    can replace at no more cost, and drops the rows that are then covered or come \
                    free.";
    let mut parts: Vec<&Component> = report.components().iter().collect();
    if parts.is_empty() {
        page.paragraph(&format!("{presolve} Here that leaves nothing."));
        return;
    }
    let mut cases: BTreeMap<String, usize> = BTreeMap::new();
    parts.iter().for_each(|part| *cases.entry(part.case.to_string()).or_default() += 1);
    let left = match parts.len() {
        1 => "What is left is one part, which gets the three tests of the matrix again:".to_owned(),
        many => format!(
            "What is left falls into {} that share no site. Each gets the three tests of the matrix \
             again, and is solved by itself. That gives {}:",
            count(many, "part"),
            list(cases.iter().map(|(case, number)| format!("{number} {case}"))),
        ),
    };
    page.paragraph(&format!("{presolve} {left}"));
    parts.sort_by_key(|part| std::cmp::Reverse(part.rows));
    let lines = (1..).zip(&parts).map(|(number, part)| {
        let figures = [number, part.rows, part.columns].map(|figure| figure.to_string());
        [&figures[..], &[part.case.to_string(), means(part.case).to_owned()]].concat()
    });
    page.listing(&["Part", "Rows", "Sites", "Case", "Calls for"], lines, parts.len());
}

fn means(case: Case) -> &'static str {
    match case {
        Case::Bipartite => "a minimum cut",
        Case::ConsecutiveOnes => "a shortest path",
        Case::Balanced => "one linear program",
        _ => "bounds, fixing and a search",
    }
}
