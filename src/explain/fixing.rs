//! Fixing worked through: by the reduced costs of one linear program, and then by one for each site.

use super::fractions::{Fractions, SAME, exceeds};
use super::page::{Page, list, number};
use super::subject::Subject;
use super::{matrix, solver};
use crate::model::sum;

/// A dual solution: a price for each row.
struct Prices<'a> {
    subject: &'a Subject<'a>,
    of_rows: Vec<f64>,
}

impl Prices<'_> {
    fn total(&self) -> f64 {
        sum(self.of_rows.iter().copied())
    }

    /// The prices of a site's rows together.
    fn load(&self, site: usize) -> f64 {
        let rows =
            (0..self.of_rows.len()).filter(|&row| self.subject.sites_of(row).any(|s| s == site));
        sum(rows.map(|row| self.of_rows[row]))
    }

    fn reduced_cost(&self, site: usize) -> f64 {
        let (cost, load) = (self.subject.matrix.costs[site], self.load(site));
        if exceeds(cost, load) { cost - load } else { 0.0 }
    }

    /// No cover that holds the site costs less.
    fn bound_with(&self, site: usize) -> f64 {
        self.total() + self.reduced_cost(site)
    }

    fn in_words(&self) -> String {
        let priced = self.of_rows.iter().enumerate().filter(|&(_, &u)| u > SAME * self.total());
        let words =
            priced.map(|(row, &u)| format!("{}\u{a0}=\u{a0}{}", self.subject.row(row), number(u)));
        let words: Vec<String> = words.collect();
        let rest = if words.len() < self.of_rows.len() { ", and 0 for any other row" } else { "" };
        format!("{}{rest}", words.join(", "))
    }
}

/// The fixings of a matrix that is small enough to print.
pub(super) struct Fixings<'a> {
    /// What the cover found costs.
    known: f64,
    first: Prices<'a>,
    by_reduced_cost: Vec<usize>,
    /// The other sites that can be fixed, each with the prices that do it.
    strongly: Vec<(usize, Prices<'a>)>,
}

impl<'a> Fixings<'a> {
    /// `None` if it is too large, or if no site can be fixed.
    pub(super) fn new(subject: &'a Subject<'a>, fractions: &Fractions) -> Option<Self> {
        let known = subject.further_cost().filter(|_| matrix::is_printed(subject))?;
        let first = Prices { subject, of_rows: fractions.prices.clone() };
        let (by_reduced_cost, others): (Vec<usize>, Vec<usize>) = (0..subject.matrix.costs.len())
            .partition(|&site| exceeds(first.bound_with(site), known));
        let strongly = others.into_iter().filter_map(|site| {
            let (_, of_rows) = solver::relaxation(&subject.matrix, known, Some(site))?;
            let own = Prices { subject, of_rows };
            exceeds(own.bound_with(site), known).then_some((site, own))
        });
        let strongly: Vec<_> = strongly.collect();
        (by_reduced_cost.len() + strongly.len() > 0).then_some(Self {
            known,
            first,
            by_reduced_cost,
            strongly,
        })
    }

    pub(super) fn tell(&self, page: &mut Page) {
        let subject = self.first.subject;
        let beyond = if subject.required_cost > 0.0 { " beyond what is required" } else { "" };
        page.paragraph(&format!(
            "Say that a cover of cost {known}{beyond} is known, as the one below is. If every cover \
             that holds some site costs more than {known}, that site is in no cheapest cover. It can \
             be fixed at 0, and its column leaves the matrix.",
            known = number(self.known),
        ));
        self.tell_reduced_costs(page);
        self.tell_strong_fixing(page);
        let is_fixed = |site: &usize| {
            self.by_reduced_cost.contains(site) || self.strongly.iter().any(|own| own.0 == *site)
        };
        let left = (0..subject.matrix.costs.len()).filter(|site| !is_fixed(site));
        page.paragraph(&format!("Left for the search: {}.", subject.sites(left)));
    }

    fn tell_reduced_costs(&self, page: &mut Page) {
        let Self { first, .. } = self;
        let subject = first.subject;
        page.paragraph(&format!(
            "Put a price on each row, so that no site's rows together are worth more than the site \
             costs. What is left of its cost is its reduced cost. A cover pays for every row at least \
             once, and for the reduced cost of each of its sites on top. The prices with the greatest \
             total come with the linear program, as its dual solution: {}. They add up to {}, and \
             that plus a site's reduced cost is a bound for the covers that hold it:",
            first.in_words(),
            number(first.total()),
        ));
        let costs = &subject.matrix.costs;
        let lines = costs.iter().enumerate().map(|(site, &cost)| {
            let figures =
                [cost, first.load(site), first.reduced_cost(site), first.bound_with(site)];
            let verdict = if self.by_reduced_cost.contains(&site) { "fixed" } else { "" };
            [&[subject.site(site)], &figures.map(number)[..], &[verdict.to_owned()]].concat()
        });
        page.listing(&["Site", "Cost", "Its rows", "Reduced cost", "Bound"], lines, costs.len());
        page.paragraph(&format!(
            "That is reduced-cost fixing. The sites whose bound is above {}: {}.",
            number(self.known),
            subject.sites(self.by_reduced_cost.iter().copied())
        ));
    }

    fn tell_strong_fixing(&self, page: &mut Page) {
        let subject = self.first.subject;
        let idea = "Those prices were chosen with no site in mind. Strong fixing solves one more linear \
                    program for each site that is left, for the prices that make that site's bound \
                    greatest.";
        let Some(((site, own), others)) = self.strongly.split_first() else {
            page.paragraph(&format!("{idea} Here that fixes no further site."));
            return;
        };
        let bound = |(site, own): &(usize, Prices)| {
            format!("{} (bound {})", subject.site(*site), number(own.bound_with(*site)))
        };
        let others = match others {
            [] => "No other site can be fixed in this way.".to_owned(),
            _ => format!("Prices of their own also fix {}.", list(others.iter().map(bound))),
        };
        page.paragraph(&format!(
            "{idea} For {name} they are {}. They add up to {total}. The rows of {name} are now worth \
             {} of its cost of {}, which leaves a reduced cost of {reduced}. So its bound rises from {} \
             to {total} + {reduced} = {}. That is above {}, and {name} is fixed. {others}",
            own.in_words(),
            number(own.load(*site)),
            number(subject.matrix.costs[*site]),
            number(self.first.bound_with(*site)),
            number(own.bound_with(*site)),
            number(self.known),
            name = subject.site(*site),
            total = number(own.total()),
            reduced = number(own.reduced_cost(*site)),
        ));
    }
}
