//! The matrix and the proof in the formats of [VeriPB](https://crates.io/crates/veripb), so that an
//! outside checker can confirm the optimum.
//!
//! VeriPB knows nothing of geometry. It confirms the optimum of the matrix, and
//! [`verify`](super::verify) that the matrix belongs to the routes.

mod formula;
mod outline;
mod proof;

use std::io::{self, BufWriter, Write};

use super::bound::{Costs, Target};
use super::rows::Subject;
use super::{Check, Rejection, StepStream};
use crate::certificate::{Certificate, Claim, Proof, Step};
use crate::error::{Error, Result};
use crate::model::Instance;
use formula::Formula;

/// An OPB formula and a proof of its optimum, in VeriPB's proof format 3.0.
///
/// The variable `x1` is the first site. The formula has every row of a plain matrix; for routes it
/// has the undominated rows and the rows that the proof names. With areas or a buffer it has only the latter.
///
/// ```
/// use routecover::verify::veripb::Export;
/// use routecover::{Instance, SetCover, Settings};
///
/// let instance = Instance::from(SetCover::new([[0, 1], [1, 2], [0, 2]], [2.0, 3.0, 5.0])?);
/// let report = routecover::solve(&instance, &Settings::default())?;
/// let export = Export::new(&instance, report.certificate())?;
/// let mut opb = Vec::new();
/// let mut proof = Vec::new();
/// export.write_formula(&mut opb)?;
/// export.write_proof(&mut proof)?;
/// assert!(String::from_utf8(opb)?.contains("min: 2 x1 3 x2 5 x3 ;"));
/// assert!(String::from_utf8(proof)?.contains("conclusion BOUNDS 5 5;"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Export<'a> {
    formula: Formula,
    cover: &'a [u32],
    proof: &'a Proof,
    /// For each step, the first step after the subtree that it is in.
    subtree_ends: Vec<usize>,
}

impl<'a> Export<'a> {
    /// Checks the certificate, and prepares it for writing.
    ///
    /// It must prove a cover optimal, on costs that are whole multiples of one unit: integer, decimal
    /// or equal costs. The recursion of the fork-free case has no counterpart in VeriPB; solve such an
    /// instance with [`use_structure(false)`](crate::Settings::use_structure) and
    /// [`Engine::Search`](crate::Engine::Search) instead.
    pub fn new(instance: &Instance, certificate: &'a Certificate) -> Result<Self> {
        let subject = Subject::new(instance).map_err(refusal)?;
        let is_plain = |step: &Step| match step {
            Step::Outdone { .. } | Step::Settle => false,
            Step::Cut { capped, .. } => capped.is_empty(),
            _ => true,
        };
        let is_taken = match &certificate.claim {
            Claim::Cover { proof, .. } => proof.steps.iter().all(is_plain),
            claim => matches!(claim, Claim::Infeasible(_)),
        };
        if !is_taken {
            return Err(refusal("it takes only the proof of a cheapest cover, with no backup"));
        }
        super::check(&subject, certificate, &mut StepStream::default()).map_err(refusal)?;
        let Claim::Cover { sites, allow_gaps, proof, .. } = &certificate.claim else {
            return Err(refusal("an infeasible instance has no optimum to confirm"));
        };
        let subtree_ends = outline::subtree_ends(&proof.steps).map_err(refusal)?;
        let unit = proof.unit.ok_or_else(|| refusal("it needs integer, decimal or equal costs"))?;
        let costs = Costs::new(instance, Some(unit)).map_err(refusal)?.values;
        let cost: f64 = sites.iter().map(|&site| costs[site as usize]).sum();
        if cost >= Target::LARGEST_WHOLE {
            return Err(refusal(format_args!("the cover costs 2^53 units of {unit:?} or more")));
        }
        if proof.bound.ceil() < cost {
            return Err(refusal(format_args!(
                "the certificate proves a bound of {} units and the cover costs {cost}; \
                 solve to the end with the search engine",
                proof.bound
            )));
        }
        let formula = subject.if_decided(|subject| {
            Formula::new(subject, proof, *allow_gaps, costs, unit)
                .map_err(Rejection::of(Check::Bound))
        });
        let formula = formula.map_err(refusal)?;
        Ok(Self { formula, cover: sites, proof, subtree_ends })
    }

    /// The cost that a coefficient of 1 in the objective stands for.
    pub fn unit(&self) -> f64 {
        self.formula.unit
    }

    /// Writes the formula, in OPB format.
    pub fn write_formula(&self, writer: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(writer);
        self.formula.write(&mut out)?;
        out.flush()
    }

    /// Writes the proof.
    pub fn write_proof(&self, writer: impl Write) -> io::Result<()> {
        let mut out = BufWriter::new(writer);
        proof::write(self, &mut out)?;
        out.flush()
    }
}

fn refusal(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("cannot export for VeriPB: {cause}"))
}
