//! What the solvers of the easy cases return.

use crate::model::Site;

/// A cheapest cover.
#[derive(Clone, Debug, PartialEq)]
pub struct Cover {
    sites: Vec<usize>,
    cost: f64,
}

impl Cover {
    /// The chosen sites, ascending, with any required ones among them.
    pub fn sites(&self) -> &[usize] {
        &self.sites
    }

    /// Their total cost.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    pub(super) fn new(sites: impl IntoIterator<Item = u32>, cost: impl Fn(usize) -> f64) -> Self {
        let mut sites: Vec<usize> = sites.into_iter().map(|site| site as usize).collect();
        sites.sort_unstable();
        sites.dedup();
        Self { cost: sites.iter().fold(0.0, |sum, &site| sum + cost(site)), sites }
    }

    /// The `chosen` sites together with the required ones.
    pub(super) fn with_required(chosen: Vec<u32>, sites: &[Site]) -> Self {
        let required = (0..sites.len() as u32).filter(|&site| sites[site as usize].is_required());
        Self::new(chosen.into_iter().chain(required), |site| sites[site].cost())
    }
}

/// The costs to minimise: a required site is paid for whatever else is chosen, so using it is free.
pub(super) fn proof_costs(sites: &[Site]) -> Vec<f64> {
    sites.iter().map(|site| if site.is_required() { 0.0 } else { site.cost() }).collect()
}
