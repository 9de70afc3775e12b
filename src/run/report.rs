//! Checking the cover against the input, and writing the report.

use super::{Model, Run};
use crate::certificate::{Certificate, Claim, Proof, Witness};
use crate::control::Stop;
use crate::error::{Error, Result};
use crate::geometry::{Gap, Locator, Spans, stretches};
use crate::model::{Demand, OPTIMALITY_GAP};
use crate::report::{Report, Status};
use crate::solver::Answer;

pub(crate) fn report(mut run: Run, model: Model, answer: Option<Answer>) -> Result<Report> {
    let gaps = model.gaps.iter().map(|&(leg, range)| Gap { leg, range, reached_by: 0 });
    let mut report = infeasible(&mut run, gaps.collect(), model.empty_rows.clone());
    if let Some(mut answer) = answer.filter(|_| run.settings.allow_gaps || !model.has_gaps()) {
        answer.cover.sort_unstable();
        answer.cover.dedup();
        check(&run, &model, &answer.cover)?;
        add_answer(run, &mut report, answer, model.spans.as_ref());
    }
    Ok(report)
}

/// The report of some gaps or some rows that cannot be covered, before any answer is added.
pub(super) fn infeasible(run: &mut Run, gaps: Vec<Gap>, rows: Vec<usize>) -> Report {
    // In the middle of the widest gap a checker has the most room.
    let width = |gap: &&Gap| (gap.range[1] - gap.range[0]).to_bits();
    let witness = match gaps.iter().max_by_key(width) {
        Some(&Gap { leg, range: [from, to], .. }) => Witness::Point(leg as u32, (from + to) / 2.0),
        None => Witness::Row(rows.first().map_or(0, |&row| row as u32)),
    };
    Report {
        stages: std::mem::take(&mut run.stages.list),
        uncovered: run.instance.routes().map(|routes| stretches(routes, gaps)).unwrap_or_default(),
        uncovered_rows: rows,
        ..Report::new(Claim::Infeasible(witness))
    }
}

/// Fills in a cover that has been checked, whose sites ascend.
pub(super) fn add_answer(run: Run, report: &mut Report, answer: Answer, spans: Option<&Spans>) {
    report.sites = answer.cover.iter().map(|&site| site as usize).collect();
    report.ids = report.sites.iter().map(|&site| run.instance.id(site).to_owned()).collect();
    let cost =
        crate::solver::objective::sum(report.sites.iter().map(|&site| run.instance.cost(site)));
    let [bound, proved] =
        [answer.bound, answer.proved].map(|bound| run.costs.to_real(bound).min(cost));
    report.status =
        if cost - bound <= OPTIMALITY_GAP * cost { Status::Optimal } else { Status::Feasible };
    (report.cost, report.lower_bound, report.proved_bound) =
        (Some(cost), Some(bound), Some(proved));
    report.lp_bound = answer.lp_bound.map(|bound| run.costs.to_real(bound));
    report.stages.extend(answer.stages);
    report.components = answer.components;
    let mut proof = Proof {
        unit: run.costs.unit,
        bound: answer.proved,
        borderline: Vec::new(),
        rows: run.row_names,
        steps: answer.steps,
    };
    proof.prune();
    proof.borderline = borderline(spans, &proof.rows);
    let unproved_bound = (bound > proved).then_some(bound);
    let claim = Claim::Cover {
        sites: answer.cover,
        cost,
        allow_gaps: !(report.uncovered.is_empty() && report.uncovered_rows.is_empty()),
        unproved_bound,
        proof,
    };
    report.certificate = Certificate { case: run.case, claim };
}

/// The error for a cover that does not do what it was found to.
pub(super) fn failed_check() -> Error {
    Error::internal(
        "the cover found fails its check against the input; please report this instance",
    )
}

/// The cover may leave only what needs no cover. This works from the input, and not from the rows.
fn check(run: &Run, model: &Model, cover: &[u32]) -> Result<()> {
    let chosen = |site: &u32| cover.binary_search(site).is_ok();
    let covers = match &run.instance.demand {
        Demand::Routes(routes) => {
            let never = Stop::default();
            let left = Spans::new(Locator::new(routes, cover.iter().copied()), &never).gaps(&never);
            left.is_some_and(|left| {
                left.chunk_by(|a, b| a.0 == b.0).all(|left| are_excused(model, left))
            })
        }
        Demand::Matrix { problem, .. } => {
            problem.rows.iter().all(|row| row.is_empty() || row.iter().any(chosen))
        }
    };
    if covers && run.required.iter().all(chosen) {
        return Ok(());
    }
    Err(failed_check())
}

/// Whether the ranges that a cover leaves of one segment need no cover.
fn are_excused(model: &Model, left: &[(usize, [f64; 2])]) -> bool {
    let Some(spans) = model.spans.as_ref().filter(|_| model.has_gaps()) else { return false };
    let segment = left[0].0;
    let excused = spans.locator.excused(segment, &spans.of(segment));
    left.iter()
        .all(|(_, [from, to])| excused.iter().any(|range| range[0] <= *from && *to <= range[1]))
}

/// The pairs `[row, site]` in which the site only just reaches the row's point.
fn borderline(spans: Option<&Spans>, rows: &[Witness]) -> Vec<[u32; 2]> {
    let sites = |name| match (name, spans) {
        (Witness::Point(segment, at), Some(spans)) => {
            spans.locator.borderline(segment as usize, at)
        }
        _ => Vec::new(),
    };
    let pairs = |(row, &name)| sites(name).into_iter().map(move |site| [row, site]);
    (0..).zip(rows).flat_map(pairs).collect()
}
