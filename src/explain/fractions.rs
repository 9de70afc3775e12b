//! The bound that fractions of sites give, and how it rounds up.

use super::findings::Findings;
use super::page::{Page, number};
use super::solver;
use super::subject::Subject;

/// The share of the costs' unit below which the linear program's value is not to be trusted.
const UNIT_DOUBT: f64 = 1e-3;

/// Costs that differ by a smaller share than this print alike.
const SAME: f64 = 1e-7;

/// The linear program of a matrix that was not shown to be balanced. Required sites are free.
pub(super) struct Fractions {
    pub(super) value: f64,
    unit: Option<f64>,
}

impl Fractions {
    pub(super) fn new(subject: &Subject, findings: &Findings) -> Option<Self> {
        let cost = subject.further_cost().filter(|_| !findings.is_balanced())?;
        let value = solver::relaxation(&subject.matrix, cost)?.min(cost);
        Some(Self { value, unit: solver::cost_unit(&subject.matrix) })
    }

    /// Whether a cost is plainly above the value.
    pub(super) fn is_below(&self, cost: f64) -> bool {
        cost - self.value > (SAME * cost).max(UNIT_DOUBT * self.unit.unwrap_or(0.0))
    }

    /// Without the digits that are in doubt.
    pub(super) fn shown(&self) -> f64 {
        let Some(unit) = self.unit else { return self.value };
        let grain = UNIT_DOUBT * 10f64.powf(unit.log10().floor());
        if grain > 0.0 { (self.value / grain).round() * grain } else { self.value }
    }

    pub(super) fn tell(&self, page: &mut Page, subject: &Subject) {
        let mut text = format!(
            "Let sites be taken in fractions, which must add up to at least 1 in each row. That is \
             a linear program, and its least cost is {}. No cover costs less.",
            subject.total(self.shown())
        );
        let mut bound = self.value;
        if let Some(unit) = self.unit {
            let whole = (self.value / unit - UNIT_DOUBT).ceil() * unit;
            if self.is_below(whole) {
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
        text += &match (Self { value: bound, ..*self }).is_below(cost) {
            true => format!(" The cover below costs {}, which is more.", subject.total(cost)),
            false => " The cover below meets that bound.".to_owned(),
        };
        page.paragraph(&text);
    }
}
