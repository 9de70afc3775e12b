//! The chosen algorithm at work. Required sites cost nothing throughout.

mod flow;
mod general;
mod recursion;
mod round_trip;
mod shortest_path;

use super::Explanation;
use super::findings::Evidence;
use super::page::Page;
use super::solver::prices;
use crate::report::{Method, Status};

pub(super) fn show(page: &mut Page, explanation: &Explanation) {
    let subject = &explanation.subject;
    // The tables of the easy cases show the reported cover to be optimal, and nothing less.
    let evidence = explanation.evidence().filter(|_| subject.report.status() == Status::Optimal);
    let shown = evidence.and_then(|evidence| {
        let prices = || prices(&subject.matrix, evidence);
        match evidence {
            Evidence::Grid(_) => flow::on_edges(page, subject, &prices()?),
            Evidence::Sides(_) => flow::on_rows(page, subject, &prices()?),
            Evidence::Path(_) => shortest_path::along_route(page, subject, &prices()?),
            Evidence::Order(_) => shortest_path::along_rows(page, subject, &prices()?),
            Evidence::Forest(forest) => recursion::show(page, subject, forest)?,
            Evidence::Loop(cycle) => round_trip::show(page, subject, cycle)?,
            Evidence::Balanced => linear_program(page, explanation)?,
        }
        Some(())
    });
    if shown.is_none() {
        general::show(page, explanation);
    }
}

fn linear_program(page: &mut Page, Explanation { subject, .. }: &Explanation) -> Option<()> {
    let parts = subject.report.components();
    let shortcut = match parts.iter().any(|part| part.method == Method::LinearProgram) {
        true => "",
        false => " Here the solver reached the same cost by other means, and did not need it.",
    };
    page.paragraph(&format!(
        "The linear program's least cost is {}. As the matrix is balanced, each of its vertices \
         takes every site wholly or not at all, so the vertex at which the simplex method ends is \
         a cheapest cover.{shortcut}",
        subject.total(subject.further_cost()?)
    ));
    Some(())
}
