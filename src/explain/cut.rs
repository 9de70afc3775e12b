//! The zero-half cut of an odd cycle: add its rows, halve, and round up.

use std::collections::BTreeMap;

use super::fractions::{Fractions, exceeds};
use super::page::{Page, number};
use super::subject::Subject;
use crate::structure::Submatrix;

/// A cut of more sites than this is too long to read. Its cycle has no more rows than sites.
const MOST_TERMS: usize = 12;

/// Columns before each sum, for its label.
const LABEL_WIDTH: usize = 12;

pub(super) struct OddCycleCut<'a> {
    pub(super) cycle: &'a Submatrix,
    /// For each site in the cycle's rows, how many of them hold it.
    counts: BTreeMap<usize, usize>,
}

impl<'a> OddCycleCut<'a> {
    pub(super) fn new(subject: &Subject, cycle: &'a Submatrix) -> Self {
        let mut counts = BTreeMap::new();
        for site in cycle.rows.iter().flat_map(|&row| subject.sites_of(row)) {
            *counts.entry(site).or_default() += 1;
        }
        Self { cycle, counts }
    }

    /// Each site with its coefficient.
    pub(super) fn terms(&self) -> impl Iterator<Item = (usize, usize)> {
        self.counts.iter().map(|(&site, count)| (site, count.div_ceil(2)))
    }

    /// The right-hand side.
    pub(super) fn at_least(&self) -> usize {
        self.cycle.rows.len().div_ceil(2)
    }

    /// Whether it can be read, and shuts out fractions that cost less than the cover.
    pub(super) fn is_worth_telling(&self, subject: &Subject, fractions: &Fractions) -> bool {
        self.counts.len() <= MOST_TERMS
            && fractions.leaves_a_gap(subject)
            && exceeds(self.at_least() as f64, self.left_side(fractions))
    }

    fn left_side(&self, fractions: &Fractions) -> f64 {
        self.terms().map(|(site, times)| times as f64 * fractions.shares[site]).sum()
    }

    pub(super) fn tell(&self, page: &mut Page, subject: &Subject, fractions: &Fractions) {
        let order = self.cycle.rows.len();
        let half = number(order as f64 / 2.0);
        page.paragraph(&format!(
            "A cut is a further condition that every cover meets, made to shut out fractions. An \
             odd cycle gives one. Write x(j) for how much of site j is taken, which in a cover is 0 \
             or 1. Add the cycle's {order} rows, halve, and round up:"
        ));
        self.derive(page, subject);
        let has_halves = self.counts.values().any(|count| count % 2 == 1);
        let left = if has_halves { "Rounding up on the left cannot lower the sum. " } else { "" };
        page.paragraph(&format!(
            "{left}In a cover the left side of the last line is a whole number, and as it is at \
             least {half} it is at least {}. The fractions above give only {}, so the cut \
             shuts them out. It is called a zero-half cut, because it takes each row of the matrix \
             zero times or half a time.",
            self.at_least(),
            number(self.left_side(fractions)),
        ));
        page.paragraph(&self.effect(subject, fractions));
    }

    fn derive(&self, page: &mut Page, subject: &Subject) {
        let mut line = |label: &str, terms: Vec<(usize, f64)>, right: f64| {
            let text = format!("{}\u{a0}≥\u{a0}{}", sum(subject, &terms), number(right));
            page.labelled(label, LABEL_WIDTH, &text);
        };
        let mut rows = self.cycle.rows.clone();
        rows.sort_unstable();
        let order = rows.len() as f64;
        for &row in &rows {
            line(&subject.row(row), subject.sites_of(row).map(|site| (site, 1.0)).collect(), 1.0);
        }
        let scaled =
            |by: f64| self.counts.iter().map(|(&site, &n)| (site, n as f64 * by)).collect();
        line("added", scaled(1.0), order);
        line("halved", scaled(0.5), order / 2.0);
        let rounded = self.terms().map(|(site, coefficient)| (site, coefficient as f64));
        line("rounded up", rounded.collect(), self.at_least() as f64);
        page.gap();
    }

    /// What the cut does for the bound, as far as the cut alone shows it.
    fn effect(&self, subject: &Subject, fractions: &Fractions) -> String {
        let rates = self.terms().map(|(site, times)| subject.matrix.costs[site] / times as f64);
        let rate = rates.fold(f64::INFINITY, f64::min);
        let bound = rate * self.at_least() as f64;
        if !exceeds(bound, fractions.value) {
            return "With the cut as one more row, the linear program must find other fractions, \
                    and the bound can only rise or stay."
                .to_owned();
        }
        format!(
            "Each 1 on the left costs at least {}, so with this cut even fractions cost at least {}. \
             The cut has raised the bound.",
            number(rate),
            subject.total(bound)
        )
    }
}

/// A line breaks only before a plus sign, or within a site's name.
fn sum(subject: &Subject, terms: &[(usize, f64)]) -> String {
    let term = |&(site, coefficient): &(usize, f64)| match coefficient {
        1.0 => format!("x({})", subject.site(site)),
        _ => format!("{}\u{a0}x({})", number(coefficient), subject.site(site)),
    };
    terms.iter().map(term).collect::<Vec<_>>().join(" +\u{a0}")
}
