//! The checker: confirms a [`Certificate`] from the instance alone.
//!
//! It finds out for itself which sites reach which points, and shares only data, accessors and
//! constants with the solver. `docs/reference/certificates.md` lists those, and defines the keys and the steps.
//!
//! The cover and the rows are checked on all threads, and the steps on one.

mod binding;
mod bound;
mod budget;
mod case;
mod cover;
mod coverage;
mod depth;
mod file;
mod fixed;
mod radius;
mod rejection;
mod rows;
mod share;
mod space;
mod statement;
mod stream;
mod subtrees;
mod verdict;
pub mod veripb;

pub use rejection::{Check, Rejection};
pub(crate) use stream::StepStream;
pub use verdict::Verdict;

use crate::certificate::{CaseWitness, Certificate, Claim, Witness};
use crate::model::{Instance, Question};
use rejection::{Checked, ensure};
use rows::{Needs, Subject};
use space::Rim;
use statement::Scope;
use verdict::Finding;

/// Checks the cover, the case and the bound that a certificate claims, in that order.
///
/// Returns what was proved, or the first thing that fails. A certificate whose bound falls short of
/// its cover's cost is accepted with the status [`Feasible`](crate::Status::Feasible). One that
/// answers another question is rejected; see [`verify_answer`].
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
    verify_answer(instance, Question::Cheapest, certificate)
}

/// As [`verify`], for the answer to any question.
///
/// ```
/// use routecover::verify::verify_answer;
/// use routecover::{Instance, Question, SetCover, Settings, questions};
///
/// let instance = Instance::from(SetCover::new([[0, 1], [1, 2], [0, 2]], [1.0; 3])?);
/// let report = questions::budget(&instance, 1.0, &Settings::default())?;
/// let verdict = verify_answer(&instance, Question::Budget(1.0), report.certificate())?;
/// assert_eq!(verdict.coverage().map(|coverage| coverage.bound), Some(2.0));
/// assert!(verify_answer(&instance, Question::Budget(2.0), report.certificate()).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify_answer(
    instance: &Instance,
    question: Question,
    certificate: &Certificate,
) -> Result<Verdict, Rejection> {
    verify_stream(instance, question, certificate, &mut StepStream::default())
}

/// As [`verify_answer`], for a certificate whose steps go on in a stream.
pub(crate) fn verify_stream(
    instance: &Instance,
    question: Question,
    certificate: &Certificate,
    rest: &mut StepStream,
) -> Result<Verdict, Rejection> {
    let asked = question.simplified();
    let answered = certificate.question().simplified();
    if asked != answered {
        return Err(Rejection::of(Check::Question)(format!(
            "it is for {answered}, and not for {asked}"
        )));
    }
    check(&Subject::new(instance)?, certificate, rest)
}

fn check(
    subject: &Subject,
    certificate: &Certificate,
    rest: &mut StepStream,
) -> Result<Verdict, Rejection> {
    subject.if_decided(|subject| {
        binding::check(subject.instance, certificate.obstacles.as_ref())
            .map_err(Rejection::of(Check::Obstacles))?;
        check_claim(subject, certificate, rest)
    })
}

fn check_claim(
    subject: &Subject,
    certificate: &Certificate,
    rest: &mut StepStream,
) -> Result<Verdict, Rejection> {
    let Certificate { case, claim, .. } = certificate;
    if certificate.question() != Question::Cheapest && *case != CaseWitness::General {
        return Err(Rejection::of(Check::Case)("only the cheapest cover has a case".into()));
    }
    if subject.has_region() && *case != CaseWitness::General {
        return Err(Rejection::of(Check::Case)("areas and buffers have no case".into()));
    }
    if subject.has_region()
        && matches!(certificate.question(), Question::Budget(_) | Question::Share(_))
    {
        return Err(Rejection::of(Check::Unsupported)(
            "a budget or a share does not combine with areas or a buffer".into(),
        ));
    }
    let finding = match claim {
        Claim::Backup(backup) => {
            let needs = Needs {
                most: backup.spares.saturating_add(1),
                allow_gaps: false,
                short: &backup.short,
            };
            check_cheapest(subject, case, &backup.claim, rest, needs)
        }
        Claim::Budget(claim) => budget::check(subject, claim),
        Claim::LeastRadius(claim) => radius::check(subject.instance, claim),
        Claim::Share(claim) => share::check(subject, claim),
        &Claim::Unaffordable { budget, least_radius } => {
            budget::check_unaffordable(subject, budget, least_radius)
                .map(Finding::Infeasible)
                .map_err(Rejection::of(Check::Infeasibility))
        }
        _ => check_cheapest(subject, case, claim, rest, Needs::one(false)),
    }?;
    Ok(Verdict {
        case: case.case(),
        question: certificate.question(),
        scope: Scope::of(subject.instance),
        finding,
    })
}

/// The cheapest sites that meet the needs, or that none do. The claim says whether it has gaps.
fn check_cheapest(
    subject: &Subject,
    case: &CaseWitness,
    claim: &Claim,
    rest: &mut StepStream,
    needs: Needs,
) -> Result<Finding, Rejection> {
    match *claim {
        Claim::Infeasible(witness) => {
            let reason = check_unreached(subject, witness, needs.most)
                .map_err(Rejection::of(Check::Infeasibility))?;
            case::check(subject, case, false)?;
            Ok(Finding::Infeasible(reason))
        }
        Claim::Cover { ref sites, cost, allow_gaps, unproved_bound, ref proof } => {
            let needs = Needs { allow_gaps, ..needs };
            let cost =
                cover::check(subject, sites, cost, needs).map_err(Rejection::of(Check::Cover))?;
            case::check(subject, case, allow_gaps)?;
            let bound = bound::check(subject, proof, rest, needs)?;
            if let Some(unproved) = unproved_bound {
                cost.admits(unproved).map_err(Rejection::of(Check::Bound))?;
            }
            Ok(Finding::Cover {
                sites: sites.len(),
                cost: cost.rounded(),
                bound,
                optimal: cost.is_met_by(bound),
                unproved: unproved_bound.filter(|&unproved| unproved > bound),
                allow_gaps,
            })
        }
        _ => Err(Rejection::of(Check::Question)(
            "a backup claims a cover, or that there is none".into(),
        )),
    }
}

/// That fewer than `need` sites reach the witness. Returns that in words.
fn check_unreached(subject: &Subject, witness: Witness, need: u32) -> Checked<String> {
    let mut sites = Vec::new();
    subject.row(witness, Rim::POSSIBLE, 0, &mut sites)?;
    let place = subject.describe(witness);
    let count = sites.len();
    ensure!(
        count < need as usize,
        "{} reaches {place}{}",
        subject.name(sites[0]),
        if need > 1 { ", with enough others" } else { "" }
    );
    Ok(if count == 0 {
        format!("no site reaches {place}")
    } else {
        format!("only {count} of the {need} sites needed reach {place}")
    })
}
