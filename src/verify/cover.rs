//! The cover: distinct sites, the required ones among them, at the stated cost, reaching everything.

use super::fixed::Scale;
use super::rejection::{Checked, ensure};
use super::rows::{Needs, Source, Subject};
use super::{coverage, depth};
use crate::model::{BUDGET_TOLERANCE, Lists, OPTIMALITY_GAP};

/// The cost of a cover, summed in integers.
pub(super) struct Cost {
    scale: Scale,
    /// The scaled cost lies between these.
    range: [i128; 2],
}

impl Cost {
    pub(super) fn sum(costs: impl Iterator<Item = f64> + Clone) -> Self {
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

    /// Refuses a cost above a budget, by more than twice what a solver allows.
    pub(super) fn fits(&self, budget: f64) -> Checked {
        let cost = self.rounded();
        ensure!(
            cost <= budget * (1.0 + 2.0 * BUDGET_TOLERANCE),
            "the sites cost {cost:?}, over the budget of {budget:?}"
        );
        Ok(())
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

pub(super) fn check(subject: &Subject, sites: &[u32], stated: f64, needs: Needs) -> Checked<Cost> {
    let (chosen, cost) = choice(subject, sites, stated)?;
    match &subject.source {
        Source::Matrix(rows) => check_rows(rows, &chosen, needs),
        Source::Routes(space) if needs.most == 1 => {
            coverage::check(space, &chosen, needs.allow_gaps)
        }
        Source::Routes(space) => depth::check(space, &chosen, needs),
    }?;
    if let Source::Routes(space) = &subject.source {
        space.check_ground(&chosen, needs)?;
    }
    Ok(cost)
}

/// For each site whether it is chosen, and the cost, whatever the sites reach.
pub(super) fn choice(subject: &Subject, sites: &[u32], stated: f64) -> Checked<(Vec<bool>, Cost)> {
    let instance = subject.instance;
    let chosen = subject.set_of(sites)?;
    if let Some(site) = (0..chosen.len()).find(|&site| instance.is_required(site) && !chosen[site])
    {
        return Err(format!("the required {} is not chosen", subject.name(site as u32)));
    }
    if let Source::Routes(space) = &subject.source {
        sites.iter().try_for_each(|&site| space.check_outside_zones(site))?;
    }
    let cost = Cost::sum(sites.iter().map(|&site| instance.cost(site as usize)));
    let actual = cost.rounded();
    ensure!(
        (stated - actual).abs() <= OPTIMALITY_GAP * actual,
        "the sites cost {actual:?}, not the stated {stated:?}"
    );
    Ok((chosen, cost))
}

fn check_rows(rows: &Lists, chosen: &[bool], Needs { most, allow_gaps, .. }: Needs) -> Checked {
    for (index, row) in rows.iter().enumerate() {
        let need = if allow_gaps { row.len().min(most as usize) } else { most as usize };
        let count = row.iter().filter(|&&site| chosen[site as usize]).take(need).count();
        let lack = if count == 0 { "no chosen site reaches" } else { "too few chosen sites reach" };
        ensure!(count == need, "{lack} row {index} of the matrix (counted from 0)");
    }
    Ok(())
}
