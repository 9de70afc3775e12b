//! Covers built one site at a time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Multicover;
use crate::solver::covers::Plan;

impl Multicover {
    /// A cover with as many of these sites as are of use.
    pub(in crate::solver) fn completed(&self, start: Vec<u32>) -> Vec<u32> {
        complete(self, start, &self.problem.costs)
    }
}

/// Adds the site with the lowest price for each row that it helps, again and again, and then removes
/// what is redundant, the dearest first.
pub(super) fn complete(
    Multicover { problem, needs }: &Multicover,
    mut cover: Vec<u32>,
    prices: &[f64],
) -> Vec<u32> {
    let (matrix, mut plan) = (&problem.matrix, Plan::new(&problem.matrix, &cover));
    let helped = |plan: &Plan, site: u32| {
        matrix.columns[site as usize]
            .iter()
            .filter(|&&row| plan.count(row) < needs[row as usize])
            .count()
    };
    // A price a row only rises, so an entry needs a fresh count only when it reaches the top.
    let entry = |site: u32, rows: usize| {
        (rows > 0).then(|| {
            (
                Reverse((prices[site as usize].max(0.0) / rows as f64).abs().to_bits()),
                Reverse(site),
                rows,
            )
        })
    };
    let others = (0..matrix.width() as u32).filter(|&site| !plan.has(site));
    let mut queue: BinaryHeap<_> =
        others.filter_map(|site| entry(site, helped(&plan, site))).collect();
    while let Some((_, Reverse(site), counted)) = queue.pop() {
        match helped(&plan, site) {
            rows if rows == counted => {
                plan.exchange(matrix, &[], &[site]);
                cover.push(site);
            }
            rows => queue.extend(entry(site, rows)),
        }
    }
    cover.sort_by(|&a, &b| problem.costs[b as usize].total_cmp(&problem.costs[a as usize]));
    cover.retain(|&site| {
        let is_needed =
            matrix.columns[site as usize].iter().any(|&row| plan.count(row) <= needs[row as usize]);
        if !is_needed {
            plan.exchange(matrix, &[site], &[]);
        }
        is_needed
    });
    cover
}
