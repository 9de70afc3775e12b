//! Proof data, and nothing that makes or checks a proof.

mod case;
mod dual;
mod packing;
mod proof;
mod questions;

pub(crate) use case::CaseWitness;
pub(crate) use dual::{Dual, StoredDual};
pub(crate) use proof::{PLAIN_BYTES, Part, Proof, Share, Step, Witness};

pub(crate) use questions::{Backup, Below, Budget, BudgetStep, Radius, ShareClaim};

use serde::{Deserialize, Serialize};

use crate::model::{Fingerprint, Question};

/// A claim about an instance, with all that a checker needs to confirm it.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub(crate) case: CaseWitness,
    pub(crate) claim: Claim,
    /// The terrain and the zones for which it was made, if there were any.
    pub(crate) obstacles: Option<Fingerprint>,
}

impl Certificate {
    /// The question that it answers.
    pub fn question(&self) -> Question {
        match self.claim {
            Claim::Infeasible(_) | Claim::Cover { .. } => Question::Cheapest,
            Claim::Backup(ref backup) => Question::Backup(backup.spares as usize),
            Claim::Budget(ref claim) => Question::Budget(claim.budget),
            Claim::LeastRadius(ref claim) => Question::LeastRadius(claim.budget),
            Claim::Share(ref claim) => Question::Share(claim.share),
            Claim::Unaffordable { budget, least_radius: false } => Question::Budget(budget),
            Claim::Unaffordable { budget, least_radius: true } => Question::LeastRadius(budget),
        }
    }

    /// The oldest version of the file that can hold it.
    pub(crate) fn version(&self) -> u64 {
        self.claim.version().max(if self.obstacles.is_some() { 6 } else { 1 })
    }
}

impl Claim {
    fn version(&self) -> u64 {
        match self {
            Self::Infeasible(row) => row.version(),
            Self::Cover { proof, .. } => proof.version(),
            Self::Backup(backup) => backup.claim.version().max(3),
            Self::LeastRadius(claim) => match &claim.below {
                Some(Below::Dearer { proof, .. }) => proof.version().max(3),
                Some(Below::Unreached { row, .. }) => row.version().max(3),
                None => 3,
            },
            Self::Budget(_) | Self::Unaffordable { .. } => 3,
            Self::Share(_) => 7,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) enum Claim {
    /// No site reaches this point, or this row has no one.
    Infeasible(Witness),
    Cover {
        /// The chosen sites, as ascending indices into the instance.
        sites: Vec<u32>,
        /// Their cost, rounded.
        cost: f64,
        /// If set, only the points that some site reaches need covering.
        allow_gaps: bool,
        /// A higher bound than the proof gives, which the solver concluded without proof.
        unproved_bound: Option<f64>,
        proof: Proof,
    },
    Backup(Box<Backup>),
    Budget(Box<Budget>),
    LeastRadius(Box<Radius>),
    Share(Box<ShareClaim>),
    /// The required sites cost more than the budget. For a least radius, so does every site.
    Unaffordable {
        budget: f64,
        least_radius: bool,
    },
}
