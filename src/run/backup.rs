//! From an instance to rows that each need several sites, and back to a report.

use std::collections::HashMap;

use rayon::prelude::*;

use super::Run;
use super::report::{add_answer, failed_check, infeasible};
use crate::certificate::{Backup, Claim, Witness};
use crate::error::Result;
use crate::geometry::{Locator, Spans, shifts, thin_ranges};
use crate::model::{Demand, Lists, Matrix, Routes};

use crate::report::{Case, Report};
use crate::rows::{Rows, Shortage};
use crate::solver::multicover::{self, Multicover};
use crate::solver::presolve::{Subproblem, undominated_with_needs};
use crate::solver::{Answer, Structure};

pub(crate) fn backup(run: Run, spares: u32) -> Result<Report> {
    let (mut report, needs) = match &run.instance.demand {
        Demand::Routes(routes) => on_routes(run, routes, spares as usize + 1),
        Demand::Matrix { problem, .. } => on_matrix(run, &problem.rows, spares as usize + 1),
    }?;
    let claim =
        std::mem::replace(&mut report.certificate.claim, Claim::Infeasible(Witness::Row(0)));
    let rows = if let Claim::Cover { proof, .. } = &claim { &proof.rows[..] } else { &[] };
    let short =
        (0..).zip(rows).filter_map(|(row, &name)| Some([row, *needs.get(&key(name))?])).collect();
    report.certificate.claim = Claim::Backup(Box::new(Backup { spares, short, claim }));
    Ok(report)
}

/// The needs of the rows that have too few sites.
type Short = HashMap<(u32, u64), u32>;

fn key(name: Witness) -> (u32, u64) {
    match name {
        Witness::Row(row) => (row, 0),
        Witness::Point(leg, at) => (leg, at.to_bits()),
    }
}

fn on_routes(mut run: Run, routes: &Routes, need: usize) -> Result<(Report, Short)> {
    let mut spans = Spans::new(Locator::all(routes), &run.stop);
    let mut shortage = Shortage::find(&spans, need);
    if !shortage.gaps.is_empty() && !run.settings.allow_gaps {
        return Ok((infeasible(&mut run, shortage.gaps, Vec::new()), Short::new()));
    }
    shortage.allow(&spans);
    let (mut answer, short) = match shortage.rows(&spans, routes.sites.len(), &run.stop)? {
        Some((rows, needs)) => {
            spans.release();
            solve(&mut run, rows, needs, need)
        }
        None => (Answer::unproved(cover_in_haste(routes, &spans, need)), Short::new()),
    };
    answer.cover.sort_unstable();
    let chosen = Locator::new(routes, answer.cover.iter().copied());
    if !(0..spans.len())
        .into_par_iter()
        .all(|leg| shortage.is_met_by(leg, &chosen.spans_of(leg, |_| true)))
    {
        return Err(failed_check());
    }
    let mut report = infeasible(&mut run, shortage.gaps, Vec::new());
    add_answer(run, &mut report, answer, Some(&spans));
    Ok((report, short))
}

fn on_matrix(mut run: Run, rows: &Lists, need: usize) -> Result<(Report, Short)> {
    let lacking: Vec<usize> = (0..rows.len()).filter(|&row| rows[row].len() < need).collect();
    if !lacking.is_empty() && !run.settings.allow_gaps {
        return Ok((infeasible(&mut run, Vec::new(), lacking), Short::new()));
    }
    let needs: Vec<u32> = rows.iter().map(|row| row.len().min(need) as u32).collect();
    let (mut answer, short) = solve(&mut run, Rows::of_matrix(rows), needs, need);
    answer.cover.sort_unstable();
    let is_met = |row: &[u32]| {
        row.iter().filter(|site| answer.cover.binary_search(site).is_ok()).count()
            >= row.len().min(need)
    };
    if !rows.iter().all(is_met) {
        return Err(failed_check());
    }
    let mut report = infeasible(&mut run, Vec::new(), lacking);
    add_answer(run, &mut report, answer, None);
    Ok((report, short))
}

fn solve(run: &mut Run, rows: Rows, needs: Vec<u32>, most: usize) -> (Answer, Short) {
    let width = run.instance.site_count();
    run.stages.end("model", rows.emitted, width);
    let mut kept = undominated_with_needs(&rows.lists, &needs, width, &run.stop);
    kept.retain(|&row| needs[row as usize] > 0);
    let kept = || kept.iter().map(|&row| row as usize);
    let mut lists: Lists = kept().map(|row| rows.lists[row].iter().copied()).collect();
    (0..lists.len()).for_each(|row| lists[row].sort_unstable());
    run.row_names = kept().map(|row| rows.names[row]).collect();
    let short = kept()
        .filter(|&row| (needs[row] as usize) < most)
        .map(|row| (key(rows.names[row]), needs[row]))
        .collect();
    let problem = Subproblem::whole(Matrix::new(lists, width), run.costs.values.clone());
    run.stages.end_with("dominated-rows", &problem.matrix);
    let whole = Multicover { problem, needs: kept().map(|row| needs[row]).collect() };
    drop(rows);
    (
        multicover::solve(&run.context(&|_| Structure::Open(Case::General)), whole, &run.required),
        short,
    )
}

/// Any cover, when there is no time for a model: on each leg, chains of sites until it has enough.
fn cover_in_haste(routes: &Routes, spans: &Spans, need: usize) -> Vec<u32> {
    let mut chosen: Vec<bool> = routes.sites.iter().map(|site| site.is_required()).collect();
    for leg in 0..spans.len() {
        let here = spans.of(leg);
        for _ in 0..need.min(here.len()) {
            let (own, others): (Vec<_>, Vec<_>) =
                here.iter().partition(|span| chosen[span.site as usize]);
            let thin = thin_ranges(&own, need);
            let is_wanted = |[from, to]: [f64; 2]| {
                thin.iter().any(|(range, _)| range[0] < to && from < range[1])
            };
            let chain = if thin.is_empty() { Vec::new() } else { shifts(&others, None) };
            chain
                .into_iter()
                .filter(|shift| is_wanted(shift.1))
                .filter_map(|shift| shift.0)
                .for_each(|site| chosen[site as usize] = true);
        }
    }
    (0..).zip(chosen).filter(|site| site.1).map(|site| site.0).collect()
}
