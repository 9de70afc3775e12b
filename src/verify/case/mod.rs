//! That the claimed case holds, one file a case. No bound rests on these checks.

mod balanced;
mod bipartite;
mod consecutive;
mod fork_free;
mod path;
mod unit_grid;

use super::rejection::{Check, Checked, Rejection};
use super::rows::{Source, Subject};
use super::space::Space;
use crate::certificate::CaseWitness;

pub(super) fn check(subject: &Subject, witness: &CaseWitness) -> Result<(), Rejection> {
    let outcome = match witness {
        CaseWitness::UnitGrid { odd } => unit_grid::check(subject, odd),
        CaseWitness::Path { vertices } => path::check(subject, vertices),
        CaseWitness::ForkFree { roots } => fork_free::check(subject, roots),
        CaseWitness::Bipartite { side } => bipartite::check(subject, side),
        CaseWitness::ConsecutiveRows { rows } => consecutive::check_row_order(subject, rows),
        CaseWitness::ConsecutiveSites { sites } => consecutive::check_site_order(subject, sites),
        CaseWitness::Balanced => balanced::check(subject).ok_or_else(|| {
            Rejection::of(Check::Unsupported)(
                "the search for an odd cycle ran out of budget".into(),
            )
        })?,
        CaseWitness::General => Ok(()),
    };
    outcome.map_err(|cause| Rejection::of(Check::Case)(format!("{}: {cause}", witness.case())))
}

fn space<'a>(subject: &'a Subject) -> Checked<&'a Space<'a>> {
    match &subject.source {
        Source::Routes(space) => Ok(space),
        Source::Matrix(_) => Err("a plain matrix has no geometry".to_owned()),
    }
}
