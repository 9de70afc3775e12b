//! The cover: distinct sites, the required ones among them, at the stated cost, reaching everything.

use super::coverage;
use super::fixed::Scale;
use super::rejection::{Checked, ensure};
use super::rows::{Source, Subject};
use crate::model::{Lists, OPTIMALITY_GAP};

/// The cost of a cover, summed in integers.
pub(super) struct Cost {
    scale: Scale,
    /// The scaled cost lies between these.
    range: [i128; 2],
}

impl Cost {
    fn sum(costs: impl Iterator<Item = f64> + Clone) -> Self {
        let costs = costs.filter(|&cost| cost > 0.0);
        let scale = Scale::for_size(costs.clone().sum());
        let least: i128 = costs.clone().map(|cost| scale.down(cost)).sum();
        Self { scale, range: [least, least + costs.count() as i128] }
    }

    pub(super) fn rounded(&self) -> f64 {
        self.scale.restore(self.range[0])
    }

    /// Whether `cost − bound ≤ 1e-9 × cost`, with every rounding against it.
    pub(super) fn is_met_by(&self, bound: f64) -> bool {
        let parts = OPTIMALITY_GAP.recip().round() as i128;
        (self.range[1] - self.scale.down(bound)) * parts <= self.range[0]
    }

    /// Refuses a bound that this very cover refutes.
    pub(super) fn admits(&self, unproved: f64) -> Checked {
        let cost = self.rounded();
        ensure!(
            unproved <= cost * (1.0 + OPTIMALITY_GAP),
            "the unproved bound {unproved:?} is above the cover's own cost {cost:?}"
        );
        Ok(())
    }
}

pub(super) fn check(
    subject: &Subject,
    sites: &[u32],
    stated: f64,
    allow_gaps: bool,
) -> Checked<Cost> {
    let instance = subject.instance;
    let chosen = subject.set_of(sites)?;
    if let Some(site) = (0..chosen.len()).find(|&site| instance.is_required(site) && !chosen[site])
    {
        return Err(format!("the required {} is not chosen", subject.name(site as u32)));
    }
    let cost = Cost::sum(sites.iter().map(|&site| instance.cost(site as usize)));
    let actual = cost.rounded();
    ensure!(
        (stated - actual).abs() <= OPTIMALITY_GAP * actual,
        "the sites cost {actual:?}, not the stated {stated:?}"
    );
    match &subject.source {
        Source::Matrix(rows) => check_rows(rows, &chosen, allow_gaps),
        Source::Routes(space) => coverage::check(space, &chosen, allow_gaps),
    }?;
    Ok(cost)
}

fn check_rows(rows: &Lists, chosen: &[bool], allow_gaps: bool) -> Checked {
    for (index, row) in rows.iter().enumerate() {
        let excused = allow_gaps && row.is_empty();
        ensure!(
            excused || row.iter().any(|&site| chosen[site as usize]),
            "no chosen site reaches row {index} of the matrix (counted from 0)"
        );
    }
    Ok(())
}
