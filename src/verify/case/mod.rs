//! That the claimed case holds, one file a case. No bound rests on these checks.
//!
//! The undominated rows are the distinct non-empty rows that contain no other. For routes they come from cuts
//! that are placed in floating point, at the solver's outlines. A hairline could decide a case, so one that fails
//! is tried again under each other `Reading`.

mod balanced;
mod bipartite;
mod consecutive;
mod cycle;
mod fork_free;
mod path;
mod unit_grid;

use super::rejection::{Check, Checked, Rejection};
use super::rows::{Source, Subject};
use super::space::{Reading, Space};
use crate::certificate::CaseWitness;

/// A case holds if it does under one of the readings. The failure reported is that of the first.
pub(super) fn check(
    subject: &Subject,
    witness: &CaseWitness,
    allow_gaps: bool,
) -> Result<(), Rejection> {
    let [usual, others @ ..] = Reading::all(allow_gaps);
    check_under(subject, witness, usual).or_else(|rejection| {
        let may_differ = rejection.check() == Check::Case && subject.instance.network().is_some();
        let holds = |reading| check_under(subject, witness, reading).is_ok();
        if may_differ && others.into_iter().any(holds) { Ok(()) } else { Err(rejection) }
    })
}

fn check_under(
    subject: &Subject,
    witness: &CaseWitness,
    reading: Reading,
) -> Result<(), Rejection> {
    let outcome = match witness {
        CaseWitness::UnitGrid { odd } => unit_grid::check(subject, odd, reading),
        CaseWitness::Path { vertices } => path::check(subject, vertices, reading),
        CaseWitness::ForkFree { roots } => fork_free::check(subject, roots, reading),
        CaseWitness::Bipartite { side } => bipartite::check(subject, side, reading),
        CaseWitness::ConsecutiveRows { rows } => {
            consecutive::check_row_order(subject, rows, reading)
        }
        CaseWitness::ConsecutiveSites { sites } => {
            consecutive::check_site_order(subject, sites, reading)
        }
        CaseWitness::Balanced => balanced::check(subject, reading).ok_or_else(|| {
            Rejection::of(Check::Unsupported)(
                "the search for an odd cycle ran out of budget".into(),
            )
        })?,
        CaseWitness::Cycle { vertices } => cycle::check(subject, vertices, reading),
        CaseWitness::General => Ok(()),
    };
    outcome.map_err(|cause| Rejection::of(Check::Case)(format!("{}: {cause}", witness.case())))
}

fn space<'a>(subject: &'a Subject) -> Checked<&'a Space<'a>> {
    match &subject.source {
        Source::Routes(space) if space.routes.wind_count() > 1 => {
            Err("there are several winds".to_owned())
        }
        Source::Routes(space) => Ok(space),
        Source::Matrix(_) => Err("a plain matrix has no geometry".to_owned()),
    }
}
