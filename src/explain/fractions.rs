//! The cheapest fractions of sites, the bound that they give, and how it rounds up.

use super::findings::Findings;
use super::page::{Page, fraction, number};
use super::solver;
use super::subject::Subject;
use crate::model::sum;

/// Costs that differ by a smaller share than this print alike.
pub(super) const SAME: f64 = 1e-7;

/// The linear program of a matrix that was not shown to be balanced. Required sites are free.
pub(super) struct Fractions {
    pub(super) value: f64,
    /// How much of each site is taken.
    pub(super) shares: Vec<f64>,
    /// The dual solution: a price for each row.
    pub(super) prices: Vec<f64>,
    unit: Option<f64>,
}

/// Whether one cost is plainly above another.
pub(super) fn exceeds(cost: f64, other: f64) -> bool {
    cost - other > SAME * cost
}

impl Fractions {
    pub(super) fn new(subject: &Subject, findings: &Findings) -> Option<Self> {
        let cost = subject.further_cost().filter(|_| !findings.is_balanced())?;
        let (shares, prices) = solver::relaxation(&subject.matrix, cost, None)?;
        let value = sum(shares.iter().zip(&subject.matrix.costs).map(|(x, cost)| x * cost));
        Some(Self {
            value: value.min(cost),
            shares,
            prices,
            unit: solver::cost_unit(&subject.matrix),
        })
    }

    /// Whether the cover found costs more.
    pub(super) fn leaves_a_gap(&self, subject: &Subject) -> bool {
        subject.further_cost().is_some_and(|cost| exceeds(cost, self.value))
    }

    pub(super) fn tell(&self, page: &mut Page, subject: &Subject) {
        page.paragraph(&format!(
            "Let sites be taken in fractions, which must add up to at least 1 in each row. That is \
             a linear program, and its least cost is {}. It takes these sites:",
            subject.total(self.value)
        ));
        let taken = || self.shares.iter().enumerate().filter(|&(_, &share)| share > 0.0);
        let lines = taken().map(|(site, &share)| {
            let cost = subject.matrix.costs[site];
            vec![subject.site(site), fraction(share), number(cost), number(share * cost)]
        });
        page.listing(&["Site", "Fraction", "Cost", "Paid"], lines, taken().count());
        let mut text = "A cover is such a choice too, so none costs less.".to_owned();
        let mut bound = self.value;
        if let Some(unit) = self.unit {
            let whole = (self.value * (1.0 - SAME) / unit).ceil() * unit;
            if exceeds(whole, self.value) {
                let which = if subject.required_cost > 0.0 { " that is not required" } else { "" };
                text += &format!(
                    " Every site{which} costs a multiple of {}, and so do any of them together, so \
                     the bound rounds up to {}.",
                    number(unit),
                    subject.total(whole)
                );
                bound = whole;
            }
        }
        let cost = subject.further_cost().unwrap_or(bound);
        text += &match exceeds(cost, bound) {
            true => format!(" The cover below costs {}, which is more.", subject.total(cost)),
            false => " The cover below meets that bound.".to_owned(),
        };
        page.paragraph(&text);
    }
}
