//! The checker: confirms a [`Certificate`] from the instance alone.
//!
//! It shares no code with the solver, and finds out for itself which sites reach which points.
//! `docs/certificates.md` defines the file and every rule.

mod bound;
mod case;
mod cover;
mod coverage;
mod file;
mod fixed;
mod rejection;
mod rows;
mod space;
mod subtrees;
mod verdict;
pub mod veripb;

pub use rejection::{Check, Rejection};
pub use verdict::Verdict;

use crate::certificate::{Certificate, Claim, Witness};
use crate::model::Instance;
use rejection::{Checked, ensure};
use rows::Subject;
use space::Rim;
use verdict::{Finding, Geometry};

/// Checks the cover, the case and the bound that a certificate claims, in that order.
///
/// Returns what was proved, or the first thing that fails. A certificate whose bound falls short of
/// its cover's cost is accepted with the status [`Feasible`](crate::Status::Feasible).
///
/// ```
/// use routecover::verify::{Check, verify};
/// use routecover::{Instance, SetCover, Settings, Status};
///
/// let rows = [[0, 1], [1, 2], [0, 2]];
/// let instance = Instance::from(SetCover::new(rows, [1.0, 1.0, 5.0])?);
/// let report = routecover::solve(&instance, &Settings::default())?;
/// let verdict = verify(&instance, report.certificate())?;
/// assert_eq!((verdict.status(), verdict.cost()), (Status::Optimal, Some(2.0)));
///
/// let changed = Instance::from(SetCover::new(rows, [1.0, 1.0, 0.5])?);
/// assert_eq!(verify(&changed, report.certificate()).unwrap_err().check(), Check::Bound);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(instance: &Instance, certificate: &Certificate) -> Result<Verdict, Rejection> {
    check(&Subject::new(instance)?, certificate)
}

fn check(subject: &Subject, certificate: &Certificate) -> Result<Verdict, Rejection> {
    let finding = match &certificate.claim {
        Claim::Infeasible(witness) => {
            check_unreached(subject, *witness).map_err(Rejection::of(Check::Infeasibility))?;
            case::check(subject, &certificate.case, false)?;
            Finding::Infeasible(format!("no site reaches {}", subject.describe(*witness)))
        }
        &Claim::Cover { ref sites, cost, allow_gaps, unproved_bound, ref proof } => {
            let cost = cover::check(subject, sites, cost, allow_gaps)
                .map_err(Rejection::of(Check::Cover))?;
            case::check(subject, &certificate.case, allow_gaps)?;
            let bound = bound::check(subject, proof, allow_gaps)?;
            if let Some(unproved) = unproved_bound {
                cost.admits(unproved).map_err(Rejection::of(Check::Bound))?;
            }
            Finding::Cover {
                sites: sites.len(),
                cost: cost.rounded(),
                bound,
                optimal: cost.is_met_by(bound),
                unproved_bound: unproved_bound.filter(|&unproved| unproved > bound),
                allow_gaps,
            }
        }
    };
    Ok(Verdict { case: certificate.case.case(), geometry: Geometry::of(subject.instance), conditions: verdict::conditions(subject.instance), finding })
}

fn check_unreached(subject: &Subject, witness: Witness) -> Checked {
    let mut sites = Vec::new();
    subject.row(witness, Rim::POSSIBLE, &mut sites)?;
    let name = |site| subject.name(site);
    ensure!(sites.is_empty(), "{} reaches {}", name(sites[0]), subject.describe(witness));
    Ok(())
}
