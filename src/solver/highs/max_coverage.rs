//! A budget's problem as a model for HiGHS: set cover, in which a piece may also be covered by giving up
//! its weight.

use super::model::Model;
use crate::model::{Id, Lists, Matrix, OPTIMALITY_GAP, RowId, SiteId};
use crate::solver::max_coverage::{CoverageSearch, MaxCoverage};
use crate::solver::objective::{sum, total};
use crate::solver::strategy::Handover;
use crate::solver::tuning::max_coverage::MOST_ONES;

/// The memory that HiGHS takes for each one, about.
const BYTES_A_ONE: u64 = 150;

fn ones(problem: &MaxCoverage) -> usize {
    problem.runs.items().iter().map(|run| (run[1] - run[0]) as usize).sum()
}

/// Whether HiGHS is likely to do better than the search.
pub(crate) fn suits(problem: &MaxCoverage) -> bool {
    ones(problem) <= MOST_ONES
}

/// Offers HiGHS's plans to the search, and returns its bound on the problem's plans. `None` if it could
/// not run, or failed.
pub(crate) fn take_over(search: &mut CoverageSearch, problem: &MaxCoverage) -> Option<f64> {
    let stop = search.stop;
    let fits = ones(problem) <= crate::limits::ENTRIES
        && crate::memory::check("the model", BYTES_A_ONE * ones(problem) as u64).is_ok();
    if stop.is_due() || !fits {
        return None;
    }
    let matrix = matrix(problem);
    let width = problem.sites.len();
    let weight = sum(problem.weights.iter().copied());
    let most = problem.settled + weight;
    let needs = problem.served.iter().map(|&served| u32::from(!served)).collect();
    let costs = [&vec![0.0; width][..], &problem.weights].concat();
    let dearest = problem.costs.iter().fold(f64::MIN_POSITIVE, |most, &cost| most.max(cost));
    let prices = problem.costs.iter().map(|cost| cost / dearest).collect();
    let model = Model {
        budget: Some((prices, problem.left / dearest)),
        // Its gap is a share of what is not covered.
        gap: search.gap.max(OPTIMALITY_GAP / 4.0) * (search.covered / weight).min(1.0),
        start: start(&search.best, problem, &matrix)
            .filter(|_| search.handover != Handover::AtOnce),
        threads: rayon::current_num_threads(),
        ..Model::new(&matrix, needs, costs, weight)
    };
    let mut last = Vec::new();
    let findings = model.solve(stop, |findings| {
        let mut columns = findings.cover.clone().unwrap_or_default();
        columns.retain(|column| column.index() < width);
        // HiGHS may pass the budget by its tolerance.
        if columns != last && total(&problem.costs, &columns) <= problem.left {
            let sites = columns.iter().map(|&at| problem.sites[at]);
            search.offer(&sites.chain(problem.taken.iter().copied()).collect::<Vec<_>>());
            last = columns;
        }
        search.report(|| most - findings.bound);
        most - findings.bound <= search.cutoff()
    });
    search.nodes += findings.nodes;
    Some(most - findings.bound).filter(|&bound| bound <= search.cutoff() || stop.is_due())
}

/// The sites' columns, and then one for each piece.
fn matrix(problem: &MaxCoverage) -> Matrix {
    let rows_of = |&[first, end]: &[u32; 2]| (first..end).map(RowId::from);
    let mut columns: Lists<RowId> =
        problem.runs.iter().map(|runs| runs.iter().flat_map(rows_of)).collect();
    (0..problem.piece_count())
        .for_each(|piece| columns.push(problem.rows_of(piece).map(RowId::new)));
    Matrix { rows: columns.transpose(problem.row_count()), columns }
}

/// A plan as columns, if it is one of the problem's.
fn start(plan: &[SiteId], problem: &MaxCoverage, matrix: &Matrix) -> Option<Vec<SiteId>> {
    let mut columns: Vec<SiteId> =
        plan.iter().filter_map(|site| site.place_in(&problem.sites)).collect();
    let is_within = total(&problem.costs, &columns) <= problem.left;
    let mut reached = problem.served.clone();
    columns.iter().flat_map(|&site| &matrix.columns[site]).for_each(|&row| reached[row] = true);
    let given_up =
        (0..problem.piece_count()).filter(|&piece| problem.rows_of(piece).any(|row| !reached[row]));
    columns.extend(given_up.map(|piece| SiteId::new(problem.sites.len() + piece)));
    is_within.then_some(columns)
}
