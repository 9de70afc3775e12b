//! The distances along a line of points or of rows.

use crate::explain::page::{Page, number};
use crate::explain::solver::Priced;
use crate::explain::subject::Subject;

pub(super) fn along_route(page: &mut Page, subject: &Subject, rises: &[(Priced, f64)]) {
    let start = "Go along the path from one end. It is enough to stop at one point in each piece \
                 where the set of sites in reach is least, compared with the pieces beside it on \
                 its edge.";
    show(page, subject, start, ["point", "Point"], rises);
}

pub(super) fn along_rows(page: &mut Page, subject: &Subject, rises: &[(Priced, f64)]) {
    show(page, subject, "Go through the rows in that order.", ["row", "Row"], rises);
}

fn show(
    page: &mut Page,
    subject: &Subject,
    start: &str,
    [noun, heading]: [&str; 2],
    rises: &[(Priced, f64)],
) {
    let rule = format!(
        "{start} The distance to a {noun} is the least cost of covering everything up to it: over \
         the sites that cover the {noun}, the least sum of the site's cost and the distance just \
         before its interval."
    );
    if rises.is_empty() {
        let least = subject.total(0.0);
        page.paragraph(&format!(
            "{rule} Here it never rises, as free sites cover all. So the least cost is {least}."
        ));
        return;
    }
    page.paragraph(&format!("{rule} It rises at these {noun}s:"));
    let mut distance = 0.0;
    let cover = subject.report.sites();
    let lines = rises.iter().map(|&(priced, rise)| {
        distance += rise;
        let sites = subject.sites_at(priced);
        let chosen = sites.iter().copied().filter(|site| cover.binary_search(site).is_ok());
        let chosen = subject.few_sites(chosen);
        let sites = subject.few_sites(sites);
        vec![subject.name(priced), sites, number(rise), number(distance), chosen]
    });
    page.listing(&[heading, "Covered by", "Rise", "Distance", "Chosen"], lines, rises.len());
    page.paragraph(&format!(
        "The rises within a site's interval never add up to more than it costs, so no cover costs \
         less than the last distance. That is the length of the shortest path: {}.",
        subject.total(rises.iter().map(|rise| rise.1).sum()),
    ));
}
