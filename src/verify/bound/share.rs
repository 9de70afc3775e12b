//! `share`: if the parts of each site's cost add up to no more than that cost, then the least that
//! a cover can cost in each part adds up to a bound.

use std::collections::HashMap;

use super::Target;
use super::node::{Node, SiteState};
use crate::certificate::Share;
use crate::verify::rejection::{Checked, ensure};

/// Returns the target of each part.
pub(super) fn check(node: &Node, unit: f64, parts: &[Share]) -> Checked<Vec<Target>> {
    ensure!(!node.is_repriced(), "it stands within another share");
    ensure!(unit > 0.0 && unit.is_finite(), "the unit is {unit:?}; it must be greater than zero");
    // The argument holds for any unit, so for the rounded one too.
    let unit = node.target.scale.down(unit);
    let scaled = |units: u64| {
        ensure!(units <= Target::LARGEST_WHOLE as u64, "{units} units are too many");
        unit.checked_mul(units.into()).ok_or_else(|| format!("{units} units are too many"))
    };
    let mut left = HashMap::new();
    let mut sum = node.spent;
    for (index, Share { sites, costs, bound }) in parts.iter().enumerate() {
        let count = sites.len();
        let is_ordered = sites.is_sorted_by(|a, b| a < b);
        ensure!(costs.len() == count, "part {index} has {} costs for {count} sites", costs.len());
        ensure!(is_ordered, "the sites of part {index} are not in ascending order");
        for (&site, &cost) in sites.iter().zip(costs) {
            let name = || node.subject.name(site);
            ensure!(node.checked_state(site)? != SiteState::In, "{} is in", name());
            let left = left.entry(site).or_insert_with(|| node.scaled_cost(site));
            *left -= scaled(cost)?;
            ensure!(*left >= 0, "the shares of {} add up to more than its cost", name());
        }
        sum = sum.saturating_add(scaled(*bound)?);
    }
    node.target.require("the sum of the parts' bounds and the sites in", sum)?;
    parts.iter().map(|part| Target::new(part.bound as f64, true)).collect()
}
