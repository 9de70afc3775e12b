//! A budget's table as a model for HiGHS: set cover, in which a piece may also be covered by giving up
//! its weight.

use super::search::Search;
use super::table::Table;
use crate::model::{Lists, Matrix, OPTIMALITY_GAP};
use crate::solver::highs::{Rules, Task};
use crate::solver::objective::sum;

/// HiGHS takes long over the first LP of a matrix with more ones than this.
const MOST_ONES: usize = 400_000;

/// The memory that HiGHS takes for each one, about.
const BYTES_A_ONE: u64 = 150;

fn ones(table: &Table) -> usize {
    table.runs.items().iter().map(|run| (run[1] - run[0]) as usize).sum()
}

/// Whether HiGHS is likely to do better than the search.
pub(super) fn fits(table: &Table) -> bool {
    ones(table) <= MOST_ONES
}

/// Offers HiGHS's plans to the search, and returns its bound on the table's plans. `None` if it could
/// not run, or failed.
pub(super) fn solve(search: &mut Search, table: &Table) -> Option<f64> {
    let fits = ones(table) <= crate::limits::ENTRIES
        && crate::memory::check("the model", BYTES_A_ONE * ones(table) as u64).is_ok();
    if search.stop.is_due() || !fits {
        return None;
    }
    let (matrix, width, weight) =
        (matrix(table), table.sites.len(), sum(table.weights.iter().copied()));
    let costs: Vec<f64> =
        std::iter::repeat_n(0.0, width).chain(table.weights.iter().copied()).collect();
    let (most, start) = (table.settled + weight, start(search, table, &matrix));
    let dearest = table.costs.iter().fold(f64::MIN_POSITIVE, |most, &cost| most.max(cost));
    let running = Task {
        matrix: &matrix,
        costs: &costs,
        rules: Rules {
            needs: table.served.iter().map(|&served| u32::from(!served)).collect(),
            budget: Some((
                table.costs.iter().map(|cost| cost / dearest).collect(),
                table.left / dearest,
            )),
        },
        // Its gap is a share of what is not covered.
        gap: search.settings.gap.max(OPTIMALITY_GAP / 4.0) * (search.best.1 / weight).min(1.0),
        is_whole: false,
        scale: weight,
        start: start.as_deref(),
        relaxed: false,
        threads: rayon::current_num_threads(),
        deadline: search.stop.deadline,
    }
    .start();
    let (stop, mut last) = (search.stop, Vec::new());
    let mut offer = |search: &mut Search, columns: &Vec<u32>| {
        let sites = columns.iter().map(|&column| column as usize).filter(|&column| column < width);
        // HiGHS may pass the budget by its tolerance.
        if *columns != last && sum(sites.clone().map(|site| table.costs[site])) <= table.left {
            search.offer(
                &sites
                    .map(|site| table.sites[site])
                    .chain(table.taken.iter().copied())
                    .collect::<Vec<_>>(),
            );
            last.clone_from(columns);
        }
    };
    let findings = running.finish(stop, |findings| {
        findings.cover.iter().for_each(|columns| offer(search, columns));
        search.tell(|| most - findings.bound);
        most - findings.bound <= search.cutoff()
    });
    findings.cover.iter().for_each(|columns| offer(search, columns));
    let bound = most - findings.bound;
    (bound <= search.cutoff() || stop.is_due()).then(|| (search.nodes += findings.nodes, bound).1)
}

/// The sites' columns, and then one for each piece.
fn matrix(table: &Table) -> Matrix {
    let mut columns: Lists =
        table.runs.iter().map(|runs| runs.iter().flat_map(|&[first, end]| first..end)).collect();
    let count = table.piece_count();
    (0..count as u32)
        .for_each(|piece| columns.push((piece..table.row_count() as u32).step_by(count)));
    Matrix { rows: columns.transpose(table.row_count()), columns }
}

/// The best plan as columns, if it is one of the table's and HiGHS is to have help.
fn start(search: &Search, table: &Table, matrix: &Matrix) -> Option<Vec<u32>> {
    let mut columns: Vec<u32> = search
        .best
        .0
        .iter()
        .filter_map(|site| table.sites.binary_search(site).ok())
        .map(|at| at as u32)
        .collect();
    let is_within = sum(columns.iter().map(|&site| table.costs[site as usize])) <= table.left;
    let mut reached = table.served.clone();
    columns
        .iter()
        .flat_map(|&site| &matrix.columns[site as usize])
        .for_each(|&row| reached[row as usize] = true);
    let count = table.piece_count();
    let given_up =
        (0..count).filter(|&piece| reached[piece..].iter().step_by(count).any(|&reached| !reached));
    columns.extend(given_up.map(|piece| (table.sites.len() + piece) as u32));
    (is_within && !search.settings.is_baseline()).then_some(columns)
}
