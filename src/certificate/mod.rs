//! Proof data, and nothing that makes or checks a proof.

mod case;
mod proof;

pub(crate) use case::CaseWitness;
pub(crate) use proof::{Dual, Part, Proof, Step, Witness};

use serde::{Deserialize, Serialize};

/// A claim about an instance, with all that a checker needs to confirm it.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub(crate) case: CaseWitness,
    pub(crate) claim: Claim,
}

impl Certificate {
    /// The oldest version of the file that can hold it.
    pub(crate) fn version(&self) -> u64 {
        match &self.claim {
            Claim::Cover { proof, .. } => {
                let has_cut = proof.steps.iter().any(|step| matches!(step, Step::Cut { .. }));
                1 + u64::from(has_cut || !proof.borderline.is_empty())
            }
            Claim::Infeasible(_) => 1,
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
}
