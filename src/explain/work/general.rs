//! The solver's stages, where no easy case gave the answer.

use crate::explain::Explanation;
use crate::explain::page::{Page, count, number};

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
            "The solver looks only for a cover that beats the best it has. So it fixes a site, or \
             leaves it out of the search, as soon as the bound with that site shows that none does, \
             even if one might tie. The example called fixing works such bounds out.",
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
    page.listing(&["Stage", "Rows", "Sites", "What it is for"], lines, stages.len());
    if report.nodes() > 0 {
        page.paragraph(&format!(
            "The search took {}. At a node it proves that no cheaper cover lies there, or else \
             splits the choices in two.",
            count(report.nodes() as usize, "node")
        ));
    }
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
