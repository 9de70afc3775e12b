//! The claims that answer the other questions.

use serde::{Deserialize, Serialize};

use super::{Claim, Proof, Witness};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Backup {
    /// Every row needs one site more than this.
    pub(crate) spares: u32,
    /// Ascending pairs `[row, need]`: rows of the proof that too few sites reach, and that need less.
    pub(crate) short: Vec<[u32; 2]>,
    /// A cover, or a row that too few sites reach.
    pub(crate) claim: Claim,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Budget {
    pub(crate) budget: f64,
    pub(crate) sites: Vec<u32>,
    pub(crate) cost: f64,
    pub(crate) covered: f64,
    /// A lower bound than the steps give, which the solver concluded without proof.
    pub(crate) unproved_bound: Option<f64>,
    /// As that of a [`Proof`].
    pub(crate) unit: Option<f64>,
    /// Places at which a price may change, in order: a segment or a row, and a share of it.
    pub(crate) places: Vec<(u32, f64)>,
    pub(crate) steps: Vec<BudgetStep>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct ShareClaim {
    pub(crate) share: f64,
    /// The sites and their cost, unless all sites together cover too little.
    pub(crate) plan: Option<(Vec<u32>, f64)>,
    /// A higher bound than `below` gives, which the solver concluded without proof.
    pub(crate) unproved_bound: Option<f64>,
    /// A budget that covers too little.
    pub(crate) below: Option<Budget>,
}

/// The steps list a tree in preorder. Each node has a bound on what its plans cover.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum BudgetStep {
    /// From each of the places `from` to the next, each wind has a price between 0 and 1 for every
    /// unit of weight. A unit of cost is worth `rate`. That gives a bound. The plans with a site of
    /// `zero`, or without one of `one`, are set aside under the bound that it gives for them.
    Price { from: Vec<u32>, prices: Vec<f64>, rate: f64, zero: Vec<u32>, one: Vec<u32> },
    /// Two subtrees follow: with the site, and without it.
    Branch { site: u32 },
    /// The node's plans are set aside under its bound.
    Close,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Radius {
    pub(crate) budget: f64,
    pub(crate) radius: f64,
    pub(crate) sites: Vec<u32>,
    pub(crate) cost: f64,
    /// A higher bound than `below` gives, which the solver concluded without proof.
    pub(crate) unproved_bound: Option<f64>,
    pub(crate) below: Option<Below>,
}

/// A radius at which no cover is within the budget.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Below {
    Unreached { radius: f64, row: Witness },
    Dearer { radius: f64, proof: Proof },
}

impl Below {
    pub(crate) fn radius(&self) -> f64 {
        let (Self::Unreached { radius, .. } | Self::Dearer { radius, .. }) = self;
        *radius
    }
}
